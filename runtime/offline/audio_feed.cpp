// Resamples a file as it is read, and maps its channels to inputs.
#include "runtime/offline/audio_feed.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/audio/audio_stream.h"
#include "nodes/dsp/resampling/stream_resampler.h"

namespace thrum {
namespace {

template <class Sample>
void map_channels(std::size_t channels, std::span<float* const> inputs, int frames, Sample sample) {
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    std::fill_n(inputs[input], frames, 0.0F);
    const std::size_t first = input % channels;
    const std::size_t shares = (channels - first + inputs.size() - 1) / inputs.size();
    for (std::size_t channel = first; channel < channels; channel += inputs.size()) {
      for (int i = 0; i < frames; ++i) inputs[input][i] += sample(channel, i) / shares;
    }
  }
}

class FileFeed {
 public:
  FileFeed(const std::string& path, double rate)
      : stream_(path), resampler_(stream_.rate(), rate, stream_.channels()) {}

  void read(std::span<float* const> inputs, int frames) {
    const std::size_t channels = stream_.channels();
    const float* samples = take(frames * channels);
    map_channels(channels, inputs, frames,
                 [&](std::size_t channel, int i) { return samples[i * channels + channel]; });
  }

 private:
  const float* take(std::size_t count) {
    if (used_ + count > ready_.size()) {
      ready_.erase(ready_.begin(), ready_.begin() + used_);
      used_ = 0;
      while (ready_.size() < count && !ended_) {
        const std::span<const float> piece = stream_.next();
        resampler_.process(piece, ready_);
        ended_ = piece.empty();
      }
      ready_.resize(std::max(ready_.size(), count));
    }
    used_ += count;
    return &ready_[used_ - count];
  }

  AudioStream stream_;
  StreamResampler resampler_;
  std::vector<float> ready_;
  std::size_t used_ = 0;
  bool ended_ = false;
};

}  // namespace

std::size_t count_audio_inputs(const Program& program) {
  return std::ranges::count(program.inputs, Input::Type::kAudio, &Input::type);
}

AudioFeed feed_from_file(const std::string& path, const Program& program) {
  if (count_audio_inputs(program) == 0) {
    throw Error(fmt::format("the patch has no audio input to take '{}'", path));
  }
  // A header may lie about the length.
  AudioStream stream(path);
  std::int64_t frames = 0;
  while (const std::size_t count = stream.next().size()) frames += count / stream.channels();
  if (frames == 0) throw Error(fmt::format("'{}' holds no samples", path));

  const double rate = program.rate;
  return {std::llround(frames * rate / stream.rate()), [path, rate]() -> AudioFeed::Reader {
            return std::bind_front(&FileFeed::read, std::make_shared<FileFeed>(path, rate));
          }};
}

AudioFeed feed_from_memory(std::span<const float* const> channels, std::int64_t frames,
                           const Program& program) {
  if (count_audio_inputs(program) == 0) throw Error("the patch has no audio input");
  if (channels.empty() || frames <= 0) throw Error("the input holds no samples");
  return {frames, [channels, frames]() -> AudioFeed::Reader {
            return [channels, frames, done = std::int64_t{0}](std::span<float* const> inputs,
                                                              int count) mutable {
              map_channels(channels.size(), inputs, count, [&](std::size_t channel, int i) {
                return done + i < frames ? channels[channel][done + i] : 0.0F;
              });
              done += count;
            };
          }};
}

}  // namespace thrum
