// `thrum train classifier`, and `compare` with its model.
#include "analysis/measure/classifier.h"

#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "analysis/measure/inception.h"
#include "analysis/train/classifier/learner.h"
#include "base/error.h"
#include "nodes/neural/metadata.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;
using Words = std::vector<std::string>;

constexpr int kRate = 16000;

// Each `take` has another pitch, decay or noise.
std::vector<float> sound_of(const std::string& kind, int take) {
  std::vector<float> x = kind == "hiss"
                             ? white_noise(6000, take + 1)
                             : sine(6000, (kind == "thud" ? 150 : 2000) * (1 + 0.02 * take), kRate);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= 0.4 * std::exp(-(8.0 + take) * i / x.size());
  return x;
}

TensorFile model_of(const inception::Learner& learner) {
  TensorFile file = learner.weights();
  file.metadata["format"] = Classifier::kFormat;
  write_classes(Words{"a", "b", "c"}, file);
  return decode_tensors(encode_tensors(file), "model");
}

TEST(Classifier, GivesTheProbabilitiesThatLibTorchDoes) {
  const auto learner = inception::make_learner(3, train::Device::kCpu, Random(1));
  const std::vector<Grid> heard = inception::spectrograms(sound_of("hiss", 0), kRate);
  const std::span<const float> values = heard.at(0).values();
  learner->step({{values.begin(), values.end()}, {0, 1, 0}}, 0.001);  // moves the biases from zero
  const std::vector<float> expected = learner->probabilities(values);
  EXPECT_THAT(Classifier(model_of(*learner)).classify(heard).probabilities.values,
              testing::Pointwise(testing::DoubleNear(1e-4), expected));
}

TEST(Classifier, HearsNeitherLevelNorLeadingSilence) {
  std::vector<float> other(3000);
  std::vector<float> sound = sound_of("hiss", 0);
  sound.resize(20000);
  for (const float sample : sound) other.push_back(0.01F * sample);
  const Grid plain = inception::spectrograms(sound, 32000).at(0);
  EXPECT_LT(max_difference(plain.values(), inception::spectrograms(other, 32000).at(0).values()),
            0.05);
  EXPECT_THAT(inception::spectrograms(std::vector<float>(100), kRate), testing::IsEmpty());
  EXPECT_THAT(inception::spectrograms(white_noise(3 * kRate), kRate), testing::SizeIs(5));
}

TEST(Classifier, RefusesADamagedModelByItsCause) {
  const TensorFile good = model_of(*inception::make_learner(3, train::Device::kCpu, Random(1)));
  const std::vector<Grid> heard = inception::spectrograms(sound_of("hiss", 0), kRate);
  const auto expect_refused = [&](const std::string& cause, const auto& spoil) {
    TensorFile file = good;
    spoil(file);
    EXPECT_THAT([&] { Classifier(file).classify(heard); }, ThrowsMessage<Error>(HasSubstr(cause)));
  };
  for (const auto& entry : good.tensors) {
    expect_refused(entry.first, [&](TensorFile& file) { file.tensors.erase(entry.first); });
  }
  expect_refused("train classifier",
                 [](TensorFile& file) { file.metadata["format"] = "thrum-wavegan-1"; });
  expect_refused("later version",
                 [](TensorFile& file) { file.metadata["format"] = "thrum-classifier-2"; });
  expect_refused("classes", [](TensorFile& file) { file.metadata["classes"] = "1"; });
  expect_refused("overflow", [](TensorFile& file) {
    for (auto& [name, tensor] : file.tensors) std::ranges::fill(tensor.values, 1e30F);
  });
}

class TrainClassifier : public testing::Test {
 protected:
  void put(const std::string& set, const std::string& kind, int first_take, int count) const {
    std::filesystem::create_directories(folder_.path() / set / kind);
    for (int take = first_take; take < first_take + count; ++take) {
      folder_.write(set + "/" + kind + "/" + std::to_string(take) + ".wav",
                    wav_bytes({sound_of(kind, take)}, kRate));
    }
  }

  Outcome run(const Words& words) const { return run_thrum(words, {folder_.path()}); }

  nlohmann::json compare(const std::string& a) const {
    const Outcome outcome =
        run({"compare", a, "known", "--classifier", "known.classifier.safetensors", "--json"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  TempFolder folder_;
};

TEST_F(TrainClassifier, ItsModelScoresASetThatHasEveryClassAboveOneThatCollapsed) {
  for (const char* kind : {"thud", "ping", "hiss"}) {
    put("known", kind, 0, 5);
    put("new", kind, 5, 4);
  }
  put("collapsed", "hiss", 5, 12);
  folder_.write("known/thud/broken.wav", "no sound");
  const Outcome trained =
      run({"train", "classifier", "known", "--steps", "400", "--batch", "4", "--threads", "1"});
  ASSERT_EQ(trained.status, 0) << trained.err;
  EXPECT_THAT(trained.err, HasSubstr("broken.wav"));
  EXPECT_THAT(trained.err, HasSubstr("validation accuracy 100 %: 3 of 3"));

  const nlohmann::json varied = compare("new");
  const nlohmann::json collapsed = compare("collapsed");
  EXPECT_EQ(varied["embedding"]["name"], "thrum-classifier-1");
  // The score lies between 1 and the number of classes.
  EXPECT_GT(varied["inception_score_a"].get<double>(), 2.7);
  EXPECT_LT(collapsed["inception_score_a"].get<double>(), 1.1);
  for (const char* distance : {"frechet_distance", "kid"}) {
    EXPECT_GT(collapsed[distance].get<double>(), 5 * varied[distance].get<double>()) << distance;
  }
}

TEST_F(TrainClassifier, NamesWhatIsMissing) {
  put("known", "thud", 0, 2);
  const Outcome one_class = run({"train", "classifier", "known"});
  EXPECT_EQ(one_class.status, 1);
  EXPECT_THAT(one_class.err, HasSubstr("at least two classes"));
  const Outcome no_model = run({"compare", "known", "known", "--classifier", "gone.safetensors"});
  EXPECT_EQ(no_model.status, 1);
  EXPECT_THAT(no_model.err, HasSubstr("gone.safetensors"));
  const Outcome two_sources =
      run({"compare", "known", "known", "--classifier", "a", "--probabilities-a", "b.npy"});
  EXPECT_EQ(two_sources.status, 2);
  EXPECT_THAT(two_sources.err, HasSubstr("drop their .npy files"));
}

}  // namespace
}  // namespace thrum::test
