// Renders repeat exactly, so normalising plays the sound twice and stores none of it.
#include "runtime/offline/render_file.h"

#include <algorithm>
#include <cmath>

namespace thrum {
namespace {

// Reports one of two passes as a half of the whole.
ProgressCallback half(const ProgressCallback& progress, int pass) {
  if (!progress) return {};
  return [&progress, pass](RenderProgress state) {
    if (state.fraction) state.fraction = (pass + *state.fraction) / 2;
    progress(state);
  };
}

Sink scaled(double gain, const Sink& sink) {
  return [gain, &sink, samples = std::vector<float>(), pointers = std::vector<const float*>()](
             std::span<const float* const> channels, int frames) mutable {
    samples.resize(channels.size() * frames);
    pointers.clear();
    for (const float* channel : channels) {
      float* into = &samples[pointers.size() * frames];
      for (int i = 0; i < frames; ++i) into[i] = static_cast<float>(gain * channel[i]);
      pointers.push_back(into);
    }
    sink(pointers, frames);
  };
}

Rendered render_normalized(const RenderJob& job, std::uint64_t seed, double peak, const Sink& sink,
                           const ProgressCallback& progress) {
  Levels plain;
  render(job, seed, std::bind_front(&Levels::add, &plain), half(progress, 0));
  const double gain = plain.peak > 0 ? peak / plain.peak : 1;
  return render(job, seed, scaled(gain, sink), half(progress, 1));
}

}  // namespace

void Levels::add(std::span<const float* const> channels, int frames) {
  float highest = 0;
  double sum = 0;
  std::int64_t over = 0;
  for (const float* channel : channels) {
    for (int i = 0; i < frames; ++i) {
      const float level = std::abs(channel[i]);
      highest = std::max(highest, level);
      sum += double{level} * level;
      over += level > 1 ? 1 : 0;
    }
  }
  peak = std::max<double>(peak, highest);
  sum_of_squares += sum;
  over_full_scale += over;
  samples += channels.size() * frames;
}

double Levels::rms() const { return samples > 0 ? std::sqrt(sum_of_squares / samples) : 0; }

RenderedFile render_file(const RenderJob& job, std::uint64_t seed, StagedFile& file,
                         const FileOptions& options, const Sink& tap,
                         const ProgressCallback& progress) {
  const Program& program = *job.program;
  AudioWriter writer(file, program.rate, static_cast<int>(program.outputs.size()), options.format);
  RenderedFile result;
  const Sink write = [&](std::span<const float* const> channels, int frames) {
    writer.write(channels, frames);
    result.levels.add(channels, frames);
    if (tap) tap(channels, frames);
  };
  result.rendered = options.normalize_peak
                        ? render_normalized(job, seed, *options.normalize_peak, write, progress)
                        : render(job, seed, write, progress);
  writer.finish();
  result.clipped_samples = writer.clipped_samples();
  return result;
}

}  // namespace thrum
