// Builds a Yaml tree from yaml-cpp's events. Its own tree would keep repeated keys, ignore `<<`,
// and let aliases multiply without bound.
#include <fmt/core.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "base/files/file_size.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/yaml/yaml.h"
#include "base/yaml/yaml_tabs.h"

namespace thrum {
namespace {

using YAML::anchor_t;
using YAML::Mark;
using Style = YAML::EmitterStyle::value;

// yaml-cpp lets an open quote run to the end of the file.
bool quote_closes(std::string_view source) {
  const char quote = source[0];
  for (std::size_t i = 1; i < source.size(); ++i) {
    const bool escape = quote == '"' ? source[i] == '\\' : source.substr(i, 2) == "''";
    if (escape) {
      ++i;
    } else if (source[i] == quote) {
      return true;
    }
  }
  return false;
}

// Inside braces, a key with no colon is the debris of a comma or of a missing space.
[[noreturn]] void explain_bare_key(const Yaml& key, const Yaml* previous) {
  if (key.text.find(':') != std::string::npos) {
    key.fail(fmt::format("put a space after the colon in '{}'", key.text));
  }
  if (previous == nullptr || previous->kind != Yaml::Kind::kScalar || previous->text.empty()) {
    key.fail(fmt::format("'{}' needs a colon and a value", key.text));
  }
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (is_digit(previous->text.back()) && is_digit(key.text[0]) &&
      previous->text.find('(') == std::string::npos) {
    previous->fail(fmt::format("the comma splits '{},{}'; write a decimal point, and no commas",
                               previous->text, key.text));
  }
  previous->fail(fmt::format(
      "inside {{ }} a comma ends the value '{}' and leaves '{}' with none; quote the whole value",
      previous->text, key.text));
}

// Moves what `<<` names into `map`, under the keys that it does not have already.
void merge_and_check_keys(Yaml& map) {
  std::unordered_map<std::string, int> lines;
  std::vector<Yaml> merges;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const Yaml& key = map.keys[i];
    if (const auto [first, fresh] = lines.emplace(key.text, key.line); !fresh) {
      key.fail(
          fmt::format("'{}' is repeated; it is first given on line {}", key.text, first->second));
    }
    if (key.text != "<<" || key.quoted) continue;
    Yaml& value = map.items[i];
    if (value.kind == Yaml::Kind::kList) {
      merges = std::move(value.items);
    } else {
      merges.push_back(std::move(value));
    }
    map.keys.erase(map.keys.begin() + i);
    map.items.erase(map.items.begin() + i--);
  }
  for (Yaml& merge : merges) {
    for (std::size_t i = 0; i < merge.map("'<<'").keys.size(); ++i) {
      if (!lines.emplace(merge.keys[i].text, merge.keys[i].line).second) continue;
      map.keys.push_back(std::move(merge.keys[i]));
      map.items.push_back(std::move(merge.items[i]));
    }
  }
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view source, const std::string& file)
      : source_(source), file_(std::make_shared<const std::string>(file)) {}

  Yaml take_root() {
    return root_.kind == Yaml::Kind::kNull ? Yaml{.file = file_} : std::move(root_);
  }

  // yaml-cpp starts one empty document after another at a token that it cannot take.
  void OnDocumentStart(const Mark& mark) override {
    if (std::exchange(document_position_, mark.pos) != mark.pos) return;
    start(Yaml::Kind::kNull, mark).fail(fmt::format("unexpected '{:.1}'", from(mark.pos)));
  }
  void OnDocumentEnd() override {}

  void OnNull(const Mark& mark, anchor_t anchor) override {
    Yaml value = start(Yaml::Kind::kNull, mark);
    // A missing value is marked at whatever follows it, perhaps lines later.
    if (!open_.empty() && open_.back().awaits_value()) {
      value.line = open_.back().value.keys.back().line;
      value.column = open_.back().value.keys.back().column;
      check_colon(open_.back());
    }
    finish(std::move(value), anchor, 1, 0);
  }

