#include "nodes/dsp/neural/dense.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "base/audio/tensors.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/neural/dense.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "base/exp_log-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, kLayerMultiple>;
using Vector = hn::Vec<Tag>;

constexpr int kSlice = 32;

HWY_INLINE Vector load_weights(const float* weights) { return hn::Load(Tag(), weights); }

HWY_INLINE Vector load_weights(const std::uint16_t* halves) {
  const hn::Rebind<hwy::float16_t, Tag> narrow;
  return hn::PromoteTo(Tag(), hn::Load(narrow, reinterpret_cast<const hwy::float16_t*>(halves)));
}

// Two vectors of outputs, of which the second may lie past the last output.
HWY_INLINE void store_pair(Vector low, Vector high, bool both, float* out) {
  const Tag d;
  hn::StoreU(low, d, out);
  if (both) hn::StoreU(high, d, out + hn::Lanes(d));
}

template <class Weight>
HWY_INLINE void multiply_four(const Weight* w, const float* bias, int inputs, int outputs,
                              bool both, const float* in, float* out) {
  const Tag d;
  const int lanes = hn::Lanes(d);
  Vector a0 = hn::LoadU(d, bias), b0 = a0, c0 = a0, d0 = a0;
  Vector a1 = hn::LoadU(d, bias + lanes), b1 = a1, c1 = a1, d1 = a1;
  for (int i = 0; i < inputs; ++i, w += kSlice) {
    const Vector low = load_weights(w);
    const Vector high = load_weights(w + lanes);
    Vector x = hn::Set(d, in[i]);
    a0 = hn::MulAdd(x, low, a0), a1 = hn::MulAdd(x, high, a1);
    x = hn::Set(d, in[inputs + i]);
    b0 = hn::MulAdd(x, low, b0), b1 = hn::MulAdd(x, high, b1);
    x = hn::Set(d, in[2 * inputs + i]);
    c0 = hn::MulAdd(x, low, c0), c1 = hn::MulAdd(x, high, c1);
    x = hn::Set(d, in[3 * inputs + i]);
    d0 = hn::MulAdd(x, low, d0), d1 = hn::MulAdd(x, high, d1);
  }
  store_pair(a0, a1, both, out);
  store_pair(b0, b1, both, out + outputs);
  store_pair(c0, c1, both, out + 2 * outputs);
  store_pair(d0, d1, both, out + 3 * outputs);
}

// Odd and even inputs are summed apart, to hide the latency of the multiplier.
template <class Weight>
HWY_INLINE void multiply_one(const Weight* w, const float* bias, int inputs, bool both,
                             const float* in, float* out) {
  const Tag d;
  const int lanes = hn::Lanes(d);
  Vector even0 = hn::LoadU(d, bias), even1 = hn::LoadU(d, bias + lanes);
  Vector odd0 = hn::Zero(d), odd1 = odd0;
  for (int i = 0; i < inputs; i += 2, w += 2 * kSlice) {
    even0 = hn::MulAdd(hn::Set(d, in[i]), load_weights(w), even0);
    even1 = hn::MulAdd(hn::Set(d, in[i]), load_weights(w + lanes), even1);
    if (i + 1 == inputs) break;
    odd0 = hn::MulAdd(hn::Set(d, in[i + 1]), load_weights(w + kSlice), odd0);
    odd1 = hn::MulAdd(hn::Set(d, in[i + 1]), load_weights(w + kSlice + lanes), odd1);
  }
  store_pair(even0 + odd0, even1 + odd1, both, out);
}

template <class Weight>
HWY_INLINE void multiply(const Weight* slices, const float* biases, int inputs, int outputs,
                         const float* in, int rows, float* out) {
  const int lanes = hn::Lanes(Tag());
  for (int first = 0; first < outputs; first += 2 * lanes) {
    const Weight* w = slices + first / kSlice * inputs * kSlice + first % kSlice;
    const bool both = first + lanes < outputs;
    int row = 0;
    for (; row + Dense::kRows <= rows; row += Dense::kRows) {
      multiply_four(w, biases + first, inputs, outputs, both, in + row * inputs,
                    out + row * outputs + first);
    }
    for (; row < rows; ++row) {
      multiply_one(w, biases + first, inputs, both, in + row * inputs, out + row * outputs + first);
    }
  }
}

void multiply_floats(const float* slices, const float* biases, int inputs, int outputs,
                     const float* in, int rows, float* out) {
  multiply(slices, biases, inputs, outputs, in, rows, out);
}

void multiply_halves(const std::uint16_t* slices, const float* biases, int inputs, int outputs,
                     const float* in, int rows, float* out) {
  multiply(slices, biases, inputs, outputs, in, rows, out);
}

bool widens_halves() { return HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2; }

void norm_layer(std::span<float> x, const float* scale, const float* shift) {
  const Tag d;
  const Vector share = hn::Set(d, 1.0F / x.size());
  Vector sum = hn::Zero(d);
  for (std::size_t i = 0; i < x.size(); i += hn::Lanes(d)) sum += hn::LoadU(d, &x[i]);
  const Vector mean = hn::SumOfLanes(d, sum) * share;
  sum = hn::Zero(d);
  for (std::size_t i = 0; i < x.size(); i += hn::Lanes(d)) {
    const Vector apart = hn::LoadU(d, &x[i]) - mean;
    sum = hn::MulAdd(apart, apart, sum);
  }
  const Vector gain =
      hn::Set(d, 1) / hn::Sqrt(hn::SumOfLanes(d, sum) * share + hn::Set(d, kNormEpsilon));
  for (std::size_t i = 0; i < x.size(); i += hn::Lanes(d)) {
    const Vector y = hn::MulAdd((hn::LoadU(d, &x[i]) - mean) * gain, hn::LoadU(d, scale + i),
                                hn::LoadU(d, shift + i));
    hn::StoreU(hn::Max(y, y * hn::Set(d, kLeakySlope)), d, &x[i]);
  }
}

