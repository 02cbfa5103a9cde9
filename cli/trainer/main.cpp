// The `thrum-train` program, which `thrum train METHOD` starts as `thrum-train METHOD`.
#include <fmt/core.h>

#include <algorithm>

#include "analysis/recordings/read_recordings.h"
#include "analysis/train/noiseband/control_files.h"
#include "analysis/train/noiseband/trainer.h"
#include "analysis/train/specsingan/trainer.h"
#include "analysis/train/wavegan/trainer.h"
#include "cli/framework/arguments.h"
#include "cli/framework/console.h"
#include "cli/framework/exit_status.h"
#include "cli/framework/help.h"
#include "cli/train/train.h"
#include "cli/train/train_specsingan.h"
#include "cli/train/train_wavegan.h"
#include "cli/trainer/session.h"

namespace thrum::cli {
namespace {

void noiseband(Command& command) {
  train::NoisebandOptions& options = declare_train_noiseband(command);
  command.action([&options] {
    prepare_training(options);
    std::vector<std::string> files = gather_audio_files(options.inputs);
    std::vector<Recording> recordings = read_recordings(options.inputs, console_feedback());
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
    const auto trainer =
        train::make_wavegan_trainer(options, [](const std::string& note) { say(note); });
    return train_on_console(*trainer, options, gather_audio_files(options.inputs));
  });
}

void spec_singan(Command& command) {
  train::SpecsinganOptions& options = declare_train_specsingan(command);
  command.action([&options] {
    prepare_training(options);
    const std::vector<std::string> files = gather_audio_files(options.inputs);
    const auto trainer =
        train::make_specsingan_trainer(read_recordings(files, console_feedback()), options);
    return train_on_console(*trainer, options, files);
  });
}

struct Method {
  std::string name;
  void (*declare)(Command&);
};

int run(std::span<const std::string> arguments) {
  const std::vector<Method> methods{
      {"noiseband", noiseband},
      {"wavegan", wavegan<false>},
      {"hifi-wavegan", wavegan<true>},
      {"specsingan", spec_singan},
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
