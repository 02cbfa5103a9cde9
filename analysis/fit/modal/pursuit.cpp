// Partials are added a few at a time, and after each round all of them are refined, in groups of
// neighbours. Then the least useful are exchanged for new ones, several times over.
#include "analysis/fit/modal/pursuit.h"

#include "analysis/fit/modal/projection.h"
#include "analysis/fit/modal/refine.h"
#include "analysis/fit/modal/search.h"
#include "graph/node/signal.h"

namespace thrum::modal {
namespace {

constexpr double kLowestHz = 20;
constexpr double kHighestShare = 0.99;  // of half the rate
constexpr double kShortestDecaySeconds = 0.003;
constexpr double kLongestDecaySeconds = 200;
constexpr std::size_t kGroupSize = 24;
constexpr int kExchanges = 6;
constexpr int kMaxRounds = 60;
constexpr std::size_t kMergeReach = 4;  // neighbours on each side
constexpr double kMaxMismatch = 3e-5;   // of the sound's energy: 45 dB down

// A sound that has died away is followed by silence, which stops weak partials from outlasting
// it. One that is cut off while it rings is left open, and its partials ring on.
std::size_t padded_frames(std::span<const float> sound, double rate) {
  const std::size_t piece = std::min<std::size_t>(sound.size(), rate * 0.02);
  double loudest = 0;
  for (std::size_t at = 0; at + piece <= sound.size(); at += piece) {
    loudest = std::max(loudest, energy_of(sound.subspan(at, piece)));
  }
  const bool over = energy_of(sound.last(piece)) < 3e-4 * loudest;
  return sound.size() + (over ? std::min<std::size_t>(sound.size(), rate) : 0);
}

Problem pose(std::span<const float> sound, std::size_t frames, double rate) {
  std::vector<float> padded(sound.begin(), sound.end());
  padded.resize(frames);
  const double fastest = kLog60Decibels / (kShortestDecaySeconds * rate);
  // In an open sound, a fall of less than 1 dB from start to end cannot be told from none.
  const double longest = (frames > sound.size() ? 4.0 : 60.0) * sound.size();
  const double slowest = kLog60Decibels / std::min(kLongestDecaySeconds * rate, longest);
  return {padded, padded,
          Bounds{2 * std::numbers::pi * kLowestHz / rate, std::numbers::pi * kHighestShare,
                 std::min(slowest, fastest), fastest}};
}

class Pursuit {
 public:
  Pursuit(std::span<const float> sound, std::size_t frames, double rate)
      : problem_(pose(sound, frames, rate)),
        search_(problem_, sound.size(), rate),
        energy_(energy_of(sound)) {}

  const std::vector<Partial>& partials() const { return partials_; }
  double error() const { return energy_of(problem_.residual); }

  // Adds up to `count` partials, and returns whether there was any to add.
  bool grow(std::size_t count) {
    const std::vector<Partial> found = search_.find(count);
    if (found.empty()) return false;
    partials_.insert(partials_.end(), found.begin(), found.end());
    // The first partials are the strongest, and any slack in them would be taken for further ones.
    sweep(partials_.size() <= kGroupSize ? 10 : 4);
    drop(partials_.size(), [&](const Partial& partial) { return search_.negligible(partial); });
    return true;
  }

  // Removes up to `count` of the least useful partials that `may_go`. Of two that overlap only
  // one goes, since each is worth little only while the other stays.
  template <class Predicate>
  void drop(std::size_t count, Predicate may_go) {
    std::ranges::stable_sort(partials_, {}, [&](const Partial& p) { return search_.priority(p); });
    std::vector<Partial> kept;
    std::vector<Partial> gone;
    for (const Partial& partial : partials_) {
      const auto near = [&](const Partial& other) { return overlap(partial, other) > 0.1; };
      const bool goes = gone.size() < count && may_go(partial) && std::ranges::none_of(gone, near);
      (goes ? gone : kept).push_back(partial);
    }
    for (const Partial& partial : gone) add_partial(problem_.residual, partial, 1);
    partials_ = std::move(kept);
    if (!gone.empty()) sweep(2);
  }

