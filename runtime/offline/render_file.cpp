// Renders repeat exactly, so normalising plays the sound twice and stores none of it.
#include "runtime/offline/render_file.h"
#include "base/audio/speakers.h"
#include "base/random.h"
#include "runtime/offline/seamless_loop.h"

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

// Passes each sample through `change`.
template <class Change>
Sink changed(Change change, const Sink& sink) {
  return [change, &sink, samples = std::vector<float>(), pointers = std::vector<const float*>()](
             std::span<const float* const> channels, int frames) mutable {
    samples.resize(channels.size() * frames);
    pointers.resize(channels.size());
    for (std::size_t c = 0; c < channels.size(); ++c) pointers[c] = &samples[c * frames];
    // Frame by frame, so that the order does not depend on the blocks.
    for (int i = 0; i < frames; ++i) {
      for (std::size_t c = 0; c < channels.size(); ++c)
        samples[c * frames + i] = static_cast<float>(change(channels[c][i]));
    }
    sink(pointers, frames);
  };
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

Rendered render_for_file(const RenderJob& job, std::uint64_t seed, bool loops, const Sink& sink,
                         const ProgressCallback& progress) {
  if (!loops) return render(job, seed, sink, progress);
  const Audio loop = render_loop(job, seed, progress);
  std::vector<const float*> channels(loop.channels.size());
  std::ranges::transform(loop.channels, channels.begin(), [](const auto& x) { return x.data(); });
  sink(channels, static_cast<int>(loop.frames()));
  return {static_cast<std::int64_t>(loop.frames()), false, {}};
}

RenderedFile render_file(const RenderJob& job, std::uint64_t seed, StagedFile& file,
                         const FileOptions& options, const Sink& tap,
                         const ProgressCallback& progress) {
  const auto play = std::bind_front(render_for_file, std::cref(job), seed, options.metadata.loops);
  return write_sound(*job.program, play, seed, file, options, tap, progress);
}

RenderedFile write_sound(const Program& program, const SoundSource& play, std::uint64_t seed,
                         StagedFile& file, const FileOptions& options, const Sink& tap,
                         const ProgressCallback& progress) {
  const SpeakerLayout layout = speaker_layout(program.outputs);
  Metadata metadata = options.metadata;
  metadata.channel_mask = layout.mask;
  AudioWriter writer(file, program.rate, static_cast<int>(program.outputs.size()), options.format,
                     kDefaultVorbisQuality, metadata);
  const Sink store = [&](std::span<const float* const> channels, int frames) {
    std::vector<const float*> ordered(channels.size());
    std::ranges::transform(layout.order, ordered.begin(), [&](int c) { return channels[c]; });
    writer.write(ordered, frames);
  };
  // Triangular, and one step of 16 bits either way.
  const auto dither = [random = Random(derive_seed(seed, "dither"))](float x) mutable {
    const double up = random.uniform();
    return x + (up - random.uniform()) * 0x1p-15;
  };
  const Sink finish = options.dithers ? changed(dither, store) : store;
  RenderedFile result;
  const Sink write = [&](std::span<const float* const> channels, int frames) {
    finish(channels, frames);
    result.levels.add(channels, frames);
    if (tap) tap(channels, frames);
  };
  double gain = options.gain;
  if (options.normalize_peak) {
    Levels plain;
    play(std::bind_front(&Levels::add, &plain), half(progress, 0));
    gain = plain.peak > 0 ? *options.normalize_peak / plain.peak : 1;
  }
  result.rendered = play(gain == 1 ? write : changed([gain](float x) { return gain * x; }, write),
                         options.normalize_peak ? half(progress, 1) : progress);
  writer.finish();
  result.clipped_samples = writer.clipped_samples();
  return result;
}

}  // namespace thrum
