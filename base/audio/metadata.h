// What an audio file says about its sound.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "base/files/staged_file.h"

namespace thrum {

// It holds no date, so that the same sound gives the same bytes.
struct Metadata {
  std::string title{};
  std::string description{};  // without one, no text is written
  std::string category{};     // a CatID of the Universal Category System
  std::vector<std::pair<std::string, std::string>> fields{};  // under upper-case names
  bool loops = false;                                         // as a whole
  std::uint32_t channel_mask = 0;                             // as in SpeakerLayout
};

// Adds to a finished WAV, AIFF, FLAC or Ogg Vorbis file: Broadcast WAV, iXML and sampler chunks, or
// the nearest that the others have. An Ogg file's checksums are left to set_ogg_serial(). Throws
// Error.
void add_metadata(StagedFile& file, const Metadata& metadata, double rate, std::int64_t frames);

}  // namespace thrum
