#include "nodes/dsp/synthesis/fir_noise.h"

#include <algorithm>
#include <bit>

#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/core/window.h"

namespace thrum {

bool is_tap_count(int taps) {
  return taps >= kMinTaps && taps <= kMaxTaps && std::has_single_bit(static_cast<unsigned>(taps));
}

FirNoise::FirNoise(int taps)
    : fft_(taps), window_(taps), spectrum_(fft_.bins()), response_(taps), pending_(taps + kHop) {
  for (int i = 0; i < taps; ++i) {
    window_[i] = hann_at(1.0 * i / taps) / taps;
  }
}

void FirNoise::advance(const float* magnitudes, const float* noise, float* out) noexcept {
  // Alternate signs move the response's centre to the middle.
  for (std::size_t bin = 0; bin < spectrum_.size(); ++bin) {
    spectrum_[bin] = bin % 2 == 0 ? magnitudes[bin] : -magnitudes[bin];
  }
  fft_.inverse(spectrum_, response_);
  for (std::size_t i = 0; i < response_.size(); ++i) response_[i] *= window_[i];
  for (int i = 0; i < kHop; ++i) {
    add_scaled(response_.data(), noise[i], std::span(pending_).subspan(i, response_.size()));
  }
  std::copy_n(pending_.begin(), kHop, out);
  std::fill(std::shift_left(pending_.begin(), pending_.end(), kHop), pending_.end(), 0.0F);
}

void FirNoise::reset() noexcept { std::ranges::fill(pending_, 0.0F); }

void FirNoise::continue_from(const FirNoise& old) noexcept {
  reset();
  if (old.taps() == taps()) std::ranges::copy(old.pending_, pending_.begin());
}

}  // namespace thrum
