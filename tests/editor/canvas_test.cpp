// The canvas, the inspector and the files that they edit.
#include <QClipboard>
#include <QComboBox>
#include <QSlider>

#include "nodes/registry.h"
#include "tests/support/example_files.h"
#include "window_fixture.h"

namespace thrum::editor {
namespace {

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
  EXPECT_EQ(value("snap", "decay").text, "50 ms * size");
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

}  // namespace
}  // namespace thrum::editor
