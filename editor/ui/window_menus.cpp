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

struct MenuBuilder {
  QMenu* menu;
  std::vector<std::function<void()>>& states;

  QAction* add(const QString& text, const QList<Key>& keys, const std::function<void()>& run,
               const Test& enabled = {}) const {
    QAction* action = menu->addAction(text);
    action->setObjectName(QString(text).remove('&'));
    action->setShortcuts(keys);
    QObject::connect(action, &QAction::triggered, menu, run);
    if (enabled) states.emplace_back([action, enabled] { action->setEnabled(enabled()); });
    return action;
  }

  void add_switch(const QString& text, const QList<Key>& keys, const Test& is_on,
                  const std::function<void(bool)>& set, const Test& enabled = {}) const {
    QAction* action = add(
        text, keys, [is_on, set] { set(!is_on()); }, enabled);
    action->setCheckable(true);
    QObject::connect(menu, &QMenu::aboutToShow, action,
                     [action, is_on] { action->setChecked(is_on()); });
  }
};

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
  const MenuBuilder help{menuBar()->addMenu("&Help"), action_states_};
  const auto tell = [this](const QString& title, const QString& text) {
    QMessageBox(QMessageBox::NoIcon, title, text, QMessageBox::Ok, this).exec();
  };
  help.add("&Gestures", {Key::HelpContents}, [tell] { tell("Gestures", kGestures); });
  help.add("&About Thrum", {}, [tell] {
    tell("About Thrum",
         "Thrum " + QApplication::applicationVersion() +
             "\n\nProcedural sound effects from node graphs.\nThe editor is built with Qt " +
             qVersion() + '.');
  });
}

void Window::add_file_menu() {
  const MenuBuilder file{menuBar()->addMenu("&File"), action_states_};
  const Test is_editing = [this] { return editing(); };
  file.add("&New", {Key::New}, [this] { create(); });
  file.add("&Open…", {Key::Open}, [this] { ask_to_open(); });
  QMenu* recent = file.menu->addMenu("Open &Recent");
  connect(file.menu, &QMenu::aboutToShow, recent, [this, recent] {
    recent->clear();
    for (const QString& path : settings_.value("recent").toStringList())
      recent->addAction(plain_caption(path), this, [this, path] { open(path); });
    recent->setEnabled(!recent->isEmpty());
  });
  file.add("New &from a Recording…", {Key("Ctrl+Shift+N")}, [this] { fit(ask_for_recordings()); });
  file.menu->addSeparator();
  file.add(
      "&Save", {Key::Save}, [this] { save(); }, is_editing);
  file.add(
      "Save &As…", {Key("Ctrl+Shift+S")}, [this] { save_as(); }, is_editing);
  file.menu->addSeparator();
  file.add(
      "&Export Sound…", {Key("Ctrl+E")}, [this] { export_sound(false); }, is_editing);
  file.add(
      "Export &Variations…", {Key("Ctrl+Shift+E")}, [this] { export_sound(true); }, is_editing);
  file.menu->addSeparator();
  file.add(
      "&Close", {Key("Ctrl+W")},
      [this] {
        if (!may_close()) return;
        session_.open_blank("untitled.yaml");
        start();
      },
      is_editing);
  file.add("&Quit", {Key("Ctrl+Q")}, [this] { close(); });
}

void Window::copy() {
  Draft draft = session_.document().draft();
  QApplication::clipboard()->setText(
      qt(copy_boxes(draft, session_.selection(), session_.document().positions())));
}

void Window::paste(const QString& text, Point at) {
  session_.edit_and_place("Paste",
                          [&](Draft& draft) { return paste_boxes(draft, text.toStdString(), at); });
}

