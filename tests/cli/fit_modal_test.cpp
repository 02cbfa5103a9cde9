// `thrum fit modal` as a user runs it.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>

#include "base/audio/audio_reader.h"
#include "base/files/files.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class FitModalCommand : public testing::Test {
 protected:
  FitModalCommand() {
    const std::vector<float> noise = white_noise(sound_.size());
    for (std::size_t n = 0; n < sound_.size(); ++n) {
      sound_[n] = sound_[n] * std::exp(n / -2000.0) + 0.1 * noise[n] * std::exp(n / -300.0);
    }
    folder_.write("cup.wav", wav_bytes({sound_}, 48000));
  }

  Outcome thrum(std::vector<std::string> words) const {
    return run_thrum(std::move(words), {.folder = folder_.path()});
  }

  std::ptrdiff_t file_count() const {
    return std::distance(fs::directory_iterator(folder_.path()), {});
  }

  TempFolder folder_;
  std::vector<float> sound_ = sine(14400, 880, 48000, 0.5);
};

TEST_F(FitModalCommand, PatchUnderAnyNamePlaysTheRecording) {
  const std::string patch = "my \"cup\": #1 \\ 鐘 <x>.yaml";
  const Outcome fit = thrum({"fit", "modal", "cup.wav", "-o", patch, "--modes", "5"});
  ASSERT_EQ(fit.status, 0) << fit.err;
  EXPECT_THAT(fit.err, HasSubstr("found 5 modes"));
  EXPECT_THAT(fit.err, HasSubstr("dB with the residue"));
  const Outcome render =
      thrum({"render", patch, "-o", "out.wav", "--set", "variation=0", "--duration", "0.3"});
  ASSERT_EQ(render.status, 0) << render.err;
  EXPECT_GT(snr_db(read_audio(folder_ / "out.wav").mono(), sound_), 60);
}

TEST_F(FitModalCommand, WritesTheSameBytesAgain) {
  const auto fit = [&] {
    EXPECT_EQ(thrum({"fit", "modal", "cup.wav"}).status, 0);
    return read_file(folder_ / "cup.yaml") + read_file(folder_ / "cup-residue.flac");
  };
  EXPECT_TRUE(fit() == fit());
}

TEST_F(FitModalCommand, NoiseResidueNeedsNoOtherFile) {
  ASSERT_EQ(thrum({"fit", "modal", ".", "-o", "cup.yaml", "--residue", "noise"}).status, 0);
  EXPECT_EQ(file_count(), 2);
  EXPECT_LT(fs::file_size(folder_ / "cup.yaml"), 12000);
  EXPECT_EQ(thrum({"check", "cup.yaml"}).status, 0);
}

TEST_F(FitModalCommand, BadInputGetsOneMessageAndChangesNothing) {
  folder_.write("old.yaml", "kept");
  folder_.write("quiet.wav", wav_bytes({std::vector<float>(4800)}, 48000));
  folder_.write("text.wav", "not audio");
  fs::create_directory(folder_ / "empty");
  fs::create_directory(folder_ / "blocked-residue.flac");
  const std::string recording = read_file(folder_ / "cup.wav");
  for (const auto& [input, output, cause] : {std::array{"quiet.wav", "old.yaml", "is silent"},
                                             {"text.wav", "old.yaml", "text.wav"},
                                             {"gone.wav", "old.yaml", "gone.wav"},
                                             {"empty", "old.yaml", "no audio files"},
                                             {"cup.wav", "cup.wav", "being fitted"},
                                             {"cup.wav", "blocked.yaml", "blocked-residue.flac"}}) {
    const Outcome fit = thrum({"fit", "modal", input, "-o", output});
    EXPECT_EQ(fit.status, 1) << cause;
    EXPECT_THAT(fit.err, HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(fit.err, '\n'), 1) << fit.err;
  }
  EXPECT_EQ(file_count(), 6);
  EXPECT_EQ(read_file(folder_ / "old.yaml"), "kept");
  EXPECT_TRUE(read_file(folder_ / "cup.wav") == recording);
}

}  // namespace
}  // namespace thrum::test
