// How a slider's travel maps to a parameter's values, and how those are written.
#pragma once

#include <string>

#include "editor/document/formula_text.h"
#include "graph/node/node_type.h"

namespace thrum::editor {

struct Scale {
  double min = 0;
  double max = 1;
  bool logarithmic = false;

  // From 0 to 1.
  double position(double value) const;
  double value_at(double position) const;
};

// The stretch of the parameter's range that is of use by ear, widened to hold `value`.
Scale fitting_scale(const Param& param, double value);
// The whole range where it has both ends, as suits an input that a patch's author has bounded.
Scale whole_scale(const Param& param, double value);

// Such as "1.25 kHz", "30 ms" or "-6 dB", to `digits` places and within the parameter's range.
std::string spell_value(const Param& param, double value, int digits = 3);
std::string spell_number(double value, int digits = 3);
// In the fewest digits that give the very same signal.
std::string spell_exactly(const Param& param, double value);

// The parameter's formula after one of its numbers has been dragged some pixels to the right. A
// number that stands alone moves as on its slider. Decibels and semitones move evenly, and any
// other number doubles in 50 pixels.
std::string with_number_dragged(const Param& param, const std::string& formula, NumberSpan number,
                                double pixels);

}  // namespace thrum::editor
