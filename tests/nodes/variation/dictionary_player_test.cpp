// dictionary_player, on orthogonal atoms from which each hit's weights can be read back.
#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "base/audio/tensors.h"
#include "tests/support/example_dictionary.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using Weights = std::vector<double>;

constexpr int kRate = 16000;
constexpr int kSpacing = 2000;

double distance(const Weights& a, const Weights& b) {
  double squares = 0;
  for (std::size_t k = 0; k < a.size(); ++k) squares += std::pow(a[k] - b[k], 2);
  return std::sqrt(squares);
}

double norm(const Weights& a) { return distance(a, Weights(a.size())); }

class DictionaryPlayer : public testing::Test {
 protected:
  Samples sound(const std::string& settings, int frames, const std::vector<Cue>& cues,
                const std::string& port = "out") const {
    const Playing how{
        .rate = kRate, .cues = cues, .files = {{"d", encode_dictionary(dictionary_)}}};
    return play_node(
        "type: dictionary_player, file: d, trigger: hit, sources: [wood, tin], " + settings, frames,
        how, port);
  }

  std::vector<Weights> hits(const std::string& settings, int count) const {
    std::vector<Cue> cues;
    cues.reserve(count);
    for (int i = 0; i < count; ++i) cues.push_back({i * kSpacing, "hit"});
    const Samples out = sound(settings, count * kSpacing, cues);
    std::vector<Weights> all(count);
    for (int i = 0; i < count; ++i) {
      for (const Audio& atom : dictionary_.atoms) {
        all[i].push_back(std::inner_product(atom.channels[0].begin(), atom.channels[0].end(),
                                            out.begin() + i * kSpacing, 0.0));
      }
    }
    return all;
  }

  Weights stored(int index) const {
    Weights weights(dictionary_.atoms.size());
    const Dictionary::Pattern& pattern = dictionary_.patterns[index];
    for (std::size_t t = 0; t < pattern.atoms.size(); ++t)
      weights[pattern.atoms[t]] = pattern.weights[t];
    return weights;
  }

  Dictionary dictionary_ = example_dictionary(kRate, 1);
};

TEST_F(DictionaryPlayer, WithNoVariationPlaysAStoredPattern) {
  EXPECT_THAT(hits("variation: 0", 3), testing::Each(Pointwise(DoubleNear(0.01), stored(1))));
  EXPECT_THAT(hits("variation: 0, mode: distribution", 1)[0],
              Pointwise(DoubleNear(0.01), stored(1)));
  EXPECT_THAT(hits("variation: 0, source: tin, pattern: 2", 1)[0],
              Pointwise(DoubleNear(0.01), stored(5)));
}

TEST_F(DictionaryPlayer, OffsetsFillASphereOverThePatternsOwnAtoms) {
  constexpr int kHits = 400;
  for (const auto& [settings, radius] :
       {std::pair{"pattern: 3", 2.0}, {"pattern: 3, radius: 0.5", 5.0}}) {
    int inner = 0;
    Weights mean(8);
    for (const Weights& hit : hits(settings, kHits)) {
      EXPECT_LT(distance(hit, stored(2)), radius + 0.01);
      inner += distance(hit, stored(2)) < radius * std::cbrt(0.5);
      for (const int other : {1, 4, 5, 6, 7}) EXPECT_NEAR(hit[other], 0, 0.01);
      for (int k = 0; k < 8; ++k) mean[k] += hit[k] / kHits;
    }
    EXPECT_NEAR(inner, kHits / 2.0, 35);
    EXPECT_LT(distance(mean, stored(2)), 0.1 * radius);
  }
}

TEST_F(DictionaryPlayer, PlaysEveryTakeOfItsSourceAndNoneTwiceInARow) {
  std::vector<int> counts(4);
  int last = -1;
  for (const Weights& hit : hits("radius: 0", 200)) {
    int take = 0;
    while (take < 4 && distance(hit, stored(take)) > 0.02) ++take;
    ASSERT_LT(take, 4);
    EXPECT_NE(take, last);
    ++counts[last = take];
  }
  EXPECT_THAT(counts, testing::Each(testing::Gt(30)));
}

