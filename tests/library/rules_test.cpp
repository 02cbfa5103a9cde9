// Holds every patch to the rules of docs/contributing/adding-a-patch.md on its inputs and its
// sound.
#include <ebur128.h>
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "library.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::AllOf;
using testing::Ge;
using testing::Le;

// A glimpse holds the peak of any one-shot, and a cycle the slowest swell of an endless sound.
constexpr double kGlimpseSeconds = 2;
constexpr double kCycleSeconds = 10;

double loudness_lufs(const Channels& sound) {
  Samples interleaved;
  for (std::size_t i = 0; i < sound[0].size(); ++i) {
    for (const Samples& channel : sound) interleaved.push_back(channel[i]);
  }
  ebur128_state* meter = ebur128_init(sound.size(), kSecond, EBUR128_MODE_I);
  double lufs = NAN;
  ebur128_add_frames_float(meter, interleaved.data(), sound[0].size());
  ebur128_loudness_global(meter, &lufs);
  ebur128_destroy(&meter);
  return lufs;
}

// How far the difference between two sounds lies under the first, in their least alike channel.
double likeness_db(Channels a, Channels b) {
  double least = INFINITY;
  for (std::size_t c = 0; c < a.size(); ++c) {
    const std::size_t frames = std::max(a[c].size(), b[c].size());
    a[c].resize(frames);
    b[c].resize(frames);
    least = std::min(least, snr_db(b[c], a[c]));
  }
  return least;
}

// The ends of a number's range, or the options of a choice.
std::vector<double> extremes_of(const Input& input) {
  if (input.type == Input::Type::kNumber) return {input.range.min, input.range.max};
  std::vector<double> options;
  options.reserve(input.options.size());
  for (std::size_t i = 0; i < input.options.size(); ++i) options.push_back(static_cast<double>(i));
  return options;
}

class EveryPatch : public PatchTest {};
class PlayablePatch : public PatchTest {};
class DesignedPatch : public PatchTest {};

INSTANTIATE_TEST_SUITE_P(Library, EveryPatch, testing::ValuesIn(library_patches(Tier::kPart)),
                         PatchTest::label);
INSTANTIATE_TEST_SUITE_P(Library, PlayablePatch, testing::ValuesIn(library_patches(Tier::kFitted)),
                         PatchTest::label);
INSTANTIATE_TEST_SUITE_P(Library, DesignedPatch,
                         testing::ValuesIn(library_patches(Tier::kDesigned)), PatchTest::label);

TEST(Library, HasAtLeastFortyDesignedPatches) {
  EXPECT_GE(library_patches(Tier::kDesigned).size(), 40);
}

TEST_P(EveryPatch, CompilesWithNoWarning) {
  EXPECT_THAT(Player(GetParam()).program().warnings, testing::IsEmpty());
}

TEST_P(PlayablePatch, SaysWhatItIsAndPlaysWithoutClipping) {
  Player player(GetParam());
  EXPECT_NE(player.program().about, "");
  for (int seed = 0; seed < 3; ++seed) {
    const double peak_db = decibels(peak_of(player.restart(seed).fire().listen(kGlimpseSeconds)));
    EXPECT_THAT(peak_db, AllOf(Ge(-60), Le(0))) << "seed " << seed;
  }
}

TEST_P(DesignedPatch, HasANameAndAFewDescribedInputs) {
  const Patch patch = read_patch(GetParam());
  EXPECT_NE(patch.name, "");
  // These keep the inputs that `fit modal` gives.
  if (folder_of(GetParam()) != "impacts") {
    EXPECT_THAT(patch.inputs.size(), AllOf(Ge(2), Le(5)));
  }
  for (const Input& input : patch.inputs) {
    EXPECT_NE(input.about, "") << input.name << " needs an about";
    if (input.type != Input::Type::kNumber) continue;
    EXPECT_TRUE(std::isfinite(input.range.max - input.range.min))
        << input.name << " needs a min and a max";
  }
}

// Whether each extreme of an input sounds unlike the next, or a trigger unlike none.
bool changes_the_sound(Player& player, const Input& input, double seconds) {
  std::vector<Channels> sounds;
  for (const double value : extremes_of(input)) {
    sounds.push_back(player.restart(1).set(input.name, value).fire().listen(seconds));
  }
  if (input.type == Input::Type::kTrigger) {
    sounds = {player.restart(1).set(input.name, 1).listen(seconds),
              player.restart(1).listen(seconds)};
  }
  for (std::size_t i = 1; i < sounds.size(); ++i) {
    if (!(likeness_db(sounds[i - 1], sounds[i]) < 25)) return false;
  }
  return true;
}

