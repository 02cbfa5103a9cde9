// The dialogs that export the patch, and the takes that were heard.
#include <QCheckBox>

#include "delivery_fixture.h"
#include "editor/ui/dialogs/takes_dialog.h"

namespace thrum::editor {
namespace {

using testing::Not;

constexpr const char* kHum = R"(thrum: 1
name: Hum
category: ELECBuzz
inputs:
  level: {default: 0.1, min: 0, max: 0.5}
  shape: {type: choice, options: [soft, hard, "odd, even"]}
nodes:
  tone: {type: oscillator, freq: 1000 + 100 * shape, gain: level}
outputs:
  out: tone
)";

double peak_in(const std::string& path) { return std::ranges::max(read_audio(path).mono()); }

class Export : public DeliveryWindow {
 protected:
  void open_dialog(Qt::KeyboardModifiers more = {}) const {
    key(Qt::Key_E, Qt::ControlModifier | more);
  }

  void finish() const {
    tap("Export");
    ASSERT_TRUE(until([&] {
      const auto* dialog = window_->findChild<QDialog*>("job");
      return dialog == nullptr || dialog->findChild<QLabel*>("failure")->isVisible();
    }));
    ASSERT_EQ(window_->findChild<QDialog*>("job"), nullptr) << failure();
  }

  void show_when_drawn(const QString& name) const {
    EXPECT_TRUE(until([&] {
      return std::ranges::none_of(find("job")->findChildren<QWidget*>("waveform"), [](QWidget* it) {
        return it->isVisible() && it->accessibleDescription().isEmpty();
      });
    }));
    show(name);
  }

  std::string toast() const {
    QStringList lines;
    for (const QLabel* label : find("toast")->findChildren<QLabel*>()) lines << label->text();
    return lines.join('\n').toStdString();
  }

