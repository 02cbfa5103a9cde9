#include "analysis/fit/sms/tracks.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>

#include "nodes/dsp/core/fft.h"

namespace thrum::texture {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

// Widths are in bins of a transform as long as the window.
constexpr double kFloorReach = 12;            // the noise floor is found this far on either side
constexpr float kMedianOverQuartile = 2.41F;  // of the power in a bin of noise
constexpr double kLowestBin = 2.5;
constexpr double kGlideBins = 0.5;    // the most that a track moves between frames,
constexpr double kGlideShare = 0.01;  // and this share of its frequency besides
constexpr float kMinProminence = 4;   // a peak's power over the floor
constexpr float kDeepest = 1e-5F;     // of the power of the loudest bin: the window's sidelobes

// A peak of noise lasts about as long as the window, and seldom stands this far out.
constexpr double kShortestWindows = 1;
constexpr float kTrackProminence = 7;

struct Found {
  SpectralPeak peak;
  float prominence;
};

class PeakFinder {
 public:
  explicit PeakFinder(const TrackSearch& search)
      : search_(search),
        fft_(2 * std::bit_ceil(static_cast<unsigned>(search.window - 1))),
        taper_(search.window),
        frame_(fft_.size()),
        spectrum_(fft_.bins()),
        power_(fft_.bins()) {
    for (int i = 0; i < search.window; ++i) {
      const double angle = kTurn * i / (search.window - 1);
      taper_[i] = 0.42 - 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle);  // Blackman
    }
    const double sum = std::accumulate(taper_.begin(), taper_.end(), 0.0);
    for (float& weight : taper_) weight *= 2 / sum;
  }

  std::vector<Found> peaks(std::span<const float> samples, int frame) {
    transform(samples, frame * search_.hop);
    const double padding = 1.0 * fft_.size() / search_.window;
    const int reach = static_cast<int>(kFloorReach * padding);
    const float deepest = kDeepest * std::ranges::max(power_);
    std::vector<Found> found;
    std::vector<float> around;
    float floor = 0;
    for (int bin = kLowestBin * padding, stale = 0; bin + 1 < std::ssize(power_); ++bin) {
      if (power_[bin] <= std::max({power_[bin - 1], power_[bin + 1], deepest})) continue;
      if (bin >= stale) {
        around.assign(power_.begin() + std::max(0, bin - reach),
                      power_.begin() + std::min<int>(power_.size(), bin + reach));
        // The lower quartile lies between the partials of a dense sound too.
        std::ranges::nth_element(around, around.begin() + std::ssize(around) / 4);
        floor = kMedianOverQuartile * around[around.size() / 4];
        stale = bin + reach / 4;
      }
      if (power_[bin] > kMinProminence * floor) found.push_back({refine(bin), power_[bin] / floor});
    }
    return found;
  }

 private:
  // The window's middle goes first, so that phases are flat across a peak.
  void transform(std::span<const float> samples, int centre) {
    std::ranges::fill(frame_, 0);
    const int half = search_.window / 2;
    for (int i = std::max(-half, -centre); i <= half && centre + i < std::ssize(samples); ++i) {
      frame_[(i + frame_.size()) % frame_.size()] = samples[centre + i] * taper_[i + half];
    }
    fft_.forward(frame_, spectrum_);
    for (std::size_t i = 0; i < power_.size(); ++i) power_[i] = std::norm(spectrum_[i]) + 1e-30F;
  }

  // A parabola through three levels in dB.
  SpectralPeak refine(int bin) const {
    const double before = std::log(1.0 * power_[bin - 1]);
    const double at = std::log(1.0 * power_[bin]);
    const double after = std::log(1.0 * power_[bin + 1]);
    const double offset = 0.5 * (before - after) / (before - 2 * at + after);
    return {static_cast<float>((bin + offset) * search_.rate / fft_.size()),
            static_cast<float>(std::exp((at - 0.25 * (before - after) * offset) / 2)),
            std::arg(spectrum_[bin])};
  }

  TrackSearch search_;
  RealFft fft_;
  std::vector<float> taper_;
  std::vector<float> frame_;
  std::vector<std::complex<float>> spectrum_;
  std::vector<float> power_;
};

