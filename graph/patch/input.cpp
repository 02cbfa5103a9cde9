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

std::string Input::doubt(std::string_view text) const {
  constexpr double kMinMidiLikeVelocity = 8;
  text = trim(text);
  const std::optional<Quantity> number = scan_quantity(text);
  if (!number || number->unit != Unit::kNone || text.ends_with('%')) return "";
  if (type == Type::kNumber && unit == Unit::kGain) return doubt_about_gain(number->value);
  if (type != Type::kTrigger || number->value < kMinMidiLikeVelocity) return "";
  return fmt::format(
      "a velocity of {0:g} is {1:.0f} dB above a normal hit, which is 1; for MIDI's {0:g} of 127, "
      "write {2:.2g}",
      number->value, 20 * std::log10(number->value), number->value / 127);
}

std::string doubt_about_gain(double value) {
  if (value >= -1) return "";
  return fmt::format(
      "a gain of {0:g} inverts the sound and raises it by {1:.1f} dB; for decibels, write {0:g} dB",
      value, 20 * std::log10(-value));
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

int find_preset(std::span<const Preset> presets, std::string_view name) {
  const auto preset = std::ranges::find(presets, name, &Preset::name);
  if (preset != presets.end()) return preset - presets.begin();
  throw Error(fmt::format("the patch has no preset '{}'{}", name,
                          presets.empty() ? ", nor any other" : suggest(name, names_of(presets))));
}

}  // namespace thrum
