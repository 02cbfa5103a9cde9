// The start page, the library panel and their search.
#include <QDrag>

#include "delivery_fixture.h"
#include "editor/ui/browser/browser.h"
#include "editor/ui/browser/defaults.h"
#include "graph/patch/patch.h"

namespace thrum::editor {
namespace {

using testing::EndsWith;
using testing::IsEmpty;
using testing::IsSupersetOf;

const SoundIndex& library() {
  static const SoundIndex index(read_library(qt(test::source_path("patches"))));
  return index;
}

// As in "footsteps/walk surface=gravel".
std::vector<std::string> found_by(const QString& query) {
  std::vector<std::string> names;
  for (const Match& match : library().search(query).matches) {
    const QString choice = match.input.isEmpty() ? "" : ' ' + match.input + '=' + match.option;
    names.push_back((match.example.path.section('/', -2).chopped(5) + choice).toStdString());
  }
  return names;
}

TEST(SoundSearch, FindsWhatADesignerAsksFor) {
  for (const auto& [query, first] : {std::pair("gravel footstep", "footsteps/gravel"),
                                     {"Footsteps on pebbles", "footsteps/gravel"},
                                     {"foot step snow", "footsteps/snow"},
                                     {"metal hit", "impacts/metal"},
                                     {"steel impacts", "impacts/metal"},
                                     {"wooden impact sfx", "impacts/wood"},
                                     {"glass smashing", "foley/shatter"},
                                     {"door slam", "doors/close"},
                                     {"squeaky door", "doors/creak"},
                                     {"rain loop", "physical/rain"},
                                     {"ocean", "textures/waves"},
                                     {"car", "machines/engine"},
                                     {"sci-fi gun", "combat/laser"},
                                     {"swordfight", "combat/sword"},
                                     {"hi hat", "drums/hihat"},
                                     {"UI button", "interface/click"},
                                     {"café", "textures/babble"},
                                     {"helic", "machines/helicopter"},
                                     {"explsoion", "combat/explosion"},
                                     {"GLASImpt", "impacts/glass"}}) {
    const std::vector<std::string> names = found_by(query);
    EXPECT_EQ(names.empty() ? "" : names[0], first) << query;
    EXPECT_TRUE(library().search(query).is_exact) << query;
  }
  EXPECT_THAT(found_by("weapon"),
              IsSupersetOf({"combat/explosion", "combat/gunshot", "combat/laser", "combat/sword"}));
  EXPECT_THAT(found_by("weapon"), testing::Each(testing::ContainsRegex("^combat|reload")));
  EXPECT_THAT(found_by("qqq"), IsEmpty());
  EXPECT_FALSE(library().search("purple thunder").is_exact);
  EXPECT_EQ(found_by("purple thunder").size(), found_by("thunder").size());
}

TEST(SoundSearch, NamesTheChoiceThatTheQueryMeans) {
  EXPECT_THAT(found_by("gravel footstep"),
              IsSupersetOf({"footsteps/walk surface=gravel", "neural/footsteps class=gravel"}));
  EXPECT_THAT(found_by("running on a sidewalk"),
              testing::Contains("footsteps/walk surface=concrete"));
  EXPECT_THAT(found_by("steps long grass"), testing::Contains("neural/footsteps class=long-grass"));
}

TEST(SoundSearch, HoldsEverySoundByItsKindAndNoPart) {
  EXPECT_GT(library().examples().size(), 70);
  for (const Example& example : library().examples()) {
    SCOPED_TRACE(example.path.toStdString());
    EXPECT_FALSE(example.path.contains("/parts/") || example.path.contains("-voice"));
    EXPECT_THAT(example.group.toStdString(),
                testing::Not(testing::AnyOf("Neural", "Thesis", "Physical", "Atoms", "Textures",
                                            "Variations")));
    EXPECT_THAT(found_by(example.name),
                testing::Contains(
                    testing::StartsWith(example.path.section('/', -2).chopped(5).toStdString())));
  }
}

TEST(Defaults, KeepTheirUnitsRangesAndComments) {
  const std::string text = with_defaults(
      "thrum: 1\ninputs:\n  f: {default: 2 kHz}  # tone\n  g: {max: 0.1234567891}\n  bare:\n"
      "outputs: {out: f * g * bare}\n",
      "p.yaml", {{"f", 440.1F}, {"g", 1}, {"bare", 3}, {"gone", 1}});
  const std::vector<Input> inputs = parse_patch(text, "p.yaml").inputs;
  EXPECT_EQ(inputs[0].default_value, 440.1);
  EXPECT_EQ(inputs[0].unit, Unit::kHertz);
  EXPECT_EQ(inputs[1].default_value, 0.1234567891);
  EXPECT_EQ(inputs[2].default_value, 3);
  EXPECT_THAT(text, HasSubstr("# tone"));
}

class Browse : public DeliveryWindow {
 protected:
  QList<Tile*> tiles() const {
    QList<Tile*> shown;
    for (QPushButton* button : seen("sounds")->findChildren<QPushButton*>()) {
      if (button->isVisible()) shown << static_cast<Tile*>(button);
    }
    return shown;
  }

