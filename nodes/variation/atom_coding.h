// Stores a dictionary's atoms in a few bits a sample. FORMAT.md describes the codes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/audio/audio.h"

namespace thrum {

// The atoms have a norm of about 1, and equal numbers of channels. Their error is 74 dB down.
std::string encode_atoms(std::span<const Audio> atoms);

// Throws Error.
std::vector<Audio> decode_atoms(std::string_view bytes, std::span<const int> lengths, double rate);

}  // namespace thrum
