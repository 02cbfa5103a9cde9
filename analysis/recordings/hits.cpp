#include "analysis/recordings/hits.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/measure/series.h"
#include "base/audio/levels.h"

namespace thrum {
namespace {

constexpr double kHopSeconds = 0.0025;
// In hops.
constexpr int kWindow = 4;
constexpr int kMemory = 24;
constexpr int kMinGap = 32;
constexpr int kLongestAttack = 12;
constexpr int kBackground = 80;
constexpr int kLongestBounce = 400;
// As ratios of power.
constexpr double kRise = 8;
constexpr double kSlightRise = 1.25;
constexpr double kWeakestHit = 0.016;
constexpr double kWeakestSound = 1e-4;
constexpr double kCleanEnough = 1e6;

constexpr double kClippingPenaltyDb = 40;

using Levels = std::vector<double>;

// The power of each hop; with `emphasis` 1, that of the differences between samples.
Levels hop_powers(std::span<const float> x, std::size_t hop, double emphasis) {
  Levels powers((x.size() + hop - 1) / hop);
  for (std::size_t n = 0; n < x.size(); ++n) {
    const double value = x[n] - (n > 0 ? emphasis * x[n - 1] : 0);
    powers[n / hop] += value * value / hop;
  }
  return powers;
}

// The power, in each hop, of what an adaptive linear predictor (normalised LMS) fails to predict.
// Ringing is predictable, and a new strike is not.
Levels hop_prediction_errors(std::span<const float> x, std::size_t hop) {
  constexpr std::size_t kOrder = 24;
  constexpr double kStep = 0.5;
  std::array<double, kOrder> weights{};
  Levels powers((x.size() + hop - 1) / hop);
  for (std::size_t n = kOrder; n < x.size(); ++n) {
    const float* past = &x[n - kOrder];
    double miss = x[n];
    double energy = 1e-12;
    for (std::size_t k = 0; k < kOrder; ++k) {
      miss -= weights[k] * past[k];
      energy += past[k] * past[k];
    }
    const double step = kStep * miss / (energy + x[n] * x[n]);
    for (std::size_t k = 0; k < kOrder; ++k) weights[k] += step * past[k];
    powers[n / hop] += miss * miss / hop;
  }
  return powers;
}

Levels smoothed(Levels powers) {
  for (int i = 0; i < std::ssize(powers); ++i) {
    for (int j = i + 1; j < i + kWindow && j < std::ssize(powers); ++j) powers[i] += powers[j];
    powers[i] /= kWindow;
  }
  return powers;
}

double highest(const Levels& levels, int begin, int end) {
  begin = std::max(begin, 0);
  return begin < end ? *std::max_element(levels.begin() + begin, levels.begin() + end) : 0;
}

class HitFinder {
 public:
  HitFinder(std::span<const float> samples, double rate)
      : samples_(samples),
        hop_(std::max(1L, std::lround(rate * kHopSeconds))),
        powers_(hop_powers(samples, hop_, 0)),
        levels_(smoothed(powers_)),
        count_(std::ssize(levels_)),
        loudest_(highest(levels_, 0, count_)) {}

  std::vector<RecordedHit> hits() const {
    const std::vector<int> edges = rises();
    std::vector<RecordedHit> found;
    bool open = false;
    for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
      const double top = highest(levels_, edges[i], edges[i + 1]);
      if (top < kWeakestSound * loudest_) continue;
      // The recording's start always looks like a rise, even if only steady noise begins there.
      const bool steady = i == 0 && top < loudest_ &&
                          top < 4 * highest(levels_, edges[1] - kMemory, edges[1] - kWindow);
      const bool is_hit = top >= kWeakestHit * loudest_ && !(steady && top < loudest_ / kRise);
      const std::size_t begin = attack_start(edges[i], edges[i + 1]) * hop_;
      if (!found.empty() && begin <= found.back().begin) continue;
      if (open && (is_hit || begin > found.back().begin + kLongestBounce * hop_)) {
        found.back().end = begin;
        open = false;
      }
      if (is_hit) found.push_back({begin, samples_.size()});
      open = open || is_hit;
    }
    for (RecordedHit& hit : found) judge(hit);
    return found;
  }

