#include "analysis/recordings/outline.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/measure/bark.h"
#include "analysis/measure/series.h"
#include "analysis/measure/similarity.h"
#include "analysis/recordings/clean.h"
#include "analysis/recordings/events.h"
#include "base/audio/levels.h"

namespace thrum {
namespace {

using Series = std::vector<double>;
using Levels = std::span<const double>;

constexpr double kHopSeconds = 0.01;
constexpr double kQuietDb = 40;  // under the peak, where a sound starts and ends

// Less sound than this cannot show that it is a texture, nor less than a second unless it is even.
constexpr double kMinTextureSeconds = 0.75;
constexpr double kShortSeconds = 1;
constexpr double kEvenDb = 6;
// A gesture swells once or twice, and is over.
constexpr double kLongestGestureSeconds = 3;
constexpr double kLongestSustainSeconds = 0.75;
constexpr int kMaxSwells = 2;
constexpr double kClearDb = 10;  // a rise or a fall that no one would miss
constexpr double kDeadDb = 30;
constexpr double kLongestAttackSeconds = 0.25;
constexpr double kMaxBedShare = 0.8;
// A hit's energy lies early in the time until the next one; a stroke's or a bed's lies midway.
constexpr double kLatestCentre = 0.38;
constexpr double kMinFallDb = 15;
constexpr double kMinStruckShare = 0.5;
constexpr double kFaintEvent = 0.01;  // of the loudest one's power
constexpr double kPeerDifference = 0.3;
constexpr std::size_t kManyEvents = 8;  // make a run, however they differ
constexpr double kFastestRunHz = 7;
// Shares of the time that lie 20 dB under the loud moments.
constexpr double kSomePauses = 0.3;
constexpr double kMostlyPauses = 0.5;
constexpr double kMaxRoomShare = 0.5;  // of the energy

// Up to this length, a sound that dies away or changes its timbre runs a course, as a flush does.
constexpr double kLongestSoundSeconds = 8;
constexpr double kEndSeconds = 0.05;
constexpr double kEndDropDb = 18;
constexpr double kMaxDriftDb = 4;
constexpr double kLongestComparedSeconds = 60;

double highest(Levels x) { return std::ranges::max(x); }
std::size_t hops(double seconds) { return std::lround(seconds / kHopSeconds); }

// For each hop, the geometric mean of the power of the samples and of their differences, so that
// neither a rumble nor a hiss hides what the rest does. It peaks at 1.
Series envelope(std::span<const float> x, double rate) {
  const double hop = kHopSeconds * rate;
  Series plain(static_cast<std::size_t>(x.size() / hop) + 1);
  Series treble(plain.size());
  for (std::size_t n = 0; n < x.size(); ++n) {
    const double step = x[n] - (n > 0 ? x[n - 1] : 0);
    plain[static_cast<std::size_t>(n / hop)] += 1.0 * x[n] * x[n];
    treble[static_cast<std::size_t>(n / hop)] += step * step;
  }
  for (std::size_t i = 0; i < plain.size(); ++i) plain[i] = std::sqrt(plain[i] * treble[i]);
  const double peak = highest(plain);
  for (double& level : plain) level = level / peak + 1e-9;
  return plain;
}

// The mean of the `width` hops from each one on.
Series smoothed(Levels x, std::size_t width) {
  Series means(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    means[i] = mean(x.subspan(i, std::min(width, x.size() - i)));
  }
  return means;
}

Levels sounding_part(Levels x) {
  const double quiet = std::pow(10, -kQuietDb / 10) * highest(x);
  while (x.front() < quiet) x = x.subspan(1);
  while (x.back() < quiet) x = x.first(x.size() - 1);
  return x;
}

bool ends_quietly(Levels x) {
  return decibels(highest(x) / mean(x.last(x.size() / 10 + 1))) >= kClearDb;
}

bool is_even(Levels x) {
  const Series levels = smoothed(x, hops(0.1));
  const auto [low, high] = std::ranges::minmax(Levels(levels).first(x.size() - hops(0.1)));
  return decibels(high / low) < kEvenDb;
}

// Those that come within 20 dB of the highest, with a clear dip between them.
int count_swells(Levels x) {
  const double least = highest(x) / 100;
  const double clear = std::pow(10, kClearDb / 10);
  int count = 0;
  bool rising = false;
  double turn = 0;  // the top while rising, otherwise the bottom
  for (const double level : x) {
    if (rising ? level * clear < turn : level > std::max(clear * turn, least)) {
      rising = !rising;
      count += rising;
    }
    turn = rising ? std::max(turn, level) : std::min(turn, level);
  }
  return count;
}

bool is_gesture(Levels x) {
  if (x.size() > hops(kLongestGestureSeconds) || !ends_quietly(smoothed(x, hops(0.1))))
    return false;
  // How long its energy would last at its highest level.
  const double sustain = sum(x) / highest(smoothed(x, hops(0.3)));
  return sustain < hops(kLongestSustainSeconds) &&
         count_swells(smoothed(x, hops(0.05))) <= kMaxSwells;
}

std::size_t first_loud_hop(Levels x) {
  const double loud = highest(x) / 10;
  return std::ranges::find_if(x, [&](double level) { return level > loud; }) - x.begin();
}

// Over stretches that are longer than a bell's beats.
bool comes_back(Levels x) {
  const std::size_t stretch = std::max(hops(0.3), x.size() / 16);
  const double top = highest(x);
  double lowest = top;
  for (std::size_t at = 0; at < x.size(); at += stretch) {
    const double level = highest(x.subspan(at, std::min(stretch, x.size() - at)));
    if (level > 4 * lowest && level > top / 100) return true;
    lowest = std::min(lowest, level);
  }
  return false;
}

// Whether the sound leaps to its top, and dies away from there, however slowly. A room's noise may
// lie before and after it.
bool is_one_strike(Levels x, bool rings) {
  const Series levels = smoothed(x, hops(0.05));
  const Levels rest = Levels(levels).subspan(first_loud_hop(levels));
  const std::size_t peak = std::ranges::max_element(rest) - rest.begin();
  if (peak > std::max(hops(kLongestAttackSeconds), rest.size() / 20)) return false;
  if (!ends_quietly(rest) || comes_back(rest)) return false;
  // One bump in a long recording leaves nearly all the energy to the bed.
  const double bed = std::min(median(levels), median(rest.last(rest.size() / 4 + 1)));
  if (bed * levels.size() > kMaxBedShare * sum(levels)) return false;
  // A long noise that only sinks into a bed, as thunder does into rain, is a part of that texture.
  const auto above_bed = [&](Levels part) { return sum(part) - bed * part.size(); };
  const bool brief =
      above_bed(rest.first(std::min(rest.size(), hops(0.5)))) > 0.75 * above_bed(rest);
  return rings || brief || decibels(rest[peak] / bed) >= kDeadDb;
}

// `x` runs from one onset to the next.
bool is_struck(Levels x) {
  if (x.empty()) return false;
  const std::size_t peak = std::ranges::max_element(x) - x.begin();
  const double trough = std::ranges::min(x.subspan(peak));
  if (peak > hops(kLongestAttackSeconds) || decibels(x[peak] / trough) < kMinFallDb) return false;
  // In amplitude, so that a bed counts beside a loud crack.
  double area = 0;
  double moment = 0;
  for (std::size_t at = 0; at < x.size(); ++at) {
    area += std::sqrt(x[at]);
    moment += at * std::sqrt(x[at]);
  }
  return moment < kLatestCentre * x.size() * area;
}

struct Events {
  std::size_t count = 0;
  bool are_struck = false;  // most are, and those hold most of the energy
  bool are_alike = false;   // most have a peer
  bool stand_out = false;   // most peak far above the usual level
};

// `x` is the envelope of the recording, and `uncleaned` that of what it was before.
Events events_of(const Recording& recording, Levels x, Levels uncleaned,
                 const SelfSimilarity& similarity) {
  std::vector<SelfSimilarity::Stretch> stretches;
  std::size_t struck = 0;
  double energy = 0;
  Series peaks;
  const std::vector<SoundEvent> events = find_events(recording);
  const auto onset = [&](std::size_t i) {
    return i < events.size() ? std::min(x.size(), hops(events[i].begin / recording.audio.rate))
                             : x.size();
  };
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Levels event = x.subspan(onset(i), onset(i + 1) - onset(i));
    if (is_struck(event)) {
      ++struck;
      energy += sum(event);
    }
    if (event.empty() || highest(event) < kFaintEvent ||
        onset(i) * kHopSeconds > kLongestComparedSeconds - 1)
      continue;
    peaks.push_back(highest(uncleaned.subspan(onset(i), event.size())));
    stretches.push_back({onset(i) * kHopSeconds, events[i].end / recording.audio.rate});
  }
  if (stretches.empty()) return {};
  const auto with_peer = std::ranges::count_if(stretches, [&](const auto& own) {
    return std::ranges::any_of(stretches, [&](const auto& other) {
      return &own != &other && std::max(similarity.difference(own, other),
                                        similarity.difference(other, own)) < kPeerDifference;
    });
  });
  const bool is_brief =
      stretches.size() < kMinRun && stretches.back().begin - stretches[0].begin < kMinRunSeconds;
  return {
      stretches.size(),
      struck >= 2 && struck > kMinStruckShare * events.size() && energy > kMinStruckShare * sum(x),
      !is_brief && 2 * with_peer >= std::ssize(stretches),
      decibels(median(peaks) / median(uncleaned)) >= kMinFallDb};
}

// The highest autocorrelation of the level in decibels, once that has fallen to 0, up to 2 s.
double rhythm_of(Levels x) {
  Series course = smoothed(x.first(std::min(x.size(), hops(60))), 2);
  for (double& level : course) level = decibels(level);
  const double centre = mean(course);
  for (double& level : course) level -= centre;
  const auto product = [&](std::size_t lag) {
    return std::inner_product(course.begin() + lag, course.end(), course.begin(), 1e-9);
  };
  const std::size_t longest = std::min(hops(2), course.size() / 2);
  std::size_t lag = 1;
  while (lag < longest && product(lag) > 0) ++lag;
  double best = 0;
  for (; lag < longest; ++lag) best = std::max(best, product(lag));
  return best / product(0);
}

// Over the two seconds from just before the highest sample.
double ringing_share(std::span<const float> samples, double rate) {
  // Noise passes 20 times its median in one bin of a million.
  constexpr double kProminence = 20;
  constexpr double kLowestHz = 30;
  constexpr double kLongestSeconds = 2;
  const auto by_size = [](float sample) { return std::abs(sample); };
  const std::size_t peak = std::ranges::max_element(samples, {}, by_size) - samples.begin();
  samples = samples.subspan(peak - std::min<std::size_t>(peak, kLongestAttackSeconds * rate));
  const PowerSpectrum spectrum = power_spectrum(
      samples.first(std::min<std::size_t>(samples.size(), kLongestSeconds * rate)), rate);
  const Levels power = spectrum.power;
  double ringing = 0;
  double total = 1e-30;
  // Each twelfth of an octave or so is held against the octave around it.
  for (std::size_t begin = kLowestHz / spectrum.bin_hz; begin < power.size();) {
    const std::size_t end = std::min(power.size(), begin + begin / 16 + 1);
    const std::size_t low = begin - begin / 3;
    const double around = median(power.subspan(low, std::min(power.size(), end + begin / 3) - low));
    for (; begin < end; ++begin) {
      total += power[begin];
      if (power[begin] > kProminence * around) ringing += power[begin];
    }
  }
  return ringing / total;
}

// The mean change, in dB, of the bands' shares between the thirds of the sound that differ most.
double drift_db(std::span<const float> samples, double rate) {
  std::array<BandValues, 3> thirds;
  const std::size_t size = samples.size() / thirds.size();
  for (std::size_t i = 0; i < thirds.size(); ++i) {
    thirds[i] = bark_levels(samples.subspan(i * size, size), rate);
    for (double& level : thirds[i]) level = std::max(level, -kQuietDb);
  }
  return std::max({mean_absolute_difference(thirds[0], thirds[1]),
                   mean_absolute_difference(thirds[1], thirds[2]),
                   mean_absolute_difference(thirds[0], thirds[2])});
}

// Whether it was let die away, and not cut off as it ran.
bool dies_away(Levels x) {
  return decibels(quantile(x, 0.8) / mean(x.last(hops(kEndSeconds)))) >= kEndDropDb;
}

// Whether its usual loud moments, and not just a stray crack, lie far above its usual level.
bool stands_out(Levels x) { return decibels(quantile(x, 0.98) / median(x)) >= kMinFallDb; }

double quiet_share(Levels x) {
  const Series levels = smoothed(x, hops(0.03));
  const double quiet = quantile(levels, 0.97) / 100;
  return 1.0 * std::ranges::count_if(levels, [&](double level) { return level < quiet; }) /
         levels.size();
}

bool is_run(const Events& events, double quiet, double seconds) {
  if (events.count < 2) return false;
  if (quiet > kMostlyPauses && seconds > kLongestGestureSeconds) return true;
  if (events.are_alike) return events.are_struck || (quiet > kSomePauses && events.stand_out);
  return events.count >= kManyEvents && events.are_struck && quiet > kMostlyPauses;
}

}  // namespace