void Window::add_edit_menu() {
  const MenuBuilder edit{menuBar()->addMenu("&Edit"), action_states_};
  const Test is_editing = [this] { return editing(); };
  const Test any = [this] { return !session_.selection().empty(); };
  const Test one = [this] { return session_.selection().size() == 1; };
  QAction* undo = edit.add("&Undo", {Key("Ctrl+Z")}, [this] { session_.undo(); });
  QAction* redo =
      edit.add("&Redo", {Key("Ctrl+Shift+Z"), Key("Ctrl+Y")}, [this] { session_.redo(); });
  action_states_.emplace_back([this, undo, redo] {
    for (QAction* action : {undo, redo}) {
      const QString name =
          qt(action == undo ? session_.document().undo_name() : session_.document().redo_name());
      action->setText((action == undo ? "&Undo " : "&Redo ") + plain_caption(name));
      action->setEnabled(!name.isEmpty());
    }
  });

  // These keys work on the canvas alone, and make its context menu.
  const auto add = [&](const QString& text, const QList<Key>& keys,
                       const std::function<void()>& run, const Test& enabled) {
    QAction* action = edit.add(text, keys, run, enabled);
    action->setShortcutContext(Qt::WidgetShortcut);
    canvas_->addAction(action);
  };
  edit.menu->addSeparator();
  add(
      "Add &Node…\tTab", {}, [this] { canvas_->ask_to_add(); }, is_editing);
  canvas_->addAction(edit.menu->addSeparator());
  add(
      "Cu&t", {Key::Cut},
      [this] {
        copy();
        canvas_->delete_selected();
      },
      any);
  add(
      "&Copy", {Key::Copy}, [this] { copy(); }, any);
  add(
      "&Paste", {Key::Paste},
      [this] { paste(QApplication::clipboard()->text(), canvas_->insertion_point()); }, is_editing);
  add(
      "&Duplicate", {Key("Ctrl+D")},
      [this] {
        Draft draft = session_.document().draft();
        const QPointF corner = canvas_->scene().bounds(true).topLeft();
        paste(qt(copy_boxes(draft, session_.selection(), session_.document().positions())),
              {corner.x() + 32, corner.y() + 48});
      },
      any);
  add(
      "De&lete", {Key(Qt::Key_Delete), Key(Qt::Key_Backspace)},
      [this] { canvas_->delete_selected(); }, [this, any] { return any() || session_.probe(); });
  add(
      "Select &All", {Key::SelectAll},
      [this] {
        std::vector<std::string> ids;
        for (const Box& box : session_.diagram().boxes) ids.push_back(box.id);
        session_.select(ids);
      },
      is_editing);
  canvas_->addAction(edit.menu->addSeparator());
  add(
      "Rena&me", {Key(Qt::Key_F2)}, [this] { canvas_->ask_to_rename(); }, one);
  add(
      "&Bypass", {Key("Ctrl+B")},
      [this] {
        session_.edit("Bypass", [&](Draft& draft) { toggle_bypass(draft, session_.selection()); });
      },
      any);
  add(
      "&Group into Sub-patch…", {Key("Ctrl+G")}, [this] { group(); }, any);
  add(
      "&Open Sub-patch", {Key("Ctrl+Down")}, [this] { enter(); },
      [this, one] {
        return one() && session_.diagram().at(session_.selection()[0]).type.name == "patch";
      });
  add(
      "Leave &Sub-patch", {Key("Ctrl+Up")}, [this] { leave_to(session_.depth() - 1); },
      [this] { return session_.depth() > 1; });
  add(
      "Arrang&e All", {Key("Ctrl+L")},
      [this] {
        session_.edit("Arrange",
                      [](Draft& draft) { place_boxes(draft, arrange(*draft.diagram())); });
        canvas_->fit();
      },
      is_editing);
}

void Window::add_view_menu() {
  const MenuBuilder view{menuBar()->addMenu("&View"), action_states_};
  const Test is_editing = [this] { return editing(); };
  view.add(
      "Zoom &In", {Key("Ctrl++"), Key("Ctrl+=")}, [this] { canvas_->zoom_by(1.25); }, is_editing);
  view.add(
      "Zoom &Out", {Key("Ctrl+-")}, [this] { canvas_->zoom_by(0.8); }, is_editing);
  view.add(
      "&Actual Size", {Key("Ctrl+1")}, [this] { canvas_->zoom_by(1 / canvas_->zoom()); },
      is_editing);
  view.add(
      "&Fit All", {Key("Ctrl+0")}, [this] { canvas_->fit(); }, is_editing);
  view.add(
      "Fit Se&lection", {Key("F")}, [this] { canvas_->fit(true); }, is_editing);
  view.menu->addSeparator();
  const auto add_panel = [&](const QString& text, const char* key, QWidget* panel) {
    view.add_switch(
        text, {Key(key)}, [panel] { return !panel->isHidden(); },
        [panel](bool on) { panel->setVisible(on); }, is_editing);
  };
  add_panel("Li&brary", "F5", library_);
  add_panel("I&nspector", "F6", inspector_);
  add_panel("Inputs and &Plots", "F7", listening_);
  add_panel("&Source", "Ctrl+U", source_);
}

void Window::add_sound_menu() {
  const MenuBuilder sound{menuBar()->addMenu("&Sound"), action_states_};
  sound.add("&Fire Triggers", {Key(Qt::Key_Space)}, [this] { session_.player().fire(); })
      ->setAutoRepeat(false);
  sound.add_switch(
      "&Mute", {Key("Ctrl+M")}, [this] { return muted_; },
      [this](bool on) {
        session_.player().set_muted(muted_ = on);
        show_load();
      });
  const Test replays = [this] { return settings_.value("replay", true).toBool(); };
  session_.set_replays(replays());
  sound.add_switch("&Replay after Each Edit", {}, replays, [this](bool on) {
    settings_.setValue("replay", on);
    session_.set_replays(on);
  });
  sound.menu->addSeparator();
  sound.add(
      "&Compare with a Recording…", {},
      [this] {
        if (const QStringList files = ask_for_recordings(); !files.isEmpty())
          session_.set_original(files[0].toStdString());
      },
      [this] { return editing(); });
  sound.add(
      "Switch &between Patch and Original", {Key("B")},
      [this] {
        const bool to_patch = !session_.auditioned().empty();
        session_.audition(to_patch ? "" : session_.original());
        if (to_patch) session_.player().fire();
      },
      [this] { return !session_.original().empty() || !session_.auditioned().empty(); });
  sound.menu->addSeparator();
  sound.add("Audio and MIDI &Settings…", {Key("Ctrl+,")}, [this] { ask_for_devices(); });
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
