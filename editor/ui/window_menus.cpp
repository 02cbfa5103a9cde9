// The menus, their shortcuts, and the dialog for devices.
#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QMenuBar>
#include <QMessageBox>

#include "editor/document/arrange.h"
#include "editor/document/edits.h"
#include "editor/document/excerpts.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"
#include "editor/ui/window.h"
#include "runtime/devices/audio_device.h"
#include "runtime/devices/midi_input.h"

namespace thrum::editor {
namespace {

using Key = QKeySequence;
using Test = std::function<bool()>;

constexpr const char* kGestures =
    R"(Add a node: Tab, a double click, or a wire dropped on empty space.

Wire: drag from a node's right edge to a row. Drop on a title to choose among all parameters.

Unwire: drag a wire away, or click it and press Delete.

Insert: drop a node on a wire.

Probe: click a wire or an output socket; click empty space to stop.

Select: click, Shift-click, or drag a box around.

Pan: drag with the middle or the right button. Zoom: the wheel.)";

// One row of a menu. A row with no text is a separator.
struct Item {
  QString text{};
  QList<Key> keys{};
  Test enabled{};  // always, if empty
  std::function<void()> run{};
  Test is_on{};  // makes the item a switch
};

// Appends to `states` what brings each action up to date.
QList<QAction*> add_items(QMenu* menu, std::vector<std::function<void()>>& states,
                          std::initializer_list<Item> items) {
  QList<QAction*> actions;
  for (const Item& item : items) {
    QAction* action = item.text.isEmpty() ? menu->addSeparator() : menu->addAction(item.text);
    actions << action;
    action->setObjectName(QString(item.text).remove('&'));
    action->setShortcuts(item.keys);
    if (item.run) QObject::connect(action, &QAction::triggered, menu, item.run);
    if (item.enabled) states.emplace_back([action, item] { action->setEnabled(item.enabled()); });
    if (!item.is_on) continue;
    action->setCheckable(true);
    QObject::connect(menu, &QMenu::aboutToShow, action,
                     [action, item] { action->setChecked(item.is_on()); });
  }
  return actions;
}

QComboBox* make_menu_of(const QString& none, const std::vector<std::string>& names,
                        const QString& chosen) {
  auto* menu = new QComboBox;
  menu->addItem(none, "");
  for (const std::string& name : names) menu->addItem(qt(name), qt(name));
  menu->setCurrentIndex(std::max(0, menu->findData(chosen)));
  return menu;
}

}  // namespace

void Window::make_menus() {
  add_file_menu();
  add_edit_menu();
  add_view_menu();
  add_sound_menu();
  const auto tell = [this](const QString& title, const QString& text) {
    QMessageBox(QMessageBox::NoIcon, title, text, QMessageBox::Ok, this).exec();
  };
  const QString about =
      "Thrum " + QApplication::applicationVersion() +
      "\n\nProcedural sound effects from node graphs.\nThe editor is built with Qt " + qVersion() +
      '.';
  add_items(menuBar()->addMenu("&Help"), action_states_,
            {{"&Gestures", {Key::HelpContents}, {}, [tell] { tell("Gestures", kGestures); }},
             {"&About Thrum", {}, {}, [tell, about] { tell("About Thrum", about); }}});
}

void Window::add_file_menu() {
  QMenu* menu = menuBar()->addMenu("&File");
  const Test is_editing = [this] { return editing(); };
  add_items(menu, action_states_,
            {{"&New", {Key::New}, {}, [this] { create(); }},
             {"&Open…", {Key::Open}, {}, [this] { ask_to_open(); }}});
  QMenu* recent = menu->addMenu("Open &Recent");
  connect(menu, &QMenu::aboutToShow, recent, [this, recent] {
    recent->clear();
    for (const QString& path : settings_.value("recent").toStringList())
      recent->addAction(plain_caption(path), this, [this, path] { open(path); });
    recent->setEnabled(!recent->isEmpty());
  });
  const auto close_patch = [this] {
    if (!may_close()) return;
    session_.open_blank("untitled.yaml");
    start();
  };
  add_items(
      menu, action_states_,
      {{"New &from a Recording…", {Key("Ctrl+Shift+N")}, {}, [this] { fit(ask_for_recordings()); }},
       {},
       {"&Save", {Key::Save}, is_editing, [this] { save(); }},
       {"Save &As…", {Key("Ctrl+Shift+S")}, is_editing, [this] { save_as(); }},
       {},
       {"&Export Sound…", {Key("Ctrl+E")}, is_editing, [this] { export_sound(false); }},
       {"Export &Variations…", {Key("Ctrl+Shift+E")}, is_editing, [this] { export_sound(true); }},
       {},
       {"&Close", {Key("Ctrl+W")}, is_editing, close_patch},
       {"&Quit", {Key("Ctrl+Q")}, {}, [this] { close(); }}});
}

