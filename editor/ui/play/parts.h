// The parts of the play view, each of which follows the instrument by itself.
#pragma once

#include <QString>

class QBoxLayout;
class QSettings;
class QWidget;

namespace thrum {
struct Input;
}

namespace thrum::editor {

class Instrument;

// All of the below. Takes that are dragged out are written to `takes_folder`.
QWidget* make_play_view(Instrument& instrument, QSettings& settings, const QString& takes_folder);

// A card for each input, as large as the room allows.
QWidget* make_input_cards(Instrument& instrument);
// These two show the input as it stands whenever they are painted.
QWidget* make_knob(Instrument& instrument, const Input& input);
QWidget* make_pad(Instrument& instrument, const Input& trigger);

QWidget* make_xy_pad(Instrument& instrument);
QWidget* make_curve_editor(Instrument& instrument);
QWidget* make_take_strip(Instrument& instrument, const QString& folder);
// Opens the dialog, once for each patch that has starred takes.
void export_starred_takes(Instrument& instrument, QWidget* parent);

// Gives `panel` a rounded ground and a column, whose first row is returned with its heading in it.
QBoxLayout* make_panel_head(QWidget* panel, const QString& heading);
// "residue_level" as "Residue level".
QString display_name(const Input& input);

}  // namespace thrum::editor
