// The two synthesisers of the sms node. Each renders short chunks, over which its levels move in
// straight lines.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/random.h"
#include "graph/node/setup.h"
#include "nodes/dsp/filters/band_filters.h"
#include "nodes/texture/spectral_model.h"

namespace thrum {

struct alignas(64) SpectralChunk {
  static constexpr int kFrames = 64;
  std::array<float, kFrames> samples{};
};

// Oscillators that follow a model's tracks. A `place` is in frames, short of the last.
class TrackOscillators {
 public:
  // Silences them, and draws new phases.
  void restart(Random& random) noexcept;
  void add(const SpectralModel& model, double place, double cycles_per_hz, float gain,
           SpectralChunk& sum) noexcept;

 private:
  std::array<std::uint32_t, SpectralModel::kMaxSlots> phases_{};
  std::array<float, SpectralModel::kMaxSlots> amplitudes_{};
};

// White noise through a model's bands.
class BandedNoise {
 public:
  using Levels = std::array<float, SpectralModel::kBands>;

  explicit BandedNoise(const Setup& setup);

  // Adds `weight` times the squared levels at `place`.
  static void add_powers(const SpectralModel& model, double place, float weight, Levels& sum);

  void reset() noexcept;
  void continue_from(const BandedNoise& old) noexcept;
  // Overwrites `out`. `pitch` moves the spectrum and keeps its power.
  void render(const Levels& powers, float pitch, float gain, Random& random,
              SpectralChunk& out) noexcept;

 private:
  struct Group {
    BandGroup::State filters{};
    BandGroup::Row gains{};
  };
  struct Source {
    int band = 0;
    float next_share = 0;
    float scale = 0;
  };

  void retune(float pitch) noexcept;

  std::shared_ptr<const std::vector<BandGroup>> design_;
  float amplitude_;
  std::vector<Group> groups_;
  float pitch_ = 0;
  std::array<Source, SpectralModel::kBands> sources_{};  // of each band's level, at pitch_
};

}  // namespace thrum
