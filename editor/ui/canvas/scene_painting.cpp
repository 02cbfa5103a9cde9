#include <QFontMetricsF>
#include <QPainter>
#include <algorithm>
#include <cmath>
#include <utility>

#include "editor/document/layout/shape.h"
#include "editor/document/layout/stacks.h"
#include "editor/ui/canvas/lettering.h"
#include "editor/ui/canvas/scene.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Part = Hit::Part;
using Role = Box::Role;

constexpr double kCorner = 6;
constexpr QColor kBody(0x24, 0x28, 0x31);
constexpr QColor kNotePaper(0x3a, 0x36, 0x26);
constexpr QColor kNoteInk(0xee, 0xe2, 0xb4);
// Further out, boxes are plain blocks.
constexpr double kMinZoomForCorners = 0.2;
// Of a line of the letters that do not shrink, in pixels.
constexpr double kFarLine = 13;
// With more than these in hand, a drag shows them roughly.
constexpr int kMaxFineBoxes = 24;
constexpr int kMaxFineWires = 40;

// With a margin for sockets, a stack's edges and the widths of lines.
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
  return wire_colour(box, box.type.name == "trigger");
}

QColor mixed(const QColor& base, const QColor& tint, double share) {
  const auto mix = [&](int a, int b) { return static_cast<int>(std::lerp(a, b, share)); };
  return {mix(base.red(), tint.red()), mix(base.green(), tint.green()),
          mix(base.blue(), tint.blue())};
}

}  // namespace

class Scene::Painter {
 public:
  Painter(const Scene& scene, QPainter& painter, const QRegion& dirty, const Marks& marks,
          Layer layer)
      : scene_(scene),
        diagram_(*scene.diagram_),
        painter_(painter),
        marks_(layer == Layer::kUnmarked ? Marks{{}, -1, marks.lifted_wire} : marks),
        layer_(layer),
        view_(painter.worldTransform()),
        zoom_(view_.m11()) {
    for (const QRect& area : dirty) areas_.push_back(view_.inverted().mapRect(QRectF(area)));
  }

  void draw() {
    painter_.setRenderHint(QPainter::Antialiasing);
    if (layer_ == Layer::kMarks) return draw_marks();
    draw_notes(true);
    draw_wires();
    draw_notes(false);
    std::vector<int> boxes;
    for (const bool on_top : {false, true}) {
      for (int i = 0; i < std::ssize(scene_.boxes_); ++i) {
        const Shape& shape = scene_.boxes_[i];
        if (shape.top == i && shape.selected == on_top && shows(on_top) &&
            touches(areas_, shape.rect))
          boxes.push_back(i);
      }
    }
    const bool rough = layer_ == Layer::kSelected && std::ssize(boxes) > kMaxFineBoxes;
    for (const int i : boxes) {
      rough || zoom_ < kMinZoomForCorners ? draw_block(i) : draw_body(i);
      if (rough || zoom_ < kMinZoomForCorners) continue;
      if (zoom_ >= kMinZoomForRows) draw_words(i);
      draw_sockets(i);
    }
    if (zoom_ < kMinZoomForRows && !rough) draw_far_words();
  }

 private:
  bool shows(bool in_hand) const {
    return layer_ != (in_hand ? Layer::kUnselected : Layer::kSelected);
  }
  bool is_selected(int box) const {
    return layer_ != Layer::kUnmarked && scene_.boxes_[box].selected;
  }
  bool is_probed(int box) const {
    const Box* probed = scene_.probe_ ? diagram_.find(scene_.probe_->box) : nullptr;
    return probed != nullptr && scene_.boxes_[diagram_.index.at(probed->id)].top == box;
  }

  QColor tint(int box) const {
    if (!scene_.fault(box).empty()) return colour::kFault;
    return diagram_.boxes[box].bypassed ? colour::kLine : tint_of(diagram_.boxes[box]);
  }
  QColor header_colour(int box) const { return mixed(kBody, tint(box), 0.27); }
  QColor name_colour(int box) const {
    const Box& shown = diagram_.boxes[box];
    return shown.bypassed || !shown.heard ? colour::kDim.lighter(115) : colour::kText;
  }

