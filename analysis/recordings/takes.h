// From recordings to takes: one hit each, all at one rate.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"

namespace thrum {

enum class Splitting {
  kAuto,  // a recording is cut up if it has four onsets, or two that lie half a second apart
  kAlways,
  kNever,
};

struct RecordedTake {
  Audio audio;
  std::vector<float> mono;  // as to_mono() mixes it
  // The path of its folder. A recording that was named itself and cut up is a source of its own.
  std::string source;
};

struct TakeSet {
  double rate = 0;                  // the first recording's, if patches can play that
  std::vector<RecordedTake> takes;  // at least one
  std::vector<std::string> notes;   // what was cut, resampled or left out, for the report
};

// Leaves out silent recordings. Throws Error if all are.
TakeSet gather_takes(std::span<const Recording> recordings, Splitting splitting);

}  // namespace thrum
