// The window, driven by the mouse and the keyboard through QtTest.
#include "editor/ui/window.h"

#include <gmock/gmock.h>
#include <qtestkeyboard.h>
#include <qtestmouse.h>
#include <qtestsupport_widgets.h>

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QProgressBar>
#include <QPushButton>
#include <QSlider>
#include <QTimer>
#include <QTreeWidget>

#include "base/audio/audio_reader.h"
#include "base/yaml/edit/tree.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"
#include "nodes/registry.h"
#include "tests/support/example_files.h"
#include "tests/support/jack_rig.h"
#include "tests/support/measure.h"

namespace thrum::editor {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kPatch = R"(thrum: 1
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

void start_qt() {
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
    canvas().setFocus();
    QTest::keyClick(&canvas(), code, keys);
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
    QApplication::sendEvent(&canvas(), &enter);
    QApplication::sendEvent(&canvas(), &event);
    ASSERT_TRUE(until([&] { return window_->findChild<QDialog*>("job") != nullptr; }));
  }

  bool job_ends() const {
    return until([&] { return window_->findChild<QDialog*>("job") == nullptr; });
  }

  test::TempFolder folder_;
  std::unique_ptr<Session> session_;
  std::unique_ptr<Window> window_;
};

TEST_F(EditorWindow, APatchBuiltFromNothingRendersAsTheEditorPlaysIt) {
  press("New Patch");
  settle();
  shoot(window_.get(), "blank");
  drag(&canvas(), {port("hit"), port("hit") + QPoint(60, -120)});
  search("env");
  QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, title("envelope") + QPoint(0, -110));
  search("nse");
  drag(&canvas(), {port("noise"), socket("outputs.out")});
  drag(&canvas(), {port("envelope"), title("noise")});
  choose("gain");
  key(Qt::Key_Tab);
  search("filt");
  drag(&canvas(),
       {title("filter"), title("filter") + wire_into("outputs.out") -
                             canvas().to_screen(canvas().scene().rect(index("filter")).center())});
  type(field("freq"), "max(1.5 kHz, 20)");
  shoot(window_.get(), "built");
  name_file(folder_ / "made.yaml");
  key(Qt::Key_S, Qt::ControlModifier);

  EXPECT_THAT(read_file(folder_ / "made.yaml"), testing::StartsWith(R"yaml(thrum: 1
inputs:
  hit: {type: trigger}
nodes:
  envelope: {type: envelope, trigger: hit}
  noise: {type: noise, gain: envelope}
  filter: {type: filter, in: noise, freq: "max(1.5 kHz, 20)"}
outputs:
  out: filter
layout:
)yaml"));
  ASSERT_EQ(test::run_thrum({"render", folder_ / "made.yaml", "-o", folder_ / "made.wav"}).status,
            0);
  const test::Samples rendered = read_audio(folder_ / "made.wav").channels.at(0);
  settle();
  test::Samples left(rendered.size());
  test::Samples right(rendered.size());
  session_->player().process({}, std::array{left.data(), right.data()}, left.size());
  EXPECT_GT(test::peak(rendered), 0.05);
  EXPECT_EQ(left, rendered);
  EXPECT_EQ(right, rendered);

  for (int step = 0; step < 7; ++step) key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(text(), Document::blank_patch());
}

TEST_F(EditorWindow, WiresAreRefusedMovedProbedAndRemoved) {
  open();
  drag(&canvas(), {port("body"), socket("snap", "decay")}, Qt::LeftButton, "refused");
  EXPECT_THAT(find<QLabel>("notice")->text().toStdString(), HasSubstr("cycle: snap → body → snap"));
  drag(&canvas(), {socket("line", "trigger"), port("air")});
  EXPECT_THAT(session_->notice(), HasSubstr("needs a trigger"));
  EXPECT_EQ(text(), kPatch);

  drag(&canvas(), {socket("body", "pitch"), socket("snap", "decay")});
  EXPECT_EQ(value("body", "pitch").kind, Yaml::Kind::kNull);
  EXPECT_EQ(value("snap", "decay").text, "size");
  drag(&canvas(), {socket("body", "in"), {5, 5}});
  EXPECT_EQ(value("body", "in").text, "air");
  click(wire_into("outputs.out"));
  EXPECT_EQ(session_->probe(), (Source{"body", "out"}));
  key(Qt::Key_Delete);
  EXPECT_EQ(value("outputs.out").text, "0");
}

