// Mixes the noise bands.
#include <algorithm>
#include <array>

#include "nodes/dsp/synthesis/noise_bank.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/synthesis/noise_bank_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// `real` may be `amplitudes`.
void modulate(const float* amplitudes, const std::int16_t* carriers, float* real,
              float* imaginary) {
  const hn::CappedTag<float, 16> d;
  const hn::Rebind<std::int32_t, decltype(d)> whole;
  const hn::Rebind<std::int16_t, decltype(d)> stored;
  for (int c = 0; c < kCarriers; c += hn::Lanes(d)) {
    const auto amplitude = hn::LoadU(d, amplitudes + c);
    const auto re = hn::PromoteTo(whole, hn::LoadU(stored, carriers + c));
    const auto im = hn::PromoteTo(whole, hn::LoadU(stored, carriers + kCarriers + c));
    hn::StoreU(amplitude * hn::ConvertTo(d, re), d, real + c);
    hn::StoreU(amplitude * hn::ConvertTo(d, im), d, imaginary + c);
  }
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(modulate);

void NoiseBank::mix(const float* amplitudes, int first, float* scratch,
                    float* frames) const noexcept {
  constexpr int kRows = Dense::kRows;
  const int parts = kCarriers / bands_;
  float* imaginary = scratch + kRows * kCarriers;
  for (int row = 0; row < kRows; ++row) {
    float* real = scratch + row * kCarriers;
    const float* levels = amplitudes + row * bands_;
    if (parts > 1) {
      for (int band = 0; band < bands_; ++band)
        std::fill_n(real + band * parts, parts, levels[band]);
      levels = real;
    }
    HWY_DYNAMIC_DISPATCH(modulate)
    (levels, carriers(first + row), real, imaginary + row * kCarriers);
  }
  std::array<float, kRows * kHop> even;
  std::array<float, kRows * kHop> odd;
  even_.apply(scratch, kRows, even.data());
  odd_.apply(imaginary, kRows, odd.data());
  for (int row = 0; row < kRows; ++row) {
    float* centre = frames + (2 * row + 1) * kHop;
    centre[-kHop] = 0;
    for (int offset = 0; offset < kHop; ++offset) {
      centre[-offset] = even[row * kHop + offset] + odd[row * kHop + offset];
      centre[offset] = even[row * kHop + offset] - odd[row * kHop + offset];
    }
  }
}

}  // namespace thrum
#endif
