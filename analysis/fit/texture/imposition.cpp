// The paper adjusts one envelope at a time and then rebuilds the sound, which undoes part of each
// adjustment. Here the gradient runs through the whole model to the sound's own spectrum.
#include "analysis/fit/texture/imposition.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/fit/texture/lbfgs.h"
#include "analysis/measure/texture/model.h"
#include "base/random.h"

namespace thrum {
namespace {

using S = TextureStatistics;
using texture::Bin;

// A class of positive values spans decades, so its ratios count as well as its differences.
struct RatioTerm {
  double weight = 0;
  double floor = 0;  // values under this hardly count
};

RatioTerm ratio_term(int which) {
  if (which == S::kSpectrum) return {0.5, 1e-9};
  if (which == S::kMean) return {4, 1e-4};
  if (which == S::kVariance) return {0.5, 1e-4};
  if (which == S::kKurtosis) return {0.5, 1e-2};
  if (which == S::kModulationPower) return {0.25, 1e-3};
  if (which == S::kPeaks) return {3, 1e-9};
  return {};
}

// Each class adds its squared error over its squared target: the inverse of its SNR.
double loss_of(const S& made, const S& target, S& slopes) {
  double loss = 0;
  for (int which = 0; which < S::kClassCount; ++which) {
    const std::vector<double>& goal = target.values[which];
    const double power = std::inner_product(goal.begin(), goal.end(), goal.begin(), 1e-30);
    const RatioTerm term = ratio_term(which);
    for (std::size_t i = 0; i < goal.size(); ++i) {
      const double value = made.values[which][i];
      double& slope = slopes.values[which][i];
      slope = 0;
      // A recording that is too short to measure a statistic leaves it at zero, and free.
      if (goal[i] == 0) continue;
      loss += std::pow(value - goal[i], 2) / power;
      slope = 2 * (value - goal[i]) / power;
      if (term.weight == 0) continue;
      const double ratio = std::log((value + term.floor) / (goal[i] + term.floor));
      loss += term.weight * ratio * ratio / goal.size();
      slope += 2 * term.weight * ratio / (value + term.floor) / goal.size();
    }
  }
  return loss;
}

// The descent's variables are the spectrum over `scales`, which evens out how much each one
// matters.
struct Start {
  std::vector<float> scales;
  std::vector<float> point;
};

// The mean height of the clicks in the first noise, in its standard deviations.
double click_height(const S& target) {
  constexpr double kCrestOfNoise = 2.6;
  if (target.set() != S::Set::kFull) return 0;
  return std::clamp(12 * (texture::Peaks::crest(target.values[S::kPeaks]) - kCrestOfNoise), 0.0,
                    7.0);
}

// White noise with faint clicks. Every band finds its first peaks at those, so the cracks that the
// descent grows are broad.
texture::Spectrum first_noise(int bins, double height, std::uint64_t seed) {
  constexpr double kClicksPerSample = 40 / S::kRate;
  Random random(derive_seed(seed, "texture"));
  std::vector<float> noise(2 * bins);
  for (float& sample : noise) {
    sample = random.normal();
    if (random.uniform() < kClicksPerSample) {
      sample += std::copysign(height * random.exponential(), sample);
    }
  }
  texture::Spectrum spectrum(bins);
  texture::Transforms().to_spectrum(noise, spectrum);
  // Each real and imaginary part gets a variance of 1.
  for (Bin& bin : spectrum) bin *= std::sqrt(4.0F * bins);
  return spectrum;
}

Start shaped_noise(const texture::Model& model, const S& target, double bin_hz,
                   std::uint64_t seed) {
  Start start{std::vector<float>(model.bins()), std::vector<float>(2 * model.bins())};
  const texture::Spectrum noise = first_noise(model.bins(), click_height(target), seed);
  const std::vector<int>& edges = model.fine_edges();
  const std::vector<double>& spectrum = target.values[S::kSpectrum];
  double density = 0;
  for (std::size_t band = spectrum.size(); band-- > 0;) {
    const int width = edges[band + 1] - edges[band];
    if (width == 0) continue;
    if (spectrum[band] > 0) density = spectrum[band] / std::sqrt(4.0 * width);
    const double ease = std::pow(edges[band] * bin_hz + 230, 0.2);
    for (int bin = edges[band]; bin < edges[band + 1]; ++bin) {
      start.scales[bin] = density * ease;
      start.point[2 * bin] = noise[bin].real() / ease;
      start.point[2 * bin + 1] = noise[bin].imag() / ease;
    }
  }
  return start;
}

double worst_snr_db(const S& made, const S& target) {
  double worst = 1000;
  for (int which = 0; which < S::kClassCount; ++which) {
    if (target.values[which].empty()) continue;
    worst = std::min(worst, texture_snr_db(made, target, static_cast<S::Class>(which)));
  }
  return worst;
}

}  // namespace

Imposition impose_statistics(const S& target, const ImpositionOptions& options,
                             const FitProgress& progress) {
  const int frames = texture::quick_size_above(std::ceil(options.seconds * texture::kEnvelopeRate));
  texture::Model model(frames);
  Start start = shaped_noise(model, target, texture::kEnvelopeRate / frames, options.seed);
  texture::Spectrum sound(model.bins());
  texture::Spectrum change(model.bins());
  S made;
  S slopes = target;

  const auto set_sound = [&](std::span<const float> point) {
    for (std::size_t i = 0; i < sound.size(); ++i) {
      sound[i] = Bin(point[2 * i], point[2 * i + 1]) * start.scales[i];
    }
  };
  const auto objective = [&](std::span<const float> point, std::span<float> gradient) {
    set_sound(point);
    made = model.measure(sound, target.set());
    const double loss = loss_of(made, target, slopes);
    model.gradient(sound, made, slopes, change);
    for (std::size_t i = 0; i < sound.size(); ++i) {
      // Each coefficient stands for its negative frequency too.
      gradient[2 * i] = 2 * change[i].real() * start.scales[i];
      gradient[2 * i + 1] = 2 * change[i].imag() * start.scales[i];
    }
    return loss;
  };
  Imposition result;
  double done = 0;
  texture::minimize_lbfgs(start.point, objective, [&] {
    const double snr_db = worst_snr_db(made, target);
    done = std::max({done, 1.0 * result.iterations / options.iterations,
                     std::pow(std::max(snr_db, 0.0) / options.goal_db, 2)});
    if (progress) progress(std::min(done, 1.0));
    if (done >= 1) return false;
    ++result.iterations;
    return true;
  });
  set_sound(start.point);
  result.samples.resize(frames * texture::kSamplesPerFrame);
  texture::Transforms().to_samples(sound, result.samples);
  return result;
}

}  // namespace thrum
