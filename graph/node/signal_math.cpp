#include "graph/node/signal_math.h"

#include <bit>
#include <cfloat>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/node/signal_math.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "base/exp_log-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kMaxLanes>;
using Ints = hn::RebindToSigned<Floats>;
using V = hn::Vec<Floats>;
using Operands = std::array<const Signal*, 3>;

// A signal's samples and mask in registers, where stores to another cannot disturb them.
struct Reader {
  explicit Reader(const Signal& signal) : data(signal.at(0)), mask(signal.constant() ? 0 : ~0) {}
  V operator()(int frame) const { return hn::Load(Floats(), data + (frame & mask)); }

  const float* data;
  int mask;
};

// Most blocks are whole, and their loops are short enough to be worth unrolling.
template <class Body>
HWY_INLINE void for_each_vector(int frames, Body body) {
  constexpr int kLanes = hn::MaxLanes(Floats());
  if (frames == kMaxFrames) {
#pragma GCC unroll 8
    for (int i = 0; i < kMaxFrames; i += kLanes) body(i);
  } else {
    for (int i = 0; i < frames; i += kLanes) body(i);
  }
}

// Constants pass through the same vector arithmetic as moving signals, and so round alike.
template <class Function>
HWY_INLINE void map(const Operands& in, Signal& out, int frames, Function function) {
  const Floats d;
  const Reader a(*in[0]);
  const Reader b(*in[1]);
  const Reader c(*in[2]);
  if ((a.mask | b.mask | c.mask) == 0) {
    out.set(hn::GetLane(function(a(0), b(0), c(0))));
    return;
  }
  float* samples = out.write();
  for_each_vector(frames,
                  [&](int i) HWY_ATTR { hn::Store(function(a(i), b(i), c(i)), d, samples + i); });
}

// Calls use(read), where read(frame) gives the signal's vector there. Each kind of signal has its
// own `read`, so that a constant stays in a register.
template <class Use>
HWY_INLINE void with_reader(const Signal& signal, Use use) {
  const float* data = signal.at(0);
  if (signal.constant()) {
    use([value = hn::Load(Floats(), data)](int) HWY_ATTR { return value; });
  } else {
    use([data](int frame) HWY_ATTR { return hn::Load(Floats(), data + frame); });
  }
}

// Like map(), for the commonest operations, which are worth a loop for each kind of operand.
template <bool kTakesThree, class Function>
HWY_INLINE void map_specialized(const Operands& in, Signal& out, int frames, Function function) {
  const Floats d;
  if (in[0]->constant() && in[1]->constant() && in[2]->constant()) {
    const auto value = [&](int i) HWY_ATTR { return hn::Load(d, in[i]->at(0)); };
    return out.set(hn::GetLane(function(value(0), value(1), value(2))));
  }
  with_reader(*in[0], [&](auto a) HWY_ATTR {
    with_reader(*in[1], [&](auto b) HWY_ATTR {
      const auto run = [&](auto c) HWY_ATTR {
        float* samples = out.write();
        for_each_vector(
            frames, [&](int i) HWY_ATTR { hn::Store(function(a(i), b(i), c(i)), d, samples + i); });
      };
      if constexpr (kTakesThree) {
        with_reader(*in[2], run);
      } else {
        run(a);
      }
    });
  });
}

// For what needs the C library's care over signs, zeros and infinities.
template <class Function>
void map_scalar(const Operands& in, Signal& out, int frames, Function function) {
  const Signal& a = *in[0];
  const Signal& b = *in[1];
  if (a.constant() && b.constant()) {
    out.set(function(a[0], b[0]));
    return;
  }
  float* samples = out.write();
  for (int i = 0; i < frames; ++i) samples[i] = function(a[i], b[i]);
}

// Highway's functions hold only over a range; NaN must stay NaN, so that it is reported.
V within(V x, float limit) {
  const V high = hn::Set(Floats(), limit);
  return hn::IfThenElse(hn::Gt(hn::Abs(x), high), hn::CopySign(high, x), x);
}

V keep_nan(V x, V result) { return hn::IfThenElse(hn::Eq(x, x), result, x); }

// Small whole and half exponents are products, which are exact where they can be.
constexpr float kLargestProduct = 4;

bool is_product(float exponent) {
  return std::abs(exponent) <= kLargestProduct && 2 * exponent == std::floor(2 * exponent);
}

