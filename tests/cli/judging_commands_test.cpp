// `thrum compare` with outside models, and `thrum fit auto`, as a user runs them.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>

#include "base/files/files.h"
#include "base/yaml/yaml.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"
#include "tests/support/npy.h"

namespace thrum::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;

class JudgingCommands : public testing::Test {
 protected:
  JudgingCommands() {
    folder_.write("a.npy", npy_table(1, {-1, 1}));
    folder_.write("b.npy", npy_table(1, {1, 7}));
    std::vector<float> knocks = white_noise(24000);
    for (std::size_t n = 0; n < knocks.size(); ++n) knocks[n] *= std::exp(-(n % 4000 / 400.0));
    folder_.write("knocks.wav", wav_bytes({knocks, knocks}, 16000));
    folder_.write("hiss.wav", wav_bytes({white_noise(32000)}, 16000));
  }

  Outcome thrum(const std::vector<std::string>& words, int status = 0,
                const std::vector<std::string>& environment = {}) const {
    Outcome outcome = run_thrum(words, {folder_.path(), environment});
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  static double number(const Yaml& json, const char* key) {
    return std::stod(json.find(key)->text);
  }

  TempFolder folder_;
};

TEST_F(JudgingCommands, CompareSaysWhichEmbeddingAndWarnsOfSmallSets) {
  const Outcome text = thrum({"compare", "knocks.wav", "hiss.wav"});
  EXPECT_THAT(text.out, AllOf(HasSubstr("Embedding: built-in thrum-auditory-1, 64 dimensions"),
                              testing::ContainsRegex("Knocks +6.000 +-")));
  EXPECT_THAT(text.err, HasSubstr("warning: 'hiss.wav' is too small a set, with 3 vectors"));
  const Yaml json = parse_yaml(thrum({"compare", "knocks.wav", "hiss.wav", "--json"}).out, "out");
  const Yaml same = parse_yaml(thrum({"compare", "hiss.wav", "hiss.wav", "--json"}).out, "out");
  for (const char* key : {"texture_distance", "frechet_distance", "mmd"}) {
    EXPECT_GT(number(json, key), 0.3) << key;
    EXPECT_EQ(number(same, key), 0) << key;
  }
  EXPECT_EQ(number(*json.find("knock_count")->find("a"), "mean"), 6);
  EXPECT_EQ(json.find("pca")->find("b")->items.size(), 3U);
  EXPECT_EQ(json.find("warnings")->items.size(), 2U);
}

TEST_F(JudgingCommands, CompareTakesAnOutsideModelsTables) {
  folder_.write("p.npy", npy_table(2, {0.5, 0, 0, 0.25}));
  for (std::vector<std::string> words :
       {std::vector<std::string>{"compare", "a.npy", "b.npy"},
        {"compare", "knocks.wav", "hiss.wav", "--embeddings-a=a.npy", "--embeddings-b=b.npy"}}) {
    words.insert(words.end(), {"--probabilities-b=p.npy", "--json", "--plot=p.png"});
    const Outcome outcome = thrum(words);
    const Yaml json = parse_yaml(outcome.out, "out");
    EXPECT_EQ(json.find("embedding")->find("name")->text, "outside");
    EXPECT_EQ(json.find("embedding")->find("b")->find("name")->text, "b.npy");
    EXPECT_NEAR(number(json, "frechet_distance"), 16 + 8, 1e-5);
    EXPECT_NEAR(number(json, "kid"), 0 + 512 - (0 - 216 + 8 + 512) / 2.0, 1e-4);
    EXPECT_NEAR(number(json, "mmd"), 8 - 1 - 3, 1e-5);
    EXPECT_NEAR(number(json, "inception_score_b"), 2, 1e-5);
    EXPECT_EQ(json.find("mrstft") != nullptr, words[1] == "knocks.wav");
    EXPECT_THAT(outcome.err, HasSubstr("scaled to sum to 1"));
    EXPECT_TRUE(read_file(folder_ / "p.png").starts_with("\x89PNG"));
  }
}

TEST_F(JudgingCommands, CompareRefusesTablesThatDoNotSuit) {
  const std::string wide = npy_table(2, {-3, 0.5});
  folder_.write("wide.npy", wide);
  EXPECT_THAT(thrum({"compare", "a.npy", "wide.npy"}, 1).err, HasSubstr("from one model"));
  EXPECT_THAT(thrum({"compare", "a.npy", "b.npy", "--probabilities-a=wide.npy"}, 1).err,
              HasSubstr("softmax"));
  thrum({"compare", "a.npy", "hiss.wav"}, 2);
  thrum({"compare", "hiss.wav", "hiss.wav", "--embeddings-a=a.npy"}, 2);
  thrum({"compare", "wide.npy", "wide.npy", "--plot=wide.npy"}, 1);
  EXPECT_EQ(read_file(folder_ / "wide.npy"), wide);
}

TEST_F(JudgingCommands, FitAutoLeavesOnlyTheFilesOfThePatchThatItKept) {
  fs::create_directory(folder_ / "out");
  const std::string report =
      thrum({"fit", "auto", "knocks.wav", "-o", "out/p.yaml"}, 0, {"THRUM_PROGRESS=json"}).err;
  EXPECT_THAT(report,
              AllOf(HasSubstr("{\"fraction\""), HasSubstr("a run of events: 6 hits"),
                    testing::ContainsRegex("likeness +length +variation +replay +size +CPU"),
                    HasSubstr(" dictionary "), HasSubstr(" velvet "), HasSubstr("kept ")));
  // The patch needs every file that is there.
  thrum({"render", "out/p.yaml"});
  const std::vector<fs::path> files(fs::directory_iterator(folder_ / "out"), {});
  for (const fs::path& file : files) {
    fs::rename(file, folder_ / "aside");
    thrum({"check", "out/p.yaml"}, 1);
    fs::rename(folder_ / "aside", file);
  }
}

TEST_F(JudgingCommands, FitAutoTakesAKindAndRefusesSilence) {
  EXPECT_THAT(thrum({"fit", "auto", "knocks.wav", "--kind=texture"}).err,
              AllOf(HasSubstr("as asked"), HasSubstr("% new"), HasSubstr("lose its rhythm")));
  folder_.write("none.wav", wav_bytes({std::vector<float>(900)}, 48000));
  EXPECT_THAT(thrum({"fit", "auto", "none.wav"}, 1).err, HasSubstr("'none.wav' is silent"));
  EXPECT_FALSE(fs::exists(folder_ / "none.yaml"));
}

}  // namespace
}  // namespace thrum::test
