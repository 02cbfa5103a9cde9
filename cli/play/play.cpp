// thrum play. Its control thread is one loop that reads the keyboard, reloads, and watches the
// devices, while the device's own thread runs the LiveEngine.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "cli/framework/interrupt.h"
#include "cli/play/play_keyboard.h"
#include "graph/node/fault_log.h"
#include "nodes/registry.h"
#include "runtime/devices/audio_device.h"
#include "runtime/devices/devices.h"
#include "runtime/devices/file_watcher.h"
#include "runtime/devices/midi_input.h"
#include "runtime/installation.h"
#include "runtime/live/live_engine.h"
#include "runtime/locate.h"
#include "runtime/offline/audio_feed.h"
#include "runtime/score/score.h"

namespace thrum::cli {
namespace {

struct PlayFlags {
  std::string patch;
  bool watch = false;
  std::optional<std::string> midi;
  std::string device;
  std::optional<std::string> preset;
  std::vector<std::string> settings;
  std::optional<std::string> score;
  std::uint64_t seed = 0;
  std::optional<double> rate;
  int block_frames = 256;
  std::optional<double> duration_seconds;
  bool list = false;
};

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kTurn{10};
constexpr std::chrono::milliseconds kCheckUp{250};
// Shorter than the time that the program has to exit after Ctrl-C.
constexpr std::chrono::milliseconds kLastWait{1500};

constexpr std::chrono::seconds kUntoldAbsence{1};
constexpr std::chrono::seconds kLongestAbsence{10};

class Session {
 public:
  explicit Session(const PlayFlags& flags)
      : flags_(flags),
        device_(find_audio_device(flags.device)),
        rate_(std::round(flags.rate.value_or(device_.rate))),
        engine_(rate_, flags.seed),
        first_(load_first()),
        midi_(open_midi()),
        stream_(device_,
                {.rate = rate_,
                 .block_frames = flags.block_frames,
                 .outputs = std::max<int>(2, first_->outputs.size()),
                 .inputs = static_cast<int>(count_audio_inputs(*first_))},
                [this](auto in, auto out, int frames) { engine_.process(in, out, frames); }) {}

  // Returns when the sound is over or after Ctrl-C. Throws Error if it cannot start or the MIDI
  // port goes away, and ends the process with status 1 if the audio device stays away.
  void run() {
    greet();
    warn_about(*std::exchange(first_, nullptr));
    while (!interrupted() && !engine_.stopped() && !(ends_when_silent_ && engine_.silent())) {
      for (const std::string& line : keyboard_.read_lines(kTurn)) obey(line);
      if (flags_.watch && watcher_.saved()) reload();
      check_device();
      if (Clock::now() >= next_check_up_) check_up();
    }
    fade_and_drain();
    report_trouble();
    if (reused_takes_ > reused_when_warned_) warn("in all, " + describe_reuse(reused_takes_));
  }

 private:
  std::shared_ptr<const Program> compile() {
    return compile_file(flags_.patch, builtin_nodes(),
                        {.rate = rate_,
                         .settings = flags_.settings,
                         .read = watcher_.start_reading(),
                         .locate = locate_or_suggest,
                         .preset = flags_.preset});
  }

  std::shared_ptr<const Program> load_first() {
    auto program = compile();
    engine_.load(program);
    const Score score = flags_.score ? read_score(*flags_.score, program->inputs, rate_)
                                     : default_score(program->inputs);
    for (const std::string& warning : score.warnings) warn(warning);
    engine_.set_score(score.events);
    const bool stays = flags_.watch || flags_.midi;
    std::optional<double> seconds = flags_.duration_seconds;
    if (!seconds && !stays) seconds = program->duration_seconds;
    if (seconds) engine_.stop(std::llround(*seconds * rate_));
    ends_when_silent_ =
        !stays && !seconds && !engine_.endless() && count_audio_inputs(*program) == 0;
    return program;
  }

