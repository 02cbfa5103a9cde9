#include "cli/train/train.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "cli/framework/interrupt.h"

namespace thrum::cli {
namespace {

constexpr const char* kScriptVariable = "THRUM_RUN_SCRIPT";

}  // namespace

void declare_train(Command& command, train::TrainOptions& options, std::string inputs_help,
                   const std::string& default_budget) {
  using train::Device;
  using train::Preset;
  command.texts("RECORDING", "", options.inputs, std::move(inputs_help)).required();
  command.text("-o,--output", "PATCH", options.patch_path,
               "The patch to write; its files go beside it (default RECORDING-STEM.yaml).");
  command.quantity("--minutes", "N", options.budget.minutes, Unit::kRatio, {0.001, 1e6},
                   fmt::format("Train for this long in all (default {}).", default_budget));
  command.integer("--steps", "N", options.budget.steps, {1, 1e9},
                  "Train for this many steps in all, which makes a run repeatable.");
  command.flag("--resume", options.resume, "Go on from the checkpoint beside the patch.");
  command.choice<Preset>("--preset", options.preset,
                         {{"default", Preset::kDefault}, {"paper", Preset::kPaper}},
                         "Settings for a laptop's CPU, or those of the paper.");
  command.seed(options.seed, "Seeds the first weights and the batches (default 0).");
  command.flag("--raw", options.is_raw,
               "Train on the recordings as they are, with their room noise and clicks.");
  command.text("--credit", "TEXT", options.credit, "Who made the recordings, for the patch.");
  command.quantity("--checkpoint-every", "TIME", options.checkpoint_seconds, Unit::kSeconds,
                   {0, 86400}, "How often to write the checkpoint and the patch (default 30 s).");
  command.choice<Device>("--device", options.device,
                         {{"auto", Device::kAuto}, {"cpu", Device::kCpu}, {"gpu", Device::kGpu}},
                         "By default a GPU, if LibTorch has one.");
  command.integer("--threads", "N", options.threads, {1, 256},
                  "On a CPU (default one for each core, up to 8).");
  command.quantity(
      "--peer-timeout", "TIME", options.peer_timeout_seconds, Unit::kSeconds, {0.1, 86400},
      "With RANK and WORLD_SIZE set, how long to wait for the others (default 600 s).");
}

void start_trainer() {
  // `scripts/run edit` names itself here, and so builds the trainer only when it is first needed.
  const char* script = std::getenv(kScriptVariable);
  const bool builds = script != nullptr && *script != '\0';
  const std::string program =
      builds ? script
             : std::filesystem::read_symlink("/proc/self/exe").replace_filename("thrum-train");
  unsetenv(kScriptVariable);
  std::vector<std::string> words;
  std::ifstream command_line("/proc/self/cmdline");
  for (std::string word; std::getline(command_line, word, '\0');) words.push_back(word);
  std::vector<char*> arguments{const_cast<char*>(program.c_str())};
  for (std::size_t i = builds ? 1 : 2; i < words.size(); ++i) arguments.push_back(words[i].data());
  arguments.push_back(nullptr);
  // Threads that spin while they wait make each step several times slower on a busy machine.
  setenv("OMP_WAIT_POLICY", "passive", 0);
  throw_if_interrupted();
  execv(program.c_str(), arguments.data());
  throw Error(fmt::format("cannot start '{}': {}; 'scripts/run train' builds it", program,
                          std::strerror(errno)));
}

}  // namespace thrum::cli
