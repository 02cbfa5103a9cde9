// thrum train classifier
#include "cli/train/train.h"

namespace thrum::cli {

train::ClassifierOptions& declare_train_classifier(Command& command) {
  auto& options = command.storage<train::ClassifierOptions>();
  command.describe("Trains a classifier on labelled folders, for 'compare --classifier'.",
                   "It hears each second of a sound, from its onset, at any level. Ctrl-C stops "
                   "early and writes the model.");
  command.texts("RECORDING", "", options.inputs, "A folder with a sub-folder for each class.")
      .required();
  command.text("-o,--output", "MODEL", options.patch_path,
               "The model to write (default RECORDING-STEM.classifier.safetensors).");
  declare_loop(command, options,
               std::to_string(train::ClassifierOptions::kDefaultSteps) + " steps");
  command.quantity("--validation", "SHARE", options.validation, Unit::kRatio, {0, 0.5},
                   "The share of each class's files that is held out, to measure the accuracy "
                   "(default 0.2).");
  command.integer("--batch", "N", options.batch, {1, 256}, "The sounds in each step (default 16).");
  command.quantity("--learning-rate", "X", options.learning_rate, Unit::kRatio, {1e-7, 1},
                   "At its highest (default 0.002).");
  declare_excerpt(command, options.excerpt);
  return options;
}

void train_classifier_command(Command& command) {
  declare_train_classifier(command);
  command.action([]() -> int { start_trainer(); });
}

}  // namespace thrum::cli
