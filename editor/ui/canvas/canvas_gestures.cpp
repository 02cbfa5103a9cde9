// What the mouse and the keys do on the canvas. A drag changes nothing until it is dropped.
#include <QApplication>
#include <QLineEdit>
#include <QMenu>
#include <QMouseEvent>
#include <algorithm>

#include "editor/document/arrange.h"
#include "editor/document/wiring.h"
#include "editor/ui/canvas/add_menu.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Part = Hit::Part;

Positions moved_by(const Session& session, QPointF shift) {
  Positions moved;
  for (const std::string& id : session.selection()) {
    const Point at = session.document().positions().at(id);
    moved[id] = {at.x + shift.x(), at.y + shift.y()};
  }
  return moved;
}

// Wires a new box to the fixed end of a loose wire, if anything on it fits.
void wire_up(Draft& draft, const std::string& id, const std::optional<Source>& from,
             const std::optional<Slot>& to) {
  const auto diagram = draft.diagram();
  if (from) {
    const std::vector<Slot> fitting = slots_for(draft.root(), *diagram, *from, id);
    if (!fitting.empty()) connect(draft, *from, fitting[0]);
  }
  for (const Port& port : diagram->at(id).type.outputs) {
    if (to && wire_refusal(draft.root(), *diagram, {id, port.name}, *to).empty())
      return connect(draft, {id, port.name}, *to);
  }
}

}  // namespace

void Canvas::mousePressEvent(QMouseEvent* event) {
  setFocus();
  if (drag_.kind != Drag::Kind::kNone) return;
  const Hit hit = hit_at(event->position());
  const bool extends = event->modifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
  drag_ = {.start = event->pos(), .now = event->pos(), .pressed = hit};
  if (event->button() != Qt::LeftButton || event->modifiers().testFlag(Qt::AltModifier)) {
    drag_.kind = Drag::Kind::kPan;
    return;
  }
  marks_.picked_wire = -1;
  if (hit.part == Part::kNothing) {
    drag_.kind = Drag::Kind::kBand;
    if (extends) drag_.kept = session_.selection();
  } else if (hit.part == Part::kBox || hit.part == Part::kRow) {
    press_box(extends);
  } else {
    press_wire();
  }
  update();
}

void Canvas::press_box(bool extends) {
  const std::string& id = scene_.diagram().boxes[drag_.pressed.box].id;
  std::vector<std::string> selection = session_.selection();
  const bool selected = std::ranges::count(selection, id) > 0;
  if (!selected && !extends) selection.clear();
  if (!selected) selection.push_back(id);
  if (selected && extends) std::erase(selection, id);
  drag_.kind = Drag::Kind::kMove;
  session_.select(std::move(selection));
}

// A press on a wire, or on a socket that has some, takes hold of that wire or the socket's last.
void Canvas::press_wire() {
  const Diagram& diagram = scene_.diagram();
  Hit& hit = drag_.pressed;
  drag_.kind = Drag::Kind::kWire;
  for (int i = std::ssize(diagram.wires) - 1; i >= 0 && hit.part == Part::kSocket; --i) {
    if (diagram.wires[i].to == hit.box && diagram.wires[i].row == hit.index)
      hit = {Part::kWire, -1, i};
  }
  if (hit.part == Part::kWire) {
    const Link& link = diagram.wires[hit.index];
    drag_.wire = {diagram.source(link),
                  {},
                  diagram.slot(link),
                  scene_.port(link.from, link.port),
                  link.is_trigger};
    return;
  }
  const Box& box = diagram.boxes[hit.box];
  if (hit.part == Part::kPort) {
    const Port& port = box.type.outputs[hit.index];
    drag_.wire = {
        Source{box.id, port.name}, {}, {}, scene_.port(hit.box, hit.index), port.is_trigger};
  } else {
    const bool is_trigger =
        box.type.params[box.rows[hit.index].param].kind == Param::Kind::kTrigger;
    drag_.wire = {{}, box.slot(hit.index), {}, scene_.socket(hit.box, hit.index), is_trigger};
  }
}