TEST_P(DesignedPatch, EveryInputChangesTheSound) {
  Player player(GetParam());
  for (const Input& input : player.program().inputs) {
    // Most show it at once, which keeps the test quick.
    EXPECT_TRUE(changes_the_sound(player, input, 0.5) ||
                changes_the_sound(player, input, kCycleSeconds))
        << "from end to end, " << input.name << " changes the sound by less than -25 dB";
  }
}

TEST_P(DesignedPatch, HasThreePresetsThatDiffer) {
  Player player(GetParam());
  const Program& program = player.program();
  ASSERT_GE(program.presets.size(), 3);
  std::vector<Channels> sounds;
  for (const Preset& preset : program.presets) {
    player.restart(1);
    for (std::size_t i = 0; i < preset.values.size(); ++i) {
      if (preset.values[i]) player.set(program.inputs[i].name, *preset.values[i]);
    }
    const Channels sound = player.fire().listen(kGlimpseSeconds);
    for (const Channels& other : sounds) EXPECT_LT(likeness_db(other, sound), 12) << preset.name;
    sounds.push_back(sound);
  }
}

TEST_P(DesignedPatch, IsAsLoudAsTheOthers) {
  Player player(GetParam());
  if (player.instance().endless()) {
    EXPECT_NEAR(loudness_lufs(player.fire().listen(20)), -23, 2);
    return;
  }
  std::vector<double> peaks_db(9);
  for (std::size_t seed = 0; seed < peaks_db.size(); ++seed) {
    peaks_db[seed] = decibels(peak_of(player.restart(seed).fire().listen(kGlimpseSeconds)));
  }
  std::ranges::sort(peaks_db);
  const double lowest_db = folder_of(GetParam()) == "interface" ? -15 : -8;
  EXPECT_THAT(peaks_db[peaks_db.size() / 2], AllOf(Ge(lowest_db), Le(-4)));
}

// Each corner has a seed of its own.
TEST_P(DesignedPatch, ClipsAtNoCornerOfItsInputs) {
  Player player(GetParam());
  std::size_t corners = 1;
  for (const Input& input : player.program().inputs) {
    corners *= std::max<std::size_t>(1, extremes_of(input).size());
  }
  // Many corners are each heard for less long, which bounds the time of the test.
  const double seconds = std::min(kGlimpseSeconds, 32.0 / static_cast<double>(corners));
  for (std::size_t corner = 0; corner < corners; ++corner) {
    player.restart(corner);
    std::string flags = fmt::format("--seed {}", corner);
    std::size_t digits = corner;
    for (const Input& input : player.program().inputs) {
      const std::vector<double> values = extremes_of(input);
      if (values.empty()) continue;
      player.set(input.name, values[digits % values.size()]);
      flags += fmt::format(" --set {}={}", input.name, values[digits % values.size()]);
      digits /= values.size();
    }
    const bool all_at_most = corner + 1 == corners;
    ASSERT_LE(peak_of(player.fire().listen(all_at_most ? kCycleSeconds : seconds)), 1) << flags;
  }
}

// A patch with a trigger.
class OneShot : public PatchTest {};

std::vector<std::string> triggered_patches() {
  std::vector<std::string> names = library_patches(Tier::kDesigned);
  std::erase_if(names, [](const std::string& name) {
    try {
      return std::ranges::count(read_patch(name).inputs, Input::Type::kTrigger, &Input::type) == 0;
    } catch (const Error&) {
      return true;  // CompilesWithNoWarning reports it
    }
  });
  return names;
}

INSTANTIATE_TEST_SUITE_P(Library, OneShot, testing::ValuesIn(triggered_patches()),
                         PatchTest::label);

TEST_P(OneShot, FallsSilentAndThenPlaysADifferentHit) {
  Player player(GetParam());
  ASSERT_FALSE(player.instance().endless());
  const Channels first = player.fire().listen(30);
  EXPECT_TRUE(player.instance().silent());
  const Channels second = player.fire().listen(30);
  EXPECT_GT(peak_of(second), peak_of(first) / 4);
  EXPECT_LT(likeness_db(first, second), 35);
}

TEST_P(OneShot, DoesNotClipWhenFiredQuickly) {
  Player player(GetParam());
  for (int hit = 0; hit < 12; ++hit) ASSERT_LE(peak_of(player.fire().listen(0.07)), 1) << hit;
  EXPECT_LE(peak_of(player.listen(1)), 1);
}

}  // namespace
}  // namespace thrum::test
