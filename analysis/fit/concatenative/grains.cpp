#include "analysis/fit/concatenative/grains.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/random.h"
#include "nodes/texture/joins.h"

namespace thrum::texture {
namespace {

constexpr int kHops = GrainTable::kHopsPerHalf;
// The paper's 1.5 and 46 ms are 64 and 2048 samples at 44.1 kHz.
constexpr double kHopSeconds = 64.0 / 44100;
constexpr int kChunk = 64;  // a fixed length, which the compiler turns into vectors

// A half is compared with a sample of the candidates, so that time grows only in step with the
// recording: as many as the comparisons allow, but no fewer than ten seconds would offer.
constexpr int kMaxCandidates = 8192;
constexpr int kMinCandidates = 3072;
constexpr int kComparisons = 100'000'000;
constexpr int kSharingHalves = 64;
constexpr double kShortlistShare = 0.03;
constexpr int kContextHops = 100;
constexpr float kRestartWeight = 0.005F;
constexpr int kSwellHops = 700;
constexpr float kMaxLeapDb = 2;
constexpr int kNearestHops = 3 * kHops;  // a shorter jump is heard as a stutter or a comb

constexpr int kBackgroundHops = 24;
constexpr double kTransientRise = 4;  // of power
constexpr double kMaxProtected = 0.6;

using Scored = std::pair<float, int>;

// By how much the highs of each half, or of the half before it, rise above what went before.
std::vector<float> transient_rises(std::span<const float> x, int hop, int halves) {
  std::vector<double> power(halves + kHops - 1, 1e-20);
  for (std::size_t i = 1; i < power.size() * hop; ++i) {
    power[i / hop] += std::pow(x[i] - x[i - 1], 2);
  }
  std::vector<float> rises(halves);
  for (int at = kBackgroundHops; at + 1 < std::ssize(power); ++at) {
    const double before = std::accumulate(&power[at - kBackgroundHops], &power[at], 0.0);
    const auto rise =
        static_cast<float>((power[at] + power[at + 1]) / 2 * kBackgroundHops / before);
    for (int half = std::max(0, at + 1 - kHops); half < std::min(halves, at + kHops); ++half) {
      rises[half] = std::max(rises[half], rise);
    }
  }
  return rises;
}

// In a sound that is all transients, only the sharper ones count.
std::vector<bool> find_transients(std::span<const float> x, int hop, int halves) {
  const std::vector<float> rises = transient_rises(x, hop, halves);
  std::vector<float> sorted(rises.begin(), rises.end() - kHops);
  std::ranges::sort(sorted);
  const double limit =
      std::max<double>(kTransientRise, sorted[(1 - kMaxProtected) * sorted.size()]);
  std::vector<bool> found(halves);
  for (int half = 0; half < halves; ++half) found[half] = rises[half] > limit;
  return found;
}

// The level in dB of the `hops` hops from the start of each half.
std::vector<float> levels_ahead(std::span<const float> x, int hop, int halves, int hops) {
  std::vector<double> sums(x.size() + 1);
  for (std::size_t i = 0; i < x.size(); ++i) sums[i + 1] = sums[i] + 1.0 * x[i] * x[i];
  std::vector<float> levels(halves);
  for (std::size_t half = 0; half < levels.size(); ++half) {
    const std::size_t end = std::min(x.size(), (half + hops) * hop);
    levels[half] = 10 * std::log10((sums[end] - sums[half * hop]) / (end - half * hop) + 1e-20);
  }
  return levels;
}

void keep_lowest(std::vector<Scored>& scored, std::size_t count) {
  if (scored.size() <= count) return;
  std::ranges::nth_element(scored, scored.begin() + count);
  scored.resize(count);
}

class Search {
 public:
  Search(std::span<const float> samples, double rate, int hop, bool plain)
      : plain_(plain),
        runs_(samples, hop * kHops, hop),
        levels_(band_powers(samples, rate, hop * kHops, hop), kContextHops),
        soon_db_(levels_ahead(samples, hop, runs_.count(), kContextHops)),
        later_db_(levels_ahead(samples, hop, runs_.count(), kSwellHops)),
        transient_(plain ? std::vector<bool>(runs_.count())
                         : find_transients(samples, hop, runs_.count())) {
    for (int half = 0; is_followed(half); ++half) {
      if (!transient_[half]) entries_.push_back(half);
    }
  }

  int halves() const { return runs_.count(); }
  double protected_share() const { return 1 - 1.0 * entries_.size() / (halves() - kHops); }

