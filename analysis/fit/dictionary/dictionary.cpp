#include "analysis/fit/dictionary/dictionary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/fit/dictionary/learning.h"
#include "analysis/measure/bark.h"
#include "base/error.h"
#include "base/text.h"
#include "base/yaml/yaml_text.h"
#include "nodes/dsp/core/mix.h"

namespace thrum {
namespace {

constexpr std::size_t kMaxEvents = 4096;
constexpr int kFewTakes = 5;
// The paper asks for an offset that leaves the spectrum as it is. The radius is that at which it
// adds this much to an event's Bark bands, on average.
constexpr double kOffsetDb = 0.25;

void check(const DictionaryOptions& options) {
  const auto within = [](const char* what, int value, int min, int max) {
    if (value >= min && value <= max) return;
    throw Error(fmt::format("{} is {}, outside its range, {} to {}", what, value, min, max));
  };
  using Limits = DictionaryOptions;
  within("the number of atoms", options.atoms.value_or(1), 1, Dictionary::kMaxAtoms);
  within("the sparsity", options.sparsity, 1, Dictionary::kMaxSparsity);
  within("the training sparsity", options.training_sparsity, 1, Dictionary::kMaxSparsity);
  within("the length", options.frames.value_or(Limits::kMaxFrames), Limits::kMinFrames,
         Limits::kMaxFrames);
  within("the number of levels", options.levels, 1, Limits::kMaxLevels);
}

std::vector<BandValues> levels_of(std::span<const Audio> sounds) {
  std::vector<BandValues> levels;
  for (const Audio& sound : sounds) levels.push_back(bark_levels(sound.mono(), sound.rate));
  return levels;
}

// A point drawn in a sphere of n dimensions has the variance radius^2 / (n + 2) in each.
float fit_radius(const BandValues& event, std::span<const int> atoms,
                 std::span<const BandValues> atom_levels) {
  BandValues added(event.size());
  for (const int k : atoms) {
    for (std::size_t b = 0; b < added.size(); ++b) {
      added[b] += std::pow(10, (atom_levels[k][b] - event[b]) / 10) / (atoms.size() + 2);
    }
  }
  const auto rise_db = [&](double radius) {
    double sum = 0;
    for (const double share : added) sum += 10 * std::log10(1 + radius * radius * share);
    return sum / added.size();
  };
  double radius = 0.3;
  while (rise_db(radius) > kOffsetDb) radius *= 0.95;
  return static_cast<float>(radius);
}

// The take whose spectrum and level lie nearest to the mean of its source.
int most_typical(int source, const EventSet& set, std::span<const BandValues> event_levels) {
  std::vector<int> members;
  std::vector<BandValues> levels;
  for (int i = 0; i < std::ssize(set.events); ++i) {
    if (set.sources[i] != source) continue;
    members.push_back(i);
    for (double& level : levels.emplace_back(event_levels[i]))
      level += 20 * std::log10(set.levels[i]);
  }
  const BandValues mean = mean_levels(levels);
  const auto distance = [&](const BandValues& x) { return mean_absolute_difference(x, mean); };
  return members[std::ranges::min_element(levels, {}, distance) - levels.begin()];
}

void fit_variation(const EventSet& set, Dictionary& dictionary) {
  const std::vector<BandValues> event_levels = levels_of(set.events);
  const std::vector<BandValues> atom_levels = levels_of(dictionary.atoms);
  for (std::size_t i = 0; i < set.events.size(); ++i) {
    Dictionary::Pattern& pattern = dictionary.patterns[i];
    pattern.radius = fit_radius(event_levels[i], pattern.atoms, atom_levels);
  }
  for (int s = 0; s < std::ssize(dictionary.sources); ++s) {
    dictionary.sources[s].typical = most_typical(s, set, event_levels);
  }
}

std::vector<double> measure_snr_db(const EventSet& set, const Dictionary& dictionary) {
  std::vector<double> snr_db;
  for (std::size_t i = 0; i < set.events.size(); ++i) {
    const Dictionary::Pattern& pattern = dictionary.patterns[i];
    Audio error = set.events[i];
    for (std::size_t c = 0; c < error.channels.size(); ++c) {
      for (std::size_t t = 0; t < pattern.atoms.size(); ++t) {
        add_scaled(dictionary.atoms[pattern.atoms[t]].channels[c].data(),
                   -pattern.weights[t] / set.levels[i], error.channels[c]);
      }
    }
    snr_db.push_back(-10 * std::log10(energy_of(error) + 1e-15));
  }
  return snr_db;
}

std::string patch_text(const Dictionary& dictionary, const std::string& name,
                       const std::string& file) {
  std::vector<std::string> sources = names_of(dictionary.sources);
  for (std::string& source : sources) source = yaml_scalar(source);
  const bool morphs = sources.size() > 1;
  PatchWriter patch(name, "New hits from a dictionary of takes");
  add_hit_inputs(patch, "Plays a hit");
  patch.input("source", {{"type", "choice"}, {"options", "&sources " + PatchWriter::list(sources)}},
              "What is struck");
  if (morphs) {
    patch.input("morph_to", {{"type", "choice"}, {"options", "*sources"}, {"default", sources[1]}},
                "Where morph leads");
    patch.number("morph", 0, {0, 1}, "From source to morph_to");
  }
  patch.input(
      "mode",
      {{"type", "choice"}, {"options", "[patterns, distribution]"}, {"default", "distribution"}},
      "Vary a take or draw a new one");
  patch.node("player", "dictionary_player",
             {{"file", yaml_scalar(file)},
              {"trigger", "hit"},
              {"sources", "*sources"},
              {"source", "source"},
              {"morph_to", morphs ? "morph_to" : ""},
              {"morph", morphs ? "morph" : ""},
              {"mode", "mode"},
              {"variation", "variation"},
              {"voices", "32"}});
  if (dictionary.atoms[0].channels.size() == 1) {
    patch.output("out", "player");
  } else {
    patch.output("left", "player.left");
    patch.output("right", "player.right");
  }
  return patch.text();
}

void report(const Dictionary& dictionary, const DictionaryOptions& options, DictionaryFit& fit) {
  for (int s = 0; s < std::ssize(dictionary.sources); ++s) {
    const auto takes = std::ranges::count(dictionary.patterns, s, &Dictionary::Pattern::source);
    fit.report.push_back(fmt::format("source '{}' has {}{}", dictionary.sources[s].name,
                                     plural(takes, "take"),
                                     takes < kFewTakes ? ", too few to vary much" : ""));
  }
  const int sparsity = static_cast<int>(dictionary.patterns[0].atoms.size());
  if (fit.atom_count < options.atoms.value_or(0)) {
    fit.report.push_back(fmt::format("the takes need only {} of the {} atoms asked for",
                                     fit.atom_count, *options.atoms));
  }
  std::vector<double> sorted = fit.snr_db;
  std::ranges::sort(sorted);
  const double median = (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
  fit.report.push_back(fmt::format(
      "learned {} (short waveforms); rebuilt from {} each, the takes have a median SNR of "
      "{:.2f} dB and a lowest of {:.2f} dB (higher is closer)",
      plural(fit.atom_count, "atom"), sparsity, median, sorted[0]));
}

}  // namespace

DictionaryFit fit_dictionary(std::span<const Recording> recordings,
                             const DictionaryOptions& options, const FitProgress& progress) {
  check(options);
  TakeSet takes = gather_takes(recordings, options.splitting);
  if (takes.takes.size() > kMaxEvents) {
    throw Error(fmt::format("there are {} takes, and a dictionary holds at most {}",
                            takes.takes.size(), kMaxEvents));
  }
  const EventSet set = make_event_set(std::move(takes), options.frames);
  Dictionary dictionary = learn_dictionary(
      set, options, progress ? progress : [](double /*fraction*/) {});
  fit_variation(set, dictionary);

  DictionaryFit fit;
  const std::string file = asset_name(options.patch_path, ".safetensors");
  fit.patch = patch_text(dictionary, asset_name(options.patch_path, ""), file);
  fit.byte_assets = {{file, encode_dictionary(dictionary)}};
  dictionary = decode_dictionary(fit.byte_assets[0].bytes, file);  // rounded as it will play
  fit.atom_count = static_cast<int>(dictionary.atoms.size());
  fit.snr_db = measure_snr_db(set, dictionary);
  fit.report = set.notes;
  report(dictionary, options, fit);
  return fit;
}

}  // namespace thrum
