#include "editor/ui/browser/defaults.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "base/yaml/edit/rewrite.h"
#include "base/yaml/edit/tree.h"
#include "graph/patch/patch.h"

namespace thrum::editor {
namespace {

// As short as a float allows, unless that would leave the range.
std::string spell(const Input& input, float value) {
  const auto [min, max] = input.range;
  if (input.type == Input::Type::kChoice)
    return input.options.at(std::lround(std::clamp<double>(value, min, max)));
  const std::string brief = fmt::format("{}", value);
  const double read = parse_quantity(brief);
  return read >= min && read <= max ? brief : fmt::format("{}", std::clamp(read, min, max));
}

}  // namespace

std::string with_defaults(const std::string& text, const std::string& path,
                          const std::map<std::string, float>& values) {
  if (values.empty()) return text;
  ParsedText old{decode_text(text, path), {}};
  old.root = parse_yaml(old.text, path);
  Yaml wanted = old.root;
  for (const Input& input : parse_patch(text, path).inputs) {
    const auto value = values.find(input.name);
    const bool is_number = input.type == Input::Type::kNumber;
    if (value == values.end() || !(is_number || input.type == Input::Type::kChoice)) continue;
    Yaml& settings = entry(entry(wanted, "inputs"), input.name);
    entry(settings, "default") = scalar(spell(input, value->second));
    // The old default may have been all that gave the unit.
    if (input.unit != Unit::kNone)
      entry(settings, "unit") = scalar(std::string(unit_name(input.unit)));
  }
  return rewrite(old, wanted, path).text;
}

}  // namespace thrum::editor
