// The panel with the settings of the selected box, or of the patch when none is selected.
#pragma once

class QWidget;

namespace thrum::editor {

class Session;

QWidget* make_inspector(Session& session);

}  // namespace thrum::editor
