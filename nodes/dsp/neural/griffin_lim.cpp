#include "nodes/dsp/neural/griffin_lim.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "nodes/dsp/core/mix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/neural/griffin_lim.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "nodes/dsp/core/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// `pairs` holds a real and an imaginary part for each magnitude.
void impose_magnitudes(std::span<const float> magnitudes, float* pairs) {
  for_each_vector(magnitudes.size(), [&](auto d, std::size_t i) HWY_ATTR {
    auto real = hn::Zero(d);
    auto imaginary = real;
    hn::LoadInterleaved2(d, pairs + 2 * i, real, imaginary);
    const auto power = hn::MulAdd(real, real, hn::MulAdd(imaginary, imaginary, hn::Set(d, 1e-30F)));
    const auto gain = hn::LoadU(d, &magnitudes[i]) / hn::Sqrt(power);
    hn::StoreInterleaved2(real * gain, imaginary * gain, d, pairs + 2 * i);
  });
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/dsp/core/window.h"

namespace thrum {
namespace {

HWY_EXPORT(impose_magnitudes);

constexpr float kMomentum = 0.99F;

}  // namespace

GriffinLim::GriffinLim(int fft_size) : fft_(fft_size), window_(fft_size), frame_(fft_size) {
  for (int i = 0; i < fft_size; ++i) {
    window_[i] = static_cast<float>(hann_at(1.0 * i / fft_size));
  }
}

void GriffinLim::add_frame(std::span<const std::complex<float>> spectrum, std::size_t frame) {
  fft_.inverse(spectrum, frame_);
  float* sum = &signal_[frame * hop()];
  multiply_runs(frame_.data(), window_.data(), sum, {sum, frame_.size()});
}

std::vector<float> GriffinLim::invert(std::span<const float> magnitudes,
                                      std::span<std::complex<float>> guess, int iterations) {
  const std::size_t bins = fft_.bins();
  const std::size_t frames = magnitudes.size() / bins;
  if (frames < 2) return {};
  prepare(frames);
  for (int iteration = 0; iteration <= iterations; ++iteration) {
    // The transform is linear, so the momentum can act on the signal and not on its spectrogram.
    const float momentum = iteration > 1 ? kMomentum : 0;
    const std::array<WeightedRun, 2> runs{
        {{signal_.data(), 1 + momentum}, {previous_.data(), -momentum}}};
    weighted_sum(nullptr, runs, ahead_);
    std::swap(signal_, previous_);
    std::ranges::fill(signal_, 0.0F);
    for (std::size_t frame = 0; frame < frames; ++frame) {
      const std::span<std::complex<float>> spectrum = guess.subspan(frame * bins, bins);
      if (iteration > 0) analyse_frame(frame, spectrum);
      HWY_DYNAMIC_DISPATCH(impose_magnitudes)
      (magnitudes.subspan(frame * bins, bins), reinterpret_cast<float*>(spectrum.data()));
      add_frame(spectrum, frame);
    }
    multiply_runs(signal_.data(), weights_.data(), nullptr, signal_);
  }
  const auto margin = static_cast<std::ptrdiff_t>(fft_.size() / 2);
  return {signal_.begin() + margin, signal_.end() - margin};
}

void GriffinLim::prepare(std::size_t frames) {
  const std::size_t size = fft_.size();
  const std::size_t length = (frames - 1) * hop() + size;
  for (std::vector<float>* run : {&weights_, &signal_, &previous_, &ahead_}) run->assign(length, 0);
  for (std::size_t frame = 0; frame < frames; ++frame) {
    float* sum = &weights_[frame * hop()];
    multiply_runs(window_.data(), window_.data(), sum, {sum, size});
  }
  for (std::size_t i = 0; i < length; ++i) {
    const bool inside = i >= size / 2 && i < length - size / 2;
    weights_[i] = inside ? 1 / (weights_[i] * static_cast<float>(size)) : 0;
  }
}

void GriffinLim::analyse_frame(std::size_t frame, std::span<std::complex<float>> spectrum) {
  multiply_runs(&ahead_[frame * hop()], window_.data(), nullptr, frame_);
  fft_.forward(frame_, spectrum);
}

void continue_partials(std::span<const float> magnitudes, std::size_t bins,
                       std::span<std::complex<float>> guess) {
  constexpr float kRadiansPerBin = 2 * std::numbers::pi_v<float> / GriffinLim::kOverlap;
  for (std::size_t frame = bins; frame < magnitudes.size(); frame += bins) {
    for (std::size_t bin = 1; bin + 1 < bins; ++bin) {
      const std::size_t at = frame + bin;
      const float below = magnitudes[at - 1];
      const float above = magnitudes[at + 1];
      if (magnitudes[at] <= below || magnitudes[at] < above) continue;
      // Exact for a steady sine under a Hann window, whose neighbouring bins alternate in sign.
      const float offset = 2 * (above - below) / (below + 2 * magnitudes[at] + above);
      const float turn = kRadiansPerBin * (static_cast<float>(bin % GriffinLim::kOverlap) + offset);
      guess[at] = guess[at - bins] * std::polar(1.0F, turn);
      guess[at - 1] = guess[at + 1] = -guess[at];
    }
  }
}

}  // namespace thrum
#endif
