// The knob of a number or a choice, and the pad of a trigger.
#include <QMouseEvent>
#include <QPainter>
#include <QWidget>
#include <cmath>
#include <numbers>

#include "editor/ui/play/icons.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/play/parts.h"

namespace thrum::editor {
namespace {

constexpr double kSweepDegrees = 270;
constexpr double kDragPixels = 220;  // for the whole scale
constexpr double kFineShare = 0.1;

class Knob final : public QWidget {
 public:
  Knob(Instrument& instrument, Input input)
      : instrument_(instrument), input_(std::move(input)), scale_(scale_of(input_)) {
    setObjectName("knob");
    setAccessibleName(qt(input_.name));
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_Hover);
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double thickness = std::clamp(radius() / 11, 3.0, 6.0);
    const std::optional<InputCurve> curve = instrument_.controls().curve(input_);
    draw_arc(painter, radius(), 0, 1, colour::kLine, thickness);
    if (input_.type == Input::Type::kChoice && input_.options.size() <= 24) {
      for (std::size_t i = 0; i < input_.options.size(); ++i)
        draw_dot(painter, point(scale_.position(i), radius()), thickness * 0.8, colour::kLine);
      if (!range() && !curve)
        draw_dot(painter, point(position(), radius()), thickness, colour::kSignal);
    } else if (!range() && !curve) {
      draw_arc(painter, radius(), scale_.position(0), position(), colour::kSignal, thickness);
    }
    if (input_.type != Input::Type::kChoice && radius() > 48)
      draw_ticks(painter, radius() - 1.7 * thickness);
    draw_cap(painter, 0.72 * radius(), !curve);
    if (const auto ends = range()) {
      const double low = scale_.position(ends->low);
      const double high = scale_.position(ends->high);
      draw_arc(painter, radius(), low, high, colour::kTrigger, thickness);
      for (const double end : {low, high})
        draw_dot(painter, point(end, radius()), thickness / 2 + 2.5, colour::kText);
    }
    if (curve) draw_curve(painter, *curve, thickness);
  }

  void mousePressEvent(QMouseEvent* event) override {
    if (event->button() != Qt::LeftButton) return event->ignore();
    last_ = event->position();
    dragged_ = position();
    held_end_.reset();
    if (const auto ends = range()) {
      const auto distance = [&](float end) {
        return QLineF(last_, point(scale_.position(end), radius())).length();
      };
      const bool low_is_nearer = distance(ends->low) < distance(ends->high);
      if (distance(low_is_nearer ? ends->low : ends->high) < 12)
        held_end_ = low_is_nearer ? ends->high : ends->low;
    }
    if (!held_end_ && instrument_.armed()) instrument_.drag({{input_.name, value()}});
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    if (!event->buttons().testFlag(Qt::LeftButton)) return;
    if (held_end_) {
      const QPointF arm = event->position() - centre();
      const double degrees = std::atan2(arm.x(), -arm.y()) * 180 / std::numbers::pi;
      const RandomRange ends{*held_end_, value_at(input_, 0.5 + degrees / kSweepDegrees)};
      return instrument_.vary([&](Controls& next) { next.set_range(input_, ends); });
    }
    const QPointF step = event->position() - std::exchange(last_, event->position());
    const double share = event->modifiers().testFlag(Qt::ShiftModifier) ? kFineShare : 1;
    dragged_ = std::clamp(dragged_ + share * (step.x() - step.y()) / kDragPixels, 0.0, 1.0);
    if (value_at(input_, dragged_) != value())
      instrument_.drag({{input_.name, value_at(input_, dragged_)}});
  }

  void mouseReleaseEvent(QMouseEvent* /*event*/) override { instrument_.end_drag(); }

  void mouseDoubleClickEvent(QMouseEvent* event) override {
    instrument_.set({{input_.name, input_.default_value}});
    mousePressEvent(event);
  }

  // A touchpad sends many small turns.
  void wheelEvent(QWheelEvent* event) override {
    wheel_ += event->angleDelta().y();
    step(2 * (wheel_ / 120));
    wheel_ %= 120;
  }

  void keyPressEvent(QKeyEvent* event) override {
    static const std::map<int, int> kSteps{
        {Qt::Key_Up, 1},      {Qt::Key_Right, 1},      {Qt::Key_Down, -1},   {Qt::Key_Left, -1},
        {Qt::Key_PageUp, 10}, {Qt::Key_PageDown, -10}, {Qt::Key_Home, -100}, {Qt::Key_End, 100}};
    const auto found = kSteps.find(event->key());
    found != kSteps.end() ? step(found->second) : event->ignore();
  }

 private:
  float value() const { return instrument_.controls().value(input_); }
  double position() const { return scale_.position(value()); }
  std::optional<RandomRange> range() const { return instrument_.controls().range(input_); }
  // The scale is open at the bottom, so the centre can lie low.
  double radius() const { return std::min(width() / 2.0 - 7, (height() - 12) / 1.8); }
  QPointF centre() const { return {width() / 2.0, height() / 2.0 + 0.1 * radius() + 2}; }

  QPointF point(double at, double distance) const {
    const double angle = (at - 0.5) * kSweepDegrees * std::numbers::pi / 180;
    return centre() + distance * QPointF(std::sin(angle), -std::cos(angle));
  }

