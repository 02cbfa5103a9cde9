#include "analysis/fit/gesture/paths.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/measure/series.h"
#include "nodes/dsp/core/stft.h"
#include "nodes/dsp/core/window.h"

namespace thrum::gesture {
namespace {

constexpr double kPitchHopSeconds = 0.005;
constexpr double kPitchWindowSeconds = 0.04;
constexpr double kLowestPitchHz = 75;
constexpr double kHighestPitchHz = 2000;
constexpr double kHighestHarmonicHz = 6000;
constexpr double kWhiteningHz = 600;
constexpr std::size_t kCandidates = 6;
constexpr std::size_t kMinPitchFrames = 8;
// In units of correlation.
constexpr double kUnvoicedStrength = 0.42;
constexpr double kOctaveBonus = 0.015;
constexpr double kJumpCost = 2.5;  // for each octave
constexpr double kVoicingCost = 0.5;
constexpr double kLargestGlideOctaves = 0.08;  // in one hop

// As ratios of power. A path needs one peak of the first prominence, and goes on through the
// second.
constexpr float kProminent = 25;
constexpr float kVisible = 8;
constexpr float kFaintestPeak = 1e-7;  // of a full-scale sine
constexpr float kMasked = 1e-5;        // of the frame's highest
constexpr float kSideLobe = 0.01;
constexpr float kRemains = 0.25;
// In bins.
constexpr int kLowestBin = 3;
constexpr int kSurroundings = 10;
constexpr double kLargestStep = 1.3;
// In hops of a quarter window.
constexpr std::size_t kMinPeakFrames = 6;
constexpr int kLongestGap = 2;

struct Vertex {
  double offset;
  double height;
};

Vertex parabola(double before, double middle, double after) {
  const double offset = (before - after) / (2 * (before - 2 * middle + after));
  return {offset, middle - (before - after) * offset / 4};
}

struct Candidate {
  double octaves = 0;  // 0 for no pitch
  double score = kUnvoicedStrength;
  std::size_t previous = 0;
};

class PitchFinder {
 public:
  explicit PitchFinder(double rate)
      : rate_(rate),
        window_(hann(std::lround(kPitchWindowSeconds * rate))),
        fft_(std::bit_ceil(window_.size() * 3 / 2)),
        frame_(window_.size()),
        spectrum_(fft_.bins()),
        lags_(std::lround(rate / kLowestPitchHz) + 2) {
    // The autocorrelation of a Hann window.
    for (std::size_t lag = 0; lag < lags_.size(); ++lag) {
      const double x = 1.0 * lag / window_.size();
      const double angle = 2 * std::numbers::pi * x;
      tapers_.push_back((1 - x) * (2 + std::cos(angle)) / 3 +
                        std::sin(angle) / (2 * std::numbers::pi));
    }
  }

  // The first is for no pitch.
  std::vector<Candidate> candidates(std::span<const float> samples, std::ptrdiff_t centre) {
    std::vector<Candidate> found;
    if (correlate(samples, centre)) {
      const auto at = [&](std::size_t lag) { return lags_[lag] / (lags_[0] * tapers_[lag]); };
      for (auto lag = static_cast<std::size_t>(rate_ / kHighestPitchHz); lag + 1 < lags_.size();
           ++lag) {
        if (at(lag) < kUnvoicedStrength / 2 || at(lag) <= at(lag - 1) || at(lag) < at(lag + 1))
          continue;
        const Vertex top = parabola(at(lag - 1), at(lag), at(lag + 1));
        const double hz = rate_ / (lag + top.offset);
        found.push_back({std::log2(hz), std::min(1.0, top.height) +
                                            kOctaveBonus * std::log2(hz / kLowestPitchHz)});
      }
    }
    std::ranges::stable_sort(found, std::greater(), &Candidate::score);
    found.resize(std::min(found.size(), kCandidates));
    found.insert(found.begin(), Candidate());
    return found;
  }

