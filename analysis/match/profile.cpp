#include "analysis/match/profile.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/measure/series.h"
#include "base/quantity.h"
#include "nodes/dsp/core/band_scale.h"
#include "nodes/dsp/core/stft.h"

namespace thrum::match {
namespace {

using Samples = std::span<const float>;

constexpr std::size_t kSize = 1024;
constexpr std::size_t kHop = 240;
constexpr double kFrameRate = kProfileRate / kHop;
constexpr double kLowestHz = 35;
constexpr double kHighestHz = 11500;
constexpr int kBroadBands = 8;
constexpr int kFineBands = 150;
constexpr double kLongestOneShotSeconds = 6;
constexpr std::array<double, Profile::kParts> kWeights{0.6, 0.4, 1, 0.6, 1.2, 0.8, 0.8};

// Loudness grows by about this power of energy. What lies 50 dB down then counts a tenth.
float compressed(double share) { return std::pow(static_cast<float>(std::max(share, 0.0)), 0.2F); }

std::vector<double> hop_powers(Samples x) {
  std::vector<double> powers((x.size() + kHop - 1) / kHop);
  for (std::size_t hop = 0; hop < powers.size(); ++hop) {
    for (const double sample : x.subspan(hop * kHop, std::min(kHop, x.size() - hop * kHop)))
      powers[hop] += sample * sample;
  }
  return powers;
}

// From where it comes within 35 dB of its peak, and stands clear of any noise before it.
Samples from_onset(Samples x) {
  const std::vector<double> powers = hop_powers(x);
  const auto peak = std::ranges::max_element(powers);
  if (x.empty() || !(*peak > 0) || !std::isfinite(*peak)) return {};
  const double quiet = peak == powers.begin() ? 0 : *std::min_element(powers.begin(), peak);
  const double floor = std::clamp(10 * quiet, *peak * 3e-4, *peak * 0.03);
  const auto first = std::ranges::find_if(powers, [&](double power) { return power >= floor; });
  x = x.subspan((first - powers.begin()) * kHop);
  const auto is_loud = [&](double sample) { return sample * sample >= floor / kHop / 2; };
  return {std::ranges::find_if(x, is_loud), x.end()};
}

// The sums of `bins` between `edges`, which count in bins and may cut through them.
std::vector<double> band_sums(std::span<const double> bins, std::span<const double> edges) {
  std::vector<double> sums(edges.size() - 1);
  for (std::size_t band = 0; band < sums.size(); ++band) {
    const double low = edges[band] + 0.5;
    const double high = std::min<double>(edges[band + 1] + 0.5, bins.size());
    for (auto bin = static_cast<std::size_t>(low); bin < high; ++bin)
      sums[band] += bins[bin] * (std::min(high, bin + 1.0) - std::max<double>(low, bin));
  }
  return sums;
}

std::vector<double> edges_in_bins(BandScale scale, int bands, Range hertz, double bins_per_hz) {
  std::vector<double> edges = band_edges(scale, bands, hertz.min, hertz.max);
  for (double& edge : edges) edge *= bins_per_hz;
  return edges;
}

// Under triangles that overlap by half, so that a peak passes smoothly from one to the next.
std::vector<double> pooled(std::span<const double> bands, int factor) {
  std::vector<double> wide(bands.size() / factor + 2);
  for (std::size_t band = 0; band < bands.size(); ++band) {
    const double onward = static_cast<double>(band % factor) / factor;
    wide[band / factor] += (1 - onward) * bands[band];
    wide[band / factor + 1] += onward * bands[band];
  }
  return wide;
}

struct Spectrogram {
  std::vector<double> bins = std::vector<double>(kSize / 2 + 1);  // summed over time
  std::array<std::vector<double>, kBroadBands> energies{};        // of each frame
  std::array<double, kBroadBands> tonal_energies{};
  std::array<double, kBroadBands> line_energies{};
};

// The power by which a peak stands far above the bins on both sides of it; 0 for nearly all noise.
double line_power(Samples power, std::size_t bin) {
  constexpr std::size_t kReach = 5;
  constexpr float kRatio = 5;
  if (bin < kReach || power[bin] < power[bin - 1] || power[bin] <= power[bin + 1]) return 0;
  const auto around = static_cast<float>(
      std::max(mean(power.subspan(bin - kReach, 3)), mean(power.subspan(bin + kReach - 2, 3))));
  return 2 * std::max(0.0F, power[bin] - kRatio * around);
}

Spectrogram spectrogram_of(Samples x) {
  static const std::vector<double> edges =
      edges_in_bins(BandScale::kErb, kBroadBands, {kLowestHz, kHighestHz}, kSize / kProfileRate);
  Spectrogram found;
  Stft stft(kSize);
  std::vector<float> lasting(found.bins.size());  // smoothed over about 30 ms
  for (std::size_t centre = 0; centre < x.size(); centre += kHop) {
    const Samples power = stft.power_at(x, centre);
    for (std::size_t bin = 0; bin < power.size(); ++bin)
      lasting[bin] += 0.3F * (power[bin] + 1e-30F - lasting[bin]);
    for (int band = 0; band < kBroadBands; ++band) {
      const auto first = std::lround(edges[band]);
      const auto end = std::lround(edges[band + 1]);
      double energy = 0;
      double magnitude = 0;
      for (auto bin = first; bin < end; ++bin) {
        energy += power[bin];
        magnitude += std::sqrt(power[bin]);
        found.bins[bin] += power[bin];
        found.line_energies[band] += line_power(lasting, bin);
      }
      found.energies[band].push_back(energy);
      // The variance of the magnitudes: a fifth of the energy for noise, and all of it for a tone.
      found.tonal_energies[band] += energy - magnitude * magnitude / (end - first);
    }
  }
  return found;
}

void add_course(std::span<const double> energies, double total, std::size_t frames, bool is_steady,
                std::vector<float>& part) {
  const double even = sum(energies) / frames;
  for (std::size_t start = 0, end = 0; start < frames; start = end) {
    end = std::min(frames, start + std::max<std::size_t>(2, start * 2 / 5));
    double energy = is_steady ? even * (end - start) : 0;
    for (std::size_t frame = start; !is_steady && frame < std::min(end, energies.size()); ++frame)
      energy += energies[frame];
    part.push_back(compressed(energy / total));
  }
}

// `frames` samples of the envelopes under 500 Hz, to 2.5 kHz and above, at 1 kHz.
void add_modulation(Samples x, std::size_t frames, std::vector<float>& part) {
  constexpr std::size_t kStep = kProfileRate / 1000;
  constexpr std::size_t kLength = 16384;
  constexpr int kBands = 56;
  static const std::vector<double> edges =
      edges_in_bins(BandScale::kLog, kBands, {0.6, 400}, kLength / 1000.0);
  const auto pole = [](float hz) {
    return 1 - std::exp(-2 * std::numbers::pi_v<float> * hz / static_cast<float>(kProfileRate));
  };
  const float low_pole = pole(500);
  const float high_pole = pole(2500);
  std::array<std::vector<float>, 3> envelopes;
  envelopes.fill(std::vector<float>(frames));
  float low = 0;
  float low_and_middle = 0;
  for (std::size_t frame = 0; frame < std::min(frames, x.size() / kStep); ++frame) {
    std::array<float, 3> levels{};
    for (const float sample : x.subspan(frame * kStep, kStep)) {
      constexpr float kNoDenormal = 1e-20F;
      low += low_pole * (sample + kNoDenormal - low);
      low_and_middle += high_pole * (sample + kNoDenormal - low_and_middle);
      levels[0] += std::abs(low);
      levels[1] += std::abs(low_and_middle - low);
      levels[2] += std::abs(sample - low_and_middle);
    }
    for (int band = 0; band < 3; ++band) envelopes[band][frame] = levels[band];
  }

  static const RealFft planned(kLength);  // copies share its plans
  RealFft fft = planned;
  std::vector<std::complex<float>> spectrum(fft.bins());
  std::vector<double> powers(fft.bins());
  for (std::vector<float>& envelope : envelopes) {
    const auto level = static_cast<float>(mean(envelope));
    double energy = 1e-30;
    for (float& value : envelope) {
      energy += value * value;
      value -= level;
    }
    fft.forward(envelope, spectrum);
    for (std::size_t bin = 0; bin < powers.size(); ++bin)
      powers[bin] = std::norm(spectrum[bin]) / (energy * kLength);
    const std::vector<double> bands = band_sums(powers, edges);
    for (const int factor : {2, 5, 12}) {
      for (const double depth : pooled(bands, factor))
        part.push_back(static_cast<float>(std::pow(depth, 0.35)));
    }
  }
}

// A one-shot is cut, or followed by silence, to last `seconds`.
Profile profile_of(Samples x, double seconds, bool is_steady) {
  static const std::vector<double> fine_edges =
      edges_in_bins(BandScale::kErb, kFineBands, {kLowestHz, kHighestHz}, kSize / kProfileRate);
  if (is_steady) {
    x = x.first(std::min<std::size_t>(x.size(), kLongestProfileSeconds * kProfileRate));
  } else {
    x = x.first(std::min<std::size_t>(x.size(), seconds * kProfileRate));
  }
  Spectrogram spectrogram = spectrogram_of(x);
  const double total = sum(spectrogram.bins);
  Profile profile;
  if (!(total > 0) || !std::isfinite(total)) return profile;

  const std::vector<double> fine = band_sums(spectrogram.bins, fine_edges);
  for (const double energy : pooled(fine, 5))
    profile.parts[Profile::kSpectrum].push_back(compressed(energy / total));
  for (const double energy : fine)
    profile.parts[Profile::kPartials].push_back(static_cast<float>(std::cbrt(energy / total)));

  const auto course_frames = static_cast<std::size_t>(seconds * kFrameRate);
  const std::size_t frames = is_steady ? spectrogram.energies[0].size() : course_frames;
  for (int band = 0; band < kBroadBands; ++band) {
    std::vector<double>& energies = spectrogram.energies[band];
    add_course(energies, total, course_frames, is_steady, profile.parts[Profile::kCourse]);
    const double energy = sum(energies) + 1e-30;
    profile.parts[Profile::kTonality].push_back(
        compressed(energy / total) * static_cast<float>(spectrogram.tonal_energies[band] / energy));
    // The offset keeps two noises from differing by their chance peaks alone.
    profile.parts[Profile::kLines].push_back(
        0.2 + std::sqrt(spectrogram.line_energies[band] / (energy + 1e-4 * total)));
    energies.resize(frames);
    std::ranges::sort(energies);
    for (const double share : {0.1, 0.35, 0.65, 0.9, 0.98}) {
      const double level = energies[static_cast<std::size_t>(share * frames)];
      profile.parts[Profile::kDistribution].push_back(compressed(level * frames / total));
    }
  }
  add_modulation(x, std::max<std::size_t>(1, std::min(frames * 10, std::size_t{16000})),
                 profile.parts[Profile::kModulation]);
  return profile;
}

// The Bray-Curtis dissimilarity.
double dissimilarity(std::span<const float> a, std::span<const float> b) {
  double apart = 0;
  for (std::size_t i = 0; i < a.size(); ++i) apart += std::abs(a[i] - b[i]);
  return apart / (sum(a) + sum(b) + 1e-30);
}

}  // namespace

Target::Target(Samples samples) {
  samples = from_onset(samples);
  std::vector<double> powers = hop_powers(samples);
  const double peak = std::ranges::max(powers);
  const bool is_cut = powers.back() > peak * 1e-3;
  while (powers.back() < peak * 1e-5) powers.pop_back();
  const double sounding = powers.size() / kFrameRate;
  samples = samples.first(std::min(samples.size(), powers.size() * kHop));

  // Each third has a fair share of the energy, and the sound lasts to near the end of the file.
  const double whole = sum(powers);
  const std::size_t third = powers.size() / 3;
  is_steady_ = sounding >= 2.5 && std::ranges::all_of(std::array{0, 1, 2}, [&](int part) {
                 return sum(std::span(powers).subspan(part * third, third)) > 0.08 * whole;
               });
  // A sound that died away is followed by some silence, which a longer one fails to match.
  const double compared = is_cut || is_steady_ ? sounding : 1.3 * sounding + 0.1;
  seconds_ = std::clamp(compared, 0.05, is_steady_ ? 4 : kLongestOneShotSeconds);
  profile_ = profile_of(samples, seconds_, is_steady_);
}

double Target::distance(Samples samples, bool is_endless) const {
  const Profile other = profile_of(from_onset(samples), seconds_, is_endless);
  if (other.is_silent() || profile_.is_silent()) return 1;
  double distance = 0;
  for (int part = 0; part < Profile::kParts; ++part)
    distance += kWeights[part] * dissimilarity(profile_.parts[part], other.parts[part]);
  return distance / sum(kWeights);
}

}  // namespace thrum::match
