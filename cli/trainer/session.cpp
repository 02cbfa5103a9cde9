#include "cli/trainer/session.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

#include "analysis/fit/result.h"
#include "analysis/train/torch/cpu.h"
#include "analysis/train/torch/gloo_group.h"
#include "base/audio/audio_files.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

constexpr std::array kStopSignals{SIGINT, SIGTERM, SIGHUP};

std::atomic<bool> stop_asked = false;

// A signal that the caller ignores, as nohup does, stays ignored.
void handle_stop_signals(void (*handler)(int)) {
  for (const int signal : kStopSignals) {
    if (std::signal(signal, handler) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

// `timeout` sends each signal twice, so a second one counts only after a pause.
void ask_to_stop(int /*signal*/) {
  if (stop_asked.exchange(true)) return;
  std::signal(SIGALRM, [](int) { handle_stop_signals(SIG_DFL); });
  alarm(1);
}

std::unique_ptr<train::ProcessGroup> find_process_group(const train::TrainOptions& options) {
  const std::optional<train::Membership> member = train::membership_from_environment();
  if (!member) return nullptr;
  say(fmt::format("rank {} of {} is waiting for the others", member->rank, member->size));
  return train::join_process_group(*member, options.peer_timeout_seconds);
}

}  // namespace

void prepare_training(train::TrainOptions& options) {
  train::membership_from_environment();  // for its errors, before any recording is read
  train::prepare_cpu(options.threads);
  if (options.patch_path.empty()) options.patch_path = default_patch_path(options.inputs[0]);
  check_patch_path(options.patch_path, gather_audio_files(options.inputs));
}

int train_on_console(train::Trainer& trainer, const train::TrainOptions& options,
                     std::span<const std::string> sources) {
  const std::unique_ptr<train::ProcessGroup> process_group = find_process_group(options);
  handle_stop_signals(ask_to_stop);
  // A write past the limit on file size then fails with a message, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  Progress bar("training");
  train::run_training(
      trainer, options, sources,
      {.say = [](const std::string& message) { say(message); },
       .progress = [&](double fraction, const std::string& note) { bar.update(fraction, note); },
       .should_stop = [] { return stop_asked.load(); }},
      process_group.get());
  return 0;
}

}  // namespace thrum::cli