  QString title(int box) const {
    const Shape& shape = scene_.boxes_[box];
    const std::string& name = diagram_.boxes[box].name;
    return qt(shape.count > 1 ? stack_title(name, diagram_.boxes[shape.last].name) : name);
  }

  QString subtitle(int box) const {
    const Box& shown = diagram_.boxes[box];
    QString text =
        qt(shown.role == Role::kInput && shown.type.name == "number" ? "input" : shown.type.name);
    if (scene_.boxes_[box].count > 1) text.prepend(QString("%1 × ").arg(scene_.boxes_[box].count));
    if (!shown.summary.empty()) text += " · " + qt(shown.summary);
    return shown.bypassed ? text + " · bypassed" : text;
  }

  void put(const Lettering& piece, QPointF corner = {}) {
    painter_.setFont(*piece.font);
    painter_.setPen(piece.colour);
    painter_.drawText(corner + QPointF(piece.rect.left(),
                                       piece.rect.center().y() + 0.365 * piece.font->pixelSize()),
                      piece.text);
  }

  void draw_marks() {
    if (marks_.hover.part == Part::kWire) draw_link(marks_.hover.index);
    painter_.setRenderHint(QPainter::Antialiasing, false);
    painter_.setPen(QPen(colour::kText, 0));
    painter_.setBrush(Qt::NoBrush);
    for (const Shape& shape : scene_.boxes_) {
      if (shape.selected && shape.count > 0 && touches(areas_, shape.rect))
        painter_.drawRect(shape.rect);
    }
    painter_.setRenderHint(QPainter::Antialiasing);
    if (marks_.hover.box >= 0) draw_sockets(marks_.hover.box);
  }

  void draw_notes(bool frames) {
    for (const Note& note : diagram_.notes) {
      const bool picked = note.index == marks_.picked_note;
      const bool in_hand = picked || std::ranges::any_of(note.around, [&](int box) {
                             return scene_.boxes_[box].selected;
                           });
      const QRectF& area = scene_.notes_[note.index];
      if (note.around.empty() == frames || !shows(in_hand) ||
          !touches(areas_, area.adjusted(0, -20 / zoom_, 0, 0)))
        continue;
      const QColor hue = QColor::fromHsl((200 + 67 * note.index) % 360, 90, 165);
      painter_.setPen(picked ? QPen(colour::kText, 1.6)
                             : QPen(frames ? faded(hue, 0.45) : kNotePaper.lighter(150), 0));
      painter_.setBrush(frames ? faded(hue, 0.09) : kNotePaper);
      painter_.drawRoundedRect(area, frames ? 10 : 3, frames ? 10 : 3);
      frames ? draw_frame_title(note, area, hue.lighter(125)) : draw_note_text(note, area);
    }
  }

  void draw_frame_title(const Note& note, const QRectF& area, const QColor& ink) {
    const QRectF strip = view_.mapRect(QRectF(area.left() + kFrameMargin, area.top(),
                                              area.width() - 2 * kFrameMargin, kFrameTitleHeight));
    if (zoom_ >= 1)
      return put(
          fitted(qt(note.text).simplified(), view_.inverted().mapRect(strip), 14, true, ink));
    // Where the strip is too low for it, the title stands on the frame.
    painter_.resetTransform();
    put(fitted(qt(note.text).simplified(),
               strip.translated(0, strip.height() < 11 ? -strip.height() / 2 - 7 : 0),
               std::max<int>(11, 14 * zoom_), true, ink, Qt::AlignLeft, 10));
    painter_.setWorldTransform(view_);
  }

