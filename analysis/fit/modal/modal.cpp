#include "analysis/fit/modal/modal.h"

#include <fmt/core.h>

#include <filesystem>

#include "analysis/fit/modal/model.h"
#include "analysis/fit/modal/patch_text.h"
#include "analysis/fit/modal/pursuit.h"
#include "analysis/fit/modal/residue.h"
#include "analysis/fit/modal/thesis.h"
#include "analysis/recordings/hits.h"
#include "base/error.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

using modal::Model;
using Lines = std::vector<std::string>;

constexpr double kShortestSeconds = 0.004;
constexpr double kLongestSeconds = 30;

struct Choice {
  const Recording* recording = nullptr;
  MonoSound sound;
  RecordedHit hit;
  int hit_count = 0;
};

Choice cleanest_hit(std::span<const Recording> recordings) {
  Choice choice;
  for (const Recording& recording : recordings) {
    MonoSound sound = to_mono(recording);
    const std::vector<RecordedHit> hits = find_hits(sound.without_offset(), sound.rate);
    const RecordedHit best = std::ranges::max(hits, {}, &RecordedHit::cleanness);
    if (choice.recording == nullptr || best.cleanness > choice.hit.cleanness) {
      choice = {&recording, std::move(sound), best, choice.hit_count};
    }
    choice.hit_count += static_cast<int>(hits.size());
  }
  return choice;
}

std::string seconds_text(double seconds) {
  return seconds < 1 ? with_digits(seconds * 1000, 3) + " ms" : with_digits(seconds, 3) + " s";
}

// Cuts the chosen sound down to its hit, and returns the frames taken from the front.
std::size_t trim(Choice& choice, double max_lead_seconds, Lines& report) {
  std::vector<float>& samples = choice.sound.samples;
  const double rate = choice.sound.rate;
  if (choice.hit_count > 1) {
    report.push_back(fmt::format("found {} hits and took the cleanest, at {:.3f} s in {}",
                                 choice.hit_count, choice.hit.begin / rate,
                                 printable(choice.recording->path)));
  }
  if (choice.hit.end - choice.hit.begin < kShortestSeconds * rate) {
    throw Error(fmt::format("the sound in '{}' is too short to fit: it lasts less than {}",
                            choice.recording->path, seconds_text(kShortestSeconds)));
  }
  const std::size_t begin = choice.hit.begin > max_lead_seconds * rate ? choice.hit.begin : 0;
  const std::size_t end = std::min<std::size_t>(choice.hit.end, begin + kLongestSeconds * rate);
  if (begin > 0) {
    report.push_back(
        fmt::format("trimmed {:.3f} s ({} samples) before the hit", begin / rate, begin));
  }
  if (end < samples.size()) {
    report.push_back(fmt::format("left out everything after {:.3f} s", end / rate));
  }
  if (choice.hit.clipped) report.emplace_back("the hit is clipped, which adds false modes");
  samples = {samples.begin() + begin, samples.begin() + end};
  choice.hit.begin -= begin;
  return begin;
}

// Over the first second.
double snr_db(std::span<const float> sound, std::span<const float> error, double rate) {
  const std::size_t frames = std::min<std::size_t>(sound.size(), rate);
  const double energy = energy_of(sound.first(frames));
  return 10 * std::log10(energy / (energy_of(error.first(frames)) + 1e-15 * energy));
}

std::vector<float> difference(std::span<const float> a, std::span<const float> b) {
  std::vector<float> result(a.begin(), a.end());
  for (std::size_t n = 0; n < std::min(a.size(), b.size()); ++n) result[n] -= b[n];
  return result;
}

