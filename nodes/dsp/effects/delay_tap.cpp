#include "nodes/dsp/effects/delay_tap.h"

namespace thrum {
namespace {

// Its ripple is about 2e-6, small beside the loss of the longest decay.
const SincKernel& delay_kernel() {
  static const SincKernel kernel(DelayLine::kWindowFrames, 1, 12.0);
  return kernel;
}

}  // namespace

DelayTap::DelayTap() : sinc_(&delay_kernel()) {}

float DelayTap::read(const DelayLine& line, double age) noexcept {
  const int whole = static_cast<int>(age);
  if (whole == age) return *line.window(whole);
  float result = 0;
  if (whole >= kReachFrames) {
    const auto position = static_cast<Position>((whole + kReachFrames - age) * kOneFrame);
    sinc_->read(line.window(whole + kReachFrames), std::min(position, kReachFrames * kOneFrame - 1),
                0, {&result, 1});
    return result;
  }
  if (age != lagrange_age_) design_lagrange(age, whole);
  const float* samples = line.window(2 * whole);
  for (int i = 0; i < 2 * whole; ++i) result += lagrange_[i] * samples[i];
  return result;
}

// The barycentric form: for evenly spaced points its weights are alternating binomial coefficients.
void DelayTap::design_lagrange(double age, int half) {
  const int taps = 2 * half;
  std::array<double, DelayLine::kWindowFrames> weights;
  double binomial = 1;
  double sum = 0;
  for (int i = 0; i < taps; ++i) {
    weights[i] = binomial / (taps - i - age);
    sum += weights[i];
    binomial *= (i + 1.0 - taps) / (i + 1);
  }
  for (int i = 0; i < taps; ++i) lagrange_[i] = weights[i] / sum;
  lagrange_age_ = age;
}

}  // namespace thrum
