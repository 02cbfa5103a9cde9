// The fit is an analysis by synthesis: trial patches are played by the engine itself, and measured
// as the recording is. The fluctuation settles the impacts; what still moves beyond them is the
// movement.
#include "analysis/fit/atoms/atoms.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "analysis/fit/atoms/fluctuation.h"
#include "analysis/fit/atoms/movement.h"
#include "analysis/fit/atoms/outliers.h"
#include "analysis/fit/atoms/peaks.h"
#include "analysis/fit/atoms/populations.h"
#include "analysis/fit/atoms/search.h"
#include "analysis/recordings/source.h"
#include "base/audio/levels.h"
#include "base/error.h"
#include "base/text.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

using namespace atoms;

constexpr double kMinSeconds = 0.5;
constexpr double kTrialSeconds = 3;
constexpr double kCheckSeconds = 20;

Series join(std::span<const Recording> recordings, std::vector<std::string>& report) {
  const texture::Source source = texture::join_recordings(recordings, kMinSeconds);
  report = source.notes;
  return resample(source.mono, source.audio.rate, kRate);
}

// A mono recording says nothing of its width, and most textures surround the listener.
double width_of(const Audio& audio) {
  constexpr double kUsualWidth = 0.7;
  if (audio.channels.size() < 2) return kUsualWidth;
  double middle = 1e-30;
  double side = 0;
  for (std::size_t i = 0; i < audio.frames(); ++i) {
    middle += std::pow(audio.channels[0][i] + audio.channels[1][i], 2);
    side += std::pow(audio.channels[0][i] - audio.channels[1][i], 2);
  }
  const double width = 1.25 * std::sqrt(side / middle);
  return width < 0.01 ? kUsualWidth : std::min(width, 1.0);
}

class Fitter {
 public:
  Fitter(const Series& samples, const AtomsOptions& options)
      : floor_(power_floor(samples)),
        recorded_(samples, floor_),
        fluctuation_(measure_fluctuation(samples, floor_)),
        peaks_(find_peaks(samples, floor_)),
        levels_(recorded_.means),
        has_impacts_(options.rounds > 0),
        seeds_(derive_seed(options.seed, "renders")),
        search_(kTraitCount, options.seed) {}

  void run_round(double spread, const std::function<void()>& tick) {
    match_spectrum(kTrialSeconds);
    search_.run_round(
        [&](std::span<const double> traits) {
          tick();
          return fluctuation_errors(render(model(traits), kTrialSeconds, seeds_.bits()));
        },
        spread);
  }

  // A population that the fluctuation can do without is not in the recording, and would be heard as
  // foreign: bubbles in a fire. One seed for all renders keeps chance out of the comparison.
  void prune() {
    // A short recording has more fluctuation by chance.
    const double seconds = recorded_.bands[0].size() / BedLevels::kFramesPerSecond;
    const double min_improvement = 6 * std::max(1.0, 4 / seconds);
    const std::uint64_t seed = seeds_.bits();
    const auto cost = [&] {
      return squared_fluctuation_error(render(model(search_.best()), kCheckSeconds, seed));
    };
    double with = cost();
    for (std::size_t i = 0; i < dropped_.size(); ++i) {
      dropped_[i] = true;
      const double without = cost();
      dropped_[i] = without < with + min_improvement;
      if (dropped_[i]) with = without;
    }
  }

  Model finish(const Series& samples, std::vector<std::string>& report) {
    for (int pass = 0; pass < 4; ++pass) match_spectrum(kCheckSeconds / 2);
    Model result = model(search_.best());
    Series still = render(result, kCheckSeconds, seeds_.bits());
    if (const auto outliers = find_outliers(samples, still, floor_); outliers && has_impacts_) {
      result.noises.push_back(*outliers);
      still = render(result, kCheckSeconds, seeds_.bits());
    }
    const BedLevels levels(still, floor_);
    result.motions = find_motions(recorded_, levels);

    Model plain;
    for (int band = 0; band < kBands; ++band) plain.bed[band] = std::exp(recorded_.means[band]);
    report.push_back(
        fmt::format("the patch's fast changes of level differ from the recording's by {:.1f}, on a "
                    "scale where about 1 is a close match and steady noise scores {:.1f}",
                    fluctuation_distance(still),
                    fluctuation_distance(render(plain, kCheckSeconds, seeds_.bits()))));
    return result;
  }

