// Results of a real-or-synthetic test, after Barahona-Rios, "Deep Learning for the Synthesis of
// Sound Effects", sections 4.4 and 5.5.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "analysis/study/analyze/report.h"

namespace thrum::study {
namespace {

using enum Column::Format;
using Filter = std::function<bool(const Listener&, const Stimulus&)>;

constexpr double kChance = 0.5;
constexpr double kToldApart = 0.75;

// One value for each listener who judged both sorts of sound.
struct Scores {
  Sample discrimination;
  Sample f_measure;
  Sample accuracy;
};

Scores score(std::span<const Listener> listeners, const Filter& wanted) {
  Scores scores;
  for (const Listener& listener : listeners) {
    Detections own;
    for (const Judgement& judgement : listener.judgements) {
      if (judgement.counts && wanted(listener, *judgement.clip))
        own.add(judgement.clip->synthetic, judgement.values[0] == 1);
    }
    if (std::isnan(own.discrimination())) continue;
    scores.discrimination.push_back(own.discrimination());
    scores.f_measure.push_back(own.f_measure());
    scores.accuracy.push_back(own.accuracy());
  }
  return scores;
}

Table chance_table(std::string title, std::string row_heading, std::string note = "") {
  return {std::move(title),
          std::move(note),
          {{std::move(row_heading)},
           {"n", kCount},
           {"Mean d", kHundredths},
           {"SD of d", kHundredths},
           {"Mean F-measure", kHundredths},
           {"t", kHundredths},
           {"p", kP},
           {"BF10", kOdds},
           {"Reading"}}};
}

void add_chance_row(Table& table, const std::string& name, const Scores& scores) {
  const Summary d = summarize(scores.discrimination);
  if (d.count == 0) return;
  const Test test = t_test(scores.discrimination, kChance);
  const double odds = bayes_factor(test.statistic, d.count);
  table.rows.push_back({name, 1.0 * d.count, d.mean, d.deviation, mean_of(scores.f_measure),
                        test.statistic, test.p, odds, describe_evidence(odds)});
}

// For each true class, how often each answer was given.
std::vector<Sample> tally(std::span<const Listener> listeners, std::size_t scale, std::size_t size,
                          const std::function<std::size_t(const Stimulus&)>& truth) {
  std::vector<Sample> counts(size, Sample(size));
  for (const Listener& listener : listeners) {
    for (const Judgement& judgement : listener.judgements) {
      const std::size_t row = truth(*judgement.clip);
      if (judgement.counts && row < size) ++counts[row][judgement.values[scale]];
    }
  }
  return counts;
}

Table confusion_table(std::string title, const std::vector<std::string>& names,
                      const std::vector<Sample>& counts) {
  Table table{std::move(title),
              "Each row is what the sounds were, and each column what they were heard as.",
              {{"Truth"}, {"Answers", kCount}}};
  for (const std::string& name : names) table.columns.push_back({"As " + name, kShadedPercent});
  for (std::size_t r = 0; r < counts.size(); ++r) {
    const double total = std::accumulate(counts[r].begin(), counts[r].end(), 0.0);
    if (total == 0) continue;
    table.rows.push_back({names[r], total});
    for (const double count : counts[r]) table.rows.back().emplace_back(100 * count / total);
  }
  return table;
}

Table chi_squared_table() {
  return {"Chi-squared",
          "Whether the answer depends on the truth. It takes every answer as independent, and is "
          "rough where the least expected count is under 5.",
          {{"Table"},
           {"Chi-squared", kHundredths},
           {"df", kCount},
           {"p", kP},
           {"Cramér's V", kHundredths},
           {"Least expected", kTenths}}};
}

void add_chi_squared_row(Table& table, const std::string& name, const ChiSquared& test) {
  table.rows.push_back({name, test.statistic, test.df, test.p, test.effect, test.least_expected});
}

std::vector<std::string> verdict(const Scores& scores) {
  const Summary d = summarize(scores.discrimination);
  std::vector<std::string> lines{
      fmt::format("The mean discrimination factor d is {:.2f}, and the mean F-measure {:.2f}. "
                  "Guessing gives a d of "
                  "0.5; from 0.75 up the sounds count as told apart, so these {}.",
                  d.mean, mean_of(scores.f_measure), d.mean >= kToldApart ? "do" : "do not")};
  const Test test = t_test(scores.discrimination, kChance);
  const double odds = bayes_factor(test.statistic, d.count);
  lines.push_back(std::isnan(odds)
                      ? "A test against guessing needs two listeners whose scores differ."
                      : fmt::format("Against guessing, t({:g}) = {:.2f}, {}, BF10 {}{}: {}.",
                                    test.df, test.statistic, p_phrase(test.p),
                                    odds > 1000 ? "" : "= ", format_number(odds, kOdds),
                                    describe_evidence(odds)));
  return lines;
}

Section overall(const Design& design, std::span<const Listener> listeners) {
  const Scores scores = score(listeners, [](const Listener&, const Stimulus&) { return true; });
  const BoxPlot plot{"Each listener's scores",
                     0,
                     1,
                     4,
                     {{"Discrimination factor d", scores.discrimination},
                      {"F-measure", scores.f_measure},
                      {"Accuracy", scores.accuracy}}};
  Table chance =
      chance_table("Against guessing", "Listeners",
                   "A t-test of each listener's d against 0.5; n counts listeners. With as many "
                   "recorded as synthetic sounds, d is the accuracy.");
  add_chance_row(chance, "All", scores);
  for (std::size_t q = 0; q < design.questions.size(); ++q) {
    for (const std::string& option : design.questions[q].options) {
      add_chance_row(chance, design.questions[q].name + ": " + option,
                     score(listeners, [&](const Listener& listener, const Stimulus&) {
                       return listener.replies[q] == option;
                     }));
    }
  }
  const std::vector<Sample> counts =
      tally(listeners, 0, 2, [](const Stimulus& clip) { return clip.synthetic ? 1 : 0; });
  Table independence = chi_squared_table();
  add_chi_squared_row(independence, "Confusion", chi_squared(counts));
  return {"Recorded or synthetic",
          verdict(scores),
          {plot},
          {summary_table(plot, "Score", kHundredths), chance,
           confusion_table("Confusion", design.scales[0].words, counts), independence}};
}

Table sounds_table(const Design& design, std::span<const Listener> listeners) {
  Table table{"Each sound",
              "",
              {{"Sound"},
               {"Truth"},
               {"Answers", kCount},
               {"Heard as recorded", kShadedPercent},
               {"Right", kPercent}}};
  for (const Group& group : design.groups) {
    for (const Sound& sound : group.sounds) {
      const Sample heard = tally(listeners, 0, 2, [&](const Stimulus& clip) {
        return clip.group == group.name && clip.sound == sound.name ? 0 : 2;
      })[0];
      const double total = heard[0] + heard[1];
      table.rows.push_back({group.name + ": " + sound.name,
                            sound.synthetic ? "synthetic" : "recorded", total,
                            100 * heard[0] / total, 100 * heard[sound.synthetic ? 1 : 0] / total});
    }
  }
  return table;
}

Section by_sound(const Design& design, std::span<const Listener> listeners) {
  Section section{"By sound", {}, {}, {sounds_table(design, listeners)}};
  std::vector<std::string> methods;
  for (const Group& group : design.groups) {
    for (const Sound& sound : group.sounds) {
      if (sound.synthetic) index_of(methods, sound.name);
    }
  }
  if (methods.size() < 2) return section;
  Table table = chance_table(
      "Each method against guessing", "Method",
      "Its sounds against all the recorded ones. These tests are not corrected for their number.");
  for (const std::string& method : methods) {
    add_chance_row(table, method, score(listeners, [&](const Listener&, const Stimulus& clip) {
                     return !clip.synthetic || clip.sound == method;
                   }));
  }
  section.tables.push_back(std::move(table));
  return section;
}

Table label_pairs_table(const std::string& title, const std::vector<std::string>& labels,
                        const std::vector<Sample>& counts) {
  Table table{
      title,
      "Whether two labels drew different answers. A high p means that they were not told apart.",
      {{"Pair"}, {"Chi-squared", kHundredths}, {"df", kCount}, {"Bonferroni p", kP}}};
  for (std::size_t a = 0; a < labels.size(); ++a) {
    for (std::size_t b = a + 1; b < labels.size(); ++b) {
      const Test test = chi_squared(std::vector{counts[a], counts[b]});
      if (!std::isnan(test.p))
        table.rows.push_back({labels[a] + " and " + labels[b], test.statistic, test.df, test.p});
    }
  }
  for (auto& row : table.rows)
    row.back() = bonferroni(row.back().number, static_cast<int>(table.rows.size()));
  return table;
}

Section by_label(const Design& design, std::span<const Listener> listeners) {
  const std::vector<std::string>& labels = design.scales[1].words;
  Section section{"Labels"};
  Table independence = chi_squared_table();
  std::vector<Table> pairs;
  for (const bool synthetic : {false, true}) {
    const std::string name = synthetic ? "Synthetic sounds" : "Recorded sounds";
    const std::vector<Sample> counts =
        tally(listeners, 1, labels.size(), [&](const Stimulus& clip) {
          return clip.synthetic == synthetic
                     ? std::ranges::find(labels, clip.label) - labels.begin()
                     : std::ssize(labels);
        });
    section.tables.push_back(confusion_table(name, labels, counts));
    add_chi_squared_row(independence, name, chi_squared(counts));
    if (labels.size() > 2)
      pairs.push_back(label_pairs_table(name + ", label by label", labels, counts));
  }
  section.tables.push_back(std::move(independence));
  section.tables.insert(section.tables.end(), pairs.begin(), pairs.end());
  return section;
}

}  // namespace

std::vector<Section> detection_results(const Design& design, std::span<const Listener> listeners) {
  std::vector<Section> sections{overall(design, listeners), by_sound(design, listeners)};
  if (design.scales.size() > 1) sections.push_back(by_label(design, listeners));
  return sections;
}

}  // namespace thrum::study
