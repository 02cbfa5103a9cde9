#include "analysis/fit/auto/auto.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/fit/auto/audition.h"
#include "analysis/fit/auto/candidates.h"
#include "analysis/fit/auto/choice.h"
#include "analysis/fit/outputs.h"
#include "base/error.h"

namespace thrum {
namespace {

using namespace automatic;

// Shares of the progress: of the whole, and of each method's part.
constexpr double kOutlineShare = 0.03;
constexpr double kFitShare = 0.9;

// Maps each stage's progress into the whole, never backwards, and remembers whether the caller
// cancelled, which must not pass for a method's failure.
class Stages {
 public:
  explicit Stages(const FitProgress& progress) : progress_(progress) {}

  void begin(double share) {
    begin_ += share_;
    share_ = share;
  }

  void tell(double fraction) {
    done_ = std::clamp(begin_ + share_ * std::min(fraction, 1.0), done_, 1.0);
    cancelled_ = true;
    if (progress_) progress_(done_);
    cancelled_ = false;
  }

  bool cancelled() const { return cancelled_; }

 private:
  const FitProgress& progress_;
  double begin_ = 0;
  double share_ = kOutlineShare;
  double done_ = 0;
  bool cancelled_ = false;
};

void finish(FitResult& fit, const Material& material, const AutoOptions& options) {
  if (!options.is_mono) match_stereo(fit, material.cleaned, options.patch_path);
  prevent_clipping(fit, options.patch_path);
}

// Holds only the best result so far, since one may take hundreds of megabytes.
class Contest {
 public:
  Contest(const Material& material, const AutoOptions& options, Stages& stages)
      : options_(options), stages_(stages), audition_(material, [&] { stages.tell(0); }) {
    fit_.kind = material.kind;
  }

  bool has_scored(double score) const {
    return has_winner_ && fit_.trials[fit_.chosen].score >= score;
  }

  // Returns a copy of the patch, if it works and AutoOptions::on_candidate wants it.
  std::optional<FitResult> enter(const Candidate& candidate) {
    std::optional<FitResult> copy;
    MethodTrial& trial = fit_.trials.emplace_back(MethodTrial{candidate.method});
    try {
      FitResult result = candidate.fit([&](double done) { stages_.tell(kFitShare * done); });
      audition_.measure(result, options_.patch_path, trial);
      trial.score = score_of(trial, options_.preference);
      if (options_.on_candidate) copy = result;
      if (has_scored(trial.score)) return copy;
      static_cast<FitResult&>(fit_) = std::move(result);
      fit_.chosen = fit_.trials.size() - 1;
      has_winner_ = true;
    } catch (const std::exception& error) {
      if (stages_.cancelled()) throw;
      trial = {candidate.method, error.what()};
    }
    return copy;
  }

  AutoFit winner() && {
    if (has_winner_) return std::move(fit_);
    std::string causes;
    for (const MethodTrial& trial : fit_.trials) {
      causes += fmt::format("; {}: {}", trial.method, trial.failure);
    }
    throw Error("no method could fit this sound" + causes);
  }

 private:
  const AutoOptions& options_;
  Stages& stages_;
  Audition audition_;
  AutoFit fit_;
  bool has_winner_ = false;
};

void hand_over(FitResult fit, const std::string& method, const Material& material,
               const AutoOptions& options) {
  try {
    finish(fit, material, options);
  } catch (const Error&) {
    return;  // a loser's fault is no reason to give up
  }
  options.on_candidate(method, fit);
}

double effort_of(const Candidate& candidate) {
  return candidate.enough == kOnlyIfAllFail ? 0 : candidate.effort;
}

}  // namespace

AutoFit fit_auto(std::span<const Recording> recordings, const AutoOptions& options,
                 const FitProgress& progress) {
  Stages stages(progress);
  const Material material =
      prepare_material(recordings, options, [&](double done) { stages.tell(done); });
  const Shortlist list = shortlist(material, options.patch_path);
  double effort = 0;
  for (const Candidate& candidate : list.candidates) effort += effort_of(candidate);

  Contest contest(material, options, stages);
  std::vector<std::string> passed_over;
  if (!list.passed_over.empty()) passed_over.push_back(list.passed_over);
  for (const Candidate& candidate : list.candidates) {
    stages.begin((1 - kOutlineShare) * effort_of(candidate) / effort);
    if (!contest.has_scored(candidate.enough)) {
      if (candidate.enough == kOnlyIfAllFail) passed_over.clear();  // it is needed after all
      if (std::optional<FitResult> copy = contest.enter(candidate))
        hand_over(std::move(*copy), candidate.method, material, options);
    } else if (candidate.enough != kOnlyIfAllFail) {
      passed_over.push_back(fmt::format("{} was passed over: it is slow, and seldom scores {}",
                                        candidate.method, candidate.enough));
    }
  }
  AutoFit fit = std::move(contest).winner();
  finish(fit, material, options);
  stages.tell(1);
  if (const std::string fault = fault_of(fit.trials[fit.chosen]); !fault.empty()) {
    fit.warnings.push_back(
        "even the best patch is poor: " + fault +
        ". Try a cleaner or shorter part, with --start and --length, or another --kind");
  }
  // The method may have cleaned the recordings as well.
  std::erase_if(fit.report, [&](const std::string& line) {
    return std::ranges::count(material.notes, line) > 0;
  });

  // The editor shows only the first lines, so the choice goes before the method's own report.
  std::vector<std::string> report = choice_report(fit.trials, fit.chosen, options.preference);
  report.insert(report.begin(), material.verdict);
  report.insert(report.end(), passed_over.begin(), passed_over.end());
  report.insert(report.end(), material.notes.begin(), material.notes.end());
  fit.report.insert(fit.report.begin(), report.begin(), report.end());
  return fit;
}

}  // namespace thrum
