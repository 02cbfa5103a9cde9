// The small controls that the dialogs and the browser share.
#pragma once

#include <QAbstractButton>
#include <QStringList>
#include <functional>

#include "base/quantity.h"
#include "editor/ui/browser/waveform.h"

class QButtonGroup;
class QFormLayout;
class QLabel;
class QLineEdit;
class QListWidget;
class QScrollArea;

namespace thrum::editor {

// For the widgets of this file, on the dialog or page that holds them.
QString style_sheet();

// Buttons side by side, of which one is down. Each is named after its text.
class Segments final : public QWidget {
 public:
  explicit Segments(const QStringList& texts);

  int index() const;
  void set_index(int index);
  std::function<void()> changed = [] {};

 private:
  QButtonGroup* group_;
};

class IconButton final : public QAbstractButton {
 public:
  enum class Icon { kPlay, kStar };  // checked, they are a stop sign and a full star

  IconButton(Icon icon, const QString& name, int size, const std::function<void()>& pressed);
  // Whoever owns the state shows it here; a click does not.
  void show_on(bool on);
  bool is_on() const { return on_; }

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  Icon icon_;
  bool on_ = false;
};

class WaveformView final : public QWidget {
 public:
  explicit WaveformView(int height);
  void show_waveform(Waveform waveform, const QString& caption = "");

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  Waveform waveform_;
  QString caption_;
};

// A list at the side of a dialog or page, and a row in it that cannot be chosen.
QListWidget* make_sidebar(const QString& name, int width);
void add_heading(QListWidget* sidebar, const QString& text);

// So that forms above each other line up.
inline constexpr int kLabelWidth = 100;

QFormLayout* make_form(QWidget* parent);
void add_row(QFormLayout* form, const QString& label, const QList<QWidget*>& parts, int wide = -1);
// The row in which `part` stands.
void show_row(QFormLayout* form, QWidget* part, bool shown);
QLineEdit* make_field(const QString& name, const QString& text, int width = 0);
QScrollArea* make_scroller(QWidget* contents);
// Dim, on one line.
QLabel* make_note(const QString& text);
QLabel* make_warning(const QString& text);
QWidget* make_rule();

// The number in a field, after which its unit may follow. Throws Error, which says `what` it is.
double number_in(const QLineEdit* field, const QString& what, Range range,
                 const QString& unit = "");
std::int64_t whole_number_in(const QLineEdit* field, const QString& what, Range range);

// Says for a while, at the foot of the window, what has been written to `folder`.
void show_toast(QWidget* window, const QString& text, const QStringList& warnings,
                const QString& folder);

}  // namespace thrum::editor
