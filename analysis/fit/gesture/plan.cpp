#include "analysis/fit/gesture/plan.h"

#include <fmt/core.h>

#include "analysis/measure/bark.h"
#include "analysis/measure/series.h"
#include "analysis/measure/similarity.h"
#include "analysis/recordings/clean.h"
#include "analysis/recordings/events.h"
#include "analysis/recordings/source.h"
#include "analysis/recordings/takes.h"
#include "base/audio/levels.h"
#include "base/error.h"
#include "graph/node/signal.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::gesture {
namespace {

using Samples = std::vector<float>;

constexpr double kLongestSeconds = 60;  // of all takes together
constexpr double kLongestLoopSeconds = 20;
constexpr std::size_t kMaxTakes = 200;
constexpr float kInaudible = 3e-4F;  // of the peak

constexpr double kSubstituteDifference = 0.06;
constexpr std::size_t kMaxSubstitutes = 8;
// Intervals stray by this share of how much neighbouring ones differ in the recording.
constexpr double kIntervalShare = 0.4;
constexpr Range kIntervalOctaves{0.002, 0.15};

int ticks_of(double seconds) { return static_cast<int>(std::lround(seconds * kTickRate)); }

void add_sound(Samples samples, double rate, double longest_seconds, Plan& plan) {
  plan.rate = std::min(rate, kReferenceRate);
  const float inaudible = kInaudible * peak_of(samples);
  while (samples.size() > 1 && std::abs(samples.back()) < inaudible) samples.pop_back();
  if (samples.size() > longest_seconds * rate) {
    plan.notes.push_back(
        fmt::format("only {:.0f} s of it are used; --start picks another part", longest_seconds));
    samples.resize(static_cast<std::size_t>(longest_seconds * rate));
  }
  if (plan.rate != rate) samples = resample(samples, rate, plan.rate);
  samples.resize(std::max<std::size_t>(samples.size(), plan.rate / 200));
  plan.model.takes.push_back({ticks_of(samples.size() / plan.rate)});
  plan.sounds.push_back(std::move(samples));
}

void plan_takes(const TakeSet& set, Plan& plan) {
  double seconds = 0;
  for (const RecordedTake& take : set.takes) seconds += take.audio.seconds();
  const std::size_t count = std::clamp<std::size_t>(set.takes.size() * kLongestSeconds / seconds, 1,
                                                    std::min(kMaxTakes, set.takes.size()));
  if (count < set.takes.size())
    plan.notes.push_back(fmt::format("{} of the {} takes are used", count, set.takes.size()));
  for (std::size_t i = 0; i < count; ++i) {
    add_sound(set.takes[i * set.takes.size() / count].mono, set.rate, kLongestSeconds, plan);
    plan.model.events.push_back({static_cast<int>(i), 0, plan.model.takes.back().ticks});
  }
}

void find_substitutes(Plan& plan) {
  std::vector<Event>& events = plan.model.events;
  const SelfSimilarity similarity(plan.sounds[0], plan.rate);
  const auto slot = [&](std::size_t i) {
    const int end = i + 1 < events.size() ? events[i + 1].start : plan.model.takes[0].ticks;
    return SelfSimilarity::Stretch{events[i].start / kTickRate, end / kTickRate};
  };
  for (std::size_t i = 0; i < events.size(); ++i) {
    std::vector<std::pair<double, int>> others;
    for (std::size_t j = 0; j < events.size(); ++j) {
      const double difference = similarity.difference(slot(i), slot(j));
      if (j != i && difference < kSubstituteDifference) others.emplace_back(difference, j);
    }
    std::ranges::sort(others);
    others.resize(std::min(others.size(), kMaxSubstitutes));
    for (const auto& other : others) events[i].substitutes.push_back(other.second);
  }
}

// A tick and a tock may be unevenly spaced and still keep time, so each interval is held against
// the nearer of the two before it.
float interval_spread(std::span<const Event> events) {
  std::vector<double> octaves;
  for (std::size_t i = 1; i < events.size(); ++i)
    octaves.push_back(std::log2(events[i].start - events[i - 1].start));
  std::vector<double> changes;
  for (std::size_t i = 1; i < octaves.size(); ++i) {
    changes.push_back(std::min(std::abs(octaves[i] - octaves[i - 1]),
                               std::abs(octaves[i] - octaves[i < 2 ? 0 : i - 2])));
  }
  const double spread = changes.empty() ? kIntervalOctaves.max : kIntervalShare * median(changes);
  return static_cast<float>(std::clamp(spread, kIntervalOctaves.min, kIntervalOctaves.max));
}

void plan_run(Plan& plan) {
  Model& model = plan.model;
  const int ticks = model.takes[0].ticks;
  std::vector<Event> events;
  for (const SoundEvent& found : find_events({"", {plan.rate, {plan.sounds[0]}}})) {
    const auto sound = std::span(plan.sounds[0]).subspan(found.begin, found.end - found.begin);
    const int start = ticks_of((found.begin + leading_silence(sound, plan.rate)) / plan.rate);
    const int end = std::min(ticks, ticks_of(found.end / plan.rate));
    if (end > start) events.push_back({0, start, end});
  }
  if (events.size() < 2) {
    plan.shape = Shape::kOneShot;
    plan.notes.emplace_back("it has no run of events, and plays as one");
    return;
  }
  // Whatever comes before the first event belongs to the run too.
  if (events[0].start > ticks_of(0.02))
    events.insert(events.begin(), {0, 0, events[0].start, 0, false});
  model.is_run = true;
  model.events = std::move(events);
  model.spread.interval_octaves = interval_spread(model.events);
  find_substitutes(plan);
}

void plan_loop(std::span<const Recording> recordings, Plan& plan) {
  texture::Source source = texture::join_recordings(recordings);
  plan.notes.insert(plan.notes.end(), source.notes.begin(), source.notes.end());
  add_sound(std::move(source.mono), source.audio.rate, kLongestLoopSeconds, plan);
  plan.model.events = {{0, 0, plan.model.takes[0].ticks}};
  for (const SelfSimilarity::Jump& jump : SelfSimilarity(plan.sounds[0], plan.rate).jumps()) {
    plan.model.joins.push_back({ticks_of(jump.from), ticks_of(jump.to)});
  }
}

// Sets the events' levels, which of them play alone, and the typical one.
void rank_events(Plan& plan) {
  std::vector<Event>& events = plan.model.events;
  const auto sound_of = [&](const Event& event) {
    const std::span<const float> x = plan.sounds[event.take];
    const auto frame = [&](int tick) {
      return std::min<std::size_t>(x.size(), tick * plan.rate / kTickRate);
    };
    return x.subspan(frame(event.start), frame(event.end) - frame(event.start));
  };
  std::vector<int> levels_db;
  for (Event& event : events) {
    event.level_db = static_cast<int>(std::lround(event_level_db(sound_of(event), plan.rate)));
    if (event.plays_alone) levels_db.push_back(event.level_db);
  }
  const int loud_db = quantile(levels_db, 0.8);
  std::vector<BandValues> spectra;
  std::vector<int> indices;
  for (int i = 0; Event & event : events) {
    event.plays_alone =
        event.plays_alone && (!plan.model.is_run || event.level_db >= loud_db - kFaintEventDb);
    if (event.plays_alone) {
      for (double& level : spectra.emplace_back(bark_levels(sound_of(event), plan.rate)))
        level += event.level_db;
      indices.push_back(i);
    }
    ++i;
  }
  const BandValues centre = mean_levels(spectra);
  const auto distance = [&](const BandValues& x) { return mean_absolute_difference(x, centre); };
  plan.model.typical = indices[std::ranges::min_element(spectra, {}, distance) - spectra.begin()];
}

// Throws Error if none is left.
std::vector<Recording> without_silent(std::span<const Recording> recordings,
                                      std::vector<std::string>& notes) {
  std::vector<Recording> sounding;
  std::string failure = "there is no recording to fit";
  for (const Recording& recording : recordings) {
    try {
      to_mono(recording);
      sounding.push_back(recording);
    } catch (const Error& error) {
      failure = error.cause();
      notes.push_back(failure + ", and is left out");
    }
  }
  if (sounding.empty()) throw Error(failure);
  return sounding;
}

Shape usual_shape(std::span<const Recording> recordings) {
  if (recordings.size() == 1) return outline(recordings[0]).shape;
  std::ptrdiff_t textures = 0;
  std::ptrdiff_t runs = 0;
  for (const Recording& recording : recordings) {
    const Shape shape = outline(recording).shape;
    textures += shape == Shape::kTexture ? 1 : 0;
    runs += shape == Shape::kRun ? 1 : 0;
  }
  return 2 * textures > std::ssize(recordings) ? Shape::kTexture
         : runs > 0                            ? Shape::kRun
                                               : Shape::kOneShot;
}

}  // namespace

