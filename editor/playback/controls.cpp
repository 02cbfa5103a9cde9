#include "editor/playback/controls.h"

#include <algorithm>
#include <cmath>

#include "runtime/score/score.h"

namespace thrum::editor {
namespace {

using Type = Input::Type;

void add_curve(Score& score, int index, const InputCurve& curve, double rate) {
  const std::size_t steps = curve.values.size() - 1;
  const auto frame = [&](std::size_t i) { return std::llround(curve.seconds * rate * i / steps); };
  for (std::size_t i = 0; i < steps; ++i) {
    score.events.push_back(
        {frame(i), index, curve.values[i + 1], static_cast<int>(frame(i + 1) - frame(i))});
  }
  // The patch is not judged silent before the last ramp has ended.
  score.events.push_back({frame(steps), index, curve.values.back()});
}

}  // namespace

float InputCurve::at(double time_seconds) const {
  const double place = std::clamp(time_seconds / seconds, 0.0, 1.0) * (values.size() - 1);
  const std::size_t before = std::min<std::size_t>(place, values.size() - 2);
  return std::lerp(values[before], values[before + 1], static_cast<float>(place - before));
}

float Controls::value(const Input& input) const {
  const auto found = moved.find(input.name);
  return found != moved.end() ? found->second : input.default_value;
}

std::optional<InputCurve> Controls::shifted(const Input& input) const {
  const auto found = variations.find(input.name);
  if (found == variations.end() || input.type == Type::kAudio) return std::nullopt;
  InputCurve curve = found->second.curve;
  const Scale scale = scale_of(input);
  const double shift = scale.position(value(input)) - scale.position(found->second.anchor);
  for (float& point : curve.values) {
    if (shift != 0) point = value_at(input, scale.position(point) + shift);
    // An edit may have narrowed the input since.
    point = std::clamp<double>(point, input.range.min, input.range.max);
  }
  return curve;
}

std::optional<RandomRange> Controls::range(const Input& input) const {
  const std::optional<InputCurve> ends = shifted(input);
  if (!ends || ends->seconds > 0) return std::nullopt;
  return RandomRange{ends->values[0], ends->values[1]};
}

std::optional<InputCurve> Controls::curve(const Input& input) const {
  std::optional<InputCurve> curve = shifted(input);
  if (!curve || curve->seconds == 0 || !holds_value(input)) return std::nullopt;
  return curve;
}

void Controls::set_range(const Input& input, RandomRange range) {
  const auto [low, high] = std::minmax(range.low, range.high);
  variations[input.name] = {{0, {low, high}}, value(input)};
}

void Controls::set_curve(const Input& input, InputCurve curve) {
  if (curve.values.size() < 2 || !(curve.seconds > 0))
    throw Error("a curve needs a length and two points");
  variations[input.name] = {std::move(curve), value(input)};
}

float Controls::value_in(const Strike& strike, const Input& input) const {
  if (const auto ends = range(input)) {
    Random random(derive_seed(strike.seed, input.name));
    if (input.type == Type::kChoice) return ends->low + random.below(ends->high - ends->low + 1);
    const Scale scale = scale_of(input);
    const Scale within{ends->low, ends->high, scale.logarithmic && ends->low > 0};
    const double drawn = parse_quantity(spell_input(input, within.value_at(random.uniform())));
    return std::clamp<float>(drawn, ends->low, ends->high);
  }
  if (const auto line = curve(input)) return line->values[0];
  const InputValues& played = holds_value(input) ? strike.from_note : strike.velocities;
  const auto found = played.find(input.name);
  return found != played.end() ? found->second : value(input);
}

float Controls::last_value(const Input& input) const {
  const std::optional<InputCurve> line = shifted(input);
  return line ? line->values.back() : value(input);
}

Score Controls::score(const Strike& strike, std::span<const Input> inputs, double rate) const {
  Score score;
  for (int i = 0; i < std::ssize(inputs); ++i) {
    const Input& input = inputs[i];
    const float start = value_in(strike, input);
    if (holds_value(input) && start != static_cast<float>(input.default_value))
      score.events.push_back({0, i, start});
    if (const auto line = curve(input)) add_curve(score, i, *line, rate);
  }
  for (int i = 0; i < std::ssize(inputs); ++i) {
    const Input& input = inputs[i];
    const bool fires = strike.velocities.empty() ? input.default_value != 0
                                                 : strike.velocities.contains(input.name);
    if (input.type == Type::kTrigger && fires)
      score.events.push_back({0, i, value_in(strike, input)});
  }
  std::ranges::stable_sort(score.events, {}, &Event::frame);
  return score;
}

bool holds_value(const Input& input) {
  return input.type == Type::kNumber || input.type == Type::kChoice;
}

Scale scale_of(const Input& input) {
  if (input.type == Type::kChoice) return {0, input.options.size() - 1.0};
  if (input.type == Type::kTrigger) return {0, std::max(1.0, input.default_value)};
  return whole_scale(as_param(input), input.default_value);
}

float value_at(const Input& input, double position) {
  const double value = scale_of(input).value_at(position);
  return input.type == Type::kChoice ? std::round(value)
                                     : parse_quantity(spell_input(input, value));
}

std::string spell_input(const Input& input, double value) {
  if (input.type == Type::kTrigger) return spell_number(value, 2);
  if (input.type != Type::kChoice) return spell_value(as_param(input), value);
  return input.options[std::lround(std::clamp(value, 0.0, input.options.size() - 1.0))];
}

float mutated(const Input& input, float value, double amount, Random& random) {
  if (input.type == Type::kChoice) {
    const int count = input.options.size();
    if (count < 2 || random.uniform() >= amount) return value;
    return (std::lround(value) + 1 + random.below(count - 1)) % count;
  }
  if (amount == 0) return value;
  // A step past an end comes back from it, so that values do not gather there.
  const double position = std::abs(scale_of(input).position(value) + amount * random.bipolar());
  return value_at(input, position > 1 ? 2 - position : position);
}

}  // namespace thrum::editor
