#include "nodes/impact/mode_set.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace thrum {
namespace {

// Modes further apart than this share of their frequency, plus their width, vary independently.
constexpr double kIndependentSpacing = 0.02;

// A-weighting, as a factor on power.
double loudness_weight(double hz) {
  const auto above = [&](double corner_hz) { return 1 / (1 + std::pow(corner_hz / hz, 2)); };
  return std::pow(above(20.6) * (1 - above(12194)), 2) * above(107.7) * above(737.9);
}

// Each mode's loudness-weighted energy, less so where its neighbours mask it. The masking threshold
// starts 15 dB down, and falls by 10 dB a Bark upward and 25 dB a Bark downward.
std::vector<double> audibilities(const std::vector<Mode>& modes) {
  constexpr int kStepsPerBark = 4;
  constexpr int kSteps = 27 * kStepsPerBark;
  const auto bark_step = [](const Mode& mode) {
    return static_cast<int>(kStepsPerBark * 26.81 * mode.freq_hz / (1960 + mode.freq_hz));
  };
  const auto energy = [](const Mode& mode) {
    return mode.gain * mode.gain * mode.decay_seconds * loudness_weight(mode.freq_hz);
  };
  std::array<double, kSteps> upward{};
  for (const Mode& mode : modes) upward[bark_step(mode)] += energy(mode);
  std::array<double, kSteps> downward = upward;
  for (int i = 1; i < kSteps; ++i) {
    upward[i] += upward[i - 1] * std::pow(10, -1.0 / kStepsPerBark);
    downward[kSteps - 1 - i] += downward[kSteps - i] * std::pow(10, -2.5 / kStepsPerBark);
  }
  std::vector<double> result;
  for (const Mode& mode : modes) {
    const double own = energy(mode);
    const double masking = 0.03 * std::max(upward[bark_step(mode)], downward[bark_step(mode)]);
    result.push_back(own > 0 ? own * own / (own + masking) : 0);
  }
  return result;
}

template <class Key>
std::vector<int> order_by(std::size_t count, Key key) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);
  return order;
}

double spacing(const Mode& low, const Mode& high) {
  const double half_widths_hz = 1.1 / low.decay_seconds + 1.1 / high.decay_seconds;
  return (high.freq_hz - low.freq_hz) / (kIndependentSpacing * high.freq_hz + half_widths_hz);
}

}  // namespace

ModeSet::ModeSet(const std::vector<Mode>& rows) : of_row(rows.size()) {
  const std::vector<double> audibility = audibilities(rows);
  for (const int row : order_by(rows.size(), [&](int i) { return -audibility[i]; })) {
    of_row[row] = static_cast<int>(modes.size());
    modes.push_back(rows[row]);
  }
  for (const int mode : order_by(modes.size(), [&](int i) { return modes[i].freq_hz; })) {
    const double distance = chain.empty() ? 1 : spacing(modes[chain.back().mode], modes[mode]);
    const double position = distance >= 1 ? 2 : chain.back().blend + distance;
    const int steps = static_cast<int>(position);
    chain.push_back({mode, steps, static_cast<float>(position - steps)});
  }
}

}  // namespace thrum
