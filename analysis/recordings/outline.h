// What one recording looks like in time and in frequency.
#pragma once

#include "analysis/recordings/recordings.h"

namespace thrum {

enum class Shape {
  kOneShot,  // one event: a hit, a step, a whoosh
  kRun,      // separate events of a kind: barks, keys, drips
  kTexture,  // a sound that goes on: rain, or an engine
};

// From this share of its energy in narrow peaks, a sound rings or is tonal.
inline constexpr double kRinging = 0.25;

// From this Outline::rhythm, it is rhythmic.
inline constexpr double kRhythmic = 0.35;

struct Outline {
  Shape shape = Shape::kOneShot;
  double seconds = 0;  // without the quiet around it
  double ringing = 0;  // the share of the energy that lies in narrow peaks of the spectrum
  double rhythm = 0;   // how well the course of the level repeats, from 0 to 1
};

// Throws Error for a silent recording.
Outline outline(const Recording& recording);

}  // namespace thrum
