#include "editor/ui/dialogs/trim_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <cmath>

#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

constexpr double kGripPixels = 8;
constexpr double kShortestSeconds = 0.005;
constexpr double kRulerHeight = 18;

// 1, 2 or 5 times a power of ten.
double round_step(double at_least) {
  const double decade = std::pow(10, std::floor(std::log10(at_least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * decade >= at_least) return factor * decade;
  }
  return 10 * decade;
}

}  // namespace

TrimView::TrimView() {
  setObjectName("trim");
  setFixedHeight(124);
  setMouseTracking(true);
}

void TrimView::show_waveform(Waveform waveform, bool can_trim) {
  waveform_ = std::move(waveform);
  can_trim_ = can_trim && length() > kShortestSeconds;
  part_ = view_ = {0, length()};
  show_message(length() > 0 ? "" : "The recording is empty.");
}

void TrimView::show_message(const QString& text) {
  message_ = text;
  setAccessibleDescription(text);
  update();
}

void TrimView::set_part(double start, double end) {
  part_ = {std::clamp(start, 0.0, length()), std::clamp(end, 0.0, length())};
  update();
}

QRectF TrimView::plot() const { return QRectF(rect()).adjusted(10, 8, -10, -kRulerHeight - 2); }

double TrimView::x_of(double seconds) const {
  return plot().left() + plot().width() * (seconds - view_[0]) / (view_[1] - view_[0]);
}

double TrimView::time_at(double x) const {
  return std::clamp(std::lerp(view_[0], view_[1], (x - plot().left()) / plot().width()), 0.0,
                    length());
}

int TrimView::handle_at(double x) const {
  const int nearer = std::abs(x - x_of(part_[0])) <= std::abs(x - x_of(part_[1])) ? 0 : 1;
  return std::abs(x - x_of(part_.at(nearer))) <= kGripPixels ? nearer : -1;
}

void TrimView::draw_ruler(QPainter& painter) const {
  const double step = round_step((view_[1] - view_[0]) * 70 / plot().width());
  QFont small = font();
  small.setPixelSize(10);
  painter.setFont(small);
  painter.setPen(colour::kDim);
  for (auto tick = std::llround(std::ceil(view_[0] / step)); tick * step < view_[1]; ++tick) {
    const QPointF foot(x_of(tick * step), height() - 5);
    painter.fillRect(QRectF(foot.x(), foot.y() - 9, 1, 10), colour::kLine);
    if (foot.x() < width() - 44)
      painter.drawText(foot + QPointF(4, 0), QString::number(tick * step, 'g', 8) + " s");
  }
}

void TrimView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour::kWell);
  painter.drawRoundedRect(rect(), 5, 5);
  if (!message_.isEmpty() || length() == 0) {
    painter.setPen(colour::kDim);
    return painter.drawText(plot(), Qt::AlignCenter | Qt::TextWordWrap, message_);
  }
  painter.setRenderHint(QPainter::Antialiasing, false);
  draw_ruler(painter);
  const auto draw = [&](const QColor& colour) {
    draw_waveform(painter, plot(), waveform_, colour, view_[0] / length(), view_[1] / length());
  };
  draw(colour::kLine);
  const auto bounded = [&](double x) { return std::clamp(x, -20.0, width() + 20.0); };
  const QRectF part(QPointF(bounded(x_of(part_[0])), 0),
                    QPointF(bounded(x_of(part_[1])), height() - kRulerHeight));
  painter.setClipRect(part);
  if (can_trim_) painter.fillRect(part, faded(colour::kSignal, 0.06));
  draw(colour::kSignal);
  painter.setClipping(false);
  if (!can_trim_) return;
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour::kTrigger);
  for (const double x : {part.left(), part.right()}) {
    painter.drawRect(QRectF(x - 0.75, 0, 1.5, part.height()));
    painter.drawRoundedRect(QRectF(x - 4, plot().center().y() - 12, 8, 24), 3, 3);
  }
}

void TrimView::mousePressEvent(QMouseEvent* event) {
  if (!can_trim_) return;
  const int handle = handle_at(event->position().x());
  anchor_ = handle >= 0 ? part_.at(1 - handle) : time_at(event->position().x());
}

void TrimView::mouseMoveEvent(QMouseEvent* event) {
  if (!can_trim_) return;
  const double x = event->position().x();
  if (!event->buttons().testFlag(Qt::LeftButton))
    return setCursor(handle_at(x) >= 0 ? Qt::SizeHorCursor : Qt::IBeamCursor);
  const double time = time_at(x);
  if (std::abs(time - anchor_) < kShortestSeconds || std::abs(x - x_of(anchor_)) < 3) return;
  set_part(std::min(time, anchor_), std::max(time, anchor_));
  dragged();
}

void TrimView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
  part_ = view_ = {0, length()};
  update();
  dragged();
}

void TrimView::wheelEvent(QWheelEvent* event) {
  if (length() == 0) return;
  const double at = time_at(event->position().x());
  const double span = view_[1] - view_[0];
  const double wanted = std::clamp(span * std::pow(0.998, event->angleDelta().y()),
                                   std::min(10 * kShortestSeconds, length()), length());
  const double from = at - (at - view_[0]) * wanted / span - span * event->angleDelta().x() / 1200;
  view_[0] = std::clamp(from, 0.0, length() - wanted);
  view_[1] = view_[0] + wanted;
  update();
}

}  // namespace thrum::editor
