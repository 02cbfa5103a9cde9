// yaml-cpp marks where a value starts. Its end is found by reading on from there.
#include "base/yaml/edit/outline.h"

#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>

namespace thrum {
namespace {

using Kind = Outline::Kind;
using YAML::anchor_t;
using YAML::Mark;
using Style = YAML::EmitterStyle::value;

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }

class Builder final : public YAML::EventHandler {
 public:
  explicit Builder(const std::string& text) : text_(text) {}

  Outline take_root() { return std::move(root_); }

  void OnDocumentStart(const Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const Mark& mark, anchor_t anchor) override {
    Outline value = start(Kind::kNull, mark, anchor);
    value.begin = value.end = value.lead;
    const std::size_t word = std::min(text_.find_first_not_of(' ', value.lead), text_.size());
    const std::string spelled = text_.substr(word, word_end(word) - word);
    if (spelled == "~" || spelled == "null" || spelled == "Null" || spelled == "NULL") {
      value.begin = word;
      value.end = word_end(word);
    }
    finish(std::move(value));
  }

  void OnAlias(const Mark& mark, anchor_t anchor) override {
    Outline value = start(Kind::kAlias, mark, anchor);
    value.end = word_end(value.begin);
    finish(std::move(value));
  }

  void OnScalar(const Mark& mark, const std::string& /*tag*/, anchor_t anchor,
                const std::string& text) override {
    Outline value = start(Kind::kScalar, mark, anchor);
    value.text = text;
    const char first = at(value.begin);
    value.end = first == '"' || first == '\'' ? quoted_end(value.begin) : plain_end(value);
    finish(std::move(value));
  }

  void OnSequenceStart(const Mark& mark, const std::string& /*tag*/, anchor_t anchor,
                       Style style) override {
    open(start(Kind::kList, mark, anchor), style);
  }
  void OnMapStart(const Mark& mark, const std::string& /*tag*/, anchor_t anchor,
                  Style style) override {
    open(start(Kind::kMap, mark, anchor), style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  char at(std::size_t position) const { return position < text_.size() ? text_[position] : '\0'; }

  std::size_t line_end(std::size_t from) const {
    return std::min(text_.find('\n', from), text_.size());
  }

  std::size_t word_end(std::size_t from) const {
    return std::min(text_.find_first_of(" \t\n,]}", from), text_.size());
  }

  // Past white space and comments.
  std::size_t next_token(std::size_t from) const {
    while (is_blank(at(from)) || at(from) == '#')
      from = at(from) == '#' ? line_end(from) : from + 1;
    return from;
  }

  std::size_t quoted_end(std::size_t begin) const {
    const char quote = text_[begin];
    for (std::size_t i = begin + 1; i < text_.size(); ++i) {
      if (quote == '"' ? text_[i] == '\\' : text_[i] == '\'' && at(i + 1) == '\'') {
        ++i;
      } else if (text_[i] == quote) {
        return i + 1;
      }
    }
    return text_.size();
  }

  // Without quotes there are no escapes, so only white space differs between value and text.
  std::size_t plain_end(const Outline& value) const {
    const bool is_block = at(value.begin) == '|' || at(value.begin) == '>';
    std::size_t end = is_block ? line_end(value.begin) : value.begin;
    for (const char c : value.text) {
      if (is_blank(c)) continue;
      while (is_blank(at(end))) ++end;
      ++end;
    }
    return std::min(end, text_.size());
  }

  Outline start(Kind kind, const Mark& mark, anchor_t anchor) const {
    const std::size_t position = std::max(mark.pos, 0);
    Outline value{kind, position, position, position, position, mark.line + 1, mark.column + 1};
    value.anchor = anchor;
    if (!open_.empty()) {
      const Outline& parent = open_.back();
      const bool dashed = parent.kind == Kind::kList && !parent.flow;
      if (dashed) value.start = next_token(read_);
      if (dashed || parent.keys.size() > parent.items.size()) value.lead = next_token(read_) + 1;
    }
    if (kind == Kind::kAlias || (kind == Kind::kNull && anchor == 0)) return value;
    for (bool anchored = anchor != 0;
         at(value.begin) == '!' || (anchored && at(value.begin) == '&');
         value.begin = next_token(value.lead)) {
      anchored = anchored && at(value.begin) != '&';
      value.lead = word_end(value.begin);
    }
    return value;
  }

  void open(Outline value, Style style) {
    value.flow = style == YAML::EmitterStyle::Flow;
    read_ = value.begin + (is_bracketed(value) ? 1 : 0);
    open_.push_back(std::move(value));
  }

  // The pair in `[a: 1]` is a flow mapping with no braces.
  bool is_bracketed(const Outline& value) const {
    return value.flow && at(value.begin) == (value.kind == Kind::kMap ? '{' : '[');
  }

  void close() {
    Outline value = std::move(open_.back());
    open_.pop_back();
    value.end = read_;
    if (is_bracketed(value)) {
      value.end = next_token(read_);
      if (at(value.end) == ',') value.end = next_token(value.end + 1);
      ++value.end;
    }
    finish(std::move(value));
  }

  void finish(Outline value) {
    read_ = value.end;
    if (open_.empty()) {
      if (value.kind != Kind::kNull) root_ = std::move(value);
      return;
    }
    Outline& parent = open_.back();
    const bool is_key = parent.kind == Kind::kMap && parent.keys.size() == parent.items.size();
    (is_key ? parent.keys : parent.items).push_back(std::move(value));
  }

  const std::string& text_;
  std::size_t read_ = 0;  // the end of the latest token
  std::vector<Outline> open_;
  Outline root_;
};

}  // namespace

Outline outline_of(const std::string& text) {
  Builder builder(text);
  std::istringstream stream(text);
  YAML::Parser parser(stream);
  while (parser.HandleNextDocument(builder)) {
  }
  return builder.take_root();
}

}  // namespace thrum
