// Turns a recorded texture into its statistics, and a patch that plays noise which was given them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/fit/result.h"
#include "analysis/fit/texture/imposition.h"
#include "analysis/measure/texture/texture_statistics.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

struct TextureOptions {
  TextureStatistics::Set statistics = TextureStatistics::Set::kFull;
  ImpositionOptions imposition{};
  std::string patch_path = "texture.yaml";  // names the patch and its assets; nothing is written
};

// Throws Error.
FitResult fit_texture(std::span<const Recording> recordings, const TextureOptions& options = {},
                      const FitProgress& progress = {});

struct SynthesizedTexture {
  std::string vorbis;  // the bytes of an Ogg file
  std::vector<std::string> report;
};

// Imposes the statistics on noise, and reports how well the sound holds them.
SynthesizedTexture synthesize_texture(const TextureStatistics& target,
                                      const ImpositionOptions& options = {},
                                      const FitProgress& progress = {});

}  // namespace thrum
