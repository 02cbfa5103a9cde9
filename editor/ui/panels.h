// The panels around the canvas, each of which follows the session by itself.
#pragma once

class QWidget;

namespace thrum::editor {

class Instrument;
class Session;

// The settings of the selected box, or of the patch when none is selected.
QWidget* make_inspector(Session& session);
// The patch's text, to read and to type in. It is the same document that the canvas shows.
QWidget* make_source_view(Session& session);
// The patch's inputs as pads, sliders and menus, small enough to stand under the graph.
QWidget* make_inputs_panel(Instrument& instrument);
// The waveform, the spectrogram and the level meter.
QWidget* make_scope(Session& session);

}  // namespace thrum::editor
