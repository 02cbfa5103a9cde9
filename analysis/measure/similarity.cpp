// A moment is known by the loudness of narrow bands under a long window, which tells its pitch, and
// of wide bands under a short one, which tells where it stands among pulses.
#include "analysis/measure/similarity.h"

#include <Eigen/Core>

#include "analysis/measure/series.h"
#include "nodes/dsp/core/stft.h"

namespace thrum {
namespace {

constexpr double kHopSeconds = 0.005;
constexpr int kNarrowBands = 42;
constexpr int kWideBands = 6;
constexpr int kBands = kNarrowBands + kWideBands;
constexpr double kLowestHz = 60;
constexpr double kOctaves = 8;
constexpr double kCompression = 0.25;  // of power

// In hops.
constexpr int kLongestEvent = 160;
constexpr int kContext = 70;  // on either side of a jump; enough to hold a rhythm
constexpr int kMargin = 16;
constexpr int kShortestJump = 40;
constexpr int kJumpSpacing = 12;
constexpr int kOwnChange = 12;

constexpr std::size_t kJumpsFromEach = 4;
// A jump may cost this much more than the best twentieth do.
constexpr double kGoodJump = 1.6;

using Bands = Eigen::Map<const Eigen::Matrix<float, kBands, 1>>;

// Triangular bands on a logarithmic scale, so that a small change of pitch shows.
class BandMeter {
 public:
  BandMeter(double seconds, double rate, int bands)
      : size_(1 << std::lround(std::log2(seconds * rate))),
        stft_(size_, 1.0F / size_),
        bands_(bands) {
    for (int bin = 0; bin <= size_ / 2; ++bin) {
      const double octaves = std::log2((bin + 0.01) * rate / size_ / kLowestHz);
      places_.push_back(std::clamp(octaves / kOctaves, 0.0, 0.9999) * (bands - 1));
    }
  }

  void append(std::span<const float> samples, std::size_t centre, std::vector<float>& out) {
    const std::span<const float> power = stft_.power_at(samples, centre);
    out.resize(out.size() + bands_);
    const std::span bands = std::span(out).last(bands_);
    for (std::size_t bin = 1; bin < power.size(); ++bin) {
      const auto below = static_cast<std::size_t>(places_[bin]);
      const float part = places_[bin] - static_cast<float>(below);
      bands[below] += power[bin] * (1 - part);
      bands[below + 1] += power[bin] * part;
    }
    for (float& band : bands) band = std::pow(band, kCompression);
  }

 private:
  int size_;
  Stft stft_;
  int bands_;
  std::vector<float> places_;
};

struct Candidate {
  int from;
  int to;
  double cost;
};

}  // namespace

SelfSimilarity::SelfSimilarity(std::span<const float> samples, double rate) {
  BandMeter narrow(0.043, rate, kNarrowBands);
  BandMeter wide(0.011, rate, kWideBands);
  for (double centre = 0; centre < samples.size(); centre += kHopSeconds * rate, ++frames_) {
    narrow.append(samples, std::lround(centre), loudness_);
    wide.append(samples, std::lround(centre), loudness_);
  }
}

std::span<const float> SelfSimilarity::frame(std::ptrdiff_t index) const {
  return std::span(loudness_).subspan(std::clamp<std::ptrdiff_t>(index, 0, frames_ - 1) * kBands,
                                      kBands);
}

double SelfSimilarity::difference(Stretch own, Stretch other) const {
  // The last hops already see the next attack.
  constexpr int kOverlap = 4;
  const auto hops = [](double seconds) { return std::lround(seconds / kHopSeconds); };
  const auto length = [&](Stretch it) { return std::max(1L, hops(it.end - it.begin) - kOverlap); };
  double product = 0;
  double own_energy = 1e-30;
  double other_energy = 1e-30;
  for (long i = 0; i < std::min<long>(length(own), kLongestEvent); ++i) {
    const Bands a(frame(hops(own.begin) + i).data());
    const Bands b(frame(hops(other.begin) + std::min(i, length(other) - 1)).data());
    product += a.dot(b);
    own_energy += a.squaredNorm();
    other_energy += b.squaredNorm();
  }
  return 2 - 2 * product / std::sqrt(own_energy * other_energy);
}

std::vector<SelfSimilarity::Jump> SelfSimilarity::jumps() const {
  const int count = static_cast<int>(frames_);
  const int margin = std::min(kMargin, count / 8);
  const int shortest = std::clamp(count / 4, 1, kShortestJump);
  const auto distance = [&](int a, int b) {
    return (Bands(&loudness_[std::size_t{kBands} * a]) - Bands(&loudness_[std::size_t{kBands} * b]))
        .squaredNorm();
  };
  // For every kJumpSpacing-th frame, the cost of a jump to each other frame.
  std::vector costs(count / kJumpSpacing + 1, std::vector<float>(count, INFINITY));
  std::vector<double> totals;
  for (int lag = shortest; lag < count - 2 * margin; ++lag) {
    totals.assign(1, 0);
    for (int at = 0; at + lag < count; ++at)
      totals.push_back(totals.back() + distance(at, at + lag));
    const auto mean_about = [&](int at, int reach) {
      const int begin = std::max(0, at - reach);
      const int end = std::min(count - lag, at + reach + 1);
      return (totals[end] - totals[begin]) / (end - begin);
    };
    for (int from = 0; from < count; from += kJumpSpacing) {
      for (const int to : {from - lag, from + lag}) {
        const int early = std::min(from, to);
        if (early < margin || early + lag >= count - margin) continue;
        costs[from / kJumpSpacing][to] =
            (mean_about(early, kContext) + mean_about(early, kContext / 8)) / 2;
      }
    }
  }

  std::vector<Candidate> candidates;
  std::vector<double> best_costs;
  Candidate closing{0, 0, INFINITY};
  const auto closing_cost = [&](const Candidate& it) {
    const double share = 1.0 * (it.from - it.to) / count;
    return share < 0.4 ? INFINITY : (it.cost + 1e-12) * (2 - share);
  };
  for (int from = 0; from < count; from += kJumpSpacing) {
    std::vector<float>& row = costs[from / kJumpSpacing];
    for (int to = 0; to < from; ++to) {
      closing = std::ranges::min(closing, Candidate{from, to, row[to]}, {}, closing_cost);
    }
    for (std::size_t i = 0; i < kJumpsFromEach; ++i) {
      const int to = static_cast<int>(std::ranges::min_element(row) - row.begin());
      if (std::isinf(row[to])) break;
      candidates.push_back({from, to, row[to]});
      if (i == 0) best_costs.push_back(row[to]);
      std::fill(row.begin() + std::max(0, to - kMargin),
                row.begin() + std::min(count, to + kMargin), INFINITY);
    }
  }
  if (std::isinf(closing.cost)) return {};

  double own_change = 1e-30;
  for (int at = kOwnChange; at < count; ++at) own_change += distance(at - kOwnChange, at) / count;
  std::vector<Jump> jumps;
  const double good = kGoodJump * quantile(best_costs, 0.05) + 0.1 * own_change;
  for (const Candidate& it : candidates) {
    if (it.cost > good || it.from >= closing.from || it.to + margin >= closing.from) continue;
    jumps.push_back({it.from * kHopSeconds, it.to * kHopSeconds});
  }
  jumps.push_back({closing.from * kHopSeconds, closing.to * kHopSeconds});
  return jumps;
}

}  // namespace thrum
