#include "analysis/train/wavegan/dataset.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/recordings/clean.h"
#include "base/error.h"
#include "base/text.h"
#include "nodes/dsp/core/window.h"
#include "nodes/dsp/resampling/resample.h"
#include "nodes/neural/wavegan/wavegan_shape.h"

namespace thrum::wavegan {
namespace {

// Enough for all that most people hear.
constexpr double kDefaultRate = 32000;
// Rumble below this says nothing of where a sound starts or ends.
constexpr double kRumbleHz = 80;
constexpr double kBlockSeconds = 0.002;
// A sound starts where its power first reaches this share of its highest: -24 dB.
constexpr double kOnsetShare = 0.004;
// In a noisy recording it must also stand 12 dB above the quietest fifth, or reach -12 dB.
constexpr double kAboveNoise = 16;
constexpr double kLeadSeconds = 0.004;
// It is over when this share of its energy has passed.
constexpr double kBodyShare = 0.99;
// The default length holds this share of the sounds.
constexpr double kFittingShare = 0.75;
// The last eighth of a sound fades, since it may be cut short or end in noise.
constexpr int kFadedPart = 8;

struct Sound {
  double rate;
  std::vector<float> samples;  // from just before its onset
  double body_seconds;
};

std::vector<double> block_energies(const std::vector<float>& samples, double rate, int block) {
  std::vector<double> energies(samples.size() / block + 1);
  const double coefficient = 1 - std::exp(-2 * std::numbers::pi * kRumbleHz / rate);
  std::array<double, 2> rumbles{};
  for (std::size_t i = 0; i < samples.size(); ++i) {
    double rest = samples[i];
    for (double& rumble : rumbles) {
      rumble += coefficient * (rest - rumble);
      rest -= rumble;
    }
    energies[i / block] += rest * rest;
  }
  return energies;
}

double onset_energy(std::vector<double> energies) {
  std::ranges::sort(energies);
  return std::clamp(kAboveNoise * energies[energies.size() / 5], kOnsetShare * energies.back(),
                    energies.back() / kAboveNoise);
}

Sound aligned(const MonoSound& mono) {
  std::vector<float> samples = mono.without_offset();
  const int block = static_cast<int>(kBlockSeconds * mono.rate);
  std::vector<double> energies = block_energies(samples, mono.rate, block);
  const double threshold = onset_energy(energies);
  const auto onset =
      std::ranges::find_if(energies, [&](double energy) { return energy >= threshold; });
  std::partial_sum(onset, energies.end(), onset);
  const auto end = std::lower_bound(onset, energies.end(), kBodyShare * energies.back());
  // Every sound gets the same lead, of silence if the recording has none.
  const auto lead = static_cast<std::ptrdiff_t>(kLeadSeconds * mono.rate);
  samples.insert(samples.begin(), lead, 0.0F);
  samples.erase(samples.begin(), samples.begin() + (onset - energies.begin()) * block);
  for (std::ptrdiff_t i = 0; i < lead; ++i) samples[i] *= static_cast<float>(i) / lead;
  // What no model can hold need not be kept.
  samples.resize(std::min(samples.size(), static_cast<std::size_t>(10 * mono.rate)));
  return {mono.rate, std::move(samples), kLeadSeconds + (end - onset) * kBlockSeconds};
}

std::vector<float> fitted(const Sound& sound, int rate, int length) {
  std::vector<float> samples = resample(sound.samples, sound.rate, rate);
  samples.resize(std::min<std::size_t>(samples.size(), length));
  const std::size_t faded = samples.size() / kFadedPart;
  for (std::size_t i = 0; i < faded; ++i) {
    samples.rbegin()[i] *= hann_fade(1.0 * i / faded);
  }
  samples.resize(length);
  const auto [low, high] = std::ranges::minmax(samples);
  const float gain = kPeak / std::max({high, -low, 1e-9F});
  for (float& sample : samples) sample *= gain;
  return samples;
}

std::vector<Sound> read_class(const ClassFiles& files, const Excerpt& excerpt, bool is_raw,
                              std::vector<std::string>& notes) {
  std::vector<Sound> sounds;
  for (const std::string& path : files.paths) {
    try {
      Recording recording{path, read_excerpt(path, excerpt)};
      if (!is_raw) clean_events(recording, notes);
      const MonoSound mono = to_mono(recording);
      for (const std::string& note : mono.notes) notes.push_back(fmt::format("{}: {}", path, note));
      sounds.push_back(aligned(mono));
    } catch (const Error& error) {
      notes.push_back(fmt::format("{}; it is left out", error.what()));
    }
  }
  return sounds;
}

// Fills in what is 0.
void choose_size(const std::vector<std::vector<Sound>>& classes, Dataset& data) {
  std::vector<double> bodies;
  double highest_rate = 0;
  for (const std::vector<Sound>& sounds : classes) {
    for (const Sound& sound : sounds) {
      bodies.push_back(sound.body_seconds);
      highest_rate = std::max(highest_rate, sound.rate);
    }
  }
  std::ranges::sort(bodies);
  if (data.rate == 0) data.rate = static_cast<int>(std::min(highest_rate, kDefaultRate));
  if (data.length == 0) {
    const double wanted = bodies[static_cast<int>(kFittingShare * bodies.size())] * data.rate;
    data.length = std::bit_ceil<unsigned>(std::clamp<double>(wanted, kMinLength, kMaxLength));
  }
  const double seconds = 1.0 * data.length / data.rate;
  data.notes.push_back(fmt::format(
      "{} in {}; a take is {} samples at {} Hz, {:.2f} s", plural(bodies.size(), "sound"),
      plural(classes.size(), "class", "classes"), data.length, data.rate, seconds));
  if (const auto cut = bodies.end() - std::ranges::upper_bound(bodies, seconds); cut > 0) {
    data.notes.push_back(fmt::format(
        "{} of them faded out early, the longest from {:.2f} s; raise --length, lower --rate, or "
        "cut up files of several hits with 'thrum split'",
        cut, bodies.back()));
  }
}

}  // namespace

Dataset read_dataset(std::span<const ClassFiles> classes, int rate, int length,
                     const Excerpt& excerpt, bool is_raw) {
  Dataset data{rate, length};
  std::vector<std::vector<Sound>> all;
  for (const ClassFiles& files : classes) {
    std::vector<Sound> sounds = read_class(files, excerpt, is_raw, data.notes);
    if (sounds.empty()) {
      data.notes.push_back(fmt::format("the class '{}' has no sound left", files.name));
      continue;
    }
    data.classes.push_back(files.name);
    all.push_back(std::move(sounds));
  }
  if (all.empty()) {
    const std::string first = data.notes.empty() ? "" : data.notes[0];
    throw Error("there is nothing to train on: " + first.substr(0, first.rfind(';')));
  }
  choose_size(all, data);
  for (const std::vector<Sound>& sounds : all) {
    auto& fitted_sounds = data.sounds.emplace_back();
    for (const Sound& sound : sounds)
      fitted_sounds.push_back(fitted(sound, data.rate, data.length));
  }
  return data;
}

}  // namespace thrum::wavegan
