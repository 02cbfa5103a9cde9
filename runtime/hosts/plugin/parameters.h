// A patch's inputs as the parameters of a plug-in. The exports and the plug-ins both read this.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/compiler/compile.h"

namespace thrum::plugin {

// No parameter that parameters_of() gives has an id from 2 up to this, so a format may use those.
inline constexpr std::uint32_t kFirstInputId = 1 << 16;

struct Parameter {
  enum class Kind { kNumber, kChoice, kTrigger, kSeed, kPreset };

  Kind kind = Kind::kNumber;
  std::uint32_t id = 0;  // depends on the input's name alone, and is below 2^31
  std::string name;
  int input = -1;  // the seed and the preset have none
  Range range{};
  double default_value = 0;
  Unit unit = Unit::kNone;
  std::vector<std::string> options{};  // of all but a number and the seed; each is one line
  // Its value in each option of the preset parameter, if that sets it.
  std::vector<std::optional<double>> in_preset{};

  bool is_stepped() const { return kind != Kind::kNumber; }
  std::optional<double> value_in_preset(std::size_t option) const {
    return option < in_preset.size() ? in_preset[option] : std::nullopt;
  }
  // The nearest value that it can have.
  double constrain(double value) const;

  // To and from the position of its knob, 0 to 1, which follows the law of a MIDI controller.
  double normalize(double value) const;
  double denormalize(double position) const;

  // "Hz", "s", "x" for a factor, or "".
  std::string_view unit_label() const;
  // Without the unit.
  std::string format(double value) const;
  // Takes what format() gives, with or without the unit, and also "250 ms" or "-6 dB".
  std::optional<double> parse(std::string_view text) const;
};

// One for each input but audio, then the seed, then the preset if the patch has any; its first
// option is the patch's defaults. Throws Error if two names give one id.
std::vector<Parameter> parameters_of(const Program& program);

// The range that a host is told, which unlike the input's has two ends.
Range host_range(const Input& input);
// The rule by which a MIDI controller sweeps a range in equal ratios.
bool is_logarithmic(Range range);
bool takes_midi(const Input& input);

}  // namespace thrum::plugin
