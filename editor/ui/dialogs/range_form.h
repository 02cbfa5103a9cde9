// Which inputs differ between the takes of an export, and how far.
#pragma once

#include <QWidget>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "graph/patch/input.h"

class QCheckBox;
class QGridLayout;

namespace thrum::editor {

class RangeForm final : public QWidget {
 public:
  // The inputs' defaults are their present values. Those in `ranges` start switched on.
  RangeForm(const std::vector<Input>& inputs, const std::map<std::string, Range>& ranges);

  bool is_empty() const { return rows_.empty(); }
  // As `thrum render --vary` takes them. Throws Error.
  std::vector<std::string> variations() const;
  std::function<void()> changed = [] {};

 private:
  struct Row {
    std::string name;
    QCheckBox* box;
    std::function<std::string()> values;
  };

  std::function<std::string()> add_range(const Input& input, const Range* given, QCheckBox* box);
  std::function<std::string()> add_options(const Input& input, const Range* given, QCheckBox* box);
  void touch(QCheckBox* box);

  QGridLayout* grid_;
  std::vector<Row> rows_;
};

}  // namespace thrum::editor
