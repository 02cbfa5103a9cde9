#include "analysis/fit/auto/choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/yaml/yaml_text.h"

namespace thrum::automatic {
namespace {

// In points of likeness. Hits that are all the same are heard as such at once, and a texture that
// comes round again only in time.
constexpr double kSameHitsCost = 25;
constexpr double kSameTextureCost = 15;
constexpr double kSameRunningCost = 5;  // an engine or a siren is meant to come round again
constexpr double kRhythmCost = 25;
constexpr double kPaceCost = 15;
// Beyond what natural takes differ by: for each octave of length, and each dB of the other two.
constexpr double kLengthCost = 25;
constexpr double kFreeOctaves = 0.4;
constexpr double kShapeCost = 3;
constexpr double kFreeShapeDb = 1;
constexpr double kSharpnessCost = 2;
constexpr double kFreeSharpnessDb = 2;

// What a patch may lose in likeness and still be preferred, for each Preference.
struct Weights {
  double replay;  // if it is all the recording's waveform
  double decade;  // for each factor of ten above kSmallBytes
  double bulk;    // if it is as large as the recording would be under a lossy codec
};
constexpr std::array<Weights, 3> kWeights{{{15, 2, 10}, {0, 0.5, 0}, {0, 15, 10}}};
constexpr double kSmallBytes = 1e4;
constexpr double kCodecBytes = 4000;
constexpr double kCodecBytesPerSecond = 12000;

constexpr double kPoorLikeness = 45;

// A part of the score, and how a method that wins by it is praised.
struct Merit {
  double points;
  std::string_view praise;
};

std::array<Merit, 6> merits_of(const MethodTrial& trial, Preference preference) {
  const Weights& weights = kWeights[static_cast<int>(preference)];
  const auto beyond = [](double value, double free) {
    return std::max(0.0, std::abs(value) - free);
  };
  const double bulk = trial.bytes / (kCodecBytes + kCodecBytesPerSecond * trial.recorded_seconds);
  const double sameness_cost = trial.is_running   ? kSameRunningCost
                               : trial.is_endless ? kSameTextureCost
                                                  : kSameHitsCost;
  return {{{trial.likeness, "is more like the recording"},
           {-kLengthCost * beyond(std::log2(trial.length), kFreeOctaves) -
                kShapeCost * beyond(trial.shape_db, kFreeShapeDb) -
                kSharpnessCost * beyond(trial.sharpness_db, kFreeSharpnessDb),
            "keeps its length and shape better"},
           {trial.loses_rhythm ? -(trial.is_running ? kPaceCost : kRhythmCost) : 0,
            "gives more control of the rhythm"},
           {-sameness_cost * (1 - trial.variety), "varies more"},
           {-weights.replay * trial.replayed, "replays less of the recording"},
           {-weights.decade * std::log10(std::max(1.0, trial.bytes / kSmallBytes)) -
                weights.bulk * std::clamp(2 * bulk - 1, 0.0, 1.0),
            "is smaller"}}};
}

std::string size_text(std::size_t bytes) {
  return bytes < 999'500 ? with_digits(bytes / 1e3, 3) + " kB"
                         : with_digits(bytes / 1e6, 3) + " MB";
}

std::string row(const MethodTrial& trial, bool chosen) {
  const std::string head = fmt::format("{} {:<25}", chosen ? '*' : ' ', trial.method);
  if (!trial.failure.empty()) return head + "failed: " + printable(trial.failure);
  const std::string variation = trial.is_endless
                                    ? fmt::format("{:.0f} % new", 100 * trial.variation)
                                    : fmt::format("{:.1f} dB", trial.variation);
  return head + fmt::format("{:8.1f}{:>8}{:>11}{:7.0f} %{:>9}{:6.2f} %{:7.1f}", trial.likeness,
                            trial.is_endless ? "" : fmt::format("{:.2f}", trial.length), variation,
                            100 * trial.replayed, size_text(trial.bytes), 100 * trial.cpu_share,
                            trial.score);
}

// Names whatever did most to put `best` ahead.
std::string reason(const MethodTrial& best, const MethodTrial& next, Preference preference) {
  auto leads = merits_of(best, preference);
  for (std::size_t i = 0; i < leads.size(); ++i)
    leads[i].points -= merits_of(next, preference)[i].points;
  return fmt::format("it {} than {}{}", std::ranges::max(leads, {}, &Merit::points).praise,
                     next.method,
                     leads[0].points < 0 ? ", and is nearly as like the recording" : "");
}

}  // namespace

double score_of(const MethodTrial& trial, Preference preference) {
  double score = 0;
  for (const Merit& merit : merits_of(trial, preference)) score += merit.points;
  return score;
}

std::string fault_of(const MethodTrial& trial) {
  if (trial.likeness < kPoorLikeness)
    return fmt::format("its likeness is only {:.0f} of 100", trial.likeness);
  if (std::abs(std::log2(trial.length)) <= 1) return "";
  return fmt::format("it lasts {} times as long as the recording", with_digits(trial.length, 2));
}

std::vector<std::string> choice_report(std::span<const MethodTrial> trials, std::size_t chosen,
                                       Preference preference) {
  std::vector<std::string> lines{fmt::format("  {:<25}{:>8}{:>8}{:>11}{:>9}{:>9}{:>8}{:>7}",
                                             "method", "likeness", "length", "variation", "replay",
                                             "size", "CPU", "score")};
  const MethodTrial* next = nullptr;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    lines.push_back(row(trials[i], i == chosen));
    if (i == chosen || !trials[i].failure.empty()) continue;
    if (next == nullptr || trials[i].score > next->score) next = &trials[i];
  }
  const char* alone = trials.size() > 1 ? "no other method worked" : "no other method suits";
  lines.push_back(fmt::format("kept {}: {}", trials[chosen].method,
                              next != nullptr ? reason(trials[chosen], *next, preference) : alone));
  return lines;
}

}  // namespace thrum::automatic
