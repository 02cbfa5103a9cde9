#include "nodes/neural/noiseband/frame_player.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thrum {
namespace {

// Going down, it stops short of the host's Nyquist, since noise bands are loud up to their own.
SincKernel make_kernel(double ratio) {
  constexpr int kMaxTaps = 2 * (kControlDelay - kBatchSamples);
  const int taps = std::min(kMaxTaps, 16 * static_cast<int>(std::ceil(6 * std::max(1.0, ratio))));
  const double half_transition = 5.0 / taps;
  return {taps, std::min(1.0, 1 / ratio) - half_transition, 8};
}

}  // namespace

FramePlayer::FramePlayer(const Setup& setup, double model_rate, std::vector<int> inputs,
                         int channels, int trigger)
    : inputs_(std::move(inputs)),
      channels_(channels),
      trigger_(trigger),
      step_(std::llround(model_rate / setup.rate() * kOneFrame)) {
  setup.claim_memory(sizeof(float) * (kRows * row_size() + kMaxChannels * kCapacity));
  last_inputs_.resize(inputs_.size());
  rows_.resize(kRows * row_size());
  samples_.resize(kMaxChannels * kCapacity);
  if (step_ != kOneFrame) {
    kernel_ = setup.shared<SincKernel>("frames " + std::to_string(step_),
                                       [&] { return make_kernel(model_rate / setup.rate()); });
    reach_ = kernel_->taps() / 2;
  }
  reset();
}

void FramePlayer::reset() noexcept {
  // The first batch starts one hop before the centre of the first frame.
  state_ = {.position = (reach_ + kHop) * kOneFrame, .filled = reach_};
  for (int channel = 0; channel < channels_; ++channel) {
    std::fill_n(&samples_[channel * kCapacity], reach_, 0.0F);
  }
}

bool FramePlayer::continue_from(const FramePlayer& old) noexcept {
  if (old.step_ != step_ || old.row_size() != row_size() || old.channels_ != channels_)
    return false;
  state_ = old.state_;
  std::ranges::copy(old.last_inputs_, last_inputs_.begin());
  std::ranges::copy(old.rows_, rows_.begin());
  std::ranges::copy(old.samples_, samples_.begin());
  return true;
}

// The row's values lie `earlier` of the way from host frame `frame` to the one before.
void FramePlayer::push_row(const Ports& io, int frame, float earlier) noexcept {
  float* row = &rows_[state_.write_row * row_size()];
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const Signal& in = io.in(inputs_[i]);
    const float before = frame > 0 ? in[frame - 1] : last_inputs_[i];
    row[i] = earlier == 0 ? in[frame] : in[frame] + (before - in[frame]) * earlier;
  }
  row[inputs_.size()] = state_.fired ? 1 : 0;
  state_.fired = false;
  state_.write_row = (state_.write_row + 1) % kRows;
}

void FramePlayer::capture(const Ports& io, int frames) noexcept {
  int scanned = 0;
  const auto scan_trigger = [&](int end) {
    if (trigger_ < 0 || io.in(trigger_).silent()) return;
    for (; scanned < end; ++scanned) state_.fired |= io.in(trigger_)[scanned] != 0;
  };
  if (!state_.started) {
    // The inputs are taken to have always stood where they start, so the sound begins at once.
    state_.started = true;
    scan_trigger(1);
    for (int row = 0; row < kControlDelay / kHop; ++row) push_row(io, 0, 0);
  }
  for (; state_.next_frame <= (frames - 1) * step_; state_.next_frame += kHop * kOneFrame) {
    const int frame = static_cast<int>((state_.next_frame + step_ - 1) / step_);
    scan_trigger(frame + 1);
    push_row(io, frame, static_cast<float>(frame * step_ - state_.next_frame) / step_);
  }
  scan_trigger(frames);
  state_.next_frame -= frames * step_;
  for (std::size_t i = 0; i < inputs_.size(); ++i) last_inputs_[i] = io.in(inputs_[i])[frames - 1];
}

void FramePlayer::emit(int frames, Channels out) noexcept {
  const Position next = state_.position + frames * step_;
  const int spent = std::min<int>(state_.filled, (next >> kPositionBits) - reach_);
  for (int channel = 0; channel < channels_; ++channel) {
    float* samples = &samples_[channel * kCapacity];
    if (kernel_) {
      kernel_->read(samples, state_.position, step_, std::span(out[channel], frames));
    } else {
      std::copy_n(samples + (state_.position >> kPositionBits), frames, out[channel]);
    }
    std::shift_left(samples, samples + state_.filled, spent);
  }
  state_.filled -= spent;
  state_.position = next - spent * kOneFrame;
}

std::vector<int> list_inputs(const Setup& setup, int param) {
  std::vector<int> inputs(setup.list_size(param));
  std::iota(inputs.begin(), inputs.end(), setup.list_start(param));
  return inputs;
}

}  // namespace thrum
