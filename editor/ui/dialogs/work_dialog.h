// The frame of a dialog that starts long work: a title, a body, and a foot with the progress, the
// cause of a failure and the buttons. It deletes itself on closing.
#pragma once

#include <QDialog>
#include <QStringList>
#include <functional>
#include <optional>
#include <span>
#include <string>

class QLabel;
class QProgressBar;
class QPushButton;

namespace thrum::editor {

// STEM + ending, or STEM-2 + ending and so on, whichever is not there yet.
QString unused_path(const QString& stem, const QString& ending = "");
// A message of the program as a sentence, with its flags called as the dialogs call them.
QString in_plain_words(QString message);

class WorkDialog : public QDialog {
 public:
  // Cancel stops the work; the dialog stays, for another try.
  void reject() override;

 protected:
  WorkDialog(QWidget* parent, const QString& title, const QString& subject, const QString& verb);

  // For the main button. An exception from it is shown.
  virtual void start() = 0;
  // Must lead to show_cancelled(), now or later.
  virtual void cancel() = 0;

  QWidget* body() const { return body_; }
  QPushButton* main_button() const { return start_; }
  void add_button(QPushButton* button);
  void set_subject(const QString& subject);
  // Within the screen.
  void set_size(int width, int height);

  // Runs `work`, and shows its exception if it throws one.
  void attempt(const std::function<void()>& work);
  void show_progress(std::optional<double> fraction, const QString& text);
  void show_idle(const QString& status = "");
  void show_cancelled() { show_idle("Cancelled."); }
  void fail(const QString& cause);
  // Throws Error if any of them exists, unless the user has just been told so.
  void ask_before_replacing(std::span<const std::string> paths);

 private:
  QString verb_;
  QWidget* body_;
  QLabel* subject_;
  QProgressBar* bar_;
  QLabel* failure_;
  QLabel* status_;
  QPushButton* start_;
  QStringList may_replace_;
  bool running_ = false;
};

}  // namespace thrum::editor
