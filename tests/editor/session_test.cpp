// The session with no widgets: what reaches the engine, what is heard, and what is never lost.
#include "editor/session.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <numbers>

#include "editor/document/edits.h"
#include "editor/document/wiring.h"
#include "editor/recovery.h"
#include "nodes/registry.h"
#include "runtime/devices/devices.h"
#include "tests/support/jack_rig.h"
#include "tests/support/measure.h"

namespace thrum::editor {
namespace {

using test::Samples;
using testing::HasSubstr;

constexpr const char* kHum = R"(thrum: 1
inputs:
  level: {default: 0.5, min: 0, max: 1}
nodes:
  hum: {type: oscillator, freq: 100}
  hiss: {type: noise}
outputs:
  out: hum * level
)";

class EditorSession : public testing::Test {
 protected:
  void open(const std::string& text) {
    session_.open(folder_.write("patch.yaml", text));
    settle();
  }

  bool until(const std::function<bool()>& done) {
    return test::eventually([&] {
      session_.poll();
      return done();
    });
  }

  void settle() {
    ASSERT_TRUE(until([&] { return !session_.player().busy(); }));
    session_.poll();
  }

  // The left channel, after any fade.
  Samples hear(int frames = 4800) {
    settle();
    Samples left(frames);
    Samples right(frames);
    for (int pass = 0; pass < 2; ++pass)
      session_.player().process({}, std::array{left.data(), right.data()}, frames);
    return left;
  }

  float traced_peak() {
    settle();
    return std::ranges::max(session_.player().trace().columns(), {}, &Trace::Column::high).high;
  }

