// `thrum train wavegan` and `hifi-wavegan` as people run them, on tiny models.
#include <gmock/gmock.h>

#include <cmath>

#include "base/audio/audio_reader.h"
#include "base/files/files.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using Words = std::vector<std::string>;

constexpr int kRate = 16000;
// A name that YAML would misread.
constexpr const char* kHiss = "hiss: [dry], #2";

std::vector<float> decaying(std::vector<float> x) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= 0.5 * std::pow(1e-3, 1.0 * i / x.size());
  return x;
}

double brightness_db(const std::vector<float>& x) {
  return band_level_db(x, 2000, 6000, kRate) - band_level_db(x, 100, 300, kRate);
}

class TrainWavegan : public testing::Test {
 protected:
  TrainWavegan() {
    put("thud", sine(4000, 200, kRate));
    put(kHiss, white_noise(4000));
  }

  void put(const std::string& name, const std::vector<float>& sound) const {
    std::filesystem::create_directories(folder_.path() / "hits" / name);
    folder_.write("hits/" + name + "/1.wav", wav_bytes({decaying(sound)}, kRate));
  }

  Outcome train(Words words) const {
    words.insert(words.begin(), "train");
    words.insert(words.end(), {"--batch", "2", "--threads", "1"});
    return run_thrum(words, {folder_.path()});
  }

  std::vector<float> render(const std::string& patch, const Words& more = {}) const {
    Words words{"render", patch, "-o", "out.wav", "--rate", "16000", "--duration", "0.5"};
    words.insert(words.end(), more.begin(), more.end());
    const Outcome outcome = run_thrum(words, {folder_.path()});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_audio(folder_ / "out.wav").mono();
  }

  TempFolder folder_;
};

TEST_F(TrainWavegan, ThePatchPlaysEachClassAndBlendsThem) {
  const Outcome outcome =
      train({"wavegan", "hits", "--width", "4", "--steps", "200", "--warm-start", "0.98",
             "--learning-rate", "0.003", "--credit", "Us"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("2 sounds in 2 classes"));
  EXPECT_THAT(read_file(folder_ / "hits.yaml"), HasSubstr("credit: Us"));
  const std::vector<float> hiss = render("hits.yaml", {"--set", std::string("class=") + kHiss});
  const std::vector<float> thud = render("hits.yaml", {"--set", "class=thud"});
  EXPECT_GT(brightness_db(hiss), brightness_db(thud) + 25);
  EXPECT_GT(rms(std::span(hiss).first(1000)), 10 * rms(std::span(hiss).last(4000)));
  const double blended = brightness_db(render("hits.yaml", {"--set", "blend=0.5"}));
  EXPECT_LT(blended, brightness_db(hiss));
  EXPECT_GT(blended, brightness_db(thud));
}

// In these two tests the generator has no loss but its adversary's.
TEST_F(TrainWavegan, TheDiscriminatorsAloneTeachEachClassItsColourAndDecay) {
  for (const std::string method : {"wavegan", "hifi-wavegan"}) {
    SCOPED_TRACE(method);
    const Outcome outcome = train({method, "hits", "--preset", "adversarial", "--width", "4",
                                   "--steps", "300", "--precision", "float32"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const std::vector<float> hiss = render("hits.yaml", {"--set", std::string("class=") + kHiss});
    const std::vector<float> thud = render("hits.yaml", {"--set", "class=thud"});
    // The recordings have 13 dB and less than -60 dB.
    EXPECT_NEAR(brightness_db(hiss), 13, 8);
    EXPECT_LT(brightness_db(thud), -20);
    EXPECT_GT(rms(std::span(hiss).first(1000)), 10 * rms(std::span(hiss).last(4000)));
  }
}

TEST_F(TrainWavegan, ThePapersCriticAlonePartsTheClasses) {
  const Outcome outcome = train({"wavegan", "hits", "--preset", "paper", "--length", "8192",
                                 "--width", "2", "--steps", "400", "--learning-rate", "0.001"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GT(brightness_db(render("hits.yaml", {"--set", std::string("class=") + kHiss})),
            brightness_db(render("hits.yaml", {"--set", "class=thud"})) + 8);
}

TEST_F(TrainWavegan, TheAdversarialPresetRunsInEitherPrecisionAndResumes) {
  const Words words{"wavegan", "hits", "--preset", "adversarial", "--width", "2", "--resume"};
  const auto run = [&](const Words& more) {
    Words all = words;
    all.insert(all.end(), more.begin(), more.end());
    return train(all);
  };
  EXPECT_THAT(run({"--steps", "2", "--precision", "bfloat16"}).err, HasSubstr("work in bfloat16"));
  const Outcome resumed = run({"--steps", "3", "--minutes", "1000"});
  EXPECT_THAT(resumed.err, HasSubstr("resuming after step 2"));
  EXPECT_EQ(resumed.status, 0);
  EXPECT_GT(peak(render("hits.yaml")), 0);
  const Outcome refused = run({"--warm-start", "0.5"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--warm-start"));
  EXPECT_THAT(run_thrum({"train", "wavegan", "hits", "--preset", "adversarial", "--batch", "1"},
                        {folder_.path()})
                  .err,
              HasSubstr("at least 2"));
}

TEST_F(TrainWavegan, AResumedPaperRunEndsAsAnUnbrokenOneDoes) {
  for (const std::string method : {"wavegan", "hifi-wavegan"}) {
    const auto run = [&](const std::string& stem, const std::string& steps) {
      const Outcome outcome = train({method, "hits", "--preset", "paper", "--width", "1", "-o",
                                     method + stem + ".yaml", "--steps", steps, "--resume"});
      EXPECT_EQ(outcome.status, 0) << outcome.err;
      return read_file(folder_ / (method + stem + ".safetensors"));
    };
    const std::string halfway = run("-broken", "1");
    const std::string whole = run("-whole", "2");
    EXPECT_FALSE(halfway == whole) << method;
    EXPECT_TRUE(run("-broken", "2") == whole) << method;
    EXPECT_GT(peak(render(method + "-whole.yaml")), 0);
  }
}

TEST_F(TrainWavegan, OneFolderIsOneClassAndItsCheckpointFitsNoOther) {
  const Words words{"hifi-wavegan", "hits/thud", "--width", "2", "--steps", "4",
                    "--warm-start", "0.5",       "--resume"};
  ASSERT_EQ(train(words).status, 0);
  EXPECT_GT(peak(render("thud.yaml", {"--set", "class=thud"})), 0);
  put("thud", sine(4000, 300, kRate));
  const Outcome outcome = train(words);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("recordings"));
}

}  // namespace
}  // namespace thrum::test
