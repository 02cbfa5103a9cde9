// The portable decoders and resampler, against libsndfile and soxr.
#include <gmock/gmock.h>
#include <sndfile.h>
#include <soxr.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "base/audio/audio_reader.h"
#include "base/audio/audio_stream.h"
#include "base/error.h"
#include "base/random.h"
#include "nodes/dsp/resampling/resample.h"
#include "nodes/dsp/resampling/resample_response.h"
#include "nodes/dsp/resampling/stream_resampler.h"
#include "tests/support/files.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr int kFrames = 10001;

std::vector<float> white_noise(int count) {
  Random random(1);
  std::vector<float> samples(count);
  for (float& sample : samples) sample = static_cast<float>(random.uniform() - 0.5);
  return samples;
}

double difference_db(std::span<const float> found, std::span<const float> expected) {
  EXPECT_EQ(found.size(), expected.size());
  double energy = 0;
  double difference = 0;
  for (std::size_t i = 0; i < std::min(found.size(), expected.size()); ++i) {
    energy += expected[i] * expected[i];
    difference += std::pow(found[i] - expected[i], 2);
  }
  return 10 * std::log10(difference / energy);
}

class PortableDecoders : public testing::Test {
 protected:
  // Writes stereo noise, and returns what libsndfile reads back.
  std::vector<float> write(int format) const {
    std::vector<float> samples = white_noise(2 * kFrames);
    SF_INFO info{};
    info.samplerate = 22050;
    info.channels = 2;
    info.format = format;
    SNDFILE* file = sf_open(path_.c_str(), SFM_WRITE, &info);
    EXPECT_EQ(sf_writef_float(file, samples.data(), kFrames), kFrames);
    sf_close(file);
    file = sf_open(path_.c_str(), SFM_READ, &info);
    EXPECT_EQ(sf_readf_float(file, samples.data(), kFrames), kFrames);
    sf_close(file);
    return samples;
  }

  static std::vector<float> rest_of(AudioStream& stream) {
    std::vector<float> samples;
    for (auto piece = stream.next(); !piece.empty(); piece = stream.next()) {
      samples.insert(samples.end(), piece.begin(), piece.end());
    }
    return samples;
  }

  TempFolder folder_;
  std::string path_ = folder_ / "sound";
};

TEST_F(PortableDecoders, ReadAndSeekAsLibsndfileDoes) {
  for (const int format : {SF_FORMAT_WAV | SF_FORMAT_PCM_U8, SF_FORMAT_WAV | SF_FORMAT_PCM_16,
                           SF_FORMAT_WAVEX | SF_FORMAT_PCM_24, SF_FORMAT_WAV | SF_FORMAT_PCM_32,
                           SF_FORMAT_RF64 | SF_FORMAT_FLOAT, SF_FORMAT_WAV | SF_FORMAT_DOUBLE,
                           SF_FORMAT_FLAC | SF_FORMAT_PCM_16, SF_FORMAT_FLAC | SF_FORMAT_PCM_24,
                           SF_FORMAT_OGG | SF_FORMAT_VORBIS}) {
    SCOPED_TRACE(format);
    const std::vector<float> expected = write(format);
    AudioStream stream(path_);
    EXPECT_EQ(stream.rate(), 22050);
    EXPECT_EQ(stream.claimed_frames(), kFrames);
    EXPECT_LT(difference_db(rest_of(stream), expected), -120);
    EXPECT_FALSE(stream.seek(kFrames + 1));
    ASSERT_TRUE(stream.seek(5000));
    EXPECT_LT(difference_db(rest_of(stream), std::span(expected).subspan(10000)), -120);
  }
}

TEST_F(PortableDecoders, NameWhatTheyCannotRead) {
  for (const int format : {SF_FORMAT_AIFF | SF_FORMAT_PCM_16, SF_FORMAT_WAV | SF_FORMAT_ULAW}) {
    write(format);
    EXPECT_THAT([&] { read_audio(path_); }, ThrowsMessage<Error>(HasSubstr("the portable build")));
  }
}

TEST_F(PortableDecoders, RefuseOrShortenADamagedFile) {
  Random random(2);
  for (const int format : {SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
                           SF_FORMAT_OGG | SF_FORMAT_VORBIS}) {
    write(format);
    const std::string whole = read_file(path_);
    int refused = 0;
    for (int trial = 0; trial < 200; ++trial) {
      std::string bytes = whole.substr(0, trial % 2 == 0 ? whole.size() : trial * trial / 4 + 1);
      bytes[trial % 61 % bytes.size()] = static_cast<char>(256 * random.uniform() - 128);
      try {
        AudioStream stream(bytes, "damaged");
        EXPECT_LE(rest_of(stream).size(), whole.size() * 8);
      } catch (const Error& error) {
        EXPECT_THAT(error.what(), HasSubstr("cannot read 'damaged' as audio"));
        ++refused;
      }
    }
    EXPECT_GT(refused, 20);
  }
}

TEST(PortableResampler, MatchesSoxrOnWhiteNoise) {
  const std::vector<float> samples = white_noise(kFrames);
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  for (const double from : {8000, 11025, 16000, 22050, 24000, 32000, 44100, 48000, 96000, 37123}) {
    for (const double to : {44100, 48000}) {
      if (from == to) continue;
      std::vector<float> expected(std::ceil(kFrames * to / from));
      soxr_oneshot(from, to, 1, samples.data(), kFrames, nullptr, expected.data(), expected.size(),
                   nullptr, nullptr, &quality, nullptr);
      EXPECT_LT(difference_db(resample(samples, from, to), expected), -70) << from << " to " << to;
    }
  }
}

TEST(PortableResampler, AStreamInPiecesGivesTheWholeSignal) {
  const std::vector<float> mono = white_noise(4800);
  std::vector<float> stereo;
  for (const float sample : mono) stereo.insert(stereo.end(), {sample, -sample});
  StreamResampler stream(48000, 44100, 2);
  std::vector<float> found;
  for (std::size_t i = 0; i < stereo.size(); i += 96) stream.process({&stereo[i], 96}, found);
  stream.process({}, found);
  std::vector<float> expected;
  for (const float x : resample(mono, 48000, 44100)) expected.insert(expected.end(), {x, -x});
  EXPECT_EQ(found, expected);
}

TEST(PortableResampler, AnAbruptResponseKeepsItsGainAndComesAFewFramesLater) {
  for (const double rate : {16000, 44100, 96000}) {
    const std::vector<float> taps = resample_response({{1, 0, 0, 0}}, 48000, rate)[0];
    for (const double hz : {100, 3000, 7000}) {
      std::complex<double> gain;
      for (int i = 0; i < std::ssize(taps); ++i) {
        gain += 1.0 * taps[i] * std::polar(1.0, 2 * std::numbers::pi * hz * i / rate);
      }
      EXPECT_NEAR(std::abs(gain), 1, 0.02) << rate << " " << hz;
    }
    EXPECT_LT((std::ranges::max_element(taps) - taps.begin()) * std::min(48000 / rate, 1.0), 10);
  }
}

}  // namespace
}  // namespace thrum::test
