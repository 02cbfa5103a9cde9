// `thrum render`, through the built binary.
#include <gmock/gmock.h>

#include <cmath>
#include <csignal>
#include <map>
#include <set>
#include <thread>

#include "base/audio/audio_reader.h"
#include "base/files/files.h"
#include "tests/support/command.h"

namespace thrum::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using Words = std::vector<std::string>;
using Files = std::map<std::string, std::string>;

class RenderCommand : public testing::Test {
 protected:
  RenderCommand() {
    folder_.write("hit.yaml", R"(thrum: 1
inputs: {hit: {type: trigger}, level: {default: 0.25, min: 0, max: 100}}
nodes:
  air: {type: noise}
  strike: {type: envelope, trigger: hit, attack: 1 ms, decay: 200 ms}
outputs: {out: air * strike * level}
)");
    folder_.write("click.yaml", R"(thrum: 1
inputs: {hit: {type: trigger}, in: {type: audio}}
nodes: {click: {type: impulse, trigger: hit}}
outputs: {out: click + in}
)");
  }

  Outcome attempt(Words words) const {
    words.insert(words.begin(), "render");
    return run_thrum(words, {folder_.path()});
  }

  Outcome render(const Words& words) const {
    Outcome outcome = attempt(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome;
  }

  std::string bytes(const std::string& name) const { return read_file(folder_ / name); }
  std::vector<float> samples(const std::string& name) const {
    return read_audio(folder_ / name).mono();
  }

  Files files_in(const std::string& name) const {
    Files files;
    for (const auto& entry : fs::directory_iterator(folder_ / name)) {
      files[entry.path().filename()] = entry.is_regular_file() ? read_file(entry.path()) : "";
    }
    return files;
  }

  TempFolder folder_;
};

TEST_F(RenderCommand, WritesTheSameBytesInEveryFormatForAnyBlock) {
  for (const std::string name : {"a.wav", "a.flac", "a.ogg", "a.aiff"}) {
    render({"hit.yaml", "-o", name});
    const std::string first = bytes(name);
    for (const char* block : {"1", "441", "4096"}) {
      render({"hit.yaml", "-o", name, "--block", block});
      EXPECT_TRUE(bytes(name) == first) << name << ' ' << block;
    }
    render({"hit.yaml", "-o", name, "--seed", "1"});
    EXPECT_FALSE(bytes(name) == first) << name;
  }
}

TEST_F(RenderCommand, TakesItsRateDurationAndSettings) {
  render({"hit.yaml", "--rate", "44.1kHz", "--duration", "100 ms"});
  EXPECT_EQ(read_audio(folder_ / "hit.wav").rate, 44100);
  EXPECT_EQ(samples("hit.wav").size(), 4410);
  render({"--set", "hit=0.5", "--set", "click.gain=50%", "click.yaml"});
  EXPECT_THAT(samples("click.wav"), testing::ElementsAre(0.25));
}

TEST_F(RenderCommand, AScoreReplacesTheFirstHitAndAddsToTheInput) {
  render({"click.yaml", "--set", "hit=0.125", "--duration", "2ms", "-o", "in.wav"});
  folder_.write("score.csv", "1 ms,hit,0.5\n");
  render({"click.yaml", "--score", "score.csv", "--input", "in.wav"});
  std::vector<float> expected(96);
  expected[0] = 0.125;
  expected[48] = 0.5;
  EXPECT_EQ(samples("click.wav"), expected);
}

TEST_F(RenderCommand, NormalizesToALevelInAnySpelling) {
  for (const char* level : {"-6dB", "-6 dB", "-6dBFS", "0.5011872"}) {
    render({"hit.yaml", "--normalize", level});
    float peak = 0;
    for (const float sample : samples("hit.wav")) peak = std::max(peak, std::abs(sample));
    EXPECT_NEAR(peak, 0.5011872, 1e-6) << level;
  }
}

TEST_F(RenderCommand, ReportsClippingSilenceAndStats) {
  const Outcome clipped =
      render({"click.yaml", "--set", "hit=2", "--duration=1", "--format", "pcm16", "--stats"});
  EXPECT_THAT(clipped.err, HasSubstr("1 sample clipped (peak +6.02 dBFS)"));
  EXPECT_THAT(clipped.out, HasSubstr("length:   1.000 s"));
  EXPECT_THAT(clipped.out, HasSubstr("RMS:      -40.79 dBFS\nclipped:  1 "));
  EXPECT_THAT(render({"click.yaml", "--set", "hit=2"}).err, HasSubstr("past full scale"));
  EXPECT_THAT(render({"hit.yaml", "--set", "level=0", "--normalize", "1"}).err,
              HasSubstr("is silent"));
}

TEST_F(RenderCommand, ShardsAndJobsGiveTheSameTakesAndEachCanBeRenderedAlone) {
  render({"hit.yaml", "--count", "5", "--seed", "7", "-o", "whole", "--jobs", "1"});
  for (const char* shard : {"1/2", "2/2"}) {
    render({"hit.yaml", "--count=5", "--seed=7", "-o", "parts", "--jobs=3", "--shard", shard});
  }
  const Files whole = files_in("whole");
  EXPECT_TRUE(whole == files_in("parts"));
  std::set<std::string> distinct;
  for (const auto& file : whole) distinct.insert(file.second);
  EXPECT_EQ(distinct.size(), 6) << "five takes and their table";
  render({"hit.yaml", "--seed", "7000004"});
  EXPECT_TRUE(bytes("hit.wav") == whole.at("hit_004.wav"));
}

TEST_F(RenderCommand, AFailureGivesOneMessageAndTouchesNothing) {
  render({"click.yaml"});
  folder_.write("hit.wav", "old");
  folder_.write("bad.yaml", "thrum: 1\noutputs: {out: nothing}\n");
  folder_.write("score", "0,hit\n");
  folder_.write("bad.csv", "0,hit\n1,bang\n");
  fs::create_symlink("hit.yaml", folder_ / "link.wav");
  const Files before = files_in(".");
  for (const auto& [words, cause] : std::vector<std::pair<Words, std::string>>{
           {{"bad.yaml", "-o", "hit.wav"}, "bad.yaml:2:"},
           {{"missing.yaml", "--count", "2", "-o", "takes"}, "missing.yaml"},
           {{"hit.yaml", "--set", "levl=1"}, "did you mean 'level'?"},
           {{"hit.yaml", "--score", "bad.csv"}, "bad.csv:2:3:"},
           {{"hit.yaml", "--input", "click.wav"}, "no audio input"},
           {{"click.yaml", "--input", "hit.wav"}, "cannot read 'hit.wav' as audio"},
           {{"hit.yaml", "--plot", "no/a.png"}, "does not exist"},
           {{"hit.yaml", "-o", "a.mp3"}, "extension"},
           {{"hit.yaml", "-o", "."}, "it is a folder"},
           {{"hit.yaml", "--count", "2", "-o", "score"}, "cannot make the folder"},
           {{"hit.yaml", "--count=2", "-o", "a/b", "--extension=ogg", "--format=pcm16"}, "Vorbis"},
           {{"hit.yaml", "-o", "link.wav"}, "will not overwrite"},
           {{"hit.yaml", "--score", "score", "--plot", "./score"}, "will not overwrite"},
           {{"click.yaml", "--input", "click.wav"}, "will not overwrite"}}) {
    const Outcome outcome = attempt(words);
    EXPECT_EQ(outcome.status, 1) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
    EXPECT_TRUE(files_in(".") == before) << cause;
  }
}

bool is_writing_in(const Process& process, const fs::path& folder) {
  std::error_code error;
  for (const auto& entry :
       fs::directory_iterator("/proc/" + std::to_string(process.id()) + "/fd")) {
    if (fs::read_symlink(entry, error).parent_path() != folder) continue;
    const auto size = fs::file_size(entry, error);
    if (!error && size > 10000) return true;
  }
  return false;
}

TEST_F(RenderCommand, ASignalDuringTheWriteLeavesTheOldFileAndNoOther) {
  folder_.write("hit.flac", "old");
  const Files before = files_in(".");
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    Process process({thrum_path(), "render", "hit.yaml", "-o", "hit.flac", "--duration", "86400"},
                    {folder_.path()});
    for (int tries = 0; !is_writing_in(process, fs::canonical(folder_.path())); ++tries) {
      ASSERT_LT(tries, 150000) << process.err();
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    process.signal(signal);
    EXPECT_EQ(process.wait().status, 128 + signal);
    EXPECT_TRUE(files_in(".") == before) << signal;
  }
}

TEST_F(RenderCommand, NamesANodeThatWentNonFinite) {
  folder_.write("wild.yaml", R"(thrum: 1
nodes: {air: {type: noise}, ring: {type: filter, in: air * 1e38, q: 100}}
outputs: {out: ring * 1e-38}
)");
  EXPECT_THAT(render({"wild.yaml", "--duration", "1"}).err, HasSubstr("'ring' went non-finite"));
}

TEST_F(RenderCommand, PlotsEachTake) {
  render({"hit.yaml", "--count", "2", "--plot", "p.png"});
  EXPECT_THAT(bytes("p_001.png"), testing::StartsWith("\x89PNG"));
  EXPECT_FALSE(bytes("p_001.png") == bytes("p_002.png"));
}

}  // namespace
}  // namespace thrum::test
