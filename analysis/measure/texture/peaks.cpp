#include "analysis/measure/texture/peaks.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "analysis/measure/texture/cochlea.h"
#include "analysis/measure/texture/kernels.h"

namespace thrum::texture {
namespace {

constexpr int kLongFrames = 8;
constexpr float kTinyPower = 1e-24F;

struct Span {
  double low_hz;
  double high_hz;
};

// Six overlapping bands of about two octaves, and two wide ones that span several of them.
constexpr std::array<Span, 8> kSpans{{{100, 900},
                                      {350, 1900},
                                      {900, 3800},
                                      {1900, 7000},
                                      {3800, 12500},
                                      {7000, 22000},
                                      {300, 8000},
                                      {1200, 22000}}};

struct Group {
  int first;
  int count;
};

constexpr std::array<Group, Peaks::kGroups> kBandGroups{
    {{0, 1}, {1, 1}, {2, 1}, {3, 1}, {4, 1}, {5, 1}, {6, 1}, {7, 1}, {0, 3}, {2, 4}, {0, 6}}};

// Calls visit(level, rank, weight) with the weights by which each rank averages `count` levels.
template <class Visit>
void for_each_share(int count, Visit visit) {
  for (int rank = 0; rank < Peaks::kRanks; ++rank) {
    const double end = std::ldexp(count, -rank);
    const double begin = rank + 1 < Peaks::kRanks ? end / 2 : 0;
    for (int i = static_cast<int>(begin); i < end; ++i) {
      visit(i, rank, (std::min(end, i + 1.0) - std::max<double>(begin, i)) / (end - begin));
    }
  }
}

}  // namespace

double Peaks::crest(std::span<const double> values) {
  constexpr int kWidest = 7;
  constexpr int kRank = 9;
  const auto band = values.subspan(kWidest * kScales * kRanks);
  return band[kRank] / (band[(kScales - 1) * kRanks + kRank] + 1e-30);
}

Peaks::Peaks(int frames) : frames_(frames) {
  for (const Span& span : kSpans) {
    const auto gain = [&](double hz) {
      return std::sin(std::numbers::pi * std::log(hz / span.low_hz) /
                      std::log(span.high_hz / span.low_hz));
    };
    Filter filter = sample_filter(span.low_hz, span.high_hz, kEnvelopeRate / frames,
                                  frames * kSamplesPerFrame / 2, gain);
    const int size = frames * quick_size_above(filter.width() * 3 / 2 / frames + 1);
    bands_.push_back({std::move(filter), Analytic(size)});
  }
}

void Peaks::find_levels(Band& band) const {
  const Analytic& z = band.signal;
  const int size = z.size() / frames_;
  auto& [highest, short_rms, long_rms] = band.levels;
  for (std::vector<Level>& levels : band.levels) levels.clear();
  float long_sum = 0;
  for (int frame = 0; frame < frames_; ++frame) {
    float sum = kTinyPower;
    float max_power = 0;
    int place = frame * size;
    for (int i = frame * size; i < (frame + 1) * size; ++i) {
      const float power = z.re[i] * z.re[i] + z.im[i] * z.im[i];
      sum += power;
      place = power > max_power ? i : place;
      max_power = std::max(max_power, power);
    }
    highest.push_back({std::sqrt(max_power + kTinyPower), place, 1});
    short_rms.push_back({std::sqrt(sum / size), frame * size, size});
    long_sum += sum;
    if ((frame + 1) % kLongFrames != 0) continue;
    const int long_size = kLongFrames * size;
    long_rms.push_back(
        {std::sqrt(long_sum / long_size), (frame + 1) * size - long_size, long_size});
    long_sum = 0;
  }
}

void Peaks::rank(int group, int scale) {
  const auto [first, count] = kBandGroups[group];
  std::vector<Ranked>& ranked = ranked_[group][scale];
  ranked.resize(bands_[first].levels[scale].size());
  for (int i = 0; i < std::ssize(ranked); ++i) {
    double product = 1;
    for (int band = first; band < first + count; ++band) {
      product *= bands_[band].levels[scale][i].amplitude;
    }
    ranked[i] = {static_cast<float>(count == 1 ? product : std::pow(product, 1.0 / count)), i};
  }
  std::ranges::sort(ranked, std::greater{}, &Ranked::amplitude);
}

void Peaks::measure(std::span<const Bin> sound, std::span<double> out) {
  for (Band& band : bands_) {
    transforms_.to_analytic(sound, band.filter, band.signal);
    find_levels(band);
  }
  std::ranges::fill(out, 0);
  for (int group = 0; group < kGroups; ++group) {
    for (int scale = 0; scale < kScales; ++scale, out = out.subspan(kRanks)) {
      rank(group, scale);
      const std::vector<Ranked>& ranked = ranked_[group][scale];
      for_each_share(ranked.size(), [&](int i, int place, double weight) {
        out[place] += weight * ranked[i].amplitude;
      });
    }
  }
}

void Peaks::add_gradient(std::span<const double> slopes, std::span<Bin> sum) {
  for (int group = 0; group < kGroups; ++group) {
    const Group run = kBandGroups[group];
    for (int scale = 0; scale < kScales; ++scale, slopes = slopes.subspan(kRanks)) {
      const std::vector<Ranked>& ranked = ranked_[group][scale];
      for_each_share(ranked.size(), [&](int i, int place, double weight) {
        const double slope = slopes[place] * weight * ranked[i].amplitude / run.count;
        for (Band& band : std::span(bands_).subspan(run.first, run.count)) {
          band.levels[scale][ranked[i].index].slope += slope;
        }
      });
    }
  }
  for (Band& band : bands_) {
    factors_.assign(band.signal.size(), 0);
    for (const std::vector<Level>& levels : band.levels) {
      for (const Level& level : levels) {
        const float factor =
            level.slope * factors_.size() / (level.size * level.amplitude * level.amplitude);
        for (float& x : std::span(factors_).subspan(level.begin, level.size)) x += factor;
      }
    }
    multiply(band.signal, factors_);
    transforms_.add_gradient(band.signal, band.filter, sum);
  }
}

}  // namespace thrum::texture
