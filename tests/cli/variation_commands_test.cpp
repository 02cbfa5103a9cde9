// `thrum split`, `compare`, `fit velvet` and `fit dictionary` as a user runs them.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>

#include "base/audio/audio_reader.h"
#include "base/files/files.h"
#include "base/yaml/yaml.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using Samples = std::vector<float>;

Samples hit(int seed, double freq_hz = 500, int rate = 48000, double decay = 40) {
  Samples x = sine(rate / 4, freq_hz, rate, 0.4);
  const Samples noise = white_noise(x.size(), seed);
  for (std::size_t n = 0; n < x.size(); ++n)
    x[n] = (x[n] + 0.1 * noise[n]) * std::exp(-decay * n / rate);
  return x;
}

class VariationCommands : public testing::Test {
 protected:
  VariationCommands() {
    Samples run;
    for (int seed = 1; seed <= 5; ++seed) {
      const Samples x = hit(seed);
      run.insert(run.end(), x.begin(), x.end());
    }
    folder_.write("run.wav", wav_bytes({run, run}, 48000));
  }

  void write_takes(const std::string& name, int count, double freq_hz, double decay = 40) const {
    fs::create_directories(folder_ / name);
    for (int i = 1; i <= count; ++i) {
      folder_.write(name + '/' + std::to_string(i) + ".wav",
                    wav_bytes({hit(i, freq_hz, 48000, decay)}, 48000));
    }
  }

