// The design of the bands, and the building of their table.
#include "nodes/dsp/synthesis/noise_bank.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <map>
#include <mutex>
#include <numbers>
#include <random>

#include "nodes/dsp/core/bessel.h"
#include "nodes/dsp/core/fft.h"

namespace thrum {
namespace {

using std::numbers::pi;

constexpr double kLowestEdge = 20.0 / 44100;
constexpr double kStopbandDb = 50;
constexpr double kTransition = 0.2;  // of a band's width
// Side lobes further than this many widths from a band's edges are left out.
constexpr double kMargin = 1;

// The gain of a Kaiser-windowed filter near one of its edges: the integral of the window's
// transform. Building the filters themselves would take half a minute.
class KaiserEdge {
 public:
  KaiserEdge() : rise_(kReach * kSteps + 1) {
    const double beta = 0.5842 * std::pow(kStopbandDb - 21, 0.4) + 0.07886 * (kStopbandDb - 21);
    const double scale = 1 / (pi * kSteps * bessel_of_root(beta * beta));
    for (std::size_t i = 1; i < rise_.size(); ++i) {
      const double x = (i - 0.5) / kSteps;
      const double root = std::sqrt(std::abs(beta * beta - x * x));
      rise_[i] = rise_[i - 1] + scale * (x < beta ? std::sinh(root) : std::sin(root)) / root;
    }
  }

  // From -1/2 to 1/2, at `distance` from the edge as a fraction of the sample rate.
  double at(double distance, double taps) const {
    const double place = std::abs(distance) * pi * (taps - 1) * kSteps;
    const auto i = static_cast<std::size_t>(place);
    const double rise = i + 1 < rise_.size() ? std::lerp(rise_[i], rise_[i + 1], place - i) : 0.5;
    return std::copysign(rise, distance);
  }

 private:
  static constexpr int kReach = 200;
  static constexpr int kSteps = 32;

  std::vector<double> rise_;
};

struct Carrier {
  double freq = 0;  // as a fraction of the sample rate
  int first_bin = 0;
  std::vector<double> magnitudes{};
};

// The filter from `low` to `high`, cut into `parts` carriers.
std::vector<Carrier> design_band(const KaiserEdge& edge, double low, double high, int parts) {
  const double width = high - low;
  const int taps =
      static_cast<int>(std::ceil((kStopbandDb - 7.95) / (2.285 * 2 * pi * kTransition * width))) +
      1;
  // The low-pass and the high-pass filter reach as far again beyond 0 Hz and Nyquist.
  const double from = low == 0 ? -high : low;
  const double to = high == 0.5 ? 1 - low : high;
  const auto image = [&](double f) { return edge.at(f - from, taps) - edge.at(f - to, taps); };
  // A band-pass filter has a second image, at negative frequencies.
  const auto gain = [&](double f) {
    return image(f) + (from == low && to == high ? image(-f) : 0);
  };
  const double centre_gain = gain((from + to) / 2);

  const double begin = low - width * kTransition / 2;
  const double part_width = width * (1 + kTransition) / parts;
  std::vector<Carrier> carriers(parts);
  for (int part = 0; part < parts; ++part) carriers[part].freq = begin + (part + 0.5) * part_width;
  const int last = std::min<int>(kLoopSamples / 2, (high + kMargin * width) * kLoopSamples);
  for (int bin = std::max<int>(0, (low - kMargin * width) * kLoopSamples); bin <= last; ++bin) {
    const double f = 1.0 * bin / kLoopSamples;
    Carrier& carrier = carriers[std::clamp<int>((f - begin) / part_width, 0, parts - 1)];
    if (carrier.magnitudes.empty()) carrier.first_bin = bin;
    const double share = bin % (kLoopSamples / 2) == 0 ? 0.5 : 1;
    carrier.magnitudes.push_back(share * std::abs(gain(f) / centre_gain));
  }
  return carriers;
}

// Samples a carrier's analytic signal at every frame of the loop.
class CarrierSampler {
 public:
  CarrierSampler() {
    for (const double phase : loop_phases()) noise_.push_back(std::polar<float>(1, phase));
  }

  // Writes kLoopFrames real parts, then the imaginary ones, and returns their RMS.
  double sample(const Carrier& carrier, float* out) {
    std::ranges::fill(real_, 0);
    std::ranges::fill(imaginary_, 0);
    double power = 1e-12;
    int bin = carrier.first_bin;
    for (const double magnitude : carrier.magnitudes) {
      const std::complex<float> half = noise_[bin] * static_cast<float>(magnitude / 2);
      add(bin % kLoopFrames, half, {half.imag(), -half.real()});
      add((kLoopSamples - bin) % kLoopFrames, std::conj(half), {half.imag(), half.real()});
      power += magnitude * magnitude;
      ++bin;
    }
    fft_.inverse(real_, {out, kLoopFrames});
    fft_.inverse(imaginary_, {out + kLoopFrames, kLoopFrames});
    return std::sqrt(power / 2);
  }

 private:
  void add(std::size_t bin, std::complex<float> real, std::complex<float> imaginary) {
    if (bin >= real_.size()) return;
    real_[bin] += real;
    imaginary_[bin] += imaginary;
  }

