// The play view, the transport and the strip of takes, by mouse and keyboard.
#include <QComboBox>
#include <QDrag>
#include <QInputDialog>
#include <QSlider>

#include "editor/playback/take.h"
#include "window_fixture.h"

namespace thrum::editor {
namespace {

using test::Samples;

constexpr const char* kBell = R"(thrum: 1
name: Bell
inputs:
  hit: {type: trigger}
  pitch: {default: 500, min: 125, max: 2000, unit: Hz}
  level: {default: 0.25, min: 0, max: 0.5}
  octave: {type: choice, options: [low, middle, high]}
  hum: {default: 0, min: 0, max: 4}
nodes:
  tone: {type: oscillator, freq: pitch * 2 ^ octave}
  air: {type: noise, gain: 0.01}
  ring: {type: envelope, trigger: hit, hold: 200 ms, decay: 50 ms}
outputs:
  out: (tone + air) * level * (ring + hum)
)";

class PlayView : public EditorWindow {
 protected:
  void SetUp() override {
    wants_play_view_ = true;
    EditorWindow::SetUp();
    open(kBell);
  }

  Player& player() const { return session_->player(); }
  QWidget* part(const QString& input, const QString& name) const {
    return find(name, find("card " + input));
  }
  static void tap(QWidget* widget) {
    ASSERT_TRUE(widget->isVisible()) << widget->objectName().toStdString();
    QTest::mouseClick(widget, Qt::LeftButton);
  }
  static void turn(QWidget* knob, int pixels_up) {
    const QPoint middle = knob->rect().center();
    drag(knob, {middle, middle - QPoint(0, pixels_up / 2), middle - QPoint(0, pixels_up)});
  }

  Samples hear(std::size_t frames = 4800) const {
    settle();
    Samples left(frames);
    Samples right(frames);
    player().process({}, std::array{left.data(), right.data()}, frames);
    return left;
  }
  double hear_at(double freq_hz) const { return test::amplitude_at(hear(), freq_hz, 48000); }

  RecentTake latest() const {
    settle();
    return player().takes().at(player().takes().size() - 1);
  }

