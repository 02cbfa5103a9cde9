// What the mouse does to boxes, numbers and notes. A drag changes nothing until it is dropped,
// except that of a number, which is to be heard.
#include <QApplication>
#include <QLineEdit>
#include <QMouseEvent>
#include <algorithm>

#include "editor/document/notes.h"
#include "editor/document/scale.h"
#include "editor/document/wiring.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Part = Hit::Part;

Positions moved_by(const Session& session, const Scene& scene, QPointF shift) {
  Positions moved;
  for (const std::string& selected : session.selection()) {
    if (moved.contains(selected)) continue;
    const Point at = session.document().positions().at(selected);
    for (const std::string& id : scene.stack(scene.diagram().index.at(selected)))
      moved[id] = {at.x + shift.x(), at.y + shift.y()};
  }
  return moved;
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
  if (marks_.picked_wire >= 0 || marks_.picked_note >= 0) update();
  marks_.picked_wire = marks_.picked_note = -1;
  const std::optional<Scene::Number> number = number_at(event->position());
  if (number && !extends && session_.selection().size() <= 1) {
    const Slot& slot = number->slot;
    drag_.kind = Drag::Kind::kNumber;
    drag_.number = *number;
    drag_.formula =
        value_of(session_.document().root(), scene_.diagram().at(slot.box), slot.param, slot.index)
            .text;
    session_.select({slot.box});
  } else if (hit.part == Part::kNothing) {
    drag_.kind = Drag::Kind::kBand;
    if (extends) drag_.kept = session_.selection();
  } else if (hit.part == Part::kBox || hit.part == Part::kRow) {
    press_box(extends);
  } else if (hit.part == Part::kNote) {
    press_note();
  } else {
    press_wire();
  }
}

void Canvas::press_box(bool extends) {
  const std::vector<std::string> ids = scene_.stack(drag_.pressed.box);
  std::vector<std::string> selection = session_.selection();
  const bool selected = std::ranges::count(selection, ids[0]) > 0;
  if (!selected && !extends) selection.clear();
  for (const std::string& id : ids) {
    if (selected && extends) {
      std::erase(selection, id);
    } else if (std::ranges::count(selection, id) == 0) {
      selection.push_back(id);
    }
  }
  drag_.kind = Drag::Kind::kMove;
  session_.select(std::move(selection));
}

// A frame moves by its boxes.
void Canvas::press_note() {
  const Note& note = scene_.diagram().notes[drag_.pressed.index];
  std::vector<std::string> ids;
  ids.reserve(note.around.size());
  for (const int box : note.around) ids.push_back(scene_.diagram().boxes[box].id);
  drag_.kind = ids.empty() ? Drag::Kind::kNote : Drag::Kind::kMove;
  marks_.picked_note = note.index;
  session_.select(std::move(ids));
  update();
}

void Canvas::hover(const Hit& hit, const std::optional<Scene::Number>& number) {
  const bool shows =
      hit.part == Part::kWire || hit.part == Part::kSocket || hit.part == Part::kPort;
  const Hit before = std::exchange(marks_.hover, shows ? hit : Hit{});
  for (const Hit& changed : {before, marks_.hover}) {
    if (before == marks_.hover || changed.part == Part::kNothing) continue;
    update_around(changed.box < 0 ? scene_.wire(changed.index).controlPointRect()
                                  : scene_.rect(changed.box));
  }
  if (number != hovered_number_) {
    for (const auto& changed : {std::exchange(hovered_number_, number), number}) {
      if (changed) update_around(changed->rect);
    }
  }
  number || drag_.kind == Drag::Kind::kNumber ? setCursor(Qt::SizeHorCursor) : unsetCursor();
}

void Canvas::leaveEvent(QEvent* /*event*/) { hover({}); }

void Canvas::mouseMoveEvent(QMouseEvent* event) {
  using Kind = Drag::Kind;
  if (drag_.kind == Kind::kNone)
    return hover(hit_at(event->position()), number_at(event->position()));
  if (!drag_.moved && (event->pos() - drag_.start).manhattanLength() < 5) return;
  drag_.moved = true;
  const bool shift = event->modifiers().testFlag(Qt::ShiftModifier);
  const QPoint step = event->pos() - std::exchange(drag_.now, event->pos());
  if (drag_.kind == Kind::kPan) return pan_by(step);
  if (drag_.kind == Kind::kNumber) return drag_number((step.x() - step.y()) * (shift ? 0.1 : 1));
  if (drag_.kind == Kind::kBand) drag_band();
  if (drag_.kind == Kind::kMove) drag_boxes();
  if (drag_.kind == Kind::kNote) refresh();
  if (drag_.kind == Kind::kWire) drag_wire(shift);
  update();
}

