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
  // What a number input takes from MIDI notes (`midi:` in a patch).
  enum class FromNote {
    kNothing,
    kNumber,    // note: the note's number
    kFreq,      // freq: its frequency in Hz
    kRatio,     // ratio: its frequency over middle C's
    kVelocity,  // velocity: 0 to 1
    kGate,      // gate: 1 while any note is held, else 0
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
};

// The input as a parameter of its patch, used as a node.
Param as_param(const Input& input);

// The index of the input called `name`. Throws Error, with the nearest name.
int find_input(std::span<const Input> inputs, std::string_view name);

}  // namespace thrum
