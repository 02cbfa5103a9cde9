// Integrated loudness by ITU-R BS.1770, through libebur128.
#pragma once

#include <span>

#include "base/audio/audio.h"

namespace thrum::study {

// Minus infinity for silence, or for less than 400 ms.
double loudness_lufs(const Audio& audio);

// Brings every clip to `target_lufs`, or all of them as much lower as keeps the highest peak 1 dB
// under full scale. Returns the loudness reached. No clip may be silent.
double match_loudness(std::span<Audio> clips, double target_lufs);

}  // namespace thrum::study