 private:
  Model model(std::span<const double> traits) const {
    Model result;
    for (int band = 0; band < kBands; ++band) result.bed[band] = std::exp(levels_[band]);
    if (has_impacts_) result = populate(traits, levels_, dropped_);
    result.peaks = peaks_;
    return result;
  }

  // Bands leak into their neighbours, and sparse impacts add less to the typical level than their
  // power. A band that its neighbours already overfill is not turned down for ever.
  void match_spectrum(double seconds) {
    constexpr double kMaxCorrection = 2;
    const BedLevels made(render(model(search_.best()), seconds, seeds_.bits()), floor_);
    for (int band = 0; band < kBands; ++band) {
      const double wanted = recorded_.means[band];
      levels_[band] = std::clamp(levels_[band] + wanted - made.means[band], wanted - kMaxCorrection,
                                 wanted + kMaxCorrection);
    }
  }

  std::vector<double> fluctuation_errors(const Series& samples) const {
    std::vector<double> errors = measure_fluctuation(samples, floor_);
    for (std::size_t i = 0; i < errors.size(); ++i) errors[i] -= fluctuation_[i];
    return errors;
  }

  double squared_fluctuation_error(const Series& samples) const {
    double sum = 0;
    for (const double error : fluctuation_errors(samples)) sum += error * error;
    return sum;
  }

  double fluctuation_distance(const Series& samples) const {
    return std::sqrt(squared_fluctuation_error(samples) / fluctuation_.size());
  }

  double floor_;
  BedLevels recorded_;
  std::vector<double> fluctuation_;
  std::vector<Peak> peaks_;
  Spectrum levels_;  // what the model is asked for, so that it plays the recording's
  bool has_impacts_;
  PopulationSet dropped_;
  Random seeds_;
  Search search_;
};

}  // namespace

AtomsFit fit_atoms(std::span<const Recording> recordings, const AtomsOptions& options,
                   const FitProgress& progress) {
  if (recordings.empty()) throw Error("there is no recording to fit");
  AtomsFit fit;
  const Series samples = join(recordings, fit.report);
  Fitter fitter(samples, options);
  int trials = 0;
  const auto tick = [&] {
    if (progress) progress(trials++ / ((options.rounds + 0.5) * Search::kTrialsPerRound));
  };
  for (int round = 0; round < options.rounds; ++round) {
    fitter.run_round(std::lerp(0.6, 0.35, 1.0 * round / options.rounds), tick);
    if (round == options.rounds * 2 / 3) fitter.prune();
  }
  Model model = fitter.finish(samples, fit.report);
  model.width = options.width.value_or(width_of(recordings[0].audio));

  for (const Chirps& chirps : model.chirps) fit.impacts_per_second += chirps.rate_hz;
  for (const Noises& noises : model.noises) fit.impacts_per_second += noises.rate_hz;
  fit.motion_count = static_cast<int>(model.motions.size());
  fit.peak_count = static_cast<int>(model.peaks.size());
  fit.report.push_back(fmt::format(
      "the patch has {} ({:.0f} impacts a second in all), {} and {}",
      plural(model.chirps.size() + model.noises.size(), "impact layer"), fit.impacts_per_second,
      plural(fit.peak_count, "steady tone"), plural(fit.motion_count, "slow level modulation")));
  fit.patch = patch_text(model, std::filesystem::path(options.patch_path).stem().string(),
                         std::filesystem::path(recordings[0].path).filename().string() +
                             (recordings.size() > 1 ? " and others" : ""));
  if (progress) progress(1);
  return fit;
}

}  // namespace thrum