  void draw_note_text(const Note& note, const QRectF& area) {
    QRectF room = area.adjusted(kBoxPadding, kBoxPadding, -kBoxPadding, -2);
    const bool far = zoom_ < kMinZoomForRows;
    if (far) painter_.resetTransform();
    if (far) room = view_.mapRect(area).adjusted(3, 1, -2, 0);
    painter_.setFont(canvas_font(far ? 9 : 13));
    painter_.setPen(kNoteInk);
    painter_.drawText(room, Qt::TextWordWrap, qt(note.text));
    painter_.setWorldTransform(view_);
  }

  void draw_wires() {
    std::vector<int> wires;
    for (int i = 0; i < std::ssize(diagram_.wires); ++i) {
      const Link& link = diagram_.wires[i];
      const bool in_hand = scene_.boxes_[link.from].selected || scene_.boxes_[link.to].selected;
      const bool shown = shows(in_hand) || (layer_ == Layer::kSelected && i == marks_.picked_wire);
      if (shown && !scene_.wires_[i].hidden && i != marks_.lifted_wire &&
          touches(areas_, scene_.wires_[i].bounds))
        wires.push_back(i);
    }
    if (layer_ == Layer::kSelected && std::ssize(wires) > kMaxFineWires) {
      painter_.setRenderHint(QPainter::Antialiasing, false);
      for (const int i : wires) {
        const Link& link = diagram_.wires[i];
        const QColor colour = wire_colour(diagram_.boxes[link.from], link.is_trigger);
        draw_wire(painter_, scene_.wires_[i].line, colour.darker(140), false, 0, areas_);
      }
      return painter_.setRenderHint(QPainter::Antialiasing);
    }
    // The many wires from the patch's controls stay behind those that carry its sound.
    std::ranges::stable_partition(
        wires, [&](int i) { return !diagram_.boxes[diagram_.wires[i].from].gives_sound(); });
    for (const int i : wires) draw_link(i);
  }

  void draw_link(int index) {
    const Link& link = diagram_.wires[index];
    const Box& from = diagram_.boxes[link.from];
    const bool picked = index == marks_.picked_wire || marks_.hover == Hit{Part::kWire, -1, index};
    const bool probed = scene_.probe_ && *scene_.probe_ == diagram_.source(link);
    const bool lit = picked || probed || is_selected(link.from) || is_selected(link.to);
    const bool sounds = from.gives_sound() && !link.is_trigger;
    const double strength = sounds                      ? 0.85
                            : from.role != Role::kInput ? 0.62
                            : link.is_trigger           ? 0.45
                                                        : 0.3;
    const QColor colour = probed ? colour::kProbe : wire_colour(from, link.is_trigger);
    // The path of the sound stays plain to see from afar.
    const double width = picked ? 3.2 : sounds ? 2.2 : 1.4;
    const bool bold = (picked || sounds) && zoom_ > kMinZoomForCorners;
    // Mixed and not translucent, so that wires which share a way are no brighter than one.
    draw_wire(painter_, scene_.wires_[index].line,
              mixed(colour::kCanvas, colour, lit ? 1 : strength), link.is_trigger,
              bold ? std::max(width, 0.7 * width / zoom_) : width, areas_);
  }

  void draw_block(int box) {
    const QRectF& area = scene_.rect(box);
    painter_.fillRect(area, is_selected(box) ? colour::kDim : mixed(kBody, tint(box), 0.45));
  }