  // Sines of 1 kHz, each 6 dB under the last.
  static std::vector<HeardTake> tones(int count) {
    std::vector<HeardTake> takes(count);
    for (int i = 0; i < count; ++i) {
      takes[i] = {{44100, {test::sine(22050, 1000, 44100, std::ldexp(0.5, -i))}},
                  70U + i,
                  {{"level", 0.25F}, {"shape", i % 2}}};
    }
    return takes;
  }
};

TEST_F(Export, OneSoundIsTheUnsavedPatchWithItsInputs) {
  open();
  session_->set_value({"air", "gain"}, "0.5");
  session_->player().set("size", 2);
  open_dialog();
  fill("seed", "7");
  finish();
  test::run_thrum({"render", folder_ / "patch.yaml", "--set", "size=2", "--set", "air.gain=0.5",
                   "--seed", "7", "-o", folder_ / "cli.wav"});
  EXPECT_TRUE(read_audio(folder_ / "patch.wav").channels ==
              read_audio(folder_ / "cli.wav").channels);
  EXPECT_THAT(read_file(folder_ / "patch.wav"), HasSubstr("patch.yaml, seed 7, size=2"));
  EXPECT_THAT(toast(), HasSubstr("patch.wav exported"));
  EXPECT_EQ(read_file(folder_ / "patch.yaml"), kPatch);
}

TEST_F(Export, ARainLoopTakesFiveActionsFromTheStartPage) {
  QTest::keyClicks(focus(), "rain");
  QTest::keyClick(focus(), Qt::Key_Return);
  settle();
  QTest::keyClick(focus(), Qt::Key_E, Qt::ControlModifier);
  QTest::keyClicks(focus(), "-26");
  show_when_drawn("export-loop");
  QTest::keyClick(focus(), Qt::Key_Return);
  ASSERT_TRUE(job_ends());
  shoot(window_.get(), "exported");
  const std::string file = read_file(folder_ / "rain-loop.wav");
  EXPECT_THAT(file, HasSubstr("smpl"));
  EXPECT_THAT(file, HasSubstr("<CATID>RAIN</CATID>"));
  test::run_thrum({"render", "physical/rain", "--loop", "--loudness=-26", "--metadata", "-o",
                   folder_ / "cli.wav"});
  EXPECT_TRUE(file == read_file(folder_ / "cli.wav"));
}

TEST_F(Export, VariationsFollowTheDraggedRangesAndTheNames) {
  open(kHum);
  open_dialog(Qt::ShiftModifier);
  QWidget* range = seen("range:level");
  const auto at = [range](double share) { return QPoint(7 + share * (range->width() - 14), 10); };
  drag(range, {at(0.4), at(0.8)});
  drag(range, {at(0.05), at(0.2)});
  EXPECT_TRUE(seen<QCheckBox>("vary:level")->isChecked());
  tap("Low to high");
  tap("options:shape");
  choose("soft");
  fill("count", "many");
  tap("Export");
  EXPECT_EQ(failure(), "The number of takes must be a number from 1 to 9999");
  fill("count", "4");
  fill("length", "200 ms");
  fill("name", "{category}_{shap}");
  EXPECT_THAT(seen<QLabel>("example")->text().toStdString(), HasSubstr("did you mean 'shape'"));
  fill("name", "{category}_{shape}");
  tap("Export");
  EXPECT_THAT(failure(), HasSubstr("The name calls two takes"));
  tap("Insert…");
  choose("Take's number");
  tap("FLAC");
  finish();
  EXPECT_NEAR(peak_in(folder_ / "patch-takes/ELECBuzz_hard_001.flac"), 0.1, 0.005);
  EXPECT_NEAR(peak_in(folder_ / "patch-takes/ELECBuzz_odd, even_004.flac"), 0.4, 0.005);
}

TEST_F(Export, TheRangesAndCurvesThatArePlayedAreExported) {
  open(kHum);
  const std::vector<Input> inputs = session_->inputs();
  session_->player().vary([&](Controls& controls) {
    controls.set_curve(inputs[0], {1, {0, 0.1F, 0.4F}});
    controls.set_range(inputs[1], {1, 1});
  });
  open_dialog(Qt::ShiftModifier);
  fill("count", "1");
  fill("length", "1");
  fill("name", "{shape}");
  finish();
  const test::Samples x = read_audio(folder_ / "patch-takes/hard.wav").mono();
  EXPECT_NEAR(std::ranges::max(std::span(x).subspan(11900, 200)), 0.05, 0.003);
  EXPECT_NEAR(std::ranges::max(std::span(x).subspan(35900, 200)), 0.25, 0.005);
}

TEST_F(Export, EveryPageFitsASmallScreen) {
  tap("Footstep on gravel");
  settle();
  const Input weight = session_->inputs().at(1);
  session_->player().vary([&](Controls& controls) { controls.set_range(weight, {0.25F, 0.75F}); });
  open_dialog(Qt::ShiftModifier);
  EXPECT_TRUE(seen<QCheckBox>("vary:weight")->isChecked());
  EXPECT_EQ(seen<QLineEdit>("high:weight")->text(), "0.75");
  tap("Loudness");
  show_when_drawn("export-variations");
  pick("kinds", "One sound");
  show_when_drawn("export-sound");
  pick("kinds", "Seamless loop");
  EXPECT_FALSE(seen("Export")->isEnabled());
  pick("kinds", "LV2 plug-in");
  show("export-plugin");
}

TEST_F(Export, NothingIsReplacedUnaskedAndChoicesAreRemembered) {
  open();
  folder_.write("mine.aiff", "precious");
  open_dialog();
  tap("AIFF");
  tap("Peak");
  fill("level", "-6 dB");
  fill("name", "mine");
  tap("Export");
  EXPECT_EQ(failure(), "mine.aiff exists. Press Export again to replace it.");
  EXPECT_EQ(read_file(folder_ / "mine.aiff"), "precious");
  finish();
  open_dialog();
  finish();
  const auto [low, high] = std::ranges::minmax(read_audio(folder_ / "patch.aiff").mono());
  EXPECT_NEAR(std::max(-low, high), 0.501, 0.001);
}

TEST_F(Export, ABundlePlaysAsTheEditorDoesAndSparesThePatch) {
  tap("Footstep on gravel");
  settle();
  session_->player().set("weight", 0.9F);
  open_dialog();
  pick("kinds", "Patch bundle");
  fill("folder:bundle", QFileInfo(qt(session_->document().path())).path());
  tap("Export");
  EXPECT_THAT(failure(), HasSubstr("the patch's own folder"));
  fs::create_directory(folder_ / "out");
  folder_.write("out/gravel.yaml", "precious");
  fill("folder:bundle", "out");
  tap("Export");
  EXPECT_THAT(failure(), HasSubstr("Press Export again"));
  EXPECT_EQ(read_file(folder_ / "out/gravel.yaml"), "precious");
  finish();
  test::run_thrum({"render", folder_ / "out/gravel.yaml", "-o", folder_ / "a.wav"});
  test::run_thrum({"render", "footsteps/gravel", "--set", "weight=0.9", "-o", folder_ / "b.wav"});
  EXPECT_TRUE(read_file(folder_ / "a.wav") == read_file(folder_ / "b.wav"));
}

TEST_F(Export, TheProgramsFormatsAreOfferedAndBuiltByTheScript) {
  launch_with(R"([{"name": "export zine"}, {"name": "export web"}, {"name": "export clap"},
                  {"name": "export vst3", "options": [{"name": "--vendor", "value": "TEXT"}]}])",
              "exit 1");
  qputenv("THRUM_RUN_SCRIPT", write_script("run", R"(printf '%s\n' "$@" > "$0.said")").c_str());
  open();
  open_dialog();
  for (const char* format : {"Zine", "Web page", "CLAP plug-in", "VST3 plug-in"})
    pick("kinds", format);
  fill("--vendor", "A & B");
  finish();
  qunsetenv("THRUM_RUN_SCRIPT");
  EXPECT_EQ(read_file(folder_ / "run.said"), "export\nvst3\n" + folder_ / "patch.yaml" +
                                                 "\n--output=" + folder_ / "patch-vst3" +
                                                 "\n--vendor=A & B\n");
}

