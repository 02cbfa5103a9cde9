// Results of the kinds that rate sounds: MUSHRA, APE and rating scales.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/study/analyze/report.h"

namespace thrum::study {
namespace {

using enum Column::Format;

// One scale's ratings, of one group or of all.
struct Ratings {
  using ByGroup = std::map<std::string, Sample>;

  std::vector<std::string> sounds;
  std::vector<Sample> pooled;                   // for each sound
  std::vector<std::vector<ByGroup>> listeners;  // for each listener, and each sound
};

Ratings gather(const Design& design, std::span<const Listener> listeners, std::size_t scale,
               const Group* only) {
  Ratings ratings;
  for (const Group& group : design.groups) {
    if (only && only != &group) continue;
    for (const Sound& sound : group.sounds) index_of(ratings.sounds, sound.name);
  }
  ratings.pooled.resize(ratings.sounds.size());
  for (const Listener& listener : listeners) {
    auto& own = ratings.listeners.emplace_back(ratings.sounds.size());
    for (const Judgement& judgement : listener.judgements) {
      if (!judgement.counts || (only && judgement.clip->group != only->name)) continue;
      const std::size_t sound = index_of(ratings.sounds, judgement.clip->sound);
      ratings.pooled[sound].push_back(judgement.values[scale]);
      own[sound][judgement.clip->group].push_back(judgement.values[scale]);
    }
  }
  return ratings;
}

// For each listener, the mean rating of each of `sounds`, over the groups where all were rated.
// Otherwise a sound would gain from appearing in easy groups only.
std::vector<Sample> listener_means(const Ratings& ratings, const std::vector<std::size_t>& sounds) {
  std::vector<Sample> rows;
  for (const auto& own : ratings.listeners) {
    std::vector<Sample> by_sound(sounds.size());
    for (const auto& entry : own[sounds[0]]) {
      const auto rated = [&](std::size_t sound) { return own[sound].contains(entry.first); };
      if (!std::ranges::all_of(sounds, rated)) continue;
      for (std::size_t i = 0; i < sounds.size(); ++i)
        by_sound[i].push_back(mean_of(own[sounds[i]].at(entry.first)));
    }
    if (by_sound[0].empty()) continue;
    Sample& row = rows.emplace_back();
    for (const Sample& means : by_sound) row.push_back(mean_of(means));
  }
  return rows;
}

std::vector<std::size_t> sounds_in_every_group(const Ratings& ratings) {
  std::set<std::string> all;
  std::vector<std::set<std::string>> groups(ratings.sounds.size());
  for (const auto& own : ratings.listeners) {
    for (std::size_t sound = 0; sound < own.size(); ++sound) {
      for (const auto& entry : own[sound]) groups[sound].insert(*all.insert(entry.first).first);
    }
  }
  std::vector<std::size_t> sounds;
  for (std::size_t sound = 0; sound < groups.size(); ++sound) {
    if (groups[sound] == all) sounds.push_back(sound);
  }
  return sounds;
}

void add_anova(Section& section, const Ratings& ratings) {
  const std::vector<std::size_t> common = sounds_in_every_group(ratings);
  const Test repeated =
      common.empty() ? Test{} : repeated_measures_anova(listener_means(ratings, common));
  Table table{"Analysis of variance",
              "The repeated-measures test takes each listener's means, with the Greenhouse-Geisser "
              "correction. The one-way test takes every rating as independent, which overstates "
              "the evidence.",
              {{"Test"},
               {"F", kHundredths},
               {"df", kCount},
               {"Error df", kCount},
               {"p", kP},
               {"Eta squared", kHundredths}}};
  if (common.size() < ratings.sounds.size())
    table.note += " The first covers only the sounds that every group has.";
  for (const auto& [name, test] : {std::pair("Repeated measures", repeated),
                                   std::pair("One-way", one_way_anova(ratings.pooled))}) {
    table.rows.push_back({name, test.statistic, test.df, test.error_df, test.p, test.effect});
  }
  section.tables.push_back(std::move(table));
  if (std::isnan(repeated.p)) return;
  section.findings.push_back(
      fmt::format("{}: F({:.2f}, {:.2f}) = {:.2f}, {}.",
                  repeated.p < 0.05 ? "The sounds are rated differently"
                                    : "No difference between the sounds is shown",
                  repeated.df, repeated.error_df, repeated.statistic, p_phrase(repeated.p)));
}

Table pairs_table(const Ratings& ratings) {
  Table table{"Pairs",
              "Paired t-tests on each listener's means; n counts listeners. The Bayes factor is "
              "not corrected. "
              "Tukey's test goes with the one-way analysis.",
              {{"Pair"},
               {"n", kCount},
               {"Difference", kHundredths},
               {"t", kHundredths},
               {"p", kP},
               {"Bonferroni p", kP},
               {"Tukey p", kP},
               {"BF10", kOdds},
               {"Reading"}}};
  struct Pair {
    std::size_t first, second;
    Sample differences;
  };
  std::vector<Pair> pairs;
  for (std::size_t a = 0; a < ratings.sounds.size(); ++a) {
    for (std::size_t b = a + 1; b < ratings.sounds.size(); ++b) {
      Pair pair{a, b, {}};
      for (const Sample& row : listener_means(ratings, {a, b}))
        pair.differences.push_back(row[0] - row[1]);
      if (!pair.differences.empty()) pairs.push_back(std::move(pair));
    }
  }
  for (const Pair& pair : pairs) {
    const int count = static_cast<int>(pair.differences.size());
    const Test test = t_test(pair.differences, 0);
    const double odds = bayes_factor(test.statistic, count);
    table.rows.push_back({ratings.sounds[pair.first] + " − " + ratings.sounds[pair.second],
                          1.0 * count, mean_of(pair.differences), test.statistic, test.p,
                          bonferroni(test.p, static_cast<int>(pairs.size())),
                          tukey_p(ratings.pooled, pair.first, pair.second), odds,
                          describe_evidence(odds)});
  }
  return table;
}

std::string ranking(const BoxPlot& plot) {
  std::multimap<double, std::string, std::greater<>> ranked;
  for (const BoxPlot::Row& row : plot.rows) {
    if (!row.values.empty()) ranked.emplace(summarize(row.values).median, row.name);
  }
  std::string text;
  for (const auto& [median, name] : ranked)
    text += fmt::format("{}{} ({:g})", text.empty() ? "Medians: " : ", ", name, median);
  return text.empty() ? "No rating counts." : text + ".";
}

Section results_of(std::string title, const Scale& scale, const Ratings& ratings) {
  const int span = scale.highest - scale.lowest;
  BoxPlot plot{title, 1.0 * scale.lowest, 1.0 * scale.highest, span > 10 ? 5 : span};
  for (std::size_t i = 0; i < ratings.sounds.size(); ++i)
    plot.rows.push_back({ratings.sounds[i], ratings.pooled[i]});
  Section section{std::move(title), {ranking(plot)}};
  if (std::ranges::all_of(ratings.pooled, &Sample::empty)) return section;
  section.plots = {plot};
  section.tables = {summary_table(plot, "Sound", span > 10 ? kTenths : kHundredths)};
  if (ratings.sounds.size() < 2) return section;
  add_anova(section, ratings);
  section.tables.push_back(pairs_table(ratings));
  return section;
}

}  // namespace

std::vector<Section> rating_results(const Design& design, std::span<const Listener> listeners) {
  std::vector<Section> sections;
  for (std::size_t s = 0; s < design.scales.size(); ++s) {
    const Scale& scale = design.scales[s];
    const std::string suffix = design.side_by_side() ? "" : ": " + scale.name;
    if (design.groups.size() > 1) {
      sections.push_back(
          results_of("All groups" + suffix, scale, gather(design, listeners, s, nullptr)));
    }
    for (const Group& group : design.groups) {
      sections.push_back(
          results_of(group.name + suffix, scale, gather(design, listeners, s, &group)));
      sections.back().is_detail = design.groups.size() > 1;
    }
  }
  return sections;
}

}  // namespace thrum::study
