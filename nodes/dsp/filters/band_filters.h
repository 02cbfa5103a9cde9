// Steep band filters whose outputs add up to a flat response, run side by side in SIMD lanes.
//
// One five-pole lowpass prototype is fitted so that copies of it, a band apart, sum to a constant
// magnitude. A Moebius map of the unit circle moves it onto each band's two edges and centre,
// which keeps that sum flat on any smooth scale and at any sample rate. Partial fractions then
// make it five complex one-pole filters, of which the real part is heard. Each runs as the real
// section that equals that part: a chain of two integrators, which keeps its precision in the bass.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "nodes/dsp/core/band_scale.h"
#include "nodes/dsp/core/masked_signal.h"

namespace thrum {

// Up to kLanes filters. A very wide band takes several.
struct alignas(64) BandGroup {
  static constexpr int kLanes = 16;
  static constexpr int kPoles = 5;
  using Row = std::array<float, kLanes>;

  // A value for each of a section's integrators.
  struct alignas(64) Pair {
    Row low{};
    Row band{};
  };
  using State = std::array<Pair, kPoles>;

  // In each frame, low += step.low * band, and at once band += in - low + step.band * band.
  std::array<Pair, kPoles> step{};
  std::array<Pair, kPoles> weight{};  // in the output
  Row direct{};
  std::array<int, kLanes> band{};  // that each lane belongs to
  int lanes = 0;
};

// Bands that start at or just under Nyquist are left out.
std::vector<BandGroup> design_band_filters(BandScale scale, int bands, double low_hz,
                                           double high_hz, double rate);

// The response of one band, at a gain of 1.
std::complex<double> band_response(std::span<const BandGroup> groups, int band, double freq_hz,
                                   double rate);

// Writes each lane's output for frame i, times its gain, to out[i]; or with `add`, adds it. `gains`
// has a row for each frame or one for all. Rows are aligned to 64 bytes.
void run_band_filters(const BandGroup& group, BandGroup::State& state, std::span<const float> in,
                      std::span<const BandGroup::Row> gains, BandGroup::Row* out,
                      bool add) noexcept;

// rows[i][lane] is sample i of the lane's signal. Writes up to the next multiple of 16 rows.
void gather_band_rows(const std::array<MaskedSignal, BandGroup::kLanes>& lanes, int frames,
                      BandGroup::Row* rows) noexcept;

// out[i] is the sum of rows[i].
void sum_band_rows(const BandGroup::Row* rows, std::span<float> out) noexcept;

}  // namespace thrum
