// The commands that the canvas adds to the window's, by its keys and its context menu, and the
// files that are dropped on it.
#include <QDropEvent>
#include <QFileInfo>
#include <QMenu>
#include <QMimeData>
#include <algorithm>

#include "editor/document/edits.h"
#include "editor/document/layers.h"
#include "editor/document/layout/arrange.h"
#include "editor/document/layout/stacks.h"
#include "editor/document/modulation.h"
#include "editor/document/notes.h"
#include "editor/ui/canvas/canvas.h"

namespace thrum::editor {
namespace {

// None unless all of them can be layers. The window takes anything else.
std::vector<std::string> layers_in(const QMimeData& data) {
  std::vector<std::string> files;
  for (const QUrl& url : data.urls()) {
    files.push_back(url.toLocalFile().toStdString());
    if (!QFileInfo(url.toLocalFile()).isFile() || !can_be_layer(files.back())) return {};
  }
  return files;
}

// The port of a box that is most worth hearing: the first one that carries no triggers.
std::optional<Source> sound_of(const Box& box) {
  const auto port = std::ranges::find(box.type.outputs, false, &Port::is_trigger);
  return port != box.type.outputs.end() ? std::optional(Source{box.id, port->name}) : std::nullopt;
}

}  // namespace

void Canvas::add_wire_commands(std::vector<Command>& all) {
  const std::vector<Wire> wires = wires_drawn_as(marks_.picked_wire);
  const auto add = [&](const QString& text, const char* name, auto change) {
    all.push_back({text, {}, [this, wires, name, change] {
                     session_.edit(name, [&](Draft& draft) {
                       for (const auto& [from, to] : wires) change(draft, from, to);
                     });
                   }});
  };
  const Diagram& diagram = scene_.diagram();
  const auto& [from, to] = wires[0];
  if (diagram.at(to.box).param(to.param)->kind != Param::Kind::kChoice)
    add("Add a Level to Drag", "Add level", add_level);
  if (const std::optional<bool> divides =
          wire_divides(session_.document().root(), diagram, from, to))
    add(*divides ? "Multiply Instead" : "Divide Instead", "Invert wire", invert_wire);
}

void Canvas::unfold(const std::vector<std::string>& ids) {
  session_.edit("Unfold", [&](Draft& draft) {
    place_boxes(draft, unfolded(session_.diagram(), session_.document().positions(), ids));
  });
  session_.select(ids);
  if (fitted_) fit();
}

void Canvas::add_layout_commands(std::vector<Command>& all) {
  const Diagram& diagram = scene_.diagram();
  const std::vector<std::string> ids = session_.selection();
  Positions folds = folded(diagram, session_.document().positions(), ids);
  const auto is_stacked = [&](const std::string& id) {
    return scene_.stack(diagram.index.at(id)).size() > 1;
  };
  if (std::ranges::any_of(ids, is_stacked)) {
    all.push_back({"Unfold", {"Ctrl+K"}, [this, ids] { unfold(ids); }});
  } else if (!folds.empty()) {
    all.push_back({"Fold Repeats", {"Ctrl+K"}, [this, folds] {
                     session_.edit_and_place("Fold", [&](Draft& /*draft*/) { return folds; });
                   }});
  }
  const auto add_and_name = [this](const char* name, const std::function<int(Draft&)>& add) {
    int note = 0;
    // The boxes' places are written too, so that the note stays among them.
    const auto change = [&](Draft& draft) {
      note = add(draft);
      place_boxes(draft, session_.document().positions());
    };
    if (session_.edit(name, change)) ask_for_note_text(note);
  };
  if (!ids.empty()) {
    all.push_back({"Frame", {"Ctrl+J"}, [add_and_name, ids] {
                     add_and_name("Frame",
                                  [&](Draft& draft) { return add_frame(draft, "Frame", ids); });
                   }});
  }
  const auto holds_selected = [&](const Note& note) {
    return std::ranges::any_of(
        note.around, [&](int box) { return std::ranges::count(ids, diagram.boxes[box].id) > 0; });
  };
  if (std::ranges::any_of(diagram.notes, holds_selected)) {
    all.push_back({"Take out of Frame", {"Ctrl+Shift+J"}, [this, ids] {
                     session_.edit("Take out of frame", [&](Draft& draft) {
                       for (const std::string& id : ids) rename_in_frames(draft, id, "");
                     });
                   }});
  }
  all.push_back({"Add Note", {"N"}, [add_and_name, at = insertion_point()] {
                   add_and_name("Add note",
                                [&](Draft& draft) { return add_note(draft, "Note", at); });
                 }});
}

std::vector<Canvas::Command> Canvas::commands() {
  std::vector<Command> all;
  if (scene_.diagram().boxes.empty()) return all;
  const std::vector<std::string>& ids = session_.selection();
  const std::optional<Source> target = ids.size() == 1 ? sound_of(scene_.diagram().at(ids[0]))
                                       : ids.empty()   ? session_.probe()
                                                       : std::nullopt;
  if (session_.solos() && (!target || target == session_.probe())) {
    all.push_back({"End Solo", {"S"}, [this] { session_.solo({}); }});
  } else if (target) {
    all.push_back({"Solo", {"S"}, [this, target] { session_.solo(target); }});
  }
  if (marks_.picked_wire >= 0 && ids.empty()) add_wire_commands(all);
  if (const int note = marks_.picked_note; note >= 0) {
    const bool is_frame = !scene_.diagram().notes[note].around.empty();
    all.push_back({"Edit Text", {}, [this, note] { ask_for_note_text(note); }});
    all.push_back({is_frame ? "Remove Frame" : "Remove Note", {}, [this] { delete_selected(); }});
  }
  add_layout_commands(all);
  return all;
}

std::optional<Canvas::Command> Canvas::command_for(const QKeyEvent& event) {
  if (drag_.kind != Drag::Kind::kNone || !hasFocus() || event.key() < Qt::Key_A ||
      event.key() > Qt::Key_Z)
    return {};
  for (Command& command : commands()) {
    if (command.key == QKeySequence(event.keyCombination())) return std::move(command);
  }
  return {};
}

void Canvas::show_menu(QPoint screen_position) {
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  for (const Command& command : commands()) {
    const QString key = command.key.toString(QKeySequence::NativeText);
    // An outside edit may come while the menu is open.
    menu->addAction(key.isEmpty() ? command.text : command.text + '\t' + key, this,
                    [this, run = command.run, shown = session_.document().diagram()] {
                      if (shown == session_.document().diagram()) run();
                    });
  }
  menu->addSeparator();
  for (QAction* action : actions()) {
    if (action->isEnabled()) menu->addAction(action);
  }
  menu->popup(screen_position);
}

void Canvas::dragEnterEvent(QDragEnterEvent* event) {
  if (!isVisible() || layers_in(*event->mimeData()).empty()) return event->ignore();
  event->setDropAction(Qt::CopyAction);
  event->accept();
}

void Canvas::dropEvent(QDropEvent* event) {
  const std::vector<std::string> files = layers_in(*event->mimeData());
  if (!isVisible() || files.empty()) return event->ignore();
  event->setDropAction(Qt::CopyAction);
  event->accept();
  const QPointF at = to_scene(event->position());
  session_.edit_and_place("Add layer", [&](Draft& draft) {
    Positions added;
    for (const std::string& file : files) {
      const std::string id = add_layer(draft, file);
      const auto diagram = draft.diagram();
      Positions taken = session_.document().positions();
      std::erase_if(taken,
                    [&](const auto& place) { return diagram->find(place.first) == nullptr; });
      taken.insert(added.begin(), added.end());
      added[id] = room_for(diagram->at(id), {at.x() - kNodeWidth / 2, at.y() - kHeaderHeight / 2},
                           *diagram, taken);
    }
    return added;
  });
  setFocus();
  if (fitted_) fit();
}

}  // namespace thrum::editor
