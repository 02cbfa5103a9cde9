// A dialog whose work the `thrum` program does.
#pragma once

#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>
#include <memory>

#include "editor/ui/dialogs/work_dialog.h"

namespace thrum::editor {

// As `thrum --commands` lists them. Throws Error.
QList<QJsonObject> commands_of(const QString& program);
bool has_option(const QJsonObject& command, const QString& name);

struct Messages {
  QStringList report;  // notes and warnings, in order
  QStringList warnings;
  QString error;
};

class ProgramDialog : public WorkDialog {
 public:
  ~ProgramDialog() override;

 protected:
  ProgramDialog(QWidget* parent, const QString& title, const QString& subject, const QString& verb);

  // `done` is called if the program ends well, as a trainer that is stopped still does.
  void run(const QString& program, const QStringList& arguments,
           std::function<void(const Messages&)> done);
  // The same through the script that started the editor, if one did, which first builds what the
  // command needs.
  void build_and_run(const QString& program, const QStringList& arguments,
                     std::function<void(const Messages&)> done);
  virtual void program_failed(const QString& cause) { fail(cause); }
  // In a folder that goes with the dialog, and that messages leave unsaid. Throws Error.
  QString scratch_path(const QString& name);

 private:
  void cancel() override;
  void terminate();
  void read_messages();
  void finish();

  std::unique_ptr<QTemporaryDir> scratch_;
  QProcess process_;
  std::function<void(const Messages&)> done_;
  Messages messages_;
  bool cancelled_ = false;
  bool leads_group_ = false;
};

}  // namespace thrum::editor