HWY_INLINE V product_power(V base, float exponent) {
  const Floats d;
  const int halves = static_cast<int>(2 * std::abs(exponent));
  V product = halves % 2 == 0 ? hn::Set(d, 1) : hn::Sqrt(base);
  for (int i = 0; i < halves / 2; ++i) product = hn::Mul(product, base);
  return exponent < 0 ? hn::Div(hn::Set(d, 1), product) : product;
}

float exact_power(float base, float exponent) {
  return is_product(exponent) ? hn::GetLane(product_power(hn::Set(Floats(), base), exponent))
                              : std::pow(base, exponent);
}

// Most powers go through a logarithm. Those that may be exact, with a whole or a half exponent, and
// those outside the fast path's range are marked as NaN, and recomputed by exact_power(). A
// sample's result does not depend on its neighbours.
HWY_NOINLINE void power(const Operands& in, Signal& out, int frames) {
  const Floats d;
  const Signal& base = *in[0];
  const Signal& exponent = *in[1];
  if (const float fixed = exponent[0]; exponent.constant() && 2 * fixed == std::floor(2 * fixed)) {
    if (!is_product(fixed)) return map_scalar(in, out, frames, exact_power);
    return map(in, out, frames, [=](V a, V, V) HWY_ATTR { return product_power(a, fixed); });
  }
  const V nan = hn::Set(d, NAN);
  const auto log_of = [&](V x) HWY_ATTR {
    const auto ordinary = hn::And(hn::Ge(x, hn::Set(d, FLT_MIN)), hn::Le(x, hn::Set(d, FLT_MAX)));
    return hn::IfThenElse(ordinary, normal_log(d, x), nan);
  };
  auto any_odd = hn::FirstN(d, 0);
  const auto raise = [&](V x, V log, V b) HWY_ATTR {
    const V y = b * log;
    const auto is_zero = hn::And(hn::Eq(x, hn::Zero(d)), hn::Gt(b, hn::Zero(d)));
    const auto ordinary =
        hn::AndNot(hn::Eq(b + b, hn::Floor(b + b)), hn::Lt(hn::Abs(y), hn::Set(d, 20)));
    any_odd = hn::Or(any_odd, hn::Not(hn::Or(ordinary, is_zero)));
    return hn::IfThenElse(ordinary, bounded_exp(d, y), hn::IfThenZeroElse(is_zero, nan));
  };
  if (base.constant()) {
    const V log = log_of(hn::Load(d, base.at(0)));
    map(in, out, frames, [&](V a, V b, V) HWY_ATTR { return raise(a, log, b); });
  } else {
    map(in, out, frames, [&](V a, V b, V) HWY_ATTR { return raise(a, log_of(a), b); });
  }
  if (hn::AllFalse(d, any_odd)) return;
  if (out.constant()) return out.set(exact_power(base[0], exponent[0]));
  float* samples = out.write();
  for (int i = 0; i < frames; ++i) {
    if (std::isnan(samples[i])) samples[i] = exact_power(base[i], exponent[i]);
  }
}

HWY_INLINE V exponential(V x) {
  const Floats d;
  const auto ordinary = hn::Le(hn::Abs(x), hn::Set(d, kMaxExponent));
  const V usual = bounded_exp(d, x);
  if (hn::AllTrue(d, ordinary)) return usual;
  return hn::IfThenElse(ordinary, usual, keep_nan(x, hn::Exp(d, within(x, 104))));
}

// The functions that are rare at audio rate share the arithmetic of constant folding.
HWY_NOINLINE void map_evaluated(Op op, const Operands& in, Signal& out, int frames) {
  map_scalar(in, out, frames, [op](float a, float b) {
    return static_cast<float>(evaluate(op, {a, b, 0}));
  });
}