void Canvas::hover(const Hit& hit) {
  const bool shows =
      hit.part == Part::kWire || hit.part == Part::kSocket || hit.part == Part::kPort;
  const Hit before = std::exchange(marks_.hover, shows ? hit : Hit{});
  for (const Hit& changed : {before, marks_.hover}) {
    if (before == marks_.hover || changed.part == Part::kNothing) continue;
    const QRectF area =
        changed.box < 0 ? scene_.wire(changed.index).controlPointRect() : scene_.rect(changed.box);
    update(QRect(to_screen(area.topLeft() - QPointF(12, 12)),
                 to_screen(area.bottomRight() + QPointF(12, 12))));
  }
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
  using Kind = Drag::Kind;
  if (drag_.kind == Kind::kNone) return hover(hit_at(event->position()));
  if (!drag_.moved && (event->pos() - drag_.start).manhattanLength() < 5) return;
  drag_.moved = true;
  const QPoint step = event->pos() - std::exchange(drag_.now, event->pos());
  if (drag_.kind == Kind::kPan) return pan_by(step);
  if (drag_.kind == Kind::kBand) drag_band();
  if (drag_.kind == Kind::kMove) drag_boxes();
  if (drag_.kind == Kind::kWire) drag_wire();
  update();
}

void Canvas::drag_band() {
  const QRectF band = QRectF(to_scene(drag_.start), to_scene(drag_.now)).normalized();
  std::vector<std::string> selection = drag_.kept;
  for (int i = 0; i < std::ssize(scene_.diagram().boxes); ++i) {
    const std::string& id = scene_.diagram().boxes[i].id;
    if (band.intersects(scene_.rect(i)) && std::ranges::count(drag_.kept, id) == 0)
      selection.push_back(id);
  }
  session_.select(std::move(selection));
}

// A node that feeds nothing yet may be dropped into the wire that passes nearest its middle.
void Canvas::drag_boxes() {
  refresh();
  marks_.picked_wire = -1;
  const Diagram& diagram = scene_.diagram();
  if (session_.selection().size() != 1) return;
  const std::string& id = session_.selection()[0];
  const int box = diagram.index.at(id);
  if (std::ranges::count(diagram.wires, box, &Link::from) > 0) return;
  double nearest = INFINITY;
  for (int i = 0; i < std::ssize(diagram.wires); ++i) {
    const Link& link = diagram.wires[i];
    const double distance = scene_.distance_to_wire(i, scene_.rect(box).center());
    if (distance < std::min(nearest, scene_.rect(box).height() / 2 + 6) &&
        can_insert(session_.document().root(), diagram, id, diagram.source(link),
                   diagram.slot(link))) {
      nearest = distance;
      marks_.picked_wire = i;
    }
  }
}

void Canvas::drag_wire() {
  if (drag_.pressed.part == Part::kWire) marks_.lifted_wire = drag_.pressed.index;
  Hit hit = hit_at(drag_.now);
  const bool lands = !landings(drag_.wire, hit, drag_.refusal).empty();
  if (hit.part == Part::kRow && drag_.wire.from) hit.part = Part::kSocket;
  hover(lands ? hit : Hit{});
}

