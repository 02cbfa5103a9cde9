#include "editor/ui/dialogs/work_dialog.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QScreen>

#include "base/error.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"

namespace thrum::editor {

QString unused_path(const QString& stem, const QString& ending) {
  QString path = stem + ending;
  for (int number = 2; QFileInfo::exists(path); ++number)
    path = stem + '-' + QString::number(number) + ending;
  return path;
}

QString in_plain_words(QString message) {
  for (const auto& [flags, words] :
       {std::pair("--name ", "the name "),
        {"needs --category, or a patch that has one", "needs a category"},
        {"under --loudness", "under the loudness"},
        {"--normalize -1dB avoids", "a peak level of -1 dB avoids"},
        {"--duration sets a length", "give it a length"},
        {", which --input gives", ""},
        {"with --start and --length, or another --kind", "or another kind of sound"},
        {"--start picks", "trimming picks"}}) {
    message.replace(flags, words);
  }
  // A file's name keeps its case.
  return message.section(' ', 0, 0).contains('.') ? message : sentence(message.toStdString());
}

WorkDialog::WorkDialog(QWidget* parent, const QString& title, const QString& subject,
                       const QString& verb)
    : QDialog(parent),
      verb_(verb),
      body_(new QWidget),
      subject_(make_label(subject, "dim")),
      bar_(new QProgressBar),
      failure_(make_label("", "fault")),
      status_(make_label("", "dim")),
      start_(make_button(
          verb, [this] { attempt([this] { start(); }); }, "primary")) {
  setObjectName("job");
  setWindowTitle(title);
  setAttribute(Qt::WA_DeleteOnClose);
  setStyleSheet(style_sheet());

  auto* header = new QWidget;
  header->setObjectName("header");
  QBoxLayout* heading = make_row(header, 0, 12);
  heading->setContentsMargins(18, 12, 18, 12);
  QLabel* name = make_label(title, "title");
  heading->addWidget(name);
  heading->addWidget(subject_, 1);
  for (QLabel* label : {name, subject_, status_}) label->setWordWrap(false);
  for (QLabel* label : {subject_, status_})
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

  auto* footer = new QWidget;
  footer->setObjectName("footer");
  QBoxLayout* foot = make_column(footer, 0, 8);
  foot->setContentsMargins(18, 11, 18, 12);
  bar_->setTextVisible(false);
  failure_->setObjectName("failure");
  failure_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  status_->setObjectName("status");
  foot->addWidget(bar_);
  foot->addWidget(failure_);
  QBoxLayout* buttons = make_row(nullptr, 0, 8);
  buttons->setObjectName("buttons");
  buttons->addWidget(status_, 1);
  buttons->addWidget(make_button("Cancel", [this] { reject(); }));
  buttons->addWidget(start_);
  foot->addLayout(buttons);

  QBoxLayout* column = make_column(this, 0, 0);
  column->addWidget(header);
  column->addWidget(body_, 1);
  column->addWidget(footer);
  start_->setMinimumWidth(96);
  start_->setDefault(true);
  show_idle();
}

void WorkDialog::reject() {
  if (!running_) return QDialog::reject();
  status_->setText("Stopping…");
  cancel();
}

void WorkDialog::add_button(QPushButton* button) {
  findChild<QBoxLayout*>("buttons")->insertWidget(1, button);
}

void WorkDialog::set_subject(const QString& subject) { subject_->setText(subject); }

void WorkDialog::set_size(int width, int height) {
  const QWidget* owner = parentWidget();
  const QSize room = screen()->availableSize() - QSize(20, 60);
  resize(QSize(width, height).boundedTo(owner ? room.expandedTo(owner->window()->size()) : room));
}

void WorkDialog::attempt(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& error) {
    fail(QString::fromUtf8(error.what()));
  }
}

void WorkDialog::show_progress(std::optional<double> fraction, const QString& text) {
  running_ = true;
  body_->setEnabled(false);
  start_->setEnabled(false);
  failure_->hide();
  bar_->show();
  bar_->setMaximum(fraction ? 1000 : 0);
  bar_->setValue(static_cast<int>(1000 * fraction.value_or(0)));
  status_->setText(text);
}

void WorkDialog::show_idle(const QString& status) {
  running_ = false;
  body_->setEnabled(true);
  start_->setEnabled(true);
  failure_->hide();
  bar_->hide();
  status_->setText(status);
}

void WorkDialog::fail(const QString& cause) {
  show_idle();
  failure_->setText(in_plain_words(cause));
  failure_->show();
}

void WorkDialog::ask_before_replacing(std::span<const std::string> paths) {
  QStringList taken;
  for (const std::string& path : paths) {
    if (QFileInfo::exists(qt(path))) taken << qt(path);
  }
  if (taken.isEmpty() || std::exchange(may_replace_, taken) == taken) return;
  const QString first = QFileInfo(taken[0]).fileName();
  throw Error((taken.size() == 1
                   ? first + " exists. Press " + verb_ + " again to replace it."
                   : first + QString(" and %1 more exist. Press ").arg(taken.size() - 1) + verb_ +
                         " again to replace them.")
                  .toStdString());
}

}  // namespace thrum::editor