  void draw_body(int index) {
    const Box& box = diagram_.boxes[index];
    const Shape& shape = scene_.boxes_[index];
    const double corner = box.role == Role::kNode ? kCorner : 2 * kCorner;
    const QColor top = header_colour(index);
    const QColor body = box.bypassed ? colour::kPanel : kBody;
    const bool soloed = scene_.solo_ && is_probed(index);
    const bool marked = is_selected(index) || soloed || !shape.fault.empty();
    QPen edge(soloed               ? colour::kProbe
              : is_selected(index) ? colour::kText
              : marked             ? tint(index)
                                   : top.lighter(135),
              marked ? std::max(1.8, 1.2 / zoom_) : 0);
    if (box.bypassed) edge.setStyle(Qt::DashLine);
    for (int card = shape.count > 1 ? 2 : 0; card > 0; --card) {
      painter_.setPen(QPen(top.lighter(150), 0));
      painter_.setBrush(mixed(colour::kCanvas, top, 1 - 0.25 * card));
      painter_.drawRoundedRect(shape.rect.adjusted(5 * card, kCorner, -5 * card, 4.5 * card),
                               corner, corner);
    }
    const double header =
        zoom_ < kMinZoomForRows ? std::max(kHeaderHeight, (kFarLine + 3) / zoom_) : kHeaderHeight;
    const bool has_body = box.role == Role::kNode && shape.rect.height() > header + kCorner;
    painter_.setPen(Qt::NoPen);
    painter_.setBrush(has_body ? body : top);
    painter_.drawRoundedRect(shape.rect, corner, corner);
    if (has_body) {
      const QRectF strip(shape.rect.topLeft(), QSizeF(shape.rect.width(), header));
      painter_.setBrush(top);
      painter_.drawRoundedRect(strip, corner, corner);
      painter_.fillRect(strip.adjusted(0, header / 2, 0, 0), top);
    }
    painter_.setBrush(Qt::NoBrush);
    painter_.setPen(edge);
    painter_.drawRoundedRect(shape.rect, corner, corner);
  }

  void draw_words(int index) {
    const Box& box = diagram_.boxes[index];
    const QRectF& area = scene_.rect(index);
    const auto line = [&](double y) {
      return QRectF(area.left() + kBoxPadding, y - kRowHeight / 2, area.width() - 2 * kBoxPadding,
                    kRowHeight);
    };
    QRectF room = line(area.top() + 12);
    const bool faulty = !scene_.fault(index).empty();
    if (faulty || (scene_.solo_ && is_probed(index))) {
      const Lettering sign = fitted(faulty ? "⚠" : "SOLO", room, faulty ? 14 : 10, true,
                                    faulty ? colour::kFault : colour::kProbe, Qt::AlignRight);
      put(sign);
      room.setRight(sign.rect.left() - 4);
    }
    put(fitted(title(index), room, 14, true, name_colour(index)));
    const bool shows_formula = box.role == Role::kOutput && box.rows[0].value != "0";
    if (!shows_formula) {
      put(fitted(subtitle(index), line(area.top() + 28), 11, false,
                 box.bypassed ? colour::kDim : tint_of(box).lighter(128)));
    }
    if (box.role != Role::kNode && !shows_formula) return;
    for (int p = 0; box.type.outputs.size() > 1 && p < std::ssize(box.type.outputs); ++p) {
      put(fitted(qt(box.type.outputs[p].name), line(scene_.port(index, p).y()), 11, false,
                 colour::kDim, Qt::AlignRight));
    }
    for (int r = 0; r < std::ssize(box.rows); ++r) {
      if (box.rows[r].folded) continue;
      for (Lettering& piece : letter_row(diagram_, box, r)) {
        if (box.bypassed) piece.colour = colour::kDim;
        put(piece, area.topLeft());
      }
    }
  }

  // A trigger's socket is a diamond, and a signal's a circle.
  void draw_socket(QPointF at, const QColor& colour, bool is_trigger, bool wired, bool hovered) {
    const double size = hovered ? std::max(6.5, 4 / zoom_) : 4;
    if (!wired && !hovered && zoom_ < 0.45) return;
    painter_.setPen(QPen(colour, 1.4));
    painter_.setBrush(wired || hovered ? colour : colour::kCanvas);
    if (!is_trigger) return painter_.drawEllipse(at, size, size);
    const QPointF across(size + 1, 0);
    const QPointF down(0, size + 1);
    const std::array corners{at - across, at - down, at + across, at + down};
    painter_.drawConvexPolygon(corners.data(), corners.size());
  }