HWY_NOINLINE void compare(Op op, Operands in, Signal& out, int frames) {
  const auto truth = [](auto mask)
                         HWY_ATTR { return hn::IfThenElseZero(mask, hn::Set(Floats(), 1)); };
  if (op == Op::kLess || op == Op::kLessEqual) std::swap(in[0], in[1]);
  if (op == Op::kLess || op == Op::kGreater) {
    map(in, out, frames, [=](V a, V b, V) HWY_ATTR { return truth(hn::Gt(a, b)); });
  } else if (op == Op::kLessEqual || op == Op::kGreaterEqual) {
    map(in, out, frames, [=](V a, V b, V) HWY_ATTR { return truth(hn::Ge(a, b)); });
  } else if (op == Op::kEqual) {
    map(in, out, frames, [=](V a, V b, V) HWY_ATTR { return truth(hn::Eq(a, b)); });
  } else {
    map(in, out, frames, [=](V a, V b, V) HWY_ATTR { return truth(hn::Not(hn::Eq(a, b))); });
  }
}

HWY_INLINE void apply(Op op, const Operands& in, Signal& out, int frames) {
  const Floats d;
  switch (op) {
    case Op::kNumber:
    case Op::kName:
      return out.copy(*in[0], frames);
    case Op::kNegate:
      return map(in, out, frames, [](V a, V, V) HWY_ATTR { return hn::Neg(a); });
    case Op::kAbs:
      return map(in, out, frames, [](V a, V, V) HWY_ATTR { return hn::Abs(a); });
    case Op::kExp:
      return map(in, out, frames, [](V a, V, V) HWY_ATTR { return exponential(a); });
    case Op::kLog:
      return map_scalar(in, out, frames, [](float a, float) { return std::log(a); });
    case Op::kTanh:
      return map(in, out, frames,
                 [d](V a, V, V) HWY_ATTR { return keep_nan(a, hn::Tanh(d, within(a, 15))); });
    case Op::kSqrt:
      return map(in, out, frames, [](V a, V, V) HWY_ATTR { return hn::Sqrt(a); });
    case Op::kFloor:
      return map(in, out, frames, [](V a, V, V) HWY_ATTR { return hn::Floor(a); });
    case Op::kRound:
    case Op::kSin:
    case Op::kCos:
    case Op::kTan:
    case Op::kLog2:
    case Op::kLog10:
    case Op::kMtof:
    case Op::kDb:
    case Op::kMod:
      return map_evaluated(op, in, out, frames);
    case Op::kLess:
    case Op::kLessEqual:
    case Op::kGreater:
    case Op::kGreaterEqual:
    case Op::kEqual:
    case Op::kNotEqual:
      return compare(op, in, out, frames);
    case Op::kIf:
      return map(in, out, frames, [d](V a, V b, V c) HWY_ATTR {
        return hn::IfThenElse(hn::Eq(a, hn::Zero(d)), c, b);
      });
    case Op::kAdd:
      return map_specialized<false>(in, out, frames,
                                    [](V a, V b, V) HWY_ATTR { return hn::Add(a, b); });
    case Op::kSubtract:
      return map_specialized<false>(in, out, frames,
                                    [](V a, V b, V) HWY_ATTR { return hn::Sub(a, b); });
    case Op::kMultiply:
      if (in[0]->silent() || in[1]->silent()) return out.set(0);
      return map_specialized<false>(in, out, frames,
                                    [](V a, V b, V) HWY_ATTR { return hn::Mul(a, b); });
    case Op::kDivide:
      return map(in, out, frames, [](V a, V b, V) HWY_ATTR { return hn::Div(a, b); });
    case Op::kPower:
      return power(in, out, frames);
    case Op::kMin:
      return map(in, out, frames, [](V a, V b, V) HWY_ATTR { return hn::Min(a, b); });
    case Op::kMax:
      return map(in, out, frames, [](V a, V b, V) HWY_ATTR { return hn::Max(a, b); });
    case Op::kClamp:
      return map(in, out, frames, [](V a, V b, V c) HWY_ATTR { return hn::Min(hn::Max(a, b), c); });
    case Op::kMultiplyAdd:
      if (in[0]->silent() || in[1]->silent()) return out.copy(*in[2], frames);
      return map_specialized<true>(in, out, frames,
                                   [](V a, V b, V c) HWY_ATTR { return hn::MulAdd(a, b, c); });
  }
}

// Frames past the block's end count as zero. As integers, magnitudes keep their order, and
// infinity and NaN come above all others.
HWY_INLINE hn::Vec<Ints> magnitude_bits(const float* samples, int frames) {
  const Floats d;
  const Ints di;
  auto largest = hn::Zero(di);
  for_each_vector(frames, [&](int i) HWY_ATTR {
    auto bits = hn::BitCast(di, hn::Abs(hn::Load(d, samples + i)));
    if (frames != kMaxFrames) bits = hn::IfThenElseZero(hn::FirstN(di, frames - i), bits);
    largest = hn::Max(largest, bits);
  });
  return largest;
}

