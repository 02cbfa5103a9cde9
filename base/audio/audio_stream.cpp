// AudioStream, on libsndfile's virtual I/O, and on ffmpeg for the formats that it lacks.
#include "base/audio/audio_stream.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/audio/audio_files.h"
#include "base/audio/containers.h"
#include "base/audio/ffmpeg.h"
#include "base/audio/speakers.h"
#include "base/error.h"
#include "base/files/near_names.h"
#include "base/os/file.h"

namespace thrum {
namespace {

constexpr int kPieceFrames = 4096;
// It divides every frame of MPEG audio, so a read that meets a broken frame loses no whole one.
constexpr int kMpegPieceFrames = 192;
constexpr sf_count_t kId3v1Bytes = 128;
// The highest bit rate of MPEG audio over the lowest.
constexpr sf_count_t kBitRateSpread = 56;

// An open file, or bytes in memory. libsndfile is shown only a window on it.
struct Source {
  os::Descriptor file;
  std::string_view bytes;
  sf_count_t begin = 0;  // of the window
  sf_count_t size = 0;
  std::optional<Extent> wav_samples;  // in place of what the header says
  sf_count_t claimed_size = 0;  // what libsndfile is told; larger for an MP3 of unknown length
  sf_count_t position = 0;
  std::string error;  // libsndfile would take a failed read for the end

  static Source& of(void* self) { return *static_cast<Source*>(self); }

  sf_count_t read_file_at(sf_count_t offset, char* into, sf_count_t count) {
    if (!file) return offset < std::ssize(bytes) ? bytes.copy(into, count, offset) : 0;
    try {
      return os::read_at(file.get(), offset, {into, into + count});
    } catch (const Error& failure) {
      error = failure.what();
      return 0;
    }
  }

  Peek peek() {
    return [this](std::int64_t offset, std::size_t count) {
      std::string text(count, '\0');
      read_file_at(offset, text.data(), count);
      return text;
    };
  }

  sf_count_t read_at(sf_count_t offset, char* into, sf_count_t count) {
    if (count <= 0) return 0;
    // The MP3 decoder believes the size only if it can look for a tag at that end.
    if (offset >= size && offset == claimed_size - kId3v1Bytes) {
      return std::fill_n(into, std::min(count, kId3v1Bytes), 0) - into;
    }
    if (offset >= size) return 0;
    count = read_file_at(begin + offset, into, std::min(count, size - offset));
    const auto overwrite = [&](sf_count_t at, sf_count_t value) {
      for (sf_count_t i = std::max(at, offset); i < std::min(at + 4, offset + count); ++i) {
        into[i - offset] =
            static_cast<char>(std::min<sf_count_t>(value, UINT32_MAX) >> (8 * (i - at)));
      }
    };
    if (wav_samples) {
      overwrite(4, wav_samples->end - 8);
      overwrite(wav_samples->begin - 4, wav_samples->end - wav_samples->begin);
    }
    return count;
  }

  sf_count_t seek(sf_count_t offset, int whence) {
    const sf_count_t from = whence == SEEK_CUR ? position : whence == SEEK_END ? claimed_size : 0;
    return position = from + std::clamp(offset, -from, SF_COUNT_MAX - from);
  }

