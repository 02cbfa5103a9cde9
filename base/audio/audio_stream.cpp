// AudioStream, on libsndfile's virtual I/O.
#include "base/audio/audio_stream.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <vector>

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

// An open file, or bytes in memory.
struct Source {
  os::Descriptor file;
  std::string_view bytes;
  sf_count_t size = 0;
  sf_count_t claimed_size = 0;  // what libsndfile is told; larger for an MP3 of unknown length
  sf_count_t position = 0;
  std::string error;  // libsndfile would take a failed read for the end

  static Source& of(void* self) { return *static_cast<Source*>(self); }

  sf_count_t read_at(sf_count_t offset, char* into, sf_count_t count) {
    if (count <= 0) return 0;
    // The MP3 decoder believes the size only if it can look for a tag at that end.
    if (offset >= size && offset == claimed_size - kId3v1Bytes) {
      return std::fill_n(into, std::min(count, kId3v1Bytes), 0) - into;
    }
    if (offset >= size) return 0;
    if (!file) return bytes.copy(into, count, offset);
    try {
      return os::read_at(file.get(), offset, {into, into + count});
    } catch (const Error& failure) {
      error = failure.what();
      return 0;
    }
  }

  std::string text_at(sf_count_t offset, std::size_t count) {
    std::string text(count, '\0');
    read_at(offset, text.data(), count);
    return text;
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
  const std::string tag = source.text_at(0, 10);
  sf_count_t tag_bytes = 0;
  if (tag.starts_with("ID3")) {
    for (const char digit : tag.substr(6)) tag_bytes = tag_bytes << 7 | (digit & 0x7F);
  }
  const std::string frame = source.text_at(tag_bytes, 64);
  return frame.find("Xing") != std::string::npos || frame.find("Info") != std::string::npos;
}

}  // namespace

struct AudioStream::State {
  std::string path;
  Source source;
  SF_INFO info{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file{nullptr, sf_close};
  std::vector<float> piece;

  [[noreturn]] void fail(std::string_view cause) const {
    if (cause.ends_with('.')) cause.remove_suffix(1);
    throw Error(
        fmt::format("cannot read '{}' as audio: {}{}", path, cause, suggest_near_names(path)));
  }

  bool has_inflated_size() const { return source.claimed_size > source.size; }

  void open_as(sf_count_t claimed_size) {
    file.reset();
    source.claimed_size = claimed_size;
    source.position = 0;
    info = {};
    SF_VIRTUAL_IO callbacks = Source::callbacks();
    file.reset(sf_open_virtual(&callbacks, SFM_READ, &info, &source));
    if (file) return;
    fail(sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
             ? "its format is not recognised; save it as WAV, AIFF, FLAC, Ogg or MP3"
             : sf_strerror(nullptr));
  }

  void start(sf_count_t size) {
    if (size == 0) fail("the file is empty");
    open_as(source.size = size);
    // libsndfile guesses a missing length from the size and the first frame's bit rate, and stops
    // there. Where the rate falls later, that would cut the sound short.
    if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG && !mp3_gives_length(source)) {
      open_as(size * kBitRateSpread);
      info.frames = SF_COUNT_MAX;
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
  SNDFILE* file = state_->file.get();
  const sf_count_t count = sf_read_float(file, state_->piece.data(), std::ssize(state_->piece));
  if (!state_->source.error.empty()) fail(state_->source.error);
  if (sf_error(file) != SF_ERR_NO_ERROR) {
    // An MP3 of unknown length may end within a frame, as a recorded stream does.
    if (state_->has_inflated_size() && state_->source.position >= state_->source.size) return {};
    fail(sf_strerror(file));
  }
  const std::span<const float> samples(state_->piece.data(), count - count % channels());
  if (!std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); })) {
    fail("it holds samples that are not finite");
  }
  return samples;
}

bool AudioStream::seek(std::int64_t frame) {
  if (state_->info.seekable == 0 || frame > claimed_frames().value_or(0)) return false;
  return sf_seek(state_->file.get(), frame, SEEK_SET) == frame;
}

void AudioStream::fail(std::string_view cause) const { state_->fail(cause); }

}  // namespace thrum
