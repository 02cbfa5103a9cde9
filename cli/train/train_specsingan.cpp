// thrum train specsingan
#include <fmt/core.h>

#include "base/limits.h"
#include "cli/train/train.h"
#include "nodes/neural/specsingan/specsingan_model.h"

namespace thrum::cli {

train::SpecsinganOptions& declare_train_specsingan(Command& command) {
  using namespace specsingan;
  auto& options = command.storage<train::SpecsinganOptions>();
  command.describe("Trains a SpecSinGAN, which makes new takes of one short sound.",
                   "Several files are layers of the one sound, such as a heel, a toe and a rattle. "
                   "They keep the timing and balance that they have when played together. Ctrl-C "
                   "stops early and writes the stages so far.");
  declare_train(command, options, "One sound, or a file for each of its layers.", "6000 steps");
  declare_preset(command, options.preset);
  command.quantity("--max-length", "TIME", options.max_seconds, Unit::kSeconds, {0.02, 10},
                   "A longer layer is faded out by this time (default 2 s).");
  command.integer("--rate", "HZ", options.rate, {kMinRate, kMaxRate},
                  "The model's rate (default 44100, or the recordings' if that is lower).");
  const auto store_size = [&options](const std::string& text) {
    options.fft_size = static_cast<int>(parse_integer(text, {kMinFft, kMaxFft}));
    if (!is_fft_size(options.fft_size)) throw Error(fmt::format("{} is not a power of two", text));
  };
  command.option("--fft", "N", store_size,
                 "The spectrogram's frame, a power of two; more suits low or ringing sounds "
                 "(default 512).");
  command.integer("--filters", "N", options.filters, {1, kMaxFilters},
                  "In each convolution (default 16; the paper's 64).");
  command.integer("--stages", "N", options.stages, {1, kMaxStages},
                  "The sizes through which the generator grows (default 4; the paper's 10).");
  command.integer("--min-size", "N", options.min_size, {kMinSide, 1024},
                  "The shorter side of the first stage (default 16; the paper's 50).");
  command.integer("--dilation", "N", options.dilation, {1, 8}, "Of the second critic (default 3).");
  const auto store_spread = [&options](std::string text) {
    // A bare number is decibels too, and not a factor.
    if (text.ends_with("dB")) text.resize(text.size() - 2);
    options.spread_db = parse_in_range(text, Unit::kNone, {0, 12});
  };
  command.option("--spread", "DB", store_spread,
                 "How far the parts of a take rise and fall from the source, in decibels "
                 "(default 4; the paper's 0).");
  command.flag("--no-critics", options.no_critics,
               "Leave out the adversarial loss: quicker, with smoother takes.");
  declare_excerpt(command, options.excerpt);
  return options;
}

void train_specsingan_command(Command& command) {
  declare_train_specsingan(command);
  command.action([]() -> int { start_trainer(); });
}

}  // namespace thrum::cli
