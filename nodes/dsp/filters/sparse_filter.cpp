// The taps read a history that slides through a longer buffer, so that every run is in one piece.
// Replacing them plays the history out into a tail, and empties it.
#include "nodes/dsp/filters/sparse_filter.h"

#include <algorithm>

#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/dsp/filters/handover.h"

namespace thrum {
namespace {

// With room to slide at least its own length, the history costs at most one copy a frame.
int buffer_frames(int reach) { return reach + std::max(reach, 2 * SparseFilter::kMaxRunFrames); }

}  // namespace

SparseFilter::SparseFilter(int reach, double rate)
    : reach_(reach),
      now_(reach),
      history_(buffer_frames(reach)),
      tail_(buffer_frames(reach) + handover_frames(rate)),
      handover_(handover_frames(rate)) {
  const int frames = handover_frames(rate);
  for (int i = 0; i < frames; ++i) handover_[i] = handover_weight(i, frames);
}

std::size_t SparseFilter::bytes(int reach, double rate) {
  return 2 * sizeof(float) * (buffer_frames(reach) + handover_frames(rate));
}

void SparseFilter::add_handover(float level) {
  if (level == 0) return;
  for (const Tap& tap : taps()) {
    add_scaled(handover_.data(), level * tap.gain, {tail_at(tap.delay), handover_.size()});
  }
}

void SparseFilter::replace(std::span<const Tap> next) noexcept {
  float* const now = history_.data() + now_;
  const float last = now[-1];
  for (const Tap& tap : taps()) {
    const int frames = std::min(age_, tap.delay);
    add_scaled(now - frames, tap.gain, std::span(tail_at(tap.delay - frames), frames));
  }
  add_handover(last);
  tap_count_ = static_cast<int>(next.size());
  std::ranges::copy(next, taps_.begin());
  add_handover(-last);
  std::fill(now - age_, now, 0.0F);
  age_ = 0;
  tail_frames_ = std::max(tail_frames_, memory_frames());
}

float* SparseFilter::input(int frames) noexcept {
  if (now_ + frames > std::ssize(history_)) {
    std::copy_n(history_.begin() + (now_ - reach_), reach_, history_.begin());
    // What run() has played of the tail is zero again.
    if (tail_frames_ > 0) std::rotate(tail_.data(), tail_at(0), tail_at(tail_frames_));
    now_ = reach_;
  }
  return history_.data() + now_;
}

void SparseFilter::run(std::span<float> out) noexcept {
  const int frames = static_cast<int>(out.size());
  std::array<WeightedRun, kMaxTaps> runs;
  for (int i = 0; i < tap_count_; ++i) {
    runs[i] = {history_.data() + (now_ - taps_[i].delay), taps_[i].gain};
  }
  weighted_sum(tail_frames_ > 0 ? tail_at(0) : nullptr, std::span(runs).first(tap_count_), out);
  if (tail_frames_ > 0) std::fill_n(tail_at(0), frames, 0.0F);
  tail_frames_ = std::max(0, tail_frames_ - frames);
  now_ += frames;
  age_ = std::min(reach_, age_ + frames);
}

void SparseFilter::reset() noexcept {
  std::fill_n(tail_at(0), tail_frames_, 0.0F);
  std::fill_n(history_.begin(), reach_, 0.0F);
  now_ = reach_;
  age_ = tail_frames_ = tap_count_ = 0;
}

void SparseFilter::continue_from(const SparseFilter& old) noexcept {
  reset();
  age_ = std::min(old.age_, reach_);
  std::copy_n(old.history_.begin() + (old.now_ - age_), age_, history_.begin() + (now_ - age_));
  tail_frames_ = std::min(old.tail_frames_, memory_frames());
  std::copy_n(old.tail_.begin() + (old.now_ - old.reach_), tail_frames_, tail_.begin());
  for (const Tap& tap : old.taps()) taps_[tap_count_++] = {std::min(tap.delay, reach_), tap.gain};
}

}  // namespace thrum
