#include "nodes/dsp/synthesis/atom_kernels.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/synthesis/atom_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "base/exp_log-inl.h"
#include "nodes/dsp/core/sine-inl.h"
#include "nodes/dsp/filters/band_filters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Floats>;

// A sweep may be cut short at Nyquist while it is still loud.
constexpr float kFadeFrames = 32;

HWY_INLINE Vector sine_of_cycles(Vector cycles) {
  const Floats d;
  const Vector x = (cycles - hn::Round(cycles)) * hn::Set(d, 2);
  const Vector size = hn::Abs(x);
  return sine_of_half_turns(d, hn::CopySignToAbs(hn::Min(size, hn::Set(d, 1) - size), x));
}

HWY_INLINE void accumulate(Vector value, float weight, float* sum) {
  const Floats d;
  hn::StoreU(hn::MulAdd(value, hn::Set(d, weight), hn::LoadU(d, sum)), d, sum);
}

template <bool kStereo>
HWY_INLINE void mix_in(Vector tone, float left, float right, int at, ToneMix& mix) {
  const Floats d;
  hn::StoreU(tone + hn::LoadU(d, &mix.mono[at]), d, &mix.mono[at]);
  if (!kStereo) return;
  accumulate(tone, left, &mix.left[at]);
  accumulate(tone, right, &mix.right[at]);
}

template <bool kStereo, bool kRamps>
HWY_INLINE void add_any_tone(ToneAtom& atom, int from, ToneMix& mix) {
  const Floats d;
  constexpr int kLanes = hn::MaxLanes(Floats());
  const Vector phase = hn::Set(d, static_cast<float>(atom.phase));
  const Vector step = hn::Set(d, static_cast<float>(atom.step));
  const Vector bend = hn::Set(d, static_cast<float>(atom.sweep / 2));
  const Vector age = hn::Set(d, static_cast<float>(atom.age));
  const Vector remaining = hn::Set(d, static_cast<float>(atom.life - atom.age));
  const Vector attack_slope = hn::Set(d, atom.attack_slope);
  const Vector fall = hn::LoadU(d, atom.fall.data());
  const float stride_fall = atom.fall[kLanes - 1] * atom.fall[1];
  const float left = atom.left;
  const float right = atom.right;

  float amplitude = atom.amplitude;
  Vector time = hn::Iota(d, 0);
  for (int i = from; i < kStretchFrames; i += kLanes) {
    Vector level = fall * hn::Set(d, amplitude);
    if (kRamps) {
      const Vector ramps =
          hn::Min((age + time) * attack_slope, (remaining - time) * hn::Set(d, 1 / kFadeFrames));
      level *= hn::Max(hn::Min(ramps, hn::Set(d, 1)), hn::Zero(d));
    }
    mix_in<kStereo>(level * sine_of_cycles(hn::MulAdd(hn::MulAdd(bend, time, step), time, phase)),
                    left, right, i, mix);
    amplitude *= i + kLanes <= kStretchFrames ? stride_fall : atom.fall[kStretchFrames - i];
    time += hn::Set(d, static_cast<float>(kLanes));
  }
  atom.amplitude = amplitude;
}

// A whole stretch of a plain decay. Each vector follows from the two before it, as in a resonator.
template <bool kStereo>
HWY_INLINE void add_steady_tone(ToneAtom& atom, ToneMix& mix) {
  const Floats d;
  constexpr int kStride = ToneAtom::kLanes;
  const float fall = atom.fall[kStride - 1] * atom.fall[1];
  const float squared = fall * fall;
  const Vector step = hn::Set(d, static_cast<float>(atom.step));
  const Vector phase = hn::Set(d, static_cast<float>(atom.phase));
  const Vector near = hn::Set(d, atom.turn * fall);
  const Vector far = hn::Set(d, squared);
  const float left = atom.left;
  const float right = atom.right;
  for (int lane = 0; lane < kStride; lane += static_cast<int>(hn::Lanes(d))) {
    const Vector level = hn::LoadU(d, &atom.fall[lane]) * hn::Set(d, atom.amplitude);
    const Vector cycles = hn::MulAdd(step, hn::Iota(d, static_cast<float>(lane)), phase);
    Vector before = level * sine_of_cycles(cycles);
    Vector now =
        level * hn::Set(d, fall) * sine_of_cycles(hn::MulAdd(step, hn::Set(d, kStride), cycles));
    mix_in<kStereo>(before, left, right, lane, mix);
#pragma GCC unroll 7
    for (int at = kStride; at < kStretchFrames; at += kStride) {
      mix_in<kStereo>(now, left, right, at + lane, mix);
      const Vector next = hn::MulSub(near, now, far * before);
      before = now;
      now = next;
    }
  }
  static_assert(kStretchFrames == 8 * kStride);
  atom.amplitude *= (squared * squared) * (squared * squared);
}