  RealFft fft_{kLoopFrames};
  std::vector<std::complex<float>> noise_;
  std::vector<std::complex<float>> real_ = std::vector<std::complex<float>>(fft_.bins());
  std::vector<std::complex<float>> imaginary_ = real_;
};

std::vector<Carrier> design_carriers(int bands) {
  const KaiserEdge edge;
  const std::vector<double> edges = band_edges(bands);
  std::vector<Carrier> carriers;
  for (int band = 0; band < bands; ++band) {
    for (Carrier& carrier : design_band(edge, edges[band], edges[band + 1], kCarriers / bands)) {
      carriers.push_back(std::move(carrier));
    }
  }
  return carriers;
}

// The table is written a cache line at a time.
constexpr int kGroup = 32;

void store_group(std::span<const std::int16_t> group, int first, std::span<std::int16_t> table) {
  for (int i = 0; i < 2 * kLoopFrames; ++i) {
    const int row = 2 * (i % kLoopFrames) + i / kLoopFrames;
    std::copy_n(&group[i * kGroup], kGroup, &table[row * kCarriers + first]);
  }
}

// The largest squared magnitude of an analytic signal, which is then set to zero.
float take_peak(std::span<float> signal) {
  float peak = 0;
  for (int i = 0; i < kLoopFrames; ++i) {
    peak =
        std::max(peak, signal[i] * signal[i] + signal[kLoopFrames + i] * signal[kLoopFrames + i]);
  }
  std::ranges::fill(signal, 0.0F);
  return peak;
}

}  // namespace

bool is_band_count(int bands) {
  return bands >= kMinBands && bands <= kCarriers &&
         std::has_single_bit(static_cast<unsigned>(bands));
}

std::vector<double> band_edges(int bands) {
  const int half = bands / 2;
  std::vector<double> edges{0};
  for (int i = 0; i < half; ++i) edges.push_back(std::lerp(kLowestEdge, 0.125, i / (half - 1.0)));
  for (int i = 1; i < half; ++i) edges.push_back(0.125 * std::pow(4, 1.0 * i / half));
  edges.push_back(0.5);
  return edges;
}

std::vector<double> loop_phases() {
  std::mt19937 bits;  // The standard fixes its sequence.
  std::vector<double> phases(kLoopSamples / 2 + 1);
  for (int bin = 1; bin < kLoopSamples / 2; ++bin) phases[bin] = pi * (bits() * 0x1p-31 - 1);
  return phases;
}

std::shared_ptr<const NoiseBank> NoiseBank::shared(int bands) {
#ifndef __wasi__  // which has no threads
  static std::mutex mutex;
#endif
  static std::map<int, std::weak_ptr<const NoiseBank>> banks;
  // Kept, so that a batch or an editor that compiles again and again builds it once.
  static std::shared_ptr<const NoiseBank> latest;
#ifndef __wasi__
  const std::scoped_lock lock(mutex);
#endif
  latest = banks[bands].lock();
  if (!latest) banks[bands] = latest = std::make_shared<const NoiseBank>(bands);
  return latest;
}

NoiseBank::NoiseBank(int bands)
    : bands_(bands), table_(2 * kLoopFrames * kCarriers), basis_(2 * kHop * kCarriers) {
  constexpr float kStepsPerRms = 4096;  // full scale is 8 times the RMS, which no carrier reaches
  const std::vector<Carrier> carriers = design_carriers(bands);
  CarrierSampler sampler;
  std::vector<float> signal(2 * kLoopFrames);
  std::vector<float> band(signal.size());
  std::vector<std::int16_t> group(signal.size() * kGroup);
  std::vector<double> steps(kCarriers);
  float peak = 0;
  for (int c = 0; c < kCarriers; ++c) {
    steps[c] = sampler.sample(carriers[c], signal.data()) / kStepsPerRms;
    const auto scale = static_cast<float>(1 / steps[c]);
    for (int i = 0; i < 2 * kLoopFrames; ++i) {
      band[i] += signal[i];
      const int rounded = static_cast<int>(signal[i] * scale + 32768.5F) - 32768;
      group[i * kGroup + c % kGroup] = static_cast<std::int16_t>(rounded);
    }
    if ((c + 1) % (kCarriers / bands) == 0) peak = std::max(peak, take_peak(band));
    if ((c + 1) % kGroup == 0) store_group(group, c + 1 - kGroup, table_);
  }
  gain_ = 1 / std::sqrt(peak);

  for (int offset = 0; offset < kHop; ++offset) {
    for (int c = 0; c < kCarriers; ++c) {
      const double weight = gain_ * steps[c] * (kHop - offset) / kHop;
      const double angle = 2 * pi * carriers[c].freq * offset;
      basis_[offset * kCarriers + c] = weight * std::cos(angle);
      basis_[(kHop + offset) * kCarriers + c] = weight * std::sin(angle);
    }
  }
  even_ = Dense(basis().first(kHop * kCarriers), kHop);
  odd_ = Dense(basis().last(kHop * kCarriers), kHop);
}

double NoiseBank::total_rms() const { return gain_ * std::sqrt(kLoopSamples / 4.0); }

}  // namespace thrum
