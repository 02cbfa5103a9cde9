// The canvas as a view: panning, zooming and painting.
#include "editor/ui/canvas/canvas.h"

#include <QPainter>
#include <QToolTip>
#include <QWheelEvent>
#include <algorithm>
#include <cmath>

#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Change = Session::Change;
using Part = Hit::Part;

constexpr double kMinZoom = 0.03;
constexpr double kMaxZoom = 3;

bool is_bare(const Diagram& diagram) {
  return std::ranges::count(diagram.boxes, Box::Role::kNode, &Box::role) == 0;
}

}  // namespace

Canvas::Canvas(Session& session) : session_(session), scene_(session) {
  setAttribute(Qt::WA_OpaquePaintEvent);
  setFocusPolicy(Qt::StrongFocus);
  setMouseTracking(true);
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::PreventContextMenu);
  setMinimumSize(240, 160);
  setAccessibleName("Patch canvas");
  session.listen([this](Change change) {
    if (change == Change::kTraced || change == Change::kNotice) return;
    // The indices that a gesture holds belong to one diagram. A number's drag holds none.
    if (&scene_.diagram() != &session_.diagram()) {
      if (drag_.kind != Drag::Kind::kNumber || change == Change::kOpened) {
        if (drag_.moved) update();
        drag_ = {};
      }
      hover({});
      const Scene::Marks old = std::exchange(marks_, {});
      if (old.picked_wire >= 0 || old.picked_note >= 0) update();
    }
    refresh();
    if (change == Change::kOpened) fit();
  });
}

void Canvas::refresh() {
  const bool moves_note = drag_.kind == Drag::Kind::kNote;
  const bool moving = drag_.moved && (drag_.kind == Drag::Kind::kMove || moves_note);
  Scene next(session_, moving ? QPointF(drag_.now - drag_.start) / zoom_ : QPointF(), &scene_,
             moves_note ? drag_.pressed.index : -1);
  const std::optional<std::vector<int>> changed = next.changes_since(scene_);
  scene_ = std::move(next);
  if (!changed) return update();
  for (const int box : *changed) update_around(scene_.rect(box));
}

// With room for a name that is wider than its box.
void Canvas::update_around(const QRectF& area) {
  const int side = zoom_ < kMinZoomForRows ? 100 : 12 * zoom_;
  const int above = std::max(20.0, 12 * zoom_);
  update(QRect(to_screen(area.topLeft()), to_screen(area.bottomRight()))
             .adjusted(-side, -above, side, above));
}

std::optional<Scene::Number> Canvas::number_at(QPointF pixel) const {
  const Hit hit = hit_at(pixel);
  if (zoom_ < kMinZoomForRows || (hit.part != Part::kRow && hit.part != Part::kBox)) return {};
  for (const Scene::Number& number : scene_.numbers(hit.box)) {
    if (number.rect.adjusted(-3, -1, 3, 1).contains(to_scene(pixel))) return number;
  }
  return {};
}

Hit Canvas::hit_at(QPointF pixel) const {
  return scene_.hit(to_scene(pixel), std::clamp(9 / zoom_, 9.0, 20.0));
}

Point Canvas::insertion_point() const {
  const QPoint pointer = mapFromGlobal(QCursor::pos());
  const QPointF at = to_scene(rect().contains(pointer) ? pointer : rect().center());
  return {at.x(), at.y()};
}

void Canvas::zoom_by(double factor, std::optional<QPointF> about) {
  const QPointF pixel = about.value_or(rect().center());
  const QPointF point = to_scene(pixel);
  zoom_ = std::clamp(zoom_ * factor, kMinZoom, kMaxZoom);
  offset_ = (pixel - point * zoom_).toPoint();
  fitted_ = false;
  drag_.backdrop = {};
  update();
}

// What is on the screen is moved, and only the strips that come into view are drawn.
void Canvas::pan_by(QPoint pixels) {
  offset_ += pixels;
  drag_.start += pixels;
  fitted_ = false;
  const bool has_overlay = is_bare(scene_.diagram()) || drag_.kind > Drag::Kind::kPan;
  if (!has_overlay) return scroll(pixels.x(), pixels.y(), rect());
  drag_.backdrop = {};
  refresh();
  update();
}