  void draw_sockets(int index) {
    const Box& box = diagram_.boxes[index];
    const Shape& shape = scene_.boxes_[index];
    for (int r = 0; r < std::ssize(box.rows); ++r) {
      const Param& param = box.type.params[box.rows[r].param];
      if (!takes_wire(param) || box.rows[r].folded) continue;
      const bool is_trigger = param.kind == Param::Kind::kTrigger;
      const QColor colour = is_trigger                          ? colour::kTrigger
                            : param.kind == Param::Kind::kAudio ? colour::kSignal
                            : shape.wired_rows[r]               ? colour::kControl
                                                                : colour::kDim.darker(150);
      draw_socket(scene_.socket(index, r), colour, is_trigger, shape.wired_rows[r],
                  marks_.hover == Hit{Part::kSocket, index, r});
    }
    for (int p = 0; p < std::ssize(box.type.outputs); ++p) {
      const bool is_trigger = box.type.outputs[p].is_trigger;
      draw_socket(scene_.port(index, p), wire_colour(box, is_trigger), is_trigger,
                  shape.wired_ports[p], marks_.hover == Hit{Part::kPort, index, p});
    }
  }

  // ---- From afar. These work in pixels, from the patch's origin.

  QRectF in_pixels(const QRectF& area) const {
    return {area.topLeft() * zoom_, area.size() * zoom_};
  }

  // A name that is wider than its box stands out on both sides.
  Lettering far_name(int box) const {
    const QRectF area = in_pixels(scene_.rect(box));
    const double header = std::min(area.height(), std::max(kHeaderHeight * zoom_, kFarLine + 3));
    const QString text = title(box).left(32);
    Lettering name{text, nullptr, {}, name_colour(box)};
    double width = 0;
    for (const auto& [pixels, bold] : {std::pair(11, true), {10, true}, {10, false}}) {
      name.font = &canvas_font(pixels, bold);
      if (pixels > 10 && header < pixels + 4) continue;
      width = text_width(*name.font, text);
      if (width <= area.width() - 8) break;
    }
    const double left =
        width <= area.width() - 12 ? area.left() + 6 : area.center().x() - width / 2;
    name.rect = {left, area.top() + header / 2 - 6, width, 12};
    return name;
  }

  // As on a map, a name gives way to those before it that it would cover.
  void place_labels() const {
    if (std::exchange(scene_.labels_zoom_, zoom_) == zoom_) return;
    scene_.labels_.assign(scene_.boxes_.size(), {});
    std::vector<QRectF> taken;
    for (const bool first : {true, false}) {
      for (int i = 0; i < std::ssize(scene_.boxes_); ++i) {
        const Shape& shape = scene_.boxes_[i];
        if (shape.top != i || (shape.selected || diagram_.boxes[i].role == Role::kOutput) != first)
          continue;
        const QRectF wish = far_name(i).rect;
        for (const double drop : {0.0, 12.0}) {
          const QRectF place = wish.translated(0, drop);
          const auto covers = [&](const QRectF& other) {
            return other.intersects(place.adjusted(-2, 0.5, 2, -0.5));
          };
          if (place.top() > shape.rect.bottom() * zoom_ || std::ranges::any_of(taken, covers))
            continue;
          taken.push_back(scene_.labels_[i] = place);
          break;
        }
      }
    }
  }

