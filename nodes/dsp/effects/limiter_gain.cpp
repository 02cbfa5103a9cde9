#include "nodes/dsp/effects/limiter_gain.h"

#include <algorithm>

namespace thrum {
namespace {

constexpr std::int64_t kFullCut = std::int64_t{1} << 44;
// A cut of 0.00001 dB is let go at once.
constexpr std::int64_t kMinCut = kFullCut >> 20;

}  // namespace

std::size_t LimiterGain::bytes(int lookahead_frames, int hold_frames) {
  return (lookahead_frames + hold_frames + 1) * sizeof(Peak) + (lookahead_frames + 2) * sizeof(Cut);
}

LimiterGain::LimiterGain(int lookahead_frames, int hold_frames)
    : peaks_(lookahead_frames + hold_frames + 1),
      first_{std::vector<Cut>(lookahead_frames / 2 + 1)},
      second_{std::vector<Cut>(lookahead_frames - lookahead_frames / 2 + 1)} {}

LimiterGain::Cut LimiterGain::RunningMean::next(Cut cut) {
  sum += cut - cuts[head];
  cuts[head] = cut;
  if (++head == cuts.size()) head = 0;
  return sum / static_cast<Cut>(cuts.size());
}

void LimiterGain::RunningMean::fill(Cut cut) {
  if (sum != 0 || cut != 0) std::ranges::fill(cuts, cut);
  sum = cut * static_cast<Cut>(cuts.size());
}

LimiterGain::Cut LimiterGain::hold(Cut cut) {
  const std::size_t size = peaks_.size();
  const auto place = [&](std::size_t i) { return oldest_ + i - (oldest_ + i < size ? 0 : size); };
  if (peak_count_ > 0 && peaks_[oldest_].last_frame < frame_) {
    oldest_ = place(1);
    --peak_count_;
  }
  while (peak_count_ > 0 && peaks_[place(peak_count_ - 1)].cut <= cut) --peak_count_;
  peaks_[place(peak_count_++)] = {cut, frame_ + static_cast<std::int64_t>(size) - 1};
  ++frame_;
  return peaks_[oldest_].cut;
}

double LimiterGain::next(double allowed, double release) noexcept {
  if (allowed == 1 && idle()) return 1;
  const auto shrunk = static_cast<Cut>(released_ * release);
  released_ = std::max(hold(kFullCut - static_cast<Cut>(allowed * kFullCut)),
                       shrunk < kMinCut ? 0 : shrunk);
  return (kFullCut - second_.next(first_.next(released_))) * (1.0 / kFullCut);
}

void LimiterGain::reset() noexcept {
  peak_count_ = 0;
  released_ = 0;
  first_.fill(0);
  second_.fill(0);
}

void LimiterGain::continue_from(const LimiterGain& old) noexcept {
  if (peaks_.size() == old.peaks_.size()) {
    *this = old;  // vectors of equal sizes, so nothing is allocated
    return;
  }
  reset();
  released_ = hold(old.released_);
  first_.fill(released_);
  second_.fill(released_);
}

}  // namespace thrum