 private:
  // False for a frame that is too faint.
  bool correlate(std::span<const float> samples, std::ptrdiff_t centre) {
    double energy = 0;
    for (std::ptrdiff_t n = 0; n < std::ssize(frame_); ++n) {
      const std::ptrdiff_t at = centre + n - std::ssize(frame_) / 2;
      frame_[n] = at >= 0 && at < std::ssize(samples) ? samples[at] * window_[n] : 0;
      energy += frame_[n] * frame_[n];
    }
    if (energy < 10 * kFaintestPeak * frame_.size()) return false;
    fft_.forward(frame_, spectrum_);
    const double bin_hz = rate_ / fft_.size();
    const int bins = std::min<int>(spectrum_.size(), kHighestHarmonicHz / bin_hz);
    const int reach = static_cast<int>(kWhiteningHz / bin_hz);
    std::vector<double> totals{0};
    for (int bin = 0; bin < bins; ++bin)
      totals.push_back(totals.back() + std::norm(spectrum_[bin]));
    for (int bin = 0; bin < bins; ++bin) {
      const double around = totals[std::min(bins, bin + reach)] - totals[std::max(0, bin - reach)];
      const double taper = bin * bin_hz < 0.8 * kLowestPitchHz ? 0 : 1 - 1.0 * bin / bins;
      spectrum_[bin] =
          taper * std::norm(spectrum_[bin]) / std::pow(around + 1e-6 * totals.back() + 1e-30, 0.6);
    }
    std::fill(spectrum_.begin() + bins, spectrum_.end(), 0);
    fft_.inverse(spectrum_, lags_);
    return lags_[0] > 0;
  }

  double rate_;
  std::vector<float> window_;
  RealFft fft_;
  std::vector<float> frame_;
  std::vector<std::complex<float>> spectrum_;
  std::vector<float> lags_;
  std::vector<double> tapers_;
};

double transition_cost(const Candidate& from, const Candidate& to) {
  if ((from.octaves == 0) != (to.octaves == 0)) return kVoicingCost;
  return std::min(3 * kVoicingCost, kJumpCost * std::abs(from.octaves - to.octaves));
}

struct Peak {
  double bin;
  float power;
  float prominence;
};

std::vector<Peak> peaks_in(std::span<const float> power, std::span<const float> original) {
  const int bins = static_cast<int>(power.size());
  const float faintest = std::max(kFaintestPeak, kMasked * std::ranges::max(original));
  const auto between = [&](int begin, int end) {
    begin = std::clamp(begin, 1, bins - 1);
    return power.subspan(begin, std::clamp(end, begin + 1, bins) - begin);
  };
  std::vector<Peak> peaks;
  for (int bin = kLowestBin; bin + kLowestBin < bins; ++bin) {
    const float top = power[bin];
    if (top < faintest || top <= power[bin - 1] || top < power[bin + 1] ||
        top < kRemains * original[bin] ||
        top < kSideLobe * std::ranges::max(between(bin - 4, bin + 5))) {
      continue;
    }
    // The higher side, so that the edge of a band of noise is no peak.
    const float around = std::max(quantile(between(bin - kSurroundings, bin - 1), 0.35),
                                  quantile(between(bin + 2, bin + kSurroundings + 1), 0.35));
    if (top < kVisible * around) continue;
    const auto level = [&](int at) { return std::log(power[at] + 1e-6 * top); };
    peaks.push_back({bin + parabola(level(bin - 1), level(bin), level(bin + 1)).offset, top,
                     top / (around + 1e-6F * top)});
  }
  std::ranges::stable_sort(peaks, std::greater(), &Peak::power);
  return peaks;
}

struct Track {
  int first_frame;
  std::vector<double> bins;
  double slope = 0;
  double strength = 0;
  int prominent_frames = 0;

