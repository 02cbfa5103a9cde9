#include "tests/support/measure.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "base/random.h"
#include "nodes/dsp/core/fft.h"

namespace thrum::test {

constexpr double kTurn = 2 * std::numbers::pi;

double decibels(double amplitude) { return 20 * std::log10(std::max(amplitude, 1e-20)); }

double peak(std::span<const float> x) { return max_difference(x, std::vector<float>(x.size())); }

double rms(std::span<const float> x) {
  double sum = 0;
  for (const double sample : x) sum += sample * sample;
  return std::sqrt(sum / x.size());
}

double max_difference(std::span<const float> a, std::span<const float> b) {
  if (a.size() != b.size()) return INFINITY;
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(double{a[i]} - b[i]);
    if (!std::isfinite(difference)) return INFINITY;
    most = std::max(most, difference);
  }
  return most;
}

double max_step(std::span<const float> x) {
  return max_difference(x.first(x.size() - 1), x.subspan(1));
}

double snr_db(std::span<const float> made, std::span<const float> target) {
  std::vector<float> error(target.begin(), target.end());
  for (std::size_t i = 0; i < std::min(made.size(), error.size()); ++i) error[i] -= made[i];
  return decibels(rms(target)) - decibels(rms(error));
}

std::complex<double> spectrum_at(std::span<const float> x, double freq_hz, double rate) {
  const std::complex<double> step = std::polar(1.0, -kTurn * freq_hz / rate);
  std::complex<double> turn = 1;
  std::complex<double> sum = 0;
  for (const double sample : x) {
    sum += sample * turn;
    turn *= step;
  }
  return sum;
}

double amplitude_at(std::span<const float> x, double freq_hz, double rate) {
  std::vector<float> windowed(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double t = kTurn * i / x.size();
    windowed[i] = x[i] * (0.35875 - 0.48829 * std::cos(t) + 0.14128 * std::cos(2 * t) -
                          0.01168 * std::cos(3 * t));
  }
  return 2 * std::abs(spectrum_at(windowed, freq_hz, rate)) / (0.35875 * x.size());
}

double band_level_db(std::span<const float> x, double low_hz, double high_hz, double rate) {
  RealFft fft(std::bit_ceil(x.size()));
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(x, spectrum);
  double sum = 0;
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    const double freq_hz = bin * rate / fft.size();
    if (freq_hz >= low_hz && freq_hz < high_hz) sum += std::norm(spectrum[bin]);
  }
  return decibels(std::sqrt(2 * sum / fft.size() / x.size()));
}

std::vector<float> sine(int frames, double freq_hz, double rate, double amplitude) {
  std::vector<float> x(frames);
  for (int i = 0; i < frames; ++i) x[i] = amplitude * std::sin(kTurn * freq_hz * i / rate);
  return x;
}

std::vector<float> white_noise(int frames, std::uint64_t seed) {
  Random random(seed);
  std::vector<float> x(frames);
  for (float& sample : x) sample = random.bipolar();
  return x;
}

std::string wav_bytes(const std::vector<std::vector<float>>& channels, int rate) {
  std::string bytes;
  const auto put = [&](std::size_t value, int count) {
    for (int i = 0; i < count; ++i) bytes += static_cast<char>(value >> (8 * i));
  };
  const std::size_t frame_bytes = 4 * channels.size();
  const std::size_t data_bytes = frame_bytes * channels[0].size();
  bytes += "RIFF";
  put(36 + data_bytes, 4);
  bytes += "WAVEfmt ";
  put(16, 4);
  put(3, 2);
  put(channels.size(), 2);
  put(rate, 4);
  put(rate * frame_bytes, 4);
  put(frame_bytes, 2);
  put(32, 2);
  bytes += "data";
  put(data_bytes, 4);
  for (std::size_t i = 0; i < channels[0].size(); ++i) {
    for (const auto& channel : channels) put(std::bit_cast<std::uint32_t>(channel[i]), 4);
  }
  return bytes;
}

}  // namespace thrum::test
