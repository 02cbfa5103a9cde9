// The menus, as tables of their commands and keys.
#include <QApplication>
#include <QClipboard>
#include <QMenuBar>
#include <QMessageBox>

#include "editor/document/edits.h"
#include "editor/document/excerpts.h"
#include "editor/document/layout/arrange.h"
#include "editor/playback/take.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/play/parts.h"
#include "editor/ui/play/transport.h"
#include "editor/ui/theme.h"
#include "editor/ui/window.h"

namespace thrum::editor {
namespace {

constexpr const char* kGestures =
    R"(Knob: drag, with Shift for fine steps; a double click resets it.

Take: click to hear it again, or drag it into another program.

Add a node: Tab, a double click, or a wire dropped on empty space.

Wire: drag from a node's right edge to a row. Drop on a title to choose among all parameters.

Unwire: drag a wire away, or click it and press Delete.

Insert: drop a node on a wire.

Change a number: drag it, even inside a formula.

Probe: click a wire or an output socket; click empty space to stop. S solos it.

Select: click, Shift-click, or drag a box around.

Pan: drag with the middle or the right button. Zoom: the wheel.)";

// What a command cannot do without.
enum class Needs {
  kNothing,
  kPatch,
  kGraph,
  kSelection,
  kOneBox,
  kSelectionOrWire,
  kSubPatchSelected,
  kSubPatchOpen,
  kProbe,
  kOriginal,
  kUnlockedInput,
  kTake,
  kStarredTake,
};

// One row of a menu. A row with no text is a separator.
struct Item {
  const char* text = nullptr;
  const char* keys = "";  // separated by "; "
  void (*run)(Window&) = nullptr;
  Needs needs = Needs::kNothing;
  bool (*is_on)(Window&) = nullptr;  // makes the item a switch
};

void tell(QWidget* parent, const QString& title, const QString& text) {
  QMessageBox(QMessageBox::NoIcon, title, text, QMessageBox::Ok, parent).exec();
}

}  // namespace

struct Window::Menus {
  static bool has(const Window& w, Needs needs) {
    const Session& session = w.session_;
    const std::vector<std::string>& selection = session.selection();
    const std::vector<RecentTake>& takes = w.session_.player().takes();
    const bool graph = w.editing() && w.shows_graph();
    const Box* only =
        graph && selection.size() == 1 ? session.diagram().find(selection[0]) : nullptr;
    switch (needs) {
      case Needs::kNothing:
        return true;
      case Needs::kPatch:
        return w.editing();
      case Needs::kGraph:
        return graph;
      case Needs::kSelection:
        return graph && !selection.empty();
      case Needs::kOneBox:
        return only != nullptr;
      case Needs::kSelectionOrWire:
        return graph && (!selection.empty() || session.probe());
      case Needs::kSubPatchSelected:
        return only != nullptr && only->type.name == "patch";
      case Needs::kSubPatchOpen:
        return session.depth() > 1;
      case Needs::kProbe:
        return session.probe().has_value();
      case Needs::kOriginal:
        return !session.original().empty() || !session.auditioned().empty();
      case Needs::kUnlockedInput:
        return w.editing() && w.instrument_->can_mutate();
      case Needs::kTake:
        return w.editing() && !takes.empty();
      case Needs::kStarredTake:
        return std::ranges::any_of(takes, &RecentTake::starred);
    }
    return false;
  }

  static QList<QAction*> add(Window& w, QMenu* menu, std::initializer_list<Item> items) {
    QList<QAction*> actions;
    for (const Item& item : items) {
      actions << (item.text == nullptr ? menu->addSeparator() : menu->addAction(item.text));
      if (item.text == nullptr) continue;
      QAction* action = actions.back();
      action->setObjectName(QString(item.text).remove('&'));
      if (*item.keys != 0) action->setShortcuts(QKeySequence::listFromString(item.keys));
      connect(action, &QAction::triggered, menu, [&w, item] { item.run(w); });
      if (item.needs != Needs::kNothing)
        w.action_states_.emplace_back(
            [&w, action, item] { action->setEnabled(has(w, item.needs)); });
      if (item.is_on == nullptr) continue;
      action->setCheckable(true);
      connect(menu, &QMenu::aboutToShow, action,
              [&w, action, item] { action->setChecked(item.is_on(w)); });
    }
    return actions;
  }

