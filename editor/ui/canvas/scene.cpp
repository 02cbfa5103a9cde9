#include "editor/ui/canvas/scene.h"

#include <QPainter>
#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "editor/document/arrange.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Part = Hit::Part;
using Role = Box::Role;

constexpr double kCorner = 6;
constexpr double kPadding = 10;
// Further out a box shows its name alone, and then only its colour.
constexpr double kMinZoomForRows = 0.48;
constexpr double kMinZoomForNames = 0.2;

QPointF point_of(Point point) { return {point.x, point.y}; }
double zoom_of(const QPainter& painter) { return painter.worldTransform().m11(); }

// With a margin for sockets and the widths of lines.
bool touches(std::span<const QRectF> areas, const QRectF& shape) {
  constexpr double kMargin = 10;
  return std::ranges::any_of(areas, [&](const QRectF& area) {
    return shape.left() < area.right() + kMargin && shape.right() > area.left() - kMargin &&
           shape.top() < area.bottom() + kMargin && shape.bottom() > area.top() - kMargin;
  });
}

QColor tint_of(const Box& box) {
  if (box.role == Role::kOutput) return colour::kText;
  if (box.role == Role::kNode) return category_colour(box.type.category);
  if (box.type.name == "trigger") return colour::kTrigger;
  return box.type.name == "audio" ? colour::kSignal : colour::kControl;
}

QColor colour_from(const Box& box, bool is_trigger) {
  return is_trigger ? colour::kTrigger : box.role == Role::kInput ? tint_of(box) : colour::kSignal;
}

void set_font(QPainter& painter, int pixels, bool bold) {
  QFont font = painter.font();
  font.setPixelSize(pixels);
  font.setBold(bold);
  font.setHintingPreference(QFont::PreferVerticalHinting);
  painter.setFont(font);
}

// Returns the width that it took.
double put(QPainter& painter, const QRectF& room, const std::string& text, const QColor& colour,
           Qt::Alignment side = Qt::AlignLeft) {
  const QFontMetricsF metrics(painter.font());
  const QString shown =
      metrics.elidedText(qt(text).left(80).simplified(), Qt::ElideRight, room.width());
  const double width = metrics.horizontalAdvance(shown);
  painter.setPen(colour);
  painter.drawText(QPointF(side == Qt::AlignLeft ? room.left() : room.right() - width,
                           room.center().y() + metrics.capHeight() / 2),
                   shown);
  return width;
}

// A trigger's socket is a diamond, and a signal's a circle.
void draw_socket(QPainter& painter, QPointF at, const QColor& colour, bool is_trigger, bool wired,
                 bool hovered) {
  const double size = hovered ? 6.5 : 4;
  painter.setPen(QPen(colour, 1.4));
  painter.setBrush(wired || hovered ? colour : colour::kCanvas);
  if (!is_trigger) return painter.drawEllipse(at, size, size);
  const QPointF across(size + 1, 0);
  const QPointF down(0, size + 1);
  const std::array corners{at - across, at - down, at + across, at + down};
  painter.drawConvexPolygon(corners.data(), corners.size());
}

}  // namespace

Scene::Scene(const Session& session, QPointF shift)
    : diagram_(session.document().diagram()), probe_(session.probe()) {
  const std::set<std::string> selected(session.selection().begin(), session.selection().end());
  for (const Box& box : diagram_->boxes) {
    const Point size = size_of(box);
    Shape& shape = boxes_.emplace_back(
        Shape{{point_of(session.document().positions().at(box.id)), QSizeF(size.x, size.y)},
              selected.contains(box.id)});
    if (shape.selected) shape.rect.translate(shift);
    shape.wired_rows.resize(box.rows.size());
    shape.wired_ports.resize(box.type.outputs.size());
  }
  for (const Fault& fault : session.faults()) {
    if (diagram_->find(fault.box) != nullptr)
      boxes_[diagram_->index.at(fault.box)].fault = fault.cause;
  }
  for (const Link& link : diagram_->wires) {
    wires_.push_back(curve(port(link.from, link.port), socket(link.to, link.row)));
    boxes_[link.from].wired_ports[link.port] = true;
    boxes_[link.to].wired_rows[link.row] = true;
  }
}

