#include "analysis/fit/modal/patch_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analysis/fit/result.h"
#include "base/yaml/yaml_text.h"
#include "graph/node/signal.h"

namespace thrum::modal {
namespace {

// Of the noise node's white noise.
const double kNoiseRms = std::sqrt(1.0 / 3);
// A full slide's RMS level, as a share of the hit's peak.
constexpr double kSlideLevel = 0.1;

// Exact enough to find the same frame again, and never past it.
std::string start_ms(const Model& model) {
  return with_decimals(std::floor(model.start / model.rate * 1e8 + 1e-3) / 1e5, 5);
}

// Hardness tilts the spectrum an octave above its centre, so the lowest modes keep their level.
void add_hardness_shelf(PatchWriter& patch, const std::string& name, const std::string& in,
                        const Model& model) {
  double energy = 1e-30;
  double octaves = 0;
  for (const Mode& mode : model.modes) {
    energy += mode_energy(mode);
    octaves += mode_energy(mode) * std::log2(mode.freq_hz);
  }
  const double hz = std::clamp(2 * std::exp2(octaves / energy), 200.0, 8000.0);
  patch.node(name, "shelf",
             {{"in", in},
              {"mode", "high"},
              {"freq", with_digits(std::round(hz / 10) * 10, 4) + " Hz / size"},
              {"gain", "32 ^ (hardness - 0.5)"}});
}

double slide_gain(const Model& model) {
  double energy = 0;
  for (const Mode& mode : model.modes) energy += mode_energy(mode) * kReferenceRate;
  return kSlideLevel * model.peak / (kNoiseRms * std::sqrt(energy + 1e-30));
}

std::string modes_text(const Model& model) {
  std::vector<std::string> rows(model.modes.size());
  std::ranges::transform(model.modes, rows.begin(), [](const Mode& mode) {
    return PatchWriter::mapping({{"freq", with_digits(mode.freq_hz, 10)},
                                 {"decay", with_digits(mode.decay_seconds, 6)},
                                 {"gain", with_digits(mode.gain, 6)},
                                 {"phase", with_decimals(mode.phase, 6)}});
  });
  return PatchWriter::rows(rows);
}

// The inputs and the excitation. The burst's gain gives it the energy of an impulse.
PatchWriter begin_patch(const PatchNames& names, const Model& model) {
  PatchWriter patch(names.patch, "A modal fit of " + names.recording);
  add_hit_inputs(patch, "Strikes it");
  patch.number("size", 1, {0.25, 4}, "Larger rings lower and longer");
  patch.number("damping", 1, {0.25, 16}, "Higher dies sooner; 2 halves the ring");
  patch.number("hardness", 0.5, {0, 1}, "From a soft mallet to a steel rod");
  patch.number("burst", 0, {0, 1}, "From a clean tap to a burst of noise");
  patch.number("slide", 0, {0, 1}, "Scrapes it for as long as this is above 0");
  patch.number("detail", 1, {0, 1}, "The share of modes that play; less is cheaper");
  patch.number("residue_level", 1, {0, 4}, "The level of the knock and noise");

  patch.comment("The force on the object: a tap or a burst at each hit, and a scrape.");
  patch.node("contact", "trigger_delay",
             {{"trigger", "hit"}, {"time", start_ms(model) + " ms * size"}});
  patch.node("tap", "impulse", {{"trigger", "contact"}, {"gain", "(1 - burst) ^ 0.5"}});
  patch.node("puff", "envelope", {{"trigger", "contact"}, {"attack", "1 ms"}, {"decay", "10 ms"}});
  patch.node("air", "noise", {});
  patch.node("grit", "lfo", {{"shape", "random"}, {"rate", "20 Hz + 80 Hz * slide"}});
  add_hardness_shelf(
      patch, "force",
      fmt::format("tap + air * (0.24 * burst ^ 0.5 * puff + {} * slide * (1 + 0.8 * grit))",
                  with_digits(slide_gain(model), 2)),
      model);
  return patch;
}

// `residue` is a formula. The spreads are those of the thesis's mug.
std::string finish_patch(PatchWriter& patch, const Model& model, const std::string& residue) {
  add_hardness_shelf(patch, "knock", residue, model);
  patch.comment("The ring.");
  patch.node("body", "resonator_bank",
             {{"in", "force / max(1, 4 ^ (hardness - 0.5))"},
              {"trigger", "hit"},
              {"onset", start_ms(model) + " ms * size"},
              {"pitch", "1 / size"},
              {"stretch", "size"},
              {"damping", "damping"},
              {"detail", "detail"},
              {"freq_spread", "0.33 % * variation"},
              {"decay_spread", "20 % * variation"},
              {"gain_spread", "20 % * variation"},
              {"level_spread", "10 % * variation"},
              {"modes", modes_text(model)}});
  patch.output("out", "body + knock * residue_level / max(1, 4 ^ (hardness - 0.5))");
  return patch.text();
}

}  // namespace

std::string patch_text(const PatchNames& names, const Model& model, const StoredResidue& residue,
                       const std::string& residue_file) {
  PatchWriter patch = begin_patch(names, model);
  patch.comment("What the modes leave of the recording. Damping above 1 fades it sooner.");
  patch.node("residue", "residue_player",
             {{"file", yaml_scalar(residue_file)},
              {"trigger", "hit"},
              {"rate", "1 / size"},
              {"gain", with_digits(residue.gain, 6)},
              {"rate_spread", "1 % * variation"},
              {"gain_spread", "20 % * variation"}});
  patch.node("fade", "curve",
             {{"trigger", "contact"},
              {"speed", "max(damping - 1, 0) / size"},
              {"points", "[{time: 0, value: 1}, {time: " + with_digits(residue.decay_seconds, 2) +
                             " s, value: 0, bend: -7}]"}});
  return finish_patch(patch, model, "residue * fade");
}

std::string patch_text(const PatchNames& names, const Model& model, const NoiseResidue& residue) {
  PatchWriter patch = begin_patch(names, model);
  patch.comment("What the modes leave, as bands of noise with a quick and a slow decay each.");
  std::vector<std::string> gains;
  for (std::size_t i = 0; i < residue.bands.size(); ++i) {
    std::vector<std::string> terms;
    const auto add = [&](std::string_view kind, const NoiseResidue::Envelope& envelope) {
      if (envelope.gain == 0) return;
      const std::string name = fmt::format("{}{}", kind, i + 1);
      patch.node(name, "envelope",
                 {{"trigger", "contact"},
                  {"attack", "0.2 ms"},
                  {"decay", with_digits(envelope.decay_seconds, 2) + " s * size / damping"}});
      terms.push_back(with_digits(envelope.gain / kNoiseRms, 2) + " * " + name);
    };
    add("quick", residue.bands[i].quick);
    add("slow", residue.bands[i].slow);
    gains.push_back(terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + ")));
  }
  patch.node("hiss", "noise", {});
  patch.node("bands", "filterbank",
             {{"in", "hiss"},
              {"scale", "erb"},
              {"low", with_decimals(residue.low_hz, 0) + " Hz"},
              {"high", with_decimals(residue.high_hz, 0) + " Hz"},
              {"gains", PatchWriter::rows(gains)}});
  return finish_patch(patch, model, "bands");
}

}  // namespace thrum::modal
