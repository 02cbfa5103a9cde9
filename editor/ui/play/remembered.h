// What the play view keeps in the editor's settings.
#pragma once

#include <QString>
#include <functional>

class QObject;
class QSettings;
class QSlider;

namespace thrum::editor {

class Instrument;

// Gives each saved patch its ranges and curves back when it is opened, for as long as `owner`
// lasts.
void remember_variations(Instrument& instrument, QSettings& settings, QObject* owner);

// A slider that starts where it was left. `moved` is also called at once.
QSlider* make_remembered_slider(QSettings& settings, const QString& key, double first_position,
                                const std::function<void(double)>& moved);

}  // namespace thrum::editor