  static SF_VIRTUAL_IO callbacks() {
    return {
        .get_filelen = [](void* self) { return of(self).claimed_size; },
        .seek = [](sf_count_t to, int whence, void* self) { return of(self).seek(to, whence); },
        .read =
            [](void* into, sf_count_t count, void* self) {
              count = of(self).read_at(of(self).position, static_cast<char*>(into), count);
              of(self).position += count;
              return count;
            },
        .write = nullptr,
        .tell = [](void* self) { return of(self).position; },
    };
  }
};

// An MP3 file gives its length, if at all, in its first frame, which follows any ID3v2 tag.
bool mp3_gives_length(Source& source) {
  const std::string frame =
      source.peek()(std::max<std::int64_t>(source.begin, id3_bytes(source.peek())), 64);
  return frame.find("Xing") != std::string::npos || frame.find("Info") != std::string::npos;
}

}  // namespace

struct AudioStream::State {
  std::string path;
  Source source;
  SF_INFO info{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file{nullptr, sf_close};
  std::vector<Extent> links;  // the streams of a chained Ogg file
  std::size_t link = 0;
  std::optional<FfmpegStream> ffmpeg;
  std::vector<float> piece;
  sf_count_t frames_read = 0;

  [[noreturn]] void fail(std::string_view cause) const {
    if (cause.ends_with('.')) cause.remove_suffix(1);
    throw Error(
        fmt::format("cannot read '{}' as audio: {}{}", path, cause, suggest_near_names(path)));
  }

  bool has_inflated_size() const { return source.claimed_size > source.size; }

  int container() const { return info.format & SF_FORMAT_TYPEMASK; }

  bool open(Extent window, sf_count_t inflation = 1) {
    file.reset();
    source.begin = window.begin;
    source.size = window.end - window.begin;
    source.claimed_size = source.size * inflation;
    source.position = 0;
    info = {};
    SF_VIRTUAL_IO callbacks = Source::callbacks();
    file.reset(sf_open_virtual(&callbacks, SFM_READ, &info, &source));
    return file != nullptr;
  }

  // False if libsndfile cannot, with its cause in `failure`.
  bool open_sndfile(sf_count_t size, std::string& failure) {
    const Peek peek = source.peek();
    source.wav_samples = unsized_wav_samples(peek, size);
    links = ogg_links(peek, size);
    Extent window = links[0];
    if (peek(id3_bytes(peek), 4) == "fLaC") window.end = size_without_tags(peek, size);
    if (!open(window)) {
      failure = sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                    ? "its format is not recognised; save it as WAV, AIFF, FLAC, Ogg or MP3"
                    : sf_strerror(nullptr);
      // An MP3 file may start with padding, or within a frame.
      const std::optional<std::int64_t> frame =
          needs_ffmpeg(peek(0, 16)) ? std::nullopt : first_mpeg_frame(peek);
      if (!frame || !open(window = {*frame, size})) return false;
    }
    if (container() == SF_FORMAT_MPEG) {
      const auto end = padded_mpeg_end(peek, std::max(window.begin, id3_bytes(peek)), size);
      if (end && !open(window = {window.begin, *end})) fail(sf_strerror(nullptr));
    }
    // libsndfile guesses a missing length from the size and the first frame's bit rate, and stops
    // there. Where the rate falls later, that would cut the sound short.
    const bool is_unsized = container() == SF_FORMAT_MPEG && !mp3_gives_length(source);
    if (is_unsized && !open(window, kBitRateSpread)) fail(sf_strerror(nullptr));
    if (is_unsized || links.size() > 1) info.frames = SF_COUNT_MAX;
    return true;
  }

  void open_next_link() {
    const SF_INFO before = info;
    if (!open(links[++link])) fail(sf_strerror(nullptr));
    if (info.samplerate != before.samplerate || info.channels != before.channels) {
      fail("its chained streams differ in their rates or channels; save them as separate files");
    }
    info.frames = SF_COUNT_MAX;
  }

  template <class Work>
  auto in_ffmpeg(Work work) {
    try {
      return work();
    } catch (const Error& error) {
      fail(error.what());
    }
  }

  sf_count_t read_sndfile() {
    sf_count_t count = sf_read_float(file.get(), piece.data(), std::ssize(piece));
    while (count == 0 && sf_error(file.get()) == SF_ERR_NO_ERROR && link + 1 < links.size()) {
      open_next_link();
      count = sf_read_float(file.get(), piece.data(), std::ssize(piece));
    }
    frames_read += count / info.channels;
    if (!source.error.empty()) fail(source.error);
    // Whatever follows the last frame is no part of the sound.
    if (sf_error(file.get()) != SF_ERR_NO_ERROR && frames_read < info.frames) {
      // An MP3 of unknown length may end within a frame, as a recorded stream does.
      if (has_inflated_size() && source.position >= source.size) return 0;
      fail(sf_strerror(file.get()));
    }
    if (container() == SF_FORMAT_OGG)
      from_vorbis_order(std::span(piece).first(count), info.channels);
    return count;
  }

  void start(sf_count_t size) {
    if (size == 0) fail("the file is empty");
    if (std::string failure; !open_sndfile(size, failure)) {
      // It can read only what is on the disk.
      if ((!needs_ffmpeg(source.peek()(0, 16)) && !has_ffmpeg_extension(path)) ||
          os::status(path).size != size) {
        fail(failure);
      }
      const FfmpegStream* stream = in_ffmpeg([&] { return &ffmpeg.emplace(path); });
      info = {};
      info.frames = SF_COUNT_MAX;
      info.samplerate = stream->rate();
      info.channels = stream->channels();
    }
    if (info.samplerate < 1000 || info.samplerate > 768000) {
      fail(fmt::format("its sample rate, {} Hz, is outside 1000 to 768000 Hz", info.samplerate));
    }
    piece.resize((has_inflated_size() ? kMpegPieceFrames : kPieceFrames) * info.channels);
  }
};

AudioStream::AudioStream(const std::string& path) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.path = path;
  os::FileStatus status;
  try {
    state.source.file = os::open_to_read(path);
    status = os::status(state.source.file.get());
  } catch (const Error& error) {
    state.fail(error.what());
  }
  if (status.kind != os::FileKind::kRegular) state.fail("it is a folder, a device or a pipe");
  state.start(status.size);
}

AudioStream::AudioStream(std::string_view bytes, const std::string& path)
    : state_(std::make_unique<State>()) {
  state_->path = path;
  state_->source.bytes = bytes;
  state_->start(std::ssize(bytes));
}

AudioStream::~AudioStream() = default;

double AudioStream::rate() const { return state_->info.samplerate; }

int AudioStream::channels() const { return state_->info.channels; }

std::optional<std::int64_t> AudioStream::claimed_frames() const {
  if (state_->info.frames == SF_COUNT_MAX) return std::nullopt;
  return state_->info.frames;
}

std::span<const float> AudioStream::next() {
  State& state = *state_;
  const std::size_t count = state.ffmpeg
                                ? state.in_ffmpeg([&] { return state.ffmpeg->read(state.piece); })
                                : static_cast<std::size_t>(state.read_sndfile());
  const std::span<const float> samples(state_->piece.data(), count - count % channels());
  if (!std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); })) {
    fail("it holds samples that are not finite");
  }
  return samples;
}

bool AudioStream::seek(std::int64_t frame) {
  if (state_->info.seekable == 0 || frame > claimed_frames().value_or(0)) return false;
  if (sf_seek(state_->file.get(), frame, SEEK_SET) != frame) return false;
  state_->frames_read = frame;
  return true;
}

void AudioStream::fail(std::string_view cause) const { state_->fail(cause); }

}  // namespace thrum
