// The `thrum-train` program, which `thrum train METHOD` starts as `thrum-train METHOD`.
#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/clean.h"
#include "analysis/recordings/outline.h"
#include "analysis/recordings/read_recordings.h"
#include "analysis/train/classifier/trainer.h"
#include "analysis/train/loop.h"
#include "analysis/train/noiseband/control_files.h"
#include "analysis/train/noiseband/trainer.h"
#include "analysis/train/specsingan/trainer.h"
#include "analysis/train/torch/cpu.h"
#include "analysis/train/torch/gloo_group.h"
#include "analysis/train/wavegan/trainer.h"
#include "base/audio/audio_files.h"
#include "cli/framework/arguments.h"
#include "cli/framework/console.h"
#include "cli/framework/exit_status.h"
#include "cli/framework/help.h"
#include "cli/train/train.h"
#include "cli/trainer/stop_signals.h"

namespace thrum::cli {
namespace {

std::unique_ptr<train::ProcessGroup> find_process_group(const train::TrainOptions& options) {
  const std::optional<train::Membership> member = train::membership_from_environment();
  if (!member) return nullptr;
  say(fmt::format("rank {} of {} is waiting for the others", member->rank, member->size));
  return train::join_process_group(*member, options.peer_timeout_seconds);
}

// Sets up LibTorch, and fills in the patch's path if none was given.
void prepare_training(train::TrainOptions& options) {
  train::membership_from_environment();  // for its errors, before any recording is read
  watch_stop_signals();
  train::prepare_cpu(options.threads);
  if (options.patch_path.empty()) options.patch_path = default_patch_path(options.inputs[0]);
  check_patch_path(options.patch_path, gather_audio_files(options.inputs), train::kTrainingReadsIt);
}

// A texture stays as it is, since a trainer's controls follow its bed and its fades.
std::vector<Recording> read_for_training(const train::TrainOptions& options) {
  std::vector<Recording> recordings =
      read_recordings(options.inputs, console_feedback(), options.excerpt);
  std::vector<std::string> notes;
  for (Recording& recording : recordings) {
    if (!options.is_raw && outline(recording).shape != Shape::kTexture)
      clean_events(recording, notes);
  }
  for (const std::string& note : notes) say(note);
  return recordings;
}

// Runs the loop with a progress bar, in the process group that the environment names. The first
// Ctrl-C ends it after the step under way, with everything written; another, a second or more
// later, kills it.
int train_on_console(train::Trainer& trainer, const train::TrainOptions& options,
                     std::span<const std::string> sources) {
  const std::unique_ptr<train::ProcessGroup> process_group = find_process_group(options);
  defer_stop_signals();
  // A write past the limit on file size then fails with a message, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  Progress bar("training");
  train::run_training(
      trainer, options, sources,
      {.say = say,
       .progress = [&](double fraction, const std::string& note) { bar.update(fraction, note); },
       .should_stop = stop_asked},
      process_group.get());
  return 0;
}

void noiseband(Command& command) {
  train::NoisebandOptions& options = declare_train_noiseband(command);
  command.action([&options] {
    prepare_training(options);
    std::vector<std::string> files = gather_audio_files(options.inputs);
    std::vector<Recording> recordings = read_for_training(options);
    const std::vector<train::ControlSource> controls =
        train::read_controls(options.controls, files);
    const auto trainer = train::make_noiseband_trainer(recordings, controls, options);
    recordings.clear();
    return train_on_console(*trainer, options, files);
  });
}

template <bool Hifi>
void wavegan(Command& command) {
  train::WaveganOptions& options = declare_train_wavegan(command, Hifi);
  command.action([&options] {
    prepare_training(options);
    const auto trainer = train::make_wavegan_trainer(options, say);
    return train_on_console(*trainer, options, gather_audio_files(options.inputs));
  });
}

void spec_singan(Command& command) {
  train::SpecsinganOptions& options = declare_train_specsingan(command);
  command.action([&options] {
    prepare_training(options);
    const std::vector<std::string> files = gather_audio_files(options.inputs);
    const auto trainer = train::make_specsingan_trainer(read_for_training(options), options);
    return train_on_console(*trainer, options, files);
  });
}

void classifier(Command& command) {
  train::ClassifierOptions& options = declare_train_classifier(command);
  command.action([&options] {
    if (options.patch_path.empty()) {
      options.patch_path =
          asset_name(default_patch_path(options.inputs[0]), ".classifier.safetensors");
    }
    prepare_training(options);
    const auto trainer = train::make_classifier_trainer(options, console_feedback());
    return train_on_console(*trainer, options, gather_audio_files(options.inputs));
  });
}

struct Method {
  std::string name;
  void (*declare)(Command&);
};

int run(std::span<const std::string> arguments) {
  const std::vector<Method> methods{
      {"noiseband", noiseband},    {"wavegan", wavegan<false>}, {"hifi-wavegan", wavegan<true>},
      {"specsingan", spec_singan}, {"classifier", classifier},
  };
  const auto method =
      std::ranges::find(methods, arguments.empty() ? "" : arguments[0], &Method::name);
  if (method == methods.end()) {
    throw UsageError("name a method: " + alternatives(names_of(methods)));
  }
  Command command;
  method->declare(command);
  if (parse_arguments(command, arguments.subspan(1))) return command.run();
  fmt::print("{}", format_help("train " + method->name, command));
  return 0;
}

}  // namespace
}  // namespace thrum::cli

int main(int argc, char** argv) { return thrum::cli::exit_status_of(thrum::cli::run, argc, argv); }
