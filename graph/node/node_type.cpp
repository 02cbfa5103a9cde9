#include "graph/node/node_type.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.h"

namespace thrum {

Param Param::audio(std::string name, std::string help) {
  return {.name = std::move(name), .kind = Kind::kAudio, .help = std::move(help)};
}

Param Param::signal(std::string name, Unit unit, double value, Range range, std::string help) {
  return {std::move(name), Kind::kSignal, unit, value, range, std::move(help)};
}

Param Param::trigger(std::string name, std::string help) {
  return {.name = std::move(name), .kind = Kind::kTrigger, .help = std::move(help)};
}

Param Param::number(std::string name, Unit unit, double value, Range range, std::string help) {
  return {std::move(name), Kind::kNumber, unit, value, range, std::move(help)};
}

Param Param::integer(std::string name, int value, Range range, std::string help) {
  return {std::move(name), Kind::kInteger, Unit::kNone, 1.0 * value, range, std::move(help)};
}

Param Param::flag(std::string name, bool value, std::string help) {
  return {std::move(name), Kind::kFlag, Unit::kNone, value ? 1.0 : 0.0, {0, 1}, std::move(help)};
}

Param Param::choice(std::string name, std::vector<std::string> options, std::string help) {
  const Range range{0, options.size() - 1.0};
  return {.name = std::move(name),
          .kind = Kind::kChoice,
          .range = range,
          .help = std::move(help),
          .options = std::move(options)};
}

Param Param::choice_among(std::string name, std::string list, std::string help) {
  return {.name = std::move(name),
          .kind = Kind::kChoice,
          .range = {0, 0},
          .help = std::move(help),
          .options_from = std::move(list)};
}

Param Param::names(std::string name, std::size_t max_names, std::string help) {
  return {.name = std::move(name),
          .kind = Kind::kNames,
          .help = std::move(help),
          .max_items = max_names};
}

Param Param::file(std::string name, std::size_t max_files, std::string help) {
  return {.name = std::move(name),
          .kind = Kind::kFile,
          .help = std::move(help),
          .max_items = max_files};
}

Param Param::signal_list(std::string name, Unit unit, Range range, std::size_t max_entries,
                         std::string help) {
  return {.name = std::move(name),
          .kind = Kind::kSignalList,
          .unit = unit,
          .range = range,
          .help = std::move(help),
          .max_items = max_entries};
}

Param Param::table(std::string name, std::vector<Param> columns, std::size_t max_rows,
                   std::string help) {
  return {.name = std::move(name),
          .kind = Kind::kTable,
          .help = std::move(help),
          .columns = std::move(columns),
          .max_items = max_rows};
}

Param Param::required() && {
  is_required = true;
  return std::move(*this);
}

Param Param::fixed() && {
  is_fixed = true;
  return std::move(*this);
}

Param Param::control_rate() && {
  is_control_rate = true;
  return std::move(*this);
}

Param Param::or_at_start() && {
  fires_at_start = true;
  return std::move(*this);
}

std::string_view kind_name(Param::Kind kind) {
  constexpr std::array kNames{"audio",  "signal", "trigger",     "number", "integer", "flag",
                              "choice", "file",   "signal list", "table",  "names"};
  return kNames.at(static_cast<std::size_t>(kind));
}

ParamList& ParamList::add(std::initializer_list<Entry> entries) {
  for (const auto& [index, param] : entries) {
    if (index != std::ssize(params_)) {
      throw Error(fmt::format("parameter '{}' has index {}, but is listed at position {}",
                              param.name, index, params_.size()));
    }
    params_.push_back(param);
  }
  return *this;
}

const NodeType* Registry::find(std::string_view name) const {
  const auto type = std::ranges::find(types_, name, &NodeType::name);
  return type != types_.end() ? &*type : nullptr;
}

}  // namespace thrum
