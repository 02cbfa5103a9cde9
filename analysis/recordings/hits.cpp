#include "analysis/recordings/hits.h"

#include "analysis/measure/series.h"
#include "analysis/recordings/clean.h"
#include "analysis/recordings/events.h"
#include "base/audio/levels.h"

namespace thrum {
namespace {

constexpr double kCellSeconds = 0.01;
constexpr double kBackgroundSeconds = 0.2;
constexpr double kLongestBounceSeconds = 1;
constexpr SplitOptions kEverySound{.floor = 0.01, .min_gap_seconds = 0.08};
// As ratios of power.
constexpr double kWeakestHit = 0.016;
constexpr double kCleanEnough = 1e6;
constexpr double kClippingPenaltyDb = 40;

// The mean square of each cell; at least one.
std::vector<double> powers_of(std::span<const float> x, double rate) {
  const std::size_t size = std::min<std::size_t>(x.size(), std::ceil(kCellSeconds * rate));
  std::vector<double> powers;
  for (; size > 0 && x.size() >= size; x = x.subspan(size))
    powers.push_back(energy_of(x.first(size)) / size);
  if (powers.empty()) powers.push_back(0);
  return powers;
}

void judge(RecordedHit& hit, std::span<const float> samples, double rate) {
  const auto sound = samples.subspan(hit.begin, hit.end - hit.begin);
  const float peak = peak_of(sound);
  const auto flat_top = [&](float a, float b) { return a == b && std::abs(a) >= 0.999F * peak; };
  int flats = 0;
  for (std::size_t n = 1; n < sound.size(); ++n) flats += flat_top(sound[n - 1], sound[n]);
  hit.clipped = flats >= 4;

  const std::vector<double> powers = powers_of(sound, rate);
  const double top = std::ranges::max(powers) + 1e-30;
  const std::size_t lead = std::min<std::size_t>(hit.begin, kBackgroundSeconds * rate);
  // A recording that starts within a sound, such as an earlier stroke's tail, shows no rise to it.
  const auto before = lead > 0 ? samples.subspan(hit.begin - lead, lead)
                               : sound.first(std::min<std::size_t>(sound.size(), 2 + rate / 4000));
  const auto below_db = [&](double power) { return decibels(top / (power + top / kCleanEnough)); };
  // Between hits that are equally clean, the louder wins.
  hit.cleanness = below_db(median(powers_of(before, rate))) + below_db(powers.back()) +
                  std::log10(top) - (hit.clipped ? kClippingPenaltyDb : 0);
}

}  // namespace

std::vector<RecordedHit> find_hits(std::span<const float> samples, double rate) {
  const double loudest = std::ranges::max(powers_of(samples, rate));
  const Recording recording{"", {rate, {{samples.begin(), samples.end()}}}};
  std::vector<RecordedHit> hits;
  bool open = false;
  std::vector<SoundEvent> events = find_events(recording, kEverySound);
  // A ring that fills the recording from its start has no onset to find.
  const std::size_t first = events.empty() ? samples.size() : events[0].begin;
  if (first > kLongestBounceSeconds * rate || events.empty())
    events.insert(events.begin(), {0, first});
  for (SoundEvent event : events) {
    const auto sound = samples.subspan(event.begin, event.end - event.begin);
    const std::vector<double> powers = powers_of(sound, rate);
    const bool is_hit =
        (event.begin == 0 && first > 0 ? median(powers) : std::ranges::max(powers)) >=
        kWeakestHit * loudest;
    event.begin += leading_silence(sound, rate);
    if (open && (is_hit || event.begin > hits.back().begin + kLongestBounceSeconds * rate)) {
      hits.back().end = event.begin;
      open = false;
    }
    if (is_hit) hits.push_back({event.begin, samples.size()});
    open = open || is_hit;
  }
  if (hits.empty()) hits.push_back({0, samples.size()});
  for (RecordedHit& hit : hits) judge(hit, samples, rate);
  return hits;
}

}  // namespace thrum
