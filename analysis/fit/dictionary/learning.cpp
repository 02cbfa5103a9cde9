#include "analysis/fit/dictionary/learning.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/fit/dictionary/grains.h"
#include "analysis/fit/dictionary/signal_space.h"

namespace thrum {
namespace {

constexpr double kAtomsPerEvent = 0.6;
constexpr int kMinDefaultAtoms = 24;
// More atoms than events add only size, unless the events are so few that their bands must vary.
constexpr int kFewEvents = 5;
constexpr double kFaintestGrain = 1e-9;  // as a share of its event's energy

// Of norm 1, from the strongest down.
std::vector<Audio> strongest_grains(const Audio& event, int count,
                                    const DictionaryOptions& options) {
  std::vector<Audio> grains(options.levels + 1, {event.rate, {}});
  for (const std::vector<float>& channel : event.channels) {
    auto bands = wavelet_grains(channel, wavelet_order(options.wavelet), options.levels);
    for (std::size_t g = 0; g < grains.size(); ++g)
      grains[g].channels.push_back(std::move(bands[g]));
  }
  std::vector<std::pair<double, std::size_t>> ranking;
  ranking.reserve(grains.size());
  for (std::size_t g = 0; g < grains.size(); ++g) ranking.emplace_back(energy_of(grains[g]), g);
  std::ranges::sort(ranking, std::greater());
  std::vector<Audio> strongest;
  for (const auto& [energy, g] : ranking) {
    if (std::ssize(strongest) == count || energy < kFaintestGrain) break;
    scale(strongest.emplace_back(std::move(grains[g])), 1 / std::sqrt(energy));
  }
  return strongest;
}

// The events, then the grains that K-SVD starts from. Those are taken evenly from the events.
std::vector<Audio> with_grains(std::vector<Audio> sounds, const DictionaryOptions& options) {
  const int events = static_cast<int>(sounds.size());
  const int fewest = events < kFewEvents ? kMinDefaultAtoms : std::min(events, kMinDefaultAtoms);
  const int usual =
      std::clamp<int>(std::lround(kAtomsPerEvent * events), fewest, Dictionary::kMaxAtoms);
  const long atoms = options.atoms.value_or(usual);
  for (int i = 0; i < events; ++i) {
    const int share = static_cast<int>((i + 1) * atoms / events - i * atoms / events);
    if (share == 0) continue;
    for (Audio& grain : strongest_grains(sounds[i], share, options))
      sounds.push_back(std::move(grain));
  }
  return sounds;
}

// An event that needed few atoms would have little to vary, so its pattern is filled with the
// atoms most like it, at weight 0.
void fill(SparseCode& code, const Coordinates& event, std::span<const Coordinates> atoms,
          int sparsity) {
  if (std::ssize(code.atoms) == sparsity) return;
  std::vector<double> likeness;
  for (const Coordinates& atom : atoms) {
    likeness.push_back(std::abs(std::inner_product(atom.begin(), atom.end(), event.begin(), 0.0)));
  }
  for (const int k : code.atoms) likeness[k] = -1;
  while (std::ssize(code.atoms) < sparsity) {
    const auto next = std::ranges::max_element(likeness);
    code.atoms.push_back(static_cast<int>(next - likeness.begin()));
    code.weights.push_back(0);
    *next = -1;
  }
}

// Each atom is as long as the longest event that uses it. One that none uses is dropped.
void store_atoms(const SignalSpace& space, const LearnedDictionary& learned, Dictionary& dictionary,
                 const FitProgress& progress) {
  std::vector<int> lengths(learned.atoms.size());
  for (const Dictionary::Pattern& pattern : dictionary.patterns) {
    for (const int k : pattern.atoms) lengths[k] = std::max(lengths[k], pattern.frames);
  }
  std::vector<int> places(lengths.size());
  for (std::size_t k = 0; k < lengths.size(); ++k) {
    progress(1.0 * k / lengths.size());
    places[k] = static_cast<int>(dictionary.atoms.size());
    if (lengths[k] > 0) dictionary.atoms.push_back(space.sound_at(learned.atoms[k], lengths[k]));
  }
  for (Dictionary::Pattern& pattern : dictionary.patterns) {
    for (int& k : pattern.atoms) k = places[k];
  }
  const std::vector<double> gram = inner_products(dictionary.atoms, [&](double) { progress(1); });
  dictionary.gram.assign(gram.begin(), gram.end());
}

}  // namespace

Dictionary learn_dictionary(const EventSet& set, const DictionaryOptions& options,
                            const FitProgress& progress) {
  const auto stage = [&](int number) -> FitProgress {
    return [&progress, number](double fraction) { progress((number + fraction) / 3); };
  };
  const std::vector<Audio> sounds = with_grains(set.events, options);
  const SignalSpace space(sounds, stage(0));
  const auto events = std::span(space.coordinates()).first(set.events.size());
  const auto grains = std::span(space.coordinates()).subspan(set.events.size());
  const int sparsity = std::min<int>(options.sparsity, grains.size());
  LearnedDictionary learned =
      ksvd(grains, events,
           {std::min(sparsity, options.training_sparsity), options.iterations, sparsity}, stage(1));

  Dictionary dictionary;
  for (const std::string& name : set.source_names) dictionary.sources.push_back({name});
  for (std::size_t i = 0; i < events.size(); ++i) {
    SparseCode& code = learned.codes[i];
    fill(code, events[i], learned.atoms, sparsity);
    Dictionary::Pattern pattern{
        set.sources[i], static_cast<int>(set.events[i].frames()), 0, code.atoms, {}};
    for (const double weight : code.weights) pattern.weights.push_back(weight * set.levels[i]);
    dictionary.patterns.push_back(std::move(pattern));
  }
  store_atoms(space, learned, dictionary, stage(2));
  return dictionary;
}

}  // namespace thrum
