// The one file that includes CLI11, which is slow to compile.
#include "cli/framework/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace thrum::cli {
namespace {

const CLI::Option* declare(CLI::App& app, const Option& option) {
  if (option.is_flag()) return app.add_flag(option.names)->disable_flag_override();
  CLI::Option* declared = app.add_option(option.names);
  if (option.is_positional() && option.is_repeated) declared->expected(1, -1)->allow_extra_args();
  return declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void refuse_leftovers(const Command& command, std::vector<std::string> leftovers) {
  std::erase(leftovers, "--");
  const auto option = std::ranges::find_if(leftovers, is_option_name);
  if (!leftovers.empty())
    command.refuse_unknown(option == leftovers.end() ? leftovers[0] : *option);
}

void store(const Option& option, const std::vector<std::string>& values) {
  if (values.empty() && option.is_required) throw UsageError(option.long_name() + " is required");
  for (const std::string& value : values) option.set(value);
}

}  // namespace

bool parse_arguments(const Command& command, std::span<const std::string> arguments) {
  CLI::App app;
  app.allow_extras();
  std::vector<const CLI::Option*> declared;
  for (const Option& option : command.options()) declared.push_back(declare(app, option));
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    return false;
  } catch (const CLI::ParseError& error) {
    const std::string message = error.what();
    throw UsageError(message.ends_with(" missing")
                         ? message.substr(0, message.find(':')) + " needs a value"
                         : message);
  }
  refuse_leftovers(command, app.remaining());
  for (std::size_t i = 0; i < declared.size(); ++i) {
    store(command.options()[i], declared[i]->results());
  }
  return true;
}

}  // namespace thrum::cli