  test::TempFolder folder_;
  Session session_{builtin_nodes()};
};

TEST_F(EditorSession, MovingABoxNeverTouchesTheEngine) {
  open(kHum);
  ASSERT_EQ(session_.player().loads(), 1);
  session_.edit_and_place("Move", [](Draft&) { return Positions{{"hum", {5, 500}}}; });
  session_.undo();
  session_.redo();
  session_.save_as(session_.document().path());
  settle();
  EXPECT_THAT(session_.document().text(), HasSubstr("hum: [5, 500]"));
  EXPECT_EQ(session_.player().loads(), 1);
  session_.set_value({"hum", "freq"}, "200");
  settle();
  EXPECT_EQ(session_.player().loads(), 2);
}

TEST_F(EditorSession, AProbeIsPlottedButNeitherHeardNorSaved) {
  open(kHum);
  EXPECT_NEAR(traced_peak(), 0.5, 0.01);
  const Samples before = hear();
  session_.set_probe(Source{"hiss", "out"});
  EXPECT_GT(traced_peak(), 0.9);
  EXPECT_LT(test::max_difference(hear(), before), 1e-4);
  EXPECT_EQ(session_.document().bytes(), kHum);
}

TEST_F(EditorSession, AFaultLeavesTheOldSoundPlaying) {
  open(kHum);
  session_.set_value({"hum", "freq"}, "3 ms");
  EXPECT_NEAR(test::amplitude_at(hear(), 100, 48000), 0.5, 0.01);
  EXPECT_TRUE(session_.stalled());
  EXPECT_EQ(session_.faults().at(0).box, "hum");
}

TEST_F(EditorSession, ASubPatchIsHeardAndProbedWithinItsParentBeforeItIsSaved) {
  open(kHum);
  session_.select({"hum"});
  EXPECT_FALSE(session_.group(folder_ / "patch.yaml"));
  ASSERT_TRUE(session_.group(folder_ / "part.yaml"));
  session_.enter("part");
  session_.set_value({"hum", "freq"}, "300");
  session_.set_probe(Source{"hum", "out"});
  EXPECT_NEAR(test::amplitude_at(hear(), 300, 48000), 0.5, 0.01);
  EXPECT_NEAR(traced_peak(), 1, 0.01);
  EXPECT_EQ(session_.unsaved().size(), 2);
  session_.leave();
  EXPECT_NEAR(test::amplitude_at(hear(), 100, 48000), 0.5, 0.01);

  folder_.write("part.yaml", "thrum: 1\noutputs: {hum: 0.25}\n");
  EXPECT_TRUE(until([&] { return hear().back() == 0.125F; }));
}

TEST_F(EditorSession, AnAuditionTakesThePatchsPlace) {
  open(kHum);
  session_.audition(folder_.write("it's, a #take.wav",
                                  test::wav_bytes({test::sine(48000, 1000, 48000, 0.25)}, 48000)));
  const Samples heard = hear();
  EXPECT_NEAR(test::amplitude_at(heard, 1000, 48000), 0.25, 0.01);
  EXPECT_LT(test::amplitude_at(heard, 100, 48000), 1e-3);
  session_.audition("");
  EXPECT_NEAR(test::amplitude_at(hear(), 100, 48000), 0.5, 0.01);
}

TEST_F(EditorSession, OutsideEditsReloadUnlessThereIsUnsavedWork) {
  open(kHum);
  const std::string theirs = std::string(kHum) + "# theirs\n";
  folder_.write("patch.yaml", theirs);
  EXPECT_TRUE(until([&] { return session_.document().text() == theirs; }));
  EXPECT_FALSE(session_.document().modified());

  session_.set_value({"hum", "freq"}, "200");
  const std::string mine = session_.document().text();
  folder_.write("patch.yaml", kHum);
  ASSERT_TRUE(until([&] { return session_.conflicts(); }));
  EXPECT_EQ(session_.document().text(), mine);
  session_.resolve_conflict(true);
  EXPECT_EQ(session_.document().text(), kHum);
  session_.undo();
  EXPECT_EQ(session_.document().text(), mine);

  session_.redo();
  std::filesystem::remove(folder_ / "patch.yaml");
  EXPECT_TRUE(until([&] { return session_.document().modified(); }));
}

TEST_F(EditorSession, OnlyAnEditorThatHasStoppedLeavesWorkToRecover) {
  open(kHum);
  session_.set_value({"hum", "freq"}, "200");
  const Recovery other(folder_ / "autosave");
  {
    Recovery crashing(folder_ / "autosave");
    crashing.keep(session_.unsaved());
    EXPECT_TRUE(other.abandoned().empty());
  }
  ASSERT_EQ(other.abandoned().size(), 1);
  std::filesystem::remove(folder_ / "patch.yaml");
  Session next(builtin_nodes());
  next.recover(other.abandoned()[0]);
  EXPECT_EQ(next.document().text(), session_.document().text());
  EXPECT_TRUE(next.document().modified());
}

TEST_F(EditorSession, ASaveThatFailsKeepsTheFileAndTheWork) {
  open(kHum);
  session_.set_value({"hum", "freq"}, "173");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit full{20, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &full);
  EXPECT_THAT([&] { session_.save_as(folder_ / "patch.yaml"); },
              testing::ThrowsMessage<Error>(HasSubstr("patch.yaml': File too large")));
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(read_file(folder_ / "patch.yaml"), kHum);
  EXPECT_TRUE(session_.document().modified());
  session_.save_as(folder_ / "patch.yaml");
  EXPECT_THAT(read_file(folder_ / "patch.yaml"), HasSubstr("freq: 173"));
}

TEST_F(EditorSession, ALostDeviceIsNamedAndEditingGoesOn) {
  test::JackServer server;
  silence_device_libraries();
  server.start_for_this_process();
  session_.player().open_device({});
  open(kHum);
  session_.set_value({"hum", "freq"}, "173");
  server.stop(SIGKILL);
  EXPECT_TRUE(until([&] { return session_.notice().find("has gone away") != std::string::npos; }));
  session_.set_value({"hiss", "gain"}, "0.25");
  settle();
  session_.save_as(folder_ / "patch.yaml");
  EXPECT_THAT(read_file(folder_ / "patch.yaml"),
              testing::AllOf(HasSubstr("freq: 173"), HasSubstr("gain: 0.25")));
}

TEST_F(EditorSession, LiveEditsUnderJackLeaveNoDiscontinuity) {
  test::JackServer server;
  silence_device_libraries();
  server.start_for_this_process();
  test::JackRig rig(server);
  Player& player = session_.player();
  player.open_device({"rig"});
  player.open_midi("rig:keys");
  open(kHum);
  ASSERT_TRUE(rig.hear_more(4410));

  const auto edit = [&](const Session::Edit& change) {
    EXPECT_TRUE(session_.edit("Edit", change)) << session_.notice();
  };
  const std::vector<std::function<void()>> steps{
      [&] {
        session_.set_value({"hum", "freq"}, "173");
      },
      [&] {
        edit([](Draft& draft) {
          insert_on_wire(draft, add_box(draft, Box::Role::kNode, "filter"), {"hum", "out"},
                         {"outputs.out"});
        });
      },
      [&] {
        session_.set_value({"filter", "mode"}, "highpass");
      },
      [&] { edit([](Draft& draft) { toggle_bypass(draft, {"filter"}); }); },
      [&] {
        session_.set_probe(Source{"hiss", "out"});
      },
      [&] { session_.rename("hum", "tone"); },
      [&] { player.set("level", 0.2); },
      [&] {
        session_.set_value({"tone", "freq"}, "nonsense");
      },
      [&] { session_.undo(); },
      [&] { player.set_muted(true); },
      [&] { player.set_muted(false); },
      [&] { edit([](Draft& draft) { remove_boxes(draft, {"tone"}); }); },
      [&] { session_.undo(); },
      [&] { open(kHum); },
      [&] { session_.set_value({"outputs.out"}, "level"); },
      [&] { rig.send_midi(0xB0, 20, 127); }};
  for (const auto& step : steps) {
    step();
    settle();
    ASSERT_TRUE(rig.hear_more(2000));
  }
  EXPECT_TRUE(until([&] { return rig.latest() == 1 && player.moved_inputs().contains("level"); }));
  player.open_midi("");
  player.close_device();
  ASSERT_TRUE(rig.hear_more(2000));

  // The tone's own slope, and that of a crossfade between opposite peaks.
  const Samples heard = rig.heard();
  const double rate = test::JackServer::kRate;
  EXPECT_LT(test::max_step(heard), 0.5 * 2 * std::numbers::pi * 173 / rate + 1 / (0.02 * rate));
  EXPECT_GT(test::amplitude_at(heard, 173, rate), 0.01);
}

}  // namespace
}  // namespace thrum::editor
