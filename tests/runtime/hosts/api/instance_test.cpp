// Playing, controlling and reloading an instance through the C API.
#include <array>
#include <cmath>

#include "handles.h"
#include "tests/support/measure.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

enum { kHit, kLevel, kKind, kSound };
const std::string kPlain = R"(
inputs:
  hit: {type: trigger, note: 60}
  level: {min: -8, max: 8}
  kind: {type: choice, options: [none, ten]}
  sound: {type: audio}
nodes: {tap: {type: impulse, trigger: hit}}
outputs: {out: 100 * tap + level + 10 * kind + sound}
)";
const std::string kPuff = R"(
inputs: {hit: {type: trigger}, level: {default: 1}}
nodes: {air: {type: noise}, puff: {type: envelope, trigger: hit, attack: 0, decay: 50 ms}}
outputs: {out: air * puff * level}
)";

TEST(ApiInstance, HundredsOfEventsInOneBlockAllFallOnTheirFrames) {
  const InstanceHandle it = create(load(kPlain));
  std::vector<float> expected(100, 100);
  for (int frame = 0; frame < 100; ++frame) {
    ASSERT_EQ(thrum_instance_fire(it.get(), kHit, 1, frame), THRUM_OK);
    ASSERT_EQ(thrum_instance_fire(it.get(), kHit, 1, 70), THRUM_OK);
  }
  expected[70] += 100 * 100;
  EXPECT_EQ(next(it, 100), expected);
}

TEST(ApiInstance, EventsFallOnTheirFramesInThisBlockOrALaterOne) {
  const InstanceHandle it = create(load(kPlain));
  const std::array<std::uint8_t, 3> note{0x90, 60, 127};
  EXPECT_THAT(
      (std::array{
          thrum_instance_fire(it.get(), kHit, 2, 4), thrum_instance_set(it.get(), kLevel, 5, 1),
          thrum_instance_set(it.get(), kLevel, 99, 1), thrum_instance_set(it.get(), kKind, 1, 3),
          thrum_instance_glide(it.get(), kLevel, 0, 4, 5)}),
      Each(THRUM_OK));
  EXPECT_THAT(next(it, 3), ElementsAre(0, 8, 8));
  thrum_instance_send_midi(it.get(), note.data(), 3, 7);
  EXPECT_THAT(next(it, 9), ElementsAre(18, 218, 18, 16, 14, 12, 10, 110, 10));
}

TEST(ApiInstance, RefusesBadIndicesAndValuesAndPlaysOn) {
  const InstanceHandle it = create(load(kPlain));
  EXPECT_THAT(
      (std::array{thrum_instance_set(it.get(), -1, 1, 0), thrum_instance_set(it.get(), 4, 1, 0),
                  thrum_instance_set(it.get(), kHit, 1, 0),
                  thrum_instance_set(it.get(), kSound, 1, 0),
                  thrum_instance_fire(it.get(), kLevel, 1, 0),
                  thrum_instance_fire(it.get(), INT32_MAX, 1, 0),
                  thrum_instance_glide(it.get(), kKind, 1, 1, 0)}),
      Each(THRUM_ERROR_INPUT));
  EXPECT_THAT(
      (std::array{
          thrum_instance_set(it.get(), kLevel, NAN, 0),
          thrum_instance_set(it.get(), kLevel, INFINITY, 0),
          thrum_instance_set(it.get(), kKind, 2, 0), thrum_instance_set(it.get(), kKind, -1, 0),
          thrum_instance_glide(it.get(), kLevel, NAN, 1, 0),
          thrum_instance_fire(it.get(), kHit, NAN, 0), thrum_instance_fire(it.get(), kHit, -1, 0)}),
      Each(THRUM_ERROR_VALUE));
  EXPECT_THAT((std::array{thrum_instance_set(it.get(), kLevel, 1, -1),
                          thrum_instance_set(it.get(), kLevel, 1, INT64_MAX),
                          thrum_instance_glide(it.get(), kLevel, 1, -1, 0),
                          thrum_instance_process(it.get(), nullptr, 0, nullptr, 0, -1),
                          thrum_instance_process(it.get(), nullptr, -1, nullptr, 0, 1)}),
              Each(THRUM_ERROR_ARGUMENT));
  EXPECT_THAT(next(it, 2), ElementsAre(0, 0));
}

