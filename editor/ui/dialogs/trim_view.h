// A recording's waveform, on which the part to use is dragged out. The wheel zooms.
#pragma once

#include <QWidget>
#include <array>
#include <functional>

#include "editor/ui/browser/waveform.h"

namespace thrum::editor {

class TrimView final : public QWidget {
 public:
  TrimView();

  void show_waveform(Waveform waveform, bool can_trim);
  void show_message(const QString& text);
  // In seconds.
  double length() const { return waveform_.seconds(); }
  double start() const { return part_[0]; }
  double end() const { return part_[1]; }
  void set_part(double start, double end);
  std::function<void()> dragged = [] {};

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;

 private:
  QRectF plot() const;
  double x_of(double seconds) const;
  double time_at(double x) const;
  // 0 or 1, or -1 for none.
  int handle_at(double x) const;
  void draw_ruler(QPainter& painter) const;

  Waveform waveform_;
  QString message_;
  bool can_trim_ = false;
  std::array<double, 2> part_{};
  std::array<double, 2> view_{};
  double anchor_ = 0;  // the end that stays during a drag
};

}  // namespace thrum::editor