  // ---- The commands that are longer than a row.

  static void close_patch(Window& w) {
    if (!w.may_close()) return;
    w.session_.open_blank("untitled.yaml");
    w.start();
  }

  static QString selected_text(Window& w) {
    Draft draft = w.session_.document().draft();
    return qt(copy_boxes(draft, w.session_.selection(), w.session_.document().positions()));
  }

  static void paste_at(Window& w, const QString& text, Point at) {
    w.session_.edit_and_place(
        "Paste", [&](Draft& draft) { return paste_boxes(draft, text.toStdString(), at); });
  }

  static void copy(Window& w) { QApplication::clipboard()->setText(selected_text(w)); }
  static void remove(Window& w) { w.canvas_->delete_selected(); }

  static void cut(Window& w) {
    copy(w);
    remove(w);
  }

  static void paste(Window& w) {
    paste_at(w, QApplication::clipboard()->text(), w.canvas_->insertion_point());
  }

  static void duplicate(Window& w) {
    const QPointF corner = w.canvas_->scene().bounds(true).topLeft();
    paste_at(w, selected_text(w), {corner.x() + 32, corner.y() + 48});
  }

  static void select_all(Window& w) {
    std::vector<std::string> ids;
    for (const Box& box : w.session_.diagram().boxes) ids.push_back(box.id);
    w.session_.select(ids);
  }

  static void bypass(Window& w) {
    w.session_.edit("Bypass", [&](Draft& draft) { toggle_bypass(draft, w.session_.selection()); });
  }

  static void leave(Window& w) { w.leave_to(w.session_.depth() - 1); }

  static void arrange_all(Window& w) {
    w.session_.edit("Arrange", [](Draft& draft) { place_boxes(draft, arrange(*draft.diagram())); });
    w.canvas_->fit();
  }

  template <QWidget* Window::*kPanel>
  static bool shown(Window& w) {
    return (w.*kPanel)->isVisible();
  }

  template <QWidget* Window::*kPanel>
  static void toggle(Window& w) {
    const bool show = !shown<kPanel>(w);
    if (show && kPanel != &Window::library_) w.show_graph(true);
    (w.*kPanel)->setVisible(show);
  }

  static bool replays(Window& w) { return w.settings_.value("replay", true).toBool(); }

  static void set_replays(Window& w, bool on) {
    w.session_.set_replays(on);
    w.session_.player().set_replays(on);
  }

  static void toggle_replay(Window& w) {
    w.settings_.setValue("replay", !replays(w));
    set_replays(w, replays(w));
  }

  static void choose_original(Window& w) {
    if (const QStringList files = w.ask_for_recordings(); !files.isEmpty())
      w.session_.set_original(files[0].toStdString());
  }

  static void switch_to_original(Window& w) {
    const bool to_patch = !w.session_.auditioned().empty();
    w.session_.audition(to_patch ? "" : w.session_.original());
    if (to_patch) w.session_.player().fire();
  }

  static void about(Window& w) {
    tell(&w, "About Thrum",
         "Thrum " + QApplication::applicationVersion() +
             "\n\nProcedural sound effects from node graphs.\nThe editor is built with Qt " +
             qVersion() + '.');
  }

  // ---- The tables.