TEST(ApiInstance, WorksInPlaceZeroesSpareOutputsAndNamesBadAudio) {
  const InstanceHandle it = create(load(kPlain));
  std::array<float, 3> buffer{1, NAN, 3};
  std::array<float, 3> spare{9, 9, 9};
  const std::array<float*, 3> channels{buffer.data(), nullptr, spare.data()};
  thrum_instance_set(it.get(), kLevel, 1, 2);
  ASSERT_EQ(thrum_instance_process(it.get(), channels.data(), 1, channels.data(), 3, 3), THRUM_OK);
  EXPECT_THAT(buffer, ElementsAre(1, 0, 4));
  EXPECT_THAT(spare, Each(0));
  thrum_error* error = nullptr;
  EXPECT_EQ(thrum_instance_collect(it.get(), &error), THRUM_ERROR_FAULT);
  EXPECT_THAT(take_message(error), HasSubstr("'sound'"));
  EXPECT_EQ(thrum_instance_collect(it.get(), &error), THRUM_OK);
}

TEST(ApiInstance, AFullQueueIsAnErrorThatAResetClears) {
  thrum_load_options options{};
  options.struct_size = sizeof options;
  options.max_events = 3;
  const InstanceHandle it = create(load(kPlain, &options));
  for (int round = 0; round < 20; ++round) {
    for (int i = 0; i < 3; ++i) ASSERT_EQ(thrum_instance_fire(it.get(), kHit, 1, i), THRUM_OK);
    EXPECT_EQ(thrum_instance_fire(it.get(), kHit, 1, 0), THRUM_ERROR_QUEUE_FULL);
    if (round % 2 == 1) {
      ASSERT_EQ(thrum_instance_reset(it.get(), 0), THRUM_OK);
    }
    EXPECT_THAT(next(it, 3), Each(round % 2 == 1 ? 0 : 100));
  }
}

TEST(ApiInstance, AResetMakesItANewInstanceWithThatSeed) {
  const PatchHandle patch = load(kPuff);
  const InstanceHandle fresh = create(patch, UINT64_MAX);
  thrum_instance_fire(fresh.get(), kHit, 1, 5);
  const std::vector<float> expected = next(fresh, 1000);

  const InstanceHandle used = create(patch, 1);
  thrum_instance_fire(used.get(), kHit, 1, 5);
  EXPECT_GT(max_difference(next(used, 1000), expected), 0.1);
  thrum_instance_set(used.get(), kLevel, 3, 0);
  thrum_instance_fire(used.get(), kHit, 1, 500);
  next(used, 77);
  thrum_instance_reload(used.get(), patch.get(), nullptr);
  thrum_instance_reset(used.get(), UINT64_MAX);
  thrum_instance_fire(used.get(), kHit, 1, 5);
  EXPECT_EQ(max_difference(next(used, 1000), expected), 0);
}

TEST(ApiInstance, IsSilentOnlyWhenNothingSoundsOrWaits) {
  const InstanceHandle it = create(load(kPuff));
  next(it, 4800);
  EXPECT_TRUE(silent(it));
  thrum_instance_fire(it.get(), kHit, 1, 20000);
  EXPECT_FALSE(silent(it));
  next(it, 19000);
  EXPECT_FALSE(silent(it));
  next(it, 2000);
  EXPECT_FALSE(silent(it));
  // A game sets its values on every frame.
  for (int frame = 0; frame < 30; ++frame) {
    thrum_instance_set(it.get(), kLevel, 1, 0);
    next(it, 800);
  }
  EXPECT_TRUE(silent(it));
}

TEST(ApiInstance, AReloadFadesAndKeepsValuesAndTheNumbersOfInputs) {
  const InstanceHandle it = create(load("inputs: {gone: {}, x: {}}\noutputs: {out: x}"));
  thrum_instance_set(it.get(), 1, 1, 0);
  next(it, 10);
  const std::string second = "inputs: {x: {}, y: {}}\noutputs: {out: 2 * x + y}";
  ASSERT_EQ(thrum_instance_reload(it.get(), load(second).get(), nullptr), THRUM_OK);
  const std::vector<float> fade = next(it, 1000);
  EXPECT_FLOAT_EQ(fade[479], 1.5);
  EXPECT_LT(max_step(fade), 1.01 / 960);
  EXPECT_EQ(fade[959], 2);

  int y = 0;
  ASSERT_EQ(thrum_instance_find_input(it.get(), "y", &y, nullptr), THRUM_OK);
  EXPECT_EQ(y, 2);
  thrum_instance_set(it.get(), 0, 50, 0);
  thrum_instance_set(it.get(), 1, 3, 0);
  thrum_instance_set(it.get(), y, 10, 1);
  EXPECT_THAT(next(it, 2), ElementsAre(6, 16));
  EXPECT_EQ(thrum_instance_find_input(it.get(), "gone", &y, nullptr), THRUM_ERROR_INPUT);

  thrum_error* error = nullptr;
  EXPECT_EQ(thrum_instance_reload(it.get(), load(second, nullptr, 44100).get(), &error),
            THRUM_ERROR_VALUE);
  EXPECT_THAT(take_message(error), HasSubstr("44100"));
  EXPECT_THAT(next(it, 1), ElementsAre(16));
}

