// A ratio of small whole numbers gets a row of taps for each phase that occurs. Any other is
// interpolated between rows.
#include "nodes/dsp/portable/polyphase.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "nodes/dsp/core/bessel.h"

namespace thrum {
namespace {

constexpr int kMaxPhases = 640;  // enough for 11025 Hz to 48 kHz
constexpr int kLanes = 16;       // sums that are kept apart, so that compilers can vectorise them

// The least `up` for which stretch = up / down in whole numbers, or 0 if that is above kMaxPhases.
int numerator(double stretch) {
  for (int up = 1; up <= kMaxPhases; ++up) {
    if (std::abs(std::remainder(up / stretch, 1.0)) < 1e-10) return up;
  }
  return 0;
}

// For a ratio such as 3 / 2 or 1 / 6, which takes one stage, its larger number; else 0.
long simple_factor(double stretch) {
  const long up = numerator(stretch);
  const long down = std::lround(up / stretch);
  return std::min(up, down) == 1 || std::max(up, down) <= 4 ? std::max(up, down) : 0;
}

}  // namespace

double KaiserSinc::operator()(double time) const {
  const double inside = 1 - time * time / (half_width * half_width);
  if (inside <= 0) return 0;
  const double angle = std::numbers::pi * cutoff * time;
  return cutoff * (angle == 0 ? 1 : std::sin(angle) / angle) *
         bessel_of_root(beta * beta * inside) / bessel_of_root(beta * beta);
}

KaiserSinc resampling_filter(double stretch) {
  constexpr double kCutoff = 0.956872;
  const long factor = simple_factor(stretch);
  if (factor == 2) return {kCutoff, 13.04, 97.25};
  if (factor == 3) return {kCutoff, 13.04, 96.833};
  if (factor == 4) return {kCutoff, 13.04, 97.125};
  if (factor > 0) return {kCutoff, 13.711, 101.5};
  if (stretch < 0.25 || stretch > 4) return {kCutoff, 14.39, 107.25};
  return {kCutoff, 13.71, stretch < 1 ? 102.204 : 102.246};
}

Polyphase::Polyphase(double stretch, KaiserSinc filter)
    : stretch_(stretch),
      phases_(numerator(stretch)),
      reach_((static_cast<int>(2 * filter.half_width) / kLanes + 1) * kLanes / 2) {
  if (phases_ > 0) {
    step_ = std::llround(phases_ / stretch);
  } else {
    phases_ = kMaxPhases;
  }
  const std::size_t width = 2 * reach_;
  taps_.resize((phases_ + 1) * width);
  // The last row is the first, a frame later; so the table reads the same backwards.
  for (std::size_t i = 0; i < taps_.size() / 2; ++i) {
    const std::size_t phase = i / width;
    const double time = static_cast<double>(i % width) + 1 - reach_ - 1.0 * phase / phases_;
    taps_[i] = taps_[taps_.size() - 1 - i] = static_cast<float>(filter(time));
  }
  waiting_.resize(reach_);
}

float Polyphase::filtered(const float* samples, std::int64_t phase) const {
  const float* taps = &taps_[phase * 2 * reach_];
  std::array<float, kLanes> sums{};
  for (int i = 0; i < 2 * reach_; i += kLanes) {
#pragma GCC unroll 16
    for (int lane = 0; lane < kLanes; ++lane) sums[lane] += samples[i + lane] * taps[i + lane];
  }
  return std::accumulate(sums.begin(), sums.end(), 0.0F);
}

void Polyphase::process(std::span<const float> samples, std::vector<float>& out) {
  waiting_.insert(waiting_.end(), samples.begin(), samples.end());
  std::int64_t frame = dropped_;
  for (;; ++made_) {
    const double place = static_cast<double>(made_) * phases_ / stretch_;
    const std::int64_t whole = step_ > 0 ? made_ * step_ : static_cast<std::int64_t>(place);
    frame = whole / phases_;
    if (frame - dropped_ + 2 * reach_ >= std::ssize(waiting_)) break;
    const float* window = &waiting_[frame - dropped_ + 1];
    float value = filtered(window, whole % phases_);
    if (step_ == 0) {
      const auto between = static_cast<float>(place - static_cast<double>(whole));
      value += between * (filtered(window, whole % phases_ + 1) - value);
    }
    out.push_back(value);
  }
  const std::int64_t spent = std::min<std::int64_t>(frame - dropped_, std::ssize(waiting_));
  waiting_.erase(waiting_.begin(), waiting_.begin() + spent);
  dropped_ += spent;
}

// Other ratios than the simple ones take two stages: the steep filter leaves the signal at least
// twice oversampled, and a short one interpolates that.
SincResampler::SincResampler(double stretch) : stretch_(stretch) {
  KaiserSinc steep = resampling_filter(stretch);
  steep.cutoff *= std::min(stretch, 1.0);
  steep.half_width /= std::min(stretch, 1.0);
  const bool is_simple = simple_factor(stretch) > 0;
  const double first = is_simple ? stretch : stretch > 0.5 ? 2 : 1;
  stages_.emplace_back(first, steep);
  if (is_simple) return;
  stages_.emplace_back(stretch / first, stretch > 1 ? KaiserSinc{0.9089, 14.067, 7.5}
                                                    : KaiserSinc{0.9046, 14.069, 7});
}

void SincResampler::run_stages(std::span<const float> samples, std::vector<float>& out) {
  if (stages_.size() > 1) {
    between_.clear();
    stages_.front().process(samples, between_);
    samples = between_;
  }
  const std::size_t before = out.size();
  stages_.back().process(samples, out);
  made_ += static_cast<std::int64_t>(out.size() - before);
}

void SincResampler::process(std::span<const float> samples, std::vector<float>& out) {
  taken_ += std::ssize(samples);
  run_stages(samples, out);
  if (!samples.empty()) return;
  const std::int64_t length = std::llround(static_cast<double>(taken_) * stretch_);
  while (made_ < length) run_stages(std::array<float, 64>{}, out);
  out.resize(out.size() - (made_ - length));
  made_ = length;
}

}  // namespace thrum
