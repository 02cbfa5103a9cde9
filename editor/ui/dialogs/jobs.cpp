#include "editor/ui/dialogs/jobs.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDir>
#include <QFileDialog>
#include <QFormLayout>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLabel>
#include <QLineEdit>
#include <QProcess>
#include <QProgressBar>
#include <QPushButton>
#include <QTemporaryDir>
#include <algorithm>
#include <memory>

#include "base/files/staged_file.h"
#include "editor/document/scale.h"
#include "editor/session.h"
#include "editor/ui/dialogs/control_sketch.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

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

QString unused_path(const QString& stem, const QString& extension) {
  QString path = stem + extension;
  for (int number = 2; QFileInfo::exists(path); ++number)
    path = stem + '-' + QString::number(number) + extension;
  return path;
}

struct Messages {
  QStringList report;  // notes and warnings, in order
  QStringList warnings;
  QString error;
};

struct Job {
  QString title;
  QString subject;
  QString verb;
  QString program;
  QList<QJsonObject> commands;  // to choose from; the first is the default
  QStringList offered{};        // of the options; all if empty
  QMap<QString, QString> presets{};
  QStringList arguments{};
  QString output{};
  bool output_is_folder = false;
  std::function<void(const QString& output, const Messages& messages)> done{};
};

class JobDialog final : public QDialog {
 public:
  JobDialog(QWidget* parent, Job job) : QDialog(parent), job_(std::move(job)) {
    setObjectName("job");
    setWindowTitle(job_.title);
    setAttribute(Qt::WA_DeleteOnClose);
    lay_out();
    for (const QJsonObject& command : job_.commands) methods_->addItem(command["name"].toString());
    show_options();
    connect(methods_, &QComboBox::currentIndexChanged, this, [this] { show_options(); });
    connect(&process_, &QProcess::readyReadStandardError, this, [this] { read_messages(); });
    connect(&process_, &QProcess::finished, this, [this] { finish(); });
    connect(&process_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
      if (error == QProcess::FailedToStart) fail(process_.errorString());
    });
    show_running(false);
  }

  JobDialog(const JobDialog&) = delete;
  JobDialog& operator=(const JobDialog&) = delete;

  ~JobDialog() override {
    process_.disconnect(this);
    process_.terminate();
    process_.waitForFinished(3000);
  }

  // Cancel stops the work; the dialog stays, for another try.
  void reject() override {
    if (process_.state() == QProcess::NotRunning) return QDialog::reject();
    cancelled_ = true;
    status_->setText("Stopping…");
    process_.terminate();
  }

 private:
  void lay_out() {
    QBoxLayout* column = make_column(this, 18, 10);
    column->setSizeConstraint(QLayout::SetFixedSize);
    column->addStrut(500);
    column->addWidget(make_label(job_.title, "title"));
    column->addWidget(make_label(job_.subject, "dim"));
    column->addWidget(settings_);
    form_->setContentsMargins(0, 4, 0, 4);
    form_->setHorizontalSpacing(14);
    form_->addRow("Method", methods_);
    form_->addRow("", summary_);
    for (const int row : {0, 1}) form_->setRowVisible(row, job_.offered.isEmpty());
    QBoxLayout* output = make_row();
    output_->setObjectName("output");
    output_->setText(job_.output);
    output->addWidget(output_, 1);
    output->addWidget(make_button("Choose…", [this] { browse(); }));
    form_->addRow(job_.output_is_folder ? "Folder" : "Save as", output);
    form_->addRow(make_label("OPTIONS", "heading"));
    bar_->setTextVisible(false);
    column->addWidget(bar_);
    column->addWidget(failure_);
    failure_->hide();
    QBoxLayout* buttons = make_row();
    buttons->addWidget(status_, 1);
    buttons->addWidget(make_button("Cancel", [this] { reject(); }));
    buttons->addWidget(start_);
    start_->setDefault(true);
    column->addLayout(buttons);
  }

  const QJsonObject& command() const { return job_.commands[methods_->currentIndex()]; }

  void show_options() {
    constexpr int kFixedRows = 4;
    while (form_->rowCount() > kFixedRows) form_->removeRow(kFixedRows);
    options_.clear();
    summary_->setText(command()["summary"].toString());
    for (const auto& entry : command()["options"].toArray()) {
      const QJsonObject option = entry.toObject();
      const QString name = option["name"].toString();
      if (!name.startsWith("--") || name == "--output" ||
          !(job_.offered.isEmpty() || job_.offered.contains(name)))
        continue;
      QWidget* control = control_for(name, option["value"].toString(), option["help"].toString());
      control->setObjectName(name);
      control->setToolTip(plain_tip(option["help"].toString()));
      if (name == "--controls") control = with_sketch(qobject_cast<QLineEdit*>(control));
      form_->insertRow(
          job_.presets.contains(name) || name == "--controls" ? kFixedRows : form_->rowCount(),
          make_label(sentence(name.mid(2).replace('-', ' ').toStdString())), control);
    }
  }

  QWidget* control_for(const QString& name, const QString& value, const QString& help) {
    const auto given = [name](const QString& text) {
      return text.isEmpty() ? text : name + '=' + text;
    };
    if (value.isEmpty()) {
      auto* box = new QCheckBox;
      options_.emplace_back([box, name] { return box->isChecked() ? name : ""; });
      return box;
    }
    if (value.contains('|')) {
      auto* menu = new QComboBox;
      menu->addItems(QStringList("default") + value.split('|'));
      options_.emplace_back(
          [menu, given] { return given(menu->currentIndex() > 0 ? menu->currentText() : ""); });
      return menu;
    }
    auto* edit = new QLineEdit(job_.presets.value(name));
    edit->setPlaceholderText(help);
    options_.emplace_back([this, edit, name, given] {
      return given(edit->text().trimmed().isEmpty() ? job_.presets.value(name)
                                                    : edit->text().trimmed());
    });
    return edit;
  }

  // A drawn curve is saved beside the patch, where a resumed run finds it.
  QWidget* with_sketch(QLineEdit* controls) {
    const auto save = [this, controls](const std::string& csv) {
      StagedFile file(unused_path(beside_output("-control"), ".csv").toStdString());
      file.write(csv);
      file.commit();
      drawn_ = qt(file.path());
      controls->setText(drawn_);
    };
    const auto draw = [this, save] {
      try {
        show_control_sketch(this, job_.arguments, save);
      } catch (const Error& error) {
        fail(sentence(error.what()));
      }
    };
    auto* both = new QWidget;
    QBoxLayout* row = make_row(both);
    row->addWidget(controls, 1);
    row->addWidget(make_button("Draw…", draw));
    return both;
  }

  QString beside_output(const QString& suffix) const {
    const QFileInfo file(output());
    return file.dir().filePath(file.completeBaseName() + suffix);
  }

  void browse() {
    const QString path =
        job_.output_is_folder
            ? QFileDialog::getExistingDirectory(this, job_.title, QFileInfo(output_->text()).path())
            : QFileDialog::getSaveFileName(this, job_.title, output_->text());
    if (path.isEmpty()) return;
    output_->setText(path);
    if (!job_.output_is_folder) may_replace_ = path;
  }

  QString output() const {
    return QFileInfo(job_.output).dir().absoluteFilePath(output_->text().trimmed());
  }

  void show_running(bool running) {
    settings_->setEnabled(!running);
    start_->setEnabled(!running);
    bar_->setVisible(running);
    bar_->setRange(0, 0);
    status_->setText(running ? "Starting…" : "");
  }

  void fail(const QString& cause) {
    show_running(false);
    failure_->setText(cause);
    failure_->show();
  }

  void start() {
    const bool taken = job_.output_is_folder ? QDir(output()).exists() && !QDir(output()).isEmpty()
                                             : QFileInfo::exists(output());
    if (taken && std::exchange(may_replace_, output()) != output()) {
      return fail(output() + (job_.output_is_folder ? " holds files" : " exists") + ". Press " +
                  job_.verb + " again to replace what is in the way.");
    }
    QStringList arguments = command()["name"].toString().split(' ')
                            << job_.arguments << "--output=" + output();
    for (const auto& option : options_) arguments << option();
    arguments.removeAll("");
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("THRUM_PROGRESS", "json");
    environment.insert("THRUM_MESSAGES", "json");
    process_.setProcessEnvironment(environment);
    process_.setStandardInputFile(QProcess::nullDevice());
    process_.setStandardOutputFile(QProcess::nullDevice());
    process_.setReadChannel(QProcess::StandardError);
    messages_ = {};
    cancelled_ = false;
    failure_->hide();
    show_running(true);
    process_.start(job_.program, arguments);
  }

  // A line that is no JSON comes from the script that builds the trainer, or from a crash.
  void keep_message(const QJsonObject& message, const QByteArray& line) {
    const QString kind = message["kind"].toString("error");
    const QString text = message["text"].toString(QString::fromUtf8(line));
    if (kind == "error") messages_.error = text;
    if (kind == "warning") messages_.warnings << text;
    if (kind == "note" || kind == "warning")
      messages_.report << (kind == "note" ? text : "warning: " + text);
  }

  void read_messages() {
    while (process_.canReadLine()) {
      const QByteArray line = process_.readLine().trimmed();
      const QJsonObject progress = QJsonDocument::fromJson(line).object();
      if (!progress.contains("fraction")) {
        keep_message(progress, line);
        continue;
      }
      const double fraction = progress["fraction"].toDouble(-1);
      bar_->setMaximum(fraction < 0 ? 0 : 1000);
      bar_->setValue(1000 * fraction);
      if (!cancelled_) status_->setText(sentence(progress["text"].toString().toStdString()));
    }
  }

  // A trainer that is stopped still ends well, with a patch.
  void finish() {
    read_messages();
    if (process_.exitStatus() == QProcess::NormalExit && process_.exitCode() == 0) {
      const auto done = job_.done;
      // After training on a drawn curve, the patch to open is the one in which to draw others.
      const bool drew = process_.arguments().contains("--controls=" + drawn_);
      const QString path = drew ? beside_output(".curves.yaml") : output();
      const Messages messages = messages_;
      accept();
      return done(path, messages);
    }
    if (!cancelled_)
      return fail(messages_.error.isEmpty() ? "The work stopped unexpectedly."
                                            : sentence(messages_.error.toStdString()));
    show_running(false);
    status_->setText("Cancelled.");
  }

  Job job_;
  QWidget* settings_ = new QWidget;
  QFormLayout* form_ = new QFormLayout(settings_);
  QComboBox* methods_ = new QComboBox;
  QLabel* summary_ = make_label("", "dim");
  QLineEdit* output_ = new QLineEdit;
  QProgressBar* bar_ = new QProgressBar;
  QLabel* failure_ = make_label("", "fault");
  QLabel* status_ = make_label("", "dim");
  QPushButton* start_ = make_button(
      job_.verb, [this] { start(); }, "primary");
  std::vector<std::function<QString()>> options_;
  QString may_replace_;
  QString drawn_;  // the file of the last curve
  Messages messages_;
  bool cancelled_ = false;
  QProcess process_;
};

}  // namespace

