// Finds a port among all of RtMidi's systems, and opens it.
#include "runtime/devices/midi_input.h"

#include <RtMidi.h>
#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "runtime/devices/devices.h"

namespace thrum {
namespace {

constexpr const char* kClientName = "thrum-midi";

struct MidiPort {
  std::string name;
  RtMidi::Api system;
};

std::vector<std::string> port_names(RtMidiIn& midi) {
  std::vector<std::string> names(midi.getPortCount());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = midi.getPortName(i);
  return names;
}

std::vector<MidiPort> all_ports() {
  std::vector<RtMidi::Api> systems;
  RtMidi::getCompiledApi(systems);
  std::vector<MidiPort> ports;
  for (const RtMidi::Api system : systems) {
    try {
      RtMidiIn midi(system, kClientName);
      for (std::string& name : port_names(midi)) ports.push_back({std::move(name), system});
    } catch (const RtMidiError&) {
      continue;  // this machine lacks that system
    }
  }
  return ports;
}

void on_message(double /*seconds*/, std::vector<unsigned char>* message, void* callback) {
  (*static_cast<MidiInput::Callback*>(callback))(*message);
}

}  // namespace

std::vector<std::string> list_midi_ports() { return names_of(all_ports()); }

MidiInput::MidiInput(const std::string& port, Callback callback) : callback_(std::move(callback)) {
  const std::vector<MidiPort> ports = all_ports();
  const MidiPort& found = ports[pick_by_name(names_of(ports), port, "MIDI port")];
  name_ = found.name;
  try {
    midi_ = std::make_unique<RtMidiIn>(found.system, kClientName);
    const std::vector<std::string> names = port_names(*midi_);
    midi_->setCallback(on_message, &callback_);
    midi_->openPort(pick_by_name(names, name_, "MIDI port"), "in");
  } catch (const RtMidiError& error) {
    throw Error(
        fmt::format("cannot open MIDI port '{}': {}", name_, device_error_cause(error.what())));
  }
}

MidiInput::~MidiInput() = default;

bool MidiInput::lost() const {
  try {
    // Ports are read one by one, so another that goes meanwhile can hide ours from one look.
    const auto missing = [&] { return std::ranges::count(port_names(*midi_), name_) == 0; };
    if (!missing()) return false;
    return missing();
  } catch (const RtMidiError&) {
    return true;
  }
}

}  // namespace thrum
