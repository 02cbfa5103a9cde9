// thrum train wavegan, and thrum train hifi-wavegan
#include "base/limits.h"
#include "cli/train/train.h"

namespace thrum::cli {

train::WaveganOptions& declare_train_wavegan(Command& command, bool hifi) {
  using train::Precision;
  using train::Preset;
  using wavegan::Upsampling;
  auto& options = command.storage<train::WaveganOptions>();
  options.hifi = hifi;
  command.describe(
      hifi ? "Trains a HiFi-WaveGAN; the default is mostly regression, and no GAN."
           : "Trains a WaveGAN; the default is mostly regression, and no GAN.",
      "The default learns a code for each recording from a spectral loss, and meets "
      "its critic only in the last tenth. --preset adversarial is a GAN throughout. Each file is "
      "one sound, and each sub-folder a class. The files are resampled, aligned and normalised. "
      "Ctrl-C stops early and writes the patch.");
  declare_train(command, options, "A folder with a sub-folder for each class, or of one class.",
                "30");
  command.choice<Preset>("--preset", options.preset,
                         {{"default", Preset::kDefault},
                          {"adversarial", Preset::kAdversarial},
                          {"paper", Preset::kPaper}},
                         "For a CPU, mostly by regression or as a pure GAN; or the papers' GANs.");
  command.choice<std::optional<int>>(
      "--length", options.length,
      {{"8192", 8192}, {"16384", 16384}, {"32768", 32768}, {"65536", 65536}},
      "The samples in a take (default the fewest that hold three in four sounds).");
  command.quantity("--rate", "HZ", options.rate, Unit::kHertz, {kMinRate, kMaxRate},
                   "The model's sample rate (default the files', up to 32 kHz).");
  command.integer("--width", "N", options.width, {1, wavegan::kMaxWidth},
                  "The channels into the last layer (default 16; adversarial 8; the papers' 64).");
  command.choice<std::optional<Upsampling>>(
      "--upsampling", options.upsampling,
      {{"zeros", Upsampling::kZeros},
       {"nearest", Upsampling::kNearest},
       {"linear", Upsampling::kLinear},
       {"cubic", Upsampling::kCubic}},
      "How each layer fills in samples (default nearest; the papers' zeros).");
  command.quantity("--warm-start", "SHARE", options.warm_start, Unit::kRatio, {0, 1},
                   "The share of the budget before the critic joins (default 0.9; the papers' 0).");
  command.integer("--batch", "N", options.batch, {1, 256},
                  "The sounds in each step (default 8; the papers' 16 or 128).");
  command.quantity(
      "--learning-rate", "X", options.learning_rate, Unit::kRatio, {1e-7, 1},
      "At its highest (default 0.0005; adversarial 0.001; the papers' 0.0001 or 0.0002).");
  command.choice<Precision>("--precision", options.precision,
                            {{"auto", Precision::kAuto},
                             {"float32", Precision::kFloat32},
                             {"bfloat16", Precision::kBfloat16}},
                            "Of the adversarial preset's discriminators (default the faster here; "
                            "with --steps alone, float32).");
  declare_excerpt(command, options.excerpt);
  return options;
}

void train_wavegan_command(Command& command) {
  declare_train_wavegan(command, false);
  command.action([]() -> int { start_trainer(); });
}

void train_hifi_wavegan_command(Command& command) {
  declare_train_wavegan(command, true);
  command.action([]() -> int { start_trainer(); });
}

}  // namespace thrum::cli