  // clang-format off
  static void add_file(Window& window, QMenu* menu) {
    add(window, menu, {
      {"&New", "Ctrl+N", [](Window& w) { w.create(); }},
      {"&Open…", "Ctrl+O", [](Window& w) { w.ask_to_open(); }}});
    add_recent(window, menu);
    add(window, menu, {
      {"New &from a Recording…", "Ctrl+Shift+N", [](Window& w) { w.fit(w.ask_for_recordings()); }},
      {"&Match a Recording…", "", [](Window& w) { w.fit(w.ask_for_recordings(), "match"); }},
      {},
      {"&Save", "Ctrl+S", [](Window& w) { w.save(); }, Needs::kPatch},
      {"Save &As…", "Ctrl+Shift+S", [](Window& w) { w.save_as(); }, Needs::kPatch},
      {},
      {"&Export Sound…", "Ctrl+E", [](Window& w) { w.export_sound(false); }, Needs::kPatch},
      {"Export &Variations…", "Ctrl+Shift+E", [](Window& w) { w.export_sound(true); }, Needs::kPatch},
      {"Export Starred &Takes…", "Ctrl+T", [](Window& w) { export_starred_takes(*w.instrument_, &w); },
       Needs::kStarredTake},
      {},
      {"&Close", "Ctrl+W", close_patch, Needs::kPatch},
      {"&Quit", "Ctrl+Q", [](Window& w) { w.close(); }}});
  }

  static void add_edit(Window& window, QMenu* menu) {
    follow_history(window, add(window, menu, {
      {"&Undo", "Ctrl+Z", [](Window& w) { w.session_.undo(); }},
      {"&Redo", "Ctrl+Shift+Z; Ctrl+Y", [](Window& w) { w.session_.redo(); }},
      {}}));
    // These keys work on the canvas alone, and make its context menu.
    const QList<QAction*> actions = add(window, menu, {
      {"Add &Node…\tTab", "", [](Window& w) { w.canvas_->ask_to_add(); }, Needs::kGraph},
      {},
      {"Cu&t", "Ctrl+X; Shift+Del", cut, Needs::kSelection},
      {"&Copy", "Ctrl+C; Ctrl+Ins", copy, Needs::kSelection},
      {"&Paste", "Ctrl+V; Shift+Ins", paste, Needs::kGraph},
      {"&Duplicate", "Ctrl+D", duplicate, Needs::kSelection},
      {"De&lete", "Del; Backspace", remove, Needs::kSelectionOrWire},
      {"Select &All", "Ctrl+A", select_all, Needs::kGraph},
      {},
      {"Rena&me", "F2", [](Window& w) { w.canvas_->ask_to_rename(); }, Needs::kOneBox},
      {"&Bypass", "Ctrl+B", bypass, Needs::kSelection},
      {"&Group into Sub-patch…", "Ctrl+G", [](Window& w) { w.group(); }, Needs::kSelection},
      {"&Open Sub-patch", "Ctrl+Down", [](Window& w) { w.enter(); }, Needs::kSubPatchSelected},
      {"Leave &Sub-patch", "Ctrl+Up", leave, Needs::kSubPatchOpen},
      {"Arrang&e All", "Ctrl+L", arrange_all, Needs::kGraph}});
    for (QAction* action : actions) action->setShortcutContext(Qt::WidgetShortcut);
    window.canvas_->addActions(actions);
  }

  static void add_view(Window& window, QMenu* menu) {
    add(window, menu, {
      {"&Graph", "G", [](Window& w) { w.show_graph(!w.shows_graph()); }, Needs::kPatch,
       [](Window& w) { return w.shows_graph(); }},
      {},
      {"Zoom &In", "Ctrl++; Ctrl+=", [](Window& w) { w.canvas_->zoom_by(1.25); }, Needs::kGraph},
      {"Zoom &Out", "Ctrl+-", [](Window& w) { w.canvas_->zoom_by(0.8); }, Needs::kGraph},
      {"&Actual Size", "Ctrl+1", [](Window& w) { w.canvas_->zoom_by(1 / w.canvas_->zoom()); }, Needs::kGraph},
      {"&Fit All", "Ctrl+0", [](Window& w) { w.canvas_->fit(); }, Needs::kGraph},
      {"Fit Se&lection", "F", [](Window& w) { w.canvas_->fit(true); }, Needs::kGraph},
      {},
      {"Li&brary", "F5", toggle<&Window::library_>, Needs::kPatch, shown<&Window::library_>},
      {"I&nspector", "F6", toggle<&Window::inspector_>, Needs::kPatch, shown<&Window::inspector_>},
      {"Inputs and &Plots", "F7", toggle<&Window::listening_>, Needs::kPatch, shown<&Window::listening_>},
      {"&Source", "Ctrl+U", toggle<&Window::source_>, Needs::kPatch, shown<&Window::source_>}});
  }

