// thrum play: its flags, and the list of devices.
#include <fmt/core.h>

#include <csignal>

#include "base/limits.h"
#include "cli/framework/command.h"
#include "cli/play/play_session.h"
#include "runtime/devices/audio_device.h"
#include "runtime/devices/devices.h"
#include "runtime/devices/midi_input.h"
#include "runtime/installation.h"

namespace thrum::cli {
namespace {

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
  std::signal(SIGPIPE, SIG_IGN);
  if (flags.list) {
    print_devices();
  } else {
    flags.patch = find_patch(flags.patch);
    play_patch(flags);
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
