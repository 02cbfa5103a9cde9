#include "editor/ui/canvas/scene.h"

#include <QFontMetricsF>
#include <algorithm>
#include <cmath>
#include <set>

#include "editor/document/layout/shape.h"
#include "editor/document/layout/stacks.h"
#include "editor/ui/canvas/lettering.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Part = Hit::Part;
using Ends = std::array<double, 4>;

constexpr double kNoteWidth = 200;

QPointF point_of(Point point) { return {point.x, point.y}; }
Ends ends_of(QPointF from, QPointF to) { return {from.x(), from.y(), to.x(), to.y()}; }

QPolygonF line_of(QPointF from, QPointF to, std::span<const Obstacle> boxes, int lane) {
  QPolygonF line;
  for (const Point point : route_wire({from.x(), from.y()}, {to.x(), to.y()}, boxes, lane))
    line << point_of(point);
  return line;
}

// Those of either that the other lacks.
std::vector<QRectF> differences(std::vector<Obstacle> a, std::vector<Obstacle> b) {
  if (a == b) return {};
  const auto key = [](const Obstacle& box) {
    return Ends{box.left, box.top, box.right, box.bottom};
  };
  std::ranges::sort(a, {}, key);
  std::ranges::sort(b, {}, key);
  std::vector<Obstacle> changed;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(changed), {}, key, key);
  std::vector<QRectF> areas;
  areas.reserve(changed.size());
  for (const Obstacle& box : changed)
    areas.emplace_back(QPointF(box.left - 20, box.top - 20),
                       QPointF(box.right + 20, box.bottom + 20));
  return areas;
}

}  // namespace

Scene::Scene(const Session& session, QPointF shift, const Scene* earlier, int shifted_note)
    : diagram_(session.document().diagram()), probe_(session.probe()), solo_(session.solos()) {
  const Positions& positions = session.document().positions();
  const std::vector<int> tops = stack_tops(*diagram_, positions);
  boxes_.reserve(tops.size());
  for (int i = 0; i < std::ssize(tops); ++i) {
    const Box& box = diagram_->boxes[tops[i]];
    const Point size = size_of(box);
    Shape& shape = boxes_.emplace_back(
        Shape{{point_of(positions.at(box.id)), QSizeF(size.x, size.y)}, tops[i], i, 0});
    shape.wired_rows.resize(box.rows.size());
    shape.wired_ports.resize(box.type.outputs.size());
    boxes_[tops[i]].last = i;
    ++boxes_[tops[i]].count;
  }
  for (const std::string& id : session.selection())
    boxes_[tops[diagram_->index.at(id)]].selected = true;
  for (Shape& shape : boxes_) {
    shape.selected = boxes_[shape.top].selected;
    if (shape.selected && shifted_note < 0) shape.rect.translate(shift);
  }
  for (const Fault& fault : session.faults()) {
    const auto found = diagram_->index.find(fault.box);
    if (found == diagram_->index.end()) continue;
    const int top = tops[found->second];
    boxes_[top].fault = boxes_[top].count > 1 ? fault.box + ": " + fault.cause : fault.cause;
  }
  place_notes(shift, shifted_note);
  route(earlier, !shift.isNull());
}

void Scene::place_notes(QPointF shift, int shifted_note) {
  for (const Note& note : diagram_->notes) {
    QRectF& area = notes_.emplace_back();
    for (const int box : note.around) area |= rect(box);
    if (!note.around.empty()) {
      area.adjust(-kFrameMargin, -kFrameTitleHeight, kFrameMargin, kFrameMargin);
      continue;
    }
    const QRectF text = QFontMetricsF(canvas_font(13))
                            .boundingRect({0, 0, kNoteWidth - 2 * kBoxPadding, 1e4},
                                          Qt::TextWordWrap, qt(note.text));
    area = {point_of(note.at), QSizeF(kNoteWidth, std::max(text.height(), 16.0) + 2 * kBoxPadding)};
    if (note.index == shifted_note) area.translate(shift);
  }
}