  static void add_sound(Window& window, QMenu* menu) {
    const QList<QAction*> actions = add(window, menu, {
      {"&Play", "Space", [](Window& w) { w.session_.player().fire(); }},
      {"St&op", "Shift+Space", [](Window& w) { w.transport_->stop(); }},
      {"&Repeat", "R", [](Window& w) { w.transport_->toggle_repeat(); }, Needs::kPatch,
       [](Window& w) { return w.transport_->repeats(); }},
      {"So&lo the Probe", "S", [](Window& w) { w.transport_->toggle_solo(); }, Needs::kProbe,
       [](Window& w) { return w.session_.solos(); }},
      {},
      {"M&utate", "M", [](Window& w) { w.instrument_->mutate(); }, Needs::kUnlockedInput},
      {"Switch between &A and B", "A", [](Window& w) { w.instrument_->switch_side(); }, Needs::kPatch},
      {"Star the Latest &Take", "T", [](Window& w) { w.instrument_->star_latest_take(); }, Needs::kTake},
      {},
      {"&Compare with a Recording…", "", choose_original, Needs::kPatch},
      {"Switch &between Patch and Original", "B", switch_to_original, Needs::kOriginal},
      {},
      {"&Mute", "Ctrl+M", [](Window& w) { w.transport_->toggle_mute(); }, Needs::kNothing,
       [](Window& w) { return w.transport_->muted(); }},
      {"Protect My &Ears", "", [](Window& w) { w.transport_->toggle_guard(); }, Needs::kNothing,
       [](Window& w) { return w.transport_->guarded(); }},
      {"Repla&y after Each Change", "", toggle_replay, Needs::kNothing, replays},
      {"Audio and MIDI &Settings…", "Ctrl+,", [](Window& w) { w.ask_for_devices(); }}});
    for (QAction* action : actions) action->setAutoRepeat(false);
  }

  static void add_help(Window& window, QMenu* menu) {
    add(window, menu, {
      {"&Gestures", "F1", [](Window& w) { tell(&w, "Gestures", kGestures); }},
      {"&About Thrum", "", about}});
  }
  // clang-format on

  static void add_recent(Window& w, QMenu* menu) {
    QMenu* recent = menu->addMenu("Open &Recent");
    connect(menu, &QMenu::aboutToShow, recent, [&w, recent] {
      recent->clear();
      for (const QString& path : w.settings_.value("recent").toStringList())
        recent->addAction(plain_caption(path), &w, [&w, path] { w.open(path); });
      recent->setEnabled(!recent->isEmpty());
    });
  }

  static void follow_history(Window& w, const QList<QAction*>& actions) {
    w.action_states_.emplace_back([&w, undo = actions[0], redo = actions[1]] {
      const Document& patch = w.session_.document();
      for (QAction* action : {undo, redo}) {
        const QString name = qt(action == undo ? patch.undo_name() : patch.redo_name());
        action->setText((action == undo ? "&Undo " : "&Redo ") + plain_caption(name));
        action->setEnabled(!name.isEmpty());
      }
    });
  }
};

void Window::make_menus() {
  Menus::add_file(*this, menu_bar_->addMenu("&File"));
  Menus::add_edit(*this, menu_bar_->addMenu("&Edit"));
  Menus::add_view(*this, menu_bar_->addMenu("&View"));
  Menus::add_sound(*this, menu_bar_->addMenu("&Sound"));
  Menus::add_help(*this, menu_bar_->addMenu("&Help"));
  Menus::set_replays(*this, Menus::replays(*this));
}

}  // namespace thrum::editor