TEST(ApiInstance, AnEventForAVersionThatIsWaitingIsNotLost) {
  const InstanceHandle it = create(load("outputs: {out: 1}"));
  thrum_instance_reload(it.get(), load("outputs: {out: 2, more: 1}").get(), nullptr);
  next(it, 100);
  thrum_instance_reload(it.get(), load("outputs: {out: 3}").get(), nullptr);
  thrum_instance_reload(it.get(), load("inputs: {z: {}}\noutputs: {out: z}").get(), nullptr);
  ASSERT_EQ(thrum_instance_set(it.get(), 0, 7, 0), THRUM_OK);
  for (int block = 0; block < 30; ++block) next(it, 100);
  EXPECT_THAT(next(it, 1), ElementsAre(7));
}

TEST(ApiInstance, AReloadOfTheSamePatchCannotBeHeard) {
  const PatchHandle patch = load(kPuff);
  const std::array both{create(patch, 4), create(patch, 4)};
  for (const InstanceHandle& it : both) {
    thrum_instance_fire(it.get(), kHit, 1, 0);
    thrum_instance_fire(it.get(), kHit, 1, 500);
    next(it, 333);
  }
  thrum_instance_reload(both[0].get(), load(kPuff).get(), nullptr);
  EXPECT_EQ(max_difference(next(both[0], 3000), next(both[1], 3000)), 0);
}

TEST(ApiInstance, NothingTaggedForTheAudioThreadAllocatesOrLocks) {
  thrum_patch* loaded = nullptr;
  ASSERT_EQ(thrum_patch_load("impacts/wood", 8000, nullptr, &loaded, nullptr), THRUM_OK);
  const PatchHandle patch(loaded, thrum_patch_free);
  const InstanceHandle it = create(patch);
  thrum_instance_reload(it.get(), loaded, nullptr);
  std::array<float, 500> samples{};
  float* out = samples.data();
  const std::array<std::uint8_t, 3> note{0x90, 60, 127};
  int answer = 0;

  const RealtimeCounter counter;
  for (int block = 0; block < 400; ++block) {  // long enough to sleep and wake
    if (block % 130 == 0) {
      thrum_instance_fire(it.get(), 0, 1, 700);
      thrum_instance_glide(it.get(), 2, 2, 100, 3);
      thrum_instance_set(it.get(), 99, 1, 0);
      thrum_instance_send_midi(it.get(), note.data(), 3, 1);
    }
    if (block == 395) thrum_instance_reset(it.get(), 2);
    thrum_instance_process(it.get(), nullptr, 0, &out, 1, 500);
    thrum_instance_is_silent(it.get(), &answer);
  }
  EXPECT_EQ(counter.allocations() + counter.locks(), 0);
}

TEST(ApiInstance, APresetSetsEveryNumberAndChoiceOnItsFrame) {
  thrum_load_options options{};
  options.struct_size = sizeof options;
  options.preset = "big";
  const PatchHandle patch = load(
      "inputs: {hit: {type: trigger}, x: {default: 1}, y: {type: choice, options: [a, b]}}\n"
      "presets: {big: {x: 4, y: b}, small: {x: 2, hit: 1}}\n"
      "nodes: {click: {type: impulse, trigger: hit}}\noutputs: {out: x + 10 * y + click}",
      &options);
  int small = -1;
  const thrum_preset_info* info = nullptr;
  ASSERT_EQ(thrum_patch_find_preset(patch.get(), "small", &small, nullptr), THRUM_OK);
  ASSERT_EQ(thrum_patch_get_preset(patch.get(), 0, &info), THRUM_OK);
  EXPECT_STREQ(info->name, "big");
  EXPECT_THAT(std::vector(info->values, info->values + 3),
              testing::ElementsAre(testing::IsNan(), 4, 1));

  const InstanceHandle instance = create(patch);
  EXPECT_EQ(thrum_instance_set_preset(instance.get(), small, 2, 1), THRUM_OK);
  EXPECT_THAT(next(instance, 4), testing::ElementsAre(14, 4, 3, 2));
  EXPECT_EQ(thrum_instance_set_preset(instance.get(), 2, 0, 0), THRUM_ERROR_VALUE);
  EXPECT_EQ(thrum_patch_get_preset(patch.get(), -1, &info), THRUM_ERROR_VALUE);
  EXPECT_EQ(thrum_patch_find_preset(patch.get(), "tiny", &small, nullptr), THRUM_ERROR_VALUE);
  EXPECT_EQ(small, -1);
}

}  // namespace
}  // namespace thrum::test