TEST_F(Export, HeardTakesAreWrittenSampleForSample) {
  open(kHum);
  const std::vector<HeardTake> takes = tones(2);
  show_takes_dialog(window_.get(), qt(folder_ / "patch.yaml"), takes);
  fill("name", "{patch} {shape} {seed}");
  finish();
  const std::string second = folder_ / "patch-takes/patch hard 71.wav";
  EXPECT_TRUE(read_audio(second).channels == takes[1].audio.channels);
  EXPECT_EQ(read_audio(second).rate, 44100);
  EXPECT_THAT(read_file(second), HasSubstr("seed 71, level=0.25; shape=hard"));
  EXPECT_THAT(read_file(second), HasSubstr("<CATID>ELECBuzz</CATID>"));
}

// A full-scale sine of 1 kHz is -3 LUFS.
TEST_F(Export, ANumberAndEnterExportTakesAtThatLoudness) {
  show_takes_dialog(window_.get(), qt(folder_ / "never saved.yaml"), tones(5));
  QTest::keyClicks(focus(), "-23");
  show("takes");
  QTest::keyClick(focus(), Qt::Key_Return);
  ASSERT_TRUE(job_ends());
  for (const char* take : {"001", "005"})
    EXPECT_NEAR(peak_in(folder_ / "never saved-takes/never saved_" + take + ".wav"), 0.1, 0.002);
  EXPECT_THAT(toast(), Not(HasSubstr("ceiling")));
}

TEST_F(Export, TakesCanShareOneGainAndOneThatFallsShortIsNamed) {
  show_takes_dialog(window_.get(), qt(folder_ / "p.yaml"), tones(2));
  fill("level", "loud");
  tap("Export");
  EXPECT_THAT(failure(), HasSubstr("The loudness must be a number"));
  fill("level", "-2");
  tap("shares_gain");
  finish();
  EXPECT_NEAR(peak_in(folder_ / "p-takes/p_001.wav"), 0.89, 0.02);
  EXPECT_NEAR(peak_in(folder_ / "p-takes/p_002.wav"), 0.445, 0.01);
  EXPECT_THAT(toast(), HasSubstr("leaves 2 takes up to"));
}

}  // namespace
}  // namespace thrum::editor
