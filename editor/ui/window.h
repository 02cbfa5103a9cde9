// The editor's window. window.cpp lays it out, window_menus.cpp holds its commands,
// window_devices.cpp opens the devices, and window_files.cpp sees to it that no work is lost.
#pragma once

#include <QMainWindow>
#include <QSettings>
#include <functional>

#include "editor/recovery.h"
#include "editor/session.h"

class QLabel;
class QMenuBar;
class QPushButton;
class QStackedWidget;
class QTimer;

namespace thrum::editor {

class Canvas;
class Instrument;
class Transport;

struct WindowOptions {
  QString state_folder;  // for settings and autosaves
  QString program;       // `thrum`
  bool opens_devices = true;
  std::uint64_t mutation_seed = 0;
};

class Window final : public QMainWindow {
 public:
  Window(Session& session, const WindowOptions& options);
  ~Window() override;

  Canvas& canvas() const { return *canvas_; }
  // A patch opens in the play view, unless it has no nodes yet.
  void show_graph(bool graph);
  bool shows_graph() const;
  // Shows the start page, with an offer to recover whatever a crash left.
  void start();
  // Writes copies of the unsaved work, as a timer does every few seconds.
  void autosave();

 protected:
  bool event(QEvent* event) override;
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  struct Choice {
    QString text;
    std::function<void()> run;
  };

  struct Menus;

  QWidget* make_top_bar();
  QWidget* make_workbench();
  QWidget* make_graph_view();
  void make_status_bar();
  void follow(Session::Change change);
  void show_banner();
  void show_trail();
  void show_load();
  void show_faults();
  void go_to_fault();
  bool editing() const;

  void make_menus();
  void open_devices(bool complain);
  void ask_for_devices();

  // Runs `work`, and shows its Error if it throws one. Returns whether it did not.
  bool attempt(const QString& failure, const std::function<void()>& work);
  // These ask about unsaved changes, and return whether to go on.
  bool may_leave_level();
  bool leave_to(int depth);
  bool may_close();
  bool save();
  bool save_as();
  void create();
  void open(const QString& path, bool as_copy = false);
  void ask_to_open();
  void enter();
  void group();
  void fit(const QStringList& recordings, const QString& command = {});
  void export_sound(bool variations);
  QStringList ask_for_recordings();
  QString folder() const;
  void remember_file();
  void recover(bool wanted);

  Session& session_;
  WindowOptions options_;
  QSettings settings_;
  Recovery recovery_;
  std::vector<Unsaved> abandoned_;
  QString report_;  // of the fit that made the patch
  QString device_trouble_;
  bool closed_ = false;
  int openings_ = 0;
  std::unique_ptr<Instrument> instrument_;

  QMenuBar* menu_bar_ = nullptr;
  Transport* transport_ = nullptr;
  QWidget* view_switch_ = nullptr;
  QTimer* midi_timer_ = nullptr;
  QStackedWidget* pages_ = nullptr;
  QStackedWidget* views_ = nullptr;  // the play view, then the graph
  Canvas* canvas_ = nullptr;
  QWidget* library_ = nullptr;
  QWidget* inspector_ = nullptr;
  QWidget* listening_ = nullptr;
  QWidget* source_ = nullptr;
  QWidget* banner_ = nullptr;
  QString banner_text_;
  QWidget* trail_ = nullptr;
  QLabel* notice_ = nullptr;
  QLabel* load_ = nullptr;
  QPushButton* faults_ = nullptr;
  std::vector<std::function<void()>> action_states_;  // each brings one action up to date
};

}  // namespace thrum::editor
