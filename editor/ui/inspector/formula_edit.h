// Shows a formula whole, on as many lines as it needs. Its numbers can be dragged, and a click
// lets one type.
#pragma once

#include <QTextEdit>
#include <functional>
#include <optional>

#include "editor/session.h"

namespace thrum::editor {

class FormulaEdit final : public QTextEdit {
 public:
  FormulaEdit(Session& session, Slot slot, Param param);

  // Leaves alone what the user is typing.
  void show_formula(const std::string& formula);

 protected:
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  bool event(QEvent* event) override;

 private:
  struct Drag {
    NumberSpan number;
    std::string formula;
    QPoint last;
    double travel = 0;
    bool moved = false;
  };

  std::optional<NumberSpan> number_at(QPoint pixel) const;
  void colour_tokens();

  Session& session_;
  const Slot slot_;
  const Param param_;
  std::string formula_;
  std::optional<Drag> drag_;
};

}  // namespace thrum::editor
