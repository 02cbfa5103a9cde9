// VST3 has no MIDI but notes. A host turns each other message into a change of the parameter that
// the plug-in names for it, so those that shape notes have hidden parameters, on every channel.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>

#include "runtime/hosts/plugin/parameters.h"

namespace thrum::vst3 {

class MidiParameter {
  static constexpr int kPitchBend = 129;
  static constexpr std::uint32_t kFirstId = 256;

  struct Controller {
    int number;
    const char* name;
    double rest;  // the position that changes nothing
  };
  static constexpr std::array<Controller, 6> kControllers{{{kPitchBend, "pitch bend", 0.5},
                                                           {64, "sustain", 0},
                                                           {123, "all notes off", 0},
                                                           {101, "RPN coarse", 1},
                                                           {100, "RPN fine", 1},
                                                           {6, "data entry", 2 / 127.0}}};

 public:
  static constexpr int kChannels = 16;
  static constexpr int kCount = kChannels * kControllers.size();
  static_assert(kFirstId + kCount <= plugin::kFirstInputId);

  explicit MidiParameter(int index) : index_(index) {}

  static std::optional<MidiParameter> with_id(std::uint32_t id) {
    if (id < kFirstId || id >= kFirstId + kCount) return std::nullopt;
    return MidiParameter(static_cast<int>(id - kFirstId));
  }

  static std::optional<MidiParameter> of(int channel, int number) {
    const auto found = std::ranges::find(kControllers, number, &Controller::number);
    if (found == kControllers.end() || channel < 0 || channel >= kChannels) return std::nullopt;
    return MidiParameter(static_cast<int>(found - kControllers.begin()) * kChannels + channel);
  }

  int index() const { return index_; }
  std::uint32_t id() const { return kFirstId + index_; }
  int channel() const { return index_ % kChannels; }
  const char* name() const { return controller().name; }
  double default_position() const { return controller().rest; }

  std::array<std::uint8_t, 3> message(double position) const {
    const bool bends = controller().number == kPitchBend;
    const auto value = std::lround(std::clamp(position, 0.0, 1.0) * (bends ? 0x3FFF : 0x7F));
    return {static_cast<std::uint8_t>((bends ? 0xE0 : 0xB0) | channel()),
            static_cast<std::uint8_t>(bends ? value & 0x7F : controller().number),
            static_cast<std::uint8_t>(bends ? value >> 7 : value)};
  }

 private:
  const Controller& controller() const { return kControllers[index_ / kChannels]; }

  int index_;
};

}  // namespace thrum::vst3
