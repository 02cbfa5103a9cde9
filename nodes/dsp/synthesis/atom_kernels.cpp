#include "nodes/dsp/synthesis/atom_kernels.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/synthesis/atom_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/sine-inl.h"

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

void add_tone(ToneAtom& atom, int from, bool stereo, ToneMix& mix) {
  const Floats d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const int frames = kStretchFrames - from;
  const Vector phase = hn::Set(d, static_cast<float>(atom.phase));
  const Vector step = hn::Set(d, static_cast<float>(atom.step));
  const Vector bend = hn::Set(d, static_cast<float>(atom.sweep / 2));
  const Vector age = hn::Set(d, static_cast<float>(atom.age));
  const Vector remaining = hn::Set(d, static_cast<float>(atom.life - atom.age));
  const Vector attack_slope = hn::Set(d, atom.attack_slope);
  const Vector fall = hn::LoadU(d, atom.fall.data());
  const float stride_fall = atom.fall[lanes - 1] * atom.fall[1];
  const float left = atom.left;
  const float right = atom.right;

  float amplitude = atom.amplitude;
  Vector time = hn::Iota(d, 0);
  for (int i = from; i < kStretchFrames; i += lanes) {
    const Vector ramps =
        hn::Min((age + time) * attack_slope, (remaining - time) * hn::Set(d, 1 / kFadeFrames));
    const Vector level = hn::Max(hn::Min(ramps, hn::Set(d, 1)), hn::Zero(d)) * fall;
    const Vector tone =
        level * sine_of_cycles(hn::MulAdd(hn::MulAdd(bend, time, step), time, phase));
    accumulate(tone, amplitude, &mix.mono[i]);
    if (stereo) {
      accumulate(tone, amplitude * left, &mix.left[i]);
      accumulate(tone, amplitude * right, &mix.right[i]);
    }
    amplitude *= i + lanes <= kStretchFrames ? stride_fall : atom.fall[kStretchFrames - i];
    time += hn::Set(d, static_cast<float>(lanes));
  }
  atom.amplitude = amplitude;
  atom.phase += (atom.step + atom.sweep / 2 * frames) * frames;
  atom.phase -= std::floor(atom.phase);
  atom.step += atom.sweep * frames;
  atom.age += frames;
}

void tones_kernel(std::span<ToneAtom> atoms, int from, bool stereo, ToneMix& mix) {
  for (ToneAtom& atom : atoms) add_tone(atom, from, stereo, mix);
}

// Several atoms at once share each load and store of the sums, which is most of the work.
template <int kCount, bool kRising>
void add_noise_batch(NoiseAtom* const* atoms, int from, bool stereo, NoiseMix& mix) {
  const Floats d;
  for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
    Vector power[kCount];
    Vector fall[kCount];
    Vector left[kCount];
    Vector right[kCount];
    Vector cross[kCount];
#pragma GCC unroll 4
    for (int k = 0; k < kCount; ++k) {
      const NoiseAtom& atom = *atoms[k];
      power[k] = hn::Load(d, &atom.power[lane]);
      fall[k] = hn::Load(d, &atom.fall[lane]);
      left[k] = hn::Set(d, stereo ? atom.left * atom.left : 1);
      right[k] = hn::Set(d, atom.right * atom.right);
      cross[k] = hn::Set(d, atom.left * atom.right);
    }
    const float slope = atoms[0]->attack_slope;
    const auto age = static_cast<float>(atoms[0]->age);
    for (int i = from; i < kStretchFrames; ++i) {
      const float ramp = std::min((age + static_cast<float>(i - from)) * slope, 1.0F);
      const auto add = [&](const Vector* weights, float* sum) HWY_ATTR {
        Vector total = hn::Load(d, sum);
#pragma GCC unroll 4
        for (int k = 0; k < kCount; ++k) {
          total = hn::MulAdd(kRising ? power[k] * hn::Set(d, ramp * ramp) : power[k], weights[k],
                             total);
        }
        hn::Store(total, d, sum);
      };
      add(left, &mix.left[i][lane]);
      if (stereo) {
        add(right, &mix.right[i][lane]);
        add(cross, &mix.cross[i][lane]);
      }
#pragma GCC unroll 4
      for (int k = 0; k < kCount; ++k) power[k] *= fall[k];
    }
#pragma GCC unroll 4
    for (int k = 0; k < kCount; ++k) hn::Store(power[k], d, &atoms[k]->power[lane]);
  }
  for (int k = 0; k < kCount; ++k) atoms[k]->age += kStretchFrames - from;
}