QPointF Scene::port(int box, int port) const {
  return rect(box).topLeft() + point_of(port_offset(diagram_->boxes[box], port));
}

QPointF Scene::socket(int box, int row) const {
  return rect(box).topLeft() + point_of(row_offset(diagram_->boxes[box], row));
}

QRectF Scene::bounds(bool selected_only) const {
  QRectF all;
  for (const Shape& shape : boxes_) {
    if (shape.selected || !selected_only) all |= shape.rect;
  }
  return all;
}

QPainterPath Scene::curve(QPointF from, QPointF to) {
  const double run = to.x() - from.x();
  const QPointF pull(run >= 0 ? std::clamp(run / 2, 30.0, 260.0) : std::min(30 - run / 2, 160.0),
                     0);
  QPainterPath path(from);
  path.cubicTo(from + pull, to - pull, to);
  return path;
}

double Scene::distance_to_wire(int index, QPointF point) const {
  const QPolygonF line = wires_[index].toSubpathPolygons().value(0);
  double least = INFINITY;
  for (qsizetype i = 1; i < line.size(); ++i) {
    const QPointF along = line[i] - line[i - 1];
    const double share = QPointF::dotProduct(point - line[i - 1], along) /
                         (QPointF::dotProduct(along, along) + 1e-9);
    least =
        std::min(least, QLineF(point, line[i - 1] + std::clamp(share, 0.0, 1.0) * along).length());
  }
  return least;
}

Hit Scene::hit(QPointF point, double reach) const {
  const QMarginsF margin(reach, reach, reach, reach);
  for (int i = std::ssize(boxes_) - 1; i >= 0; --i) {
    if (!(rect(i) + margin).contains(point)) continue;
    const Box& box = diagram_->boxes[i];
    const auto level_with = [&](QPointF at) {
      return std::abs(point.y() - at.y()) <= kRowHeight / 2;
    };
    const auto near = [&](QPointF at) {
      return level_with(at) && std::abs(point.x() - at.x()) <= reach;
    };
    for (int p = 0; p < std::ssize(box.type.outputs); ++p) {
      if (near(port(i, p))) return {Part::kPort, i, p};
    }
    for (int row = 0; row < std::ssize(box.rows); ++row) {
      if (near(socket(i, row)) && takes_wire(box.type.params[box.rows[row].param]))
        return {Part::kSocket, i, row};
      if (level_with(socket(i, row)) && rect(i).contains(point)) return {Part::kRow, i, row};
    }
    if (rect(i).contains(point)) return {Part::kBox, i};
  }
  Hit nearest;
  double least = 0.7 * reach;
  for (int i = 0; i < std::ssize(wires_); ++i) {
    if (!(wires_[i].controlPointRect() + margin).contains(point)) continue;
    if (const double distance = distance_to_wire(i, point); distance < least) {
      least = distance;
      nearest = {Part::kWire, -1, i};
    }
  }
  return nearest;
}

void Scene::draw(QPainter& painter, const QRegion& dirty, const Marks& marks) const {
  std::vector<QRectF> areas;
  for (const QRect& area : dirty)
    areas.push_back(painter.worldTransform().inverted().mapRect(QRectF(area)));
  painter.setRenderHint(QPainter::Antialiasing);
  for (int i = 0; i < std::ssize(wires_); ++i) {
    if (i != marks.lifted_wire && touches(areas, wires_[i].controlPointRect()))
      draw_link(painter, i, marks, areas);
  }
  for (const bool selected : {false, true}) {
    for (int i = 0; i < std::ssize(boxes_); ++i) {
      if (boxes_[i].selected != selected || !touches(areas, rect(i))) continue;
      draw_frame(painter, i);
      if (zoom_of(painter) < kMinZoomForNames) continue;
      const Hit hover = marks.hover.box == i ? marks.hover : Hit{};
      draw_words(painter, i, hover);
      if (zoom_of(painter) >= kMinZoomForRows || hover.box == i) draw_sockets(painter, i, hover);
    }
  }
}

