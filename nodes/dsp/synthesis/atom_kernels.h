// Decaying tones and noises, rendered a stretch at a time. Each atom is a closed form of its age,
// so a tone vectorises along time; a noise has one subband in each SIMD lane.
#pragma once

#include <array>
#include <span>

#include "nodes/dsp/filters/band_filters.h"

namespace thrum {

inline constexpr int kStretchFrames = 128;

// Times are in frames, and phases in cycles.
struct ToneAtom {
  static constexpr int kLanes = 16;

  std::array<float, kLanes> fall{};  // the decay after 0, 1, 2... frames
  double phase = 0;
  double step = 0;   // the frequency
  double sweep = 0;  // its change in each frame
  double age = 0;
  double life = 0;  // it fades to nothing just before this age
  float amplitude = 0;
  float attack_slope = 0;
  float left = 0;
  float right = 0;
  float turn = 0;  // 2 cos(2 pi kLanes step), if there is no sweep
};

// Each channel has room for a vector that starts on the last frame.
struct alignas(64) ToneMix {
  using Channel = std::array<float, kStretchFrames + ToneAtom::kLanes>;
  Channel mono{};
  Channel left{};
  Channel right{};
};

// Adds the atoms to the stretch from frame `from` on, and ages them to its end.
void add_tones(std::span<ToneAtom> atoms, int from, bool stereo, ToneMix& mix) noexcept;

struct alignas(64) NoiseAtom {
  BandGroup::Row power{};
  BandGroup::Row fall{};  // of the power, in each frame
  double age = 0;
  double life = 0;
  float attack_slope = 0;
  float left = 0;
  float right = 0;
};

// Independent noises add in power, so any number of atoms sound like two noises that are given
// their summed covariance. Without `stereo`, only `left` is used, for the mono sum.
struct alignas(64) NoiseMix {
  using Rows = std::array<BandGroup::Row, kStretchFrames>;
  // Left unset, as they are large; open_noises() fills those that are used.
  Rows left;
  Rows right;
  Rows cross;
};

// Starts a stretch with these atoms, and ages them to its end.
void open_noises(std::span<NoiseAtom> atoms, bool stereo, NoiseMix& mix) noexcept;
// Adds one from frame `from` on.
void add_noise(NoiseAtom& atom, int from, bool stereo, NoiseMix& mix) noexcept;

// White noise for some frames of a stretch, and the filters that split it.
struct NoiseSource {
  const BandGroup* filters;
  BandGroup::State* state;
  std::span<const float> white;
};

// Runs its filters, unheard.
void settle_noise(const NoiseSource& source) noexcept;

// Writes as many frames as the sources have, from frame `from` of the stretch, and spoils the mix
// there. `mono` may be null. With one source there is no other output.
void play_noises(NoiseMix& mix, int from, std::span<const NoiseSource> sources, float* mono,
                 float* left, float* right) noexcept;

// Replaces each of `values`, whose number is a multiple of 16, by its exponential.
void exponentiate(std::span<float> values) noexcept;

}  // namespace thrum
