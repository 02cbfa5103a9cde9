#include "analysis/measure/loudness.h"

#include <ebur128.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/audio/speakers.h"

namespace thrum {
namespace {

constexpr double kBlockSeconds = 0.4;
constexpr int kPieceFrames = 4096;
// Bits of a channel mask.
constexpr std::uint32_t kLfe = 0x8;
constexpr std::uint32_t kSurrounds = 0x730;

}  // namespace

struct LoudnessMeter::State {
  void feed(std::size_t count) {
    if (ebur128_add_frames_float(meter.get(), interleaved.data(), count) != 0)
      throw std::bad_alloc();
    frames += count;
  }

  std::unique_ptr<ebur128_state, void (*)(ebur128_state*)> meter{
      nullptr, [](ebur128_state* it) { ebur128_destroy(&it); }};
  std::vector<float> interleaved;
  std::size_t frames = 0;
};

LoudnessMeter::LoudnessMeter(double rate, std::span<const std::string> channels,
                             bool measures_true_peak)
    : state_(std::make_unique<State>()) {
  state_->meter.reset(
      ebur128_init(channels.size(), std::lround(rate),
                   EBUR128_MODE_I | (measures_true_peak ? EBUR128_MODE_TRUE_PEAK : 0)));
  if (!state_->meter) throw std::bad_alloc();
  const SpeakerLayout layout = speaker_layout(channels);
  std::uint32_t mask = layout.mask;
  for (const int channel : layout.order) {
    const std::uint32_t speaker = mask & ~(mask - 1);
    mask ^= speaker;
    ebur128_set_channel(state_->meter.get(), channel,
                        speaker == kLfe               ? EBUR128_UNUSED
                        : (speaker & kSurrounds) != 0 ? EBUR128_LEFT_SURROUND
                                                      : EBUR128_CENTER);
  }
}

LoudnessMeter::~LoudnessMeter() = default;

void LoudnessMeter::add(std::span<const float* const> channels, int frames, double gain) {
  for (int begin = 0; begin < frames; begin += kPieceFrames) {
    const int count = std::min(kPieceFrames, frames - begin);
    state_->interleaved.clear();
    for (int i = begin; i < begin + count; ++i) {
      for (const float* channel : channels)
        state_->interleaved.push_back(static_cast<float>(gain * channel[i]));
    }
    state_->feed(count);
  }
}

double LoudnessMeter::lufs() {
  const ebur128_state& meter = *state_->meter;
  if (const auto block = static_cast<std::size_t>(kBlockSeconds * meter.samplerate) + 4;
      state_->frames < block) {
    state_->interleaved.assign((block - state_->frames) * meter.channels, 0);
    state_->feed(block - state_->frames);
  }
  double lufs = 0;
  ebur128_loudness_global(state_->meter.get(), &lufs);
  return lufs;
}

double LoudnessMeter::true_peak() const {
  double highest = 0;
  for (unsigned channel = 0; channel < state_->meter->channels; ++channel) {
    double peak = 0;
    ebur128_true_peak(state_->meter.get(), channel, &peak);
    highest = std::max(highest, peak);
  }
  return highest;
}

}  // namespace thrum
