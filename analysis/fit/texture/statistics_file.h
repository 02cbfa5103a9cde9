// Texture statistics as a safetensors file, with one flat tensor for each class.
#pragma once

#include <string>
#include <string_view>

#include "analysis/measure/texture/texture_statistics.h"

namespace thrum {

std::string encode_statistics(const TextureStatistics& statistics);

// Throws Error, naming `path`.
TextureStatistics decode_statistics(std::string_view bytes, const std::string& path);

}  // namespace thrum
