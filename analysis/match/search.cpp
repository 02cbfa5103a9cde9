#include "analysis/match/search.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <mutex>

#include "analysis/measure/series.h"
#include "runtime/offline/batch.h"

namespace thrum::match {
namespace {

using Clock = std::chrono::steady_clock;

// Of a try that there was no time for. It ranks below silence.
constexpr double kUntried = 2;
// A random place may lie this far beyond a range, so that the very ends are often tried.
constexpr double kMargin = 0.08;
// Pulls back to its default a control that makes no difference.
constexpr double kPullToDefault = 0.002;
constexpr double kPullIntoRange = 0.1;
// Tries are divided by this for a slow model, unless it is the only one.
constexpr double kSlowModelCost = 3;

struct Round {
  std::size_t runners;
  int generations;
  double endless_seconds;  // longer pieces are judged with less noise
  double done;             // the share of the whole search, when it ends
};

constexpr double kDefaultsDone = 0.03;
constexpr double kPresetsDone = 0.12;
constexpr double kScatterDone = 0.35;
constexpr std::array<Round, 3> kRounds{{{16, 5, 2, 0.6}, {6, 8, 3, 0.8}, {2, 12, 4, 0.94}}};

struct Try {
  const Model* model;
  Setting setting;
  std::uint64_t seed = 0;
  double distance = kUntried;
};

struct Runner {
  Found found;
  CmaEs strategy;
};

double penalty_of(const Model& model, const Point& places) {
  const Point defaults = model.defaults().places;
  double penalty = 0;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double inside = std::clamp(places[i], -kMargin, 1 + kMargin);
    penalty += kPullToDefault * std::pow(inside - defaults[i], 2) +
               kPullIntoRange * std::pow(places[i] - inside, 2);
  }
  return penalty;
}

// The first `count` of `sorted`, with at most `most_alike` for each value of `key`.
template <class Item, class Key>
std::vector<Item> first_varied(std::vector<Item> sorted, std::size_t count, std::size_t most_alike,
                               Key key) {
  std::map<decltype(key(sorted[0])), std::size_t> taken;
  std::vector<Item> kept;
  for (Item& item : sorted) {
    if (kept.size() < count && ++taken[key(item)] <= most_alike) kept.push_back(std::move(item));
  }
  return kept;
}

auto variant_of(const Try& attempt) { return std::pair(attempt.model, attempt.setting.options); }

class Search {
 public:
  Search(const Target& target, std::span<const Model> models, const SearchOptions& options,
         const FitProgress& progress)
      : target_(target),
        models_(models),
        options_(options),
        progress_(progress),
        random_(options.seed) {}

  SearchResult run() {
    std::vector<Try> tries = try_presets();
    scatter(tries);
    std::vector<Runner> runners = start_runners(std::move(tries));
    std::vector<Found> found;
    for (const Round& round : kRounds) {
      for (const Runner& runner : runners) found.push_back(runner.found);
      runners =
          first_varied(std::move(runners), scaled(round.runners, 0.5), share_of(round.runners, 3),
                       [](const Runner& runner) { return runner.found.model; });
      evolve(runners, round);
    }
    for (const Runner& runner : runners) found.push_back(runner.found);
    return {judge(std::move(found)), ran_out_of_time_};
  }

 private:
  std::size_t scaled(double count, double power = 1) const {
    return std::max(1L, std::lround(count * std::pow(options_.effort, power)));
  }

  // How many of `count` places one model may take: all of `alone`, or else about a third.
  std::size_t share_of(std::size_t count, std::size_t alone) const {
    return models_.size() == 1 ? std::min(count, alone) : std::max<std::size_t>(1, count / 5);
  }

  bool sits_out(const Model& model, std::size_t turn) const {
    return model.is_slow() && std::fmod(turn, kSlowModelCost) != 0;
  }

