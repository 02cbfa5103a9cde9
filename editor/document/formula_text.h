// Finding, replacing and removing the names and numbers in a formula, with the rest left as it is
// spelled.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace thrum::editor {

struct Mention {
  std::string name;
  std::string port;  // empty if none is written
  std::size_t offset = 0;

  std::string text() const { return port.empty() ? name : name + '.' + port; }
};

// None if the text is no formula.
std::vector<Mention> mentions_in(const std::string& formula);

// The value of a formula that names nothing.
std::optional<double> constant_value(const std::string& formula);

std::string replace_mentions(const std::string& formula,
                             const std::function<std::string(const Mention&)>& replacement);

// Each mention for which there is a `replacement` gives way to that formula, in brackets where it
// needs them.
std::string substitute(
    const std::string& formula,
    const std::function<std::optional<std::string>(const Mention&)>& replacement);

using MentionTest = std::function<bool(const Mention&)>;

struct Removal {
  // The sounds of an audio input, or the triggers of a trigger. What only shaped those goes with
  // them, so that `air * puff` does not leave a bare envelope to be heard.
  MentionTest carries{};
  // Whether `2 kHz * x` leaves its number.
  bool keeps_number = false;
};

// Without the mentions for which `goes` holds, nor the numbers that only scaled them. Empty when
// nothing is left.
std::string remove_mentions(const std::string& formula, const MentionTest& goes,
                            const Removal& how = {});

// Without the factors that come to 1 and the terms that come to 0.
std::string simplified(const std::string& formula);

// `formula * factor`, with brackets round a sum.
std::string times(const std::string& formula, const std::string& factor, bool divides = false);

// Whether the first such mention divides, if it is a factor of a product; and the formula in which
// it does the opposite.
std::optional<bool> divides_by(const std::string& formula, const MentionTest& is_it);
std::string with_factor_inverted(const std::string& formula, const MentionTest& is_it);

// Whether the text is one number, with or without a unit.
bool is_number(const std::string& text);

// A number with its sign and unit.
struct NumberSpan {
  std::size_t offset = 0;
  std::size_t length = 0;

  bool operator==(const NumberSpan&) const = default;
};

std::vector<NumberSpan> numbers_in(const std::string& formula);
std::string replace_number(const std::string& formula, NumberSpan number, const std::string& text);

}  // namespace thrum::editor