  void OnScalar(const Mark& mark, const std::string& /*tag*/, anchor_t anchor,
                const std::string& text) override {
    Yaml value = start(Yaml::Kind::kScalar, mark);
    value.text = text;
    const std::string_view rest = from(mark.pos);
    value.quoted = rest.starts_with('"') || rest.starts_with('\'');
    if (value.quoted && !quote_closes(rest)) value.fail("this quote is never closed");
    if (!open_.empty() && !open_.back().awaits_value()) open_.back().key_position = mark.pos;
    finish(std::move(value), anchor, 1 + text.size() / sizeof(Yaml), 0);
  }

  void OnAlias(const Mark& mark, anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    const Yaml here = start(Yaml::Kind::kNull, mark);
    if (found == anchors_.end()) here.fail("an alias cannot stand inside the value that it names");
    const Part& part = found->second;
    check_depth(here, part.height);
    spend(here, part.weight);
    finish(part.value, 0, part.weight, part.height);
  }

  void OnSequenceStart(const Mark& mark, const std::string& /*tag*/, anchor_t anchor,
                       Style style) override {
    open(Yaml::Kind::kList, mark, anchor, style);
  }
  void OnMapStart(const Mark& mark, const std::string& /*tag*/, anchor_t anchor,
                  Style style) override {
    open(Yaml::Kind::kMap, mark, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Part {
    Yaml value;
    std::size_t weight = 1;  // values inside, itself included
    int height = 0;          // levels inside
    anchor_t anchor = 0;
    bool braced = false;
    int key_position = 0;

    bool awaits_value() const { return value.keys.size() > value.items.size(); }
  };

  std::string_view from(std::size_t position) const {
    return source_.substr(std::min(position, source_.size()));
  }

  Yaml start(Yaml::Kind kind, const Mark& mark) {
    Yaml value{.kind = kind, .line = mark.line + 1, .column = mark.column + 1, .file = file_};
    spend(value, 1);
    return value;
  }

  void spend(const Yaml& at, std::size_t weight) {
    spent_ += weight;
    if (spent_ > kMaxYamlValues) {
      at.fail(fmt::format("the file holds more than {} values, counting each use of an alias",
                          kMaxYamlValues));
    }
  }

  void check_depth(const Yaml& at, int height) const {
    if (static_cast<int>(open_.size()) + height > kMaxNesting) {
      at.fail(fmt::format("values are nested more than {} deep", kMaxNesting));
    }
  }

  void check_colon(const Part& map) const {
    const Yaml& key = map.value.keys.back();
    if (!map.braced || key.quoted) return;
    const std::string_view after = from(map.key_position + key.text.size());
    const std::size_t next = after.find_first_not_of(' ');
    if (next != std::string_view::npos && after[next] == ':') return;
    explain_bare_key(key, map.value.items.empty() ? nullptr : &map.value.items.back());
  }

  void open(Yaml::Kind kind, const Mark& mark, anchor_t anchor, Style style) {
    Yaml value = start(kind, mark);
    check_depth(value, 1);
    open_.push_back({std::move(value), 1, 1, anchor, style == YAML::EmitterStyle::Flow});
  }

  void close() {
    Part part = std::move(open_.back());
    open_.pop_back();
    if (part.value.kind == Yaml::Kind::kMap) merge_and_check_keys(part.value);
    finish(std::move(part.value), part.anchor, part.weight, part.height);
  }

  void finish(Yaml value, anchor_t anchor, std::size_t weight, int height) {
    if (anchor != 0) {
      spend(value, weight);
      anchors_[anchor] = {value, weight, height};
    }
    if (open_.empty()) {
      if (value.kind == Yaml::Kind::kNull) return;
      if (root_.kind != Yaml::Kind::kNull) value.fail("the file holds a second YAML document");
      root_ = std::move(value);
      return;
    }
    Part& parent = open_.back();
    parent.weight += weight;
    parent.height = std::max(parent.height, height + 1);
    if (parent.value.kind == Yaml::Kind::kList || parent.awaits_value()) {
      parent.value.items.push_back(std::move(value));
    } else if (value.kind == Yaml::Kind::kScalar) {
      parent.value.keys.push_back(std::move(value));
    } else {
      value.fail("a key must be a name; look for a stray comma, colon or bracket");
    }
  }

  std::string_view source_;
  std::shared_ptr<const std::string> file_;
  std::vector<Part> open_;
  std::map<anchor_t, Part> anchors_;
  std::size_t spent_ = 0;
  int document_position_ = -1;
  Yaml root_;
};

// yaml-cpp misreads lines indented with no-break spaces, or blames something else.
void check_indentation(std::string_view text, const std::string& file) {
  int line = 1;
  for (std::size_t start = 0; start < text.size(); ++line) {
    const std::string_view row = text.substr(start, text.find('\n', start) - start);
    start += row.size() + 1;
    if (trim(row).empty() || trim(row).starts_with('#')) continue;
    const std::size_t spaces = row.find_first_not_of(" \t");
    if (row.substr(spaces).starts_with("\u00A0")) {
      throw Error({file, line, static_cast<int>(spaces) + 1},
                  "this line is indented with a no-break space; YAML needs plain spaces");
    }
  }
}

// yaml-cpp may scan all that a bracket holds, at some 300 bytes a token, before it reports a value.
void check_punctuation(std::string_view text, const std::string& file) {
  const auto is_mark = [](char c) {
    return std::string_view("[]{},:?&*!#\"'").find(c) != std::string_view::npos;
  };
  if (static_cast<std::size_t>(std::ranges::count_if(text, is_mark)) > kMaxYamlMarks) {
    throw Error({file}, fmt::format("the file holds more than {} brackets, commas, colons and "
                                    "other marks",
                                    kMaxYamlMarks));
  }
}

std::string explain(const std::string& message, std::string_view text, std::size_t position) {
  const std::string_view rest = text.substr(std::min(position, text.size()));
  if (rest.starts_with("```")) return "remove the Markdown fence from around the text";
  if (rest.starts_with('?')) return "inside { } or [ ], quote text that holds a question mark";
  if (text.find(":\u00A0") != std::string_view::npos) {
    return "a colon is followed by a no-break space, where YAML needs a plain one";
  }
  if (message == YAML::ErrorMsg::END_OF_MAP_FLOW)
    return "a '{' is not closed, or a comma is missing";
  if (message == YAML::ErrorMsg::END_OF_SEQ_FLOW)
    return "a '[' is not closed, or a comma is missing";
  if (message == YAML::ErrorMsg::END_OF_MAP || message == YAML::ErrorMsg::END_OF_SEQ) {
    return "this does not line up with the lines above; check its indentation and quotes";
  }
  if (message == YAML::ErrorMsg::MAP_VALUE) {
    return "unexpected ':'; check the indentation, and quote text that holds a colon";
  }
  if (message.starts_with(YAML::ErrorMsg::INVALID_ESCAPE)) {
    return "a backslash inside double quotes starts an escape; write / or use single quotes";
  }
  return "bad YAML: " + message;
}

Yaml parse_text(const std::string& text, const std::string& file) {
  TreeBuilder builder(text, file);
  std::istringstream stream(text);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw Error({file, error.mark.line + 1, error.mark.column + 1},
                explain(error.msg, text, error.mark.pos));
  }
  return builder.take_root();
}

}  // namespace

Yaml parse_yaml(std::string_view bytes, const std::string& file) {
  check_size(file, bytes.size(), kMaxPatchBytes);
  const std::string text = decode_text(bytes, file);
  check_indentation(text, file);
  check_punctuation(text, file);
  if (!is_indented_with_tabs(text)) return parse_text(text, file);
  const std::size_t tabs = std::ranges::count(text, '\t');
  check_size(file, text.size() + tabs * (kTabWidths.back() - 1), kMaxPatchBytes);
  return parse_with_tabs(text, [&](const std::string& spaced) { return parse_text(spaced, file); });
}

}  // namespace thrum