  // Tries that come later in the list are the first to be left out when time is short.
  void evaluate(std::span<Try> tries, double endless_seconds, double done) {
    const double from = std::exchange(done_, done);
    std::size_t finished = 0;
    std::mutex mutex;
    run_in_parallel(tries.size(), options_.jobs, [&](std::size_t index, const StopFlag&) {
      const std::chrono::duration<double> elapsed = Clock::now() - start_;
      const bool is_late = options_.time_seconds && elapsed.count() > *options_.time_seconds * done;
      if (!is_late || (index == 0 && (from == 0 || done == 1)))
        measure(tries[index], endless_seconds);
      const std::scoped_lock lock(mutex);
      ran_out_of_time_ |= is_late;
      if (progress_)
        progress_(std::lerp(from, done, ++finished / static_cast<double>(tries.size())));
    });
  }

  void measure(Try& attempt, double endless_seconds) const {
    constexpr double kLeadInSeconds = 0.15;
    // A short target is far from anything endless, which a glimpse will show.
    if (!target_.is_steady()) endless_seconds = std::clamp(target_.seconds(), 1.0, endless_seconds);
    const Sound sound = attempt.model->play(attempt.setting, attempt.seed,
                                            target_.seconds() + kLeadInSeconds, endless_seconds);
    attempt.distance = target_.distance(sound.samples, sound.is_endless);
  }

  // Each model's defaults. Then, for the better ones, its presets and each choice's other options.
  std::vector<Try> try_presets() {
    std::vector<Try> tries;
    const std::uint64_t seed = random_.bits();
    tries.reserve(models_.size());
    for (const Model& model : models_) tries.push_back({&model, model.defaults(), seed});
    std::ranges::stable_partition(tries, [](const Try& each) { return !each.model->is_slow(); });
    evaluate(tries, 1.5, kDefaultsDone);
    std::ranges::stable_sort(tries, {}, &Try::distance);
    for (std::size_t i = 0; i < std::min(models_.size(), scaled(300)); ++i) {
      const Model& model = *tries[i].model;
      for (const Preset& preset : model.program().presets)
        tries.push_back({&model, model.setting_of(preset), seed});
      add_other_options({&model, model.defaults(), seed}, tries);
    }
    evaluate(std::span(tries).subspan(models_.size()), 1.5, kPresetsDone);
    std::ranges::stable_sort(tries, {}, &Try::distance);
    return tries;
  }

  static void add_other_options(const Try& attempt, std::vector<Try>& tries) {
    const std::vector<Control>& choices = attempt.model->choices();
    for (std::size_t choice = 0; choice < choices.size(); ++choice) {
      for (int option = 0; option < std::ssize(choices[choice].options); ++option) {
        if (option != attempt.setting.options[choice])
          tries.emplace_back(attempt).setting.options[choice] = option;
      }
    }
  }

  // Adds random settings of the better variants, a variant being a model with its choices made.
  void scatter(std::vector<Try>& tries) {
    const std::vector<Try> variants =
        first_varied(first_varied(tries, tries.size(), 1, variant_of), scaled(44),
                     models_.size() == 1 ? 44 : 5, [](const Try& each) { return each.model; });
    const std::size_t each = scaled(std::clamp(160.0 / variants.size(), 14.0, 80.0), 0.5);
    const std::size_t old = tries.size();
    const std::uint64_t seed = random_.bits();
    for (std::size_t turn = 0; turn < each; ++turn) {
      for (const Try& variant : variants) {
        if (sits_out(*variant.model, turn) || variant.setting.places.empty()) continue;
        Try& attempt = tries.emplace_back(Try{variant.model, variant.setting, seed});
        for (double& place : attempt.setting.places) place = random_.uniform(-kMargin, 1 + kMargin);
      }
    }
    evaluate(std::span(tries).subspan(old), 1.5, kScatterDone);
    std::ranges::stable_sort(tries, {}, &Try::distance);
  }

  std::vector<Runner> start_runners(std::vector<Try> tries) {
    constexpr double kFirstStep = 0.2;
    const std::size_t count = tries.size();
    std::vector<Runner> runners;
    for (const Try& start :
         first_varied(std::move(tries), count, models_.size() == 1 ? 2 : 1, variant_of)) {
      runners.push_back({{start.model, start.setting, start.distance},
                         CmaEs(start.setting.places, kFirstStep, random_.bits())});
    }
    return runners;
  }

