// The library, and the dialogs that fit and export.
#include <QComboBox>
#include <QProgressBar>
#include <QTreeWidget>

#include "tests/support/example_files.h"
#include "window_fixture.h"

namespace thrum::editor {
namespace {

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
