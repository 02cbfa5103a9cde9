#include "graph/patch/input.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.h"

namespace thrum {
namespace {

double parse_option(const Input& input, std::string_view text) {
  const auto option = std::ranges::find(input.options, text);
  if (option != input.options.end()) return option - input.options.begin();
  for (std::size_t i = 0; i < input.options.size(); ++i) {
    if (text == std::to_string(i)) return i;
  }
  throw Error(fmt::format("input '{}' has no option '{}'{}", input.name, text,
                          suggest(text, input.options)));
}

}  // namespace

double Input::parse(std::string_view text) const {
  text = trim(text);
  if (type == Type::kAudio) throw Error(fmt::format("input '{}' takes audio, not a value", name));
  if (type == Type::kChoice) return parse_option(*this, text);
  if (type == Type::kTrigger && text.empty()) return 1;
  try {
    const double value = parse_quantity(text, unit);
    if (value < range.min || value > range.max ||
        std::abs(value) > std::numeric_limits<float>::max()) {
      throw Error(fmt::format("{} is outside its range, {}", text, describe(range)));
    }
    return value;
  } catch (const Error& error) {
    throw Error(fmt::format("input '{}': {}", name, error.cause()));
  }
}

Param as_param(const Input& input) {
  switch (input.type) {
    case Input::Type::kTrigger:
      return Param::trigger(input.name, input.about);
    case Input::Type::kAudio:
      return Param::audio(input.name, input.about);
    case Input::Type::kChoice: {
      Param param = Param::choice(input.name, input.options, input.about);
      param.default_value = input.default_value;
      return param;
    }
    case Input::Type::kNumber:
      break;
  }
  return Param::signal(input.name, input.unit, input.default_value, input.range, input.about);
}

int find_input(std::span<const Input> inputs, std::string_view name) {
  const auto input = std::ranges::find(inputs, name, &Input::name);
  if (input != inputs.end()) return input - inputs.begin();
  throw Error(fmt::format("the patch has no input '{}'{}", name, suggest(name, names_of(inputs))));
}

}  // namespace thrum
