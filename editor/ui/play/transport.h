// Play, Stop, repeat, the switch between the patch and a recording, solo, and the monitor.
#pragma once

#include <QWidget>

#include "editor/ui/play/instrument.h"

class QAbstractButton;
class QBoxLayout;
class QLabel;
class QPushButton;
class QSettings;
class QTimer;

namespace thrum::editor {

class Transport final : public QWidget {
 public:
  Transport(Instrument& instrument, QSettings& settings);

  // On the start page there is none to switch back to.
  void set_has_patch(bool has_patch);

  void stop();
  bool repeats() const;
  void toggle_repeat();
  void toggle_solo();
  bool muted() const { return muted_; }
  void toggle_mute();
  bool guarded() const;
  void toggle_guard();

 private:
  void add_playing(QBoxLayout* row);
  void add_comparison(QBoxLayout* row);
  void add_solo(QBoxLayout* row);
  void add_monitor(QBoxLayout* row);
  void refresh();

  Instrument& instrument_;
  QSettings& settings_;
  QTimer* repeater_;
  int openings_ = 0;
  bool has_patch_ = true;
  bool muted_ = false;

  QAbstractButton* play_ = nullptr;
  QAbstractButton* repeat_ = nullptr;
  QPushButton* patch_ = nullptr;
  QPushButton* other_ = nullptr;
  QPushButton* solo_ = nullptr;
  QLabel* warning_ = nullptr;
  QAbstractButton* guard_ = nullptr;
  QAbstractButton* mute_ = nullptr;
};

}  // namespace thrum::editor