std::vector<std::pair<Source, Slot>> Canvas::landings(const LooseWire& wire, const Hit& hit,
                                                      std::string& refusal) const {
  refusal.clear();
  if (hit.box < 0) return {};
  const Box& box = scene_.diagram().boxes[hit.box];
  std::vector<std::pair<Source, Slot>> wires;
  if (wire.to) {
    for (int p = 0; p < std::ssize(box.type.outputs); ++p) {
      if (hit.part != Part::kPort || hit.index == p)
        wires.emplace_back(Source{box.id, box.type.outputs[p].name}, *wire.to);
    }
  } else if (hit.part == Part::kRow || hit.part == Part::kSocket) {
    wires.emplace_back(*wire.from, box.slot(hit.index));
  } else if (hit.part != Part::kPort || box.id != wire.from->box) {
    for (const Param& param : box.type.params)
      wires.emplace_back(*wire.from, Slot{box.id, param.name});
    if (wires.empty()) refusal = "'" + box.name + "' takes no wire";
  }
  std::erase_if(wires, [&](const std::pair<Source, Slot>& ends) {
    if (ends.second == wire.lifted_from) return false;
    const std::string why =
        wire_refusal(session_.document().root(), scene_.diagram(), ends.first, ends.second);
    if (refusal.empty()) refusal = why;
    return !why.empty();
  });
  if (!wires.empty()) refusal.clear();
  return wires;
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
  using Kind = Drag::Kind;
  const Drag drag = std::exchange(drag_, {});
  if (drag.kind == Kind::kNone || (drag.kind == Kind::kPan && drag.moved)) return;
  const int onto_wire = std::exchange(marks_, {}).picked_wire;
  refresh();
  if (!drag.moved) return click(drag, *event);
  if (drag.kind == Kind::kMove) drop_boxes(drag, onto_wire);
  if (drag.kind == Kind::kWire) drop_wire(drag);
}

void Canvas::click(const Drag& drag, const QMouseEvent& event) {
  if (event.button() == Qt::MiddleButton) return;
  const Hit& hit = drag.pressed;
  const Diagram& diagram = scene_.diagram();
  const bool asks = event.button() == Qt::RightButton;
  if (hit.part == Part::kWire) {
    marks_.picked_wire = hit.index;
    session_.select({});
    session_.set_probe(diagram.source(diagram.wires[hit.index]));
  } else if (hit.part == Part::kPort) {
    session_.set_probe(
        Source{diagram.boxes[hit.box].id, diagram.boxes[hit.box].type.outputs[hit.index].name});
  } else if (event.modifiers() != Qt::NoModifier) {
    return;
  } else if (hit.box >= 0) {
    const std::string& id = diagram.boxes[hit.box].id;
    if (!asks || std::ranges::count(session_.selection(), id) == 0) session_.select({id});
  } else {
    session_.select({});
    if (session_.probe()) session_.set_probe({});
  }
  if (!asks) return;
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  menu->addActions(actions());
  menu->popup(event.globalPosition().toPoint());
}

void Canvas::drop_boxes(const Drag& drag, int onto_wire) {
  session_.edit_and_place(onto_wire < 0 ? "Move" : "Insert", [&](Draft& draft) {
    if (onto_wire >= 0) {
      const Diagram& diagram = scene_.diagram();
      const Link& link = diagram.wires[onto_wire];
      insert_on_wire(draft, session_.selection()[0], diagram.source(link), diagram.slot(link));
    }
    return moved_by(session_, QPointF(drag.now - drag.start) / zoom_);
  });
}

void Canvas::land(const LooseWire& wire, const Source& from, const Slot& to) {
  if (to == wire.lifted_from) return;
  session_.edit("Wire", [&](Draft& draft) {
    if (wire.lifted_from) editor::disconnect(draft, from, *wire.lifted_from);
    editor::connect(draft, from, to);
  });
}

