// AudioStream for WAV, FLAC and Ogg Vorbis, without libsndfile.
#include "base/audio/audio_stream.h"

#include <fmt/core.h>

#include <cmath>

#include "base/audio/portable/decoder.h"
#include "base/files/near_names.h"

namespace thrum {
namespace {

std::unique_ptr<Decoder> decoder_for(ByteSource& source) {
  if (source.size == 0) throw Error("the file is empty");
  const std::string head = source.text_at(0, 64);
  if (head.compare(8, 4, "WAVE") == 0 && (head.starts_with("RIFF") || head.starts_with("RF64"))) {
    return wav_decoder(source);
  }
  if (head.starts_with("OggS") && head.find("\x01vorbis") != std::string::npos) {
    return vorbis_decoder(source);
  }
  // Some taggers put ID3 tags around a FLAC stream.
  if (source.text_at(id3_bytes(source.peek()), 4) == "fLaC") {
    source.size = size_without_tags(source.peek(), source.size);
    return flac_decoder(source);
  }
  throw Error("the portable build does not read its format; save it as WAV, FLAC or Ogg Vorbis");
}

}  // namespace

struct AudioStream::State {
  std::string path;
  ByteSource source;
  std::unique_ptr<Decoder> decoder;
  std::vector<float> piece;

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(
        fmt::format("cannot read '{}' as audio: {}{}", path, cause, suggest_near_names(path)));
  }

  template <class Work>
  void attempt(Work work) {
    try {
      work();
    } catch (const Error& error) {
      if (source.error.empty()) fail(error.what());
    }
    if (!source.error.empty()) fail(source.error);
  }

  void start(std::int64_t size) {
    source.size = size;
    attempt([&] { decoder = decoder_for(source); });
    if (decoder->rate < 1000 || decoder->rate > 768000) {
      fail(fmt::format("its sample rate, {} Hz, is outside 1000 to 768000 Hz", decoder->rate));
    }
  }
};

AudioStream::AudioStream(const std::string& path) : state_(std::make_unique<State>()) {
  state_->path = path;
  os::FileStatus status;
  state_->attempt([&] {
    state_->source.file = os::open_to_read(path);
    status = os::status(state_->source.file.get());
  });
  if (status.kind != os::FileKind::kRegular) fail("it is a folder, a device or a pipe");
  state_->start(status.size);
}

AudioStream::AudioStream(std::string_view bytes, const std::string& path)
    : state_(std::make_unique<State>()) {
  state_->path = path;
  state_->source.bytes = bytes;
  state_->start(std::ssize(bytes));
}

AudioStream::~AudioStream() = default;

double AudioStream::rate() const { return state_->decoder->rate; }

int AudioStream::channels() const { return state_->decoder->channels; }

std::optional<std::int64_t> AudioStream::claimed_frames() const { return state_->decoder->frames; }

std::span<const float> AudioStream::next() {
  state_->attempt([&] { state_->decoder->read(state_->piece); });
  if (!std::ranges::all_of(state_->piece, [](float sample) { return std::isfinite(sample); })) {
    fail("it holds samples that are not finite");
  }
  return state_->piece;
}

bool AudioStream::seek(std::int64_t frame) {
  return frame >= 0 && frame <= claimed_frames().value_or(-1) && state_->decoder->seek(frame);
}

void AudioStream::fail(std::string_view cause) const { state_->fail(cause); }

}  // namespace thrum
