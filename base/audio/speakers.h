// Which speaker each channel of a surround sound is for. Thrum keeps channels in the order of WAV.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace thrum {

struct SpeakerLayout {
  std::uint32_t mask = 0;  // as in WAVE_FORMAT_EXTENSIBLE; 0 if it is unknown
  std::vector<int> order;  // for each channel of a file, the index of its name
};

// From names such as L, centre, LFE and left_surround. Six or eight other names are taken for 5.1
// or 7.1 in the order of WAV. One or two channels need no layout, and keep their order.
SpeakerLayout speaker_layout(std::span<const std::string> names);

// For each channel of a Vorbis or Opus stream, its place in the order of WAV.
std::vector<int> vorbis_order(int channels);

// Puts interleaved frames of such a stream into the order of WAV.
void from_vorbis_order(std::span<float> samples, int channels);

}  // namespace thrum
