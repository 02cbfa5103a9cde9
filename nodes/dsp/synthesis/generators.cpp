#include "nodes/dsp/synthesis/generators.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/synthesis/generators.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/sine-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using Words = hn::RebindToUnsigned<Floats>;

// In [-2^31, 2^31].
hn::Vec<Floats> as_signed_float(hn::Vec<Words> bits) {
  return hn::ConvertTo(Floats(), hn::BitCast(hn::RebindToSigned<Floats>(), bits));
}

// Stores sample(counter) for a counter that starts at `first` and goes up by `step`.
template <class Sample>
HWY_INLINE void fill(std::uint32_t first, std::uint32_t step, float* out, int frames,
                     Sample sample) {
  const Words du;
  HWY_ALIGN static constexpr std::uint32_t kIndex[16] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                         8, 9, 10, 11, 12, 13, 14, 15};
  const int lanes = static_cast<int>(hn::Lanes(du));
  auto counter = hn::Add(hn::Set(du, first), hn::Mul(hn::Load(du, kIndex), hn::Set(du, step)));
  for (int i = 0; i < frames; i += lanes) {
    hn::Store(sample(counter), Floats(), out + i);
    counter = hn::Add(counter, hn::Set(du, step * lanes));
  }
}

// A counter through two rounds of shift, xor and multiply. Half of the key goes in between them,
// so that no stream is another one delayed.
void white_noise_kernel(std::uint64_t key, std::uint32_t position, float amplitude, float* out,
                        int frames) {
  constexpr std::uint32_t kStride = 0x9E3779B9;
  const Words du;
  const auto inner_key = hn::Set(du, static_cast<std::uint32_t>(key >> 32));
  const auto scale = hn::Set(Floats(), amplitude * 0x1p-31F);
  fill(static_cast<std::uint32_t>(key) + position * kStride, kStride, out, frames,
       [&](hn::Vec<Words> x) HWY_ATTR {
         x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), hn::Set(du, 0x21F0AAADU));
         x = hn::Xor(hn::Xor(x, hn::ShiftRight<15>(x)), inner_key);
         x = hn::Mul(x, hn::Set(du, 0x735A2D97U));
         return hn::Mul(as_signed_float(x), scale);
       });
}

// The half cycle around each peak is mirrored onto the one around zero: a quarter of a cycle on,
// the phase's magnitude is a triangle wave.
HWY_INLINE hn::Vec<Floats> sine(hn::Vec<Words> phase) {
  const hn::RebindToSigned<Floats> di;
  const auto quarter = hn::Set(di, 1 << 30);
  const auto folded = hn::Sub(hn::Abs(hn::Add(hn::BitCast(di, phase), quarter)), quarter);
  const auto x = hn::Mul(hn::ConvertTo(Floats(), folded), hn::Set(Floats(), 0x1p-31F));
  return sine_of_half_turns(Floats(), x);
}

void steady_sine_kernel(std::uint32_t phase, std::uint32_t step, float* out, int frames) {
  fill(phase, step, out, frames, [](hn::Vec<Words> x) HWY_ATTR { return sine(x); });
}

void sine_kernel(const std::uint32_t* phases, float* out, int frames) {
  for (int i = 0; i < frames; i += static_cast<int>(hn::Lanes(Floats()))) {
    hn::Store(sine(hn::Load(Words(), phases + i)), Floats(), out + i);
  }
}

void eased_kernel(float from, float to, const std::uint32_t* phases, float* out, int frames) {
  const Floats d;
  for (int i = 0; i < frames; i += static_cast<int>(hn::Lanes(d))) {
    const auto x =
        as_signed_float(hn::ShiftRight<8>(hn::Load(Words(), phases + i))) * hn::Set(d, 0x1p-24F);
    hn::Store(hn::Set(d, from) + hn::Set(d, to - from) * (x * x * (hn::Set(d, 3) - (x + x))), d,
              out + i);
  }
}

void falls_kernel(float floor, std::span<const float> starts, const float* shape, float* out) {
  const Floats d;
  for (int i = 0; i < kFallFrames; i += static_cast<int>(hn::Lanes(d))) {
    const auto part = hn::LoadU(d, shape + i);
    for (std::size_t k = 0; k < starts.size(); ++k)
      hn::Store(hn::Set(d, floor) + hn::Set(d, starts[k]) * part, d, out + k * kFallFrames + i);
  }
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(white_noise_kernel);
HWY_EXPORT(steady_sine_kernel);
HWY_EXPORT(sine_kernel);
HWY_EXPORT(eased_kernel);
HWY_EXPORT(falls_kernel);

void fill_white_noise(std::uint64_t key, std::uint32_t position, float amplitude, float* out,
                      int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(white_noise_kernel)(key, position, amplitude, out, frames);
}

void fill_sine(const std::uint32_t* phases, float* out, int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(sine_kernel)(phases, out, frames);
}

void fill_sine(std::uint32_t phase, std::uint32_t step, float* out, int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(steady_sine_kernel)(phase, step, out, frames);
}

void fill_eased(float from, float to, const std::uint32_t* phases, float* out,
                int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(eased_kernel)(from, to, phases, out, frames);
}

void fill_falls(float floor, std::span<const float> starts, const float* shape,
                float* out) noexcept {
  HWY_DYNAMIC_DISPATCH(falls_kernel)(floor, starts, shape, out);
}

}  // namespace thrum
#endif
