#include "analysis/fit/atoms/outliers.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/fit/atoms/levels.h"

namespace thrum::atoms {
namespace {

constexpr int kSize = 256;
constexpr double kHopSeconds = kSize / 2.0 / kRate;
constexpr int kFirstBand = 4;  // of the bed's; frames this short cannot tell those below apart
// In frames: an impact starts kLead before its peak, and is followed for kLength.
constexpr int kLead = 2;
constexpr int kHead = 4;
constexpr int kLength = 24;

struct Event {
  int frame = 0;
  double height = 0;  // in power, over what surrounds it
};

struct Sound {
  Sound(std::span<const float> samples, double floor) {
    for (int band = kFirstBand; band <= kBands; band += 2) edges.push_back(bed_edges_hz()[band]);
    powers = band_powers(samples, kSize, edges);
    Series heights(powers[0].size());
    for (const Series& band : powers) {
      Series ground = smooth(to_levels(smooth(band, 2), floor), 4 * kLength);
      for (std::size_t i = 0; i < ground.size(); ++i) {
        ground[i] = std::exp(2 * ground[i]);
        heights[i] += band[i] / ground[i] / powers.size();
      }
      grounds.push_back(ground);
    }
    for (int i = kLength; i + kLength < std::ssize(heights); ++i) {
      if (std::max_element(&heights[i - kLength], &heights[i + kLength]) != &heights[i]) continue;
      events.push_back({i, heights[i]});
    }
    std::ranges::sort(events, std::greater(), &Event::height);
  }

  // What the event adds to a band in its first `frames` frames.
  double energy(const Event& event, std::size_t band, int frames) const {
    const auto first = powers[band].begin() + event.frame - kLead;
    return kHopSeconds *
           (std::accumulate(first, first + frames, 0.0) - frames * grounds[band][event.frame]);
  }

  std::vector<double> edges;
  std::vector<Series> powers;
  std::vector<Series> grounds;
  std::vector<Event> events;  // the highest first
};

// The mean spectrum of the events, each scaled to the height of the highest. Their decay follows
// from the share of the energy that comes after the head.
Noises::Point measure_band(const Sound& sound, std::span<const Event> events, std::size_t band) {
  double head = 0;
  double whole = 0;
  double heights = 0;
  for (const Event& event : events) {
    // The loud ones stand clearest of the background, but one alone must not set the shape.
    const double weight = 1 / std::sqrt(event.height);
    head += weight * sound.energy(event, band, kHead);
    whole += weight * sound.energy(event, band, kLength);
    heights += weight * event.height;
  }
  head = std::max(head, 1e-24);
  const double tail_share = std::clamp(1 - head / std::max(whole, head), 0.005, 0.9);
  const double fall = -std::log(tail_share) / ((kHead - kLead) * kHopSeconds);
  const double energy = head / (1 - tail_share) * events[0].height / heights;
  return {(sound.edges[band] + sound.edges[band + 1]) / 2, std::log(1e6) / fall,
          std::sqrt(energy * fall)};
}

}  // namespace

std::optional<Noises> find_outliers(std::span<const float> recorded, std::span<const float> made,
                                    double floor) {
  constexpr double kMargin = 1.3;
  constexpr double kRareHz = 0.3;
  const Sound model(made, floor);
  const auto rank = static_cast<std::size_t>(kRareHz * made.size() / kRate);
  if (rank >= model.events.size()) return std::nullopt;
  const double least = kMargin * model.events[rank].height;

  const Sound sound(recorded, floor);
  const auto above = [least](const Event& event) { return event.height > least; };
  const std::span events(sound.events.begin(), std::ranges::partition_point(sound.events, above));
  const double seconds = recorded.size() / kRate;
  const double rate_hz =
      events.size() / seconds - std::ranges::count_if(model.events, above) * kRate / made.size();
  if (events.empty() || events[0].height < kMargin * model.events[rank / 4].height)
    return std::nullopt;

  Noises noises;
  noises.name = "pops";
  noises.rate_hz = std::max(rate_hz, 1 / seconds);
  noises.ripple = 1.5;
  // Levels that thin out as a power law have a mean logarithm of 1 / skew.
  noises.gain_range = std::min(std::sqrt(events[0].height / least), 1000.0);
  double logs = 0;
  for (const Event& event : events) logs += std::log(event.height / least) / 2;
  noises.gain_skew = std::min(events.size() / logs - 1 / std::log(noises.gain_range), 3.0);
  for (std::size_t band = 0; band < sound.powers.size(); ++band) {
    noises.points.push_back(measure_band(sound, events, band));
  }
  return noises;
}

}  // namespace thrum::atoms
