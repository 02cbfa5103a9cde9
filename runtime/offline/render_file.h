// Renders into an audio file, normalised if asked, and measures what was written.
#pragma once

#include "base/audio/audio_writer.h"
#include "runtime/offline/render.h"

namespace thrum {

struct FileOptions {
  std::optional<SampleFormat> format{};
  // The level for the highest sample, as a linear factor. It costs a second pass, and no memory.
  std::optional<double> normalize_peak{};
};

// Over all channels, after normalising and before any clamping.
struct Levels {
  double peak = 0;
  double sum_of_squares = 0;
  std::int64_t samples = 0;
  std::int64_t over_full_scale = 0;

  void add(std::span<const float* const> channels, int frames);
  double rms() const;
};

struct RenderedFile {
  Rendered rendered;
  Levels levels;
  std::int64_t clipped_samples = 0;
};

// Finishes the contents of `file`, which the caller then commits. `tap` sees what is written.
RenderedFile render_file(const RenderJob& job, std::uint64_t seed, StagedFile& file,
                         const FileOptions& options = {}, const Sink& tap = {},
                         const ProgressCallback& progress = {});

}  // namespace thrum