float peak_kernel(const Signal& signal, int frames) {
  return std::bit_cast<float>(
      hn::GetLane(hn::MaxOfLanes(Ints(), magnitude_bits(signal.at(0), frames))));
}

HWY_INLINE bool all_finite(const Signal& signal, int frames) {
  if (signal.constant()) return std::isfinite(signal[0]);
  const auto infinity = hn::BitCast(Ints(), hn::Set(Floats(), INFINITY));
  return hn::AllTrue(Ints(), hn::Lt(magnitude_bits(signal.at(0), frames), infinity));
}

bool finite_kernel(const Signal& signal, int frames) { return all_finite(signal, frames); }

bool clamp_finite_kernel(const Signal& in, float low, float high, Signal& out, int frames) {
  const bool finite = all_finite(in, frames);
  const Operands operand{&in, &in, &in};
  if (finite) {
    const V lower = hn::Set(Floats(), low);
    const V upper = hn::Set(Floats(), high);
    map(operand, out, frames,
        [=](V x, V, V) HWY_ATTR { return hn::Min(upper, hn::Max(lower, x)); });
  } else {
    map_scalar(operand, out, frames,
               [=](float x, float) { return std::clamp(std::isfinite(x) ? x : 0.0F, low, high); });
  }
  return finite;
}

bool lanes_finite_kernel(std::span<const Lane> lanes, int frames) {
  const Ints di;
  auto largest = hn::Zero(di);
  for (const Lane& lane : lanes) {
    const Signal& signal = lane.io.out();
    largest = hn::Max(largest, magnitude_bits(signal.at(0), signal.constant() ? 1 : frames));
  }
  return hn::AllTrue(di, hn::Lt(largest, hn::BitCast(di, hn::Set(Floats(), INFINITY))));
}

// Whether clamp_finite() would change nothing. It may be wrong only by saying no. As unsigned
// integers, floats rise from zero to infinity and NaN, and then fall likewise from minus zero.
HWY_INLINE bool is_within(const Signal& signal, float low, float high, int frames) {
  low = std::max(low, -FLT_MAX);
  high = std::min(high, FLT_MAX);
  if (signal.constant()) return signal[0] >= low && signal[0] <= high;
  if (std::signbit(high)) return false;
  const Floats d;
  const Ints di;
  const hn::RebindToUnsigned<Floats> du;
  const float* samples = signal.at(0);
  const auto bits = [&](int i) HWY_ATTR { return hn::BitCast(du, hn::Load(d, samples + i)); };
  const auto floor = hn::BitCast(du, hn::Set(d, low));
  const auto ceiling = hn::BitCast(du, hn::Set(d, high));
  if (std::signbit(low)) {
    auto lowest = floor;
    auto highest = hn::BitCast(di, ceiling);
    for_each_vector(frames, [&](int i) HWY_ATTR {
      lowest = hn::Max(lowest, bits(i));
      highest = hn::Max(highest, hn::BitCast(di, bits(i)));
    });
    return hn::AllTrue(du,
                       hn::And(hn::Eq(lowest, floor), hn::Eq(hn::BitCast(du, highest), ceiling)));
  }
  auto lowest = floor;
  auto highest = ceiling;
  for_each_vector(frames, [&](int i) HWY_ATTR {
    lowest = hn::Min(lowest, bits(i));
    highest = hn::Max(highest, bits(i));
  });
  return hn::AllTrue(du, hn::And(hn::Eq(lowest, floor), hn::Eq(highest, ceiling)));
}

