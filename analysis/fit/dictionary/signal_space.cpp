// The coordinates are the Cholesky factor of the inner products, less the dimensions that a sound
// would add only by rounding.
#include "analysis/fit/dictionary/signal_space.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace thrum {
namespace {

// So many frames of every sound stay in the cache together.
constexpr std::size_t kStretchFrames = 256;
constexpr double kMinNewEnergy = 1e-8;  // as a share of the sound's

void add_stretch(std::span<const Audio> sounds, std::size_t channel, std::size_t begin,
                 std::vector<double>& products) {
  std::vector<std::size_t> sounding;
  for (std::size_t i = 0; i < sounds.size(); ++i) {
    if (sounds[i].frames() > begin) sounding.push_back(i);
  }
  Eigen::MatrixXd stretch = Eigen::MatrixXd::Zero(kStretchFrames, std::ssize(sounding));
  for (int i = 0; i < stretch.cols(); ++i) {
    const std::vector<float>& samples = sounds[sounding[i]].channels[channel];
    std::copy_n(&samples[begin], std::min(kStretchFrames, samples.size() - begin), &stretch(0, i));
    for (int j = 0; j <= i; ++j) {
      products[sounding[i] * sounds.size() + sounding[j]] += stretch.col(i).dot(stretch.col(j));
    }
  }
}

}  // namespace

std::vector<double> inner_products(std::span<const Audio> sounds, const FitProgress& progress) {
  const std::size_t count = sounds.size();
  const std::size_t frames = std::ranges::max_element(sounds, {}, &Audio::frames)->frames();
  std::vector<double> products(count * count);
  for (std::size_t begin = 0; begin < frames; begin += kStretchFrames) {
    if (progress) progress(1.0 * begin / frames);
    for (std::size_t c = 0; c < sounds[0].channels.size(); ++c)
      add_stretch(sounds, c, begin, products);
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < i; ++j) products[j * count + i] = products[i * count + j];
  }
  return products;
}

SignalSpace::SignalSpace(std::span<const Audio> sounds, const FitProgress& progress)
    : sounds_(sounds) {
  const std::vector<double> products = inner_products(sounds, progress);
  for (std::size_t i = 0; i < sounds.size(); ++i) {
    const double* row = &products[i * sounds.size()];
    Coordinates x;
    for (const std::size_t axis : axes_) {
      const Coordinates& other = coordinates_[axis];
      x.push_back((row[axis] - std::inner_product(x.begin(), x.end(), other.begin(), 0.0)) /
                  other.back());
    }
    const double rest = row[i] - std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
    if (rest > kMinNewEnergy * row[i]) {
      x.push_back(std::sqrt(rest));
      axes_.push_back(i);
    }
    coordinates_.push_back(std::move(x));
  }
  for (Coordinates& x : coordinates_) x.resize(axes_.size());
}

Audio SignalSpace::sound_at(Coordinates point, std::size_t frames) const {
  for (std::size_t d = axes_.size(); d-- > 0;) {
    const Coordinates& axis = coordinates_[axes_[d]];
    point[d] /= axis[d];
    for (std::size_t e = 0; e < d; ++e) point[e] -= point[d] * axis[e];
  }
  Audio sound{sounds_[0].rate, {}};
  for (std::size_t c = 0; c < sounds_[0].channels.size(); ++c) {
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(frames);
    for (std::size_t d = 0; d < axes_.size(); ++d) {
      const std::vector<float>& samples = sounds_[axes_[d]].channels[c];
      const auto count = static_cast<Eigen::Index>(std::min(frames, samples.size()));
      sum.head(count) +=
          point[d] * Eigen::Map<const Eigen::VectorXf>(samples.data(), count).cast<double>();
    }
    sound.channels.emplace_back(sum.data(), sum.data() + frames);
  }
  return sound;
}

}  // namespace thrum