template <bool kStereo>
void add_each_tone(std::span<ToneAtom> atoms, int from, ToneMix& mix) {
  const int frames = kStretchFrames - from;
  for (ToneAtom& atom : atoms) {
    if (atom.age * atom.attack_slope < 1 || atom.life - atom.age < frames + kFadeFrames) {
      add_any_tone<kStereo, true>(atom, from, mix);
    } else if (atom.sweep != 0 || from > 0) {
      add_any_tone<kStereo, false>(atom, from, mix);
    } else {
      add_steady_tone<kStereo>(atom, mix);
    }
    atom.phase += (atom.step + atom.sweep / 2 * frames) * frames;
    atom.phase -= std::floor(atom.phase);
    atom.step += atom.sweep * frames;
    atom.age += frames;
  }
}

void tones_kernel(std::span<ToneAtom> atoms, int from, bool stereo, ToneMix& mix) {
  (stereo ? add_each_tone<true> : add_each_tone<false>)(atoms, from, mix);
}

// The rows into which noises are summed: those of a NoiseMix, or of a coarser grid.
using Sums = std::array<BandGroup::Row*, 3>;

// Adds `power` and its successors, each `fall` times the last, to rows [from, end). Four chains
// run side by side, as one would wait for each product.
template <bool kStereo, class Gain>
HWY_INLINE void add_powers(const NoiseAtom& atom, Vector power, Vector fall, int lane, int from,
                           int end, Sums sums, Gain gain) {
  const float left = kStereo ? atom.left * atom.left : 1;
  const float right = atom.right * atom.right;
  const float cross = atom.left * atom.right;
  const auto add = [&](int row, Vector value) HWY_ATTR {
    const float factor = gain(row - from);
    accumulate(value, factor * left, &sums[0][row][lane]);
    if (!kStereo) return;
    accumulate(value, factor * right, &sums[1][row][lane]);
    accumulate(value, factor * cross, &sums[2][row][lane]);
  };
  const Vector twice = fall * fall;
  const Vector fourfold = twice * twice;
  Vector chains[] = {power, power * fall, power * twice, power * fall * twice};
  int row = from;
  for (; row + 4 <= end; row += 4) {
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      add(row + k, chains[k]);
      chains[k] *= fourfold;
    }
  }
  for (power = chains[0]; row < end; ++row, power *= fall) add(row, power);
}

HWY_INLINE Vector whole_power(Vector base, int exponent) {
  Vector product = hn::Set(Floats(), 1);
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) product *= base;
  }
  return product;
}

template <bool kStereo>
void add_noise_exactly(NoiseAtom& atom, int from, NoiseMix& mix) {
  const Floats d;
  const Sums sums{mix.left.data(), mix.right.data(), mix.cross.data()};
  const float slope = atom.attack_slope;
  const auto age = static_cast<float>(atom.age);
  const int risen = from + static_cast<int>(std::clamp<double>(std::ceil(1 / slope - atom.age), 0,
                                                               kStretchFrames - from));
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
    const Vector fall = hn::Load(d, &atom.fall[lane]);
    Vector power = hn::Load(d, &atom.power[lane]);
    if (risen > from) {
      add_powers<kStereo>(atom, power, fall, lane, from, risen, sums, [&](int frames) {
        const float ramp = (age + static_cast<float>(frames)) * slope;
        return ramp * ramp;
      });
      power *= whole_power(fall, risen - from);
    }
    add_powers<kStereo>(atom, power, fall, lane, risen, kStretchFrames, sums,
                        [](int /*frames*/) { return 1.0F; });
    hn::Store(power * whole_power(fall, kStretchFrames - risen), d, &atom.power[lane]);
  }
  atom.age += kStretchFrames - from;
}