  // By hundredths of the scale, and at least to the next value that can be written.
  void step(int hundredths) {
    if (hundredths == 0) return;
    double at = position() + hundredths / 100.0;
    while (value_at(input_, at) == value() && at > 0 && at < 1) at += hundredths > 0 ? 0.01 : -0.01;
    instrument_.set({{input_.name, value_at(input_, at)}});
  }

  void draw_arc(QPainter& painter, double distance, double from, double to, const QColor& ink,
                double thickness) const {
    painter.setPen(QPen(ink, thickness, Qt::SolidLine, Qt::RoundCap));
    const QPointF corner(distance, distance);
    painter.drawArc(QRectF(centre() - corner, centre() + corner),
                    16 * (90 - (from - 0.5) * kSweepDegrees), -16 * (to - from) * kSweepDegrees);
  }

  static void draw_dot(QPainter& painter, QPointF at, double size, const QColor& ink) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(ink);
    painter.drawEllipse(at, size, size);
  }

  void draw_ticks(QPainter& painter, double distance) const {
    painter.setPen(QPen(faded(colour::kDim, 0.45), 1));
    for (int i = 0; i <= 20; ++i)
      painter.drawLine(point(i / 20.0, distance),
                       point(i / 20.0, distance - (i % 5 == 0 ? 5 : 2.5)));
  }

  void draw_cap(QPainter& painter, double size, bool with_pointer) const {
    draw_dot(painter, centre() + QPointF(0, size / 14), size + 1, faded(Qt::black, 0.35));
    QLinearGradient shade(centre() - QPointF(0, size), centre() + QPointF(0, size));
    const int light = underMouse() ? 112 : 100;
    shade.setStops({{0, QColor(0x44, 0x4a, 0x59).lighter(light)},
                    {1, QColor(0x26, 0x2a, 0x33).lighter(light)}});
    painter.setBrush(shade);
    painter.setPen(hasFocus() ? faded(colour::kSignal, 0.7) : faded(Qt::white, 0.08));
    painter.drawEllipse(centre(), size, size);
    painter.setPen(QPen(colour::kText, std::max(2.0, size / 14), Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(point(position(), size * (with_pointer ? 0.45 : 0.78)),
                     point(position(), size * 0.86));
  }

  void draw_curve(QPainter& painter, const InputCurve& curve, double thickness) const {
    const auto [low, high] = std::ranges::minmax(curve.values);
    draw_arc(painter, radius(), scale_.position(low), scale_.position(high) + 0.001,
             colour::kControl, thickness);
    QPolygonF line;
    for (int i = 0; i <= 48; ++i) {
      const double height = scale_.position(curve.at(curve.seconds * i / 48));
      line << centre() + radius() * QPointF(0.9 * (i / 48.0 - 0.5), 0.6 * (0.5 - height));
    }
    painter.setPen(QPen(colour::kControl.lighter(120), 1.6));
    painter.drawPolyline(line);
  }

  Instrument& instrument_;
  const Input input_;
  const Scale scale_;
  QPointF last_;
  double dragged_ = 0;
  std::optional<float> held_end_;  // of the range, while the other is dragged
  int wheel_ = 0;
};

class Pad final : public QWidget {
 public:
  Pad(Instrument& instrument, Input trigger)
      : instrument_(instrument), trigger_(std::move(trigger)) {
    setObjectName("pad");
    setAccessibleName(qt(trigger_.name));
    setFocusPolicy(Qt::TabFocus);
    setAttribute(Qt::WA_Hover);
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double side = std::min(width(), height()) - 8;
    const QRectF face((width() - side) / 2, (height() - side) / 2 + 1, side, side);
    QRadialGradient glow(face.center(), side * 0.75);
    const double light = down_ ? 1 : underMouse() ? 0.42 : 0.3;
    glow.setStops({{0, faded(colour::kTrigger, light)}, {1, faded(colour::kTrigger, light / 3)}});
    painter.setBrush(glow);
    painter.setPen(QPen(hasFocus() ? colour::kText : faded(colour::kTrigger, 0.75), 1.5));
    painter.drawRoundedRect(face, side / 9, side / 9);
    const double margin = side * 0.34;
    draw_icon(painter, Icon::kPlay, face.adjusted(margin, margin, -margin, -margin),
              down_ ? colour::kWell : colour::kTrigger, true);
  }

  void mousePressEvent(QMouseEvent* event) override {
    if (event->button() != Qt::LeftButton) return event->ignore();
    down_ = true;
    instrument_.fire(trigger_);
    update();
  }

  void mouseReleaseEvent(QMouseEvent* /*event*/) override {
    down_ = false;
    update();
  }

  void keyPressEvent(QKeyEvent* event) override {
    event->key() == Qt::Key_Return ? instrument_.fire(trigger_) : event->ignore();
  }

 private:
  Instrument& instrument_;
  const Input trigger_;
  bool down_ = false;
};

}  // namespace

QWidget* make_knob(Instrument& instrument, const Input& input) {
  return new Knob(instrument, input);
}

QWidget* make_pad(Instrument& instrument, const Input& trigger) {
  return new Pad(instrument, trigger);
}

}  // namespace thrum::editor