void Scene::route(const Scene* earlier, bool dragging) {
  constexpr int kMaxRoutedInDrag = 24;
  std::vector<Obstacle> obstacles;
  for (const Shape& shape : boxes_) {
    const QRectF& box = shape.rect;
    if (shape.count > 0)
      obstacles.push_back(
          {box.left(), box.top(), box.right(), box.bottom() + (shape.count > 1 ? 8 : 0)});
  }
  std::map<Ends, const Path*> known;
  if (earlier != nullptr) {
    const std::vector<QRectF> changed =
        dragging ? std::vector<QRectF>{} : differences(obstacles, earlier->obstacles_);
    for (int i = 0; i < std::ssize(earlier->wires_); ++i) {
      const Path& path = earlier->wires_[i];
      const auto meets = [&](const QRectF& area) { return area.intersects(path.bounds); };
      if (path.drawn_as == i && !path.provisional && std::ranges::none_of(changed, meets))
        known[ends_of(path.line.first(), path.line.last())] = &path;
    }
  }
  std::map<Ends, int> drawn;
  int routed = 0;
  wires_.reserve(diagram_->wires.size());
  for (const Link& link : diagram_->wires) {
    const int index = wires_.size();
    const int source = boxes_[link.from].top;
    const int target = boxes_[link.to].top;
    boxes_[source].wired_ports[link.port] = true;
    if (const int row = row_shown_for(link.to, link.row); row >= 0)
      boxes_[target].wired_rows[row] = true;
    const QPointF from = port(link.from, link.port);
    const QPointF to = socket(link.to, link.row);
    const int first = drawn.try_emplace(ends_of(from, to), index).first->second;
    const auto old = known.find(ends_of(from, to));
    Path path = first != index ? wires_[first] : old != known.end() ? *old->second : Path{};
    if (path.line.isEmpty()) {
      const bool plain = dragging && ++routed > kMaxRoutedInDrag;
      path.line =
          line_of(from, to, std::span(obstacles).first(plain ? 0 : obstacles.size()), source);
      path.bounds = path.line.boundingRect().adjusted(-1, -1, 1, 1);
      path.provisional = dragging;
    }
    path.drawn_as = first;
    path.hidden = first != index || (source == target && link.from != link.to);
    wires_.push_back(std::move(path));
  }
  obstacles_ = dragging && earlier != nullptr ? earlier->obstacles_ : std::move(obstacles);
}

// On the top of the box's stack; -1 if that has no such row.
int Scene::row_shown_for(int box, int row) const {
  const std::vector<Box::Row>& rows = diagram_->boxes[boxes_[box].top].rows;
  if (boxes_[box].top != box) {
    const auto same =
        std::ranges::find(rows, diagram_->boxes[box].rows[row].param, &Box::Row::param);
    return same != rows.end() ? same - rows.begin() : -1;
  }
  while (rows[row].folded) --row;
  return row;
}

QPointF Scene::port(int box, int port) const {
  return rect(box).topLeft() + point_of(port_offset(diagram_->boxes[boxes_[box].top], port));
}

QPointF Scene::socket(int box, int row) const {
  const int shown = row_shown_for(box, row);
  return rect(box).topLeft() +
         (shown < 0 ? QPointF(0, kHeaderHeight / 2)
                    : point_of(row_offset(diagram_->boxes[boxes_[box].top], shown)));
}

QPainterPath Scene::wire(int index) const {
  QPainterPath path;
  path.addPolygon(wires_[index].line);
  return path;
}

QRectF Scene::bounds(bool selected_only) const {
  QRectF all;
  for (const Shape& shape : boxes_) {
    if (shape.selected || !selected_only) all |= shape.rect;
  }
  for (const QRectF& note : notes_) {
    if (!selected_only) all |= note;
  }
  return all;
}

std::vector<std::string> Scene::stack(int box) const {
  std::vector<std::string> ids;
  const int top = boxes_[box].top;
  for (int i = top; i <= boxes_[top].last; ++i) {
    if (boxes_[i].top == top) ids.push_back(diagram_->boxes[i].id);
  }
  return ids;
}

std::vector<int> Scene::bundle(int wire) const {
  std::vector<int> wires;
  for (int i = 0; i < std::ssize(wires_); ++i) {
    if (wires_[i].drawn_as == wires_[wire].drawn_as) wires.push_back(i);
  }
  return wires;
}

QPolygonF Scene::curve(QPointF from, QPointF to) { return line_of(from, to, {}, 0); }

bool Scene::passes_near(int wire, const QRectF& area) const {
  return !wires_[wire].hidden && wires_[wire].bounds.intersects(area);
}

double Scene::distance_to_wire(int index, QPointF point) const {
  const QPolygonF& line = wires_[index].line;
  double least = INFINITY;
  for (qsizetype i = 1; i < line.size(); ++i) {
    const QPointF along = line[i] - line[i - 1];
    const double share = QPointF::dotProduct(point - line[i - 1], along) /
                         (QPointF::dotProduct(along, along) + 1e-9);
    const QPointF away = line[i - 1] + std::clamp(share, 0.0, 1.0) * along - point;
    least = std::min(least, QPointF::dotProduct(away, away));
  }
  return std::sqrt(least);
}

