// The reference as JSON. Every key is always there; what does not apply is null or empty.
#include <nlohmann/json.hpp>

#include "cli/tools/node_reference.h"

namespace thrum::cli {
namespace {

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

}  // namespace

std::string node_json(const NodeType& type) { return to_object(type).dump(2) + '\n'; }

std::string nodes_json(std::span<const NodeType> types) {
  Json array = Json::array();
  for (const NodeType& type : types) array.push_back(to_object(type));
  return array.dump(2) + '\n';
}

}  // namespace thrum::cli
