// Dialogs for the work that the `thrum` program does: fitting, training and rendering. They learn
// its commands and their options from the program itself.
#pragma once

#include <QStringList>
#include <functional>

class QWidget;

namespace thrum::editor {

class Session;

// These return at once, and throw Error if the program does not answer.

// It opens at the method of `command`, or else the first. `done` gets the patch's path and the
// method's report.
void show_fit_dialog(QWidget* parent, const QString& program, const QStringList& recordings,
                     const QString& command,
                     std::function<void(const QString&, const QString&)> done);

// Exports the patch as it is now, saved or not, with its inputs where they stand.
void show_export_dialog(QWidget* parent, const QString& program, Session& session, bool variations);

}  // namespace thrum::editor