void describe_modes(const Model& model, Lines& report) {
  const Mode strongest = std::ranges::max(model.modes, {}, modal::mode_energy);
  const auto [quickest, slowest] = std::ranges::minmax(model.modes, {}, &Mode::decay_seconds);
  report.push_back(fmt::format("found {} (ringing tones) from {:.0f} Hz to {:.0f} Hz, struck at {}",
                               plural(model.modes.size(), "mode"), model.modes.front().freq_hz,
                               model.modes.back().freq_hz, seconds_text(model.start / model.rate)));
  report.push_back(
      fmt::format("they ring for {} to {}; the strongest is at {:.1f} Hz and rings for {}",
                  seconds_text(quickest.decay_seconds), seconds_text(slowest.decay_seconds),
                  strongest.freq_hz, seconds_text(strongest.decay_seconds)));
}

Model find_model(const Choice& choice, std::span<const float> centred, const ModalOptions& options,
                 const FitProgress& progress) {
  const double rate = choice.sound.rate;
  // A faint tap may come just before the hit's own attack.
  const std::size_t from = choice.hit.begin - std::min<std::size_t>(choice.hit.begin, rate * 0.02);
  const std::size_t start = from + modal::best_start(centred.subspan(from), rate);
  const std::vector<modal::Partial> partials =
      options.method == ModalOptions::Method::kThesis
          ? modal::spectrum_peaks(centred.subspan(start), rate, options.modes)
          : modal::pursue(centred, rate, start, options.modes, progress);
  if (partials.empty()) {
    throw Error(fmt::format("found no modes in '{}': nothing in it rings above its steady noise",
                            choice.recording->path));
  }
  return modal::make_model(partials, rate, start, centred);
}

}  // namespace

ModalFit fit_modal(std::span<const Recording> recordings, const ModalOptions& options,
                   const FitProgress& progress) {
  if (recordings.empty()) throw Error("there is no recording to fit");
  if (options.modes < 1 || options.modes > ModalOptions::kMaxModes) {
    throw Error(fmt::format("the number of modes must be 1 to {}", ModalOptions::kMaxModes));
  }
  const FitProgress advance = progress ? progress : [](double) {};
  advance(0);
  ModalFit fit;
  Choice choice = cleanest_hit(recordings);
  const MonoSound& sound = choice.sound;
  fit.report = sound.notes;
  fit.hit_count = choice.hit_count;
  fit.trimmed_seconds = trim(choice, options.max_lead_seconds, fit.report) / sound.rate;

  const std::vector<float> centred = sound.without_offset();
  const Model model = find_model(choice, centred, options, advance);
  fit.mode_count = static_cast<int>(model.modes.size());
  describe_modes(model, fit.report);
  const std::vector<float> unexplained = difference(sound.samples, model.render(centred.size()));
  fit.modes_snr_db = snr_db(sound.samples, unexplained, sound.rate);
  const std::vector<float> residue = options.method == ModalOptions::Method::kThesis
                                         ? modal::without_peaks(centred, model)
                                         : unexplained;

  namespace fs = std::filesystem;
  const modal::PatchNames names{fs::path(options.patch_path).stem().string(),
                                fs::path(choice.recording->path).filename().string()};
  std::string closeness = fmt::format(
      "the modes alone match the first second with an SNR of {:.1f} dB (higher is closer)",
      fit.modes_snr_db);
  if (options.residue == ModalOptions::Residue::kNoise) {
    fit.patch = modal::patch_text(names, model, modal::fit_noise(residue, model));
    closeness += "; what they miss, the residue, plays as filtered noise";
  } else {
    modal::StoredResidue stored = modal::store_residue(residue, model);
    const std::string file = asset_name(options.patch_path, "-residue.flac");
    fit.patch = modal::patch_text(names, model, stored, file);
    closeness +=
        fmt::format(", or {:.1f} dB with the residue, a sample of what they miss",
                    snr_db(sound.samples, difference(unexplained, stored.played()), sound.rate));
    fit.assets.push_back({file, {sound.rate, {std::move(stored.samples)}}, SampleFormat::kPcm16});
    if (std::abs(sound.offset) > 0.01 * model.peak &&
        options.method != ModalOptions::Method::kThesis) {
      fit.report.emplace_back("the recording has a DC offset, which stays in the residue");
    }
  }
  fit.report.push_back(closeness);
  advance(1);
  return fit;
}

}  // namespace thrum