  void send_midi(std::uint8_t status, std::uint8_t first, std::uint8_t second) const {
    player().send_midi(std::array{status, first, second});
    session_->poll();
  }
};

TEST_F(PlayView, APatchOpensInItAndTheGraphIsOneKeyAway) {
  EXPECT_TRUE(part("pitch", "knob")->isVisible());
  EXPECT_FALSE(canvas().isVisible());
  key(Qt::Key_G);
  EXPECT_TRUE(canvas().isVisible());
  session_->select({"air"});
  ASSERT_TRUE(session_->group(folder_ / "part.yaml"));
  key(Qt::Key_Down, Qt::ControlModifier);
  ASSERT_EQ(session_->depth(), 2);
  key(Qt::Key_Up, Qt::ControlModifier);
  EXPECT_TRUE(canvas().isVisible());
  tap(find("show play view"));
  EXPECT_FALSE(canvas().isVisible());
  answer(QMessageBox::Discard);
  key(Qt::Key_N, Qt::ControlModifier);
  EXPECT_TRUE(canvas().isVisible());
}

TEST_F(PlayView, KnobsAreDraggedSteppedTypedAndReset) {
  QWidget* knob = part("pitch", "knob");
  turn(knob, 55);
  EXPECT_NEAR(hear_at(1000), 0.25, 0.01);
  EXPECT_EQ(text(), kBell);
  QTest::keyClick(knob, Qt::Key_End);
  EXPECT_EQ(player().moved_inputs().at("pitch"), 2000);
  QWheelEvent wheel({5, 5}, {}, {}, {0, -120}, {}, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(knob, &wheel);
  EXPECT_EQ(player().moved_inputs().at("pitch"), 1890);
  type(part("pitch", "value"), "1.5 kHz");
  type(part("pitch", "value"), "9 kHz");
  EXPECT_THAT(session_->notice(), HasSubstr("outside its range"));
  EXPECT_NEAR(hear_at(1500), 0.25, 0.01);
  QTest::mouseDClick(knob, Qt::LeftButton);
  EXPECT_TRUE(player().moved_inputs().empty());

  turn(part("octave", "knob"), 200);
  EXPECT_NEAR(hear_at(2000), 0.25, 0.01);
  tap(find("keep inputs"));
  EXPECT_EQ(value("octave", "default").text, "high");
  hear(48000);
  tap(part("hit", "pad"));
  EXPECT_NEAR(hear_at(2000), 0.25, 0.01);
}

TEST_F(PlayView, TheXyPadMovesTheTwoInputsChosenForIt) {
  QWidget* pad = find("xy");
  drag(pad, {pad->rect().center(), pad->rect().topRight()});
  EXPECT_EQ(player().moved_inputs(), (InputValues{{"pitch", 2000}, {"level", 0.5}}));
  EXPECT_NEAR(hear_at(2000), 0.5, 0.01);
  QTest::keyClick(find("y axis"), Qt::Key_Down);
  drag(pad, {pad->rect().center(), QPoint(1, 1)});
  EXPECT_EQ(player().moved_inputs(), (InputValues{{"pitch", 125}, {"level", 0.5}, {"octave", 2}}));
}

TEST_F(PlayView, APresetIsSavedIntoThePatchPickedAndDeleted) {
  type(part("pitch", "value"), "750.25");
  in_next_dialog<QInputDialog>([](QInputDialog* dialog) { type(dialog, "Big: <b>&bright"); });
  tap(find("save preset"));
  settle();
  shoot(window_.get(), "play_preset");
  key(Qt::Key_S, Qt::ControlModifier);
  ASSERT_EQ(test::run_thrum({"render", folder_ / "patch.yaml", "--preset", "Big: <b>&bright", "-o",
                             folder_ / "preset.wav"})
                .status,
            0);
  EXPECT_EQ(read_audio(folder_ / "preset.wav").channels, latest().audio->channels);

  turn(part("pitch", "knob"), -80);
  EXPECT_EQ(find<QComboBox>("preset")->currentIndex(), -1);
  tap(find("next preset"));
  EXPECT_NEAR(hear_at(750.25), 0.25, 0.01);
  tap(find("delete preset"));
  EXPECT_THAT(text(), testing::Not(HasSubstr("presets")));
}

TEST_F(PlayView, SnapshotsHoldTwoSettingsToCompare) {
  type(part("pitch", "value"), "300");
  tap(find("side B"));
  type(part("pitch", "value"), "900");
  type(part("level", "value"), "0.4 to 0.5");
  key(Qt::Key_A);
  EXPECT_NEAR(hear_at(300), 0.25, 0.01);
  EXPECT_TRUE(player().ranges().empty());
  key(Qt::Key_A);
  EXPECT_NEAR(hear_at(900), 0.45, 0.06);
  tap(find("copy side"));
  tap(find("side A"));
  EXPECT_NEAR(hear_at(900), 0.45, 0.06);
}

TEST_F(PlayView, MutateMovesWhatIsNotLockedByAtMostItsAmount) {
  tap(part("level", "lock"));
  auto* amount = find<QSlider>("mutation");
  QTest::keyClick(amount, Qt::Key_Home);
  tap(find("mutate"));
  EXPECT_TRUE(player().moved_inputs().empty());
  QTest::keyClick(amount, Qt::Key_PageUp);
  std::set<float> pitches;
  for (int i = 0; i < 12; ++i) {
    const float before = latest().inputs.at("pitch");
    key(Qt::Key_M);
    const InputValues now = latest().inputs;
    // A tenth of a scale of four octaves.
    EXPECT_LE(std::abs(std::log2(now.at("pitch") / before)), 0.41);
    EXPECT_EQ(now.at("level"), 0.25);
    EXPECT_EQ(now.at("hum"), 0) << "it would make the sound endless, so it starts locked";
    pitches.insert(now.at("pitch"));
  }
  EXPECT_GT(pitches.size(), 4);
  EXPECT_EQ(player().takes().size(), 14);

  const RecentTake liked = player().takes()[10];
  QContextMenuEvent menu(QContextMenuEvent::Mouse, {9, 40}, {9, 40});
  QApplication::sendEvent(find("take 11"), &menu);
  choose("Go Back to Its Settings");
  EXPECT_EQ(latest().audio->channels, liked.audio->channels);
}

TEST_F(PlayView, EachHitDrawsFromTheRanges) {
  for (const char* input : {"pitch", "octave", "hit"}) tap(part(input, "range"));
  EXPECT_EQ(player().ranges().at("pitch"), (RandomRange{330, 758}));
  // The high end is dragged round to the top of the scale.
  QWidget* knob = part("pitch", "knob");
  const double radius = std::min(knob->width() / 2.0 - 7, (knob->height() - 12) / 1.8);
  const QPoint centre = knob->rect().center() + QPoint(0, radius / 10);
  drag(knob, {centre + QPoint(0.65 * radius, -0.76 * radius), centre + QPoint(5, radius)});
  EXPECT_EQ(player().ranges().at("pitch"), (RandomRange{330, 2000}));
  EXPECT_TRUE(player().moved_inputs().empty());

  std::map<std::string, std::set<float>> drawn;
  for (int i = 0; i < 12; ++i) {
    key(Qt::Key_Space);
    const InputValues values = latest().inputs;
    const float velocity = values.contains("hit") ? values.at("hit") : 1;
    EXPECT_NEAR(hear_at(values.at("pitch") * std::exp2(values.at("octave"))), 0.25 * velocity,
                0.01);
    for (const auto& [name, drawn_value] : values) drawn[name].insert(drawn_value);
  }
  EXPECT_GT(drawn["pitch"].size(), 8);
  EXPECT_GT(drawn["hit"].size(), 4);
  EXPECT_EQ(drawn["octave"].size(), 3);
  shoot(window_.get(), "play_ranges");
  tap(find("reset inputs"));
  EXPECT_TRUE(player().ranges().empty());
}

TEST_F(PlayView, ACurveIsDrawnOverEachHit) {
  tap(part("pitch", "curve"));
  type(find("curve length"), "200 ms");
  QWidget* sheet = find("curve sheet");
  const QRect all = sheet->rect();
  drag(sheet, {all.bottomLeft(),
               {all.center().x(), all.bottom()},
               {all.center().x() + 4, 0},
               all.topRight()});
  EXPECT_NEAR(test::amplitude_at(hear(4560), 125, 48000), 0.25, 0.02);
  hear(720);
  EXPECT_NEAR(test::amplitude_at(hear(3840), 2000, 48000), 0.25, 0.01);
  EXPECT_TRUE(player().moved_inputs().empty());
  shoot(window_.get(), "play_curve");
  type(find("curve length"), "0");
  EXPECT_THAT(session_->notice(), HasSubstr("a curve lasts from"));
  tap(find("remove curve"));
  EXPECT_NEAR(hear_at(500), 0.25, 0.01);
}

TEST_F(PlayView, APatchsRangesAndCurvesAreBackInTheNextSession) {
  type(part("level", "value"), "0.1 to 0.3");
  tap(part("pitch", "curve"));
  drag(find("curve sheet"), {{10, 10}, {90, 60}});
  const auto variations = player().controls().variations;
  launch(test::thrum_path());
  session_->open(folder_.write("other.yaml", kBell));
  EXPECT_TRUE(player().controls().variations.empty());
  open(kBell);
  EXPECT_EQ(player().controls().variations, variations);
  EXPECT_EQ(find<QLineEdit>("value", find("card level"))->text(), "0.1 to 0.3");
}

TEST_F(PlayView, ADragOfThePadIsRecordedAsTwoCurves) {
  tap(find("record pad"));
  QWidget* pad = find("xy");
  drag(pad, {QPoint(1, 1), pad->rect().center(), pad->rect().bottomRight()});
  EXPECT_TRUE(player().moved_inputs().empty());
  const std::vector<float> pitch = player().controls().curve(session_->inputs()[1]).value().values;
  const std::vector<float> level = player().controls().curve(session_->inputs()[2]).value().values;
  EXPECT_TRUE(std::ranges::is_sorted(pitch));
  EXPECT_EQ(std::pair(pitch.front(), pitch.back()), std::pair(125.0F, 2000.0F));
  EXPECT_EQ(std::pair(level.front(), level.back()), std::pair(0.5F, 0.0F));
  EXPECT_EQ(latest().inputs.at("pitch"), 125);
  EXPECT_FALSE(find<QAbstractButton>("record pad")->isChecked());
}

TEST_F(PlayView, MidiLearnTiesAKnobAndAKeyInThePatch) {
  for (const char* input : {"level", "pitch"}) {
    tap(part(input, "learn"));
    send_midi(0xB3, 74, 0);
    ASSERT_TRUE(until([&] { return value(input, "cc").text == "74"; }));
    settle();
  }
  EXPECT_EQ(value("level", "cc").kind, Yaml::Kind::kNull);
  tap(part("hit", "learn"));
  send_midi(0x90, 38, 127);
  ASSERT_TRUE(until([&] { return value("hit", "note").text == "38"; }));
  settle();
  tap(find("reset inputs"));
  send_midi(0xB0, 74, 127);
  EXPECT_NEAR(hear_at(2000), 0.25, 0.01);
  shoot(window_.get(), "play_midi");
  hear(48000);
  send_midi(0x90, 39, 127);
  EXPECT_EQ(test::peak(hear()), 0);
  send_midi(0x90, 38, 64);
  EXPECT_NEAR(hear_at(2000), 0.125, 0.01);
  EXPECT_NEAR(latest().inputs.at("hit"), 0.5, 0.01);
}

TEST_F(PlayView, TheTransportRepeatsStopsAndSetsTheMonitorLevel) {
  QTest::keyClick(find("repeat interval"), Qt::Key_Home);
  key(Qt::Key_R);
  ASSERT_TRUE(until([&] { return player().takes().size() > 3; }));
  tap(find("transport stop"));
  EXPECT_FALSE(find<QAbstractButton>("repeat")->isChecked());
  EXPECT_EQ(test::peak(hear()), 0);

  type(part("hum", "value"), "1");
  auto* level = find<QSlider>("monitor");
  drag(level, {level->rect().center(), level->rect().center()});
  hear(48000);
  EXPECT_NEAR(test::decibels(hear_at(500) / 0.25), -24, 1.1);
  key(Qt::Key_Escape);
  EXPECT_EQ(test::peak(hear()), 0);
  tap(find("transport play"));
  EXPECT_GT(hear_at(500), 0.01);
  EXPECT_NEAR(test::peak(latest().audio->channels[0]), 0.5, 0.02);
  tap(find("mute"));
  hear();
  EXPECT_EQ(test::peak(hear()), 0);
}

TEST_F(PlayView, AFullScaleToneIsTurnedDownUnlessTheGuardIsOff) {
  turn(part("hum", "knob"), 220);
  hear(48000);
  EXPECT_LT(hear_at(500), 0.16);
  EXPECT_TRUE(until([&] { return find<QLabel>("guard warning")->text().contains("Too loud"); }));
  shoot(window_.get(), "play_guard");
  tap(find("guard"));
  hear(96000);
  EXPECT_NEAR(hear_at(500), 1, 0.01);
}

TEST_F(PlayView, ASoloIsShownHeardAndCleared) {
  EXPECT_FALSE(find("solo")->isVisible());
  key(Qt::Key_G);
  click(port("air"));
  EXPECT_EQ(find<QPushButton>("solo")->text(), "Solo air");
  tap(find("solo"));
  hear();
  EXPECT_LT(hear_at(500), 1e-3);
  EXPECT_NEAR(test::rms(hear()), 0.01 / std::sqrt(3), 1e-3);
  shoot(window_.get(), "play_solo");
  tap(find("clear solo"));
  EXPECT_FALSE(find("solo")->isVisible());
  hear();
  EXPECT_NEAR(hear_at(500), 0.25, 0.01);
  click(port("air"));
  EXPECT_FALSE(player().solo());
  EXPECT_EQ(text(), kBell);
}

TEST_F(PlayView, ALibraryPatchsRangesAreThereTheNextTime) {
  const auto weight = [&] {
    session_->open(test::source_path("patches/footsteps/gravel.yaml"));
    settle();
    return session_->inputs().at(1);
  };
  const Input input = weight();
  session_->player().vary([&](Controls& controls) { controls.set_range(input, {0.5F, 0.75F}); });
  settle();
  launch(test::thrum_path());
  const Input again = weight();
  EXPECT_EQ(session_->player().controls().range(again).value_or(RandomRange{}).high, 0.75F);
}

TEST_F(PlayView, ATakeIsHeardAgainDraggedOutAndExportedSampleForSample) {
  std::vector<Samples> heard;
  for (int i = 0; i < 3; ++i) {
    key(Qt::Key_M);
    heard.push_back(hear(latest().audio->frames()));
  }
  tap(find("take 2"));
  EXPECT_EQ(hear(heard[0].size()), heard[0]);

  QTest::mousePress(find("take 3"), Qt::LeftButton, {}, {30, 40});
  QTest::mouseMove(find("take 3"), {30, 10});
  const QDrag* dragged = window_->findChild<QDrag*>();
  ASSERT_NE(dragged, nullptr);
  const QString file = dragged->mimeData()->urls().at(0).toLocalFile();
  QTest::mouseRelease(find("take 3"), Qt::LeftButton);
  EXPECT_THAT(read_audio(file.toStdString()).channels, ElementsAre(heard[1]));

  EXPECT_FALSE(find("export starred")->isEnabled());
  tap(find("star", find("take 2")));
  key(Qt::Key_T);
  shoot(window_.get(), "play_takes");
  answer(QMessageBox::Cancel);
  EXPECT_FALSE(window_->close());
  tap(find("export starred"));
  press("Export");
  ASSERT_TRUE(job_ends());
  EXPECT_THAT(read_audio(folder_ / "patch-takes/patch_001.wav").channels, ElementsAre(heard[0]));
  EXPECT_THAT(read_audio(folder_ / "patch-takes/patch_002.wav").channels, ElementsAre(heard[2]));
  EXPECT_FALSE(fs::exists(folder_ / "patch-takes/patch_003.wav"));
  tap(find("reset inputs"));
  EXPECT_TRUE(window_->close());
}

}  // namespace
}  // namespace thrum::editor
