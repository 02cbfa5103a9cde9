// libsndfile does the encoding. Rounding and clamping are done here, so that they are the same in
// every container and can be counted.
#include "base/audio/audio_writer.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <filesystem>
#include <vector>

#include "base/audio/container_edits.h"
#include "base/audio/speakers.h"
#include "base/error.h"
#include "base/files/writing.h"
#include "base/os/file.h"
#include "base/text.h"

namespace thrum {
namespace {

// Vorbis encodes differently when its input is cut differently, so the cuts are fixed.
constexpr int kChunkFrames = 4096;
constexpr sf_count_t kMaxRiffBytes = 0xFFFFFFFF;
constexpr sf_count_t kMaxAiffBytes = 0x7FFFFFFF;

[[noreturn]] void fail(const std::string& path, std::string_view cause) {
  if (cause.ends_with('.')) cause.remove_suffix(1);
  throw Error(fmt::format("cannot write '{}': {}", path, cause));
}

int container_of(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  // A name with no extension, such as /dev/stdout, gets WAV.
  if (extension == ".wav" || extension == ".wave" || extension.empty()) return SF_FORMAT_WAV;
  if (extension == ".flac") return SF_FORMAT_FLAC;
  if (extension == ".ogg" || extension == ".oga") return SF_FORMAT_OGG;
  if (extension == ".aiff" || extension == ".aif" || extension == ".aifc") return SF_FORMAT_AIFF;
  fail(path, "the extension must be .wav, .flac, .ogg or .aiff");
}

int encoding_of(const std::string& path, int container, std::optional<SampleFormat> format) {
  if (container == SF_FORMAT_OGG) {
    if (format) fail(path, "Ogg Vorbis has no sample format to choose");
    return SF_FORMAT_VORBIS;
  }
  if (format == SampleFormat::kPcm16) return SF_FORMAT_PCM_16;
  if (format == SampleFormat::kPcm24) return SF_FORMAT_PCM_24;
  if (container != SF_FORMAT_FLAC) return SF_FORMAT_FLOAT;
  if (format) fail(path, "FLAC holds pcm16 or pcm24, not float32");
  return SF_FORMAT_PCM_24;
}

// A file behind libsndfile's virtual I/O. It keeps the first failure, since libsndfile drops some.
struct Output {
  int descriptor = -1;
  sf_count_t position = 0;
  sf_count_t size = 0;
  std::string error;

  static Output& of(void* self) { return *static_cast<Output*>(self); }

  sf_count_t write(const char* bytes, sf_count_t count) {
    if (!error.empty()) return 0;
    try {
      os::write_at(descriptor, position, {bytes, bytes + count});
    } catch (const Error& failure) {
      error = failure.what();
      return 0;
    }
    position += count;
    size = std::max(size, position);
    return count;
  }

  static SF_VIRTUAL_IO callbacks() {
    return {
        .get_filelen = [](void* self) { return of(self).size; },
        .seek =
            [](sf_count_t offset, int whence, void* self) {
              if (whence == SEEK_CUR) offset += of(self).position;
              if (whence == SEEK_END) offset += of(self).size;
              return of(self).position = offset;
            },
        .read = [](void* /*into*/, sf_count_t /*count*/, void* /*self*/) { return sf_count_t{0}; },
        .write = [](const void* bytes, sf_count_t count,
                    void* self) { return of(self).write(static_cast<const char*>(bytes), count); },
        .tell = [](void* self) { return of(self).position; },
    };
  }
};

}  // namespace

struct AudioWriter::State {
  StagedFile* file = nullptr;
  int container = 0;
  int integer_bits = 0;  // 0 for floats
  int channels = 0;
  double rate = 0;
  Metadata metadata;
  std::vector<int> order;  // for each channel of the file, the one that it is given
  Output output;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> encoder{nullptr, sf_close};
  std::vector<float> chunk;  // interleaved
  std::vector<int> integers;
  int chunk_frames = 0;
  std::int64_t frames = 0;
  std::int64_t clipped = 0;
  // Chained Ogg streams need different serial numbers, so this is a hash (FNV-1a) of the samples.
  std::uint32_t serial = 0x811C9DC5;

  void check(bool succeeded, const char* cause) const {
    if (!output.error.empty()) fail(file->path(), output.error);
    if (!succeeded) fail(file->path(), cause);
  }

  // libsndfile takes integers of any width in the top bits of an int.
  void quantize(std::span<const float> samples) {
    const float scale = 1 << (integer_bits - 1);
    const int shift = 32 - integer_bits;
    integers.resize(samples.size());
    for (std::size_t i = 0; i < samples.size(); ++i) {
      clipped += std::abs(samples[i]) > 1 ? 1 : 0;
      const float level = std::clamp(samples[i] * scale, -scale, scale - 1);
      integers[i] = static_cast<int>(std::lrint(level)) << shift;
    }
  }

