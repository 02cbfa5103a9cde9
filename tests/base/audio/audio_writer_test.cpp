// Written audio reads back, repeats byte for byte, clamps, and fails aloud.
#include "base/audio/audio_writer.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <array>
#include <cmath>
#include <csignal>

#include "base/audio/audio_reader.h"
#include "base/audio/container_edits.h"
#include "base/error.h"
#include "base/files/files.h"
#include "tests/support/files.h"

namespace thrum {
namespace {

using testing::FloatNear;
using testing::HasSubstr;
using testing::Pointwise;
using testing::ThrowsMessage;

Audio two_tones(int frames) {
  Audio audio{44100, {{}, {}}};
  for (int i = 0; i < frames; ++i) {
    audio.channels[0].push_back(0.5 * std::sin(0.05 * i));
    audio.channels[1].push_back(0.25 * std::sin(0.11 * i));
  }
  return audio;
}

std::string save(const std::string& path, const Audio& audio,
                 std::optional<SampleFormat> format = {}) {
  StagedFile file(path);
  write_audio(file, audio, format);
  file.commit();
  return path;
}

struct Kind {
  const char* name;
  std::optional<SampleFormat> format;
  float tolerance;
};

constexpr std::array<Kind, 8> kKinds{{{"a.wav", {}, 0},
                                      {"b.WAV", SampleFormat::kPcm16, 0x1p-16},
                                      {"c.wav", SampleFormat::kPcm24, 0x1p-24},
                                      {"d.flac", {}, 0x1p-24},
                                      {"e.flac", SampleFormat::kPcm16, 0x1p-16},
                                      {"f.aiff", {}, 0},
                                      {"g.aif", SampleFormat::kPcm24, 0x1p-24},
                                      {"h.ogg", {}, 0.05}}};

TEST(AudioWriter, EveryFormatReadsBackAtAnyLength) {
  const test::TempFolder folder;
  for (const int frames : {1, 4096, 10001}) {
    const Audio audio = two_tones(frames);
    for (const Kind& kind : kKinds) {
      SCOPED_TRACE(kind.name + (' ' + std::to_string(frames)));
      const Audio back = read_audio(save(folder / kind.name, audio, kind.format));
      EXPECT_EQ(back.rate, 44100);
      ASSERT_EQ(back.channels.size(), 2);
      EXPECT_THAT(back.channels[0], Pointwise(FloatNear(kind.tolerance), audio.channels[0]));
      EXPECT_THAT(back.channels[1], Pointwise(FloatNear(kind.tolerance), audio.channels[1]));
    }
  }
}

TEST(AudioWriter, BytesDependOnTheSamplesAlone) {
  const test::TempFolder folder;
  const Audio audio = two_tones(10000);
  for (const Kind& kind : kKinds) {
    const std::string whole = read_file(save(folder / kind.name, audio, kind.format));
    StagedFile file(folder / kind.name);
    AudioWriter writer(file, audio.rate, 2, kind.format);
    for (int i = 0; i < 10000; i += 100) {
      writer.write(std::array{&audio.channels[0][i], &audio.channels[1][i]}, 100);
    }
    writer.finish();
    file.commit();
    EXPECT_TRUE(read_file(file.path()) == whole) << kind.name;
    EXPECT_EQ(whole.find("PEAK"), std::string::npos) << kind.name;
    EXPECT_EQ(whole.find("PAD "), std::string::npos) << kind.name;
  }
}

TEST(AudioWriter, IntegersClampAndCount) {
  const test::TempFolder folder;
  const std::array samples{1.5F, -3e30F, 1.0F, -1.0F, 0.5F};
  StagedFile file(folder / "a.wav");
  AudioWriter writer(file, 48000, 1, SampleFormat::kPcm16);
  writer.write(std::array{samples.data()}, samples.size());
  writer.finish();
  file.commit();
  EXPECT_EQ(writer.clipped_samples(), 2);
  const float top = 32767.0F / 32768;
  EXPECT_THAT(read_audio(file.path()).channels[0], testing::ElementsAre(top, -1, top, -1, 0.5));
}

TEST(AudioWriter, RefusesWhatAFormatCannotHold) {
  const test::TempFolder folder;
  const Audio audio = two_tones(10);
  const Audio wide{48000, std::vector(9, audio.channels[0])};
  const auto fails = [](const char* cause) { return ThrowsMessage<Error>(HasSubstr(cause)); };
  EXPECT_THAT([&] { save(folder / "a.mp3", audio); }, fails("extension"));
  EXPECT_THAT([&] { save(folder / "a.flac", audio, SampleFormat::kFloat32); }, fails("float32"));
  EXPECT_THAT([&] { save(folder / "a.ogg", audio, SampleFormat::kPcm16); }, fails("Vorbis"));
  EXPECT_THAT([&] { save(folder / "a.flac", wide); }, fails("8 channels"));
  EXPECT_THAT([&] { save(folder / "a.wav", {48000, {{NAN}}}); }, fails("not finite"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

// A limit on file size stands in for a full disk.
TEST(AudioWriter, AFailedWriteIsReportedAndKeepsTheOldFile) {
  const test::TempFolder folder;
  const Audio audio = two_tones(10000);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  for (const Kind& kind : kKinds) {
    const std::string path = save(folder / kind.name, audio, kind.format);
    const std::string old = read_file(path);
    const rlimit tight{old.size() - 10, usual.rlim_max};
    std::string message;
    setrlimit(RLIMIT_FSIZE, &tight);
    try {
      save(path, audio, kind.format);
    } catch (const Error& error) {
      message = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &usual);
    EXPECT_THAT(message, HasSubstr("File too large")) << kind.name;
    EXPECT_TRUE(read_file(path) == old) << kind.name;
  }
  std::signal(SIGXFSZ, handler);
}

TEST(AudioWriter, AWavWidenedToRf64HoldsTheSameSamples) {
  const test::TempFolder folder;
  // Over a megabyte, and an odd number of bytes.
  const Audio audio{48000, {two_tones(400001).channels[0]}};
  StagedFile file(folder / "wide.wav");
  write_audio(file, audio, SampleFormat::kPcm24);
  widen_to_rf64(file, audio.frames(), 3 * audio.frames());
  file.commit();
  EXPECT_TRUE(read_file(file.path()).starts_with("RF64"));
  EXPECT_TRUE(read_audio(file.path()).channels ==
              read_audio(save(folder / "plain.wav", audio, SampleFormat::kPcm24)).channels);
}

}  // namespace
}  // namespace thrum