TEST_F(EditorWindow, BoxesAreSelectedCopiedRenamedBypassedGroupedAndDeleted) {
  open();
  drag(&canvas(), {{2, 2}, canvas().rect().bottomRight()});
  EXPECT_EQ(session_->selection().size(), 7);
  click(title("air"));
  click(title("body"), Qt::ShiftModifier);
  key(Qt::Key_C, Qt::ControlModifier);
  EXPECT_THAT(QApplication::clipboard()->text().toStdString(),
              HasSubstr("nodes:\n  air: {type: noise}\n"));
  key(Qt::Key_V, Qt::ControlModifier);
  EXPECT_EQ(value("body2", "in").text, "air2 * snap");
  key(Qt::Key_D, Qt::ControlModifier);
  EXPECT_THAT(session_->selection(), ElementsAre("air3", "body3"));
  key(Qt::Key_Delete);
  session_->select({"air2", "body2"});
  key(Qt::Key_X, Qt::ControlModifier);
  EXPECT_EQ(session_->diagram().boxes.size(), 7);

  QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, title("air"));
  type(&canvas(), "breath");
  EXPECT_THAT(text(), HasSubstr("  breath: {type: noise}  # breath\n"));
  key(Qt::Key_B, Qt::ControlModifier);
  EXPECT_TRUE(session_->diagram().at("breath").bypassed);

  name_file(folder_ / "source.yaml");
  key(Qt::Key_G, Qt::ControlModifier);
  EXPECT_EQ(value("body", "in").text, "source.breath * snap");
  QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, title("source"));
  EXPECT_EQ(session_->document().path(), folder_ / "source.yaml");
  settle();
  shoot(window_.get(), "sub_patch");
  key(Qt::Key_Up, Qt::ControlModifier);
  EXPECT_EQ(session_->depth(), 1);
}

