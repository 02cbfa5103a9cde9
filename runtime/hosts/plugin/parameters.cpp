#include "runtime/hosts/plugin/parameters.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "base/text.h"

namespace thrum::plugin {
namespace {

using Kind = Parameter::Kind;
using Type = Input::Type;

constexpr double kMaxSeed = 9999;
// Some hosts keep positions as floats.
constexpr double kPositionResolution = 1e-7;

// Sessions store these ids, so this can never change.
std::uint32_t id_of(const std::string& name) {
  return kFirstInputId + derive_seed(0, name) % ((1U << 31) - kFirstInputId);
}

Parameter parameter_of(const Program& program, int index) {
  const Input& input = program.inputs[index];
  Parameter parameter{.id = id_of(input.name), .name = input.name, .input = index};
  if (input.type == Type::kTrigger) {
    parameter.kind = Kind::kTrigger;
    parameter.range = {0, 1};
    parameter.options = {"off", "on"};
    return parameter;
  }
  parameter.kind = input.type == Type::kChoice ? Kind::kChoice : Kind::kNumber;
  parameter.range = host_range(input);
  parameter.default_value = input.default_value;
  parameter.unit = input.unit;
  for (const std::string& option : input.options) parameter.options.push_back(printable(option));
  parameter.in_preset.emplace_back(input.default_value);
  for (const Preset& preset : program.presets) {
    const std::optional<double> value = parameter.in_preset.emplace_back(preset.values[index]);
    if (!value) continue;
    parameter.range = {std::min(parameter.range.min, *value),
                       std::max(parameter.range.max, *value)};
  }
  return parameter;
}

std::string unused_name(std::string name, const Program& program) {
  while (std::ranges::count(program.inputs, name, &Input::name) > 0) name += '_';
  return name;
}

}  // namespace

double Parameter::constrain(double value) const {
  if (std::isnan(value)) return default_value;
  return std::clamp(is_stepped() ? std::round(value) : value, range.min, range.max);
}

double Parameter::normalize(double value) const {
  if (range.min == range.max) return 0;
  value = constrain(value);
  if (is_logarithmic(range)) return std::log(value / range.min) / std::log(range.max / range.min);
  return (value - range.min) / (range.max - range.min);
}

double Parameter::denormalize(double position) const {
  if (std::abs(position - normalize(default_value)) < kPositionResolution) return default_value;
  // Each option has an equal share of the knob.
  if (!options.empty()) return constrain(std::floor(position * std::ssize(options)));
  if (position >= 1) return range.max;
  return constrain(is_logarithmic(range) ? range.min * std::pow(range.max / range.min, position)
                                         : std::lerp(range.min, range.max, position));
}

std::string_view Parameter::unit_label() const {
  return unit == Unit::kGain || unit == Unit::kRatio ? "x" : unit_name(unit);
}

std::string Parameter::format(double value) const {
  value = constrain(value);
  return options.empty() ? fmt::format("{:.5g}", value) : options[static_cast<std::size_t>(value)];
}

std::optional<double> Parameter::parse(std::string_view text) const {
  if (const auto option = std::ranges::find(options, text); option != options.end()) {
    return option - options.begin();
  }
  text = trim(text);
  const std::optional<Quantity> number = scan_quantity(text);
  if (!number || !unit_suits(number->unit, unit)) return std::nullopt;
  const std::string_view rest = trim(text.substr(number->length));
  if (!rest.empty() && rest != unit_label()) return std::nullopt;
  return constrain(number->value);
}

std::vector<Parameter> parameters_of(const Program& program) {
  std::vector<Parameter> parameters;
  for (int i = 0; i < std::ssize(program.inputs); ++i) {
    if (program.inputs[i].type != Type::kAudio) parameters.push_back(parameter_of(program, i));
  }
  for (const Parameter& parameter : parameters) {
    const Parameter& first = *std::ranges::find(parameters, parameter.id, &Parameter::id);
    if (&first == &parameter) continue;
    throw Error(fmt::format("the inputs '{}' and '{}' would have the same parameter id; rename one",
                            first.name, parameter.name));
  }
  parameters.push_back(
      {.kind = Kind::kSeed, .id = 0, .name = unused_name("seed", program), .range = {0, kMaxSeed}});
  if (program.presets.empty()) return parameters;

  Parameter preset{.kind = Kind::kPreset,
                   .id = 1,
                   .name = unused_name("preset", program),
                   .range = {0, static_cast<double>(program.presets.size())},
                   .options = {"(default)"}};
  for (const Preset& each : program.presets) preset.options.push_back(printable(each.name));
  parameters.push_back(std::move(preset));
  return parameters;
}

Range host_range(const Input& input) {
  const double value = input.default_value;
  if (input.type == Type::kTrigger) return {0, std::max(1.0, value)};
  Range range = input.range;
  const double reach = std::max(1.0, 4 * std::abs(value));
  if (std::isinf(range.min)) range.min = value > 0 ? 0 : -reach;
  if (std::isinf(range.max)) range.max = reach;
  return range;
}

bool is_logarithmic(Range range) { return range.min > 0 && range.max >= 10 * range.min; }

bool takes_midi(const Input& input) {
  return input.type == Type::kTrigger || input.cc || input.from_note != Input::FromNote::kNothing;
}

}  // namespace thrum::plugin
