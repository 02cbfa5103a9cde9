// What each MIDI message does to a patch's inputs.
#include "runtime/score/midi_map.h"

#include <gmock/gmock.h>

#include "tests/support/realtime.h"

namespace thrum {
namespace {

using testing::ElementsAre;
using testing::FloatEq;
using testing::IsEmpty;
using testing::Pair;

Input input(Input::Type type, Range range = {}, Input::FromNote from = Input::FromNote::kNothing) {
  Input result;
  result.type = type;
  result.range = range;
  result.from_note = from;
  return result;
}

Input from_note(Input::FromNote kind) { return input(Input::Type::kNumber, {0, 2e4}, kind); }

std::vector<std::pair<int, float>> send(MidiMap& map, std::array<std::uint8_t, 3> message) {
  std::vector<std::pair<int, float>> result;
  for (const Event& event : map.translate(message)) result.emplace_back(event.input, event.value);
  return result;
}

TEST(MidiMap, ANoteSetsNumbersBeforeItFiresItsTriggers) {
  std::vector inputs{input(Input::Type::kTrigger),        input(Input::Type::kTrigger),
                     from_note(Input::FromNote::kFreq),   from_note(Input::FromNote::kRatio),
                     from_note(Input::FromNote::kNumber), from_note(Input::FromNote::kVelocity)};
  inputs[1].note = 72;
  MidiMap map(inputs);
  const auto velocity = FloatEq(100.0F / 127);
  EXPECT_THAT(send(map, {0x93, 72, 100}),
              ElementsAre(Pair(2, FloatEq(523.25113)), Pair(3, 2), Pair(4, 72), Pair(5, velocity),
                          Pair(0, velocity), Pair(1, velocity)));
  EXPECT_THAT(send(map, {0x90, 69, 127}).back(), Pair(0, 1));
  EXPECT_THAT(send(map, {0x93, 72, 0}), IsEmpty());
  EXPECT_THAT(send(map, {0x90, 69, 0}), IsEmpty());
}

TEST(MidiMap, AGateClosesWithTheLastKeyOrThePedalOrAllNotesOff) {
  MidiMap map(std::vector{from_note(Input::FromNote::kGate)});
  const auto closes = ElementsAre(Pair(0, 0));
  EXPECT_THAT(send(map, {0x90, 60, 1}), ElementsAre(Pair(0, 1)));
  send(map, {0x91, 60, 1});
  EXPECT_THAT(send(map, {0x80, 60, 0}), ElementsAre(Pair(0, 1)));
  EXPECT_THAT(send(map, {0x91, 60, 0}), closes);

  send(map, {0x90, 60, 1});
  send(map, {0xB0, 64, 127});
  EXPECT_THAT(send(map, {0x80, 60, 0}), IsEmpty());
  EXPECT_THAT(send(map, {0xB0, 64, 0}), closes);

  send(map, {0x90, 60, 1});
  EXPECT_THAT(send(map, {0xB0, 123, 0}), closes);
}

TEST(MidiMap, FreeControllersTakeTheKnobsUnlessThePatchNamesOne) {
  std::vector inputs{input(Input::Type::kNumber), input(Input::Type::kNumber, {-1, 126}),
                     input(Input::Type::kChoice), input(Input::Type::kNumber, {20, 20000})};
  inputs[2].options = {"a", "b", "c"};
  MidiMap map(inputs);
  EXPECT_THAT(send(map, {0xB0, 20, 10}), ElementsAre(Pair(1, FloatEq(9))));
  EXPECT_THAT(send(map, {0xB0, 21, 127}), ElementsAre(Pair(2, 2)));
  EXPECT_THAT(send(map, {0xB0, 21, 64}), ElementsAre(Pair(2, 1)));
  EXPECT_THAT(send(map, {0xB0, 22, 64}), ElementsAre(Pair(3, testing::FloatNear(650, 1))));

  inputs[0].range = {0, 1};
  inputs[0].cc = 1;
  MidiMap declared(inputs);
  EXPECT_THAT(send(declared, {0xB0, 20, 10}), IsEmpty());
  EXPECT_THAT(send(declared, {0xB0, 1, 127}), ElementsAre(Pair(0, 1)));
}

TEST(MidiMap, NoMessageAllocatesLocksOrOverflows) {
  std::vector inputs{from_note(Input::FromNote::kGate), input(Input::Type::kTrigger)};
  inputs[0].cc = 64;
  MidiMap map(inputs);
  std::size_t most = 0;
  const test::RealtimeCounter counter;
  for (int i = 0; i < 1 << 16; ++i) {
    const std::array<std::uint8_t, 3> message{static_cast<std::uint8_t>(i),
                                              static_cast<std::uint8_t>(i >> 8),
                                              static_cast<std::uint8_t>(i % 131)};
    most = std::max(most, map.translate(message).size());
    most = std::max(most, map.translate(std::span(message).first(i % 3)).size());
  }
  EXPECT_EQ(counter.allocations() + counter.locks(), 0);
  EXPECT_THAT(most, testing::AllOf(testing::Gt(0), testing::Le(map.max_events())));
}

}  // namespace
}  // namespace thrum
