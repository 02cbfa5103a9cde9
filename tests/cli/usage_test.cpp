// The program's frame, `check` and `nodes`, through the built binary.
#include <gmock/gmock.h>

#include "base/audio/audio_reader.h"
#include "base/files/files.h"
#include "nodes/registry.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Usage, HelpAndVersionGoToStandardOutput) {
  EXPECT_THAT(run_thrum({"--help"}).out, HasSubstr("render"));
  EXPECT_THAT(run_thrum({"--version"}).out, testing::MatchesRegex("thrum [0-9.]+\n"));
  const Outcome help = run_thrum({"render", "--help"});
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out, HasSubstr("--shard I/N"));
  EXPECT_EQ(run_thrum({"help", "render"}).out, help.out);
}

TEST(Usage, EachSimdSettingRendersNearlyTheSameAndAnUnknownOneIsRefused) {
  const TempFolder folder;
  const auto render = [&](const std::string& simd) {
    return run_thrum({"render", "thesis/wind", "--duration", "0.2", "-o", folder / (simd + ".wav")},
                     {.environment = {"THRUM_SIMD=" + simd}});
  };
  const auto sound = [&](const std::string& simd) {
    EXPECT_EQ(render(simd).status, 0);
    return decode_audio(read_file(folder / (simd + ".wav")), simd).channels[0];
  };
  const std::vector<float> widest = sound("avx512");
  for (const std::string simd : {"avx2", "sse4", "scalar"}) {
    EXPECT_GT(snr_db(sound(simd), widest), 60) << simd;
  }
  const Outcome refused = render("mmx");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("THRUM_SIMD takes"));
}

TEST(Usage, BadUsageExitsWithTwoAndSaysWhy) {
  for (const auto& [words, cause] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{}, "Usage: thrum"},
           {{"rendr"}, "did you mean 'render'?"},
           {{"render"}, "PATCH is required"},
           {{"check"}, "PATCH is required"},
           {{"render", "a", "b"}, "unexpected argument 'b'"},
           {{"render", "--durtion", "2", "a"}, "did you mean '--duration'?"},
           {{"render", "a", "-o"}, "--output needs a value"},
           {{"render", "a", "-o", "--stats"}, "--output needs a value"},
           {{"render", "a", "--rate", "5"}, "8000 to 192000 Hz"},
           {{"render", "a", "--duration", "-1"}, "outside its range"},
           {{"render", "a", "--duration", "2Hz"}, "a time is needed"},
           {{"render", "a", "--block", "1.5"}, "not a whole number"},
           {{"render", "a", "--seed", "-1"}, "not a whole number"},
           {{"render", "a", "--set", "size"}, "not INPUT=VALUE"},
           {{"render", "a", "--format", "mp3"}, "float32, pcm16 or pcm24"},
           {{"render", "a", "--normalize", "-1"}, "write -1dB"},
           {{"render", "a", "--shard", "1/2"}, "needs --count"},
           {{"render", "a", "--count", "4", "--shard", "0/2"}, "1 to 2"},
           {{"render", "a", "--count", "4", "-o", "a.wav"}, "names a folder"}}) {
    const Outcome outcome = run_thrum(words);
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(outcome.out, "");
  }
}

TEST(Check, ReportsEveryPatchAndFailsOnlyForErrors) {
  const TempFolder folder;
  folder.write("bad.yaml", "thrum: 1\nnodes:\n  a: {type: impulze}\noutputs: {out: a}\n");
  folder.write("spare.yaml",
               "thrum: 1\nnodes: {a: {type: impulse}, b: {type: impulse}}\noutputs: {out: a}\n");
  const Outcome all = run_thrum({"check", "bad.yaml", "no.yaml", "spare.yaml"}, {folder.path()});
  EXPECT_EQ(all.status, 1);
  EXPECT_THAT(all.err, StartsWith("thrum: bad.yaml:3:13: "));
  EXPECT_THAT(all.err, HasSubstr("no.yaml"));
  EXPECT_EQ(all.out, "spare.yaml: ok\n");

  const Outcome warned = run_thrum({"check", "spare.yaml"}, {folder.path()});
  EXPECT_EQ(warned.status, 0);
  EXPECT_THAT(warned.err, StartsWith("thrum: warning: spare.yaml:2:"));
}

TEST(Nodes, EveryFormHoldsEveryType) {
  const std::string list = run_thrum({"nodes"}).out;
  const std::string json = run_thrum({"nodes", "--json"}).out;
  const std::string page = run_thrum({"nodes", "--markdown"}).out;
  for (const NodeType& type : builtin_nodes().types()) {
    EXPECT_THAT(list, HasSubstr("  " + type.name + ' '));
    EXPECT_THAT(json, HasSubstr("\n    \"name\": \"" + type.name + '"'));
    EXPECT_THAT(page, HasSubstr("### " + type.name + '\n'));
  }
}

TEST(Nodes, DescribesOneTypeOrSuggestsIt) {
  EXPECT_THAT(run_thrum({"nodes", "impulse"}).out, HasSubstr("-1000 to 1000; default 1"));
  EXPECT_THAT(run_thrum({"nodes", "impulse", "--json"}).out, StartsWith("{"));
  const Outcome misspelt = run_thrum({"nodes", "impuls"});
  EXPECT_EQ(misspelt.status, 1);
  EXPECT_THAT(misspelt.err, HasSubstr("did you mean 'impulse'?"));
}

}  // namespace
}  // namespace thrum::test
