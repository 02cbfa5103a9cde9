// Renders into an audio file, normalised if asked, and measures what was written.
#pragma once

#include "base/audio/audio_writer.h"
#include "runtime/offline/render.h"

namespace thrum {

struct FileOptions {
  std::optional<SampleFormat> format{};
  // The level for the highest sample, as a linear factor. It costs a second pass, and no memory.
  std::optional<double> normalize_peak{};
  double gain = 1;       // without that
  bool dithers = false;  // for 16 bits
  Metadata metadata{};   // `loops` makes the sound a seamless loop; the channel mask is filled in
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

// As render() does, or as a seamless loop.
Rendered render_for_file(const RenderJob& job, std::uint64_t seed, bool loops, const Sink& sink,
                         const ProgressCallback& progress = {});

// Sends a sound to a sink, and the same one at each call.
using SoundSource = std::function<Rendered(const Sink&, const ProgressCallback&)>;

// As render_file(), for any sound with the rate and the outputs of `program`.
RenderedFile write_sound(const Program& program, const SoundSource& play, std::uint64_t seed,
                         StagedFile& file, const FileOptions& options, const Sink& tap,
                         const ProgressCallback& progress);

// Finishes the contents of `file`, which the caller then commits. `tap` sees what is written,
// in the order of the outputs.
RenderedFile render_file(const RenderJob& job, std::uint64_t seed, StagedFile& file,
                         const FileOptions& options = {}, const Sink& tap = {},
                         const ProgressCallback& progress = {});

}  // namespace thrum
