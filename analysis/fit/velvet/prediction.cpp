// Through 1 + S V, where S is the wet shelf and V the sparse filter, a cell's energy becomes
// sum P + 2 Re(S sum P V) + |S|^2 sum P |V|^2. Both sums over V are a few terms of the cell's
// autocorrelation, so a draw costs about a microsecond however long the take is.
#include "analysis/fit/velvet/prediction.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/dsp/filters/first_order.h"

namespace thrum {
namespace {

constexpr double kLowestEdgeHz = 20;
constexpr double kWidestCell = 1.3;  // as a ratio of frequencies

// The bins from `low_hz` up to `high_hz`.
std::pair<std::size_t, std::size_t> bins_of(const PowerSpectrum& spectrum, double low_hz,
                                            double high_hz) {
  const auto bin = [&](double freq_hz) {
    return std::min<std::size_t>(std::ceil(freq_hz / spectrum.bin_hz), spectrum.power.size());
  };
  return {bin(low_hz), bin(high_hz)};
}

}  // namespace

SpreadPredictor::SpreadPredictor(std::span<const float> take, double rate)
    : rate_(rate), levels_(bark_levels(take, rate)) {
  PowerSpectrum spectrum = power_spectrum(take, rate);
  const double total = std::accumulate(spectrum.power.begin(), spectrum.power.end(), 1e-300);
  for (double& power : spectrum.power) power /= total;
  make_cells(spectrum);
  correlate(spectrum);
}

void SpreadPredictor::make_cells(const PowerSpectrum& spectrum) {
  double low_hz = 0;
  for (int band = 0; band < std::ssize(levels_); ++band) {
    const double top_hz = bark_to_hz(band + 1);
    while (low_hz < top_hz) {
      Cell cell{band, low_hz, std::clamp(low_hz * kWidestCell, kLowestEdgeHz, top_hz)};
      double moment = 0;
      for (auto [k, end] = bins_of(spectrum, cell.low_hz, cell.high_hz); k < end; ++k) {
        cell.energy += spectrum.power[k];
        moment += spectrum.power[k] * k * spectrum.bin_hz;
      }
      cell.centre_hz = std::clamp(moment / (cell.energy + 1e-300), 1.0, 0.499 * rate_);
      cells_.push_back(cell);
      low_hz = cell.high_hz;
    }
  }
}

void SpreadPredictor::correlate(const PowerSpectrum& spectrum) {
  const auto delays = static_cast<std::size_t>(kLongestSeconds * rate_) + SparseFilter::kMaxTaps;
  RealFft fft(std::bit_ceil(static_cast<std::size_t>(rate_)));
  std::vector<float> power(fft.size());
  std::vector<std::complex<float>> sums(fft.bins());
  real_.resize(delays * cells_.size());
  imaginary_.resize(real_.size());
  for (std::size_t c = 0; c < cells_.size(); ++c) {
    std::ranges::fill(power, 0);
    for (auto [k, end] = bins_of(spectrum, cells_[c].low_hz, cells_[c].high_hz); k < end; ++k) {
      power[std::lround(k * spectrum.bin_hz / rate_ * fft.size())] += spectrum.power[k];
    }
    fft.forward(power, sums);
    for (std::size_t delay = 0; delay < delays; ++delay) {
      real_[delay * cells_.size() + c] = sums[delay].real();
      imaginary_[delay * cells_.size() + c] = sums[delay].imag();
    }
  }
}

Prediction SpreadPredictor::summary(std::span<const std::vector<float>> cell_energies) const {
  std::vector<BandValues> levels;
  levels.reserve(cell_energies.size());
  double made = 0;
  for (const std::vector<float>& energies : cell_energies) {
    BandValues bands(levels_.size());
    for (std::size_t c = 0; c < cells_.size(); ++c) {
      bands[cells_[c].band] += std::max(energies[c], 0.0F);
      made += energies[c] / cell_energies.size();
    }
    levels.push_back(shares_in_db(std::move(bands)));
  }
  double own = 1e-300;
  for (const Cell& cell : cells_) own += cell.energy;
  return {spread(levels), mean_absolute_difference(mean_levels(levels), levels_), made / own};
}

Prediction SpreadPredictor::velvet(const VelvetSettings& settings, int draws) const {
  const FirstOrder shelf =
      low_shelf(settings.shelf_hz, std::pow(10, settings.shelf_db / 20), rate_);
  const std::size_t count = cells_.size();
  std::vector<std::complex<double>> wet(count);
  for (std::size_t c = 0; c < count; ++c) {
    wet[c] = settings.wet * shelf.response(cells_[c].centre_hz, rate_);
  }

  std::vector energies(draws, std::vector<float>(count));
  std::vector<Tap> taps(settings.impulses);
  std::vector<float> real(count);
  std::vector<float> imaginary(count);
  std::vector<WeightedRun> runs;
  const auto sum_taps = [&](const std::vector<float>& table, std::span<float> sums) {
    runs.clear();
    for (const Tap& tap : taps) runs.push_back({&table[tap.delay * count], tap.gain});
    weighted_sum(nullptr, runs, sums);
  };
  for (int draw = 0; draw < draws; ++draw) {
    Random random(derive_seed(0, draw));
    draw_velvet(std::min(settings.length_seconds, kLongestSeconds) * rate_, settings.decay_db,
                random, taps);
    sum_taps(real_, real);
    sum_taps(imaginary_, imaginary);
    runs.clear();
    for (std::size_t i = 0; i < taps.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        runs.push_back({&real_[(taps[i].delay - taps[j].delay) * count],
                        (i == j ? 1 : 2) * taps[i].gain * taps[j].gain});
      }
    }
    std::vector<float>& energy = energies[draw];
    weighted_sum(nullptr, runs, energy);
    for (std::size_t c = 0; c < count; ++c) {
      energy[c] = cells_[c].energy + 2 * (wet[c].real() * real[c] - wet[c].imag() * imaginary[c]) +
                  std::norm(wet[c]) * energy[c];
    }
  }
  return summary(energies);
}

Prediction SpreadPredictor::equaliser(const EqCuts& deepest, int draws) const {
  // An analogue peak filter's power gain is (x + gain) / (x + 1 / gain), with x this detuning.
  std::vector<EqCuts> detunings(cells_.size());
  for (std::size_t c = 0; c < cells_.size(); ++c) {
    for (int band = 0; band < kEqBands; ++band) {
      const double ratio = cells_[c].centre_hz / eq_centre_hz(band);
      detunings[c][band] = std::pow(kEqQ * (ratio - 1 / ratio), 2);
    }
  }
  std::vector energies(draws, std::vector<float>(cells_.size()));
  for (int draw = 0; draw < draws; ++draw) {
    Random random(derive_seed(0, draw));
    EqCuts gains = draw_cuts(deepest, random);
    EqCuts inverses;
    for (int band = 0; band < kEqBands; ++band) {
      inverses[band] = std::pow(10, gains[band] / 20);
      gains[band] = 1 / inverses[band];
    }
    for (std::size_t c = 0; c < cells_.size(); ++c) {
      double above = cells_[c].energy;
      double below = 1;
      for (int band = 0; band < kEqBands; ++band) {
        above *= detunings[c][band] + gains[band];
        below *= detunings[c][band] + inverses[band];
      }
      energies[draw][c] = above / below;
    }
  }
  return summary(energies);
}

}  // namespace thrum