Plan make_plan(std::span<const Recording> recordings, const GestureOptions& options) {
  Plan plan;
  std::vector<Recording> cleaned = without_silent(recordings, plan.notes);
  plan.shape = options.shape ? *options.shape : usual_shape(cleaned);
  for (Recording& recording : cleaned) {
    if (options.is_raw) break;
    if (plan.shape == Shape::kTexture) {
      clean_texture(recording, plan.notes);
    } else {
      plan.room = clean_events(recording, plan.notes);
    }
  }
  if (plan.shape == Shape::kTexture) {
    plan_loop(cleaned, plan);
  } else {
    // Runs in several recordings give takes, but no one rhythm.
    const bool cuts_runs = plan.shape == Shape::kRun && cleaned.size() > 1;
    const TakeSet set = gather_takes(cleaned, cuts_runs ? Splitting::kAuto : Splitting::kNever);
    plan.notes.insert(plan.notes.end(), set.notes.begin(), set.notes.end());
    plan_takes(set, plan);
    if (cuts_runs) plan.shape = Shape::kOneShot;
    if (plan.shape == Shape::kRun) plan_run(plan);
  }
  if (plan.shape != Shape::kRun) plan.room.reset();
  plan.gain =
      peak_of(std::ranges::max(plan.sounds, {}, [](const Samples& x) { return peak_of(x); }));
  if (plan.gain < kSilentPeak / 2)
    throw Error(fmt::format("the part of '{}' that would be used is silent; --start picks another",
                            cleaned[0].path));
  for (Samples& sound : plan.sounds) {
    for (float& sample : sound) sample /= plan.gain;
  }
  rank_events(plan);
  return plan;
}

}  // namespace thrum::gesture