  // Leaves the runners sorted.
  void evolve(std::vector<Runner>& runners, const Round& round) {
    const std::size_t generations = scaled(round.generations, 0.5);
    const double from = done_;
    for (std::size_t generation = 0; generation < generations; ++generation) {
      // One seed for all, so that chance favours none.
      const std::uint64_t seed = random_.bits();
      std::vector<Try> tries;
      std::vector<std::size_t> starts;
      for (Runner& runner : runners) {
        starts.push_back(tries.size());
        const Found& found = runner.found;
        if (sits_out(*found.model, generation)) continue;
        tries.push_back({found.model, {runner.strategy.mean(), found.setting.options}, seed});
        if (found.setting.places.empty()) continue;
        for (Point& places : runner.strategy.ask())
          tries.push_back({found.model, {std::move(places), found.setting.options}, seed});
      }
      starts.push_back(tries.size());
      evaluate(tries, round.endless_seconds,
               std::lerp(from, round.done, (generation + 1.0) / generations));
      for (std::size_t i = 0; i < runners.size(); ++i)
        learn(runners[i], std::span(tries).subspan(starts[i], starts[i + 1] - starts[i]));
    }
    reconsider_choices(runners, round);
    std::ranges::stable_sort(runners, {}, [](const Runner& each) { return each.found.distance; });
  }

  // The first try is of the mean, and the rest are a generation.
  static void learn(Runner& runner, std::span<const Try> tries) {
    if (tries.empty() || std::ranges::count(tries, kUntried, &Try::distance) > 0) return;
    const double best = std::ranges::min(tries, {}, &Try::distance).distance;
    runner.found.distance = std::lerp(runner.found.distance, (best + tries[0].distance) / 2, 0.5);
    if (tries.size() == 1) return;
    std::vector<double> costs;
    for (const Try& attempt : tries.subspan(1))
      costs.push_back(attempt.distance + penalty_of(*attempt.model, attempt.setting.places));
    runner.strategy.tell(costs);
    runner.found.setting.places = runner.strategy.mean();
  }

  // Another option may suit the numbers as they now stand.
  void reconsider_choices(std::vector<Runner>& runners, const Round& round) {
    for (Runner& runner : runners) {
      if (runner.found.model->choices().empty()) continue;
      const Try now{runner.found.model, runner.found.setting, random_.bits()};
      std::vector<Try> tries{now};
      add_other_options(now, tries);
      evaluate(tries, round.endless_seconds, round.done);
      const Try& best = *std::ranges::min_element(tries, {}, &Try::distance);
      if (best.distance < 0.85 * tries[0].distance) runner.found.setting = best.setting;
    }
  }

  // Plays the best of each model with new seeds. `found` has the latest rounds last.
  std::vector<Found> judge(std::vector<Found> found) {
    std::ranges::stable_sort(found, {}, &Found::distance);
    found = first_varied(std::move(found), options_.results + 3, share_of(5, 4),
                         [](const Found& each) { return each.model; });
    const std::size_t seeds = scaled(5, 0.5);
    std::vector<Try> tries;
    for (std::size_t turn = 0; turn < seeds; ++turn) {
      const std::uint64_t seed = random_.bits();
      for (const Found& each : found) tries.push_back({each.model, each.setting, seed});
    }
    evaluate(tries, kRounds.back().endless_seconds, 1);
    for (std::size_t i = 0; i < found.size(); ++i) {
      std::vector<double> distances;
      for (std::size_t k = i; k < tries.size(); k += found.size()) {
        if (tries[k].distance != kUntried) distances.push_back(tries[k].distance);
      }
      if (!distances.empty()) found[i].distance = mean(distances);
    }
    std::erase_if(found, [](const Found& each) { return each.distance == kUntried; });
    std::ranges::stable_sort(found, {}, &Found::distance);
    return first_varied(std::move(found), options_.results, 1,
                        [](const Found& each) { return each.model; });
  }

  const Target& target_;
  std::span<const Model> models_;
  const SearchOptions& options_;
  const FitProgress& progress_;
  Random random_;
  Clock::time_point start_ = Clock::now();
  double done_ = 0;
  bool ran_out_of_time_ = false;
};

}  // namespace

SearchResult search(const Target& target, std::span<const Model> models,
                    const SearchOptions& options, const FitProgress& progress) {
  return Search(target, models, options, progress).run();
}

}  // namespace thrum::match
