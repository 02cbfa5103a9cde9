#include "analysis/fit/modal/thesis.h"

#include <bit>

#include "nodes/dsp/core/fft.h"

namespace thrum::modal {
namespace {

using std::numbers::pi;

constexpr std::size_t kFftSize = 16384;
constexpr std::size_t kHop = kFftSize / 8;
constexpr std::size_t kWindow = kFftSize / 4;
constexpr double kQ = 1000;  // the middle of the author's 800 to 1200
// Half the width of the window's main lobe, in radians a frame.
constexpr double kLobe = 4 * 2 * pi / kWindow;

double blackman_harris(std::size_t n) {
  const double x = 2 * pi * n / kWindow;
  return 0.35875 - 0.48829 * std::cos(x) + 0.14128 * std::cos(2 * x) - 0.01168 * std::cos(3 * x);
}

// The first frame is centred on the attack.
std::vector<double> mean_magnitudes(std::span<const float> sound) {
  RealFft fft(kFftSize);
  std::vector<float> window(kWindow);
  for (std::size_t n = 0; n < kWindow; ++n) window[n] = blackman_harris(n);
  std::vector<float> padded(kWindow / 2);
  padded.insert(padded.end(), sound.begin(), sound.end());
  padded.resize(padded.size() + kWindow);
  std::vector<float> frame(kWindow);
  std::vector<std::complex<float>> spectrum(fft.bins());
  std::vector<double> sum(fft.bins());
  for (std::size_t at = 0; at + kWindow <= padded.size(); at += kHop) {
    for (std::size_t n = 0; n < kWindow; ++n) frame[n] = window[n] * padded[at + n];
    fft.forward(frame, spectrum);
    for (std::size_t bin = 0; bin < sum.size(); ++bin) sum[bin] += std::abs(spectrum[bin]);
  }
  return sum;
}

std::vector<float> notched(std::span<const float> sound, std::span<const double> angles) {
  RealFft fft(std::bit_ceil(sound.size() + 2 * kWindow));
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(sound, spectrum);
  const double step = 2 * pi / fft.size();
  for (const double angle : angles) {
    const std::size_t end = std::min<std::size_t>(fft.bins(), (angle + kLobe) / step + 1);
    for (std::size_t bin = std::ceil(std::max(0.0, angle - kLobe) / step); bin < end; ++bin) {
      spectrum[bin] *= std::pow(std::sin((bin * step - angle) / kLobe * pi / 2), 2);
    }
  }
  std::vector<float> rest(sound.size());
  fft.inverse(spectrum, rest);
  for (float& sample : rest) sample /= fft.size();
  return rest;
}

}  // namespace

std::vector<Partial> spectrum_peaks(std::span<const float> sound, double rate, std::size_t count) {
  const std::vector<double> levels = mean_magnitudes(sound);
  std::vector<Partial> peaks;
  for (std::size_t bin = 1 + 20 * kFftSize / rate; bin + 1 < levels.size(); ++bin) {
    if (levels[bin] <= levels[bin - 1] || levels[bin] < levels[bin + 1]) continue;
    const double angle = 2 * pi * bin / kFftSize;
    // A band-pass filter rings in proportion to its width.
    peaks.push_back({.angle = angle,
                     .damping = angle / (2 * kQ),
                     .amplitude = {0, -levels[bin] * angle},
                     .error_reduction = levels[bin]});
  }
  std::ranges::stable_sort(peaks, std::greater(), &Partial::error_reduction);
  peaks.resize(std::min(count, peaks.size()));

  std::vector<double> angles;
  double energy = 0;
  for (const Partial& peak : peaks) {
    angles.push_back(peak.angle);
    energy += peak.energy();
  }
  const double removed = std::max(0.0, energy_of(sound) - energy_of(notched(sound, angles)));
  for (Partial& peak : peaks) peak.amplitude *= std::sqrt(removed / energy);
  return peaks;
}

std::vector<float> without_peaks(std::span<const float> sound, const Model& model) {
  std::vector<double> angles;
  angles.reserve(model.modes.size());
  for (const Mode& mode : model.modes) angles.push_back(2 * pi * mode.freq_hz / model.rate);
  return notched(sound, angles);
}

}  // namespace thrum::modal
