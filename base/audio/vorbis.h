// Ogg Vorbis at a chosen quality, for sound that Thrum makes and stores beside a patch.
#pragma once

#include <span>
#include <string>

namespace thrum {

// The bytes of a mono file; the same samples give the same bytes. `quality` runs from 0 to 1.
// Throws Error.
std::string encode_vorbis(std::span<const float> samples, double rate, double quality);

}  // namespace thrum
