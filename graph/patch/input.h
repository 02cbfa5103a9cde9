// One of a patch's inputs: what a host, a score or --set controls.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "graph/node/node_type.h"

namespace thrum {

struct Input {
  enum class Type { kNumber, kTrigger, kChoice, kAudio };
  // What a number input takes from MIDI notes (`midi:` in a patch). Pitch bend moves the first
  // three.
  enum class FromNote {
    kNothing,
    kNumber,    // note: the note's number
    kFreq,      // freq: its frequency in Hz
    kRatio,     // ratio: its frequency over middle C's
    kVelocity,  // velocity: 0 to 1
    kGate,      // gate: 1 while the note is held, else 0
  };

  std::string name;
  Type type = Type::kNumber;
  std::string about;
  double default_value = 0;  // for a choice, the option's index
  Range range;               // unbounded where the patch gives no min or max
  Unit unit = Unit::kNone;
  std::vector<std::string> options;

  std::optional<int> note;  // a trigger fires for this MIDI note only
  std::optional<int> cc;    // this MIDI controller sweeps the range or the options
  FromNote from_note = FromNote::kNothing;

  Location where;

  // The value that a user's `text` stands for: a number in range, an option's name (or index), or
  // a trigger's velocity (1 when empty). Throws Error.
  double parse(std::string_view text) const;
  // Why a `text` that parses is probably not what the user meant, or nothing.
  std::string doubt(std::string_view text) const;
};

// A named set of values for a patch's inputs.
struct Preset {
  std::string name;
  // For each input, the preset's value or else the patch's default. It is empty for an input that
  // is played (audio, a trigger, or a number that follows notes), unless the preset names it.
  std::vector<std::optional<double>> values;
};

// Why the bare number `value` is probably meant as decibels where a gain is asked for, or nothing.
std::string doubt_about_gain(double value);

// The input as a parameter of its patch, used as a node.
Param as_param(const Input& input);

// The index of the input called `name`. Throws Error, with the nearest name.
int find_input(std::span<const Input> inputs, std::string_view name);
// Likewise.
int find_preset(std::span<const Preset> presets, std::string_view name);

}  // namespace thrum