  void flush() {
    const std::span<const float> samples(chunk.data(), chunk_frames * channels);
    check(std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); }),
          "the sound holds samples that are not finite");
    if (container == SF_FORMAT_OGG) {
      for (const float x : samples) serial = (serial ^ std::bit_cast<std::uint32_t>(x)) * 0x1000193;
    }
    if (integer_bits > 0) quantize(samples);
    const sf_count_t written = integer_bits > 0
                                   ? sf_writef_int(encoder.get(), integers.data(), chunk_frames)
                                   : sf_writef_float(encoder.get(), chunk.data(), chunk_frames);
    check(written == chunk_frames, sf_strerror(encoder.get()));
    check(container != SF_FORMAT_AIFF || output.size <= kMaxAiffBytes,
          "AIFF holds at most 2 GB; use .wav or .flac");
    frames += chunk_frames;
    chunk_frames = 0;
  }
};

AudioWriter::AudioWriter(StagedFile& file, double rate, int channels,
                         std::optional<SampleFormat> format, double vorbis_quality,
                         Metadata metadata)
    : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.file = &file;
  state.channels = channels;
  state.container = container_of(file.path());
  const int encoding = encoding_of(file.path(), state.container, format);
  state.integer_bits = encoding == SF_FORMAT_PCM_16 ? 16 : encoding == SF_FORMAT_PCM_24 ? 24 : 0;
  state.check(rate >= 1 && rate < 1e9 && rate == std::floor(rate),
              "the rate must be a whole number of Hz");
  state.check(channels > 0, "the sound has no channels");
  state.check(state.container != SF_FORMAT_FLAC || channels <= 8, "FLAC holds at most 8 channels");
  state.check(state.container != SF_FORMAT_OGG || channels <= 255,
              "Ogg Vorbis holds at most 255 channels");
  state.chunk.resize(kChunkFrames * channels);
  state.rate = rate;
  state.metadata = std::move(metadata);
  state.order = vorbis_order(channels);
  if (state.container != SF_FORMAT_OGG) std::ranges::sort(state.order);

  SF_INFO info{};
  info.samplerate = static_cast<int>(rate);
  info.channels = channels;
  const bool is_extensible = state.container == SF_FORMAT_WAV && state.metadata.channel_mask != 0;
  info.format = (is_extensible ? SF_FORMAT_WAVEX : state.container) | encoding;
  SF_VIRTUAL_IO callbacks = Output::callbacks();
  state.output.descriptor = file.descriptor();
  state.encoder.reset(sf_open_virtual(&callbacks, SFM_WRITE, &info, &state.output));
  if (!state.encoder) state.check(false, sf_strerror(nullptr));
  if (encoding == SF_FORMAT_FLOAT) {
    // The PEAK chunk holds the time of day.
    sf_command(state.encoder.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    // AIFF's header shrinks without it, and what stuck out would be taken for samples.
    if (state.container == SF_FORMAT_AIFF) state.output.size = state.output.position;
  } else if (encoding == SF_FORMAT_VORBIS) {
    sf_command(state.encoder.get(), SFC_SET_VBR_ENCODING_QUALITY, &vorbis_quality,
               sizeof vorbis_quality);
  }
}

AudioWriter::~AudioWriter() = default;

void AudioWriter::write(std::span<const float* const> channels, int frames) {
  State& state = *state_;
  state.check(state.encoder != nullptr, "it is already finished");
  state.check(std::ssize(channels) == state.channels, "the number of channels changed");
  for (int done = 0; done < frames;) {
    const int count = std::min(frames - done, kChunkFrames - state.chunk_frames);
    for (std::size_t c = 0; c < channels.size(); ++c) {
      float* into = &state.chunk[state.chunk_frames * channels.size() + c];
      for (int i = 0; i < count; ++i)
        into[i * channels.size()] = channels[state.order[c]][done + i];
    }
    done += count;
    state.chunk_frames += count;
    if (state.chunk_frames == kChunkFrames) state.flush();
  }
}

void AudioWriter::finish() {
  State& state = *state_;
  if (!state.encoder) return;
  state.flush();
  const int status = sf_close(state.encoder.release());
  state.check(status == SF_ERR_NO_ERROR, sf_error_number(status));
  while_writing(state.file->path(), [&] {
    const Output& output = state.output;
    if (os::status(output.descriptor).size > output.size)
      os::resize(output.descriptor, output.size);
  });
  add_metadata(*state.file, state.metadata, state.rate, state.frames);
  if (state.container == SF_FORMAT_OGG) set_ogg_serial(*state.file, state.serial);
  if (state.container == SF_FORMAT_WAV && state.integer_bits == 0) rename_wav_filler(*state.file);
  if (state.container == SF_FORMAT_WAV &&
      os::status(state.output.descriptor).size > kMaxRiffBytes) {
    const int sample_bytes = state.integer_bits > 0 ? state.integer_bits / 8 : 4;
    widen_to_rf64(*state.file, state.frames, state.frames * state.channels * sample_bytes);
  }
}

std::int64_t AudioWriter::clipped_samples() const { return state_->clipped; }

void write_audio(StagedFile& file, const Audio& audio, std::optional<SampleFormat> format,
                 double vorbis_quality) {
  AudioWriter writer(file, audio.rate, static_cast<int>(audio.channels.size()), format,
                     vorbis_quality);
  std::vector<const float*> channels(audio.channels.size());
  for (std::size_t start = 0; start < audio.frames(); start += kChunkFrames) {
    for (std::size_t c = 0; c < channels.size(); ++c) channels[c] = &audio.channels[c][start];
    writer.write(channels, std::min<std::size_t>(kChunkFrames, audio.frames() - start));
  }
  writer.finish();
}

}  // namespace thrum