  Outcome thrum(std::vector<std::string> words, int status = 0) const {
    Outcome outcome = run_thrum(std::move(words), {.folder = folder_.path()});
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  TempFolder folder_;
};

TEST_F(VariationCommands, SplitWritesEachHitWithItsChannels) {
  const Outcome split = thrum({"split", "run.wav", "-o", "cut/here"});
  EXPECT_EQ(std::ranges::count(split.out, '\n'), 5);
  EXPECT_THAT(split.out, testing::ContainsRegex("0\\.49[0-9]+\t[0-9.]+\tcut/here/run_003.wav"));
  const Audio third = read_audio(folder_ / "cut/here/run_003.wav");
  EXPECT_EQ(third.channels.size(), 2U);
  EXPECT_EQ(peak(third.channels[1]), peak(hit(3)));
  EXPECT_THAT(thrum({"split", "run.wav", "-o", "cut/here", "--min-gap", "0.4"}).err,
              HasSubstr("run_004.wav' and any after it are left from before"));

  folder_.write("hiss.wav", wav_bytes({white_noise(48000)}, 48000));
  EXPECT_THAT(thrum({"split", "hiss.wav"}, 1).err, HasSubstr("no onsets"));
  EXPECT_FALSE(fs::exists(folder_ / "hiss"));
}

TEST_F(VariationCommands, CompareGivesJsonAndAPlot) {
  const std::string odd = "a \"b\" \\ <c>";
  write_takes(odd, 3, 500);
  write_takes("high", 5, 2000);
  const Yaml json =
      parse_yaml(thrum({"compare", odd, "high", "--json", "--plot", "p.png"}).out, "out");
  EXPECT_EQ(json.find("a")->find("name")->text, odd);
  EXPECT_EQ(json.find("b")->find("count")->text, "5");
  EXPECT_GT(std::stod(json.find("mrstft")->text), std::stod(json.find("mrstft_within_b")->text));
  EXPECT_EQ(json.find("spread_db")->find("a")->items.size(), 24U);
  EXPECT_THAT(json.find("notes")->items.at(0).text, HasSubstr("only 3 takes"));
  EXPECT_TRUE(read_file(folder_ / "p.png").starts_with("\x89PNG"));

  EXPECT_THAT(thrum({"compare", "run.wav", "run.wav"}).out,
              testing::ContainsRegex("MRSTFT distance +0.000"));
  thrum({"compare", "run.wav", "high", "--plot", "high/1.wav"}, 1);
  EXPECT_EQ(read_audio(folder_ / "high/1.wav").mono(), hit(1, 2000));
}

TEST_F(VariationCommands, FitsCutAContinuousRecordingThemselves) {
  const std::string patch = "my \"run\": #1 {鐘}.yaml";
  for (const char* method : {"velvet", "dictionary"}) {
    EXPECT_THAT(thrum({"fit", method, "run.wav", "-o", patch}).err, HasSubstr("cut into 5 events"));
    EXPECT_THAT(thrum({"render", patch, "-o", "out.wav"}).err, testing::Not(HasSubstr("warning")));
    const Audio out = read_audio(folder_ / "out.wav");
    EXPECT_EQ(out.channels.size(), 2U);
    EXPECT_NEAR(out.seconds(), 0.25, 0.07);
  }
}

TEST_F(VariationCommands, AnUntidyFolderIsHandledAndNamed) {
  write_takes("mess", 1, 500);
  folder_.write("mess/2.wav", wav_bytes({hit(2, 500, 22050), hit(3, 500, 22050)}, 22050));
  folder_.write("mess/3.wav", "not audio");
  folder_.write("mess/4.wav", wav_bytes({Samples(900)}, 48000));
  folder_.write("mess/notes.txt", "take 2 is best");
  const auto named =
      AllOf(HasSubstr("mess/3.wav"), HasSubstr("mess/4.wav' is silent"), HasSubstr("resampled"));
  EXPECT_THAT(thrum({"fit", "velvet", "mess"}).err,
              AllOf(named, HasSubstr("only 2 takes"), HasSubstr("differ in channels")));
  EXPECT_THAT(thrum({"fit", "dictionary", "mess"}).err,
              AllOf(named, HasSubstr("too few"), HasSubstr("both channels")));
  EXPECT_THAT(thrum({"compare", "mess", "mess"}).err, named);
}

TEST_F(VariationCommands, OneTakeIsEnough) {
  write_takes("one", 1, 500);
  for (const char* method : {"velvet", "dictionary"}) {
    thrum({"fit", method, "one"});
    thrum({"render", "one.yaml", "--count", "2", "-o", "takes", "--duration", "0.25"});
    const double snr = snr_db(read_audio(folder_ / "takes/one_001.wav").mono(),
                              read_audio(folder_ / "takes/one_002.wav").mono());
    EXPECT_THAT(snr, AllOf(testing::Gt(0), testing::Lt(40))) << method;
  }
  EXPECT_THAT(thrum({"fit", "velvet", "one", "--preset", "hihat"}).err, HasSubstr("preset hihat"));
  EXPECT_THAT(read_file(folder_ / "one-voice.yaml"), HasSubstr("length: 30 ms"));
  thrum({"fit", "velvet", "one", "--preset", "gong"}, 2);
  thrum({"fit", "velvet", "one", "--preset", "snare", "--method", "eq"}, 2);
  thrum({"fit", "dictionary", "one", "--wavelet", "db0"}, 2);
}

TEST_F(VariationCommands, EachFolderIsASourceWhateverItsName) {
  const std::vector<std::string> folders{"kit/a, b: [c]", "kit/source", "kit/x/tin", "kit/y/tin"};
  const std::vector<std::string> labels{"a, b: [c]", "source-2", "tin", "tin-2"};
  // They end above the atoms' rounding, so that their whole length must come back.
  for (int i = 0; i < 4; ++i) write_takes(folders[i], 3, 400.0 * (i + 1), 32);
  const auto fit = [&] {
    thrum({"fit", "dictionary", "kit", "--atoms", "8", "--sparsity", "4", "--wavelet", "haar",
           "--levels", "3"});
    return read_file(folder_ / "kit.safetensors");
  };
  const std::string first = fit();
  EXPECT_TRUE(fit() == first);
  for (int i = 0; i < 4; ++i) {
    thrum({"render", "kit.yaml", "--set", "source=" + labels[i]});
    const Samples out = read_audio(folder_ / "kit.wav").mono();
    EXPECT_GT(std::abs(spectrum_at(out, 400.0 * (i + 1), 48000)), 150) << labels[i];
    EXPECT_GE(out.size(), 11900U);
  }
}

}  // namespace
}  // namespace thrum::test
