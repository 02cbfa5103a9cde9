// thrum train noiseband
#include <fmt/core.h>

#include "cli/train/train.h"
#include "nodes/dsp/synthesis/fir_noise.h"

namespace thrum::cli {
namespace {

void declare_size(Command& command, const std::string& name, int& target, Range range,
                  bool (*allowed)(int), const std::string& rule, const std::string& help) {
  const auto store = [&target, range, allowed, rule](const std::string& text) {
    target = static_cast<int>(parse_integer(text, range));
    if (!allowed(target)) throw Error(fmt::format("{} is not {}", text, rule));
  };
  command.option(name, "N", store, fmt::format("{}: {} (default {}).", help, rule, target));
}

}  // namespace

train::NoisebandOptions& declare_train_noiseband(Command& command) {
  auto& options = command.storage<train::NoisebandOptions>();
  command.describe("Trains a NoiseBandNet, which plays a sound without end from control curves.",
                   "Beside the patch go STEM.resynth.yaml, which replays the training curves, and "
                   "STEM.follow.yaml, which follows the loudness of an audio input. Ctrl-C stops "
                   "early and writes them all.");
  declare_train(command, options, "Audio files or folders, which are joined end to end.", "10");
  declare_preset(command, options.preset);
  command.text("--controls", "LIST", options.controls,
               "Any of loudness, centroid and CSV files of time,value rows, with commas between "
               "(default loudness,centroid).");
  command.choice<NoiseSynth>("--synth", options.synth,
                             {{"bands", NoiseSynth::kBands}, {"fir", NoiseSynth::kFir}},
                             "Noise bands (default), or DDSP's moving FIR filter.");
  declare_size(command, "--bands", options.bands, {kMinBands, kCarriers}, is_band_count,
               "a power of two", "The number of noise bands");
  declare_size(command, "--taps", options.taps, {kMinTaps, kMaxTaps}, is_tap_count,
               "a power of two", "The length of the FIR filter");
  declare_size(
      command, "--width", options.width, {kLayerMultiple, kMaxWidth},
      [](int width) { return width % kLayerMultiple == 0; }, "a multiple of 16",
      "The units in each layer");
  command.integer("--batch", "N", options.batch, {1, 64},
                  "The chunks in each step (default 2; the paper's 16).");
  command.integer("--chunk", "N", options.chunk_samples, {4096, 131072},
                  "The samples in each chunk (default 12288; the paper's 65536).");
  command.quantity("--learning-rate", "X", options.learning_rate, Unit::kRatio, {1e-7, 1},
                   "At its highest (default 0.0015; the paper's 0.001).");
  declare_excerpt(command, options.excerpt);
  return options;
}

void train_noiseband_command(Command& command) {
  declare_train_noiseband(command);
  command.action([]() -> int { start_trainer(); });
}

}  // namespace thrum::cli