  std::unique_ptr<MidiInput> open_midi() {
    if (!flags_.midi) return nullptr;
    return std::make_unique<MidiInput>(*flags_.midi,
                                       [this](auto message) { engine_.send_midi(message); });
  }

  void greet() const {
    say(fmt::format("playing {} on '{}' at {} Hz{}{}", flags_.patch, device_.name, rate_,
                    midi_ ? fmt::format(", with MIDI from '{}'", midi_->name()) : "",
                    ends_when_silent_ ? "" : "; Ctrl-C stops"));
  }

  void warn_about(const Program& program) const {
    for (const std::string& warning : program.warnings) warn(warning);
    const DeviceStream::Settings& open = stream_.settings();
    if (std::ssize(program.outputs) > open.outputs) {
      warn(fmt::format("the patch's {} outputs are mixed down to the {} open on the device",
                       program.outputs.size(), open.outputs));
    }
    if (count_audio_inputs(program) > 0 && open.inputs == 0) {
      warn("no input is open on the device, so the patch's audio inputs are silent");
    }
  }

  void obey(const std::string& line) {
    try {
      obey_line(line, engine_);
    } catch (const Error& error) {
      say(error.what());
    }
  }

  // What was read from files that have changed again may be half a save, and is dropped unheard.
  void reload() {
    try {
      const auto program = compile();
      if (watcher_.changed()) return;
      engine_.load(program,
                   flags_.score ? LiveEngine::IfSilent::kWait : LiveEngine::IfSilent::kReplay);
      say(fmt::format("reloaded {}", flags_.patch));
      warn_about(*program);
      warned_of_clipping_ = false;
    } catch (const std::exception& error) {
      if (!watcher_.changed())
        say(fmt::format("{} (the last good version plays on)", error.what()));
    }
  }

  // Exits without unwinding, since closing what belongs to a dead server may never return.
  void check_device() {
    if (!stream_.lost()) return;
    const Clock::time_point lost_at = Clock::now();
    bool has_told = false;
    for (; !stream_.reopen(); std::this_thread::sleep_for(kTurn)) {
      const bool gives_up = interrupted() || Clock::now() > lost_at + kLongestAbsence;
      if ((gives_up || Clock::now() > lost_at + kUntoldAbsence) && !std::exchange(has_told, true)) {
        say(fmt::format("audio device '{}' has gone away", device_.name));
      }
      if (gives_up) std::_Exit(1);
    }
    if (has_told) say(fmt::format("audio device '{}' is back", device_.name));
  }

  void check_up() {
    next_check_up_ = Clock::now() + kCheckUp;
    report_trouble();
    if (!midi_ || !midi_->lost()) return;
    fade_and_drain();
    throw Error(fmt::format("MIDI port '{}' has gone away", midi_->name()));
  }

  void report_underruns() {
    const WorkerUnderruns lost = engine_.drain_underruns();
    if (!lost.failure.empty() && faulty_.insert(lost.failure).second) warn(lost.failure);
    reused_takes_ += lost.reused_takes;
    if (reused_takes_ == 0 || reused_when_warned_ > 0) return;
    reused_when_warned_ = reused_takes_;
    warn(describe_reuse(reused_takes_));
  }

  void report_trouble() {
    report_underruns();
    for (const std::string& node : engine_.collect()) {
      if (faulty_.insert(node).second) {
        warn(describe_fault(node));
      }
    }
    if (const float peak = engine_.drain_peak();
        peak > 1 && !std::exchange(warned_of_clipping_, true)) {
      warn(fmt::format("the sound peaks {:.1f} dB over full scale, and is clipped",
                       20 * std::log10(peak)));
    }
    if (engine_.cpu_load() > 0.9 && stream_.dropouts() > 0 &&
        !std::exchange(warned_of_load_, true)) {
      warn("the patch takes more time than it plays for, so the sound drops out");
    }
  }