// Atoms that only decay, and not too fast, are summed at every eighth frame from the one before the
// stretch. Cubics through those points are then right to a thousandth of the power.
constexpr int kCoarseStep = 8;
constexpr int kCoarsePoints = kStretchFrames / kCoarseStep + 3;
constexpr float kFastestCoarseFall = 0.945F;
using CoarseRows = std::array<BandGroup::Row, kCoarsePoints>;

bool is_smooth(const NoiseAtom& atom) {
  const Floats d;
  bool is_slow = atom.age * atom.attack_slope >= 1;
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
    is_slow &=
        hn::AllTrue(d, hn::Ge(hn::Load(d, &atom.fall[lane]), hn::Set(d, kFastestCoarseFall)));
  }
  return is_slow;
}

template <bool kStereo>
void add_noise_coarsely(NoiseAtom& atom, Sums sums) {
  const Floats d;
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
    const Vector fall = whole_power(hn::Load(d, &atom.fall[lane]), kCoarseStep);
    const Vector power = hn::Load(d, &atom.power[lane]);
    add_powers<kStereo>(atom, power / fall, fall, lane, 0, kCoarsePoints, sums,
                        [](int /*points*/) { return 1.0F; });
    hn::Store(power * whole_power(fall, kStretchFrames / kCoarseStep), d, &atom.power[lane]);
  }
  atom.age += kStretchFrames;
}

void refine(const CoarseRows& points, NoiseMix::Rows& rows) {
  const Floats d;
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
    for (int point = 0; point < kStretchFrames / kCoarseStep; ++point) {
      const auto at = [&](int i) HWY_ATTR { return hn::Load(d, &points[point + i][lane]); };
      const Vector start = at(1);
      const Vector rise = at(2) - start;
      const Vector bend = (at(0) - start) + rise;
      const Vector twist = (at(3) - at(2)) - rise - bend;
#pragma GCC unroll 8
      for (int i = 0; i < kCoarseStep; ++i) {
        const float t = static_cast<float>(i) / kCoarseStep;
        const Vector line = hn::MulAdd(rise, hn::Set(d, t), start);
        const Vector curve = hn::MulAdd(bend, hn::Set(d, t * (t - 1) / 2), line);
        hn::Store(hn::MulAdd(twist, hn::Set(d, t * (t * t - 1) / 6), curve), d,
                  &rows[point * kCoarseStep + i][lane]);
      }
    }
  }
}

HWY_INLINE void clear(std::span<BandGroup::Row> rows) {
  const Floats d;
  for (BandGroup::Row& row : rows) {
    for (std::size_t lane = 0; lane < row.size(); lane += hn::Lanes(d))
      hn::Store(hn::Zero(d), d, &row[lane]);
  }
}

template <bool kStereo>
void open_stretch(std::span<NoiseAtom> atoms, NoiseMix& mix) {
  constexpr int kSums = kStereo ? 3 : 1;
  alignas(64) std::array<CoarseRows, 3> points;
  const auto rough = std::partition(atoms.begin(), atoms.end(), is_smooth);
  const bool any_smooth = rough != atoms.begin();
  for (int i = 0; any_smooth && i < kSums; ++i) clear(points[i]);
  for (NoiseAtom& atom : std::span(atoms.begin(), rough))
    add_noise_coarsely<kStereo>(atom, {points[0].data(), points[1].data(), points[2].data()});
  const std::array rows{&mix.left, &mix.right, &mix.cross};
  for (int i = 0; i < kSums; ++i) any_smooth ? refine(points[i], *rows[i]) : clear(*rows[i]);
  for (NoiseAtom& atom : std::span(rough, atoms.end())) add_noise_exactly<kStereo>(atom, 0, mix);
}

void open_noises_kernel(std::span<NoiseAtom> atoms, bool stereo, NoiseMix& mix) {
  (stereo ? open_stretch<true> : open_stretch<false>)(atoms, mix);
}

void add_noise_kernel(NoiseAtom& atom, int from, bool stereo, NoiseMix& mix) {
  (stereo ? add_noise_exactly<true> : add_noise_exactly<false>)(atom, from, mix);
}

void settle_kernel(const NoiseSource& source) {
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(Floats()))) {
    filter_bands(*source.filters, *source.state, lane, source.white,
                 [](std::size_t /*frame*/, Vector /*noise*/) HWY_ATTR {});
  }
}

