#include "nodes/dsp/filters/svf.h"

#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/filters/svf.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"
#include "nodes/dsp/core/sine-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The design. With t = tan(w / 2), the bilinear transform takes t^2 for the squared frequency
// (w / 2)^2. The ratio F = t^2 / (1 + kBend t^2) follows it within 3 % up to 0.4 of the rate, and
// being of first order it keeps a two-pole filter two-pole. Putting F / F(freq) for the squared
// frequency in the analogue magnitude, and factoring, gives the poles and zeros below.
constexpr float kBend = 0.56F;
constexpr float kRootBend = 0.748331477F;

// The filters themselves, held in registers. `state` is laid out as SvfState is.
template <class D>
class Recursion {
  using V = hn::Vec<D>;

 public:
  // Takes the glide's steps so far again, so that the coefficients round as in an uncut block.
  HWY_INLINE Recursion(V* state, int frames_to_go)
      : state_(state), band_(state[0]), low_(state[1]) {
#pragma GCC unroll 6
    for (int i = 0; i < 6; ++i) {
      slopes_[i] = state[8 + i];
      c_[i] = start_of(state[2 + i], slopes_[i]);
    }
    for (int frame = frames_to_go; frame % kSvfGridFrames != 0; ++frame) step();
  }

  // A glide is safe because the state's update is linear in the coefficients, and a mean of two
  // updates that each lose energy loses energy too.
  HWY_INLINE void glide_to(const std::array<V, 6>& target) {
    const D d;
#pragma GCC unroll 6
    for (int i = 0; i < 6; ++i) {
      slopes_[i] = (target[i] - state_[2 + i]) * hn::Set(d, 1.0F / kSvfGridFrames);
      state_[2 + i] = target[i];
      c_[i] = start_of(target[i], slopes_[i]);
    }
    const auto dead = hn::Lt(hn::Abs(band_) + hn::Abs(low_), hn::Set(d, 1e-15F));
    if (hn::AllFalse(d, dead)) return;
    band_ = hn::IfThenZeroElse(dead, band_);
    low_ = hn::IfThenZeroElse(dead, low_);
  }

  HWY_INLINE V operator()(V in) {
    step();
    const V drive = in - low_;
    const V out = hn::MulAdd(c_[3], drive, hn::MulAdd(c_[4], band_, c_[5] * low_));
    low_ = hn::MulAdd(c_[2], drive, hn::MulAdd(c_[1], band_, low_));
    band_ = hn::MulAdd(c_[1], drive, hn::NegMulAdd(c_[0], band_, band_));
    return out;
  }

  HWY_INLINE void save() const {
    state_[0] = band_;
    state_[1] = low_;
#pragma GCC unroll 6
    for (int i = 0; i < 6; ++i) state_[8 + i] = slopes_[i];
  }

 private:
  static HWY_INLINE V start_of(V target, V slope) {
    return hn::NegMulAdd(slope, hn::Set(D(), kSvfGridFrames), target);
  }

  HWY_INLINE void step() {
#pragma GCC unroll 6
    for (int i = 0; i < 6; ++i) c_[i] = c_[i] + slopes_[i];
  }

  V* state_;
  V band_;
  V low_;
  V c_[6];
  V slopes_[6];
};

// A block holds this many points of the grid at most. A filter's first frame is one more.
constexpr int kMaxPoints = kSvfMaxFrames / kSvfGridFrames + 1;

// Runs as many filters as `D` has lanes.
template <class D>
class Group {
  using V = hn::Vec<D>;
  using Coefficients = std::array<V, 6>;
  using AtPoints = std::array<V, kMaxPoints>;
  static constexpr int kLanes = hn::MaxLanes(D());
  static constexpr int kStateSize = sizeof(SvfState) / sizeof(float);

