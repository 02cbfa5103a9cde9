#include "cli/framework/machine_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/json.h"

namespace thrum::cli {

std::string command_json(const std::string& name, const Command& command) {
  const auto option_json = [](const Option& option) {
    return fmt::format(R"({{"name": {}, "value": {}, "help": {}, "required": {}, "repeated": {}}})",
                       json_string(option.long_name()), json_string(option.value_name),
                       json_string(option.help), option.is_required, option.is_repeated);
  };
  return fmt::format(R"({{"name": {}, "summary": {}, "options": {}}})", json_string(name),
                     json_string(command.summary()), json_array(command.options(), option_json));
}

std::string message_json(std::string_view kind, std::string_view text) {
  return fmt::format("{{\"kind\": {}, \"text\": {}}}\n", json_string(kind), json_string(text));
}

std::string progress_json(std::optional<double> fraction, std::string_view text) {
  const bool known = fraction && std::isfinite(*fraction);
  return fmt::format("{{\"fraction\": {}, \"text\": {}}}\n",
                     known ? fmt::format("{:.4f}", std::clamp(*fraction, 0.0, 1.0)) : "null",
                     json_string(text));
}

}  // namespace thrum::cli
