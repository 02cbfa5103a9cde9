// Exports takes that have been heard, sample for sample unless a level is asked for.
#pragma once

#include <QString>
#include <vector>

#include "runtime/export/heard_take.h"

class QWidget;

namespace thrum::editor {

// Returns at once. The patch gives the takes their names and their folder, and need not exist.
// The dialog opens on its loudness, so that a number and Enter are all that an export takes.
void show_takes_dialog(QWidget* parent, const QString& patch_path, std::vector<HeardTake> takes);

}  // namespace thrum::editor