 public:
  // Spare lanes repeat the last filter, and so store the same values to the same places.
  HWY_INLINE Group(std::span<const SvfLane> lanes, float rate) : period_(1 / rate) {
    for (int i = 0; i < kLanes; ++i) {
      const SvfLane& lane = lanes[std::min<std::size_t>(i, lanes.size() - 1)];
      lanes_[i] = &lane;
      modes_[i] = static_cast<float>(lane.mode);
      freq_slopes_[i] = lane.freq_slope;
      freq_offsets_hz_[i] = lane.freq_offset_hz;
      freq_moves_ |= lane.freq_hz.mask != 0;
      shape_moves_ |= (lane.q.mask | lane.gain.mask) != 0;
      modes_used_ |= 1U << static_cast<int>(lane.mode);
    }
  }

  HWY_INLINE void run(std::int64_t clock, int frames) {
    const D d;
    V state[kStateSize];
    for (int at = 0; at < kStateSize; at += kLanes) {
      gather(state + at, [&](const SvfLane& l) { return floats_of(l) + at; });
    }
    V& started = state[14];

    // All of the block's targets are designed first, so that their roots and quotients overlap.
    const auto fresh = hn::Eq(started, hn::Zero(d));
    const int first_point = static_cast<int>(-clock & (kSvfGridFrames - 1));
    const bool starts_off_grid = first_point != 0 && !hn::AllFalse(d, fresh);
    const int points = (frames - first_point + kSvfGridFrames - 1) / kSvfGridFrames;
    const bool moves = freq_moves_ || shape_moves_;
    Coefficients targets[kMaxPoints];
    if (starts_off_grid) aim(0, 1, targets);
    if (points > 0) aim(first_point, moves ? points : 1, targets + starts_off_grid);
    if (!hn::AllFalse(d, fresh)) {
      for (int i = 0; i < 6; ++i) state[2 + i] = hn::IfThenElse(fresh, targets[0][i], state[2 + i]);
      started = hn::Set(d, 1);
    }

    Recursion<D> recursion(state, first_point);
    const Coefficients* target = targets + starts_off_grid;
    for (int at = 0; at < frames; at += kSvfGridFrames) {
      V samples[kSvfGridFrames];
      for (int i = 0; i < kSvfGridFrames; i += kLanes) {
        gather(samples + i, [&](const SvfLane& l) { return l.in.data + ((at + i) & l.in.mask); });
      }
      const int count = std::min(kSvfGridFrames, frames - at);
      for (int i = 0; i < std::min(first_point, count); ++i) samples[i] = recursion(samples[i]);
      if (first_point < count) recursion.glide_to(*target);
      target += moves;
      if (count - first_point == kSvfGridFrames) {
#pragma GCC unroll 16
        for (V& sample : samples) sample = recursion(sample);
      } else {
        for (int i = first_point; i < count; ++i) samples[i] = recursion(samples[i]);
      }
      for (int i = 0; i < kSvfGridFrames; i += kLanes) {
        scatter(samples + i, [&](const SvfLane& l) { return l.out + at + i; });
      }
    }

    recursion.save();
    for (int at = 0; at < kStateSize; at += kLanes) {
      scatter(state + at, [&](const SvfLane& l) { return floats_of(l) + at; });
    }
  }

 private:
  static float* floats_of(const SvfLane& lane) { return reinterpret_cast<float*>(lane.state); }

  template <class Place>
  HWY_INLINE void gather(V* into, Place place) const {
    transpose(
        D(), [&](int lane) HWY_ATTR { return hn::Load(D(), place(*lanes_[lane])); },
        [&](int i, V v) HWY_ATTR { into[i] = v; });
  }

  template <class Place>
  HWY_INLINE void scatter(const V* from, Place place) const {
    transpose(
        D(), [&](int i) HWY_ATTR { return from[i]; },
        [&](int lane, V v) HWY_ATTR { hn::Store(v, D(), place(*lanes_[lane])); });
  }