struct Growing {
  Track track;
  double log_prominence = 0;  // summed

  void add(const Found& found) {
    track.peaks.push_back(found.peak);
    log_prominence += std::log(found.prominence);
  }
  bool is_sinusoid(const TrackSearch& search) const {
    return track.peaks.size() * search.hop > kShortestWindows * search.window &&
           log_prominence / track.peaks.size() > std::log(kTrackProminence);
  }
};

// The louder tracks choose first, each the nearest peak within its reach.
std::vector<Growing> continue_tracks(std::vector<Growing> open, std::vector<Found> found, int frame,
                                     const TrackSearch& search, std::vector<Track>& done) {
  std::ranges::stable_sort(open, std::greater{},
                           [](const Growing& one) { return one.track.peaks.back().amplitude; });
  std::vector<Growing> next;
  for (Growing& one : open) {
    const float hz = one.track.peaks.back().freq_hz;
    const auto gap = [hz](const Found& other) { return std::abs(other.peak.freq_hz - hz); };
    const auto nearest = std::ranges::min_element(found, {}, gap);
    if (nearest != found.end() &&
        gap(*nearest) < kGlideBins * search.rate / search.window + kGlideShare * hz) {
      one.add(*nearest);
      found.erase(nearest);
      next.push_back(std::move(one));
    } else if (one.is_sinusoid(search)) {
      done.push_back(std::move(one.track));
    }
  }
  for (const Found& unclaimed : found) next.emplace_back(Growing{{frame, {}}}).add(unclaimed);
  return next;
}

// Gives slots to the tracks with the most energy, and drops those that find none.
std::vector<Track> assign_slots(std::vector<Track> tracks, const TrackSearch& search) {
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    double energy = 0;
    for (const SpectralPeak& peak : tracks[i].peaks) energy += peak.amplitude * peak.amplitude;
    order.emplace_back(-energy, i);
  }
  std::ranges::sort(order);
  std::vector<std::vector<char>> taken(search.slots, std::vector<char>(search.frames + 2));
  std::vector<Track> kept;
  for (const auto& entry : order) {
    Track& track = tracks[entry.second];
    for (track.slot = 0; track.slot < search.slots; ++track.slot) {
      const auto frames =
          std::span(taken[track.slot]).subspan(track.first_frame, track.peaks.size() + 2);
      if (std::ranges::count(frames, 1) > 0) continue;
      std::ranges::fill(frames, 1);
      kept.push_back(std::move(track));
      break;
    }
  }
  return kept;
}

}  // namespace

std::vector<Track> find_tracks(std::span<const float> samples, const TrackSearch& search,
                               const FitProgress& progress) {
  PeakFinder finder(search);
  std::vector<Growing> open;
  std::vector<Track> done;
  for (int frame = 0; frame < search.frames; ++frame) {
    if (progress && frame % 64 == 0) progress(1.0 * frame / search.frames);
    open = continue_tracks(std::move(open), finder.peaks(samples, frame), frame, search, done);
  }
  continue_tracks(std::move(open), {}, search.frames, search, done);
  return assign_slots(std::move(done), search);
}

// Each peak is a steady sinusoid under a triangle that reaches its neighbours.
void subtract_tracks(std::span<const Track> tracks, const TrackSearch& search,
                     std::span<float> samples) {
  for (const Track& track : tracks) {
    int centre = track.first_frame * search.hop;
    for (const SpectralPeak& peak : track.peaks) {
      const double step = kTurn * peak.freq_hz / search.rate;
      const int first = std::max(-search.hop, -centre);
      const std::complex<double> turn = std::polar(1.0, step);
      std::complex<double> phasor = std::polar<double>(peak.amplitude, peak.phase + step * first);
      for (int i = first; i < search.hop && centre + i < std::ssize(samples); ++i, phasor *= turn) {
        samples[centre + i] -= phasor.real() * (1 - 1.0 * std::abs(i) / search.hop);
      }
      centre += search.hop;
    }
  }
}

}  // namespace thrum::texture