// Hits are brought to their level afterwards, so they are measured against atom 0, which has the
// same weight in every take.
TEST_F(DictionaryPlayer, DrawnPatternsHaveTheMeanAndVarianceOfTheTakes) {
  constexpr int kHits = 1000;
  Weights mean(4);
  Weights square(4);
  for (const Weights& hit : hits("mode: distribution", kHits)) {
    EXPECT_NEAR(norm(hit), 10, 0.02);
    for (int k = 0; k < 4; ++k) {
      mean[k] += 8 * hit[k] / hit[0] / kHits;
      square[k] += std::pow(8 * hit[k] / hit[0], 2) / kHits;
    }
  }
  EXPECT_THAT(mean, Pointwise(DoubleNear(0.5), Weights{8, 0, 1.5, 1.5}));
  const Weights variance{0, 24, 9, 9};
  for (int k = 1; k < 4; ++k)
    EXPECT_NEAR(square[k] - mean[k] * mean[k], variance[k], 0.17 * variance[k]);
}

TEST_F(DictionaryPlayer, MorphsInPatternAndInLevel) {
  const auto at = [&](const std::string& morph) {
    return hits("variation: 0, morph_to: tin, morph: " + morph, 1)[0];
  };
  EXPECT_LT(distance(at("0"), stored(1)), 0.01);
  EXPECT_LT(distance(at("1"), stored(4)), 0.01);
  const Weights half = at("0.5");
  EXPECT_NEAR(norm(half), std::sqrt(10 * 3), 0.01);
  EXPECT_NEAR(half[0] / half[4], (8.0 / 10) / (2.0 / 3), 0.01);
}

TEST_F(DictionaryPlayer, HitsOverlapAndFollowTheVelocity) {
  const Samples one = sound("variation: 0", 3000, {{0, "hit"}});
  Samples expected = one;
  for (int n = 700; n < 3000; ++n) expected[n] += 0.5F * one[n - 700];
  EXPECT_LT(max_difference(sound("variation: 0", 3000, {{0, "hit"}, {700, "hit", 0.5}}), expected),
            1e-6);
}

TEST_F(DictionaryPlayer, AStolenHitAndAShortEventFadeOut) {
  const Samples stolen = sound("variation: 0, voices: 1", 1600, {{0, "hit"}, {700, "hit", 1e-6}});
  EXPECT_GT(peak(std::span(stolen).subspan(700, 40)), 0.1);
  EXPECT_LT(peak(std::span(stolen).subspan(780)), 1e-5);
  const Samples brief = sound("source: tin, pattern: 3", 1600, {{0, "hit"}});
  EXPECT_LT(peak(std::span(brief).subspan(872)), 0.12 * peak(brief));
  EXPECT_EQ(peak(std::span(brief).subspan(880)), 0);
}

TEST_F(DictionaryPlayer, BothChannelsGetTheSameDraw) {
  dictionary_ = example_dictionary(kRate, 2);
  const Samples left = sound("mode: distribution", 1600, {{0, "hit"}}, "left");
  const Samples right = sound("mode: distribution", 1600, {{0, "hit"}}, "right");
  EXPECT_GT(max_difference(left, right), 0.1);
  for (const Audio& atom : dictionary_.atoms) {
    EXPECT_NEAR(std::inner_product(left.begin(), left.end(), atom.channels[0].begin(), 0.0),
                std::inner_product(right.begin(), right.end(), atom.channels[1].begin(), 0.0),
                0.01);
  }
}

TEST_F(DictionaryPlayer, NamesWhatIsWrongWithAFile) {
  const TensorFile good = decode_tensors(encode_dictionary(dictionary_), "d");
  const auto error_of = [](const TensorFile& file, const std::string& sources = "[wood]") {
    return compile_error("nodes: {a: {type: dictionary_player, file: d, sources: " + sources +
                             "}}\noutputs: {out: a}",
                         {.files = {{"d", encode_tensors(file)}}});
  };
  EXPECT_EQ(error_of(good), "");
  EXPECT_THAT(error_of(good, "[wod]"), HasSubstr("no source 'wod'; did you mean 'wood'"));
  EXPECT_THAT(error_of({}), HasSubstr("did not write it"));
  for (const auto& [name, value, cause] :
       {std::tuple{"pattern_atoms", 8.0F, "'pattern_atoms' holds 8"},
        {"pattern_sources", -1, "'pattern_sources' holds -1"},
        {"source_typical", 5, "another source"},
        {"atom_frames", 9999, "is damaged"},
        {"rate", 0, "'rate' holds 0"}}) {
    TensorFile bad = good;
    bad.tensors[name].values[0] = value;
    EXPECT_THAT(error_of(bad), HasSubstr(cause));
  }
  TensorFile huge = good;
  std::ranges::fill(huge.tensors["pattern_frames"].values, 16e6F);
  EXPECT_THAT(error_of(huge), HasSubstr("would take more than"));
  huge.metadata["version"] = "3";
  EXPECT_THAT(error_of(huge), HasSubstr("newer Thrum"));
}

}  // namespace
}  // namespace thrum::test
