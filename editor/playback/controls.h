// Where the designer has put the patch's inputs, and how they vary from hit to hit and over time.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/random.h"
#include "editor/document/scale.h"
#include "graph/patch/input.h"

namespace thrum {
struct Score;
}

namespace thrum::editor {

// By name. A choice's value is its option's index, and a trigger's its velocity.
using InputValues = std::map<std::string, float>;

// Each hit draws from it, evenly along the input's scale.
struct RandomRange {
  float low = 0;
  float high = 0;

  bool operator==(const RandomRange&) const = default;
};

struct InputCurve {
  double seconds = 1;
  std::vector<float> values;  // at least two, evenly spaced from 0 to `seconds`

  // Holds its ends.
  float at(double time_seconds) const;
  bool operator==(const InputCurve&) const = default;
};

// One playing of the patch.
struct Strike {
  std::uint64_t seed = 0;
  InputValues velocities{};  // of the triggers to fire; if empty, all fire as in a render
  InputValues from_note{};   // the inputs that a MIDI note has set
};

// An input has a range, a curve or neither. Moving the input carries either along with it.
class Controls {
 public:
  struct Variation {
    InputCurve curve;  // of a range, the two ends and no length
    float anchor = 0;  // the input's value when this was set

    bool operator==(const Variation&) const = default;
  };

  InputValues moved;
  std::map<std::string, Variation> variations;

  float value(const Input& input) const;
  std::optional<RandomRange> range(const Input& input) const;
  std::optional<InputCurve> curve(const Input& input) const;
  bool varies(const Input& input) const { return variations.contains(input.name); }
  bool is_default(const Input& input) const {
    return !varies(input) && !moved.contains(input.name);
  }

  void set_range(const Input& input, RandomRange range);
  void set_curve(const Input& input, InputCurve curve);
  void clear_variation(const Input& input) { variations.erase(input.name); }

  // What a number or a choice is at the start of a strike, or a trigger's velocity.
  float value_in(const Strike& strike, const Input& input) const;
  // What it may be left at: the top of its range, or the end of its curve.
  float last_value(const Input& input) const;
  Score score(const Strike& strike, std::span<const Input> inputs, double rate) const;

 private:
  std::optional<InputCurve> shifted(const Input& input) const;
};

// A number or a choice.
bool holds_value(const Input& input);
Scale scale_of(const Input& input);
// The value at a position on that scale, rounded to what spell_input() shows.
float value_at(const Input& input, double position);
std::string spell_input(const Input& input, double value);

// Moves a number by up to `amount` of its scale, or changes a choice with that probability.
float mutated(const Input& input, float value, double amount, Random& random);

}  // namespace thrum::editor
