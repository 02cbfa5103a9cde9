// Statistical synthesis, from the library and through `thrum fit texture` and `thrum resynthesize`.
#include "analysis/fit/texture/texture.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "analysis/fit/texture/statistics_file.h"
#include "analysis/measure/texture/model.h"
#include "analysis/recordings/source.h"
#include "base/audio/audio_reader.h"
#include "base/audio/tensors.h"
#include "base/error.h"
#include "base/files/files.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"
#include "tests/support/textures.h"

namespace thrum::test {
namespace {

using S = TextureStatistics;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Imposition, MeetsEveryClassAndCracksLikeItsSourceWithoutCopyingIt) {
  const Samples source = crackle(1.5, 48000);
  const S target = measure_texture(source, 48000);
  Samples made = impose_statistics(target, {.seconds = 1.5, .goal_db = 25}).samples;
  // Off the samples that the descent saw.
  std::rotate(made.begin(), made.begin() + 41, made.end());
  const S found = texture::measure_period(made, S::Set::kFull);
  for (int which = 0; which < S::kClassCount; ++which) {
    EXPECT_GT(texture_snr_db(found, target, static_cast<S::Class>(which)), 20) << S::kNames[which];
  }
  EXPECT_NEAR(decibels(rms(made) / rms(source)), 0, 0.3);
  // The samples' own kurtosis is not imposed. Noise would have a tenth of it.
  ASSERT_GT(kurtosis(source), 30);
  EXPECT_NEAR(std::log2(kurtosis(made) / kurtosis(source)), 0, 1);
  EXPECT_LT(best_match({source.data(), 4800}, made), 0.5);
}

TEST(Imposition, MarginalStatisticsLeaveTheBandsUnrelated) {
  const Samples source = crackle(1, 48000);
  const S target = measure_texture(source, 48000, S::Set::kMarginal);
  const S found = texture::measure_period(
      impose_statistics(target, {.seconds = 1, .goal_db = 22}).samples, S::Set::kFull);
  EXPECT_GT(texture_snr_db(found, target, S::kModulationPower), 20);
  EXPECT_GT(texture_snr_db(found, target, S::kKurtosis), 20);
  EXPECT_LT(texture_snr_db(found, measure_texture(source, 48000), S::kBandCorrelation), 6);
}

TEST(Imposition, ThePublishedStatisticsRelateTheBandsAndHoldNoPeaks) {
  const S target = decode_statistics(
      encode_statistics(measure_texture(crackle(1, 48000), 48000, S::Set::kPublished)), "a");
  ASSERT_EQ(target.set(), S::Set::kPublished);
  EXPECT_TRUE(target.values[S::kPeaks].empty());
  const S found = texture::measure_period(
      impose_statistics(target, {.seconds = 1, .goal_db = 18}).samples, S::Set::kFull);
  EXPECT_GT(texture_snr_db(found, target, S::kBandCorrelation), 15);
}

TEST(StatisticsFile, RefusesWhatNoSoundHas) {
  const std::string bytes = encode_statistics(measure_texture(white_noise(8000), 8000));
  EXPECT_EQ(encode_statistics(decode_statistics(bytes, "a")), bytes);
  const auto refuses = [&](void (*spoil)(TensorFile&), const std::string& cause) {
    TensorFile file = decode_tensors(bytes, "a");
    spoil(file);
    EXPECT_THAT([&] { decode_statistics(encode_tensors(file), "a"); },
                ThrowsMessage<Error>(HasSubstr(cause)));
  };
  refuses([](TensorFile& file) { file.metadata.clear(); }, "does not hold");
  refuses([](TensorFile& file) { file.tensors.erase("skew"); }, "skew");
  refuses([](TensorFile& file) { file.tensors["variance"].values[3] = -1; }, "variance");
}

TEST(TextureSource, JoinsUnlikeRecordingsWithoutTheirSilenceOrOffset) {
  Samples padded = sine(8000, 500, 8000, 0.5);
  padded.resize(24000);
  for (float& sample : padded) sample += 0.2F;
  const Samples fast = sine(96000, 1000, 96000, 0.5);
  const std::vector<Recording> recordings{{"a.wav", {8000, {padded}}},
                                          {"b.wav", {96000, {fast, fast}}}};
  const texture::Source source = texture::join_recordings(recordings);
  EXPECT_EQ(source.audio.rate, 48000);
  EXPECT_EQ(source.audio.channels.size(), 1U);
  EXPECT_NEAR(source.audio.seconds(), 2, 0.03);
  EXPECT_NEAR(rms(source.mono), 0.3536, 0.005);
  const std::vector<Recording> scrap{{"c.wav", {8000, {white_noise(800)}}}};
  EXPECT_THAT([&] { texture::join_recordings(scrap); },
              ThrowsMessage<Error>(HasSubstr("'c.wav' holds 0.1 s")));
}

TEST(FitTextureCommand, PatchPlaysAtTheLevelAndItsSoundComesFromTheStatisticsAlone) {
  const TempFolder folder;
  const Samples source = crackle(1, 22050);
  folder.write("fire.wav", wav_bytes({source}, 22050));
  const auto thrum = [&](std::vector<std::string> words) {
    words.insert(words.end(), {"--duration", "1", "--iterations", "25"});
    return run_thrum(words, {.folder = folder.path()});
  };
  const Outcome fit = thrum({"fit", "texture", "fire.wav", "-o", "a: #1.yaml"});
  ASSERT_EQ(fit.status, 0) << fit.err;
  EXPECT_THAT(fit.err, HasSubstr("within_modulation"));
  std::filesystem::remove(folder / "fire.wav");

  const Outcome render = run_thrum({"render", folder / "a: #1.yaml", "-o", folder / "out.wav"});
  ASSERT_EQ(render.status, 0) << render.err;
  const Audio out = read_audio(folder / "out.wav");
  EXPECT_EQ(out.seconds(), 10);
  EXPECT_NEAR(decibels(rms(out.mono()) / rms(source)), 0, 1.5);

  const std::string statistics = "a: #1-statistics.safetensors";
  ASSERT_EQ(thrum({"resynthesize", statistics, "-o", "same.ogg"}).status, 0);
  ASSERT_EQ(thrum({"resynthesize", statistics, "-o", "new.ogg", "--seed", "1"}).status, 0);
  EXPECT_TRUE(read_file(folder / "same.ogg") == read_file(folder / "a: #1-texture.ogg"));
  EXPECT_LT(best_match({read_audio(folder / "same.ogg").mono().data(), 9600},
                       read_audio(folder / "new.ogg").mono()),
            0.5);
  EXPECT_EQ(thrum({"resynthesize", statistics, "-o", "new.mp3"}).status, 2);
}

}  // namespace
}  // namespace thrum::test
