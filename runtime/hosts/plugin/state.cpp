// The text is a heading, then a line NAME=VALUE for each parameter.
#include "runtime/hosts/plugin/state.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>

namespace thrum::plugin {
namespace {

using Kind = Parameter::Kind;

constexpr std::string_view kHeading = "thrum state 1\n";
constexpr std::size_t kMaxTextBytes = 1 << 24;

// With the line break before it. No input's name starts with @.
std::string key_of(const Parameter& parameter) {
  if (parameter.kind == Kind::kSeed) return "\n@seed=";
  return parameter.kind == Kind::kPreset ? "\n@preset=" : '\n' + parameter.name + '=';
}

// A host's stream may go on after the state.
std::string read_text(const Transfer& read) {
  std::string text;
  std::array<char, 256> piece{};
  while (text.size() < kMaxTextBytes) {
    const std::int64_t count = read(piece);
    if (count <= 0 || count > std::ssize(piece)) break;
    const auto end = std::find(piece.begin(), piece.begin() + count, '\0');
    text.append(piece.begin(), end);
    if (end == piece.begin() + count) continue;
    if (text.starts_with(kHeading)) return text;
    break;
  }
  throw Error("the saved state is damaged, or is not that of a Thrum plug-in");
}

double value_in(std::string_view text, const Parameter& parameter) {
  const std::string key = key_of(parameter);
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return parameter.default_value;
  text.remove_prefix(at + key.size());
  text = text.substr(0, text.find('\n'));
  // An option that has gone must not be taken for an index.
  if (!parameter.options.empty() && std::ranges::count(parameter.options, text) == 0) {
    return parameter.default_value;
  }
  return parameter.parse(text).value_or(parameter.default_value);
}

}  // namespace

void write_state(std::span<const Parameter> parameters, std::span<const double> values,
                 const Transfer& write) {
  std::string text(kHeading.substr(0, kHeading.size() - 1));
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    text += key_of(parameter);
    text += parameter.is_stepped() ? parameter.format(values[i]) : fmt::format("{}", values[i]);
  }
  text += {'\n', '\0'};
  for (std::span<char> rest = text; !rest.empty();) {
    const std::int64_t count = write(rest);
    if (count <= 0 || count > std::ssize(rest)) throw Error("the host did not take the state");
    rest = rest.subspan(count);
  }
}

std::vector<double> read_state(std::span<const Parameter> parameters, const Transfer& read) {
  const std::string text = read_text(read);
  std::vector<double> values;
  for (const Parameter& parameter : parameters) values.push_back(value_in(text, parameter));
  return values;
}

}  // namespace thrum::plugin
