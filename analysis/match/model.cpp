#include "analysis/match/model.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/match/profile.h"
#include "base/yaml/yaml_text.h"
#include "graph/engine/instance.h"
#include "graph/patch/patch.h"
#include "nodes/registry.h"
#include "runtime/installation.h"
#include "runtime/locate.h"

namespace thrum::match {
namespace {

// How far either way a value may go when nothing else bounds it.
constexpr double kReach = 4;
constexpr int kDigits = 4;

std::shared_ptr<const Program> compile(const std::string& path, std::vector<std::string> settings) {
  return compile_file(
      path, builtin_nodes(),
      {.rate = kProfileRate, .settings = std::move(settings), .locate = locate_or_suggest});
}

// Empty where the value gives no scale to go by.
Range around(double value, Range limits) {
  const auto [low, high] = std::minmax({value / kReach, value * kReach});
  return {std::max(low, limits.min), std::min(high, limits.max)};
}

struct FoundParam {
  Param param;
  std::string written;  // empty if the patch leaves it out
};

FoundParam find_param(const std::string& path, const std::string& name) {
  const Patch patch = parse_patch(read_file(path), path);
  const std::size_t dot = name.find('.');
  const std::string node_name = name.substr(0, dot);
  const std::string rest = name.substr(dot + 1);
  const auto node = std::ranges::find(patch.nodes, node_name, &Patch::Entry::name);
  if (node == patch.nodes.end()) {
    throw Error(fmt::format("'{}' has no node '{}'{}", path, node_name,
                            suggest(node_name, names_of(patch.nodes))));
  }
  const Yaml* value = node->value.find(rest);
  const std::string written = value != nullptr ? value->text : "";
  if (const NodeType* type = builtin_nodes().find(node->value.find("type")->text)) {
    const auto param = std::ranges::find(type->params, rest, &Param::name);
    if (param != type->params.end()) return {*param, written};
    throw Error(fmt::format("{} '{}' has no parameter '{}'{}", type->name, node_name, rest,
                            suggest(rest, names_of(type->params))));
  }
  const std::string inner = locate_file(path, node->value.find("file")->text, /*is_patch=*/true);
  if (rest.find('.') != std::string::npos) {
    FoundParam found = find_param(inner, rest);
    if (value != nullptr) found.written = written;
    return found;
  }
  const std::vector<Input> inputs = parse_patch(read_file(inner), inner).inputs;
  return {as_param(inputs[find_input(inputs, rest)]), written};
}

Range parse_range(const std::string& text, Unit unit) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) throw Error("expected a range such as =200:2kHz");
  const Range range{parse_quantity(text.substr(0, colon), unit),
                    parse_quantity(text.substr(colon + 1), unit)};
  if (!(range.min < range.max)) throw Error("the range must rise");
  return range;
}

Control freed_control(const std::string& path, const std::string& text) {
  using Kind = Param::Kind;
  const std::size_t equals = text.find('=');
  Control control{.name = text.substr(0, equals)};
  if (control.name.find('.') == std::string::npos)
    throw Error("expected NODE.PARAM; a patch's inputs are always searched");
  const auto [param, written] = find_param(path, control.name);
  if (param.kind == Kind::kChoice && !param.options.empty()) {
    control.options = param.options;
    const auto option = std::ranges::find(param.options, written);
    control.default_value = written.empty()                 ? param.default_value
                            : option != param.options.end() ? option - param.options.begin()
                                                            : 0;
    return control;
  }
  if (param.kind != Kind::kSignal && param.kind != Kind::kNumber)
    throw Error(fmt::format("a {} parameter cannot be searched", kind_name(param.kind)));

  const std::optional<Quantity> number = scan_quantity(written);
  const bool is_formula = !written.empty() && (!number || number->length < written.size());
  control.default_value = number && !is_formula ? number->value : param.default_value;
  if (equals != std::string::npos) {
    control.range = parse_range(text.substr(equals + 1), param.unit);
    if (control.range.min < param.range.min || control.range.max > param.range.max)
      throw Error("the parameter's range is " + describe(param.range));
  } else if (is_formula) {
    control = {control.name, -1, 1, around(1, {}), {}, written};
  } else {
    const bool is_small = param.range.max - param.range.min <= 2;
    control.range = is_small ? param.range : around(control.default_value, param.range);
    if (!(control.range.min < control.range.max))
      throw Error(fmt::format("it is 0 now, so give its range, as {}=LOW:HIGH", control.name));
  }
  return control;
}

bool is_logarithmic(Range range) { return range.min > 0; }

}  // namespace

