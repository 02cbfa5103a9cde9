// From folders of recordings to WaveGAN's batches.
#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "analysis/train/wavegan/batches.h"
#include "base/error.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using namespace wavegan;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

// A tone of 1 kHz that falls 60 dB in `seconds`.
std::vector<float> ping(int rate, double seconds = 0.2, double silence = 0, float level = 0.2F) {
  const auto frames = static_cast<int>(seconds * rate);
  std::vector<float> x = sine(frames, 1000.0, rate, level);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= std::pow(1e-3, 1.0 * i / x.size());
  x.insert(x.begin(), static_cast<std::size_t>(silence * rate), 0.0F);
  return x;
}

class WaveganData : public testing::Test {
 protected:
  void put(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories((folder_.path() / name).parent_path());
    folder_.write(name, bytes);
  }
  void put(const std::string& name) const { put(name, wav_bytes({ping(16000)}, 16000)); }

  Dataset read(std::vector<std::string> inputs, int rate = 0, int length = 0) const {
    for (std::string& input : inputs) input = folder_ / input;
    return read_dataset(find_classes(inputs), rate, length);
  }

  TempFolder folder_;
};

TEST_F(WaveganData, SubFoldersAreClasses) {
  for (const char* name : {"steps/wood/1.wav", "steps/wood/old/2.WAV", "steps/ice/1.wav",
                           "steps/loose.wav", "steps/.trash/1.wav", "more/ice/2.wav"}) {
    put(name);
  }
  put("steps/notes/readme.txt", "text");
  for (const char* input : {"steps", "steps/", "steps/.", "more/../steps"}) {
    EXPECT_THAT(read({input}).classes, ElementsAre("ice", "steps", "wood")) << input;
  }
  const Dataset both = read({"steps", "more"});
  EXPECT_THAT(both.sounds, ElementsAre(testing::SizeIs(2), testing::SizeIs(1), testing::SizeIs(2)));
  EXPECT_THAT(read({"steps/wood/1.wav", "steps/ice"}).classes, ElementsAre("ice", "wood"));
}

TEST_F(WaveganData, RateChannelsLevelOffsetAndSilenceMakeNoDifference) {
  std::vector<float> offset = ping(44100, 0.2, 0.5);
  for (float& sample : offset) sample += 0.3F;
  put("a/1.wav");
  put("a/2.wav", wav_bytes({offset}, 44100));
  put("a/3.wav", wav_bytes({ping(96000, 0.2, 1, 0.02F), ping(96000, 0.2, 1, 0.01F)}, 96000));
  const Dataset data = read({"a"});
  EXPECT_EQ(data.rate, 32000);
  EXPECT_EQ(data.length, 8192);
  for (const std::vector<float>& sound : data.sounds.at(0)) {
    EXPECT_FLOAT_EQ(peak(sound), 0.5);
    const auto onset = std::ranges::find_if(sound, [](float x) { return std::abs(x) > 0.1; });
    EXPECT_NEAR((onset - sound.begin()) / 32.0, 5, 1.1) << "ms";
    EXPECT_NEAR(decibels(rms(sound) / rms(data.sounds[0][0])), 0, 0.3);
    EXPECT_GT(band_level_db(sound, 900, 1100, 32000), band_level_db(sound, 0, 100, 32000) + 20);
  }
}

TEST_F(WaveganData, LongSoundsRaiseTheLengthOrFadeOut) {
  put("a/1.wav", wav_bytes({ping(16000, 4)}, 16000));
  EXPECT_EQ(read({"a"}).length, 32768);
  const Dataset cut = read({"a"}, 8000, 8192);
  EXPECT_THAT(cut.notes, Contains(HasSubstr("1 of them faded out early")));
  EXPECT_LT(peak(std::span(cut.sounds[0][0]).last(16)), 1e-3);
}

TEST_F(WaveganData, BadFilesAreLeftOutByName) {
  put("all/good/1.wav");
  put("all/good/2.wav", "not audio");
  put("all/good/tick.wav", wav_bytes({{0, 0.5F, 0}}, 96000));
  put("all/mute/1.wav", wav_bytes({std::vector<float>(100)}, 16000));
  const Dataset data = read({"all"});
  EXPECT_THAT(data.classes, ElementsAre("good"));
  EXPECT_THAT(data.notes, Contains(HasSubstr("2.wav")));
  EXPECT_THAT(data.notes, Contains(HasSubstr("the class 'mute' has no sound left")));
  EXPECT_THAT([&] { read({"all/mute"}); }, testing::ThrowsMessage<Error>(HasSubstr("is silent")));
  EXPECT_THAT(
      [&] {
        read({"all/good", "typo"});
      },
      testing::ThrowsMessage<Error>(HasSubstr("typo")));
}

TEST(WaveganBatches, EveryRecordingOwnsAFairShareOfLatentVectors) {
  Recipe recipe = recipe_for({});
  recipe.shape = {.classes = {"a"}, .rate = 8000, .length = 64, .latent = recipe.shape.latent};
  for (const int count : {1, 5, 60}) {
    // Each is known by where it starts.
    Dataset data{.sounds = {{}}};
    for (int i = 0; i < count; ++i) data.sounds[0].emplace_back(64)[i] = 1;
    recipe.batch = 200 * count;
    Random random;
    const Batch batch = Batches(recipe, data).draw(random, true);
    std::vector<int> owned(count);
    for (auto sound = batch.sounds.begin(); sound != batch.sounds.end(); sound += 64) {
      ++owned.at(std::find_if(sound, sound + 64, [](float x) { return x != 0; }) - sound);
    }
    EXPECT_THAT(owned, testing::Each(testing::AllOf(testing::Gt(100), testing::Lt(400))));
  }
}

}  // namespace
}  // namespace thrum::test