// As separate straight pieces, and only those in view: Qt strokes a long curve many times slower.
void Scene::draw_wire(QPainter& painter, const QPainterPath& path, const QColor& colour,
                      bool is_trigger, double width, std::span<const QRectF> areas) {
  constexpr int kPieces = 40;
  const double period = std::max(11.0, 6 / zoom_of(painter));
  const std::array<QPointF, 4> p{path.elementAt(0), path.elementAt(1), path.elementAt(2),
                                 path.elementAt(3)};
  QList<QLineF> lines;
  QPointF from = p[0];
  double run = 0;
  for (int i = 1; i <= kPieces; ++i) {
    // The pieces are shortest at the ends, where the wire bends most.
    const double even = 1.0 * i / kPieces;
    const double t = (even + even * even * (3 - 2 * even)) / 2;
    const double u = 1 - t;
    const QPointF to = u * u * (u * p[0] + 3 * t * p[1]) + t * t * (3 * u * p[2] + t * p[3]);
    const QLineF piece(std::exchange(from, to), to);
    const double length = is_trigger ? piece.length() : 0;
    const double start = std::exchange(run, run + length);
    if (!touches(areas, QRectF(piece.p1(), to).normalized())) continue;
    if (!is_trigger) lines << piece;
    for (int dash = start / period; is_trigger && dash * period < run; ++dash) {
      const double begin = std::max(dash * period, start) - start;
      const double end = std::min((dash + 0.55) * period, run) - start;
      if (begin < end) lines << QLineF(piece.pointAt(begin / length), piece.pointAt(end / length));
    }
  }
  const bool hairline = width * zoom_of(painter) * painter.device()->devicePixelRatioF() < 1;
  painter.setPen(QPen(colour, hairline ? 0 : width, Qt::SolidLine, Qt::FlatCap));
  painter.drawLines(lines);
}

void Scene::draw_link(QPainter& painter, int index, const Marks& marks,
                      std::span<const QRectF> areas) const {
  const Link& link = diagram_->wires[index];
  const Box& from = diagram_->boxes[link.from];
  const bool picked = index == marks.picked_wire || marks.hover == Hit{Part::kWire, -1, index};
  const bool probed = probe_ && *probe_ == diagram_->source(link);
  const bool lit = picked || probed || boxes_[link.from].selected || boxes_[link.to].selected;
  // The many wires from the patch's controls stay behind those that carry its sound.
  const bool control = from.role == Role::kInput && !link.is_trigger;
  const QColor colour = probed ? colour::kProbe : colour_from(from, link.is_trigger);
  draw_wire(painter, wires_[index],
            faded(colour, lit       ? 1
                          : control ? 0.42
                                    : 0.68),
            link.is_trigger,
            picked    ? 3.2
            : control ? 1.4
                      : 1.9,
            areas);
}

void Scene::draw_frame(QPainter& painter, int index) const {
  const Box& box = diagram_->boxes[index];
  const Shape& shape = boxes_[index];
  const QColor tint = !shape.fault.empty() ? colour::kFault
                      : box.bypassed       ? colour::kLine
                                           : tint_of(box);
  const QRectF header(shape.rect.topLeft(), QSizeF(shape.rect.width(), kHeaderHeight));
  if (zoom_of(painter) < kMinZoomForNames) {
    painter.fillRect(shape.rect, shape.selected ? colour::kText : colour::kLine);
    painter.fillRect(header, shape.fault.empty() ? tint.darker(150) : tint);
    return;
  }
  const double corner = box.role == Role::kNode ? kCorner : 2 * kCorner;

  const QColor body = box.bypassed ? colour::kPanel : QColor(0x24, 0x28, 0x31);
  const QColor top((3 * body.red() + tint.red()) / 4, (3 * body.green() + tint.green()) / 4,
                   (3 * body.blue() + tint.blue()) / 4);
  const bool has_body = shape.rect.height() > kHeaderHeight;
  painter.setPen(Qt::NoPen);
  painter.setBrush(body);
  if (has_body) painter.drawRoundedRect(shape.rect, corner, corner);
  painter.setBrush(top);
  painter.drawRoundedRect(header, corner, corner);
  if (has_body) painter.fillRect(header.adjusted(0, kHeaderHeight / 2, 0, 0), top);
  painter.setBrush(Qt::NoBrush);
  QPen edge(shape.selected        ? colour::kText
            : shape.fault.empty() ? top.lighter(135)
                                  : tint,
            shape.selected || !shape.fault.empty() ? 1.8 : 1);
  if (box.bypassed) edge.setStyle(Qt::DashLine);
  if (edge.widthF() == 1) edge.setWidth(0);
  painter.setPen(edge);
  painter.drawRoundedRect(shape.rect, corner, corner);
}

