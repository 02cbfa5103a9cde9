// What the program writes to standard error under THRUM_MESSAGES and THRUM_PROGRESS.
#include <gmock/gmock.h>

#include "tests/support/command.h"

namespace thrum::test {
namespace {

using testing::StartsWith;

Outcome render_silence(const std::vector<std::string>& environment) {
  const TempFolder folder;
  folder.write("a.yaml", "thrum: 1\ninputs: {x: {default: 0}}\noutputs: {out: x}\n");
  return run_thrum({"render", "a.yaml", "--duration", "1"}, {folder.path(), environment});
}

TEST(Console, JsonMessagesTellTheirKind) {
  const std::string json = "THRUM_MESSAGES=json";
  EXPECT_EQ(render_silence({json}).err,
            "{\"kind\": \"warning\", \"text\": \"a.wav: the sound is silent\"}\n"
            "{\"kind\": \"note\", \"text\": \"wrote a.wav (1.000 s)\"}\n");
  const Outcome refused = run_thrum({"render", "a", "\"b\""}, {.environment = {json}});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, StartsWith(R"({"kind": "error", "text": "unexpected argument '\"b\"'"})"
                                      "\n{\"kind\": \"hint\", "));
}

// Only the first line of JSON progress is due at once; how many follow depends on the clock.
TEST(Console, JsonProgressStartsAtOnce) {
  EXPECT_THAT(render_silence({"THRUM_PROGRESS=json"}).err,
              StartsWith("{\"fraction\": null, \"text\": \"rendering a.yaml (0 s of sound)\"}\n"));
}

TEST(Console, TestsRunTheProgramWithoutProgress) {
  EXPECT_EQ(Process({"printenv", "THRUM_PROGRESS"}).wait().out, "none\n");
  EXPECT_EQ(render_silence({}).err,
            "thrum: warning: a.wav: the sound is silent\nthrum: wrote a.wav (1.000 s)\n");
}

}  // namespace
}  // namespace thrum::test