void show_fit_dialog(QWidget* parent, const QString& program, const QStringList& recordings,
                     std::function<void(const QString&, const QString&)> done) {
  const QFileInfo first(QDir::cleanPath(recordings.first()));
  Job job{"Turn a Recording into a Patch", first.fileName(), "Start", program, {}};
  if (recordings.size() > 1) job.subject += QString(" and %1 more").arg(recordings.size() - 1);
  for (const QJsonObject& command : commands_of(program)) {
    const QString name = command["name"].toString();
    if (name.startsWith("fit ") || name.startsWith("train "))
      job.commands.insert(name == "fit auto" ? 0 : job.commands.size(), command);
  }
  if (job.commands.isEmpty())
    throw Error("'" + program.toStdString() + "' has no method for recordings");
  for (const QString& recording : recordings)
    job.arguments << QFileInfo(recording).absoluteFilePath();
  const QDir folder =
      QFileInfo(first.absolutePath()).isWritable() ? first.absoluteDir() : QDir::home();
  job.output = unused_path(folder.filePath(first.completeBaseName()), ".yaml");
  job.done = [done = std::move(done)](const QString& output, const Messages& messages) {
    done(output, messages.report.join('\n'));
  };
  (new JobDialog(parent, std::move(job)))->open();
}

void show_export_dialog(QWidget* parent, const QString& program, Session& session,
                        bool variations) {
  Document& patch = session.document(0);
  const QFileInfo source(qt(patch.path()));
  Job job{variations ? "Export Variations" : "Export Sound",
          source.fileName() + ", with its inputs as they stand",
          "Export",
          program,
          {}};
  for (const QJsonObject& command : commands_of(program)) {
    if (command["name"] == "render") job.commands << command;
  }
  job.offered = {"--duration", "--rate", "--seed", "--format", "--normalize"};
  if (variations)
    job.offered << "--count"
                << "--extension";
  job.presets = {{"--count", "10"}};
  job.output_is_folder = variations;
  job.output = unused_path(
      (patch.has_file() ? source.dir() : QDir::current()).filePath(source.completeBaseName()),
      variations ? "-takes" : ".wav");

  // The takes are named after the patch's file.
  const auto folder = std::make_shared<QTemporaryDir>();
  if (!folder->isValid()) throw Error(folder->errorString().toStdString());
  StagedFile copy(folder->filePath(source.fileName()).toStdString());
  copy.write(patch.text_at(copy.path()));
  copy.commit();
  job.arguments << qt(copy.path());
  for (const Input& input : session.inputs()) {
    const auto moved = session.player().moved_inputs().find(input.name);
    if (moved == session.player().moved_inputs().end()) continue;
    const double value = std::clamp<double>(moved->second, input.range.min, input.range.max);
    job.arguments << "--set=" + qt(input.name + '=' +
                                   (input.type == Input::Type::kChoice ? input.options[value]
                                                                       : spell_number(value, 17)));
  }
  job.done = [folder, &session](const QString& output, const Messages& messages) {
    const QStringList& warnings = messages.warnings;
    session.notify(
        ("exported " + output + (warnings.isEmpty() ? "" : "; warning: " + warnings.last()))
            .toStdString());
  };
  (new JobDialog(parent, std::move(job)))->open();
}

}  // namespace thrum::editor
