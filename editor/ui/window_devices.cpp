// The audio device and the MIDI port, and the dialog that chooses them.
#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QTimer>

#include "editor/ui/theme.h"
#include "editor/ui/window.h"
#include "runtime/devices/audio_device.h"
#include "runtime/devices/midi_input.h"

namespace thrum::editor {
namespace {

constexpr int kMidiPollMs = 2;

QComboBox* make_menu_of(const QString& none, const std::vector<std::string>& names,
                        const QString& chosen) {
  auto* menu = new QComboBox;
  menu->addItem(none, "");
  for (const std::string& name : names) menu->addItem(qt(name), qt(name));
  menu->setCurrentIndex(std::max(0, menu->findData(chosen)));
  return menu;
}

}  // namespace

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
  session_.player().has_midi_port() ? midi_timer_->start(kMidiPollMs) : midi_timer_->stop();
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