// The right channel is the part that it shares with the left, and an independent rest. The roots
// are taken inside the filters' loops, where the divider would otherwise be idle.
void play_noises_kernel(NoiseMix& mix, int from, std::span<const NoiseSource> sources, float* mono,
                        float* left, float* right) {
  constexpr float kBelowRounding = 0.9999F;
  const Floats d;
  alignas(64) NoiseMix::Rows middle;
  const auto root = [&](Vector power) HWY_ATTR { return hn::Sqrt(hn::Max(power, hn::Zero(d))); };
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
    const auto filter = [&](const NoiseSource& source, auto use) HWY_ATTR {
      filter_bands(*source.filters, *source.state, lane, source.white, use);
    };
    BandGroup::Row* const lefts = &mix.left[from];
    BandGroup::Row* const rights = &mix.right[from];
    BandGroup::Row* const crosses = &mix.cross[from];
    if (sources.size() == 1) {
      filter(sources[0], [&](std::size_t i, Vector noise) HWY_ATTR {
        hn::Store(noise * root(hn::Load(d, &lefts[i][lane])), d, &middle[i][lane]);
      });
      continue;
    }
    filter(sources[0], [&](std::size_t i, Vector noise) HWY_ATTR {
      const Vector left_power = hn::Load(d, &lefts[i][lane]);
      const Vector right_power = hn::Load(d, &rights[i][lane]);
      const Vector left_gain = root(left_power);
      const Vector shared = hn::Load(d, &crosses[i][lane]) / hn::Max(left_gain, hn::Set(d, 1e-15F));
      if (mono != nullptr) hn::Store(noise * root(left_power + right_power), d, &middle[i][lane]);
      hn::Store(noise * left_gain, d, &lefts[i][lane]);
      hn::Store(noise * shared, d, &crosses[i][lane]);
      hn::Store(right_power * hn::Set(d, kBelowRounding) - shared * shared, d, &rights[i][lane]);
    });
    filter(sources[1], [&](std::size_t i, Vector noise) HWY_ATTR {
      const Vector rest = root(hn::Load(d, &rights[i][lane]));
      hn::Store(hn::MulAdd(rest, noise, hn::Load(d, &crosses[i][lane])), d, &rights[i][lane]);
    });
  }
  const std::size_t frames = sources[0].white.size();
  if (mono != nullptr) sum_band_rows(middle.data(), {mono, frames});
  if (sources.size() == 1) return;
  sum_band_rows(&mix.left[from], {left, frames});
  sum_band_rows(&mix.right[from], {right, frames});
}

void exponentiate_kernel(std::span<float> values) {
  const Floats d;
  const Vector limit = hn::Set(d, kMaxExponent);
  for (std::size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
    const Vector x = hn::Min(hn::Max(hn::LoadU(d, &values[i]), hn::Neg(limit)), limit);
    hn::StoreU(bounded_exp(d, x), d, &values[i]);
  }
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(tones_kernel);
HWY_EXPORT(open_noises_kernel);
HWY_EXPORT(add_noise_kernel);
HWY_EXPORT(exponentiate_kernel);
HWY_EXPORT(settle_kernel);
HWY_EXPORT(play_noises_kernel);

void add_tones(std::span<ToneAtom> atoms, int from, bool stereo, ToneMix& mix) noexcept {
  HWY_DYNAMIC_DISPATCH(tones_kernel)(atoms, from, stereo, mix);
}

void open_noises(std::span<NoiseAtom> atoms, bool stereo, NoiseMix& mix) noexcept {
  HWY_DYNAMIC_DISPATCH(open_noises_kernel)(atoms, stereo, mix);
}

void add_noise(NoiseAtom& atom, int from, bool stereo, NoiseMix& mix) noexcept {
  HWY_DYNAMIC_DISPATCH(add_noise_kernel)(atom, from, stereo, mix);
}

void settle_noise(const NoiseSource& source) noexcept {
  HWY_DYNAMIC_DISPATCH(settle_kernel)(source);
}

void play_noises(NoiseMix& mix, int from, std::span<const NoiseSource> sources, float* mono,
                 float* left, float* right) noexcept {
  HWY_DYNAMIC_DISPATCH(play_noises_kernel)(mix, from, sources, mono, left, right);
}

void exponentiate(std::span<float> values) noexcept {
  HWY_DYNAMIC_DISPATCH(exponentiate_kernel)(values);
}

}  // namespace thrum
#endif