void Canvas::drag_number(double pixels) {
  drag_.travel += pixels;
  const Slot slot = drag_.number.slot;
  const Box* box = session_.diagram().find(slot.box);
  const Param* param = box != nullptr ? box->param(slot.param) : nullptr;
  if (param != nullptr)
    session_.set_value(
        slot, with_number_dragged(*param, drag_.formula, drag_.number.span, drag_.travel), true);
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
  std::multimap<double, int> near;
  for (int i = 0; i < std::ssize(diagram.wires); ++i) {
    if (!scene_.passes_near(i, scene_.rect(box).adjusted(-6, -6, 6, 6))) continue;
    const double distance = scene_.distance_to_wire(i, scene_.rect(box).center());
    if (distance < scene_.rect(box).height() / 2 + 6) near.emplace(distance, i);
  }
  constexpr int kMaxTried = 8;
  int tried = 0;
  for (const auto& [distance, i] : near) {
    const Link& link = diagram.wires[i];
    if (++tried > kMaxTried) return;
    if (scene_.bundle(i).size() > 1 || !can_insert(session_.document().root(), diagram, id,
                                                   diagram.source(link), diagram.slot(link)))
      continue;
    marks_.picked_wire = i;
    return;
  }
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
  using Kind = Drag::Kind;
  const Drag drag = std::exchange(drag_, {});
  if (drag.kind == Kind::kNone || (drag.kind == Kind::kPan && drag.moved)) return;
  if (drag.kind == Kind::kNumber) return session_.end_gesture();
  const int onto_wire = std::exchange(marks_, {}).picked_wire;
  update();
  if (!drag.moved) return click(drag, *event);
  if (drag.kind == Kind::kMove) drop_boxes(drag, onto_wire);
  if (drag.kind == Kind::kWire) drop_wire(drag, event->modifiers().testFlag(Qt::ShiftModifier));
  if (drag.kind == Kind::kNote) {
    const QPointF to = scene_.note_rect(drag.pressed.index).topLeft();
    session_.edit("Move note", [&](Draft& draft) {
      move_note(draft, drag.pressed.index, {to.x(), to.y()});
    });
  }
  refresh();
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
    session_.select({});
    session_.set_probe(
        Source{diagram.boxes[hit.box].id, diagram.boxes[hit.box].type.outputs[hit.index].name});
  } else if (hit.part == Part::kNote) {
    marks_.picked_note = hit.index;
  } else if (event.modifiers() != Qt::NoModifier) {
    return;
  } else if (hit.box >= 0) {
    const std::string& id = diagram.boxes[hit.box].id;
    if (!asks || std::ranges::count(session_.selection(), id) == 0)
      session_.select(scene_.stack(hit.box));
  } else {
    session_.select({});
    if (session_.probe() && !session_.solos()) session_.set_probe({});
  }
  if (asks) show_menu(event.globalPosition().toPoint());
}