void Canvas::fit(bool selection) {
  constexpr int kMargin = 18;
  const QRectF all = scene_.bounds(selection && !session_.selection().empty());
  zoom_ = std::clamp(std::min((width() - 2 * kMargin) / (all.width() + 1),
                              (height() - 2 * kMargin) / (all.height() + 1)),
                     kMinZoom, 1.0);
  offset_ = (rect().center() - all.center() * zoom_).toPoint();
  fitted_ = !selection;
  drag_.backdrop = {};
  update();
}

void Canvas::resizeEvent(QResizeEvent* event) {
  drag_.backdrop = {};
  if (fitted_ || !event->oldSize().isValid()) return fit();
  offset_ += QPoint(width() - event->oldSize().width(), height() - event->oldSize().height()) / 2;
}

// A touchpad pans, and pinches to zoom; a wheel zooms.
void Canvas::wheelEvent(QWheelEvent* event) {
  const bool touchpad =
      event->deviceType() == QInputDevice::DeviceType::TouchPad && !event->pixelDelta().isNull();
  if (touchpad && !event->modifiers().testFlag(Qt::ControlModifier))
    return pan_by(event->pixelDelta());
  if (drag_.kind == Drag::Kind::kNone)
    zoom_by(std::pow(1.15, event->angleDelta().y() / 120.0), event->position());
}

QString Canvas::tip_at(QPointF pixel) const {
  const Hit hit = hit_at(pixel);
  if (hit.part == Part::kNothing) return "";
  if (hit.part == Part::kWire)
    return "Click to probe this wire, and press S to solo it. Drag it away to remove it.";
  if (hit.part == Part::kNote) return qt(scene_.diagram().notes[hit.index].text);
  if (!scene_.fault(hit.box).empty()) return sentence(scene_.fault(hit.box));
  const Box& box = scene_.diagram().boxes[hit.box];
  if (const std::vector<std::string> stack = scene_.stack(hit.box); stack.size() > 1) {
    return QString("%1 nodes, from %2 to %3. Double-click to unfold them.")
        .arg(QString::number(stack.size()), qt(stack.front()), qt(stack.back()));
  }
  if (hit.part == Part::kPort) return qt(box.type.outputs[hit.index].help);
  if (hit.part == Part::kBox)
    return qt(box.name + '\n' +
              (box.role == Box::Role::kInput ? box.type.outputs[0].help : box.type.help))
        .trimmed();
  const Box::Row& row = box.rows[hit.index];
  return qt(row.value + '\n' + box.type.params[row.param].help).trimmed();
}

bool Canvas::event(QEvent* event) {
  if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Tab) {
    ask_to_add();
  } else if (event->type() == QEvent::ShortcutOverride &&
             command_for(*static_cast<QKeyEvent*>(event))) {
    event->accept();
  } else if (event->type() == QEvent::ToolTip) {
    const auto* help = static_cast<QHelpEvent*>(event);
    QToolTip::showText(help->globalPos(), plain_tip(tip_at(help->pos())), this);
  } else if (event->type() == QEvent::NativeGesture) {
    const auto* pinch = static_cast<QNativeGestureEvent*>(event);
    if (pinch->gestureType() == Qt::ZoomNativeGesture)
      zoom_by(1 + pinch->value(), pinch->position());
  } else {
    return QWidget::event(event);
  }
  return true;
}

void Canvas::draw_grid(QPainter& painter, const QRect& area) const {
  double step = 48 * zoom_;
  while (step < 28) step *= 2;
  const QColor line = colour::kCanvas.lighter(122);
  for (int i = std::floor((area.left() - offset_.x()) / step);
       offset_.x() + i * step <= area.right() + 1; ++i) {
    painter.fillRect(offset_.x() + std::lround(i * step), area.top(), 1, area.height(), line);
  }
  for (int i = std::floor((area.top() - offset_.y()) / step);
       offset_.y() + i * step <= area.bottom() + 1; ++i) {
    painter.fillRect(area.left(), offset_.y() + std::lround(i * step), area.width(), 1, line);
  }
}

