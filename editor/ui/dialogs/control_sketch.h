// A dialog for drawing a control curve over the recordings' spectrogram, to train on it
// (Barahona-Ríos, section 7.4.3).
#pragma once

#include <QStringList>
#include <functional>

class QWidget;

namespace thrum::editor {

// Returns at once, and throws Error if a recording cannot be read. `use` gets the curve as the CSV
// text that `thrum train noiseband --controls` reads; an Error from it is shown in the dialog.
void show_control_sketch(QWidget* parent, const QStringList& recordings,
                         std::function<void(const std::string& csv)> use);

}  // namespace thrum::editor
