#include "editor/ui/play/icons.h"

#include <QAbstractButton>
#include <QPainter>
#include <QPainterPath>
#include <cmath>
#include <numbers>

namespace thrum::editor {
namespace {

QPointF polar(double radius, double turns) {
  const double angle = 2 * std::numbers::pi * turns;
  return {radius * std::sin(angle), -radius * std::cos(angle)};
}

// On a grid from -8 to 8.
void draw_shape(QPainter& painter, Icon icon, const QColor& ink, bool on) {
  const auto line = [&](const QList<QPointF>& points) { painter.drawPolyline(QPolygonF(points)); };
  const auto dots = [&](const QList<QPointF>& points, double radius) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(ink);
    for (const QPointF& point : points) painter.drawEllipse(point, radius, radius);
  };
  QPainterPath path;
  switch (icon) {
    case Icon::kPlay:
      painter.setBrush(ink);
      return painter.drawPolygon(QPolygonF({{-4, -6}, {6, 0}, {-4, 6}}));
    case Icon::kStop:
      painter.setBrush(ink);
      return painter.drawRect(QRectF(-4.5, -4.5, 9, 9));
    case Icon::kRepeat:
      line({{-6, 0}, {-6, -4}, {6, -4}});
      line({{3.5, -6.5}, {6, -4}, {3.5, -1.5}});
      line({{6, 1}, {6, 4}, {-6, 4}});
      return line({{-3.5, 6.5}, {-6, 4}, {-3.5, 1.5}});
    case Icon::kRecord:
      painter.drawEllipse(QPointF(), 6.5, 6.5);
      return dots({{}}, 3.8);
    case Icon::kSpeaker:
      if (on) line({{3, -2.5}, {8, 2.5}});
      if (on) line({{3, 2.5}, {8, -2.5}});
      if (!on) painter.drawArc(QRectF(-3, -3.5, 7, 7), -45 * 16, 90 * 16);
      if (!on) painter.drawArc(QRectF(-6, -6.5, 13, 13), -45 * 16, 90 * 16);
      painter.setBrush(ink);
      return painter.drawPolygon(
          QPolygonF({{-7, -2}, {-4, -2}, {0, -5.5}, {0, 5.5}, {-4, 2}, {-7, 2}}));
    case Icon::kShield:
      path.moveTo(0, -7);
      path.lineTo(6, -5);
      path.cubicTo(6, 2, 4, 5, 0, 7);
      path.cubicTo(-4, 5, -6, 2, -6, -5);
      path.closeSubpath();
      painter.drawPath(path);
      if (on) line({{-2.5, 0}, {-0.5, 2}, {2.7, -2}});
      return;
    case Icon::kLock:
      path.moveTo(-3, -1);
      path.arcTo(QRectF(-3, -7, 6, 6), 180, on ? -180 : -150);
      if (on) path.lineTo(3, -1);
      painter.drawPath(path);
      if (on) painter.setBrush(ink);
      return painter.drawRoundedRect(QRectF(-5, -1, 10, 7.5), 1.2, 1.2);
    case Icon::kDice:
      painter.drawRoundedRect(QRectF(-6.5, -6.5, 13, 13), 2.5, 2.5);
      return dots({{-3, -3}, {}, {3, 3}}, 1.3);
    case Icon::kCurve:
      path.moveTo(-7, 5);
      path.cubicTo(-4, 5, -5, -5.5, -2, -5.5);
      path.cubicTo(1, -5.5, 0, 4, 7, 3);
      return painter.drawPath(path);
    case Icon::kMidi:
      painter.drawEllipse(QPointF(), 6.8, 6.8);
      return dots({polar(3.7, -0.25), polar(3.7, -0.125), polar(3.7, 0), polar(3.7, 0.125),
                   polar(3.7, 0.25)},
                  1);
    case Icon::kStar: {
      QPolygonF star;
      for (int i = 0; i < 10; ++i)
        star << polar(i % 2 == 0 ? 7.2 : 3.3, i / 10.0) + QPointF(0, 0.5);
      if (on) painter.setBrush(ink);
      return painter.drawPolygon(star);
    }
    case Icon::kClose:
      line({{-4, -4}, {4, 4}});
      return line({{-4, 4}, {4, -4}});
    case Icon::kPrevious:
      return line({{2, -5}, {-3, 0}, {2, 5}});
    case Icon::kNext:
      return line({{-2, -5}, {3, 0}, {-2, 5}});
  }
}

class IconButton final : public QAbstractButton {
 public:
  IconButton(Icon icon, const QColor& lit) : icon_(icon), lit_(lit) {
    setCheckable(true);
    setFocusPolicy(Qt::TabFocus);
    setAttribute(Qt::WA_Hover);
  }

 protected:
  void nextCheckState() override {}

  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const bool touched = isEnabled() && (underMouse() || isDown());
    painter.setPen(hasFocus() ? QPen(colour::kSignal) : QPen(Qt::NoPen));
    painter.setBrush(faded(isChecked() ? lit_ : colour::kText,
                           (isChecked() ? 0.14 : 0) + (touched ? 0.08 : 0) + (isDown() ? 0.1 : 0)));
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
    const QColor ink = !isEnabled()  ? colour::kLine
                       : isChecked() ? lit_
                       : touched     ? colour::kText
                                     : colour::kDim;
    const double margin = 0.2 * height();
    draw_icon(painter, icon_, QRectF(rect()).adjusted(margin, margin, -margin, -margin), ink,
              isChecked());
  }

 private:
  Icon icon_;
  QColor lit_;
};

}  // namespace

void draw_icon(QPainter& painter, Icon icon, const QRectF& area, const QColor& ink, bool on) {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(area.center());
  const double scale = std::min(area.width(), area.height()) / 16;
  painter.scale(scale, scale);
  painter.setPen(QPen(ink, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.setBrush(Qt::NoBrush);
  draw_shape(painter, icon, ink, on);
  painter.restore();
}

QAbstractButton* make_icon_button(Icon icon, const QString& name, const QString& tip,
                                  const std::function<void()>& pressed, const QColor& lit,
                                  int size) {
  auto* button = new IconButton(icon, lit);
  button->setObjectName(name);
  button->setFixedSize(size, size);
  button->setToolTip(plain_tip(tip));
  button->setAccessibleName(tip.section('.', 0, 0));
  QObject::connect(button, &QAbstractButton::clicked, button, pressed);
  return button;
}

}  // namespace thrum::editor
