// What MIDI notes sound like. The patches write their inputs out, so each sample can be foretold.
#include <gmock/gmock.h>

#include "runtime/offline/render.h"
#include "runtime/score/midi_map.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::FloatNear;

struct Message {
  int tick;  // of 48 frames
  std::array<std::uint8_t, 3> bytes;
};
using Messages = std::vector<Message>;

constexpr int kTickFrames = 48;
constexpr const char* kInputs =
    "inputs: {hit: {type: trigger}, n: {midi: note}, f: {default: 440, midi: freq}, "
    "v: {midi: velocity}, g: {midi: gate}, knob: {default: 1}}\n";
constexpr const char* kSynth =
    "nodes:\n  e: {type: envelope, trigger: hit, gate: g, sustain: 1, release: 5 ms}\n"
    "  o: {type: oscillator, freq: f}\noutputs: {out: o * e}";

Message on(int tick, std::uint8_t key, std::uint8_t velocity = 127) {
  return {tick, {0x90, key, velocity}};
}
Message off(int tick, std::uint8_t key) { return {tick, {0x80, key, 0}}; }

// 500 ticks to a quarter note of 0.5 s. The track ends at tick 100.
std::string midi_file(const Messages& messages) {
  std::string track;
  int now = 0;
  for (const auto& [tick, bytes] : messages) {
    track += static_cast<char>(tick - std::exchange(now, tick));
    track.append(bytes.begin(), bytes.end());
  }
  track += {static_cast<char>(100 - now), '\xFF', '\x2F', 0};
  return std::string("MThd\0\0\0\6\0\0\0\1\1\xF4MTrk\0\0\0", 21) + static_cast<char>(track.size()) +
         track;
}

std::shared_ptr<const Program> mono(const std::string& body) {
  return compile_patch(kInputs + body);
}

std::shared_ptr<const Program> pool(
    const std::string& voice,
    const std::string& wires = "voices: 4, hit: hit, n: n, f: f, v: v, g: g") {
  return compile_patch(
      kInputs + ("nodes: {it: {type: patch, file: voice.yaml, " + wires + "}}\noutputs: {out: it}"),
      {.files = {{"voice.yaml", "thrum: 1\n" + (kInputs + voice)}}});
}

// Also checks that the block size changes nothing.
Samples perform(const std::shared_ptr<const Program>& program, const Messages& messages) {
  RenderJob job{.program = program, .duration_seconds = 0.1};
  job.score = parse_score(midi_file(messages), "s.mid", program->inputs, 48000);
  Samples sound = render_audio(job, 0).channels[0];
  for (const int block : {1, 37}) {
    job.block_frames = block;
    EXPECT_EQ(max_difference(render_audio(job, 0).channels[0], sound), 0) << block;
  }
  return sound;
}

Samples at_ticks(const Samples& sound, std::initializer_list<int> ticks) {
  Samples values;
  for (const int tick : ticks) values.push_back(sound[tick * kTickFrames]);
  return values;
}

TEST(MidiNotes, AChordIsTheSumOfItsNotesPlayedAlone) {
  const std::vector<Messages> notes{
      {on(3, 60, 100), off(20, 60)}, {on(3, 64, 40), off(40, 64)}, {on(3, 67, 70), off(60, 67)}};
  Samples sum(4800);
  for (const Messages& note : notes) {
    std::ranges::transform(perform(pool(kSynth), note), sum, sum.begin(), std::plus());
  }
  EXPECT_GT(peak(sum), 1);
  const Messages chord{notes[0][0], notes[1][0], notes[2][0],
                       notes[0][1], notes[1][1], notes[2][1]};
  EXPECT_LT(max_difference(perform(pool(kSynth), chord), sum), 1e-6);
  const auto latched = pool(kSynth, "voices: 4, hit: hit, f: f, g: g, latch: [f, g]");
  EXPECT_LT(max_difference(perform(latched, chord), sum), 1e-6);
}

TEST(MidiNotes, EachVoiceWorksOutFormulasForItsOwnNote) {
  const Messages chord{on(0, 40, 127), on(0, 70, 127), on(0, 80, 127), off(10, 70), off(20, 80)};
  const char* voice = "outputs: {out: n * g}";
  EXPECT_THAT(at_ticks(perform(pool(voice, "voices: 4, hit: hit, n: 2 * n + knob, g: g"), chord),
                       {5, 15, 25}),
              ElementsAre(81 + 141 + 161, 81 + 161, 81));
  // A split keyboard: the low note takes none of the two voices.
  EXPECT_THAT(at_ticks(perform(pool(voice, "voices: 2, hit: hit * (n > 60), n: n, g: g"),
                               {on(0, 70), on(0, 80), on(0, 40)}),
                       {20}),
              ElementsAre(150));
}

TEST(MidiNotes, AChordTooLargeForThePoolPlaysItsLastNotes) {
  Messages chord;
  for (std::uint8_t key = 1; key <= 12; ++key) chord.push_back(on(1, key));
  EXPECT_THAT(at_ticks(perform(pool("outputs: {out: n}"), chord), {0, 1, 50}),
              ElementsAre(0, 42, 42));
}