void Canvas::draw_drag(QPainter& painter) const {
  if (!drag_.moved) return;
  if (drag_.kind == Drag::Kind::kBand) {
    painter.setPen(colour::kSignal);
    painter.setBrush(faded(colour::kSignal, 0.1));
    painter.drawRect(QRect(drag_.start, drag_.now).normalized());
  }
  if (drag_.kind != Drag::Kind::kWire) return;
  const LooseWire& wire = drag_.wire;
  const QPointF fixed = to_screen(wire.anchor);
  const QColor tint = !drag_.refusal.empty() ? colour::kFault
                      : wire.is_trigger      ? colour::kTrigger
                                             : colour::kSignal;
  Scene::draw_wire(painter,
                   wire.from ? Scene::curve(fixed, drag_.now) : Scene::curve(drag_.now, fixed),
                   tint, wire.is_trigger, 2.2, std::array{QRectF(rect())});
  const bool refused = !drag_.refusal.empty();
  if (!refused && drag_.result.empty()) return;
  const QString text = refused ? sentence(drag_.refusal) : qt(drag_.result).right(400);
  painter.setFont(font());
  QRect box = painter.boundingRect(QRect(0, 0, 300, 400), Qt::TextWordWrap, text);
  box.moveTo(std::min(drag_.now.x() + 22, width() - box.width() - 12),
             std::min(drag_.now.y() + 26, height() - box.height() - 12));
  painter.setPen(tint);
  painter.setBrush(refused ? QColor(0x45, 0x26, 0x2b) : colour::kWell);
  painter.drawRoundedRect(box.adjusted(-8, -6, 8, 6), 5, 5);
  painter.setPen(colour::kText);
  painter.drawText(box, Qt::TextWordWrap, text);
}

void Canvas::draw_scene(QPainter& painter, const QRegion& area, Scene::Layer layer) const {
  if (layer != Scene::Layer::kSelected && layer != Scene::Layer::kMarks) {
    for (const QRect& part : area) {
      painter.fillRect(part, colour::kCanvas);
      draw_grid(painter, part);
    }
  }
  painter.save();
  painter.translate(offset_);
  painter.scale(zoom_, zoom_);
  scene_.draw(painter, area, marks_, layer);
  if (hovered_number_) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(faded(colour::kText, 0.18));
    painter.drawRoundedRect(hovered_number_->rect.adjusted(-2, -1, 2, 1), 3, 3);
  }
  painter.restore();
}

void Canvas::paintEvent(QPaintEvent* event) {
  using Layer = Scene::Layer;
  QPainter painter(this);
  if (drag_.moved && drag_.kind >= Drag::Kind::kBand) {
    const bool carries = drag_.kind == Drag::Kind::kMove || drag_.kind == Drag::Kind::kNote;
    if (drag_.backdrop.isNull()) {
      drag_.backdrop = QPixmap(size() * devicePixelRatioF());
      drag_.backdrop.setDevicePixelRatio(devicePixelRatioF());
      QPainter still(&drag_.backdrop);
      draw_scene(still, rect(), carries ? Layer::kUnselected : Layer::kUnmarked);
    }
    painter.drawPixmap(0, 0, drag_.backdrop);
    draw_scene(painter, event->region(), carries ? Layer::kSelected : Layer::kMarks);
  } else {
    draw_scene(painter, event->region(), Layer::kAll);
  }
  if (is_bare(scene_.diagram())) {
    painter.setPen(colour::kDim);
    painter.drawText(rect().adjusted(20, height() / 2, -20, 0), Qt::AlignCenter | Qt::TextWordWrap,
                     scene_.diagram().boxes.empty()
                         ? "This text cannot be shown as a patch. Mend it in the source."
                         : "Press Tab or double-click to add a node.\nDrop a library sound or an "
                           "audio file here to play it as a layer.");
  }
  painter.setRenderHint(QPainter::Antialiasing);
  draw_drag(painter);
}

}  // namespace thrum::editor
