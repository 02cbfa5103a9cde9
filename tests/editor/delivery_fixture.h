// The window on a small laptop's screen, with preferences of its own.
#pragma once

#include <QListWidget>

#include "editor/ui/dialogs/preferences.h"
#include "window_fixture.h"

namespace thrum::editor {

class DeliveryWindow : public EditorWindow {
 protected:
  void SetUp() override {
    start_qt();
    keep_preferences_in(qt(folder_ / "state"));
    remember("export/folder", qt(folder_.path()));
    relaunch(test::thrum_path());
  }

  void TearDown() override { keep_preferences_in(""); }

  void relaunch(const std::string& program) {
    launch(program);
    window_->resize(1366, 768);
  }

  // A program that lists `commands`, and for anything else runs `script`.
  void launch_with(const std::string& commands, const std::string& script) {
    relaunch(write_script("thrum",
                          "[ \"$1\" = --commands ] && exec echo '" + commands + "'\n" + script));
  }

  std::string write_script(const std::string& name, const std::string& text) const {
    std::string path = folder_.write(name, "#!/bin/sh\n" + text + '\n');
    fs::permissions(path, fs::perms::owner_all);
    return path;
  }

  // The one that is in sight, within the dialog if one is open.
  template <class Widget = QWidget>
  Widget* seen(const QString& name, QWidget* within = nullptr) const {
    QApplication::processEvents();
    if (within == nullptr) within = QApplication::activeModalWidget();
    for (Widget* widget :
         (within != nullptr ? within : window_.get())->findChildren<Widget*>(name)) {
      if (widget->isVisible()) return widget;
    }
    throw std::runtime_error("no widget '" + name.toStdString() + "' is in sight");
  }

  void tap(const QString& name, QWidget* within = nullptr) const {
    QTest::mouseClick(seen(name, within), Qt::LeftButton, {},
                      {8, seen(name, within)->height() / 2});
  }

  // Without Enter, which would start the work.
  void fill(const QString& name, const QString& words) const {
    auto* field = seen<QLineEdit>(name);
    field->selectAll();
    QTest::keyClick(field, Qt::Key_Delete);
    QTest::keyClicks(field, words);
  }

  void pick(const QString& list_name, const QString& entry) const {
    auto* list = seen<QListWidget>(list_name);
    QListWidgetItem* item = list->findItems(entry, Qt::MatchExactly).value(0);
    ASSERT_NE(item, nullptr) << entry.toStdString();
    list->scrollToItem(item);
    QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(item).center());
  }

  // Whichever widget has the keyboard, as a user's keys would find it.
  static QWidget* focus() {
    QApplication::processEvents();
    QWidget* dialog = QApplication::activeModalWidget();
    return dialog != nullptr ? dialog->focusWidget() : QApplication::focusWidget();
  }

  // Waits for it.
  std::string failure() const {
    until([&] { return find("failure")->isVisible(); });
    return find<QLabel>("failure")->text().toStdString();
  }

  // The dialog must fit the screen. THRUM_SCREENSHOTS gets its picture.
  void show(const QString& name) const {
    QWidget* dialog = seen("job", window_.get());
    EXPECT_LE(dialog->width(), 1366);
    EXPECT_LE(dialog->height(), 720);
    shoot(dialog, name);
  }
};

}  // namespace thrum::editor