  // A parameter at `count` points of the grid, from the frame `first`.
  HWY_INLINE void sample(MaskedSignal SvfLane::*which, int first, int count, AtPoints& into) const {
    auto* values = reinterpret_cast<float*>(into.data());
    for (int lane = 0; lane < kLanes; ++lane) {
      const MaskedSignal signal = lanes_[lane]->*which;
      const float* from = signal.data + (first & signal.mask);
      const std::ptrdiff_t stride = kSvfGridFrames & signal.mask;
      if (count == kMaxPoints - 1) {
#pragma GCC unroll 8
        for (int i = 0; i < kMaxPoints - 1; ++i) values[i * kLanes + lane] = from[i * stride];
      } else {
        for (int i = 0; i < count; ++i) values[i * kLanes + lane] = from[i * stride];
      }
    }
  }

  HWY_INLINE bool uses(SvfMode mode) const { return (modes_used_ >> static_cast<int>(mode)) & 1; }

  HWY_INLINE auto is(SvfMode mode) const {
    return hn::Eq(hn::LoadU(D(), modes_.data()), hn::Set(D(), static_cast<float>(mode)));
  }

  // The quadratic 1 + damping (s / g) + (s / g)^2 with g^2 = F(freq) / radius.
  struct Quadratic {
    V radius;
    V damping_squared;  // times the radius
  };

  static HWY_INLINE Quadratic factor(V bent, V damping) {
    const V one = hn::Set(D(), 1);
    const V k2 = damping * damping;
    const V rest = one - bent;
    const V radius = hn::Sqrt(hn::MulAdd(rest, rest, k2 * bent));
    // radius - rest, without the cancellation.
    const V sum = radius + hn::Abs(rest);
    const V excess = hn::IfThenElse(hn::Gt(rest, hn::Zero(D())), k2 * bent / sum, sum);
    return {radius, excess + excess + k2};
  }

  // F(freq). Past Nyquist it goes on growing, so a high cutoff still cuts at a low rate.
  static HWY_INLINE V warp(V cycles) {
    const D d;
    const V one = hn::Set(d, 1);
    const V sine = sine_of_half_turns(d, hn::Min(cycles, hn::Set(d, 0.5F)));
    const V beyond = hn::Max(cycles + cycles, one);
    const V s2 = sine * sine;
    return s2 * beyond * beyond / hn::NegMulAdd(hn::Set(d, 1 - kBend), s2, one);
  }

  // What one point's coefficients are made from.
  struct Design {
    V damping;
    V gain;
    V f;
    Quadratic poles;
    V inverse;  // of the radius
    V g;
    V k;
  };

  // Designs the targets at `count` points from the frame `first`. Each stage is a loop of its own,
  // short enough for the processor to have several points under way.
  HWY_NOINLINE void aim(int first, int count, Coefficients* targets) const {
    const D d;
    const V one = hn::Set(d, 1);
    AtPoints freq_hz;
    AtPoints q;
    AtPoints gain;
    Design all[kMaxPoints];
    const std::span designs(all, count);
    const int shapes = shape_moves_ ? count : 1;
    sample(&SvfLane::freq_hz, first, count, freq_hz);
    sample(&SvfLane::q, first, shapes, q);
    if (uses(SvfMode::kPeak)) sample(&SvfLane::gain, first, shapes, gain);
    for (int i = 0; i < shapes; ++i) {
      all[i].damping = one / q[i];
      all[i].gain = one;
      if (!uses(SvfMode::kPeak)) continue;
      all[i].gain = hn::IfThenElse(is(SvfMode::kPeak), gain[i], one);
      all[i].damping = all[i].damping / hn::Sqrt(all[i].gain);  // so that a cut mirrors a boost
    }
    for (int i = 0; i < count; ++i) {
      const V hertz = hn::MulAdd(freq_hz[i], hn::LoadU(d, freq_slopes_.data()),
                                 hn::LoadU(d, freq_offsets_hz_.data()));
      all[i].f = warp(hn::Clamp(hertz, hn::Set(d, kSvfMinHz), hn::Set(d, kSvfMaxHz)) *
                      hn::Set(d, period_));
      all[i].damping = all[std::min(i, shapes - 1)].damping;
      all[i].gain = all[std::min(i, shapes - 1)].gain;
    }
    for (Design& at : designs) {
      at.poles = factor(at.f * hn::Set(d, kBend), at.damping);
      at.inverse = one / at.poles.radius;
    }
    for (Design& at : designs) {
      at.g = hn::Sqrt(at.f * at.inverse);
      at.k = hn::Sqrt(at.poles.damping_squared * at.inverse);
    }
    for (int i = 0; i < count; ++i) targets[i] = coefficients_of(all[i]);
  }

