// The fixture of the tests that drive the window by the mouse and the keyboard, through QtTest.
#pragma once

#include <gmock/gmock.h>
#include <qtestkeyboard.h>
#include <qtestmouse.h>
#include <qtestsupport_widgets.h>

#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QTimer>

#include "base/audio/audio_reader.h"
#include "base/yaml/edit/tree.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"
#include "editor/ui/window.h"
#include "nodes/registry.h"
#include "tests/support/jack_rig.h"
#include "tests/support/measure.h"

namespace thrum::editor {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

inline constexpr const char* kPatch = R"(thrum: 1
inputs:
  hit: {type: trigger}
  size: {default: 1, min: 0.5, max: 2}
nodes:
  air: {type: noise}  # breath
  snap: {type: envelope, trigger: hit, decay: 50 ms}
  body:
    type: resonator_bank
    in: air * snap
    pitch: 1 / size
    modes:
      - {freq: 632.5, decay: 0.1, gain: -37 dB}
  line: {type: curve, points: [[0, 0], [1, 1]]}
outputs:
  out: body
)";

inline void start_qt() {
  static int argc = 1;
  static std::array<char, 6> name{"tests"};
  static std::array<char*, 1> argv{name.data()};
  if (QApplication::instance() != nullptr) return;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "default.warning=false");
  new QApplication(argc, argv.data());
  apply_theme();
}

class EditorWindow : public testing::Test {
 protected:
  void SetUp() override { launch(test::thrum_path()); }

  void launch(const std::string& program) {
    start_qt();
    window_.reset();
    session_ = std::make_unique<Session>(builtin_nodes());
    window_ = std::make_unique<Window>(*session_,
                                       WindowOptions{qt(folder_ / "state"), qt(program), false});
    session_->listen([this](Session::Change change) {
      if (change == Session::Change::kOpened && !wants_play_view_) window_->show_graph(true);
    });
    window_->start();
    window_->show();
    activate();
  }

  void activate() const {
    window_->activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(window_.get(), 60'000));
  }

  void open(const std::string& text = kPatch) {
    session_->open(folder_.write("patch.yaml", text));
    settle();
  }

  static bool until(const std::function<bool()>& done) {
    return test::eventually([&] {
      QApplication::processEvents();
      QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
      return done();
    });
  }

  void settle() const {
    ASSERT_TRUE(until([&] { return !session_->player().busy(); }));
    session_->poll();
    QApplication::processEvents();
  }

  // Set THRUM_SCREENSHOTS to a folder to see what a test saw.
  static void shoot(QWidget* widget, const QString& name) {
    const QString folder = qEnvironmentVariable("THRUM_SCREENSHOTS");
    if (!folder.isEmpty()) widget->grab().save(folder + '/' + name + ".png");
  }

  template <class Widget = QWidget>
  Widget* find(const QString& name, QWidget* within = nullptr) const {
    QApplication::processEvents();
    auto* widget = (within != nullptr ? within : window_.get())->findChild<Widget*>(name);
    if (widget == nullptr) throw std::runtime_error("no widget '" + name.toStdString() + "'");
    return widget;
  }

  QWidget* field(const QString& name) const { return find(name, find("inspector")); }
  Canvas& canvas() const { return window_->canvas(); }
  const std::string& text() const { return session_->document().text(); }
  int index(const std::string& id) const { return session_->diagram().index.at(id); }
  const Yaml& value(const std::string& id, const std::string& param = "") const {
    return value_of(session_->document().root(), session_->diagram().at(id), param);
  }

  QPoint title(const std::string& id) const {
    return canvas().to_screen(canvas().scene().rect(index(id)).topLeft() + QPointF(50, 6));
  }
  QPoint port(const std::string& id) const {
    return canvas().to_screen(canvas().scene().port(index(id), 0));
  }
  QPoint socket(const std::string& id, const std::string& param = "") const {
    int row = 0;
    while (session_->diagram().at(id).slot(row).param != param) ++row;
    return canvas().to_screen(canvas().scene().socket(index(id), row));
  }
  QPoint wire_into(const std::string& id) const {
    const std::vector<Link>& wires = session_->diagram().wires;
    return canvas().to_screen(
        canvas()
            .scene()
            .wire(std::ranges::find(wires, index(id), &Link::to) - wires.begin())
            .pointAtPercent(0.5));
  }

  static void drag(QWidget* widget, const QList<QPoint>& way,
                   Qt::MouseButton button = Qt::LeftButton, const QString& picture = "") {
    QTest::mousePress(widget, button, {}, way.first());
    for (const QPoint& point : way.mid(1)) QTest::mouseMove(widget, point);
    if (!picture.isEmpty()) shoot(widget->window(), picture);
    QTest::mouseRelease(widget, button, {}, way.last());
  }

  void click(QPoint at, Qt::KeyboardModifiers keys = {}) const {
    QTest::mouseClick(&canvas(), Qt::LeftButton, keys, at);
  }
  void press(const QString& button) const {
    QTest::mouseClick(find<QPushButton>(button), Qt::LeftButton);
  }

  void key(Qt::Key code, Qt::KeyboardModifiers keys = {}) const {
    activate();
    QWidget* view = window_->shows_graph() ? &canvas() : find("play_view");
    view->setFocus();
    QTest::keyClick(view, code, keys);
  }

  static void type(QWidget* within, const QString& words) {
    ASSERT_NE(within, nullptr);
    auto* edit = within->inherits("QLineEdit") ? static_cast<QLineEdit*>(within)
                                               : within->findChild<QLineEdit*>();
    edit->setFocus();
    edit->selectAll();
    QTest::keyClicks(edit, words);
    if (within->objectName() == "add_menu") shoot(within, "add_menu");
    QTest::keyClick(edit, Qt::Key_Return);
    QApplication::processEvents();
  }

  static void search(const QString& words) { type(QApplication::activePopupWidget(), words); }

  static void choose(const QString& entry) {
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    ASSERT_NE(menu, nullptr);
    for (QAction* action : menu->actions()) {
      if (action->text() == entry)
        return QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(action).center());
    }
    FAIL() << "no entry " << entry.toStdString();
  }

  template <class Dialog>
  static void in_next_dialog(const std::function<void(Dialog*)>& act) {
    QTimer::singleShot(5, [act] {
      auto* dialog = qobject_cast<Dialog*>(QApplication::activeModalWidget());
      dialog != nullptr ? act(dialog) : in_next_dialog(act);
    });
  }

  static void answer(QMessageBox::StandardButton button) {
    in_next_dialog<QMessageBox>([button](QMessageBox* box) {
      shoot(box, "question");
      box->button(button)->click();
    });
  }

  static void name_file(const std::string& path) {
    in_next_dialog<QFileDialog>([path](QFileDialog* dialog) {
      shoot(dialog, "file");
      dialog->findChild<QLineEdit*>("fileNameEdit")->setText(qt(path));
      static_cast<QDialog*>(dialog)->accept();
    });
  }

  void drop(const std::string& path) const {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(qt(path))});
    QDragEnterEvent enter({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent event({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window_.get(), &enter);
    QApplication::sendEvent(window_.get(), &event);
    ASSERT_TRUE(until([&] { return window_->findChild<QDialog*>("job") != nullptr; }));
  }

  bool job_ends() const {
    return until([&] { return window_->findChild<QDialog*>("job") == nullptr; });
  }

  bool wants_play_view_ = false;  // else the graph is shown after a patch opens
  test::TempFolder folder_;
  std::unique_ptr<Session> session_;
  std::unique_ptr<Window> window_;
};

}  // namespace thrum::editor
