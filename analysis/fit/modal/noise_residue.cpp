// Each band's level over time is matched by two decaying exponentials and a constant. The constant
// stands for the recording's steady noise, and is thrown away.
#include <array>
#include <bit>

#include "analysis/fit/modal/residue.h"
#include "analysis/measure/series.h"
#include "graph/node/signal.h"
#include "nodes/dsp/core/band_scale.h"
#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/core/window.h"

namespace thrum::modal {
namespace {

using std::numbers::pi;

constexpr int kBands = 8;
constexpr double kLowHz = 40;
constexpr double kHighHz = 18000;
constexpr double kShortestDecaySeconds = 0.008;
constexpr double kDecayStep = 1.3;
// Of the recording's peak.
constexpr double kInaudibleShare = 1e-4;

// A stretch of time. They lengthen as the sound goes on, so the attack counts as much as the tail.
struct Cell {
  double begin_seconds;
  double seconds;
  double rms;
};

// The share of a band's power that is noise. What remains of a ringing mode is a few tall bins,
// which the median ignores; played as noise, it would be a hiss that the recording never had.
double noisy_share(std::span<const float> x, double low_angle, double high_angle) {
  constexpr double kMinBins = 32;
  constexpr double kUsualMeanOverMedian = 3;  // of noise whose spectrum slopes a little
  if ((high_angle - low_angle) / (2 * pi) * x.size() < kMinBins) return 1;
  std::vector<float> windowed(x.begin(), x.end());
  for (std::size_t n = 0; n < x.size(); ++n) windowed[n] *= hann_at(1.0 * n / x.size());
  RealFft fft(std::bit_ceil(x.size()));
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(windowed, spectrum);
  const double bins_per_radian = fft.size() / (2 * pi);
  std::vector<double> powers;
  double sum = 1e-30;
  for (std::size_t bin = low_angle * bins_per_radian; bin < high_angle * bins_per_radian; ++bin) {
    sum += powers.emplace_back(std::norm(spectrum[bin]));
  }
  return std::min(1.0, kUsualMeanOverMedian * median(powers) * powers.size() / sum);
}

std::vector<Cell> cells_of(std::span<const float> x, double low_hz, double high_hz, double rate) {
  const double angle_per_hz = 2 * pi / rate;
  std::vector<Cell> cells;
  for (std::size_t at = 0; at < x.size();) {
    const std::size_t frames = std::min<std::size_t>(x.size() - at, 0.003 * rate + at / 4.0);
    const auto piece = x.subspan(at, frames);
    const double share = noisy_share(piece, low_hz * angle_per_hz, high_hz * angle_per_hz);
    cells.push_back({at / rate, frames / rate, std::sqrt(share * energy_of(piece) / frames)});
    at += frames;
  }
  return cells;
}

// The RMS, in each cell, of an envelope that starts at 1.
std::vector<double> shape_of(double decay_seconds, const std::vector<Cell>& cells) {
  const double fall = 2 * kLog60Decibels / decay_seconds;
  std::vector<double> shape;
  shape.reserve(cells.size());
  for (const Cell& cell : cells) {
    const double mean = -std::expm1(-fall * cell.seconds) / (fall * cell.seconds);
    shape.push_back(std::sqrt(std::exp(-fall * cell.begin_seconds) * mean));
  }
  return shape;
}

struct Mixture {
  double quick = 0;
  double slow = 0;
  double steady = 0;
  double cost = INFINITY;
};

// Multiplicative updates on the Kullback-Leibler divergence, which keep each part positive and
// heed quiet cells more than least squares would.
Mixture mix(const std::vector<Cell>& cells, const std::vector<double>& quick,
            const std::vector<double>& slow) {
  const double top = std::ranges::max(cells, {}, &Cell::rms).rms + 1e-20;
  std::array<double, 3> gains{top, 0.3 * top, 0.01 * top};
  const auto level = [&](std::size_t i) {
    return gains[0] * quick[i] + gains[1] * slow[i] + gains[2] + 1e-30;
  };
  for (int pass = 0; pass < 40; ++pass) {
    std::array<double, 3> wanted{};
    std::array<double, 3> had{};
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::array<double, 3> shapes{quick[i], slow[i], 1};
      const double ratio = cells[i].rms / level(i);
      for (int part = 0; part < 3; ++part) {
        wanted[part] += shapes[part] * ratio;
        had[part] += shapes[part];
      }
    }
    for (int part = 0; part < 3; ++part) gains[part] *= wanted[part] / had[part];
  }
  Mixture mixture{gains[0], gains[1], gains[2], 0};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    mixture.cost += level(i) - cells[i].rms * std::log(level(i));
  }
  return mixture;
}

// The gains are RMS levels in the band.
NoiseResidue::Band fit_band(const std::vector<Cell>& cells) {
  const double length_seconds = cells.back().begin_seconds + cells.back().seconds;
  std::vector<double> decays{kShortestDecaySeconds};
  do {
    decays.push_back(decays.back() * kDecayStep);
  } while (decays.back() < 2 * length_seconds);
  std::vector<std::vector<double>> shapes;
  shapes.reserve(decays.size());
  for (const double decay : decays) shapes.push_back(shape_of(decay, cells));

  NoiseResidue::Band band;
  double least = INFINITY;
  for (std::size_t slow = 1; slow < decays.size(); ++slow) {
    for (std::size_t quick = 0; quick < slow; ++quick) {
      const Mixture mixture = mix(cells, shapes[quick], shapes[slow]);
      if (mixture.cost >= least) continue;
      least = mixture.cost;
      band = {{mixture.quick, decays[quick]}, {mixture.slow, decays[slow]}};
    }
  }
  return band;
}

}  // namespace

NoiseResidue fit_noise(std::span<const float> residue, const Model& model) {
  NoiseResidue noise{kLowHz, std::min(kHighHz, std::floor(0.45 * model.rate)), {}};
  const auto edges = band_edges(BandScale::kErb, kBands, noise.low_hz, noise.high_hz);
  std::vector<float> samples(residue.begin() + model.start, residue.end());
  RealFft fft(std::bit_ceil(samples.size() + 4096));
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(samples, spectrum);
  for (int i = 0; i < kBands; ++i) {
    std::vector<std::complex<float>> part(fft.bins());
    const double bins_per_hz = fft.size() / model.rate;
    for (std::size_t bin = edges[i] * bins_per_hz; bin + 1 < edges[i + 1] * bins_per_hz; ++bin) {
      part[bin] = spectrum[bin] / static_cast<float>(fft.size());
    }
    fft.inverse(part, samples);
    NoiseResidue::Band band = fit_band(cells_of(samples, edges[i], edges[i + 1], model.rate));
    const double rms_of_white = std::sqrt((edges[i + 1] - edges[i]) / (kReferenceRate / 2));
    const double least = std::max(kInaudibleShare * model.peak, 0.02 * band.slow.gain);
    if (band.quick.gain < least) band.quick.gain = 0;
    if (band.slow.gain < kInaudibleShare * model.peak) band.slow.gain = 0;
    band.quick.gain /= rms_of_white;
    band.slow.gain /= rms_of_white;
    noise.bands.push_back(band);
  }
  return noise;
}

}  // namespace thrum::modal
