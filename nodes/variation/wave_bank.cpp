#include "nodes/variation/wave_bank.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.h"
#include "base/limits.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

using Wave = WaveBank::Wave;

class Builder {
 public:
  Builder(const Dictionary& dictionary, double rate, std::array<bool, kFileOutputs> used)
      : dictionary_(dictionary), file_rate_(dictionary.atoms[0].rate), rate_(rate) {
    bank_.gram = dictionary.gram;
    bank_.atom_count = static_cast<int>(dictionary.atoms.size());
    bank_.sparsity = static_cast<int>(dictionary.patterns[0].atoms.size());
    bank_.fade_frames = static_cast<int>(WaveBank::kFadeSeconds * rate);
    const bool mono = dictionary.atoms[0].channels.size() == 1;
    for (int port = 0; port < kFileOutputs; ++port) {
      if (used[port] && (ports_.empty() || !mono)) ports_.push_back(port);
      bank_.routing[port] = used[port] ? static_cast<int>(ports_.size()) - 1 : -1;
    }
  }

  WaveBank build() && {
    check_size();
    for (int k = 0; k < bank_.atom_count; ++k) add_atom(k);
    for (const Dictionary::Source& source : dictionary_.sources) {
      bank_.sources.push_back({source.name, {}});
    }
    for (int i = 0; i < std::ssize(dictionary_.patterns); ++i) add_event(i);
    for (WaveBank::Source& source : bank_.sources) add_mean(source);
    return std::move(bank_);
  }

 private:
  int played_frames(std::size_t file_frames) const {
    return static_cast<int>(std::ceil(file_frames * rate_ / file_rate_)) + bank_.fade_frames;
  }

  void check_size() const {
    double frames = 0;
    std::vector<int> longest(dictionary_.sources.size());
    for (const Audio& atom : dictionary_.atoms) frames += played_frames(atom.frames());
    for (const Dictionary::Pattern& pattern : dictionary_.patterns) {
      frames += played_frames(pattern.frames) + kMaxFrames;
      longest[pattern.source] = std::max(longest[pattern.source], played_frames(pattern.frames));
    }
    frames += std::accumulate(longest.begin(), longest.end(), 0.0);
    if (frames * ports_.size() * sizeof(float) > kMaxFileBytes) {
      throw Error(fmt::format("the dictionary would take more than {} MB at {} Hz",
                              kMaxFileBytes >> 20, rate_));
    }
  }

  // An atom that was cut off would end in a click, so its last sample is held for the fade.
  void add_atom(int index) {
    const Audio& atom = dictionary_.atoms[index];
    Wave wave{played_frames(atom.frames()), {}, {index}, {1}};
    const int held = static_cast<int>(WaveBank::kFadeSeconds * file_rate_);
    for (const int port : ports_) {
      std::vector<float> samples =
          port == 0 ? atom.mono() : atom.channels[(port - 1) % atom.channels.size()];
      const float last = samples.back();
      for (int i = held; i-- > 0;) samples.push_back(last * i / held);
      samples = resample(samples, file_rate_, rate_);
      samples.resize(wave.frames);
      samples.resize(wave.frames + kMaxFrames);
      wave.signals.push_back(std::move(samples));
    }
    bank_.waves.push_back(std::move(wave));
  }

  Wave silent_wave(int frames) const {
    return {frames, std::vector(ports_.size(), std::vector<float>(frames + kMaxFrames)), {}, {}};
  }

  static void mix(const Wave& from, float gain, Wave& into) {
    for (std::size_t s = 0; s < into.signals.size(); ++s) {
      add_scaled(from.signals[s].data(), gain,
                 std::span(into.signals[s]).first(std::min(from.frames, into.frames)));
    }
  }

  double norm(const Dictionary::Pattern& pattern) const {
    double energy = 0;
    for (std::size_t i = 0; i < pattern.atoms.size(); ++i) {
      for (std::size_t j = 0; j < pattern.atoms.size(); ++j) {
        energy += 1.0 * pattern.weights[i] * pattern.weights[j] *
                  bank_.gram[pattern.atoms[i] * bank_.atom_count + pattern.atoms[j]];
      }
    }
    return std::sqrt(std::clamp(energy, 1e-30, 1e30));
  }

  void add_event(int index) {
    const Dictionary::Pattern& pattern = dictionary_.patterns[index];
    const auto level = static_cast<float>(norm(pattern));
    Wave wave = silent_wave(played_frames(pattern.frames));
    wave.atoms = pattern.atoms;
    for (std::size_t i = 0; i < wave.atoms.size(); ++i) {
      wave.weights.push_back(pattern.weights[i] / level);
      mix(bank_.waves[wave.atoms[i]], wave.weights[i], wave);
    }
    for (std::vector<float>& samples : wave.signals) {
      for (int i = 1; i < bank_.fade_frames; ++i) {
        samples[wave.frames - i] *= static_cast<float>(i) / bank_.fade_frames;
      }
    }
    WaveBank::Source& source = bank_.sources[pattern.source];
    if (dictionary_.sources[pattern.source].typical == index) source.typical = source.events.size();
    source.events.push_back({static_cast<int>(bank_.waves.size()), level, pattern.radius});
    bank_.waves.push_back(std::move(wave));
  }

  void add_mean(WaveBank::Source& source) {
    int frames = 0;
    for (const WaveBank::Event& event : source.events) {
      frames = std::max(frames, bank_.waves[event.wave].frames);
    }
    Wave mean = silent_wave(frames);
    mean.atoms.resize(bank_.atom_count);
    std::iota(mean.atoms.begin(), mean.atoms.end(), 0);
    mean.weights.resize(bank_.atom_count);
    const float share = 1.0F / source.events.size();
    for (const WaveBank::Event& event : source.events) {
      const Wave& wave = bank_.waves[event.wave];
      mix(wave, share, mean);
      for (int i = 0; i < bank_.sparsity; ++i)
        mean.weights[wave.atoms[i]] += share * wave.weights[i];
    }
    source.mean_wave = static_cast<int>(bank_.waves.size());
    bank_.waves.push_back(std::move(mean));
  }

  const Dictionary& dictionary_;
  double file_rate_;
  double rate_;
  std::vector<int> ports_;  // the output that each signal was made for
  WaveBank bank_;
};

}  // namespace

WaveBank make_wave_bank(const Dictionary& dictionary, double rate,
                        std::array<bool, kFileOutputs> used) {
  return Builder(dictionary, rate, used).build();
}

}  // namespace thrum