  GrainTable::Row row(int half) {
    GrainTable::Row found{};
    auto next = found.begin();
    if (is_followed(half)) *next++ = {half, 1};
    if (is_followed(half) && transient_[half]) return found;
    std::vector<Scored> scored = candidates(half);
    for (Scored& one : scored) one.first = -runs_.correlation(half, one.second);
    keep_lowest(scored, found.end() - next);
    std::ranges::sort(scored);
    // Even the nearest may be no better than chance, and the walk must be able to go on.
    for (const Scored& one : scored) *next++ = {one.second, std::max(-one.first, 0.01F)};
    // There may be no join that leads to the opening, as when a recording starts with its one peal
    // of thunder. A faint way from the end to the start is taken only once the start has long gone
    // unplayed.
    if (!is_followed(half) && !plain_) {
      found.back() = {entries_[0], kRestartWeight};
    }
    return found;
  }

 private:
  bool is_followed(int half) const { return half + kHops < halves(); }

  // Ranks know nothing of level, so only halves that match in level and in its course compete.
  std::vector<Scored> candidates(int half) {
    std::vector<Scored> scored;
    const int most = std::clamp(kComparisons / halves(), kMinCandidates, kMaxCandidates);
    const int stride = 1 + static_cast<int>(entries_.size()) / most;
    // In a long recording neighbours share a sample, which then stays in the cache.
    const int first =
        most < kMaxCandidates ? half / kSharingHalves % stride : random_.below(stride);
    for (std::size_t i = first; i < entries_.size(); i += stride) {
      const int other = entries_[i];
      if (std::abs(other - half) < (plain_ ? 1 : kNearestHops)) continue;
      scored.emplace_back(plain_ ? 0 : levels_.distance(half, other), other);
    }
    if (!plain_) keep_lowest(scored, GrainTable::kNeighbours + kShortlistShare * scored.size());
    if (plain_ || !is_followed(half)) return scored;
    // The best matches of a rare swell are quieter or on their way down, and would cut it short.
    std::erase_if(scored, [&](const Scored& one) {
      return std::abs(soon_db_[one.second] - soon_db_[half]) > kMaxLeapDb ||
             std::abs(later_db_[one.second] - later_db_[half]) > kMaxLeapDb;
    });
    return scored;
  }

  bool plain_;
  RankedRuns runs_;
  JoinMap levels_;
  std::vector<float> soon_db_;
  std::vector<float> later_db_;
  std::vector<bool> transient_;
  std::vector<int> entries_;  // the halves that a join may lead into
  Random random_;
};

}  // namespace

RankedRuns::RankedRuns(std::span<const float> samples, int size, int hop)
    : stride_((size + kChunk - 1) / kChunk * kChunk), norms_((samples.size() - size) / hop + 1) {
  ranks_.resize(norms_.size() * stride_);
  // Each run keeps most of the last one's order.
  std::vector<Scored> sorted;
  for (int run = 0, added = 0; run < count(); ++run) {
    const int start = run * hop;
    std::erase_if(sorted, [&](const Scored& sample) { return sample.second < start; });
    const auto kept = std::ssize(sorted);
    for (added = std::max(added, start); added < start + size; ++added) {
      sorted.emplace_back(samples[added], added);
    }
    std::sort(sorted.begin() + kept, sorted.end());
    std::inplace_merge(sorted.begin(), sorted.begin() + kept, sorted.end());
    double squares = 0;
    for (int first = 0, end = 0; first < size; first = end) {
      while (end < size && sorted[end].first == sorted[first].first) ++end;
      const auto rank = static_cast<std::int16_t>(first + end - size);
      for (int i = first; i < end; ++i) ranks_[run * stride_ + sorted[i].second - start] = rank;
      squares += 1.0 * rank * rank * (end - first);
    }
    norms_[run] = std::sqrt(std::max(squares, 1.0));
  }
}

float RankedRuns::correlation(int a, int b) const {
  int sum = 0;
  for (std::size_t start = 0; start < stride_; start += kChunk) {
    const std::int16_t* x = &ranks_[a * stride_ + start];
    const std::int16_t* y = &ranks_[b * stride_ + start];
    for (int i = 0; i < kChunk; ++i) sum += x[i] * y[i];
  }
  return sum / (norms_[a] * norms_[b]);
}

Grains find_grains(std::span<const float> samples, double rate, bool plain,
                   const FitProgress& progress) {
  const auto hop = static_cast<int>(std::lround(kHopSeconds * rate));
  Search search(samples, rate, hop, plain);
  Grains grains{{hop, plain, {}}, search.protected_share()};
  for (int half = 0; half < search.halves(); ++half) {
    if (progress && half % 256 == 0) progress(1.0 * half / search.halves());
    grains.table.rows.push_back(search.row(half));
  }
  return grains;
}

}  // namespace thrum::texture