  // The groups' edges move from one sweep to the next, so that no two neighbours stay apart.
  void sweep(int iterations) {
    std::ranges::stable_sort(partials_, {}, &Partial::angle);
    // The worse the fit, the less its decays are trusted beyond the end.
    problem_.overhang_price = std::min(0.03, 3 * error() / (energy_ + 1e-30));
    const bool shifted = ++sweeps_ % 2 == 0 && partials_.size() > kGroupSize;
    std::size_t size = shifted ? kGroupSize / 2 : kGroupSize;
    for (std::span<Partial> rest(partials_); !rest.empty(); size = kGroupSize) {
      size = std::min(size, rest.size());
      refine(problem_, rest.first(size), iterations);
      rest = rest.subspan(size);
    }
  }

  // One true mode often ends up shared among several partials, each of which looks useful until
  // the others may move. So this tries doing without each partial that has a close neighbour.
  void merge(bool short_of_room) {
    if (partials_.empty()) return;
    const auto priority = [&](const Partial& partial) { return search_.priority(partial); };
    const double max_cost = short_of_room ? priority(std::ranges::min(partials_, {}, priority)) : 0;
    std::ranges::stable_sort(partials_, {}, &Partial::angle);
    for (std::size_t i = 0; i < partials_.size();) {
      if (!try_without(i, max_cost)) ++i;
    }
  }

  // Partials that begin with a step are not band-limited, so at another sample rate they and the
  // residue no longer add up to the sound. `mismatch` is that error for a step of 1. This is
  // the last thing to call: it may leave the residual out of date.
  void soften_step(double mismatch) {
    const double worst_error = 1.25 * error();
    for (const double weight : {0.3, 1.0, 3.0, 10.0, 30.0, 100.0}) {
      const double step = problem_.sound[0] - problem_.residual[0];
      if (mismatch * step * step <= kMaxMismatch * energy_) return;
      std::vector<Partial> before = partials_;
      problem_.step_weight = weight;
      sweep(4);
      // Then the sound itself begins with a step, and true modes matter more.
      if (error() > worst_error) {
        partials_ = std::move(before);
        return;
      }
    }
  }

 private:
  // Removes the partial if its neighbours can take its place for less than `max_cost`.
  bool try_without(std::size_t index, double max_cost) {
    Partial gone = partials_[index];
    std::vector<std::size_t> near;
    std::vector<Partial> group;
    bool has_twin = false;
    bool is_duplicate = false;
    const std::size_t end = std::min(partials_.size(), index + kMergeReach + 1);
    for (std::size_t i = index - std::min(index, kMergeReach); i < end; ++i) {
      const double shared = overlap(gone, partials_[i]);
      if (i == index || shared < 0.05) continue;
      has_twin = has_twin || (shared > 0.3 && partials_[i].energy() >= gone.energy());
      const double phase_apart = std::arg(gone.amplitude * std::conj(partials_[i].amplitude));
      is_duplicate = is_duplicate || (shared > 0.99 && std::abs(phase_apart) < 0.1);
      near.push_back(i);
      group.push_back(partials_[i]);
    }
    if (!has_twin) return false;

    std::vector<float> before = problem_.residual;
    const double error_before = error();
    add_partial(problem_.residual, gone, 1);
    refine(problem_, group, 6);
    gone.error_reduction = error() - error_before;
    if (!is_duplicate && !search_.negligible(gone) && search_.priority(gone) > max_cost) {
      problem_.residual = std::move(before);
      return false;
    }
    for (std::size_t i = 0; i < near.size(); ++i) partials_[near[i]] = group[i];
    partials_.erase(partials_.begin() + index);
    return true;
  }

