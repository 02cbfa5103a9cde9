// What one recording looks like in time and in frequency.
#pragma once

#include "analysis/recordings/recordings.h"

namespace thrum::automatic {

enum class Shape {
  kOneShot,  // one event: a hit, a step, a whoosh
  kRun,      // separate hits, which gather_takes() cuts apart
  kTexture,
};

// From this share of its energy in narrow peaks, a sound rings or is tonal.
inline constexpr double kRinging = 0.25;

struct Outline {
  Shape shape = Shape::kOneShot;
  double seconds = 0;       // without the quiet around it
  double ringing = 0;       // the share of the energy that lies in narrow peaks of the spectrum
  double lead_seconds = 0;  // before a one-shot begins
  double rhythm = 0;        // how well the course of the level repeats, from 0 to 1
};

// Throws Error for a silent recording.
Outline outline(const Recording& recording);

}  // namespace thrum::automatic