// Boxes that are in no frame join the one that they are dropped in.
void Canvas::drop_boxes(const Drag& drag, int onto_wire) {
  const Diagram& diagram = scene_.diagram();
  const auto holds_selected = [&](const Note& note) {
    return std::ranges::any_of(note.around, [&](int box) {
      return std::ranges::count(session_.selection(), diagram.boxes[box].id) > 0;
    });
  };
  const bool is_free = std::ranges::none_of(diagram.notes, holds_selected);
  const auto frame = std::ranges::find_if(diagram.notes, [&](const Note& note) {
    return is_free && !note.around.empty() &&
           scene_.note_rect(note.index).contains(scene_.bounds(true).center());
  });
  session_.edit_and_place(onto_wire < 0 ? "Move" : "Insert", [&](Draft& draft) {
    if (onto_wire >= 0) {
      const Link& link = diagram.wires[onto_wire];
      insert_on_wire(draft, session_.selection()[0], diagram.source(link), diagram.slot(link));
    }
    if (frame != diagram.notes.end()) add_to_frame(draft, frame->index, session_.selection());
    return moved_by(session_, scene_, QPointF(drag.now - drag.start) / zoom_);
  });
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) {
  const Hit hit = hit_at(event->position());
  if (event->button() != Qt::LeftButton || event->modifiers() != Qt::NoModifier)
    return mousePressEvent(event);
  if (hit.part == Part::kNothing) return ask_to_add_at(event->pos(), {});
  if (hit.part == Part::kNote) return ask_for_note_text(hit.index);
  if (hit.part != Part::kBox && hit.part != Part::kRow) return mousePressEvent(event);
  if (const std::vector<std::string> stack = scene_.stack(hit.box); stack.size() > 1)
    return unfold(stack);
  const Box& box = scene_.diagram().boxes[hit.box];
  session_.select({box.id});
  if (const std::optional<Scene::Number> number = number_at(event->position())) {
    const Slot& slot = number->slot;
    const std::string formula =
        value_of(session_.document().root(), box, slot.param, slot.index).text;
    return ask_for_text(number->rect.topLeft() - QPointF(6, 6), 0,
                        formula.substr(number->span.offset, number->span.length),
                        [this, formula, slot, span = number->span](const std::string& text) {
                          if (span.length == formula.size()) {
                            session_.set_value(slot, text);
                          } else if (!text.empty()) {
                            session_.set_value(slot, replace_number(formula, span, text));
                          }
                        });
  }
  box.role == Box::Role::kNode&& box.type.name == "patch" ? on_enter() : ask_to_rename();
}

void Canvas::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  const QPoint way((key == Qt::Key_Right) - (key == Qt::Key_Left),
                   (key == Qt::Key_Down) - (key == Qt::Key_Up));
  if (key == Qt::Key_Escape) {
    marks_ = {};
    const Drag drag = std::exchange(drag_, {});
    if (drag.kind == Drag::Kind::kNone) session_.select({});
    if (drag.kind == Drag::Kind::kNumber) session_.set_value(drag.number.slot, drag.formula, true);
    session_.end_gesture();
    refresh();
    update();
  } else if (const std::optional<Command> command = command_for(*event)) {
    if (!event->isAutoRepeat()) command->run();
  } else if (key == Qt::Key_Delete || key == Qt::Key_Backspace) {
    delete_selected();
  } else if (way.isNull()) {
    event->ignore();
  } else if (session_.selection().empty()) {
    pan_by(-48 * way);
  } else {
    session_.edit_and_place(
        "Nudge", [&](Draft& /*draft*/) { return moved_by(session_, scene_, 8 * way); }, true);
  }
}

void Canvas::ask_for_text(QPointF at, double width, const std::string& text,
                          const std::function<void(const std::string&)>& entered) {
  auto* edit = make_line_edit(entered);
  edit->setParent(this);
  edit->setText(qt(text));
  edit->selectAll();
  edit->setGeometry(QRect(to_screen(at), QSize(std::max(width * zoom_, 130.0), 26)));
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

void Canvas::ask_for_note_text(int note) {
  const QRectF& area = scene_.note_rect(note);
  ask_for_text(area.topLeft() + QPointF(4, 3), area.width() - 8, scene_.diagram().notes[note].text,
               [this, note](const std::string& text) {
                 session_.edit("Change note",
                               [&](Draft& draft) { set_note_text(draft, note, text); });
               });
}

void Canvas::ask_to_rename() {
  if (session_.selection().size() != 1) return;
  const std::string id = session_.selection()[0];
  const QRectF& box = scene_.rect(scene_.diagram().index.at(id));
  ask_for_text(box.topLeft(), box.width(), scene_.diagram().at(id).name,
               [this, id](const std::string& name) { session_.rename(id, name); });
}

void Canvas::delete_selected() {
  if (const int note = marks_.picked_note; note >= 0) {
    session_.select({});
    session_.edit("Delete note", [&](Draft& draft) { remove_note(draft, note); });
  } else if (marks_.picked_wire >= 0 && session_.selection().empty()) {
    unwire(wires_drawn_as(marks_.picked_wire));
    session_.solo({});
  } else if (!session_.selection().empty()) {
    session_.remove(std::vector(session_.selection()));
  }
}

}  // namespace thrum::editor
