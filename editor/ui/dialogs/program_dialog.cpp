#include "editor/ui/dialogs/program_dialog.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <algorithm>
#include <csignal>

#include "base/error.h"
#include "editor/ui/theme.h"

#ifdef Q_OS_UNIX
#include <unistd.h>
#endif

namespace thrum::editor {
namespace {

// A line that is no JSON comes from a script that builds something, or from a crash.
void keep_message(const QJsonObject& message, const QByteArray& line, Messages& messages) {
  const QString kind = message["kind"].toString("error");
  const QString text = message["text"].toString(QString::fromUtf8(line));
  if (kind == "error" && !text.isEmpty()) messages.error = text;
  if (kind == "warning") messages.warnings << text;
  if (kind == "note" || kind == "warning")
    messages.report << (kind == "note" ? text : "warning: " + text);
}

}  // namespace

QList<QJsonObject> commands_of(const QString& program) {
  QProcess process;
  process.start(program, {"--commands"});
  process.waitForFinished(10'000);
  QList<QJsonObject> commands;
  for (const auto& command : QJsonDocument::fromJson(process.readAllStandardOutput()).array())
    commands << command.toObject();
  if (commands.isEmpty())
    throw Error("cannot run '" + program.toStdString() + "', which does this work");
  return commands;
}

bool has_option(const QJsonObject& command, const QString& name) {
  const QJsonArray options = command["options"].toArray();
  return std::any_of(options.begin(), options.end(),
                     [&](const QJsonValue& option) { return option["name"] == name; });
}

ProgramDialog::ProgramDialog(QWidget* parent, const QString& title, const QString& subject,
                             const QString& verb)
    : WorkDialog(parent, title, subject, verb) {
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  environment.insert("THRUM_PROGRESS", "json");
  environment.insert("THRUM_MESSAGES", "json");
  process_.setProcessEnvironment(environment);
  process_.setStandardInputFile(QProcess::nullDevice());
  process_.setStandardOutputFile(QProcess::nullDevice());
  process_.setReadChannel(QProcess::StandardError);
#ifdef Q_OS_UNIX
  // With no terminal, sudo fails and does not ask for a password where nobody is looking.
  process_.setChildProcessModifier([this] {
    if (leads_group_) setsid();
  });
#endif
  connect(&process_, &QProcess::readyReadStandardError, this, [this] { read_messages(); });
  connect(&process_, &QProcess::finished, this, [this] { finish(); });
  connect(&process_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
    if (error == QProcess::FailedToStart)
      fail("cannot run '" + process_.program() + "': " + process_.errorString());
  });
}

ProgramDialog::~ProgramDialog() {
  process_.disconnect(this);
  terminate();
  process_.waitForFinished(3000);
}

void ProgramDialog::run(const QString& program, const QStringList& arguments,
                        std::function<void(const Messages&)> done) {
  done_ = std::move(done);
  messages_ = {};
  cancelled_ = false;
  leads_group_ = program == qEnvironmentVariable("THRUM_RUN_SCRIPT");
  show_progress({}, leads_group_ ? "Building what this needs, which the first time takes minutes…"
                                 : "Starting…");
  process_.start(program, arguments);
}

void ProgramDialog::build_and_run(const QString& program, const QStringList& arguments,
                                  std::function<void(const Messages&)> done) {
  const QString script = qEnvironmentVariable("THRUM_RUN_SCRIPT");
  run(script.isEmpty() ? program : script, arguments, std::move(done));
}

QString ProgramDialog::scratch_path(const QString& name) {
  if (!scratch_) scratch_ = std::make_unique<QTemporaryDir>();
  if (!scratch_->isValid()) throw Error(std::exchange(scratch_, {})->errorString().toStdString());
  return scratch_->filePath(name);
}

void ProgramDialog::cancel() {
  cancelled_ = true;
  terminate();
}

// A script's build is stopped with it.
void ProgramDialog::terminate() {
#ifdef Q_OS_UNIX
  const auto id = static_cast<pid_t>(process_.processId());
  if (leads_group_ && id > 0 && kill(-id, SIGTERM) == 0) return;
#endif
  process_.terminate();
}

void ProgramDialog::read_messages() {
  while (process_.canReadLine()) {
    QByteArray line = process_.readLine().trimmed();
    if (scratch_) line.replace((scratch_->path() + '/').toUtf8(), "");
    const QJsonObject message = QJsonDocument::fromJson(line).object();
    if (!message.contains("fraction")) {
      keep_message(message, line, messages_);
    } else if (!cancelled_) {
      const QJsonValue fraction = message["fraction"];
      show_progress(fraction.isDouble() ? std::optional(fraction.toDouble()) : std::nullopt,
                    sentence(message["text"].toString().toStdString()));
    }
  }
}

void ProgramDialog::finish() {
  read_messages();
  if (process_.exitStatus() == QProcess::NormalExit && process_.exitCode() == 0) {
    show_idle();
    return attempt([done = done_, messages = messages_] { done(messages); });
  }
  if (cancelled_) return show_cancelled();
  program_failed(messages_.error.isEmpty() ? "The work stopped unexpectedly." : messages_.error);
}

}  // namespace thrum::editor
