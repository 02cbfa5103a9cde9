// Numbers with units. Nothing here depends on the locale.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace thrum {

// What a number measures. Values are always held in Hz, seconds or as a linear factor.
enum class Unit {
  kNone,     // a count, a plain amount, or whatever the wire carries; takes any unit
  kHertz,    // Hz, kHz
  kSeconds,  // s, ms
  kGain,     // a factor on level: dB, %
  kRatio,    // a factor on frequency: st, %
};

struct Quantity {
  double value = 0;
  Unit unit = Unit::kNone;
  std::size_t length = 0;  // bytes read
};

struct Range {
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
};

// "0.25 to 4", "at least 0" and so on.
std::string describe(Range range);

// Reads a signed number and its unit from the start of `text`, if it starts with one.
std::optional<Quantity> scan_quantity(std::string_view text);

// The value of `text`, which must be one number such as "250 ms" or "-6 dB" in a unit that suits
// `expected` (any unit, if that is empty). Throws Error.
double parse_quantity(std::string_view text, std::optional<Unit> expected = {});

// Whether a number written in `written` may stand where `expected` is asked for.
bool unit_suits(Unit written, Unit expected);

// "Hz", "s", "gain", "ratio" or "".
std::string_view unit_name(Unit unit);

// "a frequency", "a time" and so on, for messages.
std::string_view unit_description(Unit unit);

}  // namespace thrum
