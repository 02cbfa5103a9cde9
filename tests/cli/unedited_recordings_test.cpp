// Recordings as they come off a recorder, through `thrum fit` as a user runs it.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <numbers>
#include <numeric>

#include "base/audio/audio_reader.h"
#include "tests/support/command.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using Samples = std::vector<float>;
using Words = std::vector<std::string>;

constexpr int kRate = 48000;

// Three modes that fall 60 dB within 0.35 s. The second has the given sign.
Samples strike(float sign = 1) {
  Samples x(kRate / 2);
  for (std::size_t n = 0; n < x.size(); ++n) {
    const double t = 1.0 * n / kRate;
    const auto mode = [&](double hz, double decay) {
      return std::exp(-6.9 * t / decay) * std::sin(2 * std::numbers::pi * hz * t);
    };
    x[n] = 0.25 * mode(820, 0.35) + sign * 0.15 * mode(2110, 0.25) + 0.08 * mode(3900, 0.15);
  }
  return x;
}

Samples hiss(double seconds, double level, int seed = 1) {
  Samples x = white_noise(seconds * kRate, seed);
  for (float& sample : x) sample *= level;
  return x;
}

Samples click(double level) {
  Samples x = hiss(0.02, level, 5);
  for (std::size_t n = 0; n < x.size(); ++n) x[n] *= std::exp(n / -150.0);
  return x;
}

Samples with(Samples bed, const Samples& sound, double seconds) {
  for (std::size_t n = 0; n < sound.size(); ++n) bed.at(n + seconds * kRate) += sound[n];
  return bed;
}

double delay_seconds(const Samples& x) {
  const double loud = peak(x) / 10;
  return 1.0 *
         (std::ranges::find_if(x, [&](float at) { return std::abs(at) > loud; }) - x.begin()) /
         kRate;
}

double correlation(const Audio& audio) {
  const Samples& left = audio.channels.at(0);
  const Samples& right = audio.channels.at(1);
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0) /
         (rms(left) * rms(right) * left.size());
}

class Unedited : public testing::Test {
 protected:
  Outcome thrum(Words words) const {
    return run_thrum(std::move(words), {.folder = folder_.path()});
  }