  int last_frame() const { return first_frame + static_cast<int>(bins.size()) - 1; }
  double miss(int frame, const Peak& peak) const {
    return std::abs(bins.back() + slope * (frame - last_frame()) - peak.bin);
  }
  void extend(int frame, const Peak& peak) {
    if (!bins.empty()) {
      const double step = (peak.bin - bins.back()) / (frame - last_frame());
      slope = std::lerp(slope, step, 0.5);
      while (last_frame() + 1 < frame) bins.push_back(bins.back() + step);
    }
    bins.push_back(peak.bin);
    strength += std::pow(peak.power, 0.3) * std::log(peak.prominence);
    prominent_frames += peak.prominence >= kProminent ? 1 : 0;
  }
};

}  // namespace

double Path::hz_at(double seconds) const {
  const double place =
      std::clamp((seconds - first_seconds) / hop_seconds, 0.0, freqs_hz.size() - 1.0);
  const auto before = static_cast<std::size_t>(place);
  return std::lerp(freqs_hz[before], freqs_hz[std::min(before + 1, freqs_hz.size() - 1)],
                   place - before);
}

std::vector<Path> find_pitches(std::span<const float> samples, double rate) {
  PitchFinder finder(rate);
  std::vector<std::vector<Candidate>> frames;
  for (double centre = 0; centre < samples.size(); centre += kPitchHopSeconds * rate) {
    std::vector<Candidate> now = finder.candidates(samples, std::lround(centre));
    for (Candidate& to : now) {
      if (frames.empty()) break;
      const auto total = [&](const Candidate& from) {
        return from.score - transition_cost(from, to);
      };
      const auto best = std::ranges::max_element(frames.back(), {}, total);
      to.score += total(*best);
      to.previous = best - frames.back().begin();
    }
    frames.push_back(std::move(now));
  }
  std::vector<double> octaves(frames.size());
  std::size_t chosen =
      std::ranges::max_element(frames.back(), {}, &Candidate::score) - frames.back().begin();
  for (std::size_t frame = frames.size(); frame-- > 0;) {
    octaves[frame] = frames[frame][chosen].octaves;
    chosen = frames[frame][chosen].previous;
  }
  std::vector<Path> paths;
  for (std::size_t frame = 0; frame < octaves.size(); ++frame) {
    if (octaves[frame] == 0) continue;
    if (frame == 0 || std::abs(octaves[frame] - octaves[frame - 1]) > kLargestGlideOctaves) {
      paths.push_back({frame * kPitchHopSeconds, kPitchHopSeconds});
    }
    paths.back().freqs_hz.push_back(std::exp2(octaves[frame]));
  }
  std::erase_if(paths, [](const Path& path) { return path.freqs_hz.size() < kMinPitchFrames; });
  return paths;
}

std::vector<Path> find_peaks(std::span<const float> residual, std::span<const float> original,
                             double rate, int size) {
  const int hop = size / 4;
  Stft of_residual(size, 4.0F / static_cast<float>(size));
  Stft of_original = of_residual;
  std::vector<Track> open;
  std::vector<Path> paths;
  const auto close_before = [&](int frame) {
    std::erase_if(open, [&](Track& track) {
      if (track.last_frame() >= frame) return false;
      // Noise reaches any prominence now and then, but not for a third of the time.
      if (track.bins.size() >= kMinPeakFrames &&
          3 * track.prominent_frames >= std::ssize(track.bins)) {
        for (double& bin : track.bins) bin *= rate / size;
        paths.push_back({track.first_frame * hop / rate, hop / rate, track.bins, track.strength});
      }
      return true;
    });
  };
  int frame = 0;
  for (std::size_t centre = 0; centre < residual.size(); centre += hop, ++frame) {
    for (const Peak& peak :
         peaks_in(of_residual.power_at(residual, centre), of_original.power_at(original, centre))) {
      const auto miss = [&](const Track& track) {
        return track.last_frame() == frame ? INFINITY : track.miss(frame, peak);
      };
      const auto nearest = std::ranges::min_element(open, {}, miss);
      const bool goes_on = nearest != open.end() && miss(*nearest) < kLargestStep;
      (goes_on ? *nearest : open.emplace_back(Track{frame, {}})).extend(frame, peak);
    }
    close_before(frame - kLongestGap);
  }
  close_before(frame);
  std::ranges::stable_sort(paths, std::greater(), &Path::strength);
  return paths;
}

}  // namespace thrum::gesture
