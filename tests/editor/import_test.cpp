// The dialog that turns a recording into a patch.
#include <QJsonObject>
#include <QProgressBar>
#include <QWheelEvent>

#include "delivery_fixture.h"
#include "editor/ui/dialogs/method_words.h"
#include "editor/ui/dialogs/program_dialog.h"
#include "editor/ui/dialogs/trim_view.h"

namespace thrum::editor {
namespace {

test::Samples ring(double hertz) {
  test::Samples x = test::sine(12000, hertz, 48000, 0.5);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= std::exp(-(i / 1500.0));
  return x;
}

class Import : public DeliveryWindow {
 protected:
  std::string bring(const std::string& name, const test::Samples& sound) {
    open();
    std::string path = folder_.write(name, test::wav_bytes({sound}, 48000));
    drop(path);
    EXPECT_TRUE(until([&] { return trim()->length() > 0; }));
    return path;
  }

  TrimView* trim() const { return static_cast<TrimView*>(seen("trim")); }
  QPoint at(double share) const {
    return {10 + static_cast<int>(share * (trim()->width() - 20)), 50};
  }

  QList<QAbstractButton*> try_methods() const {
    tap("Start");
    until([&] { return window_->findChild<QWidget*>("candidates") != nullptr; });
    return find("candidates")->findChildren<QAbstractButton*>("candidate");
  }
};

TEST_F(Import, ADroppedRecordingBecomesAPatchToCompareWithIt) {
  const std::string recording = bring("a ring; $(true).wav", ring(880));
  pick("methods", "Ringing object");
  fill("--modes", "3");
  show("import-modal");
  tap("Start");
  ASSERT_TRUE(job_ends());
  settle();
  EXPECT_EQ(session_->document().path(), folder_ / "a ring; $(true).yaml");
  EXPECT_TRUE(session_->faults().empty());
  EXPECT_EQ(session_->original(), recording);
}

TEST_F(Import, OnlyThePartThatIsDraggedOutIsHeardAndFitted) {
  test::Samples both = ring(500);
  both.resize(24000);
  const test::Samples second = ring(2000);
  both.insert(both.end(), second.begin(), second.end());
  both.resize(48000);
  bring("two.wav", both);
  drag(trim(), {at(0.3), at(0.6), at(0.9)});
  drag(trim(), {at(0.3), at(0.45)});  // by its handle
  EXPECT_NEAR(seen<QLineEdit>("from")->text().toDouble(), 0.45, 0.003);
  EXPECT_NEAR(seen<QLineEdit>("to")->text().toDouble(), 0.9, 0.003);
  show("import-trimmed");
  tap("Listen to the original");
  EXPECT_NEAR(read_audio(session_->auditioned()).seconds(), 0.45, 0.005);

  pick("methods", "Ringing object");
  fill("--modes", "1");
  fill("to", "0.2");
  tap("Start");
  EXPECT_THAT(failure(), HasSubstr("The end must be a number from 0.4"));
  fill("to", "0.9");
  tap("Start");
  ASSERT_TRUE(job_ends());
  EXPECT_EQ(session_->auditioned(), "");
  test::run_thrum(
      {"render", folder_ / "two.yaml", "--set", "variation=0", "-o", folder_ / "fit.wav"});
  const test::Samples fitted = read_audio(folder_ / "fit.wav").mono();
  int crossings = 0;
  for (int i = 480; i < 2880; ++i) crossings += fitted[i] < 0 && fitted[i + 1] >= 0 ? 1 : 0;
  EXPECT_NEAR(crossings / 0.05, 2000, 60);
}

TEST_F(Import, TheWheelZoomsAndADoubleClickTakesAllAgain) {
  bring("ring.wav", ring(880));
  QWheelEvent wheel(at(0), at(0), {}, {0, 480}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(trim(), &wheel);
  drag(trim(), {at(0.2), at(0.8)});
  EXPECT_LT(trim()->end(), 0.1);
  QTest::mouseDClick(trim(), Qt::LeftButton);
  EXPECT_EQ(seen<QLineEdit>("to")->text(), "0.250");
}

TEST_F(Import, MatchOffersLibraryPatchesToHear) {
  test::run_thrum({"render", "impacts/wood", "--set", "size=1.4", "-o", folder_ / "made.wav"});
  bring("block.wav", read_audio(folder_ / "made.wav").mono());
  pick("methods", "Match a recording");
  fill("--effort", "0.1");
  show("match");
  const QList<QAbstractButton*> rows = try_methods();
  ASSERT_GE(rows.size(), 2);
  EXPECT_EQ(rows[0]->text(), "impacts/wood");
  QTest::mouseClick(rows[0], Qt::LeftButton);
  EXPECT_THAT(read_file(session_->auditioned()), HasSubstr("file: impacts/wood"));
  show("matches");
  tap("Keep This One");
  ASSERT_TRUE(job_ends());
  EXPECT_EQ(session_->document().path(), folder_ / "block.yaml");
  EXPECT_TRUE(session_->faults().empty());
}

TEST_F(Import, EachCandidateIsHeardBesideTheOriginalAndAnyCanBeKept) {
  const std::string recording = bring("ring.wav", ring(880));
  show("import");
  const QList<QAbstractButton*> rows = try_methods();
  ASSERT_GE(rows.size(), 3);
  EXPECT_TRUE(rows[0]->isChecked());
  EXPECT_FALSE(fs::exists(folder_ / "ring.yaml"));
  std::set<std::string> heard;
  QAbstractButton* recorded = nullptr;
  for (QAbstractButton* row : rows) {
    QTest::mouseClick(row, Qt::LeftButton);
    heard.insert(read_file(session_->auditioned()));
    if (row->text() == "Ringing object") recorded = row;
  }
  EXPECT_EQ(std::ssize(heard), rows.size());

  ASSERT_NE(recorded, nullptr);
  QTest::mouseClick(recorded, Qt::LeftButton);
  const std::string candidate = session_->auditioned();
  ASSERT_TRUE(QTest::qWaitForWindowActive(find("job"), 60'000));
  QTest::keyClick(focus(), Qt::Key_B);
  EXPECT_EQ(session_->auditioned(), recording);
  QTest::keyClick(focus(), Qt::Key_B);
  EXPECT_EQ(session_->auditioned(), candidate);
  test::run_thrum({"render", candidate, "-o", folder_ / "heard.wav"});
  show("candidates");

  tap("Keep This One");
  ASSERT_TRUE(job_ends());
  EXPECT_EQ(session_->document().path(), folder_ / "ring.yaml");
  EXPECT_FALSE(fs::exists(candidate));
  test::run_thrum({"render", folder_ / "ring.yaml", "-o", folder_ / "kept.wav"});
  EXPECT_TRUE(read_file(folder_ / "kept.wav") == read_file(folder_ / "heard.wav"));
}

TEST_F(Import, LeavingTheCandidatesLeavesNothingBehind) {
  bring("ring.wav", ring(880));
  QTest::mouseClick(try_methods().at(0), Qt::LeftButton);
  tap("Back");
  EXPECT_TRUE(seen("Start")->isEnabled());
  tap("Listen to the original");
  tap("Cancel");
  ASSERT_TRUE(job_ends());
  EXPECT_EQ(session_->auditioned(), "");
  EXPECT_FALSE(fs::exists(folder_ / "ring.yaml"));
  EXPECT_EQ(text(), kPatch);
}

TEST_F(Import, AFileThatIsNoAudioIsRefusedWithItsCause) {
  open();
  drop(folder_.write("notes.wav", "not a sound"));
  ASSERT_TRUE(until([&] { return trim()->accessibleDescription().contains("notes.wav"); }));
  tap("Start");
  EXPECT_THAT(failure(), HasSubstr("notes.wav"));
}

TEST_F(Import, EveryMethodHasADesignersName) {
  for (const QJsonObject& command : commands_of(qt(test::thrum_path()))) {
    const QString name = command["name"].toString();
    if (!name.startsWith("fit ") && !name.startsWith("train ")) continue;
    if (name == "train classifier") continue;  // it makes no patch, so the editor does not offer it
    EXPECT_TRUE(std::ranges::any_of(method_words(), [&](const MethodWords& it) {
      return name == it.command;
    })) << name.toStdString();
  }
}

TEST_F(Import, ADrawnCurveTrainsAModelThatPlaysNewCurves) {
  if (!fs::exists(fs::path(test::thrum_path()).replace_filename("thrum-train"))) {
    ASSERT_EQ(std::getenv("CI"), nullptr) << "CI must build the trainer";
    GTEST_SKIP() << "built without THRUM_TRAIN";
  }
  open();
  test::Samples swell = test::white_noise(48000);
  for (std::size_t i = 0; i < swell.size(); ++i) swell[i] *= 0.005 * std::pow(100, i / 48000.0);
  drop(folder_.write("swell.wav", test::wav_bytes({swell}, 48000)));
  pick("methods", "Follow a drawn curve");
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
  show("train");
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

TEST_F(Import, NewMethodsAppearWithAutoFirstAndCanBeCancelled) {
  launch_with(R"([{"name": "render"}, {"name": "train net"}, {"name": "fit auto"}])",
              R"(echo '{"fraction": 0.25, "text": "fitting"}' >&2; exec sleep 600)");
  bring("take.wav", ring(880));
  const auto* methods = seen<QListWidget>("methods");
  EXPECT_EQ(methods->currentItem()->text(), "Try them for me");
  EXPECT_EQ(methods->item(methods->count() - 1)->text(), "Net");
  tap("Start");
  ASSERT_TRUE(until([&] { return find("job")->findChild<QProgressBar*>()->value() == 250; }));
  show("import-running");
  tap("Cancel");
  EXPECT_TRUE(until([&] { return find("Start")->isEnabled(); }));
  EXPECT_EQ(text(), kPatch);
}

}  // namespace
}  // namespace thrum::editor
