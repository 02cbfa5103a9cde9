#include "graph/patch/patch_writer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

constexpr std::size_t kMaxLineLength = 100;

std::string entry(std::string_view key, std::string_view text) {
  return text.empty() ? "" : fmt::format("{}: {}\n", key, yaml_scalar(text));
}

std::string section(std::string_view name, const std::string& body) {
  return body.empty() ? "" : fmt::format("\n{}:\n{}", name, body);
}

}  // namespace

std::string PatchWriter::mapping(const Fields& fields) {
  std::string text;
  for (const auto& [key, value] : fields) {
    if (!value.empty()) text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", key, value);
  }
  return '{' + text + '}';
}

std::string PatchWriter::list(const std::vector<std::string>& items) {
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string PatchWriter::rows(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += "\n      - " + item;
  return items.empty() ? "[]" : text;
}

PatchWriter::PatchWriter(std::string_view name, std::string_view about)
    : head_("thrum: 1\n" + entry("name", name) + entry("about", about)) {}

void PatchWriter::credit(std::string_view text) { head_ += entry("credit", text); }

void PatchWriter::duration(double seconds) {
  head_ += fmt::format("duration: {} s\n", with_decimals(seconds, 6));
}

void PatchWriter::heading(std::string_view text) {
  head_.insert(0, fmt::format("# {}\n", printable(text)));
}

void PatchWriter::input(std::string_view name, Fields fields, std::string_view about) {
  fields.emplace_back("about", yaml_scalar(about));
  inputs_.emplace_back(yaml_scalar(name) + ':', mapping(fields));
}

void PatchWriter::trigger(std::string_view name, std::string_view about) {
  input(name, {{"type", "trigger"}}, about);
}

void PatchWriter::number(std::string_view name, double value, Range range, std::string_view about) {
  input(name,
        {{"default", with_digits(value, 6)},
         {"min", with_digits(range.min, 6)},
         {"max", with_digits(range.max, 6)}},
        about);
}

void PatchWriter::comment(std::string_view text) {
  comment_ += fmt::format("  # {}\n", printable(text));
}

void PatchWriter::node(std::string_view name, std::string_view type, Fields fields,
                       std::string_view anchor) {
  fields.emplace(fields.begin(), "type", type);
  std::erase_if(fields, [](const Field& field) { return field.second.empty(); });
  const std::string key =
      fmt::format("  {}:{}{}", yaml_scalar(name), anchor.empty() ? "" : " &", anchor);
  const std::string line = key + ' ' + mapping(fields);
  // Between braces, a comma in a formula would end it.
  const bool fits_a_line =
      line.size() <= kMaxLineLength && std::ranges::all_of(fields, [](const Field& field) {
        return field.second.find_first_of(",\n") == std::string::npos;
      });
  nodes_ += std::exchange(comment_, "") + (fits_a_line ? line : key) + '\n';
  if (fits_a_line) return;
  for (const auto& [param, value] : fields) {
    nodes_ += fmt::format("    {}:{}{}\n", param, value.starts_with('\n') ? "" : " ", value);
  }
}

void PatchWriter::output(std::string_view name, std::string_view formula) {
  outputs_ += fmt::format("{}  {}: {}\n", std::exchange(comment_, ""), yaml_scalar(name), formula);
}

void PatchWriter::place(std::string_view name, int x, int y) {
  layout_ += fmt::format("  {}: [{}, {}]\n", yaml_scalar(name), x, y);
}

std::string PatchWriter::text() const {
  std::size_t width = 0;
  for (const Field& input : inputs_) width = std::max(width, input.first.size());
  std::string inputs;
  for (const auto& [name, fields] : inputs_)
    inputs += fmt::format("  {:{}} {}\n", name, width, fields);
  return head_ + section("inputs", inputs) + section("nodes", nodes_) +
         section("outputs", outputs_) + section("layout", layout_);
}

}  // namespace thrum
