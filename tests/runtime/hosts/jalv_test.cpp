// An exported instrument, played over JACK MIDI in jalv.
#include <gmock/gmock.h>

#include <csignal>

#include "base/audio/audio_reader.h"
#include "tests/support/jack_rig.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

// It draws nothing between hits, so it sounds the same whenever the note comes.
constexpr const char* kBell = R"(thrum: 1
inputs:
  hit: {type: trigger}
  pitch: {default: 1, min: 0.1, max: 10, midi: ratio}
  ring: {default: 1, min: 0.5, max: 4}
nodes:
  tap: {type: impulse, trigger: hit}
  body:
    type: resonator_bank
    in: tap
    pitch: pitch
    damping: 1 / ring
    modes: [{freq: 440, decay: 0.3, gain: 0.5}, {freq: 1230, decay: 0.2, gain: 0.2}]
outputs: {out: body}
)";

TEST(Jalv, ANoteSoundsAsRenderedWithItsPitchAndVelocity) {
  const TempFolder folder;
  const std::string patch = folder.write("bell.yaml", kBell);
  ASSERT_EQ(
      run_thrum({"export", "lv2", patch, "-o", folder / "lv2", "--uri", "urn:test:bell"}).status,
      0);
  ASSERT_EQ(run_thrum({"render", patch, "-o", folder / "bell.wav", "--rate",
                       std::to_string(JackServer::kRate), "--duration", "0.5", "--set", "ring=2",
                       "--set", "pitch=2", "--set", "hit=0.787401575"})
                .status,
            0);
  const Samples rendered = read_audio(folder / "bell.wav").channels[0];

  JackServer server;
  server.start();
  JackRig rig(server);
  Launch launch = server.launch();
  launch.environment.push_back("LV2_PATH=" + folder / "lv2");
  Process jalv({"jalv", "-i", "-n", "bell", "-c", "ring=2", "urn:test:bell"}, launch);
  for (const auto& wire : {std::pair{"bell:out", "rig:left"}, {"rig:keys", "bell:midi"}}) {
    ASSERT_TRUE(eventually([&] {
      return Process({"jack_connect", wire.first, wire.second}, launch).wait().status == 0;
    })) << jalv.err();
  }
  // JACK takes up a new connection a cycle late; a note off waits for one and plays nothing.
  for (int i = 0; i < 4; ++i) ASSERT_TRUE(rig.send_midi(0x80, 0, 0));
  ASSERT_TRUE(rig.send_midi(0x90, 72, 100));
  ASSERT_TRUE(rig.hear_more(static_cast<int>(rendered.size())));
  Samples heard = rig.heard();
  heard.resize(rendered.size());
  EXPECT_GT(peak(rendered), 0.3);
  EXPECT_LT(max_difference(heard, rendered), 1e-5);
  jalv.signal(SIGINT);
  jalv.wait();
}

}  // namespace
}  // namespace thrum::test
