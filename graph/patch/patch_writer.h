// Writes the text of a new patch, laid out for people to read and edit.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/quantity.h"

namespace thrum {

// Names and descriptions are quoted here. The values of fields are YAML, such as a formula, so
// users' text must go into them through yaml_scalar().
class PatchWriter {
 public:
  using Field = std::pair<std::string, std::string>;
  using Fields = std::vector<Field>;

  // Values for fields: "{a: 1, b: 2}", "[a, b]", and a list with a line for each item.
  static std::string mapping(const Fields& fields);
  static std::string list(const std::vector<std::string>& items);
  static std::string rows(const std::vector<std::string>& items);

  // Either may be empty, as may the credit.
  PatchWriter(std::string_view name, std::string_view about);
  void credit(std::string_view text);
  void duration(double seconds);
  // A comment on the first line.
  void heading(std::string_view text);

  void input(std::string_view name, Fields fields, std::string_view about);
  void trigger(std::string_view name, std::string_view about);
  void number(std::string_view name, double value, Range range, std::string_view about);

  // A comment above the next node or output.
  void comment(std::string_view text);
  // Fields with an empty value are left out, and so is an empty type. Later nodes may repeat one
  // that has an anchor with the field {"<<", "*ANCHOR"}.
  void node(std::string_view name, std::string_view type, Fields fields,
            std::string_view anchor = "");
  void output(std::string_view name, std::string_view formula);
  // Where the editor draws a node.
  void place(std::string_view name, int x, int y);

  std::string text() const;

 private:
  std::string head_;
  Fields inputs_;
  std::string comment_;
  std::string nodes_;
  std::string outputs_;
  std::string layout_;
};

}  // namespace thrum