Hit Scene::hit(QPointF point, double reach) const {
  const QMarginsF margin(reach, reach, reach, reach);
  for (int i = std::ssize(boxes_) - 1; i >= 0; --i) {
    if (boxes_[i].top != i || !(rect(i) + margin).contains(point)) continue;
    const Box& box = diagram_->boxes[i];
    const auto near = [&](QPointF at) {
      return std::abs(point.y() - at.y()) <= kRowHeight / 2 &&
             std::abs(point.x() - at.x()) <= reach;
    };
    for (int p = 0; p < std::ssize(box.type.outputs); ++p) {
      if (near(port(i, p))) return {Part::kPort, i, p};
    }
    for (int row = 0; row < std::ssize(box.rows); ++row) {
      if (box.rows[row].folded) continue;
      if (near(socket(i, row)) && takes_wire(box.type.params[box.rows[row].param]))
        return {Part::kSocket, i, row};
      const double below = point.y() - socket(i, row).y();
      if (below >= -kRowHeight / 2 && rect(i).contains(point) &&
          below <= kRowHeight / 2 + box.rows[row].breaks.size() * kLineHeight)
        return {Part::kRow, i, row};
    }
    if (rect(i).contains(point)) return {Part::kBox, i};
  }
  const auto note_at = [&](bool frames) -> Hit {
    for (int i = std::ssize(notes_) - 1; i >= 0; --i) {
      if (diagram_->notes[i].around.empty() != frames && notes_[i].contains(point) &&
          (!frames || point.y() < notes_[i].top() + kFrameTitleHeight))
        return {Part::kNote, -1, i};
    }
    return {};
  };
  Hit nearest = note_at(false);
  if (nearest.part == Part::kNote) return nearest;
  nearest = note_at(true);
  double least = 0.7 * reach;
  for (int i = 0; i < std::ssize(wires_); ++i) {
    if (!passes_near(i, QRectF(point, point) + margin)) continue;
    if (const double distance = distance_to_wire(i, point); distance < least) {
      least = distance;
      nearest = {Part::kWire, -1, i};
    }
  }
  return nearest;
}

std::vector<Scene::Number> Scene::numbers(int box) const {
  std::vector<Number> found;
  const Box& shown = diagram_->boxes[box];
  for (int row = 0; boxes_[box].count == 1 && row < std::ssize(shown.rows); ++row) {
    const bool is_silence = shown.role == Box::Role::kOutput && shown.rows[0].value == "0";
    if (shown.rows[row].folded || is_silence) continue;
    for (const Lettering& piece : letter_row(*diagram_, shown, row)) {
      if (piece.number)
        found.push_back(
            {shown.slot(row), *piece.number, piece.rect.translated(rect(box).topLeft())});
    }
  }
  return found;
}

std::optional<std::vector<int>> Scene::changes_since(const Scene& earlier) const {
  const auto same_wire = [](const Path& a, const Path& b) {
    return a.line.constData() == b.line.constData() && a.hidden == b.hidden;
  };
  if (boxes_.size() != earlier.boxes_.size() || probe_ != earlier.probe_ ||
      solo_ != earlier.solo_ || notes_ != earlier.notes_ ||
      !std::ranges::equal(wires_, earlier.wires_, same_wire) ||
      !std::ranges::equal(diagram_->notes, earlier.diagram_->notes, {}, &Note::text, &Note::text))
    return std::nullopt;
  std::vector<int> changed;
  for (int i = 0; i < std::ssize(boxes_); ++i) {
    const Box& now = diagram_->boxes[i];
    const Box& old = earlier.diagram_->boxes[i];
    if (rect(i) != earlier.rect(i) || boxes_[i].selected != earlier.boxes_[i].selected ||
        now.id != old.id || now.type.name != old.type.name)
      return std::nullopt;
    const auto same_row = [](const Box::Row& a, const Box::Row& b) {
      return a.param == b.param && a.value == b.value;
    };
    if (fault(i) != earlier.fault(i) || now.summary != old.summary ||
        now.bypassed != old.bypassed || now.heard != old.heard ||
        !std::ranges::equal(now.rows, old.rows, same_row))
      changed.push_back(i);
  }
  return changed;
}

}  // namespace thrum::editor
