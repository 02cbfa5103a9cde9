#include "analysis/study/analyze/screening.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace thrum::study {
namespace {

// With several references or anchors on a page, the worst rating of each sort decides.
std::set<int> failed_pages(const Listener& listener, const Screening& rules) {
  struct Extremes {
    int reference = 100;
    int anchor = 0;
  };
  std::map<int, Extremes> pages;
  for (const Judgement& judgement : listener.judgements) {
    Extremes& extremes = pages[judgement.clip->page];
    const int rating = judgement.values[0];
    if (judgement.clip->role == Role::kReference)
      extremes.reference = std::min(extremes.reference, rating);
    if (judgement.clip->role == Role::kAnchor) extremes.anchor = std::max(extremes.anchor, rating);
  }
  std::set<int> failed;
  for (const auto& [page, extremes] : pages) {
    if (extremes.reference < rules.reference_at_least.value_or(0) ||
        extremes.anchor > rules.anchor_at_most.value_or(100) ||
        (rules.anchor_below_reference && extremes.anchor > extremes.reference)) {
      failed.insert(page);
    }
  }
  return failed;
}

bool failed_check(const Listener& listener, const Design& design) {
  return std::ranges::any_of(listener.judgements, [&](const Judgement& judgement) {
    if (judgement.clip->role != Role::kCheck) return false;
    const int value = judgement.values[0];
    return design.kind == Kind::kRatings ? value > design.screening.check_at_most.value_or(value)
                                         : value == 0;
  });
}

}  // namespace

void screen(Listener& listener, bool enforce) {
  const Design& design = listener.key->design;
  bool fails = false;
  const auto note = [&](const std::string& finding, bool is_fatal) {
    listener.screening += (listener.screening.empty() ? "" : "; ") + finding;
    fails = fails || is_fatal;
  };
  for (std::size_t i = 0; i < design.questions.size(); ++i) {
    if (std::ranges::count(design.questions[i].exclude, listener.replies[i]) == 0) continue;
    note(fmt::format("replied '{}' to '{}'", listener.replies[i], design.questions[i].name), true);
  }
  if (failed_check(listener, design)) note("failed the attention check", true);

  const std::set<int> failed = failed_pages(listener, design.screening);
  const std::optional<double> max_failed = design.screening.max_failed;
  if (!failed.empty()) {
    const std::size_t pages =
        std::ranges::max(listener.judgements, {}, &Judgement::page_order).page_order;
    note(fmt::format("misjudged the reference or anchor on {} of {} pages", failed.size(), pages),
         max_failed ? failed.size() > *max_failed * pages + 1e-9 : failed.size() == pages);
  }
  listener.counts = !(enforce && fails);
  for (Judgement& judgement : listener.judgements) {
    const bool page_dropped = enforce && !max_failed && failed.contains(judgement.clip->page);
    judgement.counts = listener.counts && !page_dropped && judgement.clip->role != Role::kCheck;
  }
}

std::vector<std::string> describe_screening(const Design& design) {
  const Screening& rules = design.screening;
  std::vector<std::string> faults;
  if (rules.reference_at_least)
    faults.push_back(fmt::format("the reference is rated under {}", *rules.reference_at_least));
  if (rules.anchor_at_most)
    faults.push_back(fmt::format("the anchor is rated over {}", *rules.anchor_at_most));
  if (rules.anchor_below_reference) faults.emplace_back("the anchor is rated above the reference");
  std::vector<std::string> lines;
  if (!faults.empty() && rules.max_failed) {
    lines.push_back(fmt::format("A listener is left out if {} on more than {:g} % of pages.",
                                alternatives(faults), 100 * *rules.max_failed));
  } else if (!faults.empty()) {
    lines.push_back(fmt::format("A page is left out if {}.", alternatives(faults)));
  }
  if (design.attention_check && design.kind == Kind::kRealOrSynthetic) {
    lines.emplace_back("A listener is left out who took the burst of noise for a recording.");
  } else if (design.attention_check && rules.check_at_most) {
    lines.push_back(
        fmt::format("A listener is left out who gave the burst of noise over {} for '{}'.",
                    *rules.check_at_most, design.scales[0].name));
  }
  for (const Question& question : design.questions) {
    if (question.exclude.empty()) continue;
    lines.push_back(fmt::format("A listener is left out who replied {} to '{}'.",
                                alternatives(question.exclude), question.name));
  }
  if (lines.empty()) lines.emplace_back("The study has no screening rules.");
  return lines;
}

}  // namespace thrum::study
