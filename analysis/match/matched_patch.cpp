#include "analysis/match/matched_patch.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "base/yaml/yaml_text.h"

namespace thrum::match {
namespace {

namespace fs = std::filesystem;

std::string file_of(const Model& model, const std::optional<std::string>& patch_path) {
  const std::string& path = model.program().files[0];
  if (path != model.name()) return model.name();  // it was found in the library
  const fs::path whole = fs::weakly_canonical(fs::absolute(path));
  if (!patch_path) return whole.generic_string();
  return fs::proximate(whole, fs::absolute(*patch_path).parent_path()).generic_string();
}

std::string number_or_nothing(double value) {
  return std::isfinite(value) ? with_digits(value, 9) : "";
}

PatchWriter::Fields fields_of(const Input& input, const std::string& value) {
  constexpr std::array kFromNote{"", "note", "freq", "ratio", "velocity", "gate"};
  const std::string cc = input.cc ? std::to_string(*input.cc) : "";
  if (input.type == Input::Type::kTrigger) {
    return {{"type", "trigger"},
            {"default", input.default_value == 1 ? "" : number_or_nothing(input.default_value)},
            {"note", input.note ? std::to_string(*input.note) : ""}};
  }
  if (input.type == Input::Type::kChoice) {
    std::vector<std::string> options(input.options.size());
    std::ranges::transform(input.options, options.begin(), yaml_scalar);
    return {{"type", "choice"},
            {"options", PatchWriter::list(options)},
            {"default", value.empty() ? options[input.default_value] : yaml_scalar(value)},
            {"cc", cc}};
  }
  return {{"default", value.empty() ? number_or_nothing(input.default_value) : value},
          {"min", number_or_nothing(input.range.min)},
          {"max", number_or_nothing(input.range.max)},
          {"unit", std::string(unit_name(input.unit))},
          {"cc", cc},
          {"midi", kFromNote[static_cast<int>(input.from_note)]}};
}

// A sub-patch's node has keys of its own with these names.
bool can_be_passed(const Input& input) {
  constexpr std::array kTaken{"type", "file", "voices", "latch", "bypass", "about"};
  return std::ranges::count(kTaken, input.name) == 0;
}

}  // namespace

std::string matched_patch(const Found& found, const std::string& target_path,
                          const std::optional<std::string>& patch_path) {
  const Program& program = found.model->program();
  const fs::path target = target_path;
  PatchWriter patch(
      target.stem().string(),
      fmt::format("{}, matched to {}", program.name.empty() ? found.model->name() : program.name,
                  target.filename().string()));
  if (program.duration_seconds) patch.duration(*program.duration_seconds);

  const auto changes = found.model->changes(found.setting);
  std::map<std::string, std::string> values(changes.begin(), changes.end());
  PatchWriter::Fields fields{{"file", yaml_scalar(file_of(*found.model, patch_path))}};
  for (const Input& input : program.inputs) {
    if (!can_be_passed(input)) continue;
    patch.input(input.name, fields_of(input, values[input.name]), input.about);
    fields.emplace_back(yaml_scalar(input.name), yaml_scalar(input.name));
  }
  for (const auto& [name, value] : changes) {
    if (name.find('.') != std::string::npos) fields.emplace_back(name, yaml_scalar(value));
  }

  std::string node = "model";
  while (std::ranges::count(program.inputs, node, &Input::name) > 0) node += '_';
  patch.node(node, "patch", std::move(fields));
  for (const std::string& output : program.outputs)
    patch.output(output, program.outputs.size() == 1 ? node : node + '.' + output);
  return patch.text();
}

}  // namespace thrum::match