  Problem problem_;
  Search search_;
  double energy_;
  std::vector<Partial> partials_;
  int sweeps_ = 0;
};

// The squared error that a unit step on frame `start` leaves when the patch is played at the usual
// rate: the step moves to that rate's next frame, and gains treble that the recording lacks.
double step_mismatch(std::size_t start, double rate) {
  if (rate == kReferenceRate) return 0;
  const double ratio = kReferenceRate / rate;
  const double shift = (std::ceil(start * ratio - 1e-6) - 0.5) - (start - 0.5) * ratio;
  return (shift * shift + 0.25 * std::abs(1 - 0.9 / ratio)) / ratio;
}

// Where the sound first passes several shares of its peak.
std::vector<std::size_t> likely_starts(std::span<const float> sound) {
  const float peak = peak_of(sound);
  std::vector<std::size_t> starts;
  for (const double share : {0.02, 0.1, 0.2, 0.35, 0.5, 0.7, 0.95}) {
    const auto past = [&](float x) { return std::abs(x) >= share * peak; };
    const std::size_t frame = std::ranges::find_if(sound, past) - sound.begin();
    if (starts.empty() || frame > starts.back() + 2) starts.push_back(frame);
  }
  return starts;
}

// A sound passes a threshold a little after it begins, so this follows the partials backward for
// as long as they match it.
std::size_t traced_back(std::span<const float> sound, std::size_t start,
                        std::vector<Partial> partials) {
  for (; start > 0; --start) {
    double sum = 0;
    for (Partial& partial : partials) {
      partial.amplitude /= std::exp(partial.exponent());
      sum += partial.amplitude.real();
    }
    if (std::abs(sum - sound[start - 1]) >= 0.1 * std::abs(sound[start])) break;
  }
  return start;
}

}  // namespace

std::size_t best_start(std::span<const float> sound, double rate) {
  const std::vector<std::size_t> starts =
      likely_starts(sound.first(std::min<std::size_t>(sound.size(), rate / 4)));
  sound = sound.first(std::min<std::size_t>(sound.size(), starts.back() + rate * 0.15));
  // A later start must be clearly better: the more of the attack the modes carry, the more of it
  // follows the patch's controls.
  const double slack = 1e-6 * energy_of(sound);
  std::size_t best = starts[0];
  double least = INFINITY;
  for (const std::size_t start : starts) {
    const double missed = energy_of(sound.first(start));
    if (missed > least || 2 * start > sound.size() + starts[0]) break;
    Pursuit trial(sound.subspan(start), sound.size() - start, rate);
    for (const int count : {3, 5, 8, 12, 16, 16}) trial.grow(count);
    if (missed + trial.error() + slack < 0.9 * least) {
      least = missed + trial.error();
      best = traced_back(sound, start, trial.partials());
    }
  }
  return best;
}

std::vector<Partial> pursue(std::span<const float> sound, double rate, std::size_t start,
                            std::size_t count, const std::function<void(double)>& advance) {
  sound = sound.subspan(start);
  Pursuit pursuit(sound, padded_frames(sound, rate), rate);
  const auto room = [&] { return count - pursuit.partials().size(); };
  double done = 0;
  for (int round = 0; round < kMaxRounds && room() > 0; ++round) {
    if (!pursuit.grow(std::min(room(), 2 + pursuit.partials().size() / 4))) break;
    done = std::max(done, 0.5 * pursuit.partials().size() / count);
    advance(done);
  }
  for (int exchange = 1; exchange <= kExchanges; ++exchange) {
    if (exchange % 2 == 1) pursuit.merge(room() == 0);
    if (room() == 0) pursuit.drop(count / 10, [](const Partial&) { return true; });
    for (int round = 0; round < 2 && room() > 0; ++round) pursuit.grow(room());
    pursuit.sweep(4);
    advance(0.5 + 0.5 * exchange / kExchanges);
  }
  if (room() > 0) pursuit.merge(false);
  pursuit.soften_step(step_mismatch(start, rate));
  std::vector<Partial> partials = pursuit.partials();
  std::ranges::stable_sort(partials, {}, &Partial::angle);
  return partials;
}

}  // namespace thrum::modal