// out = (depth * modulator + base) * sound + addend in one pass, if only the depth and the base are
// constant: a channel of a mixer whose gain moves. `out` may be any of the three others.
HWY_INLINE bool mix_modulated(Operands inner, const Signal& sound, const Signal& addend,
                              Signal& out, int frames) {
  if (inner[1]->constant()) std::swap(inner[0], inner[1]);
  const auto [depth, modulator, base] = inner;
  if (!depth->constant() || depth->silent() || modulator->constant() || !base->constant() ||
      sound.constant() || addend.constant()) {
    return false;
  }
  const Floats d;
  const V slope = hn::Load(d, depth->at(0));
  const V offset = hn::Load(d, base->at(0));
  const float* x = modulator->at(0);
  const float* y = sound.at(0);
  const float* z = addend.at(0);
  float* samples = out.write();
  for_each_vector(frames, [&](int i) HWY_ATTR {
    const V gain = hn::MulAdd(slope, hn::Load(d, x + i), offset);
    hn::Store(hn::MulAdd(gain, hn::Load(d, y + i), hn::Load(d, z + i)), d, samples + i);
  });
  return true;
}

HWY_FLATTEN bool formula_kernel(std::span<const Instruction> code, int result, float low,
                                float high, const Ports& io, int frames) {
  const auto at = [&](int slot) { return slot < 0 ? &io.out(~slot) : &io.in(slot); };
  for (auto now = code.begin(); now != code.end(); ++now) {
    const Operands in{at(now->from[0]), at(now->from[1]), at(now->from[2])};
    if (now->nested &&
        mix_modulated(in, *at(now[1].from[1]), *at(now[1].from[2]), io.out(~now[1].to), frames)) {
      ++now;
    } else {
      apply(now->op, in, io.out(~now->to), frames);
    }
  }
  if (result == ~0 && is_within(io.out(), low, high, frames)) return true;
  return clamp_finite_kernel(*at(result), low, high, io.out(), frames);
}

HWY_FLATTEN void scale_kernel(Signal& signal, const Signal& gain, int frames) {
  apply(Op::kMultiply, {&signal, &gain, &gain}, signal, frames);
}

void accumulate_kernel(const Signal& signal, float* sum, int frames) {
  const Floats d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const Reader in(signal);
  int i = 0;
  for (; i + lanes <= frames; i += lanes) {
    hn::StoreU(hn::Add(hn::LoadU(d, sum + i), in(i)), d, sum + i);
  }
  for (; i < frames; ++i) sum[i] += signal[i];
}

// Adding zero turns -0 into 0; which of them a silence holds depends on the block size.
void deliver_kernel(const Signal& signal, float* out, int frames) {
  const Floats d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const Reader in(signal);
  int i = 0;
  for (; i + lanes <= frames; i += lanes) hn::StoreU(hn::Add(in(i), hn::Zero(d)), d, out + i);
  for (; i < frames; ++i) out[i] = signal[i] + 0.0F;
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(formula_kernel);
HWY_EXPORT(scale_kernel);
HWY_EXPORT(finite_kernel);
HWY_EXPORT(lanes_finite_kernel);
HWY_EXPORT(peak_kernel);
HWY_EXPORT(clamp_finite_kernel);
HWY_EXPORT(accumulate_kernel);
HWY_EXPORT(deliver_kernel);

bool run_formula(std::span<const Instruction> code, int result, float low, float high,
                 const Ports& io, int frames) noexcept {
  return HWY_DYNAMIC_DISPATCH(formula_kernel)(code, result, low, high, io, frames);
}

void scale(Signal& signal, const Signal& gain, int frames) noexcept {
  if (gain.constant() && gain[0] == 1) return;
  HWY_DYNAMIC_DISPATCH(scale_kernel)(signal, gain, frames);
}

bool is_finite(const Signal& signal, int frames) noexcept {
  if (signal.constant()) return std::isfinite(signal[0]);
  return HWY_DYNAMIC_DISPATCH(finite_kernel)(signal, frames);
}

bool all_finite(std::span<const Lane> lanes, int frames) noexcept {
  return HWY_DYNAMIC_DISPATCH(lanes_finite_kernel)(lanes, frames);
}

float peak(const Signal& signal, int frames) noexcept {
  if (signal.constant()) return std::abs(signal[0]);
  return HWY_DYNAMIC_DISPATCH(peak_kernel)(signal, frames);
}

bool clamp_finite(const Signal& in, float low, float high, Signal& out, int frames) noexcept {
  return HWY_DYNAMIC_DISPATCH(clamp_finite_kernel)(in, low, high, out, frames);
}

void accumulate(const Signal& in, float* sum, int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(accumulate_kernel)(in, sum, frames);
}

void deliver(const Signal& in, float* out, int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(deliver_kernel)(in, out, frames);
}

}  // namespace thrum
#endif
