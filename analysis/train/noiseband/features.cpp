#include "analysis/train/noiseband/features.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "nodes/dsp/core/window.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum::train {
namespace {

constexpr float kLoudnessRangeDb = 90;

// The gain of IEC 61672's A-weighting.
double a_weighting(double freq_hz) {
  const double f2 = freq_hz * freq_hz;
  return 1.2589 * 12194 * 12194 * f2 * f2 /
         ((f2 + 20.6 * 20.6) * std::sqrt((f2 + 107.7 * 107.7) * (f2 + 737.9 * 737.9)) *
          (f2 + 12194.0 * 12194));
}

}  // namespace

Spectrometer::Spectrometer(int size)
    : fft_(size), window_(size), frame_(size), spectrum_(fft_.bins()), magnitudes_(fft_.bins()) {
  for (int i = 0; i < size; ++i) {
    window_[i] = hann_at(1.0 * i / size) / std::sqrt(0.375 * size);
  }
}

const std::vector<float>& Spectrometer::at(std::span<const float> sound, std::size_t centre) {
  for (std::size_t i = 0; i < frame_.size(); ++i) {
    const std::size_t index = centre + i - frame_.size() / 2;  // wraps to a huge one before 0
    frame_[i] = index < sound.size() ? sound[index] * window_[i] : 0;
  }
  fft_.forward(frame_, spectrum_);
  std::ranges::transform(spectrum_, magnitudes_.begin(), [](std::complex<float> bin) {
    return std::sqrt(bin.real() * bin.real() + bin.imag() * bin.imag());
  });
  return magnitudes_;
}

std::vector<float> loudness_db(std::span<const float> sound, double rate) {
  constexpr int kSize = 128;
  Spectrometer spectrometer(kSize);
  std::vector<double> weights;
  for (int bin = 0; bin <= kSize / 2; ++bin) {
    weights.push_back(std::pow(a_weighting(bin * rate / kSize), 2) / (kSize / 2.0));
  }
  std::vector<float> levels(sound.size() / kHop);
  for (std::size_t frame = 0; frame < levels.size(); ++frame) {
    const std::vector<float>& bins = spectrometer.at(sound, frame * kHop);
    double power = 1e-20;
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
      power += weights[bin] * bins[bin] * bins[bin];
    levels[frame] = 10 * std::log10(power);
  }
  const float floor = *std::ranges::max_element(levels) - kLoudnessRangeDb;
  for (float& level : levels) level = std::max(level, floor);
  return levels;
}

std::vector<float> centroid_hz(std::span<const float> sound, double rate) {
  constexpr int kSize = 512;
  constexpr int kFramesApart = kSize / 4 / kHop;
  Spectrometer spectrometer(kSize);
  const auto measure = [&](std::size_t frame) {
    const std::vector<float>& bins = spectrometer.at(sound, frame * kHop);
    double moment = 0;
    double sum = 1e-12;
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
      moment += bin * bins[bin];
      sum += bins[bin];
    }
    return moment / sum * rate / kSize;
  };
  std::vector<float> centroids(sound.size() / kHop);
  double before = 0;
  double after = measure(0);
  for (std::size_t frame = 0; frame < centroids.size(); ++frame) {
    if (frame % kFramesApart == 0) before = std::exchange(after, measure(frame + kFramesApart));
    centroids[frame] = std::lerp(before, after, 1.0 * (frame % kFramesApart) / kFramesApart);
  }
  return centroids;
}

}  // namespace thrum::train
