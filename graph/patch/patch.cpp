#include "graph/patch/patch.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/limits.h"
#include "base/text.h"
#include "graph/patch/category.h"
#include "graph/patch/formula.h"

namespace thrum {
namespace {

using Names = std::vector<std::string>;

double number(const Yaml& value, std::string_view what, Unit unit = Unit::kNone) {
  return with_location(value.where(), [&] { return parse_quantity(value.scalar(what), unit); });
}

std::string text(const Yaml& map, std::string_view key) {
  const Yaml* value = map.find(key);
  if (value == nullptr || value->kind == Yaml::Kind::kNull) return "";
  return value->scalar(fmt::format("'{}'", key));
}

// The index in `options` of the word under `key`; 0 when there is none.
template <class Enum>
Enum word(const Yaml& map, std::string_view key, const Names& options) {
  const Yaml* value = map.find(key);
  if (value == nullptr) return Enum{};
  const auto found = std::ranges::find(options, text(map, key));
  if (found == options.end()) {
    value->fail(fmt::format("unknown {} '{}'{}", key, value->text, suggest(value->text, options)));
  }
  return static_cast<Enum>(found - options.begin());
}

std::optional<int> midi_number(const Yaml& map, std::string_view key) {
  const Yaml* value = map.find(key);
  if (value == nullptr) return std::nullopt;
  const double found = number(*value, key);
  if (found < 0 || found > 127 || found != std::floor(found)) {
    value->fail(fmt::format("'{}' must be a whole number from 0 to 127", key));
  }
  return static_cast<int>(found);
}

const std::string& checked_name(const Yaml& key) {
  if (!is_name(key.text)) {
    key.fail(fmt::format(
        "'{}' cannot be a name: use letters, digits and _, and do not start with a digit",
        key.text));
  }
  return key.text;
}

void read_number_input(const Yaml& map, Input& input) {
  input.unit = word<Unit>(map, "unit", {"none", "Hz", "s", "gain", "ratio"});
  const auto bound = [&](std::string_view key, double otherwise) {
    const Yaml* value = map.find(key);
    if (value == nullptr) return otherwise;
    const double found = number(*value, fmt::format("'{}'", key), input.unit);
    if (input.unit == Unit::kNone) input.unit = scan_quantity(trim(value->text))->unit;
    return found;
  };
  input.range = {bound("min", input.range.min), bound("max", input.range.max)};
  if (input.range.min > input.range.max) map.find("min")->fail("'min' is greater than 'max'");
  input.default_value = bound("default", std::clamp(0.0, input.range.min, input.range.max));
  input.from_note =
      word<Input::FromNote>(map, "midi", {"none", "note", "freq", "ratio", "velocity", "gate"});
  if (map.find("cc") != nullptr && !std::isfinite(input.range.max - input.range.min)) {
    map.find("cc")->fail("a controller sweeps the input's range, so give it a 'min' and a 'max'");
  }
}

void read_choice_input(const Yaml& map, Input& input) {
  const Yaml* options = map.find("options");
  if (options == nullptr || options->list("'options'").empty()) {
    throw Error(input.where, fmt::format("choice '{}' needs a list of 'options'", input.name));
  }
  std::set<std::string_view> seen;
  for (const Yaml& option : options->items) {
    input.options.push_back(option.scalar("an option"));
    if (!seen.insert(option.text).second) {
      option.fail(fmt::format("the option '{}' is repeated", option.text));
    }
  }
  input.range = {0, input.options.size() - 1.0};
}

double read_value(const Input& input, const Yaml& value, const std::string& what, Patch& patch) {
  const double parsed =
      with_location(value.where(), [&] { return input.parse(value.scalar(what)); });
  if (const std::string doubt = input.doubt(value.text); !doubt.empty()) {
    patch.warnings.emplace_back(value.where(), doubt);
  }
  return parsed;
}

Input read_input(const Yaml& key, const Yaml& map, Patch& patch) {
  Input input;
  input.name = checked_name(key);
  input.where = key.where();
  const std::string what = fmt::format("input '{}'", input.name);
  const Names types{"number", "trigger", "choice", "audio"};
  input.type = word<Input::Type>(map.map(what), "type", types);
  const auto allow = [&](Names keys) {
    keys.insert(keys.begin(), {"type", "about"});
    map.allow_keys(keys, types[static_cast<int>(input.type)] + ' ' + what);
  };
  switch (input.type) {
    case Input::Type::kNumber:
      allow({"default", "min", "max", "unit", "cc", "midi"});
      read_number_input(map, input);
      break;
    case Input::Type::kTrigger:
      allow({"default", "note"});
      input.default_value = 1;
      input.range.min = 0;
      break;
    case Input::Type::kChoice:
      allow({"options", "default", "cc"});
      read_choice_input(map, input);
      break;
    case Input::Type::kAudio:
      allow({});
      break;
  }
  if (const Yaml* value = map.find("default")) {
    input.default_value = read_value(input, *value, "'default'", patch);
  }
  input.about = text(map, "about");
  input.note = midi_number(map, "note");
  input.cc = midi_number(map, "cc");
  return input;
}

void read_presets(const Yaml& map, Patch& patch) {
  if (map.map("'presets'").keys.size() * patch.inputs.size() > kMaxExpandedValues) {
    map.fail(fmt::format("the presets times the inputs come to more than {}", kMaxExpandedValues));
  }
  std::vector<std::optional<double>> defaults;
  std::map<std::string_view, int> indices;
  for (const Input& input : patch.inputs) {
    const bool played = input.type == Input::Type::kAudio || input.type == Input::Type::kTrigger ||
                        input.from_note != Input::FromNote::kNothing;
    indices[input.name] = static_cast<int>(defaults.size());
    defaults.push_back(played ? std::nullopt : std::optional(input.default_value));
  }
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    Preset preset{map.keys[i].text, defaults};
    if (preset.name.empty()) map.keys[i].fail("a preset needs a name");
    const Yaml& values = map.items[i].map(fmt::format("preset '{}'", preset.name));
    for (std::size_t k = 0; k < values.keys.size(); ++k) {
      const Yaml& key = values.keys[k];
      const auto known = indices.find(key.text);
      const int input = known != indices.end() ? known->second : with_location(key.where(), [&] {
        return find_input(patch.inputs, key.text);
      });
      preset.values[input] =
          read_value(patch.inputs[input], values.items[k], '\'' + key.text + '\'', patch);
    }
    patch.presets.push_back(std::move(preset));
  }
}

void check_version(const Yaml& root) {
  if (root.kind == Yaml::Kind::kNull) root.fail("the file is empty");
  const Yaml* version = root.find("thrum");
  if (version == nullptr) {
    root.fail(fmt::format("not a Thrum patch: it has no line 'thrum: {}'", kFormatVersion));
  }
  if (number(*version, "'thrum'") != kFormatVersion) {
    version->fail(fmt::format("the patch has format version {}, and this Thrum reads version {}",
                              version->text, kFormatVersion));
  }
}

// Moves the entries out of the map under `key`.
std::vector<Patch::Entry> take_entries(Yaml& root, std::string_view key) {
  std::vector<Patch::Entry> entries;
  const auto found = std::ranges::find(root.keys, key, &Yaml::text);
  if (found == root.keys.end()) return entries;
  Yaml& map = root.items[found - root.keys.begin()];
  for (std::size_t i = 0; i < map.map(fmt::format("'{}'", key)).keys.size(); ++i) {
    entries.push_back({checked_name(map.keys[i]), map.keys[i].where(), std::move(map.items[i])});
  }
  return entries;
}

void read_labels(const Yaml& root, Patch& patch) {
  if (const Yaml* tags = root.find("tags"); tags != nullptr && tags->kind != Yaml::Kind::kNull) {
    for (const Yaml& tag : tags->list("'tags'")) patch.tags.push_back(tag.scalar("a tag"));
  }
  patch.category = text(root, "category");
  if (!patch.category.empty() && !is_ucs_id(patch.category)) {
    root.find("category")
        ->fail(fmt::format("'{}' is not a UCS CatID, such as GLASImpt; other words go in 'tags'",
                           patch.category));
  }
}

std::array<double, 2> read_position(const Yaml& value) {
  const std::vector<Yaml>& point = value.list("a position");
  if (point.size() != 2) value.fail("a position is two numbers, as in [420, 80]");
  return {number(point[0], "x"), number(point[1], "y")};
}

void read_layout(const Yaml& map, Patch& patch) {
  for (std::size_t i = 0; i < map.map("'layout'").keys.size(); ++i) {
    patch.layout[map.keys[i].text] = read_position(map.items[i]);
  }
}

// Only the editor shows them.
void check_notes(const Yaml& list) {
  for (const Yaml& note : list.list("'notes'")) {
    note.allow_keys(Names{"text", "at", "around"}, "a note");
    text(note, "text");
    if (const Yaml* at = note.find("at")) read_position(*at);
    if (const Yaml* around = note.find("around")) {
      for (const Yaml& box : around->list("'around'")) box.scalar("a name");
    }
  }
}

}  // namespace