  // Under its name, a box tells as much as it has room for.
  void draw_far_details(int index, double top) {
    const Box& box = diagram_.boxes[index];
    const QRectF area = in_pixels(scene_.rect(index));
    if (box.role != Role::kNode || area.width() < 44) return;
    const double inset = area.width() < 70 ? 3 : 6;
    QRectF room(area.left() + inset, top, area.width() - 1.5 * inset, kFarLine - 1);
    const auto add = [&](const QString& text, const QColor& colour) {
      if (room.bottom() > area.bottom()) return;
      put(fitted(text, room, 9, false, colour));
      room.translate(0, kFarLine - 1);
    };
    add(subtitle(index), tint_of(box).lighter(122));
    for (int r = 0; r < std::ssize(box.rows) && room.bottom() <= area.bottom(); ++r) {
      const Box::Row& row = box.rows[r];
      const Param& param = box.type.params[row.param];
      if (row.value.empty() || row.index >= 0 || param.kind == Param::Kind::kAudio ||
          param.kind == Param::Kind::kTrigger)
        continue;
      // A formula is told by the number with which it starts.
      const std::optional<Quantity> number = scan_quantity(row.value);
      const bool is_formula = param.kind <= Param::Kind::kInteger && !is_number(row.value);
      if (is_formula && (!number || number->unit == Unit::kNone)) continue;
      const QString value =
          is_formula ? qt(row.value.substr(0, number->length)) + "…" : qt(row.value);
      const QString both = qt(param.name) + ' ' + value;
      if (param.kind != Param::Kind::kChoice && param.kind != Param::Kind::kFile) {
        if (text_width(canvas_font(9), both) <= room.width()) add(both, colour::kDim);
      } else {
        add(value, colour::kDim);
      }
    }
  }

  void draw_far_words() {
    if (layer_ != Layer::kSelected) place_labels();
    painter_.setWorldTransform(QTransform::fromTranslate(view_.dx(), view_.dy()));
    std::vector<QRectF> areas;
    areas.reserve(areas_.size());
    for (const QRectF& area : areas_) areas.push_back(in_pixels(area));
    for (int i = 0; i < std::ssize(scene_.boxes_); ++i) {
      const Shape& shape = scene_.boxes_[i];
      if (shape.top != i || !shows(shape.selected)) continue;
      const QRectF area = in_pixels(shape.rect);
      const QRectF place = layer_ == Layer::kSelected ? far_name(i).rect : scene_.labels_[i];
      if (place.isEmpty() || !touches(areas, area | place)) continue;
      Lettering name = far_name(i);
      name.rect = place;
      if (!area.adjusted(2, 0, -2, 0).contains(place)) {
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(header_colour(i));
        painter_.drawRoundedRect(place.adjusted(-3, -0.5, 3, 0.5), 4, 4);
      }
      put(name);
      draw_far_details(
          i,
          std::max(place.bottom(), area.top() + std::max(kHeaderHeight * zoom_, kFarLine + 3)) + 2);
    }
    painter_.setWorldTransform(view_);
  }

  const Scene& scene_;
  const Diagram& diagram_;
  QPainter& painter_;
  const Marks marks_;
  const Layer layer_;
  const QTransform view_;
  const double zoom_;
  std::vector<QRectF> areas_;
};

void Scene::draw(QPainter& painter, const QRegion& dirty, const Marks& marks, Layer layer) const {
  Painter(*this, painter, dirty, marks, layer).draw();
}

// As separate straight pieces, and only those in view: Qt strokes a long curve many times slower.
void Scene::draw_wire(QPainter& painter, const QPolygonF& line, const QColor& colour,
                      bool is_trigger, double width, std::span<const QRectF> areas) {
  const double zoom = painter.worldTransform().m11();
  const double period = std::max(11.0, 6 / zoom);
  QList<QLineF> lines;
  double run = 0;
  for (qsizetype i = 1; i < line.size(); ++i) {
    const QLineF piece(line[i - 1], line[i]);
    const double length = is_trigger ? piece.length() : 0;
    const double start = std::exchange(run, run + length);
    if (!touches(areas, QRectF(piece.p1(), piece.p2()).normalized())) continue;
    if (!is_trigger) lines << piece;
    for (int dash = start / period; is_trigger && dash * period < run; ++dash) {
      const double begin = std::max(dash * period, start) - start;
      const double end = std::min((dash + 0.55) * period, run) - start;
      if (begin < end) lines << QLineF(piece.pointAt(begin / length), piece.pointAt(end / length));
    }
  }
  const bool hairline = width * zoom * painter.device()->devicePixelRatioF() < 1;
  painter.setPen(
      QPen(colour, hairline ? 0 : width, Qt::SolidLine, is_trigger ? Qt::FlatCap : Qt::SquareCap));
  painter.drawLines(lines);
}

}  // namespace thrum::editor
