#include "analysis/measure/texture/model.h"

#include <algorithm>
#include <cmath>

#include "analysis/measure/texture/kernels.h"
#include "base/error.h"
#include "base/random.h"

namespace thrum::texture {
namespace {

using S = TextureStatistics;

// Noise this far under the sound gives silences and empty bands statistics that mean something.
constexpr double kFloor = 1e-4;

std::span<const float> parts_of(std::span<const Bin> bins) {
  return {reinterpret_cast<const float*>(bins.data()), 2 * bins.size()};
}

}  // namespace

Model::Model(int frames) : cochlea_(frames), envelopes_(frames), peaks_(frames) {
  for (const double hz : fine_band_edges()) {
    fine_edges_.push_back(std::max<int>(1, std::lround(hz * frames / kEnvelopeRate)));
  }
}

TextureStatistics Model::measure(std::span<const Bin> sound, S::Set set) {
  TextureStatistics out = S::zeros(set);
  for (std::size_t i = 0; i + 1 < fine_edges_.size(); ++i) {
    const auto band = parts_of(sound.subspan(fine_edges_[i], fine_edges_[i + 1] - fine_edges_[i]));
    out.values[S::kSpectrum][i] = std::sqrt(2 * dot(band, band));
  }
  envelopes_.measure(cochlea_.envelopes(sound), out);
  if (set == S::Set::kFull) peaks_.measure(sound, out.values[S::kPeaks]);
  return out;
}

void Model::gradient(std::span<const Bin> sound, const TextureStatistics& measured,
                     const TextureStatistics& slopes, std::span<Bin> out) {
  out[0] = 0;
  for (std::size_t i = 0; i + 1 < fine_edges_.size(); ++i) {
    const auto scale = static_cast<float>(slopes.values[S::kSpectrum][i] /
                                          std::max(measured.values[S::kSpectrum][i], 1e-20));
    for (int bin = fine_edges_[i]; bin < fine_edges_[i + 1]; ++bin) out[bin] = sound[bin] * scale;
  }
  cochlea_.add_gradient(envelopes_.gradient(measured, slopes), out);
  if (slopes.set() == S::Set::kFull) peaks_.add_gradient(slopes.values[S::kPeaks], out);
}

TextureStatistics measure_period(std::span<const float> period, S::Set set) {
  Model model(static_cast<int>(period.size()) / kSamplesPerFrame);
  Spectrum sound(model.bins());
  Transforms().to_spectrum(period, sound);
  sound[0] = 0;
  const double power = dot(parts_of(sound), parts_of(sound));
  if (power < 1e-20) throw Error("a silent sound has no texture statistics");
  // A uniform draw has a third of its peak's power, and a bin has two of them.
  const double height = kFloor * std::sqrt(1.5 * power / sound.size());
  Random random(1);
  for (Bin& bin : sound) {
    const double re = height * random.bipolar();
    bin += Bin(re, height * random.bipolar());
  }
  return model.measure(sound, set);
}

}  // namespace thrum::texture