Patch parse_patch(std::string_view bytes, const std::string& path) {
  Yaml root = parse_yaml(bytes, path);
  check_version(root);
  root.allow_keys(Names{"thrum", "name", "about", "credit", "tags", "category", "duration",
                        "inputs", "presets", "nodes", "outputs", "layout", "notes"},
                  "a patch");

  Patch patch;
  patch.path = path;
  patch.name = text(root, "name");
  patch.about = text(root, "about");
  patch.credit = text(root, "credit");
  read_labels(root, patch);
  if (const Yaml* duration = root.find("duration")) {
    patch.duration_seconds = number(*duration, "'duration'", Unit::kSeconds);
    if (*patch.duration_seconds <= 0) duration->fail("'duration' must be more than 0");
  }
  std::set<std::string_view> input_names;
  if (const Yaml* inputs = root.find("inputs")) {
    for (std::size_t i = 0; i < inputs->map("'inputs'").keys.size(); ++i) {
      patch.inputs.push_back(read_input(inputs->keys[i], inputs->items[i], patch));
      input_names.insert(inputs->keys[i].text);
    }
  }
  if (const Yaml* presets = root.find("presets")) read_presets(*presets, patch);
  patch.nodes = take_entries(root, "nodes");
  for (const Patch::Entry& node : patch.nodes) {
    if (input_names.contains(node.name)) {
      throw Error(node.where, fmt::format("'{}' is the name of an input too; inputs and nodes "
                                          "share one set of names",
                                          node.name));
    }
  }
  patch.outputs = take_entries(root, "outputs");
  if (patch.outputs.empty()) root.fail("the patch has no 'outputs'; add one, as in 'out: NODE'");
  if (patch.outputs.size() > kMaxChannels) {
    throw Error(patch.outputs[kMaxChannels].where,
                fmt::format("a patch may have at most {} outputs", kMaxChannels));
  }
  if (const Yaml* layout = root.find("layout")) read_layout(*layout, patch);
  if (const Yaml* notes = root.find("notes")) check_notes(*notes);
  return patch;
}

}  // namespace thrum