TEST_F(EditorWindow, TheViewPansZoomsAndFits) {
  open();
  const QPoint before = title("body");
  drag(&canvas(), {{20, 20}, {50, 60}}, Qt::MiddleButton);
  EXPECT_EQ(title("body"), before + QPoint(30, 40));
  const double zoom = canvas().zoom();
  QWheelEvent wheel(title("body"), {}, {}, {0, 240}, {}, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(&canvas(), &wheel);
  EXPECT_GT(canvas().zoom(), zoom);
  EXPECT_LE((title("body") - before - QPoint(30, 40)).manhattanLength(), 3);
  key(Qt::Key_0, Qt::ControlModifier);
  EXPECT_EQ(title("body"), before);
  EXPECT_EQ(text(), kPatch);
}

TEST_F(EditorWindow, TheInspectorSlidesResetsExposesAndRandomises) {
  open();
  click(title("snap"));
  auto* slider = field("decay")->findChild<QSlider*>();
  drag(slider, {slider->rect().center(), slider->rect().center() + QPoint(10, 0),
                slider->rect().center() + QPoint(20, 0)});
  EXPECT_THAT(value("snap", "decay").text, testing::MatchesRegex("[0-9]{3} ms"));
  key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(text(), kPatch);

  const auto from_menu = [&](const QString& param, const QString& entry) {
    QTest::mouseClick(find<QPushButton>("⋯", field(param)), Qt::LeftButton);
    choose(entry);
    settle();
  };
  from_menu("attack", "Randomise on Each Hit");
  EXPECT_EQ(value("snap_attack", "trigger").text, "hit");
  from_menu("attack", "Reset");
  EXPECT_EQ(value("snap", "attack").kind, Yaml::Kind::kNull);
  from_menu("decay", "Expose as Input");
  EXPECT_EQ(value("decay", "default").text, "50 ms");

  type(find("decay", find("inputs")), "2 s");
  EXPECT_EQ(session_->player().moved_inputs().at("decay"), 2);
  EXPECT_EQ(value("decay", "default").text, "50 ms");
  press("Keep");
  EXPECT_EQ(value("decay", "default").text, "2 s");
}

TEST_F(EditorWindow, AGeneratorsClassIsChosenAmongThoseListed) {
  folder_.write("model.safetensors", test::example_file("generator.safetensors"));
  open(
      "thrum: 1\nnodes:\n  takes: {type: neural_generator, model: model.safetensors}\n"
      "outputs: {out: takes}\n");
  click(title("takes"));
  type(field("classes"), "wood, tin");
  settle();
  auto* menu = field("class")->findChild<QComboBox*>();
  ASSERT_EQ(menu->count(), 2);
  EXPECT_EQ(menu->currentText(), "wood");
  QTest::keyClick(menu, Qt::Key_Down);
  settle();
  shoot(window_.get(), "generator");
  EXPECT_EQ(value("takes", "class").text, "tin");
  EXPECT_TRUE(session_->faults().empty());

  type(field("classes"), "tin, wool");
  settle();
  ASSERT_EQ(session_->faults().size(), 1U);
  EXPECT_THAT(session_->faults()[0].cause, HasSubstr("no class 'wool'"));
}

TEST_F(EditorWindow, ModesCurvesAndEnvelopesAreDragged) {
  open();
  // The one mode lies in the middle of both scales.
  click(title("body"));
  QWidget* picture = field("picture");
  const QPoint middle = picture->rect().center() - QPoint(0, 4);
  drag(picture, {middle, middle + QPoint(20, -10), middle + QPoint(40, -20)});
  const Yaml mode = value("body", "modes").items.at(0);
  EXPECT_GT(parse_quantity(child(mode, "freq").text), 1000);
  EXPECT_GT(parse_quantity(child(mode, "gain").text), 0.03);
  QTest::mouseDClick(picture, Qt::LeftButton, {}, middle - QPoint(60, 0));
  EXPECT_EQ(value("body", "modes").items.size(), 2);

  click(title("line"));
  picture = field("picture");
  drag(picture, {{60, 100}, {90, 70}, {120, 40}, {150, 110}, {200, 90}});
  EXPECT_EQ(value("line", "points").items.size(), 2 + 4);
  settle();
  shoot(window_.get(), "curve");

  click(title("snap"));
  picture = field("picture");
  const QPoint peak(8 + (picture->width() - 16) * std::log(10) / std::log(2e5) / 2, 10);
  drag(picture, {peak, peak + QPoint(40, 0)});
  EXPECT_GT(parse_quantity(value("snap", "attack").text), 0.01);
  settle();
  shoot(window_.get(), "envelope");
  EXPECT_TRUE(session_->faults().empty());
}

TEST_F(EditorWindow, SpaceAndPadsFireTheTriggers) {
  open();
  const auto peak = [&] {
    test::Samples sound(96000);
    session_->player().process({}, std::array{sound.data()}, sound.size());
    return test::peak(sound);
  };
  peak();
  EXPECT_LT(peak(), 1e-6);
  key(Qt::Key_Space);
  EXPECT_GT(peak(), 1e-3);
  press("hit");
  EXPECT_GT(peak(), 1e-3);
}

TEST_F(EditorWindow, APresetMovesTheInputs) {
  open(std::string(kPatch) + "presets: {small: {size: 0.5}, big: {size: 2}}\n");
  QTest::keyClick(find<QComboBox>("presets"), Qt::Key_B);
  settle();
  EXPECT_EQ(session_->player().moved_inputs().at("size"), 2);
  shoot(window_.get(), "presets");
}

TEST_F(EditorWindow, EveryNodeHasAFieldForEveryParameter) {
  open();
  for (const NodeType& type : builtin_nodes().types()) {
    session_->replace_text("thrum: 1\nnodes:\n  it: {type: " + type.name + ", " + type.example +
                           "}\n");
    session_->select({"it"});
    for (const Param& param : type.params) EXPECT_NO_THROW(field(qt(param.name))) << type.name;
    shoot(find("inspector"), qt("node_" + type.name));
  }
}

TEST_F(EditorWindow, FaultsAreShownAsPlainTextAndCanBeMendedInTheSource) {
  open(
      "thrum: 1\nnodes:\n  odd: {type: <b>bold</b>, in: air}\n  air: {type: noise, colour: "
      "red}\noutputs: {out: odd}\n");
  press("faults");
  EXPECT_THAT(session_->selection(), ElementsAre("odd"));
  for (const QLabel* label : window_->findChildren<QLabel*>()) {
    EXPECT_EQ(label->textFormat(), Qt::PlainText) << label->text().toStdString();
  }
  key(Qt::Key_U, Qt::ControlModifier);
  settle();
  shoot(window_.get(), "faults");

  open("thrum: 1\noutputs: {out: 0.5");
  EXPECT_TRUE(session_->stalled());
  QTest::keyClick(find("source"), Qt::Key_End, Qt::ControlModifier);
  QTest::keyClicks(find("source"), "}");
  settle();
  EXPECT_EQ(text(), "thrum: 1\noutputs: {out: 0.5}");
  EXPECT_TRUE(session_->faults().empty());
}

TEST_F(EditorWindow, UnsavedWorkIsAskedAboutAndSurvivesACrash) {
  open();
  session_->set_value({"air", "color"}, "pink");
  answer(QMessageBox::Cancel);
  EXPECT_FALSE(window_->close());
  ASSERT_TRUE(until([&] { return fs::exists(folder_ / "state/autosave"); }));

  launch(test::thrum_path());
  shoot(window_.get(), "recover");
  press("Recover");
  EXPECT_EQ(value("air", "color").text, "pink");
  EXPECT_EQ(read_file(folder_ / "patch.yaml"), kPatch);
  answer(QMessageBox::Save);
  EXPECT_TRUE(window_->close());
  EXPECT_THAT(read_file(folder_ / "patch.yaml"), HasSubstr("color: pink"));
  launch(test::thrum_path());
  EXPECT_FALSE(find("banner")->isVisible());
}

TEST_F(EditorWindow, TheLibraryAuditionsAndOpensCopies) {
  press("Struck glass");
  settle();
  EXPECT_FALSE(session_->document().has_file());
  auto* tree = find("library")->findChild<QTreeWidget*>();
  QTreeWidgetItem* wind = tree->findItems("Wind", Qt::MatchRecursive).at(0);
  tree->scrollToItem(wind);
  QTest::mouseClick(tree->viewport(), Qt::LeftButton, {}, tree->visualItemRect(wind).center());
  EXPECT_THAT(session_->auditioned(), testing::EndsWith("wind.yaml"));
  Q_EMIT tree->itemActivated(tree->findItems("Rain", Qt::MatchRecursive).at(0), 0);
  name_file(folder_ / "mine.yaml");
  key(Qt::Key_S, Qt::ControlModifier);
  EXPECT_EQ(test::run_thrum({"check", folder_ / "mine.yaml"}).status, 0);
}

TEST_F(EditorWindow, ExportRendersTheUnsavedPatchWithItsInputs) {
  open();
  session_->set_value({"air", "gain"}, "0.5");
  type(find("size", find("inputs")), "2");
  key(Qt::Key_E, Qt::ControlModifier);
  press("Export");
  ASSERT_TRUE(job_ends());
  test::run_thrum({"render", folder_ / "patch.yaml", "--set", "size=2", "--set", "air.gain=0.5",
                   "-o", folder_ / "cli.wav"});
  EXPECT_EQ(read_file(folder_ / "patch.wav"), read_file(folder_ / "cli.wav"));

  key(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
  find<QLineEdit>("--count")->setText("many");
  press("Export");
  ASSERT_TRUE(until([&] { return find("Export")->isEnabled(); }));
  shoot(find("job"), "export");
  find<QLineEdit>("--count")->setText("3");
  press("Export");
  ASSERT_TRUE(job_ends());
  EXPECT_NE(read_file(folder_ / "patch-takes/patch_001.wav"),
            read_file(folder_ / "patch-takes/patch_003.wav"));
}

TEST_F(EditorWindow, ADroppedRecordingBecomesAPatchToCompareWithIt) {
  open();
  test::Samples ring = test::sine(12000, 880, 48000, 0.5);
  for (std::size_t i = 0; i < ring.size(); ++i) ring[i] *= std::exp(-(i / 1500.0));
  const std::string recording =
      folder_.write("a ring; $(true).wav", test::wav_bytes({ring}, 48000));
  drop(recording);
  EXPECT_EQ(find("job")->findChild<QComboBox*>()->currentText(), "fit auto");
  find("job")->findChild<QComboBox*>()->setCurrentText("fit modal");
  find<QLineEdit>("--modes")->setText("3");
  shoot(find("job"), "fit");
  press("Start");
  ASSERT_TRUE(job_ends());
  settle();
  shoot(window_.get(), "fitted");
  EXPECT_EQ(session_->document().path(), folder_ / "a ring; $(true).yaml");
  EXPECT_TRUE(session_->faults().empty());
  key(Qt::Key_B);
  EXPECT_EQ(session_->auditioned(), recording);
  press("Patch");
  EXPECT_EQ(session_->auditioned(), "");
}

TEST_F(EditorWindow, ADroppedRecordingNeedsNoChoiceOfMethod) {
  open();
  test::Samples thud = test::white_noise(9600);
  for (std::size_t i = 0; i < thud.size(); ++i) thud[i] *= std::exp(-(i / 1000.0));
  drop(folder_.write("thud.wav", test::wav_bytes({thud}, 48000)));
  shoot(find("job"), "auto");
  press("Start");
  ASSERT_TRUE(job_ends());
  settle();
  shoot(window_.get(), "auto-fitted");
  EXPECT_EQ(session_->document().path(), folder_ / "thud.yaml");
  EXPECT_TRUE(session_->faults().empty());
}

TEST_F(EditorWindow, ADrawnCurveTrainsAModelThatPlaysNewCurves) {
  if (!fs::exists(fs::path(test::thrum_path()).replace_filename("thrum-train"))) {
    ASSERT_EQ(std::getenv("CI"), nullptr) << "CI must build the trainer";
    GTEST_SKIP() << "built without THRUM_TRAIN";
  }
  open();
  test::Samples swell = test::white_noise(48000);
  for (std::size_t i = 0; i < swell.size(); ++i) swell[i] *= 0.005 * std::pow(100, i / 48000.0);
  drop(folder_.write("swell.wav", test::wav_bytes({swell}, 48000)));
  find("job")->findChild<QComboBox*>()->setCurrentText("train noiseband");
  for (const auto& [option, text] : {std::pair{"--steps", "40"},
                                     {"--width", "16"},
                                     {"--bands", "64"},
                                     {"--chunk", "4096"},
                                     {"--threads", "1"}}) {
    find<QLineEdit>(option)->setText(text);
  }
  press("Draw…");
  press("Use Curve");  // refused, since it is flat
  QWidget* sketch = find("sketch");
  drag(sketch, {sketch->rect().bottomLeft(), sketch->rect().center(), sketch->rect().topRight()});
  shoot(sketch->window(), "sketch");
  press("Use Curve");
  EXPECT_THAT(read_file(folder_ / "swell-control.csv"), testing::StartsWith("time,intensity\n0.0"));
  shoot(find("job"), "train");
  press("Start");
  ASSERT_TRUE(job_ends());
  settle();
  ASSERT_EQ(session_->document().path(), folder_ / "swell.curves.yaml");

  const auto rise_db = [&] {
    EXPECT_EQ(test::run_thrum({"render", folder_.write("now.yaml", text()), "--duration", "1", "-o",
                               folder_ / "now.wav"})
                  .status,
              0);
    const test::Samples x = read_audio(folder_ / "now.wav").mono();
    return test::decibels(test::rms(std::span(x).subspan(36000, 4800)) /
                          test::rms(std::span(x).subspan(7200, 4800)));
  };
  EXPECT_NEAR(rise_db(), 24, 4);
  click(title("intensity"));
  QWidget* picture = find("picture", find("inspector"));
  drag(picture,
       {{12, 20}, picture->rect().center(), picture->rect().bottomRight() - QPoint(12, 24)});
  settle();
  shoot(window_.get(), "redrawn");
  EXPECT_LT(rise_db(), -12);
}

TEST_F(EditorWindow, NewMethodsAppearWithAutoFirstAndCanBeCancelled) {
  const std::string program = folder_.write("thrum", R"(#!/bin/sh
[ "$1" = --commands ] && exec echo '[{"name": "render"}, {"name": "train net"}, {"name": "fit auto"}]'
echo '{"fraction": 0.25, "text": "fitting"}' >&2
exec sleep 600
)");
  fs::permissions(program, fs::perms::owner_all);
  launch(program);
  open();
  drop(folder_.write("take.wav", ""));
  const auto* methods = find("job")->findChild<QComboBox*>();
  EXPECT_EQ(methods->count(), 2);
  EXPECT_EQ(methods->currentText(), "fit auto");
  press("Start");
  ASSERT_TRUE(until([&] { return find("job")->findChild<QProgressBar*>()->value() == 250; }));
  press("Cancel");
  EXPECT_TRUE(until([&] { return find("Start")->isEnabled(); }));
  EXPECT_EQ(text(), kPatch);
}

TEST(EditCommand, WritesAScreenshotOrSaysWhatIsWrong) {
  const test::TempFolder folder;
  const test::Launch headless{.environment = {"DISPLAY=", "WAYLAND_DISPLAY=", "QT_QPA_PLATFORM="}};
  const std::string patch = folder.write("patch.yaml", kPatch);
  EXPECT_EQ(test::run_thrum({"edit", patch, "--screenshot", folder / "a.png"}, headless).status, 0);
  EXPECT_EQ(QImage(qt(folder / "a.png")).size(), QSize(1440, 900));
  EXPECT_THAT(
      test::run_thrum({"edit", folder / "none.yaml", "--screenshot", folder / "b.png"}, headless)
          .err,
      HasSubstr("none.yaml"));
  EXPECT_THAT(test::run_thrum({"edit"}, headless).err, HasSubstr("needs a display"));

  fs::copy_file(test::thrum_path(), folder / "thrum");
  const test::Outcome alone = test::Process({folder / "thrum", "edit"}).wait();
  EXPECT_EQ(alone.status, 1);
  EXPECT_THAT(alone.err, HasSubstr("the editor is missing"));
}

TEST(EditCommand, ProgressComesAsJsonWhenAskedFor) {
  const test::TempFolder folder;
  const test::Outcome outcome =
      test::run_thrum({"render", folder.write("patch.yaml", kPatch), "--duration", "1"},
                      {folder.path(), {"THRUM_PROGRESS=json"}});
  EXPECT_THAT(outcome.err,
              testing::ContainsRegex(R"(\{"fraction": (null|0\.[0-9]+), "text": "rendering)"));
}

}  // namespace
}  // namespace thrum::editor
