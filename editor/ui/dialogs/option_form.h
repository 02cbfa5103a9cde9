// A form for the options of one of the program's commands, whatever they are.
#pragma once

#include <QJsonObject>
#include <QWidget>
#include <functional>
#include <vector>

class QLineEdit;

namespace thrum::editor {

class OptionForm final : public QWidget {
 public:
  // `beside` may give a button to stand next to an option's field. Each control is named after
  // its option, such as "--modes".
  OptionForm(const QJsonObject& command, const QStringList& left_out,
             const std::function<QWidget*(QLineEdit*)>& beside = {});

  bool is_empty() const { return readers_.empty(); }
  QStringList arguments() const;

 private:
  QWidget* make_control(const QJsonObject& option);

  std::vector<std::function<QString()>> readers_;
};

}  // namespace thrum::editor
