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

}  // namespace

double KaiserSinc::operator()(double time) const {
  const double inside = 1 - time * time / (half_width * half_width);
  if (inside <= 0) return 0;
  const double angle = std::numbers::pi * cutoff * time;
  return cutoff * (angle == 0 ? 1 : std::sin(angle) / angle) *
         bessel_of_root(beta * beta * inside) / bessel_of_root(beta * beta);
}

// soxr takes more stages for some ratios than for others, and then designs each a little steeper.
ResamplingFilter resampling_filter(double stretch) {
  const long up = numerator(stretch);
  const long down = std::lround(up / stretch);
  const long larger = std::max(up, down);
  if (larger == 2) return {{0.956872, 13.04, 97.25}};
  if (larger == 3) return {{0.956872, 13.04, 96.833}};
  if (larger == 4) return {{0.956872, 13.04, 97.125}};
  if (std::min(up, down) == 1) return {{0.956872, 13.711, 101.5}};
  if (stretch < 0.25) return {{0.956862, 14.5, 107.217}, 0.001344, {0.8773, 6, 12.08}};
  if (stretch < 1) return {{0.956862, 13.822, 102.602}, 0.001318, {0.8756, 6, 12.25}};
  if (stretch < 4) return {{0.956861, 13.813, 102.607}, 0.001442, {0.8866, 6, 13.64}};
  return {{0.956861, 14.5, 107.662}, 0.001444, {0.8866, 6, 13.7}};
}

Polyphase::Polyphase(double stretch) : stretch_(stretch), phases_(numerator(stretch)) {
  const double scale = std::min(stretch, 1.0);
  if (phases_ > 0) {
    step_ = std::llround(phases_ / stretch);
  } else {
    phases_ = static_cast<int>(std::ceil(kMaxPhases * scale));
  }
  const ResamplingFilter filter = resampling_filter(stretch);
  reach_ = (static_cast<int>(filter.main.half_width / scale) / kLanes + 1) * kLanes;
  const std::size_t width = 2 * reach_;
  taps_.resize((phases_ + 1) * width);
  // The last row is the first, a frame later; so the table reads the same backwards.
  for (std::size_t i = 0; i < taps_.size() / 2; ++i) {
    const std::size_t phase = i / width;
    const double time = static_cast<double>(i % width) + 1 - reach_ - 1.0 * phase / phases_;
    taps_[i] = taps_[taps_.size() - 1 - i] = static_cast<float>(scale * filter(scale * time));
  }
  waiting_.resize(reach_);
}

void Polyphase::push(std::span<const float> samples) {
  waiting_.insert(waiting_.end(), samples.begin(), samples.end());
  pushed_ += std::ssize(samples);
}

void Polyphase::finish() {
  waiting_.resize(waiting_.size() + reach_ + 1);
  length_ = std::llround(static_cast<double>(pushed_) * stretch_);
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

void Polyphase::pull(std::vector<float>& out) {
  std::int64_t frame = dropped_;
  for (; pulled_ < length_; ++pulled_) {
    const double place = static_cast<double>(pulled_) * phases_ / stretch_;
    const std::int64_t whole = step_ > 0 ? pulled_ * step_ : static_cast<std::int64_t>(place);
    frame = whole / phases_;
    if (frame - dropped_ + 2 * reach_ >= std::ssize(waiting_)) break;
    const float* samples = &waiting_[frame - dropped_ + 1];
    float value = filtered(samples, whole % phases_);
    if (step_ == 0) {
      const auto between = static_cast<float>(place - static_cast<double>(whole));
      value += between * (filtered(samples, whole % phases_ + 1) - value);
    }
    out.push_back(value);
  }
  waiting_.erase(waiting_.begin(), waiting_.begin() + (frame - dropped_));
  dropped_ = frame;
}

}  // namespace thrum
