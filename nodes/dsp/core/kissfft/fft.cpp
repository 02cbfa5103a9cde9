// RealFft on KissFFT, for programs that cannot take FFTW's licence. Its transforms allocate if the
// size is 2 or has a prime factor above 5, so nodes keep to other sizes.
#include "nodes/dsp/core/fft.h"

#include <kiss_fftr.h>

#include <algorithm>
#include <new>
#include <vector>

namespace thrum {
namespace {

struct FreePlan {
  void operator()(kiss_fftr_cfg plan) const { kiss_fftr_free(plan); }
};

// A plan holds its own scratch space, so copies cannot share one.
using FftPlan = std::unique_ptr<kiss_fftr_state, FreePlan>;

FftPlan plan_for(std::size_t size, bool inverse) {
  FftPlan plan(kiss_fftr_alloc(static_cast<int>(size), inverse ? 1 : 0, nullptr, nullptr));
  if (!plan) throw std::bad_alloc();
  return plan;
}

}  // namespace

struct RealFft::State {
  std::vector<float> samples;
  FftPlan forward;
  FftPlan inverse;
};

RealFft::RealFft(std::size_t size)
    : state_(std::make_unique<State>(
          State{std::vector<float>(size), plan_for(size, false), plan_for(size, true)})) {}

RealFft::RealFft(const RealFft& other) : RealFft(other.size()) {}
RealFft::RealFft(RealFft&&) noexcept = default;
RealFft& RealFft::operator=(RealFft&&) noexcept = default;
RealFft::~RealFft() = default;

std::size_t RealFft::size() const { return state_->samples.size(); }

void RealFft::forward(std::span<const float> samples,
                      std::span<std::complex<float>> spectrum) noexcept {
  std::vector<float>& padded = state_->samples;
  const auto end = std::copy_n(samples.begin(), std::min(samples.size(), size()), padded.begin());
  std::fill(end, padded.end(), 0.0F);
  kiss_fftr(state_->forward.get(), padded.data(), reinterpret_cast<kiss_fft_cpx*>(spectrum.data()));
}

void RealFft::inverse(std::span<const std::complex<float>> spectrum,
                      std::span<float> samples) noexcept {
  kiss_fftri(state_->inverse.get(), reinterpret_cast<const kiss_fft_cpx*>(spectrum.data()),
             state_->samples.data());
  std::copy_n(state_->samples.begin(), std::min(samples.size(), size()), samples.begin());
}

}  // namespace thrum