void noises_kernel(std::span<NoiseAtom> atoms, int from, bool stereo, NoiseMix& mix) {
  constexpr int kBatch = 4;
  std::array<NoiseAtom*, kBatch> batch{};
  int count = 0;
  for (NoiseAtom& atom : atoms) {
    batch[count] = &atom;
    if (atom.age * atom.attack_slope < 1) {
      add_noise_batch<1, true>(&batch[count], from, stereo, mix);
    } else if (++count == kBatch) {
      add_noise_batch<kBatch, false>(batch.data(), from, stereo, mix);
      count = 0;
    }
  }
  for (int k = 0; k < count; ++k) add_noise_batch<1, false>(&batch[k], from, stereo, mix);
}

// The right channel is the part that it shares with the left, and an independent rest.
void play_noises_kernel(const NoiseMix& mix, int from, int frames, float* mono, float* left,
                        float* right) {
  constexpr float kBelowRounding = 0.9999F;
  const Floats d;
  for (int i = 0; i < frames; ++i) {
    Vector mono_sum = hn::Zero(d);
    Vector left_sum = hn::Zero(d);
    Vector right_sum = hn::Zero(d);
    for (int lane = 0; lane < BandGroup::kLanes; lane += static_cast<int>(hn::Lanes(d))) {
      const Vector first = hn::Load(d, &mix.first[from + i][lane]);
      const Vector left_power = hn::Load(d, &mix.left[from + i][lane]);
      if (left == nullptr) {
        mono_sum = hn::MulAdd(hn::Sqrt(left_power), first, mono_sum);
        continue;
      }
      const Vector right_power = hn::Load(d, &mix.right[from + i][lane]);
      const Vector left_gain = hn::Sqrt(left_power);
      const Vector shared =
          hn::Load(d, &mix.cross[from + i][lane]) / hn::Max(left_gain, hn::Set(d, 1e-15F));
      const Vector rest = right_power * hn::Set(d, kBelowRounding) - shared * shared;
      mono_sum = hn::MulAdd(hn::Sqrt(left_power + right_power), first, mono_sum);
      left_sum = hn::MulAdd(left_gain, first, left_sum);
      right_sum += shared * first +
                   hn::Sqrt(hn::Max(rest, hn::Zero(d))) * hn::Load(d, &mix.second[from + i][lane]);
    }
    mono[i] = hn::GetLane(hn::SumOfLanes(d, mono_sum));
    if (left == nullptr) continue;
    left[i] = hn::GetLane(hn::SumOfLanes(d, left_sum));
    right[i] = hn::GetLane(hn::SumOfLanes(d, right_sum));
  }
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {

HWY_EXPORT(tones_kernel);
HWY_EXPORT(noises_kernel);
HWY_EXPORT(play_noises_kernel);

void add_tones(std::span<ToneAtom> atoms, int from, bool stereo, ToneMix& mix) noexcept {
  HWY_DYNAMIC_DISPATCH(tones_kernel)(atoms, from, stereo, mix);
}

void add_noises(std::span<NoiseAtom> atoms, int from, bool stereo, NoiseMix& mix) noexcept {
  HWY_DYNAMIC_DISPATCH(noises_kernel)(atoms, from, stereo, mix);
}

void play_noises(const NoiseMix& mix, int from, int frames, float* mono, float* left,
                 float* right) noexcept {
  HWY_DYNAMIC_DISPATCH(play_noises_kernel)(mix, from, frames, mono, left, right);
}

}  // namespace thrum
#endif
