#include "analysis/fit/modal/patch_text.h"

#include <fmt/format.h>

#include "base/yaml/yaml_text.h"
#include "graph/node/signal.h"

namespace thrum::modal {
namespace {

// Of the noise node's white noise.
const double kNoiseRms = std::sqrt(1.0 / 3);
// A full slide's RMS level, as a share of the hit's peak.
constexpr double kSlideLevel = 0.1;

// The spreads are those of the thesis's mug. The burst's gain gives it the energy of an impulse.
constexpr std::string_view kPatch = R"(thrum: 1
name: <name>
about: <about>

inputs:
  hit:           {type: trigger, about: Strikes it; the velocity sets the level}
  variation:     {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}
  size:          {default: 1, min: 0.25, max: 4, about: Larger rings lower and longer}
  damping:       {default: 1, min: 0.25, max: 16, about: Higher dies sooner; 2 halves the ring}
  hardness:      {default: 0.5, min: 0, max: 1, about: From a soft mallet to a steel rod}
  burst:         {default: 0, min: 0, max: 1, about: From a clean tap to a burst of noise}
  slide:         {default: 0, min: 0, max: 1, about: Scrapes it for as long as this is above 0}
  detail:        {default: 1, min: 0, max: 1, about: The share of modes that play; less is cheaper}
  residue_level: {default: 1, min: 0, max: 4, about: The level of the knock and noise}

nodes:
  # The force on the object: a tap or a burst at each hit, and a scrape.
  contact: {type: trigger_delay, trigger: hit, time: <start> ms * size}
  tap:     {type: impulse, trigger: contact, gain: (1 - burst) ^ 0.5}
  puff:    {type: envelope, trigger: contact, attack: 1 ms, decay: 10 ms}
  air:     {type: noise}
  grit:    {type: lfo, shape: random, rate: 20 Hz + 80 Hz * slide}
  force:
    type: shelf
    in: tap + air * (0.24 * burst ^ 0.5 * puff + <slide> * slide * (1 + 0.8 * grit))
<tone>
<residue>
  # The ring.
  body:
    type: resonator_bank
    in: force / max(1, 4 ^ (hardness - 0.5))
    trigger: hit
    onset: <start> ms * size
    pitch: 1 / size
    stretch: size
    damping: damping
    detail: detail
    freq_spread: 0.33 % * variation
    decay_spread: 20 % * variation
    gain_spread: 20 % * variation
    level_spread: 10 % * variation
    modes:
<modes>
outputs:
  out: body + knock * residue_level / max(1, 4 ^ (hardness - 0.5))
)";

constexpr std::string_view kTone = R"(    mode: high
    freq: {} Hz / size
    gain: 32 ^ (hardness - 0.5)
)";

constexpr std::string_view kStoredResidue =
    R"(  # What the modes leave of the recording. Damping above 1 fades it sooner.
  residue:
    type: residue_player
    file: <file>
    trigger: hit
    rate: 1 / size
    gain: <gain>
    rate_spread: 1 % * variation
    gain_spread: 20 % * variation
  fade:
    type: curve
    trigger: contact
    speed: max(damping - 1, 0) / size
    points: [{time: 0, value: 1}, {time: <fade> s, value: 0, bend: -7}]
  knock:
    type: shelf
    in: residue * fade
<tone>)";

constexpr std::string_view kNoiseResidue =
    R"(  # What the modes leave, as bands of noise with a quick and a slow decay each.
<envelopes>  hiss: {type: noise}
  bands:
    type: filterbank
    in: hiss
    scale: erb
    low: <low> Hz
    high: <high> Hz
    gains:
<gains>  knock:
    type: shelf
    in: bands
<tone>)";

using Fields = std::vector<std::pair<std::string_view, std::string>>;