  // The output is low + band (s / g) + high (s / g)^2, over the poles.
  HWY_INLINE Coefficients coefficients_of(const Design& at) const {
    const D d;
    const V one = hn::Set(d, 1);
    const V none = hn::Zero(d);
    const V bent = at.f * hn::Set(d, kBend);
    const V zero = at.g * hn::Set(d, kRootBend);
    V low = one;
    V band = zero + zero;
    V high = zero * zero;
    const auto mix = [&](SvfMode mode, V l, V b, V h) HWY_ATTR {
      low = hn::IfThenElse(is(mode), l, low);
      band = hn::IfThenElse(is(mode), b, band);
      high = hn::IfThenElse(is(mode), h, high);
    };
    if (uses(SvfMode::kHighpass)) mix(SvfMode::kHighpass, none, none, at.inverse);
    if (uses(SvfMode::kBandpass)) {
      const V width = at.damping * hn::Sqrt(at.inverse);
      mix(SvfMode::kBandpass, none, width, width * zero);
    }
    if (uses(SvfMode::kNotch)) mix(SvfMode::kNotch, one, none, (one - bent) * at.inverse);
    if (uses(SvfMode::kAllpass)) mix(SvfMode::kAllpass, one, hn::Neg(at.k), one);
    if (uses(SvfMode::kPeak)) {
      const Quadratic zeros = factor(bent, at.damping * at.gain);
      mix(SvfMode::kPeak, one, hn::Sqrt(zeros.damping_squared * at.inverse),
          zeros.radius * at.inverse);
    }

    const V loss = at.g * (at.g + at.k);
    const V a1 = one / (one + loss);
    const V a2 = at.g * a1;
    const V a3 = at.g * a2;
    return {(loss + loss) * a1,
            a2 + a2,
            a3 + a3,
            hn::MulAdd(high, a1, hn::MulAdd(band, a2, low * a3)),
            hn::NegMulAdd(high, hn::MulAdd(at.k, a1, a2), hn::MulAdd(band, a1, low * a2)),
            low};
  }

  std::array<const SvfLane*, kLanes> lanes_;
  std::array<float, kLanes> modes_;
  std::array<float, kLanes> freq_slopes_;
  std::array<float, kLanes> freq_offsets_hz_;
  float period_;
  bool freq_moves_ = false;
  bool shape_moves_ = false;
  unsigned modes_used_ = 0;  // a bit for each
};

void svf_kernel(std::span<const SvfLane> lanes, float rate, std::int64_t clock, int frames) {
  using Wide = hn::CappedTag<float, 16>;
  using Narrow = hn::CappedTag<float, 4>;  // cheaper to transpose, for the last few
  while (lanes.size() > hn::Lanes(Narrow())) {
    const auto group = lanes.first(std::min(lanes.size(), hn::Lanes(Wide())));
    Group<Wide>(group, rate).run(clock, frames);
    lanes = lanes.subspan(group.size());
  }
  if (!lanes.empty()) Group<Narrow>(lanes, rate).run(clock, frames);
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(svf_kernel);

void run_svfs(std::span<const SvfLane> lanes, double rate, std::int64_t clock,
              int frames) noexcept {
  HWY_DYNAMIC_DISPATCH(svf_kernel)(lanes, static_cast<float>(rate), clock, frames);
}

}  // namespace thrum
#endif