double Control::value_at(double place) const {
  if (place == place_of(default_value)) return default_value;
  place = std::clamp(place, 0.0, 1.0);
  const double value = is_logarithmic(range) ? range.min * std::pow(range.max / range.min, place)
                                             : std::lerp(range.min, range.max, place);
  return std::clamp(round_to_digits(value, kDigits), range.min, range.max);
}

double Control::place_of(double value) const {
  value = std::clamp(value, range.min, range.max);
  return is_logarithmic(range) ? std::log(value / range.min) / std::log(range.max / range.min)
                               : (value - range.min) / (range.max - range.min);
}

Model::Model(std::string name, std::span<const std::string> freed)
    : name_(std::move(name)), program_(compile(find_patch(name_), {})), has_freed_(!freed.empty()) {
  for (int i = 0; i < std::ssize(program_->inputs); ++i) {
    const Input& input = program_->inputs[i];
    Control control{input.name, i, input.default_value, input.range, input.options};
    if (!std::isfinite(input.range.max - input.range.min))
      control.range = around(input.default_value, input.range);
    // One recording cannot tell how much takes differ, and the search would always ask for none.
    const bool is_searched = input.type == Input::Type::kNumber && input.name != "variation" &&
                             control.range.min < control.range.max;
    if (is_searched || input.type == Input::Type::kChoice) add(std::move(control));
  }
  for (const std::string& text : freed) {
    try {
      add(freed_control(program_->files[0], text));
    } catch (const Error& error) {
      throw Error(fmt::format("cannot free '{}': {}", text, error.cause()));
    }
  }
}

void Model::add(Control control) {
  (control.options.empty() ? numbers_ : choices_).push_back(std::move(control));
}

bool Model::is_slow() const { return name_.starts_with("neural/") || program_->works_ahead; }

Setting Model::defaults() const { return setting_of({}); }

Setting Model::setting_of(const Preset& preset) const {
  const auto value_of = [&](const Control& control) {
    const bool is_listed = control.input >= 0 && control.input < std::ssize(preset.values);
    return is_listed ? preset.values[control.input].value_or(control.default_value)
                     : control.default_value;
  };
  Setting setting;
  for (const Control& number : numbers_)
    setting.places.push_back(number.place_of(value_of(number)));
  for (const Control& choice : choices_) setting.options.push_back(value_of(choice));
  return setting;
}

std::vector<std::pair<std::string, std::string>> Model::changes(const Setting& setting) const {
  std::vector<std::pair<std::string, std::string>> changed;
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    if (setting.options[i] != choices_[i].default_value)
      changed.emplace_back(choices_[i].name, choices_[i].options[setting.options[i]]);
  }
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    const Control& number = numbers_[i];
    const double value = number.value_at(setting.places[i]);
    if (value == number.default_value) continue;
    const std::string digits = with_digits(value, 2 * kDigits);
    changed.emplace_back(number.name, number.formula.empty()
                                          ? digits
                                          : fmt::format("({}) * {}", number.formula, digits));
  }
  return changed;
}

Sound Model::play(const Setting& setting, std::uint64_t seed, double one_shot_seconds,
                  double endless_seconds) const {
  std::vector<std::string> inner;
  if (has_freed_) {
    for (const auto& [name, value] : changes(setting)) {
      if (name.find('.') != std::string::npos) inner.push_back(name + '=' + value);
    }
  }
  Instance instance(inner.empty() ? program_ : compile(program_->files[0], inner), seed,
                    RenderMode::kOffline);
  for (std::size_t i = 0; i < numbers_.size(); ++i)
    instance.set(numbers_[i].input, numbers_[i].value_at(setting.places[i]));
  for (std::size_t i = 0; i < choices_.size(); ++i)
    instance.set(choices_[i].input, setting.options[i]);
  for (int i = 0; i < std::ssize(program_->inputs); ++i) {
    const Input& input = program_->inputs[i];
    if (input.type == Input::Type::kTrigger && input.default_value > 0)
      instance.set(i, input.default_value);
  }

  constexpr int kBlock = 1024;
  Sound sound{.samples = {}, .is_endless = instance.endless()};
  const double frames = (sound.is_endless ? endless_seconds : one_shot_seconds) * kProfileRate;
  std::vector<float> block(kBlock * program_->outputs.size());
  std::vector<float*> channels(program_->outputs.size());
  for (std::size_t c = 0; c < channels.size(); ++c) channels[c] = &block[c * kBlock];
  sound.samples.reserve(frames + kBlock);
  do {
    instance.process({}, channels, kBlock);
    for (std::size_t i = kBlock; i < block.size(); ++i) block[i % kBlock] += block[i];
    sound.samples.insert(sound.samples.end(), block.begin(), block.begin() + kBlock);
  } while (sound.samples.size() < frames && (sound.is_endless || !instance.silent()));
  return sound;
}

}  // namespace thrum::match
