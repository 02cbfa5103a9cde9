// What the inspector's pictures share: a framed plot with handles to drag.
#pragma once

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "editor/ui/inspector/field.h"
#include "editor/ui/theme.h"

namespace thrum::editor {

inline constexpr EditOptions kDragging{true, Aliases::kFollow};

// Handles lie in a unit square, whose origin is at the bottom left.
class Picture : public Field {
 public:
  Picture(Session& session, int height, const QString& help) : session_(session) {
    setObjectName("picture");
    setFixedHeight(height);
    setAccessibleDescription(help);
    setContextMenuPolicy(Qt::PreventContextMenu);
  }

 protected:
  virtual void draw(QPainter& painter) const = 0;
  virtual void take(int /*handle*/) {}
  virtual void drag(int handle, QPointF to, Qt::KeyboardModifiers keys) = 0;
  virtual void add(QPointF /*at*/) {}
  virtual void remove(int /*handle*/) {}
  virtual void sketch(const QPolygonF& /*line*/) {}

  QRectF area() const { return QRectF(rect()).adjusted(8, 10, -8, -18); }
  QPointF pixel(QPointF at) const {
    return {area().left() + at.x() * area().width(), area().bottom() - at.y() * area().height()};
  }
  QPointF unit(QPointF at) const {
    return {(at.x() - area().left()) / area().width(),
            (area().bottom() - at.y()) / area().height()};
  }

  void rule_x(QPainter& painter, double x, const QString& label) const {
    painter.fillRect(QRectF(pixel({x, 1}), pixel({x, 0}) + QPointF(1, 0)), colour::kPanel);
    const double width = painter.fontMetrics().horizontalAdvance(label);
    painter.drawText(QPointF(std::clamp(pixel({x, 0}).x() - width / 2, 3.0,
                                        std::max(3.0, this->width() - width - 3)),
                             height() - 5),
                     label);
  }

  void rule_y(QPainter& painter, double y, const QString& label) const {
    painter.fillRect(QRectF(pixel({0, y}), pixel({1, y}) + QPointF(0, 1)), colour::kPanel);
    painter.drawText(pixel({0, y}) + QPointF(1, y > 0.9 ? 10 : -2), label);
  }

  void draw_shape(QPainter& painter, const QPolygonF& line, double floor = 0) const {
    if (line.isEmpty()) return;
    QPolygonF pixels;
    for (const QPointF& point : line) pixels << pixel(point);
    painter.setPen(QPen(colour::kSignal, 1.5));
    painter.drawPolyline(pixels);
    painter.setPen(Qt::NoPen);
    painter.setBrush(faded(colour::kSignal, 0.14));
    painter.drawPolygon(pixels << pixel({line.back().x(), floor})
                               << pixel({line.front().x(), floor}));
  }

  void paintEvent(QPaintEvent* /*event*/) override {
    constexpr int kMaxHandles = 1000;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour::kWell);
    painter.drawRoundedRect(rect(), 4, 4);
    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    painter.setPen(colour::kDim);
    draw(painter);
    painter.setPen(Qt::NoPen);
    for (int i = 0; i < handles_.size() && handles_.size() <= kMaxHandles; ++i) {
      const double size = i == held_ ? 5 : handles_.size() > 24 ? 2.3 : 3.8;
      painter.setBrush(i == held_ ? colour::kTrigger : colour::kText);
      painter.drawEllipse(pixel(handles_[i]), size, size);
    }
    painter.setPen(QPen(colour::kTrigger, 1.5));
    for (int i = 1; i < sketch_.size(); ++i)
      painter.drawLine(pixel(sketch_[i - 1]), pixel(sketch_[i]));
  }

  int handle_at(QPointF at) const {
    int nearest = -1;
    double least = 10;
    for (int i = 0; i < handles_.size(); ++i) {
      const double distance = QLineF(at, pixel(handles_[i])).length();
      if (distance < least) nearest = i;
      least = std::min(least, distance);
    }
    return nearest;
  }

  void mousePressEvent(QMouseEvent* event) override {
    const int handle = handle_at(event->position());
    if (event->button() == Qt::RightButton && handle >= 0) remove(handle);
    if (event->button() != Qt::LeftButton) return;
    held_ = handle;
    last_ = unit(event->position());
    if (held_ >= 0) take(held_);
    if (held_ < 0 && sketches_) sketch_ = {last_};
    update();
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    const QPointF at = unit(event->position());
    if (held_ >= 0 && held_ < handles_.size()) drag(held_, at, event->modifiers());
    if (!sketch_.isEmpty()) sketch_ << at;
    last_ = at;
    update();
  }

  void mouseReleaseEvent(QMouseEvent* /*event*/) override {
    held_ = -1;
    session_.end_gesture();
    if (const QPolygonF line = std::exchange(sketch_, {}); line.boundingRect().width() > 0.03)
      sketch(line);
    if (isVisible()) refresh();
  }

  void mouseDoubleClickEvent(QMouseEvent* event) override {
    const int handle = handle_at(event->position());
    if (event->button() == Qt::LeftButton)
      handle < 0 ? add(unit(event->position())) : remove(handle);
  }

  Session& session_;
  QPolygonF handles_;
  int held_ = -1;
  QPointF last_;  // where the pointer was before this move
  bool sketches_ = false;

 private:
  QPolygonF sketch_;
};

}  // namespace thrum::editor
