#include "analysis/fit/methods.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/fit/atoms/atoms.h"
#include "analysis/fit/auto/auto.h"
#include "analysis/fit/auto/candidate_files.h"
#include "analysis/fit/concatenative/concatenative.h"
#include "analysis/fit/dictionary/dictionary.h"
#include "analysis/fit/dictionary/grains.h"
#include "analysis/fit/gesture/gesture.h"
#include "analysis/fit/modal/modal.h"
#include "analysis/fit/outputs.h"
#include "analysis/fit/sms/sms.h"
#include "analysis/fit/texture/texture.h"
#include "analysis/fit/velvet/velvet.h"
#include "analysis/match/match.h"
#include "analysis/recordings/clean.h"
#include "base/text.h"
#include "nodes/texture/spectral_model.h"
#include "nodes/variation/dictionary.h"
#include "nodes/variation/velvet_design.h"

namespace thrum {
namespace {

// `options` are read when the fit runs.
template <class Fit, class Options>
Fitter with_options(Fit* fit, const Options& options) {
  return
      [fit, &options](auto recordings, const std::string& patch_path, const FitProgress& progress) {
        Options named = options;
        named.patch_path = patch_path;
        return FitResult(fit(recordings, named, progress));
      };
}

void declare_raw(OptionSet& set, bool& is_raw) {
  set.flag("--raw", is_raw,
           "Fit the recordings as they are, with their room noise, clicks and fades.");
}

void declare_mono(OptionSet& set, bool& is_mono) {
  set.flag("--mono", is_mono, "Make a mono patch of stereo recordings.");
}

// Adds --raw, and without it cleans the recordings first.
template <class Clean>
Fitter with_cleaning(OptionSet& set, Clean clean, const Fitter& fit) {
  bool& is_raw = set.storage<bool>();
  declare_raw(set, is_raw);
  return [clean, fit, &is_raw](auto recordings, const std::string& patch_path,
                               const FitProgress& progress) {
    if (is_raw) return fit(recordings, patch_path, progress);
    std::vector<Recording> cleaned(recordings.begin(), recordings.end());
    std::vector<std::string> notes;
    for (Recording& recording : cleaned) clean(recording, notes);
    FitResult result = fit(cleaned, patch_path, progress);
    result.report.insert(result.report.begin(), notes.begin(), notes.end());
    return result;
  };
}

// Adds --stereo to a method whose patches are mono.
Fitter with_stereo(OptionSet& set, const Fitter& fit) {
  bool& is_stereo = set.storage<bool>();
  set.flag("--stereo", is_stereo, "Give the patch the balance and width of stereo recordings.");
  return [fit, &is_stereo](auto recordings, const std::string& patch_path,
                           const FitProgress& progress) {
    FitResult result = fit(recordings, patch_path, progress);
    if (is_stereo) match_stereo(result, recordings, patch_path);
    return result;
  };
}

void declare_splitting(OptionSet& set, Splitting& target) {
  set.choice<Splitting>(
      "--split", target,
      {{"auto", Splitting::kAuto}, {"always", Splitting::kAlways}, {"never", Splitting::kNever}},
      "When to cut a recording into takes (default auto: if it holds a run of hits).");
}

Fitter declare_auto(OptionSet& set) {
  using Kind = std::optional<SoundKind>;
  auto& options = set.storage<AutoOptions>();
  set.choice<Kind>("--kind", options.kind,
                   {{"ringing", SoundKind::kRingingHit},
                    {"dry", SoundKind::kDryHit},
                    {"takes", SoundKind::kTakes},
                    {"texture", SoundKind::kTexture},
                    {"run", SoundKind::kRun}},
                   "What the recordings hold (default: the sound decides).");
  set.choice<Preference>(
      "--prefer", options.preference,
      {{"new", Preference::kNew},
       {"faithful", Preference::kFaithful},
       {"small", Preference::kSmall}},
      "New sound (default), the closest even if it ships the recording, or the smallest.");
  declare_mono(set, options.is_mono);
  declare_raw(set, options.is_raw);
  auto& folder = set.storage<std::string>();
  set.text("--candidates", "DIR", folder,
           "Also write each method's patch into this folder, and list them in candidates.json.");
  return [&options, &folder](auto recordings, const std::string& patch_path,
                             const FitProgress& progress) -> FitResult {
    AutoOptions named = options;
    named.patch_path = patch_path;
    constexpr double kFitShare = 0.85;
    const auto between = [&](double from, double to) -> FitProgress {
      return [=, &progress](double done) {
        if (progress) progress(std::lerp(from, to, done));
      };
    };
    FitResult result = folder.empty()
                           ? fit_auto(recordings, named, between(0, kFitShare))
                           : fit_auto_keeping(recordings, named, folder, between(0, kFitShare));
    if (recordings.size() > 1) return result;
    if (const auto close = find_close_patch(recordings[0], between(kFitShare, 1))) {
      result.report.push_back(fmt::format(
          "the library's {0} comes close too; 'thrum match --patch {0}' sets its inputs", *close));
    }
    return result;
  };
}

Fitter declare_gesture(OptionSet& set) {
  auto& options = set.storage<GestureOptions>();
  bool& is_mono = set.storage<bool>();
  set.choice<std::optional<Shape>>(
      "--form", options.shape,
      {{"once", Shape::kOneShot}, {"run", Shape::kRun}, {"endless", Shape::kTexture}},
      "One event, a run of them, or a sound that goes on (default: the sound decides).");
  set.quantity(
      "--detail", "FACTOR", options.detail, Unit::kNone, {0.1, 10},
      "Scales the most that the model may take, which is about 4 kB a second (default 1).");
  declare_mono(set, is_mono);
  declare_raw(set, options.is_raw);
  return [&options, &is_mono](auto recordings, const std::string& patch_path,
                              const FitProgress& progress) {
    FitResult result = with_options(fit_gesture, options)(recordings, patch_path, progress);
    if (!is_mono) match_stereo(result, recordings, patch_path);
    prevent_clipping(result, patch_path);
    return result;
  };
}

Fitter declare_modal(OptionSet& set) {
  using Method = ModalOptions::Method;
  using Residue = ModalOptions::Residue;
  auto& options = set.storage<ModalOptions>();
  set.integer("--modes", "N", options.modes, {1, ModalOptions::kMaxModes},
              "The most modes to find (default 100).");
  set.choice<Residue>("--residue", options.residue,
                      {{"recorded", Residue::kRecorded}, {"noise", Residue::kNoise}},
                      "Keep the residue as an audio file (default) or as bands of noise.");
  set.choice<Method>("--method", options.method,
                     {{"pursuit", Method::kPursuit}, {"thesis", Method::kThesis}},
                     "Fit each mode (default), or take the averaged spectrum's peaks.");
  set.quantity("--max-lead", "TIME", options.max_lead_seconds, Unit::kSeconds, {0, 1},
               "Trim what comes before the hit if it lasts longer than this (default 3 ms).");
  return with_cleaning(set, clean_events, with_stereo(set, with_options(fit_modal, options)));
}

Fitter declare_velvet(OptionSet& set) {
  using Method = VelvetOptions::Method;
  auto& options = set.storage<VelvetOptions>();
  const auto store_preset = [&options](const std::string& name) {
    const std::vector<std::string> names = names_of(kVelvetPresets);
    options.preset = names[parse_choice(name == "tom" ? "tomtom" : name, names)];
  };
  set.option("--preset", "NAME", store_preset,
             "Use fixed settings: hihat, snare (the default for one take), tomtom or knock.");
  set.choice<Method>("--method", options.method, {{"velvet", Method::kVelvet}, {"eq", Method::kEq}},
                     "The velvet filter (default), or random cuts in ten bands.");
  declare_splitting(set, options.splitting);
  const auto fit = [&options](auto recordings, const std::string& patch_path,
                              const FitProgress& progress) {
    if (options.method == Method::kEq && !options.preset.empty()) {
      throw UsageError("--preset is for the velvet filter, not for --method eq");
    }
    return with_options(fit_velvet, options)(recordings, patch_path, progress);
  };
  return with_cleaning(set, clean_events, fit);
}

Fitter declare_dictionary(OptionSet& set) {
  auto& options = set.storage<DictionaryOptions>();
  set.integer("--atoms", "K", options.atoms, {1, Dictionary::kMaxAtoms},
              "The size of the dictionary (default one for each of 5 to 24 takes, else 0.6 for "
              "each but at least 24).");
  set.integer("--sparsity", "T0", options.sparsity, {1, Dictionary::kMaxSparsity},
              "The atoms in each take's pattern (default 14).");
  set.integer("--length", "SAMPLES", options.frames,
              {DictionaryOptions::kMinFrames, DictionaryOptions::kMaxFrames},
              "Cut each take to this length (default: keep it whole).");
  const auto store_wavelet = [&options](const std::string& name) {
    wavelet_order(name);
    options.wavelet = name;
  };
  set.option("--wavelet", "NAME", store_wavelet,
             "Of the first atoms: haar, db1 to db20, or sym2 to sym20 (default db4).");
  set.integer("--levels", "N", options.levels, {1, DictionaryOptions::kMaxLevels},
              "The depth of the wavelet transform (default 5).");
  set.integer("--iterations", "N", options.iterations, {0, 10000}, "Of K-SVD (default 40).");
  set.integer("--training-sparsity", "N", options.training_sparsity, {1, Dictionary::kMaxSparsity},
              "The most atoms in a pattern while K-SVD learns (default 7).");
  declare_splitting(set, options.splitting);
  return with_cleaning(set, clean_events, with_options(fit_dictionary, options));
}

Fitter declare_texture(OptionSet& set) {
  using Set = TextureStatistics::Set;
  auto& options = set.storage<TextureOptions>();
  set.choice<Set>(
      "--stats", options.statistics,
      {{"full", Set::kFull}, {"published", Set::kPublished}, {"marginal", Set::kMarginal}},
      "All statistics (default); McDermott and Simoncelli's, which leave out the peaks; or those "
      "of each band alone.");
  declare_imposition(set, options.imposition);
  return with_cleaning(set, clean_texture, with_stereo(set, with_options(fit_texture, options)));
}

Fitter declare_concatenative(OptionSet& set) {
  using Joins = ConcatenativeOptions::Joins;
  auto& options = set.storage<ConcatenativeOptions>();
  set.choice<Joins>("--joins", options.joins,
                    {{"mended", Joins::kMended}, {"plain", Joins::kPlain}},
                    "Match levels and spare transients (default), or match waveforms alone.");
  return with_cleaning(set, clean_texture, with_options(fit_concatenative, options));
}

Fitter declare_sms(OptionSet& set) {
  auto& options = set.storage<SmsOptions>();
  set.integer("--tracks", "N", options.tracks, {0, SpectralModel::kMaxSlots},
              "The most sinusoids at once (default 48).");
  set.quantity("--window", "TIME", options.window_seconds, Unit::kSeconds, {0.01, 0.5},
               "Longer tells closer partials apart, and blurs their changes (default 46 ms).");
  return with_cleaning(set, clean_texture, with_stereo(set, with_options(fit_sms, options)));
}

Fitter declare_atoms(OptionSet& set) {
  auto& options = set.storage<AtomsOptions>();
  set.integer("--rounds", "N", options.rounds, {0, AtomsOptions::kMaxRounds},
              "Rounds of the search for impacts (default 8); 0 fits the noise alone.");
  set.quantity("--width", "W", options.width, Unit::kNone, {0, 1},
               "The stereo width, from 0 (a mono patch) to 1 (default: the recording's).");
  set.seed(options.seed, "Starts the search elsewhere (default 0).");
  return with_cleaning(set, clean_texture, with_options(fit_atoms, options));
}

}  // namespace

void declare_imposition(OptionSet& set, ImpositionOptions& options) {
  set.quantity("--duration", "TIME", options.seconds, Unit::kSeconds, {0.5, 120},
               "How much sound to synthesise (default 16 s).");
  set.integer("--iterations", "N", options.iterations, {1, 100000},
              "The most steps of descent (default 250).");
  set.seed(options.seed, "Picks the noise that the synthesis starts from (default 0).");
}

const std::vector<FitMethod>& fit_methods() {
  static const std::vector<FitMethod> methods{
      {"auto", "Turns any recording into a patch, by the method that suits it best.",
       "It tells a hit, takes, a run of events and a texture apart, tries the methods for "
       "that kind, and prints how each did.",
       "Audio files or folders: one hit, takes of a hit, or a texture.", declare_auto},
      {"gesture", "Turns any sound into a small patch of noise and tones that is new each time.",
       "It suits cries, whooshes and blasts; runs of events, whose rhythm it keeps; and engines "
       "and sirens, which play without end.",
       "Audio files or folders: one sound, or takes of it.", declare_gesture},
      {"modal", "Turns a recorded hit into a patch of ringing modes and a residue.",
       "With --set variation=0 the patch plays the recording; by default every hit "
       "differs.",
       "Audio files or folders. Of several hits, the cleanest is fitted.", declare_modal},
      {"velvet", "Turns one take, or a few, into a patch that varies the first without end.",
       "Given several takes and no preset, it makes the hits differ as much as the "
       "takes do, band by band.",
       "Takes of one sound: audio files, folders, or a recording of many hits.", declare_velvet},
      {"dictionary", "Turns takes of one or more sources into a patch that composes new hits.",
       "Each folder is a source, and so is a recording of many hits that is named itself.",
       "Folders of takes, audio files, or recordings of many hits.", declare_dictionary},
      {"texture", "Turns a recorded texture into statistics, and a patch that sounds like them.",
       "The patch plays noise that was given the statistics, and holds none of the "
       "recording.",
       "Audio files or folders, which are taken as one sound.", declare_texture},
      {"concatenative",
       "Turns a recorded texture into a patch that plays its grains in new orders.",
       "The patch keeps the recording beside it.",
       "Audio files or folders, which are taken as one sound.", declare_concatenative},
      {"sms", "Turns a recording into sinusoidal tracks and noise.",
       "The patch changes time and pitch apart, and can freeze and wander.",
       "Audio files or folders, which are taken as one sound.", declare_sms},
      {"atoms", "Turns a recorded texture into a patch of noise and scattered impacts.",
       "The patch holds no audio. It suits fire, rain, water, wind and applause.",
       "Audio files or folders, taken as parts of one texture.", declare_atoms},
  };
  return methods;
}

const FitMethod& find_fit_method(const std::string& name) {
  const auto method = std::ranges::find(fit_methods(), name, &FitMethod::name);
  if (method != fit_methods().end()) return *method;
  throw Error(fmt::format("unknown method '{}'{}", name, suggest(name, names_of(fit_methods()))));
}

Fitter configure_fit(std::string_view settings) {
  const std::vector<std::string> words = split_words(settings);
  const auto options = std::make_shared<OptionSet>();
  const Fitter fit = find_fit_method(words.empty() ? "" : words[0]).declare(*options);
  try {
    options->assign(std::span(words).subspan(1));
  } catch (const UsageError& error) {
    throw Error(error.what());
  }
  return
      [options, fit](auto recordings, const std::string& patch_path, const FitProgress& progress) {
        return fit(recordings, patch_path, progress);
      };
}

FitResult fit_files(const Fitter& fit, std::span<const std::string> inputs,
                    const std::string& patch_path, const Feedback& feedback,
                    const FitProgress& progress, Excerpt excerpt) {
  constexpr double kLongestSeconds = 1200;
  excerpt.longest = kLongestSeconds;
  const std::vector<std::string> files = gather_audio_files(inputs);
  check_patch_path(patch_path, files);
  FitResult result = fit(read_recordings(inputs, feedback, excerpt), patch_path, progress);
  write_fit(result, patch_path, files);
  return result;
}

}  // namespace thrum