void Window::add_edit_menu() {
  QMenu* menu = menuBar()->addMenu("&Edit");
  const QList<QAction*> history =
      add_items(menu, action_states_,
                {{"&Undo", {Key("Ctrl+Z")}, {}, [this] { session_.undo(); }},
                 {"&Redo", {Key("Ctrl+Shift+Z"), Key("Ctrl+Y")}, {}, [this] { session_.redo(); }},
                 {}});
  action_states_.emplace_back([this, undo = history[0], redo = history[1]] {
    for (QAction* action : {undo, redo}) {
      const QString name =
          qt(action == undo ? session_.document().undo_name() : session_.document().redo_name());
      action->setText((action == undo ? "&Undo " : "&Redo ") + plain_caption(name));
      action->setEnabled(!name.isEmpty());
    }
  });

  const Test is_editing = [this] { return editing(); };
  const Test any = [this] { return !session_.selection().empty(); };
  const Test one = [this] { return session_.selection().size() == 1; };
  const Test any_or_wire = [this, any] { return any() || session_.probe(); };
  const Test in_sub_patch = [this] { return session_.depth() > 1; };
  const Test on_sub_patch = [this, one] {
    return one() && session_.diagram().at(session_.selection()[0]).type.name == "patch";
  };
  const auto selected_text = [this] {
    Draft draft = session_.document().draft();
    return qt(copy_boxes(draft, session_.selection(), session_.document().positions()));
  };
  const auto paste_at = [this](const QString& text, Point at) {
    session_.edit_and_place(
        "Paste", [&](Draft& draft) { return paste_boxes(draft, text.toStdString(), at); });
  };
  const auto copy = [selected_text] { QApplication::clipboard()->setText(selected_text()); };
  const auto remove = [this] { canvas_->delete_selected(); };
  const auto cut = [copy, remove] {
    copy();
    remove();
  };
  const auto paste = [this, paste_at] {
    paste_at(QApplication::clipboard()->text(), canvas_->insertion_point());
  };
  const auto duplicate = [this, selected_text, paste_at] {
    const QPointF corner = canvas_->scene().bounds(true).topLeft();
    paste_at(selected_text(), {corner.x() + 32, corner.y() + 48});
  };
  const auto select_all = [this] {
    std::vector<std::string> ids;
    for (const Box& box : session_.diagram().boxes) ids.push_back(box.id);
    session_.select(ids);
  };
  const auto bypass = [this] {
    session_.edit("Bypass", [&](Draft& draft) { toggle_bypass(draft, session_.selection()); });
  };
  const auto leave = [this] { leave_to(session_.depth() - 1); };
  const auto arrange_all = [this] {
    session_.edit("Arrange", [](Draft& draft) { place_boxes(draft, arrange(*draft.diagram())); });
    canvas_->fit();
  };
  // These keys work on the canvas alone, and make its context menu.
  const QList<QAction*> actions =
      add_items(menu, action_states_,
                {{"Add &Node…\tTab", {}, is_editing, [this] { canvas_->ask_to_add(); }},
                 {},
                 {"Cu&t", {Key::Cut}, any, cut},
                 {"&Copy", {Key::Copy}, any, copy},
                 {"&Paste", {Key::Paste}, is_editing, paste},
                 {"&Duplicate", {Key("Ctrl+D")}, any, duplicate},
                 {"De&lete", {Key(Qt::Key_Delete), Key(Qt::Key_Backspace)}, any_or_wire, remove},
                 {"Select &All", {Key::SelectAll}, is_editing, select_all},
                 {},
                 {"Rena&me", {Key(Qt::Key_F2)}, one, [this] { canvas_->ask_to_rename(); }},
                 {"&Bypass", {Key("Ctrl+B")}, any, bypass},
                 {"&Group into Sub-patch…", {Key("Ctrl+G")}, any, [this] { group(); }},
                 {"&Open Sub-patch", {Key("Ctrl+Down")}, on_sub_patch, [this] { enter(); }},
                 {"Leave &Sub-patch", {Key("Ctrl+Up")}, in_sub_patch, leave},
                 {"Arrang&e All", {Key("Ctrl+L")}, is_editing, arrange_all}});
  for (QAction* action : actions) action->setShortcutContext(Qt::WidgetShortcut);
  canvas_->addActions(actions);
}

void Window::add_view_menu() {
  const Test is_editing = [this] { return editing(); };
  const auto actual_size = [this] { canvas_->zoom_by(1 / canvas_->zoom()); };
  const auto panel = [&](const QString& text, const char* key, QWidget* widget) {
    return Item{text,
                {Key(key)},
                is_editing,
                [widget] { widget->setVisible(widget->isHidden()); },
                [widget] { return !widget->isHidden(); }};
  };
  add_items(
      menuBar()->addMenu("&View"), action_states_,
      {{"Zoom &In", {Key("Ctrl++"), Key("Ctrl+=")}, is_editing, [this] { canvas_->zoom_by(1.25); }},
       {"Zoom &Out", {Key("Ctrl+-")}, is_editing, [this] { canvas_->zoom_by(0.8); }},
       {"&Actual Size", {Key("Ctrl+1")}, is_editing, actual_size},
       {"&Fit All", {Key("Ctrl+0")}, is_editing, [this] { canvas_->fit(); }},
       {"Fit Se&lection", {Key("F")}, is_editing, [this] { canvas_->fit(true); }},
       {},
       panel("Li&brary", "F5", library_),
       panel("I&nspector", "F6", inspector_),
       panel("Inputs and &Plots", "F7", listening_),
       panel("&Source", "Ctrl+U", source_)});
}