// 1 + exp(-x), kept finite.
HWY_INLINE Vector inverse_sigmoid(Vector x) {
  const Tag d;
  return hn::Set(d, 1) + bounded_exp(d, hn::Clamp(hn::Neg(x), hn::Set(d, -30), hn::Set(d, 30)));
}

void gru_gates(float* gates, const float* from_state, std::span<float> state) {
  const Tag d;
  const Vector one = hn::Set(d, 1);
  const Vector two = hn::Set(d, 2);
  const std::size_t width = state.size();
  for (std::size_t i = 0; i < 2 * width; i += hn::Lanes(d)) {
    const Vector sum = hn::LoadU(d, gates + i) + hn::LoadU(d, from_state + i);
    hn::StoreU(one / inverse_sigmoid(sum), d, gates + i);
  }
  for (std::size_t i = 0; i < width; i += hn::Lanes(d)) {
    const Vector sum = hn::MulAdd(hn::LoadU(d, gates + i), hn::LoadU(d, from_state + 2 * width + i),
                                  hn::LoadU(d, gates + 2 * width + i));
    const Vector candidate = two / inverse_sigmoid(two * sum) - one;
    hn::StoreU(candidate, d, gates + 2 * width + i);
    const Vector update = hn::LoadU(d, gates + width + i);
    hn::StoreU(hn::MulAdd(update, hn::LoadU(d, &state[i]) - candidate, candidate), d, &state[i]);
  }
}

HWY_INLINE Vector amplitude(Vector x) {
  const Tag d;
  const Vector exponent =
      normal_log(d, inverse_sigmoid(x)) * hn::Set(d, -std::numbers::ln10_v<float>);
  return hn::MulAdd(bounded_exp(d, exponent), hn::Set(d, 2), hn::Set(d, 1e-18F));
}

void squash(std::span<const float> logits, float* out) {
  const Tag d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= logits.size(); i += hn::Lanes(d)) {
    hn::StoreU(amplitude(hn::LoadU(d, &logits[i])), d, out + i);
  }
  for (; i < logits.size(); ++i) out[i] = hn::GetLane(amplitude(hn::Set(d, logits[i])));
}

}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(multiply_floats);
HWY_EXPORT(multiply_halves);
HWY_EXPORT(widens_halves);
HWY_EXPORT(norm_layer);
HWY_EXPORT(gru_gates);
HWY_EXPORT(squash);

Dense::Dense(std::span<const float> weights, int outputs, std::span<const float> bias)
    : inputs_(static_cast<int>(weights.size() / outputs)),
      outputs_((outputs + kLayerMultiple - 1) / kLayerMultiple * kLayerMultiple),
      biases_((outputs + 31) / 32 * 32) {
  std::ranges::copy(bias, biases_.begin());
  const auto is_half = [](float x) { return std::abs(x) <= 65504 && from_half(to_half(x)) == x; };
  if (HWY_DYNAMIC_DISPATCH(widens_halves)() && std::ranges::all_of(weights, is_half)) {
    half_slices_ = sliced<std::uint16_t>(weights, outputs, to_half);
  } else {
    slices_ = sliced<float>(weights, outputs, std::identity());
  }
}

template <class Weight, class Convert>
std::vector<Dense::Slice<Weight>> Dense::sliced(std::span<const float> weights, int outputs,
                                                Convert convert) const {
  std::vector<Slice<Weight>> slices((outputs + 31) / 32 * inputs_);
  for (int output = 0; output < outputs; ++output) {
    for (int i = 0; i < inputs_; ++i) {
      slices[output / 32 * inputs_ + i].weights[output % 32] =
          convert(weights[output * inputs_ + i]);
    }
  }
  return slices;
}

void Dense::apply(const float* in, int rows, float* out) const noexcept {
  if (half_slices_.empty()) {
    HWY_DYNAMIC_DISPATCH(multiply_floats)
    (reinterpret_cast<const float*>(slices_.data()), biases_.data(), inputs_, outputs_, in, rows,
     out);
  } else {
    HWY_DYNAMIC_DISPATCH(multiply_halves)
    (reinterpret_cast<const std::uint16_t*>(half_slices_.data()), biases_.data(), inputs_, outputs_,
     in, rows, out);
  }
}

void normalize_and_rectify(std::span<float> x, const float* scale, const float* shift) noexcept {
  HWY_DYNAMIC_DISPATCH(norm_layer)(x, scale, shift);
}

void advance_gru(float* from_input, const float* from_state, std::span<float> state) noexcept {
  HWY_DYNAMIC_DISPATCH(gru_gates)(from_input, from_state, state);
}

void to_amplitudes(std::span<const float> logits, float* amplitudes) noexcept {
  HWY_DYNAMIC_DISPATCH(squash)(logits, amplitudes);
}

}  // namespace thrum
#endif
