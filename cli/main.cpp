// The `thrum` program: finds the command and runs it.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <span>

#include "base/json.h"
#include "base/version.h"
#include "cli/fit/fit.h"
#include "cli/framework/arguments.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "cli/framework/exit_status.h"
#include "cli/framework/help.h"
#include "cli/framework/interrupt.h"
#include "nodes/dsp/core/simd.h"

namespace thrum::cli {

#define THRUM_COMMAND(stem, words) void stem##_command(Command& command);
#define THRUM_FIT(name)
#include "cli/commands.inc"
#undef THRUM_FIT
#undef THRUM_COMMAND

namespace {

struct Entry {
  std::string words;
  std::function<void(Command&)> declare;
};

Entry fit_entry(const FitMethod& method) {
  return {"fit " + method.name, [&method](Command& command) { declare_fit(command, method); }};
}

// The commands whose words start with `group`, which is empty or ends with a space.
std::vector<Entry> commands_in(const std::string& group) {
  std::vector<Entry> entries{
#define THRUM_COMMAND(stem, words) {words, stem##_command},
#define THRUM_FIT(name) fit_entry(find_fit_method(name)),
#include "cli/commands.inc"
#undef THRUM_FIT
#undef THRUM_COMMAND
  };
  for (const FitMethod& method : fit_methods()) {
    Entry entry = fit_entry(method);
    if (std::ranges::count(entries, entry.words, &Entry::words) == 0)
      entries.push_back(std::move(entry));
  }
  std::erase_if(entries, [&](const Entry& entry) { return !entry.words.starts_with(group); });
  return entries;
}

std::vector<std::string> next_words(const std::string& group) {
  std::vector<std::string> words;
  for (const Entry& entry : commands_in(group)) {
    const std::string rest = entry.words.substr(group.size());
    const std::string word = rest.substr(0, rest.find(' '));
    if (std::ranges::find(words, word) == words.end()) words.push_back(word);
  }
  return words;
}

std::string overview(const std::string& group) {
  Glossary commands;
  for (const Entry& entry : commands_in(group)) {
    Command command;
    entry.declare(command);
    commands.emplace_back(entry.words.substr(group.size()), command.summary());
  }
  return fmt::format(
      "Usage: thrum {0}COMMAND [arguments]\n\n{1}\n"
      "'thrum {0}COMMAND --help' explains a command; 'thrum --version' prints the version.\n",
      group, format_glossary(commands));
}

// One entry of `thrum --commands`, which programs such as the editor read.
std::string command_json(const std::string& name, const Command& command) {
  const auto option_json = [](const Option& option) {
    return fmt::format(R"({{"name": {}, "value": {}, "help": {}, "required": {}, "repeated": {}}})",
                       json_string(option.long_name()), json_string(option.value_name),
                       json_string(option.help), option.is_required, option.is_repeated);
  };
  return fmt::format(R"({{"name": {}, "summary": {}, "options": {}}})", json_string(name),
                     json_string(command.summary()), json_array(command.options(), option_json));
}

std::string commands_json(const std::string& group) {
  std::string list;
  for (const Entry& entry : commands_in(group)) {
    Command command;
    entry.declare(command);
    list += (list.empty() ? "[\n" : ",\n") + command_json(entry.words, command);
  }
  return list + "\n]\n";
}

int run_command(const Entry& entry, std::span<const std::string> arguments) {
  Command command;
  entry.declare(command);
  try {
    if (parse_arguments(command, arguments)) return command.run();
  } catch (const UsageError& error) {
    report_error(error.what());
    hint(fmt::format("See 'thrum {} --help'.", entry.words));
    return 2;
  }
  fmt::print("{}", format_help(entry.words, command));
  return 0;
}

int dispatch(const std::string& group, std::span<const std::string> arguments) {
  if (arguments.empty()) {
    fmt::print(stderr, "{}", overview(group));
    return 2;
  }
  const std::string& word = arguments.front();
  if (word == "--help" || word == "-h") {
    fmt::print("{}", overview(group));
    return 0;
  }
  if (word == "--commands") {
    fmt::print("{}", commands_json(group));
    return 0;
  }
  if (word == "--version") {
    fmt::print("thrum {}\n", thrum::version());
    return 0;
  }
  for (const Entry& entry : commands_in(group)) {
    if (entry.words == group + word) return run_command(entry, arguments.subspan(1));
  }
  const std::string subgroup = group + word + ' ';
  if (!commands_in(subgroup).empty()) return dispatch(subgroup, arguments.subspan(1));
  throw UsageError(
      fmt::format("unknown command '{}{}'{}", group, word, suggest(word, next_words(group))));
}

void follow_simd_setting() {
  const char* widest = std::getenv("THRUM_SIMD");
  if (widest == nullptr || *widest == '\0' || limit_simd(widest)) return;
  throw UsageError(fmt::format("THRUM_SIMD takes avx512, avx2, sse4 or scalar, not '{}'", widest));
}

int run(std::span<const std::string> words) {
  follow_simd_setting();
  std::vector<std::string> arguments(words.begin(), words.end());
  if (!arguments.empty() && arguments.front() == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  return dispatch("", arguments);
}

}  // namespace
}  // namespace thrum::cli

int main(int argc, char** argv) {
  thrum::cli::catch_interrupts();
  return thrum::cli::exit_status_of(thrum::cli::run, argc, argv);
}
