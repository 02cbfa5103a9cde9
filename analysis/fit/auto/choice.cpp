#include "analysis/fit/auto/choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/yaml/yaml_text.h"

namespace thrum::automatic {
namespace {

// In points of likeness. Hits that vary as natural takes do are some 15 points from any one take,
// so sameness must cost more than that, or playing the recording back would win.
constexpr double kSamenessCost = 25;  // of having no variation
constexpr double kSizeCost = 2;       // of each factor of ten above kSmallBytes
constexpr double kSmallBytes = 1e4;

double sameness_cost(const MethodTrial& trial) { return kSamenessCost * (1 - trial.variety); }

double size_cost(const MethodTrial& trial) {
  return kSizeCost * std::log10(std::max(1.0, trial.bytes / kSmallBytes));
}

std::string size_text(std::size_t bytes) {
  return bytes < 999'500 ? with_digits(bytes / 1e3, 3) + " kB"
                         : with_digits(bytes / 1e6, 3) + " MB";
}

std::string row(const MethodTrial& trial, bool chosen, bool is_texture) {
  const std::string head = fmt::format("{} {:<25}", chosen ? '*' : ' ', trial.method);
  if (!trial.failure.empty()) return head + "failed: " + printable(trial.failure);
  const std::string variation = is_texture ? fmt::format("{:.0f} % new", 100 * trial.variation)
                                           : fmt::format("{:.1f} dB", trial.variation);
  return head + fmt::format("{:8.1f}{:>11}{:>9}{:7.2f} %{:7.1f}", trial.likeness, variation,
                            size_text(trial.bytes), 100 * trial.cpu_share, trial.score);
}

// Names whatever did most to put `best` ahead.
std::string reason(const MethodTrial& best, const MethodTrial& next) {
  const double likeness = best.likeness - next.likeness;
  const double variation = sameness_cost(next) - sameness_cost(best);
  const double size = size_cost(next) - size_cost(best);
  if (likeness >= std::max(variation, size)) {
    return fmt::format("it is more like the recording than {}", next.method);
  }
  return fmt::format("it {} than {}{}", variation >= size ? "varies more" : "is smaller",
                     next.method, likeness < 0 ? ", and is nearly as like the recording" : "");
}

}  // namespace

double score_of(const MethodTrial& trial) {
  return trial.likeness - sameness_cost(trial) - size_cost(trial);
}

std::vector<std::string> choice_report(std::span<const MethodTrial> trials, std::size_t chosen,
                                       bool is_texture) {
  std::vector<std::string> lines{fmt::format("  {:<25}{:>8}{:>11}{:>9}{:>9}{:>7}", "method",
                                             "likeness", "variation", "size", "CPU", "score")};
  const MethodTrial* next = nullptr;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    lines.push_back(row(trials[i], i == chosen, is_texture));
    if (i == chosen || !trials[i].failure.empty()) continue;
    if (next == nullptr || trials[i].score > next->score) next = &trials[i];
  }
  const char* alone = trials.size() > 1 ? "no other method worked" : "no other method suits";
  lines.push_back(fmt::format("kept {}: {}", trials[chosen].method,
                              next != nullptr ? reason(trials[chosen], *next) : alone));
  return lines;
}

}  // namespace thrum::automatic
