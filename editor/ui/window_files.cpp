// Opening, saving and closing, with a question wherever work could be lost.
#include <QApplication>
#include <QCloseEvent>
#include <QDirIterator>
#include <QFileDialog>
#include <QMessageBox>
#include <QMimeData>
#include <QTimer>

#include "base/audio/audio_files.h"
#include "editor/ui/dialogs/jobs.h"
#include "editor/ui/theme.h"
#include "editor/ui/window.h"
#include "runtime/locate.h"

namespace thrum::editor {
namespace {

constexpr const char* kPatchFiles = "Thrum patches (*.yaml *.yml);;All files (*)";

QStringList recording_patterns() {
  QStringList patterns;
  for (const std::string_view extension : kAudioExtensions)
    patterns << '*' + qt(std::string(extension));
  for (const std::string_view extension : kFfmpegExtensions)
    patterns << '*' + qt(std::string(extension));
  return patterns;
}

int ask(QWidget* parent, const QString& text, QMessageBox::StandardButtons buttons) {
  QMessageBox box(QMessageBox::NoIcon, "Thrum", text, buttons, parent);
  box.setTextFormat(Qt::PlainText);
  return box.exec();
}

QString ask_for_patch_name(QWidget* parent, const QString& title, const QString& suggestion) {
  QFileDialog dialog(parent, title, suggestion, kPatchFiles);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix("yaml");
  return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : "";
}

// What is half typed in a field belongs to the patch that is saved.
void finish_typing() {
  QWidget* focus = QApplication::focusWidget();
  if (focus == nullptr) return;
  focus->clearFocus();
  focus->setFocus();
}

QStringList files_in(const QMimeData& data) {
  QStringList files;
  for (const QUrl& url : data.urls()) {
    if (url.isLocalFile()) files << url.toLocalFile();
  }
  return files;
}

QString first_recording(const QString& path) {
  if (!QFileInfo(path).isDir()) return QFileInfo(path).absoluteFilePath();
  QStringList found;
  for (QDirIterator files(path, recording_patterns(), QDir::Files, QDirIterator::Subdirectories);
       files.hasNext();)
    found << files.next();
  found.sort();
  return found.value(0);
}

}  // namespace

bool Window::attempt(const QString& failure, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    ask(this, failure + "\n\n" + QString::fromUtf8(error.what()), QMessageBox::Ok);
    return false;
  }
}

QString Window::folder() const {
  // A sub-patch's copy belongs beside the patch that plays it.
  for (int level = session_.depth() - 1; level >= 0; --level) {
    const Document& patch = session_.document(level);
    if (patch.has_file()) return QFileInfo(qt(patch.path())).path();
  }
  return settings_.value("folder", QDir::currentPath()).toString();
}

void Window::remember_file() {
  const Document& patch = session_.document(0);
  if (!patch.has_file()) return;
  QStringList recent = settings_.value("recent").toStringList();
  recent.removeAll(qt(patch.path()));
  settings_.setValue("recent", QStringList(qt(patch.path())) + recent.mid(0, 9));
  settings_.setValue("folder", folder());
}

bool Window::save() {
  finish_typing();
  const Document& patch = session_.document();
  if (!patch.has_file()) return save_as();
  session_.look_at_files();
  if (session_.conflicts() &&
      ask(this, "Another program has changed this file. Save over its changes?",
          QMessageBox::Save | QMessageBox::Cancel) != QMessageBox::Save) {
    return false;
  }
  const bool saved = attempt("The patch was not saved. Save As can put it elsewhere.",
                             [&] { session_.save_as(patch.path()); });
  autosave();
  return saved;
}

bool Window::save_as() {
  finish_typing();
  const QString name = QFileInfo(qt(session_.document().path())).fileName();
  const QString path = ask_for_patch_name(this, "Save As", QDir(folder()).filePath(name));
  if (path.isEmpty() ||
      !attempt("The patch was not saved.", [&] { session_.save_as(path.toStdString()); }))
    return false;
  remember_file();
  autosave();
  return true;
}

