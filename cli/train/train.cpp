#include "cli/train/train.h"

#include <fmt/core.h>

#include "base/os/process.h"
#include "cli/framework/interrupt.h"
#include "runtime/installation.h"

namespace thrum::cli {
namespace {

constexpr const char* kScriptVariable = "THRUM_RUN_SCRIPT";

}  // namespace

void declare_loop(Command& command, train::TrainOptions& options,
                  const std::string& default_budget) {
  using train::Device;
  command.quantity("--minutes", "N", options.budget.minutes, Unit::kRatio, {0.001, 1e6},
                   fmt::format("Train for this long in all (default {}).", default_budget));
  command.integer("--steps", "N", options.budget.steps, {1, 1e9},
                  "Train for this many steps in all, which makes a run repeatable.");
  command.flag("--resume", options.resume, "Go on from the checkpoint beside the output.");
  command.seed(options.seed, "Seeds the first weights and the batches (default 0).");
  command.text("--credit", "TEXT", options.credit, "Who made the recordings, for the model.");
  command.quantity("--checkpoint-every", "TIME", options.checkpoint_seconds, Unit::kSeconds,
                   {0, 86400}, "How often to write the checkpoint and the model (default 30 s).");
  command.choice<Device>("--device", options.device,
                         {{"auto", Device::kAuto}, {"cpu", Device::kCpu}, {"gpu", Device::kGpu}},
                         "By default a GPU, if LibTorch has one.");
  command.integer("--threads", "N", options.threads, {1, 256},
                  "On a CPU (default one for each core, up to 8).");
  command.quantity(
      "--peer-timeout", "TIME", options.peer_timeout_seconds, Unit::kSeconds, {0.1, 86400},
      "With RANK and WORLD_SIZE set, how long to wait for the others (default 600 s).");
}

void declare_train(Command& command, train::TrainOptions& options, std::string inputs_help,
                   const std::string& default_budget) {
  command.texts("RECORDING", "", options.inputs, std::move(inputs_help)).required();
  command.text("-o,--output", "PATCH", options.patch_path,
               "The patch to write; its files go beside it (default RECORDING-STEM.yaml).");
  declare_loop(command, options, default_budget);
  command.flag("--raw", options.is_raw,
               "Train on the recordings as they are, with their room noise and clicks.");
}

void declare_preset(Command& command, train::Preset& preset) {
  using train::Preset;
  command.choice<Preset>("--preset", preset,
                         {{"default", Preset::kDefault}, {"paper", Preset::kPaper}},
                         "Settings for a laptop's CPU, or those of the paper.");
}

void start_trainer() {
  // `scripts/run edit` names itself here, and so builds the trainer only when it is first needed.
  const std::string script = os::environment(kScriptVariable);
  const bool builds = !script.empty();
  os::set_environment(kScriptVariable, "");
  std::vector<std::string> words = os::command_line();
  if (!builds && words.size() > 1) words.erase(words.begin());
  words.at(0) = builds ? script : sibling_program("thrum-train");
  // Threads that spin while they wait make each step several times slower on a busy machine.
  if (os::environment("OMP_WAIT_POLICY").empty()) os::set_environment("OMP_WAIT_POLICY", "passive");
  throw_if_interrupted();
  try {
    os::replace_process(words);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot start '{}': {}; 'scripts/run train' builds it", words[0],
                            error.what()));
  }
}

}  // namespace thrum::cli
