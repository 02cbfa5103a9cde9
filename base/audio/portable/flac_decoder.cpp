// FLAC, on libFLAC.
#include <FLAC/stream_decoder.h>

#include <cmath>
#include <new>

#include "base/audio/portable/decoder.h"

namespace thrum {
namespace {

using Handle = const FLAC__StreamDecoder*;

class FlacDecoder final : public Decoder {
 public:
  explicit FlacDecoder(ByteSource& source) : source_(source) {
    if (!flac_) throw std::bad_alloc();
    source.position = 0;
    check(FLAC__stream_decoder_init_stream(flac_.get(), on_read, on_seek, on_tell, on_length,
                                           on_eof, on_frame, on_metadata, on_error,
                                           this) == FLAC__STREAM_DECODER_INIT_STATUS_OK);
    check(FLAC__stream_decoder_process_until_end_of_metadata(flac_.get()) != 0 && channels > 0);
    block_.reserve(std::size_t{FLAC__MAX_BLOCK_SIZE} * channels);  // callbacks must not throw
  }

  void read(std::vector<float>& samples) override {
    const std::int64_t left = frames.value_or(INT64_MAX) - next_;
    while (block_.empty() && left > 0 && !at_end()) {
      check(FLAC__stream_decoder_process_single(flac_.get()) != 0 || at_end());
    }
    const std::int64_t count = std::min<std::int64_t>(std::ssize(block_) / channels, left);
    samples.assign(block_.begin(), block_.begin() + count * channels);
    next_ += count;
    block_.clear();
  }

  bool seek(std::int64_t frame) override {
    block_.clear();
    if (frame != frames) check(FLAC__stream_decoder_seek_absolute(flac_.get(), frame) != 0);
    next_ = frame;
    return true;
  }

 private:
  static FlacDecoder& of(void* self) { return *static_cast<FlacDecoder*>(self); }

  bool at_end() const {
    return FLAC__stream_decoder_get_state(flac_.get()) == FLAC__STREAM_DECODER_END_OF_STREAM;
  }

  void check(bool succeeded) const {
    if (!succeeded || damaged_) throw Error("the FLAC stream is damaged");
  }

  static FLAC__StreamDecoderReadStatus on_read(Handle /*flac*/, FLAC__byte* into, size_t* count,
                                               void* self) {
    *count = of(self).source_.read({reinterpret_cast<char*>(into), *count});
    return *count > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                      : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
  }

  static FLAC__StreamDecoderSeekStatus on_seek(Handle /*flac*/, FLAC__uint64 offset, void* self) {
    of(self).source_.position = static_cast<std::int64_t>(offset);
    return FLAC__STREAM_DECODER_SEEK_STATUS_OK;
  }

  static FLAC__StreamDecoderTellStatus on_tell(Handle /*flac*/, FLAC__uint64* offset, void* self) {
    *offset = of(self).source_.position;
    return FLAC__STREAM_DECODER_TELL_STATUS_OK;
  }

  static FLAC__StreamDecoderLengthStatus on_length(Handle /*flac*/, FLAC__uint64* size,
                                                   void* self) {
    *size = of(self).source_.size;
    return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
  }

  static FLAC__bool on_eof(Handle /*flac*/, void* self) {
    return of(self).source_.position >= of(self).source_.size ? 1 : 0;
  }

  static FLAC__StreamDecoderWriteStatus on_frame(Handle /*flac*/, const FLAC__Frame* frame,
                                                 const FLAC__int32* const* samples, void* self) {
    const FLAC__FrameHeader& header = frame->header;
    if (std::cmp_not_equal(header.channels, of(self).channels)) {
      return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    }
    const float scale = std::ldexp(2.0F, -static_cast<int>(header.bits_per_sample));
    of(self).block_.clear();
    for (unsigned i = 0; i < header.blocksize; ++i) {
      for (unsigned c = 0; c < header.channels; ++c) {
        of(self).block_.push_back(static_cast<float>(samples[c][i]) * scale);
      }
    }
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
  }

  static void on_metadata(Handle /*flac*/, const FLAC__StreamMetadata* metadata, void* self) {
    if (metadata->type != FLAC__METADATA_TYPE_STREAMINFO || of(self).channels > 0) return;
    const FLAC__StreamMetadata_StreamInfo& info = metadata->data.stream_info;
    of(self).rate = info.sample_rate;
    of(self).channels = static_cast<int>(info.channels);
    if (info.total_samples > 0) of(self).frames = info.total_samples;
  }

  static void on_error(Handle /*flac*/, FLAC__StreamDecoderErrorStatus /*status*/, void* self) {
    of(self).damaged_ = true;
  }

  ByteSource& source_;
  std::vector<float> block_;  // decoded, and not yet read
  std::int64_t next_ = 0;
  bool damaged_ = false;
  std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> flac_{
      FLAC__stream_decoder_new(), FLAC__stream_decoder_delete};
};

}  // namespace

std::unique_ptr<Decoder> flac_decoder(ByteSource& source) {
  return std::make_unique<FlacDecoder>(source);
}

}  // namespace thrum
