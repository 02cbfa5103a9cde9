// Text and numbers for patches that a program writes and people read.
#pragma once

#include <string>
#include <string_view>

#include "base/text.h"

namespace thrum {

// A YAML scalar that reads back as `text`: in quotes only if it needs them, or if `quote` names the
// mark to use.
std::string spell_scalar(const std::string& text, bool in_flow, char quote = 0);

// A scalar that reads back as printable(text), in a block or a flow. Quoted only if needed.
std::string yaml_scalar(std::string_view text);

// With no exponent and no trailing zeros, whatever the locale.
std::string with_decimals(double value, int decimals);
std::string with_digits(double value, int significant_digits);

// The value that a patch holds after with_decimals() or with_digits().
double round_to_decimals(double value, int decimals);
double round_to_digits(double value, int significant_digits);

}  // namespace thrum