void Window::add_sound_menu() {
  const auto toggle_mute = [this] {
    session_.player().set_muted(muted_ = !muted_);
    show_load();
  };
  const Test replays = [this] { return settings_.value("replay", true).toBool(); };
  session_.set_replays(replays());
  const auto toggle_replay = [this, replays] {
    settings_.setValue("replay", !replays());
    session_.set_replays(replays());
  };
  const auto choose_original = [this] {
    if (const QStringList files = ask_for_recordings(); !files.isEmpty())
      session_.set_original(files[0].toStdString());
  };
  const Test has_other = [this] {
    return !session_.original().empty() || !session_.auditioned().empty();
  };
  const auto switch_sides = [this] {
    const bool to_patch = !session_.auditioned().empty();
    session_.audition(to_patch ? "" : session_.original());
    if (to_patch) session_.player().fire();
  };
  const QList<QAction*> actions = add_items(
      menuBar()->addMenu("&Sound"), action_states_,
      {{"&Fire Triggers", {Key(Qt::Key_Space)}, {}, [this] { session_.player().fire(); }},
       {"&Mute", {Key("Ctrl+M")}, {}, toggle_mute, [this] { return muted_; }},
       {"&Replay after Each Edit", {}, {}, toggle_replay, replays},
       {},
       {"&Compare with a Recording…", {}, [this] { return editing(); }, choose_original},
       {"Switch &between Patch and Original", {Key("B")}, has_other, switch_sides},
       {},
       {"Audio and MIDI &Settings…", {Key("Ctrl+,")}, {}, [this] { ask_for_devices(); }}});
  actions[0]->setAutoRepeat(false);
}

void Window::open_devices(bool complain) {
  const auto text = [this](const char* key) {
    return settings_.value(key).toString().toStdString();
  };
  QStringList troubles;
  const auto attempt_quietly = [&](const std::function<void()>& work) {
    try {
      work();
      return true;
    } catch (const std::exception& error) {
      troubles << sentence(error.what());
      return false;
    }
  };
  AudioSettings audio{text("device"), std::clamp(settings_.value("buffer", 256).toInt(), 16, 8192),
                      settings_.value("input").toBool()};
  const auto open_audio = [&] { session_.player().open_device(audio); };
  // A device that has been unplugged since the last time gives way to the default.
  if (!attempt_quietly(open_audio) && !complain && !std::exchange(audio.device, "").empty())
    attempt_quietly(open_audio);
  attempt_quietly([&] { session_.player().open_midi(text("midi")); });
  device_trouble_ = troubles.join('\n');
  show_load();
  if (!troubles.isEmpty()) session_.notify(troubles[0].toStdString());
}

void Window::ask_for_devices() {
  QDialog dialog(this);
  dialog.setWindowTitle("Audio and MIDI Settings");
  dialog.setMinimumWidth(420);
  // A card that is playing may not answer when the devices are listed.
  session_.player().close_device();
  QComboBox* device =
      make_menu_of("Default", names_of(list_audio_devices()), settings_.value("device").toString());
  QComboBox* midi = make_menu_of("None", list_midi_ports(), settings_.value("midi").toString());
  auto* buffer = new QComboBox;
  for (int frames = 64; frames <= 2048; frames *= 2)
    buffer->addItem(QString("%1 frames").arg(frames), frames);
  buffer->setCurrentIndex(buffer->findData(settings_.value("buffer", 256).toInt()));
  buffer->setToolTip("Smaller answers sooner; larger drops out less. A JACK server sets its own.");
  auto* input = new QCheckBox("Feed the patch's audio inputs from the device");
  input->setChecked(settings_.value("input").toBool());
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
  auto* form = new QFormLayout(&dialog);
  form->setContentsMargins(18, 18, 18, 14);
  form->setSpacing(10);
  form->addRow("Device", device);
  form->addRow("Buffer", buffer);
  form->addRow("", input);
  form->addRow("MIDI input", midi);
  form->addRow(buttons);
  const bool accepted = dialog.exec() == QDialog::Accepted;
  if (accepted) {
    settings_.setValue("device", device->currentData());
    settings_.setValue("buffer", buffer->currentData());
    settings_.setValue("input", input->isChecked());
    settings_.setValue("midi", midi->currentData());
  }
  if (accepted || options_.opens_devices) open_devices(accepted);
}

}  // namespace thrum::editor
