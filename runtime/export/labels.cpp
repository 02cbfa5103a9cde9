#include "runtime/export/labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "base/options.h"
#include "base/text.h"
#include "graph/patch/patch.h"
#include "runtime/export/takes.h"

namespace thrum {
namespace {

bool has_value(const Input& input) {
  return input.type != Input::Type::kAudio && input.type != Input::Type::kTrigger;
}

std::string value_text(const Input& input, bool is_short) {
  if (input.type == Input::Type::kChoice) return input.options[std::lround(input.default_value)];
  const auto value = static_cast<float>(input.default_value);
  return is_short ? fmt::format("{:.4g}", value) : fmt::format("{}", value);
}

std::string stem_of(const TakeOptions& options) {
  return std::filesystem::path(options.patch).stem().string();
}

// Without what some system refuses in a file's name.
std::string for_a_name(std::string text) {
  std::ranges::replace_if(
      text,
      [](unsigned char c) {
        return c < ' ' ||
               std::string_view("/\\:*?\"<>|").find(static_cast<char>(c)) != std::string::npos;
      },
      '_');
  return text;
}

}  // namespace

Program program_of(const HeardTake& take, const Patch& patch) {
  Program program;
  program.name = patch.name;
  program.rate = take.audio.rate;
  program.inputs = patch.inputs;
  for (std::size_t c = 0; c < take.audio.channels.size(); ++c)
    program.outputs.push_back(fmt::format("out{}", c + 1));
  for (const auto& [name, value] : take.inputs) {
    auto input = std::ranges::find(program.inputs, name, &Input::name);
    if (input == program.inputs.end()) input = program.inputs.emplace(input);
    input->name = name;
    input->default_value = value;
    // The patch may have gained options since it was saved.
    if (value < input->range.min || value > input->range.max) input->type = Input::Type::kNumber;
  }
  return program;
}

std::string name_take(const TakeOptions& options, const Program& program, int number,
                      std::uint64_t seed) {
  if (options.name_pattern.empty()) return take_name(stem_of(options), number);
  std::map<std::string, std::string> fields{{"patch", stem_of(options)},
                                            {"take", fmt::format("{:03}", number)},
                                            {"seed", std::to_string(seed)},
                                            {"preset", options.compile.preset.value_or("default")}};
  if (!options.category.empty()) fields["category"] = options.category;
  for (const Input& input : program.inputs) {
    if (has_value(input)) fields.emplace(input.name, value_text(input, true));
  }
  std::string name;
  for (std::string_view rest = options.name_pattern; !rest.empty();) {
    const std::size_t open = std::min(rest.find('{'), rest.size());
    name += rest.substr(0, open);
    if (open == rest.size()) break;
    const std::size_t close = rest.find('}', open);
    if (close == std::string::npos) throw UsageError("--name has a '{' with no '}'");
    const std::string key(rest.substr(open + 1, close - open - 1));
    if (!fields.contains(key)) {
      if (key == "category")
        throw UsageError("{category} in --name needs --category, or a patch that has one");
      std::vector<std::string> known(fields.size());
      std::ranges::transform(fields, known.begin(), [](const auto& field) { return field.first; });
      throw UsageError(fmt::format("--name has no field '{}'{}", key, suggest(key, known)));
    }
    name += for_a_name(fields[key]);
    rest.remove_prefix(close + 1);
  }
  if (name != for_a_name(name))
    throw UsageError("--name gives a file's name, and cannot hold any of / \\ : * ? \" < > |");
  return name;
}

Metadata describe_take(const TakeOptions& options, const Program& program, std::uint64_t seed) {
  const std::string patch = printable(std::filesystem::path(options.patch).filename().string());
  std::string values;
  const auto add = [&](const std::string& setting) {
    values += (values.empty() ? "" : "; ") + printable(setting);
  };
  for (const Input& input : program.inputs) {
    if (has_value(input)) add(input.name + '=' + value_text(input, false));
  }
  for (const std::string& setting : options.compile.settings) {
    if (setting.find('.') < setting.find('=')) add(setting);  // of a node
  }
  return {.title = printable(program.name.empty() ? stem_of(options) : program.name),
          .description =
              fmt::format("{}, seed {}{}{}", patch, seed, values.empty() ? "" : ", ", values),
          .category = options.category,
          .fields = {{"THRUM_PATCH", patch},
                     {"THRUM_SEED", std::to_string(seed)},
                     {"THRUM_VALUES", values},
                     {"THRUM_PRESET", printable(options.compile.preset.value_or(""))}}};
}

}  // namespace thrum
