#include "nodes/neural/wavegan/wavegan_noise.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "nodes/dsp/core/fft.h"

namespace thrum::wavegan {
namespace {

// The ERB scale is linear below this, and logarithmic above.
constexpr double kKneeHz = 230;

}  // namespace

NoiseLoops::NoiseLoops(const Shape& shape)
    : length_(shape.length), samples_(std::size_t{1} * shape.bands * (length_ + kGainHop)) {
  if (shape.bands == 0) return;
  RealFft fft(length_);
  // Of each bin among the bands' centres.
  std::vector<double> places(fft.bins());
  for (std::size_t bin = 0; bin < places.size(); ++bin) {
    places[bin] = (shape.bands - 1) * std::log1p(1.0 * bin * shape.rate / length_ / kKneeHz) /
                  std::log1p(shape.rate / 2.0 / kKneeHz);
  }
  Random phases;
  for (int band = 0; band < shape.bands; ++band) {
    std::vector<std::complex<float>> spectrum(fft.bins());
    double power = 0;
    for (std::size_t bin = 1; bin + 1 < spectrum.size(); ++bin) {
      if (std::abs(places[bin] - band) >= 1) continue;
      const double size = std::cos((places[bin] - band) * std::numbers::pi / 2);
      spectrum[bin] = std::polar(size, 2 * std::numbers::pi * phases.uniform());
      power += 2 * size * size;
    }
    if (power == 0) continue;  // narrower than a bin
    for (std::complex<float>& value : spectrum) value /= static_cast<float>(std::sqrt(power));
    const std::span loop = std::span(samples_).subspan(band * (length_ + kGainHop));
    fft.inverse(spectrum, loop.first(length_));
    std::ranges::copy(loop.first(kGainHop), &loop[length_]);
  }
}

Draw::Draw(const Shape& shape, Random random) : latent(shape.latent), starts(shape.bands) {
  for (float& value : latent) value = static_cast<float>(random.normal());
  for (int& start : starts) start = random.below(shape.length);
  for (int layer = 0; layer < shape.layers; ++layer) {
    std::vector<float>& values = jitter.emplace_back();
    if (shape.jitters(layer)) values.resize(std::size_t{1} * shape.frames(layer) * shape.jitter);
    for (float& value : values) value = static_cast<float>(random.normal());
  }
}

}  // namespace thrum::wavegan
