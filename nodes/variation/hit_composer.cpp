#include "nodes/variation/hit_composer.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace thrum {
namespace {

// With fewer events than this, a source's distribution is a point or a line.
constexpr std::size_t kMinForDistribution = 3;
// Events that nearly cancel are not turned up without bound.
constexpr double kMinNorm = 0.1;

}  // namespace

void HitMix::add(int wave, double gain) {
  if (gain == 0) return;
  Term* const term = std::ranges::find(terms.data(), terms.data() + count, wave, &Term::wave);
  if (term == terms.data() + count) terms[count++] = {wave, 0};
  term->gain += static_cast<float>(gain);
}

HitComposer::HitComposer(std::shared_ptr<const WaveBank> bank)
    : bank_(std::move(bank)), last_picks_(bank_->sources.size(), -1), weights_(bank_->atom_count) {}

void HitComposer::clear_history() noexcept { std::ranges::fill(last_picks_, -1); }

void HitComposer::continue_from(const HitComposer& old) noexcept {
  if (old.last_picks_.size() == last_picks_.size()) {
    std::ranges::copy(old.last_picks_, last_picks_.begin());
  }
}

void HitComposer::pick(const HitSettings& settings, Random& random, Part& part) {
  const std::vector<WaveBank::Event>& events = part.source->events;
  const int count = static_cast<int>(events.size());
  if (settings.pattern > 0) {
    part.centre = part.picked = &events[(settings.pattern - 1) % count];
    return;
  }
  int& last = last_picks_[part.source - bank_->sources.data()];
  last = last < 0 ? random.below(count) : (last + 1 + random.below(count - 1)) % count;
  part.centre = &events[part.source->typical];
  part.picked = &events[last];
}

// The mean plus a normal mix of the events' deviations from it has the events' own covariance.
void HitComposer::add_pattern(const Part& part, const HitSettings& settings, Random& random,
                              HitMix& mix) {
  const double reach = part.share * settings.variation;
  mix.add(part.centre->wave, part.share - reach);
  const std::vector<WaveBank::Event>& events = part.source->events;
  if (!settings.from_distribution || events.size() == 1) {
    return mix.add(part.picked->wave, reach);
  }
  const double scale = std::sqrt(events.size() / (events.size() - 1.0) / HitMix::kDeviations);
  double of_mean = reach;
  for (int i = 0; i < HitMix::kDeviations; ++i) {
    const double weight = reach * scale * random.normal();
    mix.add(events[random.below(events.size())].wave, weight);
    of_mean -= weight;
  }
  mix.add(part.source->mean_wave, of_mean);
}

// Uniform within a sphere, over the pattern's own atoms.
void HitComposer::add_offset(const Part& part, double radius, Random& random, HitMix& mix) const {
  const std::vector<int>& atoms = bank_->waves[part.picked->wave].atoms;
  std::array<double, Dictionary::kMaxSparsity> direction;
  double squares = 1e-300;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    direction[i] = random.normal();
    squares += direction[i] * direction[i];
  }
  const double scale = radius * std::pow(random.uniform(), 1.0 / atoms.size()) / std::sqrt(squares);
  for (std::size_t i = 0; i < atoms.size(); ++i) mix.add(atoms[i], scale * direction[i]);
}

double HitComposer::norm(const HitMix& mix) {
  if (mix.count == 1) return std::abs(mix.terms[0].gain);
  std::ranges::fill(weights_, 0);
  for (const HitMix::Term& term : std::span(mix.terms).first(mix.count)) {
    const WaveBank::Wave& wave = bank_->waves[term.wave];
    for (std::size_t i = 0; i < wave.atoms.size(); ++i) {
      weights_[wave.atoms[i]] += term.gain * wave.weights[i];
    }
  }
  double energy = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    if (weights_[i] == 0) continue;
    const float* row = &bank_->gram[i * weights_.size()];
    for (std::size_t j = 0; j < weights_.size(); ++j) energy += weights_[i] * weights_[j] * row[j];
  }
  return std::sqrt(std::max(energy, 0.0));
}

// Events that are out of step partly cancel when they are blended, so the blend is brought back to
// the level of the events that were picked.
void HitComposer::compose(const HitSettings& settings, float velocity, Random& random,
                          HitMix& mix) noexcept {
  const double morph = settings.morph_to == settings.source ? 0 : settings.morph;
  std::array both{Part{&bank_->sources[settings.source], 1 - morph},
                  Part{&bank_->sources[settings.morph_to], morph}};
  const std::span parts =
      std::span(both).subspan(morph == 1 ? 1 : 0, morph == 0 || morph == 1 ? 1 : 2);
  mix.count = mix.frames = 0;
  double level = velocity;
  for (Part& part : parts) {
    pick(settings, random, part);
    add_pattern(part, settings, random, mix);
    const double level_ratio =
        std::pow(1.0 * part.picked->level / part.centre->level, std::min(settings.variation, 1.0));
    level *= std::pow(part.centre->level * level_ratio, part.share);
  }
  const double gain = level / std::max(norm(mix), kMinNorm);
  for (HitMix::Term& term : std::span(mix.terms).first(mix.count)) {
    term.gain = static_cast<float>(term.gain * gain);
    mix.frames = std::max(mix.frames, bank_->waves[term.wave].frames);
  }
  for (const Part& part : parts) {
    if (settings.from_distribution && part.source->events.size() >= kMinForDistribution) continue;
    const double radius = settings.radius.value_or(part.picked->radius);
    add_offset(part, level * part.share * settings.variation * radius, random, mix);
  }
}

}  // namespace thrum
