// ffmpeg sends the first sound track as a Sun AU stream, whose header needs no length.
#include "base/audio/ffmpeg.h"

#include <bit>

#include "base/audio/containers.h"
#include "base/text.h"

namespace thrum {
namespace {

constexpr std::size_t kHeaderBytes = 24;
constexpr std::uint64_t kMaxHeaderBytes = 1 << 16;
constexpr int kMaxFileChannels = 1024;
// No playlists, which would make it open other files.
constexpr const char* kFormats =
    "mov,matroska,aac,asf,avi,mpegts,mpeg,amr,ac3,eac3,wv,ape,caf,wav,flv,ogg,mxf";

os::ChildProcess start(const std::string& path) {
  try {
    return os::ChildProcess({"ffmpeg", "-nostdin", "-v", "error", "-protocol_whitelist", "file",
                             "-format_whitelist", kFormats, "-i", "file:" + path, "-map", "0:a:0",
                             "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f", "au", "pipe:1"});
  } catch (const os::ProgramNotFound&) {
    throw Error("its format needs ffmpeg, which is not installed; install that, or save it as WAV");
  }
}

}  // namespace

FfmpegStream::FfmpegStream(const std::string& path) : process_(start(path)) {
  std::string header(kHeaderBytes, '\0');
  if (process_.read(header) < kHeaderBytes) finish();
  const auto field = [&](int index) {
    return big_endian(std::string_view(header).substr(4 * index, 4));
  };
  if (!header.starts_with(".snd") || field(1) < kHeaderBytes || field(1) > kMaxHeaderBytes ||
      field(5) < 1 || field(5) > kMaxFileChannels) {
    throw Error("ffmpeg found no sound in it");
  }
  rate_ = static_cast<int>(field(4));
  channels_ = static_cast<int>(field(5));
  std::string annotation(field(1) - kHeaderBytes, '\0');
  process_.read(annotation);
}

std::size_t FfmpegStream::read(std::span<float> samples) {
  if (is_finished_) return 0;
  std::string bytes(samples.size_bytes(), '\0');
  const std::size_t count = process_.read(bytes) / sizeof(float);
  for (std::size_t i = 0; i < count; ++i) {
    samples[i] = std::bit_cast<float>(
        static_cast<std::uint32_t>(big_endian({&bytes[i * sizeof(float)], sizeof(float)})));
  }
  if (count < samples.size()) finish();
  return count;
}

void FfmpegStream::finish() {
  is_finished_ = true;
  const os::ChildProcess::Exit exit = process_.wait();
  if (exit.status == 0) return;
  if (exit.errors.find("matches no streams") != std::string::npos)
    throw Error("it has no sound track");
  const std::string_view errors = trim(exit.errors);
  throw Error("ffmpeg says: " + printable(errors.substr(errors.rfind('\n') + 1)));
}

}  // namespace thrum
