// The window as a whole, and the command that opens it.
#include <QComboBox>

#include "window_fixture.h"

namespace thrum::editor {
namespace {

TEST_F(EditorWindow, SpaceAndPadsFireTheTriggers) {
  open();
  const auto peak = [&] {
    settle();
    test::Samples sound(96000);
    session_->player().process({}, std::array{sound.data()}, sound.size());
    return test::peak(sound);
  };
  peak();
  EXPECT_LT(peak(), 1e-6);
  key(Qt::Key_Space);
  EXPECT_GT(peak(), 1e-3);
  QTest::mouseClick(find("hit", find("inputs")), Qt::LeftButton);
  EXPECT_GT(peak(), 1e-3);
}

TEST_F(EditorWindow, APresetMovesTheInputs) {
  open(std::string(kPatch) + "presets: {small: {size: 0.5}, big: {size: 2}}\n");
  QTest::keyClick(find<QComboBox>("presets"), Qt::Key_B);
  settle();
  EXPECT_EQ(session_->player().moved_inputs().at("size"), 2);
  shoot(window_.get(), "presets");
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

}  // namespace
}  // namespace thrum::editor