  // Returns the report.
  std::string fit(Words words, const std::vector<Samples>& channels) const {
    if (!channels.empty()) folder_.write("in.wav", wav_bytes(channels, kRate));
    words.insert(words.begin(), "fit");
    words.insert(words.end(), {"in.wav", "-o", "p.yaml"});
    const Outcome outcome = thrum(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  }

  Audio render(Words words = {}) const {
    words.insert(words.begin(), {"render", "p.yaml", "-o", "out.wav"});
    const Outcome outcome = thrum(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_audio(folder_ / "out.wav");
  }

  TempFolder folder_;
};

TEST_F(Unedited, EveryHitAnswersAtOnceWithoutButtonsOrTheRoom) {
  Samples x = with(with(with(hiss(3, 0.004), strike(), 1), click(0.06), 0.1), click(0.1), 2.9);
  for (const double hz : {50, 100, 150}) x = with(x, sine(x.size(), hz, kRate, 0.3 / hz), 0);
  for (const char* method : {"auto", "gesture", "modal", "velvet", "dictionary"}) {
    SCOPED_TRACE(method);
    EXPECT_THAT(fit({method}, {x}),
                testing::AllOf(HasSubstr("room's steady noise"), HasSubstr("dropped a click")));
    const Samples y = render({"--duration", "2"}).channels[0];
    EXPECT_LT(delay_seconds(y), 0.005);
    EXPECT_NEAR(decibels(peak(y) / peak(strike())), 0, 5);
    EXPECT_LT(decibels(rms(std::span(y).subspan(kRate * 6 / 10))), -75);  // the room is at -45
  }
  EXPECT_THAT(fit({"velvet", "--raw"}, {x}), testing::Not(HasSubstr("room")));
}

TEST_F(Unedited, AShortLeadIsTrimmedToo) {
  for (const char* method : {"gesture", "modal", "velvet"}) {
    fit({method}, {with(Samples(kRate), strike(), 0.04)});
    EXPECT_LT(delay_seconds(render().channels[0]), 0.005) << method;
  }
}

TEST_F(Unedited, AnEarlierStrokesTailIsNotTheCleanestHit) {
  const Samples whole = strike();
  const Samples tail(whole.begin() + 1000, whole.end());
  const Samples x =
      with(with(hiss(1.35, 1e-5), tail, 0), Samples(whole.begin(), whole.begin() + 14000), 1.05);
  EXPECT_THAT(fit({"modal"}, {x}), HasSubstr("took the cleanest, at 1.0"));
}

TEST_F(Unedited, KnocksOverLoudHissAreARun) {
  Samples x = hiss(10, 0.014);
  Samples knock = strike();
  for (std::size_t n = 0; n < knock.size(); ++n) knock[n] *= std::exp(n / -1500.0);
  for (int i = 0; i < 6; ++i) x = with(x, knock, 1 + 1.5 * i);
  EXPECT_THAT(fit({"auto"}, {x}), HasSubstr("a run of events: 6 hits"));
  EXPECT_LT(render().seconds(), 0.5);
}

TEST_F(Unedited, ABeepDoesNotRingOn) {
  fit({"auto"}, {sine(kRate * 3 / 10, 880, kRate, 0.3)});
  EXPECT_NEAR(render().seconds(), 0.3, 0.1);
}

TEST_F(Unedited, ATextureLosesItsFadesAndButtons) {
  Samples x = hiss(8, 0.05);
  for (std::size_t n = 0; n < x.size(); ++n) x[n] *= std::min(1.0, (x.size() - n) / (1.5 * kRate));
  for (const char* method : {"concatenative", "gesture", "sms"}) {
    fit({method}, {with(x, click(0.9), 0.05)});
    const Samples y = render({"--duration", "40"}).channels[0];
    EXPECT_LT(peak(y), 0.3) << method;
    for (std::size_t at = 0; at < y.size(); at += kRate / 2) {
      ASSERT_NEAR(decibels(rms(std::span(y).subspan(at, kRate / 2)) / rms(y)), 0, 3) << method;
    }
  }
}

TEST_F(Unedited, APartialOutOfPhaseOrADeadChannelCostsNoLevel) {
  const auto level = [](const Samples& x, double hz) {
    return decibels(amplitude_at(std::span(x).first(kRate / 5), hz, kRate));
  };
  for (const Words& method :
       {Words{"modal"}, {"modal", "--stereo"}, {"gesture"}, {"gesture", "--mono"}}) {
    for (const Samples& right : {strike(-0.9F), Samples(kRate / 2)}) {
      fit(method, {strike(), right});
      const Samples y = render({"--set", "variation=0", "--duration", "0.5"}).channels[0];
      for (const double hz : {820, 2110})
        EXPECT_NEAR(level(y, hz), level(strike(), hz), 1.5) << method.back();
    }
  }
}

TEST_F(Unedited, AStereoRecordingKeepsItsWidthAndBalance) {
  for (const double side : {0.02, 0.1}) {
    const Samples middle = hiss(3, 0.1);
    Audio audio{kRate, {with(middle, hiss(3, side, 2), 0), with(middle, hiss(3, -side, 2), 0)}};
    for (float& sample : audio.channels[1]) sample /= 2;
    for (const Words& method : {Words{"gesture"}, {"sms", "--stereo"}}) {
      fit(method, audio.channels);
      const Audio y = render({"--duration", "3"});
      EXPECT_NEAR(correlation(y), correlation(audio), 0.05);
      for (const int c : {0, 1})
        EXPECT_NEAR(decibels(rms(y.channels[c]) / rms(audio.channels[c])), 0, 1.5);
    }
    fit({"sms"}, audio.channels);
    EXPECT_EQ(render({"--duration", "1"}).channels.size(), 1U);
  }
}

TEST_F(Unedited, ALoudRecordingGivesAPatchThatDoesNotClip) {
  Samples blast = hiss(0.6, 4);
  for (std::size_t n = 0; n < blast.size(); ++n)
    blast[n] = std::clamp<float>(blast[n] * std::exp(n / -4000.0), -1, 1);
  for (const char* preference : {"new", "faithful"}) {
    fit({"auto", "--prefer", preference}, {blast});
    for (const char* seed : {"1", "2", "3"}) {
      EXPECT_THAT(peak(render({"--seed", seed}).channels[0]),
                  testing::AllOf(testing::Gt(0.5), testing::Lt(1)));
    }
  }
}

TEST_F(Unedited, OnlyThePartThatIsAskedForIsRead) {
  const Samples x = with(with(Samples(3 * kRate), sine(kRate / 2, 500, kRate, 0.3), 0),
                         sine(kRate / 2, 1500, kRate, 0.3), 2);
  for (const Words& words : {Words{"velvet", "--start", "1.9", "--length", "1"},
                             {"dictionary", "--start", "1.9", "--end", "2.9"}}) {
    fit(words, {x});
    const Samples y = render({"--set", "variation=0", "--duration", "0.4"}).channels[0];
    EXPECT_NEAR(amplitude_at(y, 1500, kRate), 0.3, 0.02);
    EXPECT_LT(amplitude_at(y, 500, kRate), 0.001);
  }
  EXPECT_THAT(thrum({"fit", "gesture", "in.wav", "--start", "9"}).err, HasSubstr("ends at 3.00 s"));
  EXPECT_THAT(thrum({"fit", "gesture", "in.wav", "--start", "2", "--end", "1"}).err,
              HasSubstr("not after its start"));
}

TEST_F(Unedited, AFileTooLongToHoldIsFittedFromWhereItSounds) {
  // 100 minutes, of which only the first two seconds take room on the disk.
  constexpr std::uint32_t kBytes = 6000U * kRate * sizeof(float);
  std::string bytes = wav_bytes({hiss(2, 0.1)}, kRate);
  const std::size_t data = bytes.find("data") + 4;
  const std::uint32_t riff = kBytes + data - 4;
  bytes.replace(4, 4, reinterpret_cast<const char*>(&riff), 4);
  bytes.replace(data, 4, reinterpret_cast<const char*>(&kBytes), 4);
  std::filesystem::resize_file(folder_.write("in.wav", bytes), data + 4 + kBytes);
  EXPECT_THAT(fit({"concatenative"}, {}), HasSubstr("--start picks another part"));
  EXPECT_NEAR(rms(render({"--duration", "3"}).channels[0]), rms(hiss(2, 0.1)), 0.01);
}

}  // namespace
}  // namespace thrum::test
