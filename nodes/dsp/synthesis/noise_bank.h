// NoiseBandNet's loopable noise bands (Barahona-Ríos, "Deep learning for the synthesis of sound
// effects", sections 7.2.1 and 7.2.2), kept at one value a frame.
//
// A band is narrow, so around a frame it is its analytic signal at that frame, turning at its
// centre frequency. The amplitudes' linear interpolation is a triangular window on each frame.
// Together they make a frame of sound one product with a fixed basis. With fewer than kCarriers
// bands, each band is cut into several such narrow carriers.
//
// Trained models depend on the design of the bands, so it must not change.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "nodes/dsp/neural/dense.h"

namespace thrum {

inline constexpr int kHop = 32;  // samples from one frame to the next
inline constexpr int kLoopFrames = 4096;
inline constexpr int kLoopSamples = kLoopFrames * kHop;
inline constexpr int kCarriers = 2048;
inline constexpr int kMinBands = 16;

bool is_band_count(int bands);

// The bands + 1 edges, as fractions of the sample rate.
std::vector<double> band_edges(int bands);

// The phase of each bin of the loop's spectrum. All bands share it, as one white noise.
std::vector<double> loop_phases();

class NoiseBank {
 public:
  // `bands` passes is_band_count(). Users of one count share one bank of 32 MB. Allocates, locks.
  static std::shared_ptr<const NoiseBank> shared(int bands);

  explicit NoiseBank(int bands);

  int bands() const { return bands_; }
  // A band is the sum over bins of gain() times its filter's magnitude times a cosine. The gain
  // brings the largest peak of any band to 1.
  double gain() const { return gain_; }
  // The RMS of the sum of all bands.
  double total_rms() const;

  // The real parts of all carriers at a frame, then the imaginary parts. Frames wrap around.
  const std::int16_t* carriers(int frame) const {
    return &table_[(frame & (kLoopFrames - 1)) * 2 * kCarriers];
  }
  // Rows of kCarriers weights: kHop for the real parts, which give the even half of a frame at
  // each distance from its centre, then kHop for the imaginary parts, which give the odd half.
  std::span<const float> basis() const { return basis_; }

  static constexpr int kScratchSize = 2 * Dense::kRows * kCarriers;

  // Turns Dense::kRows rows of bands() amplitudes, from frame `first`, into as many rows of
  // 2 * kHop samples, each centred on its frame, to be overlapped and added.
  void mix(const float* amplitudes, int first, float* scratch, float* frames) const noexcept;

 private:
  int bands_;
  double gain_ = 0;
  std::vector<std::int16_t> table_;
  std::vector<float> basis_;
  Dense even_;
  Dense odd_;
};

}  // namespace thrum
