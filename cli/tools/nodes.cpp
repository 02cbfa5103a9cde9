// thrum nodes: the node descriptors as terminal text, as Markdown and as JSON.
#include <fmt/core.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <string>

#include "cli/framework/command.h"
#include "cli/framework/help.h"
#include "graph/node/node_type.h"
#include "nodes/registry.h"

namespace thrum::cli {
namespace {

using Kind = Param::Kind;

// Sorted, so that the order of the registry's lines does not matter.
std::map<std::string, std::vector<const NodeType*>> by_category(std::span<const NodeType> types) {
  std::map<std::string, std::vector<const NodeType*>> groups;
  for (const NodeType& type : types) groups[type.category].push_back(&type);
  for (auto& group : groups) std::ranges::sort(group.second, {}, &NodeType::name);
  return groups;
}

std::string summary(const NodeType& type) {
  const std::size_t stop = type.help.find(". ");
  return stop == std::string::npos ? type.help : type.help.substr(0, stop + 1);
}

std::string example(const NodeType& type) {
  return fmt::format("{{type: {}{}{}}}", type.name, type.example.empty() ? "" : ", ", type.example);
}

std::string unit_suffix(Unit unit) {
  return unit == Unit::kHertz || unit == Unit::kSeconds ? fmt::format(" {}", unit_name(unit)) : "";
}

std::string kind_text(const Param& param) {
  std::string text = (param.is_fixed ? "fixed " : "") + std::string(kind_name(param.kind));
  if (param.unit == Unit::kGain || param.unit == Unit::kRatio) {
    text += fmt::format(" ({})", unit_name(param.unit));
  }
  return text;
}

bool is_numeric(Kind kind) {
  return kind == Kind::kSignal || kind == Kind::kNumber || kind == Kind::kInteger;
}

std::string default_text(const Param& param) {
  if (param.is_required) return "required";
  if (param.fires_at_start) return "once at the start";
  if (param.kind == Kind::kFlag) return param.default_value != 0 ? "true" : "false";
  if (!param.options_from.empty()) return "the first";
  if (param.kind == Kind::kChoice) return param.options.at(std::lround(param.default_value));
  if (!is_numeric(param.kind)) return "";
  return fmt::format("{:.6g}{}", param.default_value, unit_suffix(param.unit));
}

std::string values_text(const Param& param) {
  if (!param.options_from.empty()) return "one of " + param.options_from;
  if (param.kind == Kind::kNames) return fmt::format("up to {} names", param.max_items);
  if (param.kind == Kind::kChoice) return alternatives(param.options);
  if (param.kind == Kind::kTable) return fmt::format("up to {} rows", param.max_items);
  if (param.kind == Kind::kFile && param.max_items > 1) {
    return fmt::format("up to {} files", param.max_items);
  }
  const std::string range = describe(param.range) + unit_suffix(param.unit);
  if (param.kind == Kind::kSignalList) {
    return fmt::format("up to {} entries, each {}", param.max_items, range);
  }
  return is_numeric(param.kind) ? range : "";
}

// The parameters, with a table's columns after it as "modes[].freq".
std::vector<Param> flat_params(const NodeType& type) {
  std::vector<Param> params;
  for (const Param& param : type.params) {
    params.push_back(param);
    for (const Param& column : param.columns) {
      params.emplace_back(column).name = param.name + "[]." + column.name;
    }
  }
  return params;
}

std::string port_text(const Port& port) { return (port.is_trigger ? "Trigger. " : "") + port.help; }

// Outside `code`, Markdown would take these characters for markup. In a table, | always is.
std::string escaped(std::string_view text, bool in_table = true) {
  std::string result;
  bool in_code = false;
  for (const char c : text) {
    in_code ^= c == '`';
    if ((c == '|' && in_table) || (!in_code && (c == '*' || c == '<'))) result += '\\';
    result += c == '\n' && in_table ? ' ' : c;
  }
  return result;
}

// One line for each type, by category.
std::string list_nodes(std::span<const NodeType> types) {
  std::string text;
  for (const auto& [category, members] : by_category(types)) {
    Glossary entries;
    for (const NodeType* type : members) entries.emplace_back(type->name, summary(*type));
    text += fmt::format("{}\n{}\n", category, format_glossary(entries));
  }
  return text + "'thrum nodes TYPE' describes one type.\n";
}

std::string describe_node(const NodeType& type) {
  Glossary params;
  for (const Param& param : flat_params(type)) {
    std::vector<std::string> facts{kind_text(param), values_text(param), default_text(param)};
    if (!facts.back().empty() && !param.is_required) facts.back().insert(0, "default ");
    std::erase(facts, "");
    params.emplace_back(param.name, fmt::format("{}\n{}", fmt::join(facts, "; "), param.help));
  }
  Glossary outputs;
  for (const Port& port : type.outputs) outputs.emplace_back(port.name, port_text(port));
  return fmt::format("{} ({})\n\n{}\nParameters\n{}\nOutputs\n{}\nExample\n  {}\n", type.name,
                     type.category, wrap(type.help), format_glossary(params),
                     format_glossary(outputs), example(type));
}

std::string node_markdown(const NodeType& type) {
  std::string text = fmt::format("### {}\n\n{}\n\n```yaml\n{}\n```\n\n", type.name,
                                 escaped(type.help, false), example(type));
  text += "| Parameter | Kind | Default | Values | Meaning |\n|---|---|---|---|---|\n";
  for (const Param& param : flat_params(type)) {
    text += fmt::format("| `{}` | {} | {} | {} | {} |\n", param.name, kind_text(param),
                        default_text(param), values_text(param), escaped(param.help));
  }
  text += "\n| Output | Meaning |\n|---|---|\n";
  for (const Port& port : type.outputs) {
    text += fmt::format("| `{}` | {} |\n", port.name, escaped(port_text(port)));
  }
  return text;
}

// The whole reference page, and one type's section of it.
std::string nodes_markdown(std::span<const NodeType> types) {
  std::string index = R"(# Nodes

`thrum nodes --markdown` writes this page from the nodes' descriptors.

| Kind | A patch gives it |
|---|---|
| audio | a wire or formula to be processed; silent by default |
| signal | a number, a wire or a formula |
| trigger | a wire or formula of triggers |
| number, integer | a value that is fixed when the patch is compiled |
| flag | `true` or `false` |
| choice | one of its options or, unless it is fixed, a choice input |
| file | a path relative to the patch, or a list where several are allowed |
| signal list | a list of numbers, wires or formulas |
| table | a list of rows, whose columns are shown as `name[].column` |

A gain may be written in dB, and a ratio in semitones (`st`). In the examples, `source` is any
audio signal and `hit` any trigger. Beside these types, `type: patch` plays another patch.

| Node | Category | Summary |
|---|---|---|
)";
  std::string sections;
  for (const auto& [category, members] : by_category(types)) {
    sections += fmt::format("\n## Category: {}\n", category);
    for (const NodeType* type : members) {
      index += fmt::format("| [`{0}`](#{0}) | {1} | {2} |\n", type->name, category,
                           escaped(summary(*type)));
      sections += '\n' + node_markdown(*type);
    }
  }
  return index + sections;
}

// In the JSON every key is always there; what does not apply is null or empty.
using Json = nlohmann::ordered_json;

Json default_of(const Param& param) {
  if (param.is_required) return nullptr;
  switch (param.kind) {
    case Param::Kind::kSignal:
    case Param::Kind::kNumber:
      return param.default_value;
    case Param::Kind::kInteger:
      return static_cast<int>(param.default_value);
    case Param::Kind::kFlag:
      return param.default_value != 0;
    case Param::Kind::kChoice:
      if (param.options.empty()) return nullptr;
      return param.options.at(static_cast<std::size_t>(param.default_value));
    default:
      return nullptr;
  }
}

// An infinite bound is written as null.
Json to_array(std::span<const Param> params) {
  Json array = Json::array();
  for (const Param& param : params) {
    array.push_back({{"name", param.name},
                     {"kind", kind_name(param.kind)},
                     {"help", param.help},
                     {"unit", unit_name(param.unit)},
                     {"default", default_of(param)},
                     {"min", param.range.min},
                     {"max", param.range.max},
                     {"options", param.options},
                     {"options_from", param.options_from},
                     {"columns", to_array(param.columns)},
                     {"max_items", param.max_items},
                     {"required", param.is_required},
                     {"fixed", param.is_fixed},
                     {"fires_at_start", param.fires_at_start}});
  }
  return array;
}

Json to_object(const NodeType& type) {
  Json outputs = Json::array();
  for (const Port& port : type.outputs) {
    outputs.push_back({{"name", port.name}, {"help", port.help}, {"trigger", port.is_trigger}});
  }
  return {{"name", type.name},  {"category", type.category},
          {"help", type.help},  {"params", to_array(type.params)},
          {"outputs", outputs}, {"example", type.example}};
}

std::string node_json(const NodeType& type) { return to_object(type).dump(2) + '\n'; }

// An array of objects, and one such object.
std::string nodes_json(std::span<const NodeType> types) {
  Json array = Json::array();
  for (const NodeType& type : types) array.push_back(to_object(type));
  return array.dump(2) + '\n';
}

struct Flags {
  std::string type;
  bool json = false;
  bool markdown = false;
};

std::string reference(const Flags& flags) {
  if (flags.json && flags.markdown) throw UsageError("choose --json or --markdown, not both");
  const std::vector<NodeType>& types = builtin_nodes().types();
  if (flags.type.empty()) {
    return (flags.json ? nodes_json : flags.markdown ? nodes_markdown : list_nodes)(types);
  }
  if (flags.type == "patch") {
    throw Error("a 'patch' node plays another patch, and takes 'file', 'voices' and its inputs");
  }
  const NodeType* type = builtin_nodes().find(flags.type);
  if (type == nullptr) {
    throw Error(
        fmt::format("unknown node type '{}'{}", flags.type, suggest(flags.type, names_of(types))));
  }
  return (flags.json ? node_json : flags.markdown ? node_markdown : describe_node)(*type);
}

}  // namespace

void nodes_command(Command& command) {
  auto& flags = command.storage<Flags>();
  command.describe("Lists the node types, or describes one.");
  command.text("TYPE", "", flags.type, "The type to describe.");
  command.flag("--json", flags.json, "Prints the descriptors as JSON.");
  command.flag("--markdown", flags.markdown, "Prints the reference page.");
  command.action([&flags] {
    fmt::print("{}", reference(flags));
    return 0;
  });
}

}  // namespace thrum::cli
