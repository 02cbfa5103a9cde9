#include "analysis/train/specsingan/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/audio/levels.h"
#include "base/error.h"
#include "base/limits.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/core/stft.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::specsingan {
namespace {

constexpr int kUsualRate = 44100;
constexpr int kMinFrames = 2 * kMinSide;
constexpr double kBlockSeconds = 0.005;
// The layers, mixed as they were recorded, peak here, which leaves room for louder takes.
constexpr float kMixPeak = 0.5F;
// As natural logs: 90 dB of range below the loudest cell, and takes may pass that by 6 dB.
constexpr float kRange = 10.36F;
constexpr float kHeadroom = 0.69F;

// A layer without the silence around it.
struct Cut {
  std::vector<float> samples;
  std::size_t onset;
};

// The peak of a quiet block, which is the background noise if the recording has any silence.
float background(std::span<const float> samples, std::size_t block) {
  std::vector<float> peaks;
  for (std::size_t at = 0; at < samples.size(); at += block) {
    peaks.push_back(peak_of(samples.subspan(at, std::min(block, samples.size() - at))));
  }
  const auto quiet = peaks.begin() + std::ssize(peaks) / 10;
  std::ranges::nth_element(peaks, quiet);
  return *quiet;
}

Cut cut_layer(std::span<const float> samples, int rate) {
  const float peak = peak_of(samples);
  const float noise = background(samples, std::lround(kBlockSeconds * rate));
  const auto above = [](float level) { return [level](float x) { return std::abs(x) >= level; }; };
  const auto first =
      std::ranges::find_if(samples, above(std::clamp(3 * noise, 0.01F * peak, 0.05F * peak)));
  const auto last = std::find_if(samples.rbegin(), samples.rend(),
                                 above(std::clamp(2 * noise, 0.001F * peak, 0.005F * peak)));
  return {{first, last.base()}, static_cast<std::size_t>(first - samples.begin())};
}

void shorten(std::vector<float>& samples, std::size_t length) {
  samples.resize(length);
  const std::size_t fade = length / 10;
  for (std::size_t i = 0; i < fade; ++i) {
    samples[length - 1 - i] *= static_cast<float>(i) / static_cast<float>(fade);
  }
}

std::vector<Cut> cut_layers(std::span<const Recording> recordings, double max_seconds,
                            Source& source) {
  const int rate = source.shape.rate;
  std::vector<Cut> cuts;
  for (const Recording& recording : recordings) {
    MonoSound sound = to_mono(recording);
    const std::vector<float> samples = resample(sound.without_offset(), sound.rate, rate);
    if (samples.empty() || peak_of(samples) < 1e-5F) {
      throw Error(fmt::format("'{}' is silent at {} Hz", recording.path, rate));
    }
    Cut& cut = cuts.emplace_back(cut_layer(samples, rate));
    if (const std::size_t most = std::lround(max_seconds * rate); cut.samples.size() > most) {
      sound.notes.push_back(
          fmt::format("it lasts {:.2f} s, and is faded out by {:g} s; --max-length keeps more",
                      static_cast<double>(cut.samples.size()) / rate, max_seconds));
      shorten(cut.samples, most);
    }
    for (const std::string& note : sound.notes) {
      source.notes.push_back(fmt::format("'{}': {}", recording.path, note));
    }
  }
  return cuts;
}

// Keeps the layers' timing and balance in the shape, and brings each to a peak of 1.
void separate_mix(std::vector<Cut>& cuts, std::span<const Recording> recordings, Shape& shape) {
  const std::size_t earliest = std::ranges::min_element(cuts, {}, &Cut::onset)->onset;
  std::vector<float> mix;
  float loudest = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    std::vector<float>& samples = cuts[i].samples;
    const std::size_t offset = cuts[i].onset - earliest;
    if (static_cast<double>(offset) > kMaxOffsetSeconds * shape.rate) {
      throw Error(fmt::format("'{}' starts more than {:g} s after the first layer",
                              recordings[i].path, kMaxOffsetSeconds));
    }
    mix.resize(std::max(mix.size(), offset + samples.size()));
    add_scaled(samples.data(), 1, std::span(mix).subspan(offset, samples.size()));
    const float peak = peak_of(samples);
    for (float& sample : samples) sample /= peak;
    shape.layers.push_back({peak, static_cast<int>(offset)});
    loudest = std::max(loudest, peak);
  }
  for (Layer& layer : shape.layers) layer.gain *= kMixPeak / std::max(loudest, peak_of(mix));
}