TEST(MidiNotes, WithoutVoicesAChordIsNoLouderThanItsLastNote) {
  EXPECT_LT(max_difference(perform(mono(kSynth), {on(3, 60, 90), on(3, 64, 90), on(3, 67, 50)}),
                           perform(mono(kSynth), {on(3, 67, 50)})),
            1e-6);
}

TEST(MidiNotes, OneVoiceReturnsToTheKeyThatIsStillHeld) {
  const Messages keys{on(0, 50), on(10, 60), on(20, 70), off(30, 60), off(40, 70), off(50, 50)};
  const char* voice = "outputs: {out: n * g}";
  for (const auto& program :
       {mono(voice), pool(voice, "voices: 1, hit: hit, n: n, g: g, latch: [n]")}) {
    EXPECT_THAT(at_ticks(perform(program, keys), {9, 19, 29, 39, 40, 50}),
                ElementsAre(50, 60, 70, 70, 50, 0));
  }
}

TEST(MidiNotes, ThePedalHoldsEachVoiceUntilItIsLifted) {
  const Messages keys{on(0, 10),  on(0, 20),   {5, {0xB0, 64, 127}}, off(10, 10),
                      on(15, 40), off(20, 40), {30, {0xB0, 64, 0}}};
  EXPECT_THAT(at_ticks(perform(pool("outputs: {out: n * g}"), keys), {12, 25, 30}),
              ElementsAre(30, 70, 20));
}

TEST(MidiNotes, BackToBackNotesEachStartAGatedEnvelope) {
  for (const std::string trigger : {"", "trigger: hit, "}) {
    const auto program =
        mono("nodes: {e: {type: envelope, " + trigger +
             "gate: g, attack: 0, decay: 5 ms, sustain: 0.25, release: 1 ms}}\noutputs: {out: e}");
    for (const Messages& notes : std::vector<Messages>{
             {on(0, 60), off(32, 60), on(32, 62), off(70, 62)},
             {on(0, 60), on(32, 62), off(32, 60), off(70, 62)},
             {on(0, 60), on(32, 60), off(32, 60), off(70, 60)},
             {on(0, 60), on(32, 60), off(40, 60), off(70, 60)},
             {on(0, 60), off(32, 60), on(32, 62), on(32, 65), off(70, 62), off(70, 65)},
             {on(0, 60),
              {1, {0xB0, 64, 127}},
              off(20, 60),
              on(32, 62),
              {40, {0xB0, 64, 0}},
              off(70, 62)}}) {
      const Samples sound = perform(program, notes);
      EXPECT_GT(peak(std::span(sound).subspan(32 * kTickFrames, 2)), 0.99) << trigger;
      EXPECT_THAT(at_ticks(sound, {31, 69, 80}), ElementsAre(0.25, 0.25, 0)) << trigger;
    }
  }
}

TEST(MidiNotes, BendGlidesTheNotesOfItsChannelOverItsRange) {
  const Messages up{on(0, 69), {10, {0xE0, 127, 127}}, {30, {0xE0, 0, 0}}, {50, {0xB0, 121, 0}}};
  for (const auto& program : {mono("outputs: {out: f}"), pool("outputs: {out: f}")}) {
    EXPECT_THAT(at_ticks(perform(program, up), {10, 15, 20, 40, 60}),
                testing::Pointwise(FloatNear(0.001), {440.0, 466.942, 493.883, 391.995, 440.0}));
  }
  const Messages octave{{0, {0xB1, 101, 0}},  {0, {0xB1, 100, 0}},  {0, {0xB1, 6, 12}},
                        {0, {0xE1, 0, 0x60}}, {1, {0x91, 20, 127}}, on(1, 40),
                        {10, {0xE1, 0, 0}}};
  EXPECT_THAT(at_ticks(perform(pool("outputs: {out: n}"), octave), {1, 30}),
              ElementsAre(FloatNear(26 + 40, 0.001), 8 + 40));
}

TEST(MidiNotes, AFloodNeitherAllocatesNorLeavesANoteHanging) {
  const auto program = pool("outputs: {out: g}");
  Instance instance(program);
  MidiMap map(program->inputs, 100);
  Random random(1);
  std::array<float, 64> samples{};
  const std::array out{samples.data()};
  const auto send = [&](int status, int first, int second) {
    const std::array message{static_cast<std::uint8_t>(status), static_cast<std::uint8_t>(first),
                             static_cast<std::uint8_t>(second)};
    for (const Event& event : map.translate(message)) instance.set(event);
  };
  const RealtimeCounter counter;
  for (int i = 1; i <= 9999; ++i) {
    send(std::array{0x80, 0x90, 0x90, 0xB0, 0xE0}[random.below(5)] + random.below(3),
         random.below(120), random.below(128));
    if (i % 2000 == 0) instance.process({}, out, samples.size());
  }
  for (int channel = 0; channel < 3; ++channel) send(0xB0 + channel, 123, 0);
  instance.process({}, out, samples.size());
  EXPECT_EQ(counter.allocations() + counter.locks(), 0);
  EXPECT_EQ(samples.back(), 0);
}

}  // namespace
}  // namespace thrum::test