  // Closing a device throws away what it has not played yet.
  void fade_and_drain() {
    const Clock::time_point deadline = Clock::now() + kLastWait;
    const auto wait_until = [&](auto done) {
      for (; !done() && Clock::now() < deadline; std::this_thread::sleep_for(kTurn)) check_device();
    };
    engine_.stop();
    wait_until([&] { return engine_.stopped(); });
    const std::int64_t played = engine_.clock() + stream_.latency_frames();
    wait_until([&] { return engine_.clock() >= played; });
  }

  const PlayFlags& flags_;
  bool ends_when_silent_ = false;
  bool warned_of_clipping_ = false;
  bool warned_of_load_ = false;
  std::int64_t reused_takes_ = 0;
  std::int64_t reused_when_warned_ = 0;
  std::set<std::string> faulty_;
  Clock::time_point next_check_up_ = Clock::now() + kCheckUp;
  Keyboard keyboard_;
  FileWatcher watcher_;

  // In the order in which they start: no sound is made until everything else has worked.
  AudioDevice device_;
  double rate_;
  LiveEngine engine_;
  std::shared_ptr<const Program> first_;
  std::unique_ptr<MidiInput> midi_;
  DeviceStream stream_;
};

void print_devices() {
  const std::vector<AudioDevice> devices = list_audio_devices();
  fmt::print("Audio devices:{}\n", devices.empty() ? " none" : "");
  for (const AudioDevice& device : devices) {
    fmt::print("  {}  ({}, {} out, {} in, {} Hz)\n", device.name, device.system, device.outputs,
               device.inputs, device.rate);
  }
  const std::vector<std::string> ports = list_midi_ports();
  fmt::print("MIDI ports:{}\n", ports.empty() ? " none" : "");
  for (const std::string& port : ports) fmt::print("  {}\n", port);
}

int play(PlayFlags flags) {
  if (flags.patch.empty() && !flags.list) throw UsageError("PATCH is required");
  silence_device_libraries();
  // A sound server that has died leaves broken sockets.
#ifdef SIGPIPE
  std::signal(SIGPIPE, SIG_IGN);
#endif
  if (flags.list) {
    print_devices();
  } else {
    flags.patch = find_patch(flags.patch);
    try {
      Session(flags).run();
    } catch (const OtherRate& other) {
      if (flags.rate)
        warn(fmt::format("the device plays at {} Hz, not at {} Hz", other.rate, *flags.rate));
      flags.rate = other.rate;
      Session(flags).run();
    }
  }
  return 0;
}

}  // namespace

void play_command(Command& command) {
  auto& flags = command.storage<PlayFlags>();
  command.describe("Plays a patch on an audio device.",
                   "While it plays, Enter fires the triggers, a line NAME=VALUE sets an input, and "
                   "Ctrl-C stops.");
  command.text("PATCH", "", flags.patch, "The patch to play.");
  command.flag("--watch", flags.watch, "Reload when the patch or one of its files is saved.");
  command.text("--midi", "PORT", flags.midi, "Take notes and controllers from this port.");
  command.text("--device", "NAME", flags.device, "The device; a part of its name is enough.");
  command.flag("--list", flags.list, "List the audio devices and MIDI ports, and exit.");
  command.text("--preset", "NAME", flags.preset, "Start from one of the patch's presets.");
  command.texts("--set", "NAME=VALUE", flags.settings, "Set an input, or a NODE.PARAM.");
  command.text("--score", "FILE", flags.score,
               "A CSV or MIDI file, played in place of the triggers at the start.");
  command.seed(flags.seed, "Picks the random variation (default 0).");
  command.quantity("--duration", "T", flags.duration_seconds, Unit::kSeconds, {0, 1e9},
                   "Stop after this time.");
  command.quantity("--rate", "HZ", flags.rate, Unit::kHertz, {kMinRate, kMaxRate},
                   "The sample rate (default: the device's own).");
  command.integer("--block", "N", flags.block_frames, {16, 8192},
                  "Frames in each buffer (default 256; a JACK server sets its own).");
  command.action([&flags] { return play(flags); });
}

}  // namespace thrum::cli
