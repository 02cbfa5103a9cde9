// MIDI from keyboards and other programs, through RtMidi.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

class RtMidiIn;

namespace thrum {

// The ports that send MIDI, of every system.
std::vector<std::string> list_midi_ports();

class MidiInput {
 public:
  // Gets each whole message, on a thread that may be a real-time one.
  using Callback = std::function<void(std::span<const std::uint8_t> message)>;

  // Listens to the port with this name or part of a name. Throws Error.
  MidiInput(const std::string& port, Callback callback);
  MidiInput(const MidiInput&) = delete;
  MidiInput& operator=(const MidiInput&) = delete;
  ~MidiInput();

  const std::string& name() const { return name_; }
  // Whether the port has gone. It asks the system, so a few calls a second are enough.
  bool lost() const;

 private:
  std::string name_;
  Callback callback_;
  std::unique_ptr<RtMidiIn> midi_;
};

}  // namespace thrum
