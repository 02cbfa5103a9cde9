#include "base/quantity.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include <span>
#include "base/error.h"
#include "base/parse_double.h"
#include "base/text.h"

namespace thrum {
namespace {

struct Suffix {
  std::string_view name;
  Unit unit;
  double (*convert)(double);
};

constexpr std::array<Suffix, 7> kSuffixes{{
    {"hz", Unit::kHertz, [](double x) { return x; }},
    {"khz", Unit::kHertz, [](double x) { return x * 1000; }},
    {"s", Unit::kSeconds, [](double x) { return x; }},
    {"ms", Unit::kSeconds, [](double x) { return x / 1000; }},
    {"db", Unit::kGain, [](double x) { return std::pow(10.0, x / 20); }},
    {"st", Unit::kRatio, [](double x) { return std::exp2(x / 12); }},
    {"%", Unit::kNone, [](double x) { return x / 100; }},
}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_word_letter(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool skip(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

void skip_spaces(std::string_view& text) {
  while (skip(text, " ") || skip(text, "\t") || skip(text, "\u00A0") || skip(text, "\u202F")) {
  }
}

}  // namespace

std::optional<Quantity> scan_quantity(std::string_view text) {
  std::string_view rest = text;
  const bool negative = skip(rest, "-") || skip(rest, "\u2212") || skip(rest, "\u2013");
  if (negative || skip(rest, "+")) skip_spaces(rest);
  // The one infinity that means something is "-inf dB".
  const bool infinite = negative && lower_case(rest.substr(0, 3)) == "inf";
  if (rest.empty() || !(is_digit(rest[0]) || rest[0] == '.' || infinite)) return std::nullopt;

  double value = 0;
  const auto [end, error] = parse_double(rest.data(), rest.data() + rest.size(), value);
  if (error != std::errc()) return std::nullopt;
  rest.remove_prefix(end - rest.data());
  Quantity quantity{negative ? -value : value, Unit::kNone, text.size() - rest.size()};

  skip_spaces(rest);
  const std::size_t letters =
      rest.starts_with('%') ? 1 : std::ranges::find_if_not(rest, is_word_letter) - rest.begin();
  const std::span<const Suffix> suffixes = kSuffixes;
  const auto suffix =
      std::ranges::find(suffixes, lower_case(rest.substr(0, letters)), &Suffix::name);
  if (suffix != suffixes.end()) {
    quantity = {suffix->convert(quantity.value), suffix->unit, text.size() - rest.size() + letters};
  }
  if (infinite && quantity.unit != Unit::kGain) return std::nullopt;
  return quantity;
}

double parse_quantity(std::string_view text, std::optional<Unit> expected) {
  text = trim(text);
  const std::optional<Quantity> quantity = scan_quantity(text);
  if (!quantity || !std::isfinite(quantity->value)) {
    throw Error(fmt::format("'{}' is not a number", text));
  }
  if (const std::string_view rest = trim(text.substr(quantity->length)); !rest.empty()) {
    throw Error(fmt::format("'{}' is not a number: {}", text,
                            rest[0] == ',' ? "write a decimal point, and no commas"
                                           : "the units are Hz, kHz, s, ms, dB, st and %"));
  }
  if (expected && !unit_suits(quantity->unit, *expected)) {
    throw Error(fmt::format("'{}' is {}, but {} is needed", text, unit_description(quantity->unit),
                            unit_description(*expected)));
  }
  return quantity->value;
}

bool unit_suits(Unit written, Unit expected) {
  return written == expected || written == Unit::kNone || expected == Unit::kNone;
}

std::string_view unit_name(Unit unit) {
  constexpr std::array kNames{"", "Hz", "s", "gain", "ratio"};
  return kNames.at(static_cast<std::size_t>(unit));
}

std::string_view unit_description(Unit unit) {
  constexpr std::array kNames{"a plain number", "a frequency", "a time", "a gain", "a pitch ratio"};
  return kNames.at(static_cast<std::size_t>(unit));
}

std::string describe(Range range) {
  if (std::isinf(range.min) && std::isinf(range.max)) return "any finite number";
  if (std::isinf(range.max)) return fmt::format("at least {:.9g}", range.min);
  if (std::isinf(range.min)) return fmt::format("at most {:.9g}", range.max);
  return fmt::format("{:.9g} to {:.9g}", range.min, range.max);
}

}  // namespace thrum