Outline outline(const Recording& recording) {
  const MonoSound sound = to_mono(recording);
  const double rate = sound.rate;
  const std::vector<float> samples = sound.without_offset();
  const Series whole = envelope(samples, rate);
  const Levels x = sounding_part(whole);
  Outline result{.seconds = x.size() * kHopSeconds,
                 .ringing = ringing_share(samples, rate),
                 .rhythm = rhythm_of(x)};
  if (x.size() < hops(kMinTextureSeconds) && find_events(recording).size() < kMinRun) return result;

  // Events are judged without the room, unless that is most of the sound, as a fire's bed is.
  Recording clean{recording.path, {rate, {samples}}};
  std::vector<std::string> notes;
  if (const std::optional<Room> room = find_room(clean.audio);
      !room || sum(room->powers) * samples.size() < kMaxRoomShare * energy_of(samples) ||
      stands_out(whole)) {
    clean_events(clean, notes);
  }
  const std::span<const float> cleaned = clean.audio.channels[0];
  const Series clean_whole = envelope(cleaned, rate);
  const Levels clean_x = sounding_part(clean_whole);
  const SelfSimilarity similarity(
      cleaned.first(std::min<std::size_t>(cleaned.size(), kLongestComparedSeconds * rate)), rate);
  const Events events = events_of(clean, clean_whole, whole, similarity);
  const double quiet = quiet_share(clean_x);
  const bool rings = result.ringing >= kRinging;
  const bool is_simple = is_gesture(x) || is_one_strike(x, rings);

  const auto shape = [&] {
    if (is_run(events, quiet, clean_x.size() * kHopSeconds) &&
        !(is_simple && events.count < kMinRun)) {
      const bool is_pulse_train = events.count > kFastestRunHz * result.seconds &&
                                  result.rhythm >= kRhythmic && result.seconds > kShortSeconds;
      return is_pulse_train ? Shape::kTexture : Shape::kRun;
    }
    if (std::min(x.size(), clean_x.size()) < hops(kMinTextureSeconds)) return Shape::kOneShot;
    if (x.size() < hops(kShortSeconds))
      return is_even(x) && !dies_away(x) ? Shape::kTexture : Shape::kOneShot;
    if (is_simple) return Shape::kOneShot;
    if (result.seconds > kLongestSoundSeconds || result.rhythm >= kRhythmic) return Shape::kTexture;
    if (quiet > (events.are_alike ? kMostlyPauses : kSomePauses)) return Shape::kOneShot;
    if (events.count >= kMinRun) return Shape::kTexture;  // strokes that run together
    if (result.seconds > kLongestGestureSeconds && is_even(x.subspan(x.size() / 4, x.size() / 2))) {
      return Shape::kTexture;  // however it fades
    }
    const auto part = std::span(samples).subspan((x.data() - whole.data()) * kHopSeconds * rate);
    const double drift =
        drift_db(part.first(std::min<std::size_t>(part.size(), result.seconds * rate)), rate);
    return dies_away(x) || drift > kMaxDriftDb ? Shape::kOneShot : Shape::kTexture;
  };
  result.shape = shape();
  return result;
}

}  // namespace thrum