// Replaces each <key> of `form`. YAML is full of braces, which rules out a format string.
std::string filled(std::string_view form, const Fields& fields) {
  std::string text;
  for (std::size_t open = 0; (open = form.find('<')) != std::string_view::npos;) {
    const std::size_t close = form.find('>', open);
    const std::string_view key = form.substr(open + 1, close - open - 1);
    text += form.substr(0, open);
    text += std::ranges::find(fields, key, &Fields::value_type::first)->second;
    form.remove_prefix(close + 1);
  }
  return text += form;
}

// Exact enough to find the same frame again, and never past it.
std::string start_ms(const Model& model) {
  return with_decimals(std::floor(model.start / model.rate * 1e8 + 1e-3) / 1e5, 5);
}

// Hardness tilts the spectrum an octave above its centre, so the lowest modes keep their level.
std::string tone_text(const Model& model) {
  double energy = 1e-30;
  double octaves = 0;
  for (const Mode& mode : model.modes) {
    energy += mode_energy(mode);
    octaves += mode_energy(mode) * std::log2(mode.freq_hz);
  }
  const double hz = std::clamp(2 * std::exp2(octaves / energy), 200.0, 8000.0);
  return fmt::format(kTone, with_digits(std::round(hz / 10) * 10, 4));
}

double slide_gain(const Model& model) {
  double energy = 0;
  for (const Mode& mode : model.modes) energy += mode_energy(mode) * kReferenceRate;
  return kSlideLevel * model.peak / (kNoiseRms * std::sqrt(energy + 1e-30));
}

std::string modes_text(const Model& model) {
  std::string text;
  for (const Mode& mode : model.modes) {
    text += fmt::format("      - {{freq: {}, decay: {}, gain: {}, phase: {}}}\n",
                        with_digits(mode.freq_hz, 10), with_digits(mode.decay_seconds, 6),
                        with_digits(mode.gain, 6), with_decimals(mode.phase, 6));
  }
  return text;
}

std::string whole_text(const PatchNames& names, const Model& model, std::string residue) {
  return filled(kPatch, {{"name", yaml_scalar(names.patch)},
                         {"about", yaml_scalar("A modal fit of " + names.recording)},
                         {"start", start_ms(model)},
                         {"slide", with_digits(slide_gain(model), 2)},
                         {"tone", tone_text(model)},
                         {"residue", std::move(residue)},
                         {"modes", modes_text(model)}});
}

}  // namespace

std::string patch_text(const PatchNames& names, const Model& model, const StoredResidue& residue,
                       const std::string& residue_file) {
  return whole_text(names, model,
                    filled(kStoredResidue, {{"file", yaml_scalar(residue_file)},
                                            {"gain", with_digits(residue.gain, 6)},
                                            {"fade", with_digits(residue.decay_seconds, 2)},
                                            {"tone", tone_text(model)}}));
}

std::string patch_text(const PatchNames& names, const Model& model, const NoiseResidue& residue) {
  std::string envelopes;
  std::string gains;
  for (std::size_t i = 0; i < residue.bands.size(); ++i) {
    std::vector<std::string> terms;
    const auto add = [&](std::string_view kind, const NoiseResidue::Envelope& envelope) {
      if (envelope.gain == 0) return;
      const std::string name = fmt::format("{}{}", kind, i + 1);
      envelopes += fmt::format(
          "  {:7} {{type: envelope, trigger: contact, attack: 0.2 ms, decay: {} s * size / "
          "damping}}\n",
          name + ':', with_digits(envelope.decay_seconds, 2));
      terms.push_back(with_digits(envelope.gain / kNoiseRms, 2) + " * " + name);
    };
    add("quick", residue.bands[i].quick);
    add("slow", residue.bands[i].slow);
    if (terms.empty()) terms.emplace_back("0");
    gains += fmt::format("      - {}\n", fmt::join(terms, " + "));
  }
  return whole_text(names, model,
                    filled(kNoiseResidue, {{"envelopes", envelopes},
                                           {"low", with_decimals(residue.low_hz, 0)},
                                           {"high", with_decimals(residue.high_hz, 0)},
                                           {"gains", gains},
                                           {"tone", tone_text(model)}}));
}

}  // namespace thrum::modal