void Scene::draw_words(QPainter& painter, int index, const Hit& hover) const {
  const Box& box = diagram_->boxes[index];
  const Shape& shape = boxes_[index];
  const auto line = [&](double y) {
    return QRectF(shape.rect.left() + kPadding, y - kRowHeight / 2,
                  shape.rect.width() - 2 * kPadding, kRowHeight);
  };
  const QColor bright = box.bypassed || !box.heard ? colour::kDim.lighter(115) : colour::kText;
  if (zoom_of(painter) < kMinZoomForRows) {
    set_font(painter, std::min(32.0, 10.5 / zoom_of(painter)), false);
    put(painter, line(shape.rect.top() + kHeaderHeight / 2).adjusted(-2, 0, 4, 0), box.name,
        bright);
    return;
  }
  set_font(painter, 14, true);
  QRectF title = line(shape.rect.top() + 12);
  if (!shape.fault.empty())
    title.setRight(title.right() - 4 - put(painter, title, "⚠", colour::kFault, Qt::AlignRight));
  put(painter, title, box.name, bright);

  set_font(painter, 12, false);
  std::string kind =
      box.role == Role::kInput && box.type.name == "number" ? "input" : box.type.name;
  if (box.role == Role::kOutput && box.rows[0].value != "0") kind = box.rows[0].value;
  if (!box.summary.empty()) kind += " · " + box.summary;
  put(painter, line(shape.rect.top() + 28), box.bypassed ? kind + " · bypassed" : kind,
      box.bypassed ? colour::kDim : tint_of(box).lighter(128));
  if (box.role != Role::kNode) return;

  for (int p = 0; box.type.outputs.size() > 1 && p < std::ssize(box.type.outputs); ++p) {
    put(painter, line(port(index, p).y()), box.type.outputs[p].name, colour::kDim, Qt::AlignRight);
  }
  for (int r = 0; r < std::ssize(box.rows); ++r) {
    const Box::Row& row = box.rows[r];
    const std::string& name = box.type.params[row.param].name;
    QRectF room = line(socket(index, r).y());
    const bool hovered = hover.index == r && hover.part == Part::kSocket;
    const double taken =
        put(painter, room, row.index < 0 ? name : name + ' ' + std::to_string(row.index + 1),
            hovered ? colour::kText : colour::kDim);
    room.setLeft(room.left() + taken + 8);
    put(painter, room, row.value, bright, Qt::AlignRight);
  }
}

void Scene::draw_sockets(QPainter& painter, int index, const Hit& hover) const {
  const Box& box = diagram_->boxes[index];
  for (int r = 0; r < std::ssize(box.rows); ++r) {
    const Param& param = box.type.params[box.rows[r].param];
    if (!takes_wire(param)) continue;
    const bool is_trigger = param.kind == Param::Kind::kTrigger;
    const bool wired = boxes_[index].wired_rows[r];
    const QColor colour = is_trigger                                   ? colour::kTrigger
                          : wired || param.kind == Param::Kind::kAudio ? colour::kSignal
                                                                       : colour::kDim.darker(130);
    draw_socket(painter, socket(index, r), colour, is_trigger, wired,
                hover == Hit{Part::kSocket, index, r});
  }
  for (int p = 0; p < std::ssize(box.type.outputs); ++p) {
    const bool is_trigger = box.type.outputs[p].is_trigger;
    draw_socket(painter, port(index, p), colour_from(box, is_trigger), is_trigger,
                boxes_[index].wired_ports[p], hover == Hit{Part::kPort, index, p});
  }
}

}  // namespace thrum::editor
