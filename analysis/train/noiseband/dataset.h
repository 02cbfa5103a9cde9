// The recordings joined end to end, with the curves of their controls.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"

namespace thrum::train {

struct Breakpoint {
  double seconds = 0;
  double value = 0;
};

// "loudness" or "centroid" with no points, or a user's curve over the joined recordings.
struct ControlSource {
  std::string name;
  std::vector<Breakpoint> points{};  // in order of time
};

struct Control {
  enum class Kind { kLoudness, kCentroid, kDrawn };

  std::string name;
  Kind kind = Kind::kDrawn;
  std::vector<float> curve{};  // from 0 to 1, at each frame
  double low = 0;              // what 0 stands for: dB, Hz or the user's value
  double high = 0;
  std::vector<Breakpoint> points{};  // as the user gave them
};

struct Dataset {
  int rate = 0;
  double peak = 0;  // by which `samples` were divided
  double seconds = 0;
  std::vector<float> samples;  // whole frames
  std::vector<Control> controls;
  std::vector<std::string> notes;  // for the user

  int frames() const { return static_cast<int>(controls.front().curve.size()); }
};

// With a `rate` of 0 it takes 48 kHz if a recording has that much, else 44.1 kHz. Throws Error.
Dataset make_dataset(std::span<const Recording> recordings, std::span<const ControlSource> sources,
                     int rate);

}  // namespace thrum::train