bool Window::may_leave_level() {
  finish_typing();
  if (!session_.has_unsaved_work()) return true;
  const Document& patch = session_.document();
  const QString name = QFileInfo(qt(patch.path())).fileName();
  const QString what = patch.modified() ? "the changes to " : "the moved inputs of ";
  const bool is_copy = !patch.has_file() && QFileInfo::exists(qt(patch.path()));
  const int answer = ask(this, "Save " + what + name + (is_copy ? " in a copy?" : "?"),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
  return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool Window::leave_to(int depth) {
  while (session_.depth() > depth) {
    if (!may_leave_level()) return false;
    session_.leave();
  }
  return true;
}

bool Window::may_close() { return leave_to(1) && may_leave_level(); }

void Window::closeEvent(QCloseEvent* event) {
  if (!may_close()) return event->ignore();
  closed_ = true;
  attempt("The autosaved copy was not removed.", [&] { recovery_.keep({}); });
  settings_.setValue("geometry", saveGeometry());
}

void Window::autosave() {
  try {
    if (!closed_) recovery_.keep(session_.unsaved());
  } catch (const Error& error) {
    session_.notify(error.what());
  }
}

// The old copy goes only once this editor has its own.
void Window::recover(bool wanted) {
  const Unsaved work = abandoned_.front();
  const auto take = [&] {
    session_.recover(work);
    recovery_.keep(session_.unsaved());
  };
  if (wanted && !(may_close() && attempt("The work was not recovered.", take))) return;
  Recovery::discard(work);
  abandoned_.erase(abandoned_.begin());
  banner_text_.clear();
  show_banner();
}

void Window::create() {
  if (may_close()) session_.open_blank(QDir(folder()).filePath("untitled.yaml").toStdString());
}

void Window::open(const QString& path, bool as_copy) {
  if (!path.isEmpty() && may_close())
    attempt("The patch was not opened.", [&] { session_.open(path.toStdString(), as_copy); });
}

void Window::ask_to_open() {
  open(QFileDialog::getOpenFileName(this, "Open", folder(), kPatchFiles));
}

void Window::enter() {
  attempt("The sub-patch was not opened.", [&] { session_.enter(session_.selection().at(0)); });
}

void Window::group() {
  const QString path =
      ask_for_patch_name(this, "Save the Sub-patch As", QDir(folder()).filePath("group.yaml"));
  if (!path.isEmpty()) session_.group(path.toStdString());
}

QStringList Window::ask_for_recordings() {
  return QFileDialog::getOpenFileNames(
      this, "Choose Recordings", folder(),
      QString("Recordings (%1);;All files (*)").arg(recording_patterns().join(' ')));
}

void Window::fit(const QStringList& recordings, const QString& command) {
  if (recordings.isEmpty()) return;
  const auto done = [this, recordings](const QString& patch, const QString& report) {
    if (!may_close()) return session_.notify("wrote " + patch.toStdString());
    if (!attempt("The new patch was not opened.", [&] { session_.open(patch.toStdString()); }))
      return;
    report_ = sentence(report.split('\n').mid(0, 8).join('\n').toStdString());
    session_.set_original(first_recording(recordings[0]).toStdString());
  };
  attempt("The recording cannot be fitted.",
          [&] { show_fit_dialog(this, options_.program, recordings, command, done); });
}

// The render reads sub-patches from their files.
void Window::export_sound(bool variations) {
  finish_typing();
  if (!leave_to(1)) return;
  attempt("The sound cannot be exported.",
          [&] { show_export_dialog(this, options_.program, session_, variations); });
}

void Window::dragEnterEvent(QDragEnterEvent* event) {
  if (files_in(*event->mimeData()).isEmpty()) return;
  event->setDropAction(Qt::CopyAction);
  event->accept();
}

// After the drop has ended, so that a question does not hold up the program that it came from.
void Window::dropEvent(QDropEvent* event) {
  const QStringList files = files_in(*event->mimeData());
  if (files.isEmpty()) return;
  event->setDropAction(Qt::CopyAction);
  event->accept();
  QTimer::singleShot(0, this, [this, files] {
    has_patch_extension(files[0].toStdString()) ? open(files[0]) : fit(files);
  });
}

}  // namespace thrum::editor
