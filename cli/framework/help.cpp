// Word wrap, two-column lists and a command's help.
#include "cli/framework/help.h"

#include <fmt/core.h>

#include <algorithm>

namespace thrum::cli {
namespace {

constexpr std::size_t kColumns = 80;
constexpr std::size_t kWidestTerm = 22;

std::string term(const Option& option) {
  if (option.is_positional()) return option.names + (option.is_repeated ? "..." : "");
  std::string names = option.names;
  if (const auto comma = names.find(','); comma != std::string::npos) names.insert(comma + 1, " ");
  return option.value_name.empty() ? names : names + ' ' + option.value_name;
}

}  // namespace

std::string wrap(std::string_view text, std::size_t indent) {
  std::string lines;
  while (true) {
    std::size_t end = std::min(text.find('\n'), text.size());
    if (indent + end > kColumns) end = std::min(end, text.rfind(' ', kColumns - indent));
    lines.append(text.substr(0, end)).push_back('\n');
    if (end + 1 >= text.size()) return lines;
    text.remove_prefix(end + 1);
    lines.append(indent, ' ');
  }
}

std::string format_glossary(const Glossary& entries) {
  std::size_t width = 0;
  for (const auto& [name, meaning] : entries) {
    if (name.size() <= kWidestTerm) width = std::max(width, name.size());
  }
  std::string text;
  for (const auto& [name, meaning] : entries) {
    if (name.size() > width) text += fmt::format("  {}\n", name);
    text += fmt::format("  {:{}}  {}", name.size() > width ? "" : name, width,
                        wrap(meaning, width + 4));
  }
  return text;
}

std::string format_help(const std::string& name, const Command& command) {
  std::string usage = "Usage: thrum " + name;
  Glossary entries;
  for (const Option& option : command.options()) {
    entries.emplace_back(term(option), option.help);
    if (option.is_positional()) {
      usage += option.is_required ? ' ' + term(option) : " [" + term(option) + ']';
    } else if (option.is_required) {
      usage += ' ' + option.names.substr(0, option.names.find(',')) + ' ' + option.value_name;
    }
  }
  entries.emplace_back("-h, --help", "Prints this help.");
  return fmt::format("{} [options]\n\n{}\n{}{}", usage, wrap(command.summary()),
                     format_glossary(entries),
                     command.details().empty() ? "" : '\n' + wrap(command.details()));
}

}  // namespace thrum::cli