// Also sets the floor and the ceiling.
Grid log_magnitudes(const std::vector<Cut>& cuts, Shape& shape) {
  Grid levels(shape.whole(), shape.channels());
  Stft stft(shape.fft_size);
  for (int layer = 0; layer < shape.channels(); ++layer) {
    std::vector<float> samples(static_cast<std::size_t>(shape.frames) * shape.hop());
    std::ranges::copy(cuts[layer].samples, samples.begin() + shape.lead());
    for (int frame = 0; frame < shape.frames; ++frame) {
      const std::span<const float> power =
          stft.power_at(samples, static_cast<std::size_t>(frame) * shape.hop());
      for (int bin = 0; bin < shape.whole().rows; ++bin) {
        levels.cell(bin, frame)[layer] = std::sqrt(power[bin]);
      }
    }
  }
  const float loudest = std::log(std::ranges::max(levels.values()));
  shape.ceiling = loudest + kHeadroom;
  shape.floor = loudest - kRange;
  const float added = std::exp(loudest - kRange);
  for (float& level : levels.values()) level = std::log(level + added);
  return levels;
}

// The thesis takes one mean from everything. With a mean for each bin, the network need not learn
// the sound's overall spectrum.
void standardize(Source& source, bool by_bin) {
  const GridSize size = source.levels.size();
  source.mean = Grid({size.rows, 1}, source.levels.channels());
  for (int bin = 0; bin < size.rows; ++bin) {
    for (int frame = 0; frame < size.columns; ++frame) {
      add_scaled(source.levels.cell(bin, frame).data(), 1.0F / static_cast<float>(size.columns),
                 source.mean.row(bin));
    }
  }
  if (const std::span<float> means = source.mean.values(); !by_bin) {
    const double sum = std::accumulate(means.begin(), means.end(), 0.0);
    std::ranges::fill(means, static_cast<float>(sum / static_cast<double>(means.size())));
  }
  for (int bin = 0; bin < size.rows; ++bin) {
    for (int frame = 0; frame < size.columns; ++frame) {
      add_scaled(source.mean.row(bin).data(), -1, source.levels.cell(bin, frame));
    }
  }
  const std::span<float> levels = source.levels.values();
  const double squares = std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0);
  source.shape.deviation = std::sqrt(squares / static_cast<double>(levels.size()));
  for (float& level : levels) level /= static_cast<float>(source.shape.deviation);
}

int rate_for(std::span<const Recording> layers, const train::SpecsinganOptions& options) {
  if (options.rate) return *options.rate;
  if (options.preset == train::Preset::kPaper) return kUsualRate;
  double highest = kMinRate;
  for (const Recording& layer : layers) highest = std::max<double>(highest, layer.audio.rate);
  return static_cast<int>(std::min<double>(highest, kUsualRate));
}

}  // namespace

Source make_source(std::span<const Recording> layers, const train::SpecsinganOptions& options) {
  if (layers.empty() || layers.size() > kMaxLayers) {
    throw Error(fmt::format(
        "a SpecSinGAN learns one sound from 1 to {} files that play together, and there are {}",
        kMaxLayers, layers.size()));
  }
  Source source{.shape = {.rate = rate_for(layers, options), .fft_size = options.fft_size}};
  Shape& shape = source.shape;
  std::vector<Cut> cuts = cut_layers(layers, options.max_seconds, source);
  separate_mix(cuts, layers, shape);
  shape.frames = kMinFrames;
  for (const Cut& cut : cuts) {
    const int samples = shape.lead() + static_cast<int>(cut.samples.size());
    shape.frames = std::max(shape.frames, samples / shape.hop() + 2);
  }
  if (shape.frames > kMaxCells / shape.whole().rows) {
    throw Error("the sound is too long for a SpecSinGAN; lower --max-length or --rate");
  }
  source.levels = log_magnitudes(cuts, shape);
  standardize(source, options.preset != train::Preset::kPaper);
  return source;
}

}  // namespace thrum::specsingan