 private:
  // The hops at which the level jumps, from the first hop to one past the last. A hit on what
  // still rings may jump only in the treble, or only in the prediction error.
  std::vector<int> rises() const {
    const Levels treble = smoothed(hop_powers(samples_, hop_, 1));
    const Levels errors = smoothed(hop_prediction_errors(samples_, hop_));
    const auto rises_sharply = [](const Levels& levels, int i) {
      return levels[i] > kRise * highest(levels, i - kMemory, i - kWindow + 1);
    };
    // A tick or a rattle raises the prediction error too, but it comes early or leaves the ring no
    // louder.
    const auto struck_again = [&](int i, int last) {
      return i - last > kLongestBounce && rises_sharply(errors, i) &&
             highest(levels_, i, std::min(count_, i + kBackground)) >
                 kSlightRise * highest(levels_, i - kBackground, i - kWindow + 1);
    };
    std::vector<int> edges{0};
    for (int i = 1, last = 0; i < count_; ++i) {
      if (levels_[i] < kWeakestSound * loudest_) continue;
      if (!rises_sharply(levels_, i) && !rises_sharply(treble, i) && !struck_again(i, last))
        continue;
      if (i - last >= kMinGap) edges.push_back(i);
      last = i;
    }
    edges.push_back(count_);
    return edges;
  }

  // The median level before hop `at`.
  double background(int at) const {
    const int first = std::max(0, at - kBackground);
    return at == 0 ? 0 : median(std::span(powers_).subspan(first, at - first));
  }

  // Walks back from the first loud hop to where the sound leaves the background.
  int attack_start(int begin, int end) const {
    const double top = highest(powers_, begin, std::min(count_, end + kWindow - 1));
    const double before = background(begin);
    // On top of loud ringing, the level cannot say more than the rise did.
    if (top < kRise * before) return std::min(begin + kWindow - 2, end - 1);
    int loud = begin;
    while (loud + 1 < end && powers_[loud] < std::max(0.1 * top, 3 * before)) ++loud;
    const double quiet = std::max(kWeakestSound * top, 3 * background(loud));
    int start = loud;
    while (start > std::max(0, loud - kLongestAttack) && powers_[start - 1] > quiet) --start;
    return std::max(0, start - 1);
  }

  void judge(RecordedHit& hit) const {
    const auto sound = samples_.subspan(hit.begin, hit.end - hit.begin);
    const float peak = peak_of(sound);
    const auto flat_top = [&](float a, float b) { return a == b && std::abs(a) >= 0.999F * peak; };
    int flats = 0;
    for (std::size_t n = 1; n < sound.size(); ++n) flats += flat_top(sound[n - 1], sound[n]);
    hit.clipped = flats >= 4;

    const int begin = hit.begin / hop_;
    const int end = (hit.end + hop_ - 1) / hop_;
    const double top = highest(levels_, begin, end);
    const auto below_db = [&](double level) {
      return 10 * std::log10(top / (level + top / kCleanEnough));
    };
    const double last = highest(powers_, std::max(begin, end - 2 * kWindow), end);
    // Between hits that are equally clean, the louder wins.
    hit.cleanness = below_db(background(begin)) + below_db(last) + std::log10(top) -
                    (hit.clipped ? kClippingPenaltyDb : 0);
  }

  std::span<const float> samples_;
  std::size_t hop_;
  Levels powers_;
  Levels levels_;
  int count_;
  double loudest_;
};

}  // namespace

std::vector<RecordedHit> find_hits(std::span<const float> samples, double rate) {
  return HitFinder(samples, rate).hits();
}

}  // namespace thrum