void Canvas::drop_wire(const Drag& drag) {
  const LooseWire& wire = drag.wire;
  const Hit hit = hit_at(drag.now);
  std::string refusal;
  const auto wires = landings(wire, hit, refusal);
  if (hit.box < 0 && wire.lifted_from) {
    session_.edit("Unwire",
                  [&](Draft& draft) { editor::disconnect(draft, *wire.from, *wire.lifted_from); });
  } else if (hit.box < 0) {
    ask_to_add_at(drag.now, wire);
  } else if (wires.size() == 1) {
    land(wire, wires[0].first, wires[0].second);
  } else if (!wires.empty()) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const auto& ends : wires) {
      menu->addAction(plain_caption(qt(wire.to ? ends.first.port : ends.second.param)), this,
                      [this, wire, ends] { land(wire, ends.first, ends.second); });
    }
    menu->popup(mapToGlobal(drag.now));
  } else if (!refusal.empty()) {
    session_.notify(refusal);
  }
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) {
  const Hit hit = hit_at(event->position());
  if (event->button() != Qt::LeftButton || event->modifiers() != Qt::NoModifier)
    return mousePressEvent(event);
  if (hit.part == Part::kNothing) return ask_to_add_at(event->pos(), {});
  if (hit.part != Part::kBox && hit.part != Part::kRow) return mousePressEvent(event);
  const Box& box = scene_.diagram().boxes[hit.box];
  const bool enters = box.role == Box::Role::kNode && box.type.name == "patch";
  session_.select({box.id});
  enters ? on_enter() : ask_to_rename();
}

void Canvas::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  const QPoint way((key == Qt::Key_Right) - (key == Qt::Key_Left),
                   (key == Qt::Key_Down) - (key == Qt::Key_Up));
  if (key == Qt::Key_Escape) {
    marks_ = {};
    if (std::exchange(drag_, {}).kind == Drag::Kind::kNone) session_.select({});
    refresh();
  } else if (way.isNull()) {
    event->ignore();
  } else if (session_.selection().empty()) {
    pan_by(-48 * way);
  } else {
    session_.edit_and_place(
        "Nudge", [&](Draft& /*draft*/) { return moved_by(session_, 8 * way); }, true);
  }
}

void Canvas::ask_to_add() {
  const Point at = insertion_point();
  ask_to_add_at(to_screen({at.x, at.y}), {});
}

void Canvas::ask_to_add_at(QPoint pixel, const LooseWire& wire) {
  const QPointF at = to_scene(pixel);
  show_add_menu(this, mapToGlobal(pixel), session_.registry(),
                [this, at, wire](const Offer& offer) {
                  session_.edit_and_place("Add " + offer.title, [&](Draft& draft) {
                    const std::string id = add_box(draft, offer.role, offer.type);
                    const double width = wire.to ? size_of(draft.diagram()->at(id)).x : 0;
                    wire_up(draft, id, wire.from, wire.to);
                    return Positions{{id, {at.x() - width, at.y() - kHeaderHeight / 2}}};
                  });
                  setFocus();
                });
}

void Canvas::ask_to_rename() {
  if (session_.selection().size() != 1) return;
  const std::string id = session_.selection()[0];
  const QRectF box = scene_.rect(scene_.diagram().index.at(id));
  auto* edit = make_line_edit([this, id](const std::string& name) { session_.rename(id, name); });
  edit->setParent(this);
  edit->setText(qt(scene_.diagram().at(id).name));
  edit->selectAll();
  edit->setGeometry(
      QRect(to_screen(box.topLeft()), QSize(std::max(box.width() * zoom_, 130.0), 26)));
  edit->addAction("Cancel", QKeySequence(Qt::Key_Escape), edit, [this, edit] {
    edit->setModified(false);
    setFocus();
  });
  connect(edit, &QLineEdit::editingFinished, this, [this] { setFocus(); });
  connect(qApp, &QApplication::focusChanged, edit, [edit](QWidget* old) {
    if (old == edit) edit->deleteLater();
  });
  edit->show();
  edit->setFocus();
}

void Canvas::delete_selected() {
  if (marks_.picked_wire >= 0 && session_.selection().empty()) {
    const Diagram& diagram = scene_.diagram();
    const Link& link = diagram.wires[marks_.picked_wire];
    session_.edit("Unwire", [&](Draft& draft) {
      editor::disconnect(draft, diagram.source(link), diagram.slot(link));
    });
    session_.set_probe({});
  } else if (!session_.selection().empty()) {
    session_.edit("Delete", [&](Draft& draft) { remove_boxes(draft, session_.selection()); });
  }
}

}  // namespace thrum::editor
