// Calibrating the variation filters: fitted patches are played and measured.
#include "analysis/fit/velvet/velvet.h"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/measure/bark.h"
#include "base/audio/audio_reader.h"
#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using Method = VelvetOptions::Method;

constexpr int kRate = 48000;

Samples hit(std::uint64_t seed = 1) {
  Samples x = white_noise(4800, seed);
  for (std::size_t n = 0; n < x.size(); ++n) x[n] *= 0.5 * std::exp(n / -600.0);
  return x;
}

BandValues spread_of(const std::vector<Recording>& takes) {
  std::vector<BandValues> levels;
  levels.reserve(takes.size());
  for (const Recording& take : takes)
    levels.push_back(bark_levels(take.audio.mono(), take.audio.rate));
  return spread(levels);
}

class FitVelvet : public testing::Test {
 protected:
  VelvetFit fit(const std::vector<Recording>& takes, Method method = Method::kVelvet) {
    VelvetFit result = fit_velvet(takes, {.method = method});
    write_fit(result, folder_ / "velvet.yaml");
    return result;
  }

  std::shared_ptr<const Program> compile(double rate,
                                         const std::vector<std::string>& settings = {}) const {
    return compile_file(folder_ / "velvet.yaml", builtin_nodes(), {rate, settings});
  }

  std::vector<Recording> renders(int count, const Audio& like) const {
    const auto program = compile(like.rate);
    std::vector<Recording> all;
    for (int seed = 0; seed < count; ++seed) {
      Instance instance(program, seed);
      all.push_back(
          {"", {like.rate, play(instance, like.frames() + 1500, {.cues = {{0, "hit"}}})}});
    }
    return all;
  }

  TempFolder folder_;
};

TEST_F(FitVelvet, MatchesTakesThatTheFilterItselfMadeAndPredictsHowWell) {
  const std::vector<std::pair<Method, std::string>> cases{
      {Method::kVelvet,
       "type: velvet, wet: 0.3, length: 1 ms, shelf_freq: 1 kHz, shelf_gain: -20 dB"},
      {Method::kEq, "type: random_eq, cuts: [1, 1, 1, 0.3, 1, 1, 0.5, 0.1, 1, 1]"}};
  for (const auto& [method, filter] : cases) {
    std::vector<Recording> takes{{"first", {kRate, {hit()}}}};
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      takes.push_back(
          {"",
           {kRate, {play_node(filter + ", in: source", 5000, {.seed = seed, .audio = {hit()}})}}});
    }
    const double predicted = fit(takes, method).spread_error_db.value_or(-1);
    const double error =
        mean_absolute_difference(spread_of(renders(300, takes[0].audio)), spread_of(takes));
    EXPECT_LT(error, 0.12 * mean_over_bands(spread_of(takes))) << filter;
    EXPECT_NEAR(predicted, error, 0.1) << filter;
  }
}

TEST_F(FitVelvet, PlaysEveryChannelOfTheFirstTakeWithOneDraw) {
  const std::vector<Samples> channels{hit(1), hit(2), hit(1)};
  for (const Method method : {Method::kVelvet, Method::kEq}) {
    fit({{"take", {kRate, channels}}}, method);
    Instance plain(compile(kRate, {"variation=0"}));
    const std::vector<Samples> same = play(plain, 4800, {.cues = {{0, "hit"}}});
    ASSERT_EQ(same.size(), 3U);
    for (int c = 0; c < 3; ++c) EXPECT_GT(snr_db(same[c], channels[c]), 80);
    const Audio varied = renders(1, {kRate, channels})[0].audio;
    EXPECT_EQ(varied.channels[0], varied.channels[2]);
    EXPECT_LT(snr_db(std::span(varied.channels[0]).first(4800), channels[0]), 25);
  }
}

TEST_F(FitVelvet, ANewHitLeavesTheOneThatStillPlaysAlone) {
  fit({{"take", {kRate, {hit()}}}});
  Instance alone(compile(kRate));
  Instance followed(compile(kRate));
  EXPECT_LT(max_difference(play(alone, 6000, {.cues = {{0, "hit"}}})[0],
                           play(followed, 6000, {.cues = {{0, "hit"}, {300, "hit", 1e-7}}})[0]),
            1e-6);
}

TEST_F(FitVelvet, KeepsTheTakesLevelOnAverage) {
  write_fit(fit_velvet(std::vector<Recording>{{"take", {kRate, {hit()}}}}, {.preset = "knock"}),
            folder_ / "velvet.yaml");
  const auto energy = [](const Samples& x) { return std::pow(rms(x), 2) * x.size(); };
  double mean = 0;
  for (const Recording& take : renders(100, {kRate, {hit()}}))
    mean += energy(take.audio.channels[0]) / 100;
  EXPECT_NEAR(mean / energy(hit()), 1, 0.1);
}

TEST_F(FitVelvet, RealTakesAreMatchedWithinOneDecibel) {
  THRUM_NEEDS_RECORDINGS();
  double mean = 0;
  for (const char* set : {"clap", "hihat-graded", "kick", "knock-a", "knock-b", "snare", "tom"}) {
    const std::string path = recording_path("takes") / set;
    std::vector<Recording> takes;
    for (const std::string& file : gather_audio_files({&path, 1}))
      takes.push_back({file, read_audio(file)});
    EXPECT_EQ(fit(takes).take_count, std::ssize(takes)) << set;
    mean += mean_absolute_difference(spread_of(renders(60, takes[0].audio)), spread_of(takes)) / 7;
  }
  EXPECT_LE(mean, 1.0);
}

}  // namespace
}  // namespace thrum::test