  std::vector<std::string> names() const {
    std::vector<std::string> shown;
    for (const Tile* tile : tiles()) shown.push_back(tile->accessibleName().toStdString());
    return shown;
  }

  // Drawing them all takes seconds, so it is done only for a picture.
  void photograph(const QString& name) const {
    if (qEnvironmentVariableIsEmpty("THRUM_SCREENSHOTS")) return;
    window_->grab();
    until([] { return !thumbnails_pending(); });
    shoot(window_.get(), name);
  }
};

TEST_F(Browse, ASearchOpensTheSoundWithItsChoiceSet) {
  photograph("start");
  QTest::keyClicks(focus(), "snow footstep");
  EXPECT_THAT(names(), ElementsAre("Footstep on snow", "Walk: snow"));
  QTest::keyClick(focus(), Qt::Key_Down);
  EXPECT_THAT(session_->auditioned(), EndsWith("snow.yaml"));
  QTest::keyClick(focus(), Qt::Key_Right);
  EXPECT_THAT(session_->auditioned(), EndsWith("walk.yaml"));
  QTest::keyClick(focus(), Qt::Key_Return);
  settle();
  EXPECT_FALSE(session_->document().has_file());
  EXPECT_EQ(session_->auditioned(), "");
  const Input& surface = session_->inputs().at(0);
  EXPECT_EQ(surface.options.at(session_->player().controls().value(surface)), "snow");
}

TEST_F(Browse, ShelvesAndTagsNarrowTheSounds) {
  pick("shelves", "Weapons");
  EXPECT_THAT(names(),
              ElementsAre("Explosion", "Gunshot", "Laser", "Punch", "Reload", "Sword clash"));
  tap("gun", seen("tags"));
  EXPECT_THAT(names(), testing::UnorderedElementsAre("Gunshot", "Laser", "Reload"));
  pick("shelves", "All sounds");
  fill("search", "metal hit");
  photograph("search");
  fill("search", "qqq");
  EXPECT_EQ(seen<QLabel>("dim")->text(), "No sound matches.");
}

TEST_F(Browse, FavouritesAreSharedWithThePanelAndKept) {
  fill("search", "laser");
  tap("Favourite", seen("Laser"));
  relaunch(test::thrum_path());
  pick("shelves", "Favourites");
  EXPECT_THAT(names(), ElementsAre("Laser"));
  tap("Listen", seen("Laser"));
  EXPECT_THAT(session_->auditioned(), EndsWith("laser.yaml"));
  tap("Laser");
  settle();
  photograph("panel");
  QTest::keyClick(seen("shelf"), Qt::Key_Down);
  EXPECT_THAT(names(), ElementsAre("Laser"));
  tap("Favourite", seen("row:Laser"));
  EXPECT_THAT(names(), IsEmpty());
}

TEST_F(Browse, ThePanelAuditionsDragsAndOpensCopies) {
  open();
  fill("search", "breaking glass");
  QWidget* row = seen("row:Breaking glass");
  drag(row, {{20, 10}, {60, 12}});
  const auto* dragged = seen("sounds")->findChild<QDrag*>();
  ASSERT_NE(dragged, nullptr);
  EXPECT_THAT(dragged->mimeData()->data("text/uri-list").trimmed().toStdString(),
              testing::MatchesRegex("file:///.*/foley/shatter.yaml"));
  EXPECT_EQ(session_->auditioned(), "");
  tap("row:Breaking glass");
  EXPECT_THAT(session_->auditioned(), EndsWith("shatter.yaml"));
  QTest::mouseDClick(row, Qt::LeftButton);
  EXPECT_FALSE(session_->document().has_file());
  name_file(folder_ / "mine.yaml");
  key(Qt::Key_S, Qt::ControlModifier);
  EXPECT_EQ(test::run_thrum({"check", folder_ / "mine.yaml"}).status, 0);
}

TEST_F(Browse, AUsersFolderShowsItsPatchesAndRecordings) {
  fs::create_directories(folder_ / "Mine/deep");
  const std::string wave = test::wav_bytes({test::sine(4800, 440, 48000, 0.5)}, 48000);
  folder_.write("Mine/deep/rusty_gate.wav", wave);
  folder_.write("Mine/bell.yaml", std::string(kPatch) +
                                      "name: <b>Bell</b>\ntags: [temple]\n"
                                      "# bell-voice.yaml, bell-take.wav\n");
  folder_.write("Mine/bell-voice.yaml", kPatch);
  folder_.write("Mine/bell-take.wav", wave);
  folder_.write("Mine/broken.yaml", "thrum: 1\nname: [");
  folder_.write("Mine/config.yaml", "colour: red");
  name_file(folder_ / "Mine");
  tap("Add a Folder…");
  ASSERT_TRUE(until([&] { return !names().empty(); }));
  EXPECT_THAT(names(), ElementsAre("Rusty gate", "<b>Bell</b>", "Broken"));
  photograph("folder");
  tap("Rusty gate");
  ASSERT_TRUE(until([&] { return window_->findChild<QDialog*>("job") != nullptr; }));
  tap("Cancel");
  ASSERT_TRUE(job_ends());

  relaunch(test::thrum_path());
  fill("search", "temple");
  ASSERT_TRUE(until([&] { return !names().empty(); }));
  pick("shelves", "Mine");
  tap("<b>Bell</b>");
  ASSERT_TRUE(until([&] { return session_->document().has_file(); }));
  relaunch(test::thrum_path());
  pick("shelves", "Mine");
  tap("Forget Folder");
  EXPECT_TRUE(until([&] { return seen<QListWidget>("shelves")->findItems("Mine", {}).isEmpty(); }));
  EXPECT_TRUE(fs::exists(folder_ / "Mine/bell.yaml"));
}

TEST_F(Browse, AWaveformIsDrawnOnceAndAgainAfterAChange) {
  const auto seconds_of = [&](qint64 modified) {
    Match sound{{qt(folder_ / "tone.wav"), "", "", ""}};
    sound.example.is_recording = true;
    sound.example.modified = modified;
    Thumbnails thumbnails([] {});
    return until([&] { return thumbnails.find(sound) != nullptr; })
               ? thumbnails.find(sound)->seconds()
               : -1;
  };
  folder_.write("tone.wav", test::wav_bytes({test::sine(4800, 440, 48000, 0.5)}, 48000));
  EXPECT_DOUBLE_EQ(seconds_of(1), 0.1);
  folder_.write("tone.wav", test::wav_bytes({test::sine(9600, 440, 48000, 0.5)}, 48000));
  EXPECT_DOUBLE_EQ(seconds_of(1), 0.1);
  EXPECT_DOUBLE_EQ(seconds_of(2), 0.2);
}

}  // namespace
}  // namespace thrum::editor
