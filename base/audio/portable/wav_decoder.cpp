// RIFF and RF64 files of integer or floating-point samples, which need no library.
#include <bit>

#include "base/audio/portable/decoder.h"

namespace thrum {
namespace {

constexpr std::int64_t kPieceFrames = 4096;
constexpr int kMaxFileChannels = 1024;
constexpr int kInteger = 1;
constexpr int kFloat = 3;
constexpr int kExtensible = 0xFFFE;
constexpr std::uint64_t kUnknownSize = 0xFFFFFFFF;

std::uint64_t little_endian(const char* bytes, int size) {
  return thrum::little_endian({bytes, static_cast<std::size_t>(size)});
}

class WavDecoder final : public Decoder {
 public:
  explicit WavDecoder(ByteSource& source) : source_(source) {
    const std::optional<Extent> unsized = unsized_wav_samples(source.peek(), source.size);
    std::uint64_t long_size = UINT64_MAX;
    for (std::int64_t at = 12; at + 8 <= source.size;) {
      const std::string header = source.text_at(at, 8);
      std::uint64_t size = little_endian(&header[4], 4);
      at += 8;
      if (header.starts_with("fmt ")) read_format(source.text_at(at, 26));
      if (header.starts_with("ds64")) long_size = little_endian(&source.text_at(at, 16)[8], 8);
      if (header.starts_with("data") && channels > 0) {
        const bool sized = size != kUnknownSize;
        if (unsized) size = unsized->end - unsized->begin;
        start_ = at;
        frames =
            std::min<std::uint64_t>(sized ? size : long_size, source.size - at) / frame_bytes();
        length_ = *frames;
        return;
      }
      at += size + size % 2;
    }
    throw Error("the WAV file is damaged: it lacks its format or its samples");
  }

  void read(std::vector<float>& samples) override {
    bytes_.resize(std::min(kPieceFrames, length_ - next_) * frame_bytes());
    source_.position = start_ + next_ * frame_bytes();
    const std::size_t count = source_.read(bytes_) / frame_bytes();
    next_ += count;
    samples.resize(count * channels);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      samples[i] = sample(little_endian(&bytes_[i * sample_bytes_], sample_bytes_));
    }
  }

  bool seek(std::int64_t frame) override {
    next_ = frame;
    return true;
  }

 private:
  int frame_bytes() const { return channels * sample_bytes_; }

  void read_format(const std::string& chunk) {
    auto encoding = static_cast<int>(little_endian(chunk.data(), 2));
    if (encoding == kExtensible) encoding = static_cast<int>(little_endian(&chunk[24], 2));
    channels = static_cast<int>(little_endian(&chunk[2], 2));
    rate = static_cast<double>(little_endian(&chunk[4], 4));
    sample_bytes_ = static_cast<int>(little_endian(&chunk[14], 2) + 7) / 8;
    is_float_ = encoding == kFloat;
    if (channels < 1 || channels > kMaxFileChannels) throw Error("its number of channels is wrong");
    if (is_float_ ? sample_bytes_ == 4 || sample_bytes_ == 8
                  : encoding == kInteger && sample_bytes_ >= 1 && sample_bytes_ <= 4) {
      return;
    }
    throw Error("the portable build reads only WAV files of plain integer or float samples");
  }

  float sample(std::uint64_t bits) const {
    if (is_float_) {
      if (sample_bytes_ == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
      return static_cast<float>(std::bit_cast<double>(bits));
    }
    if (sample_bytes_ == 1) bits ^= 0x80;  // only these are unsigned
    return static_cast<float>(static_cast<std::int32_t>(bits << (32 - 8 * sample_bytes_))) *
           0x1p-31F;
  }

  ByteSource& source_;
  int sample_bytes_ = 0;
  bool is_float_ = false;
  std::int64_t start_ = 0;
  std::int64_t length_ = 0;
  std::int64_t next_ = 0;
  std::string bytes_;
};

}  // namespace

std::unique_ptr<Decoder> wav_decoder(ByteSource& source) {
  return std::make_unique<WavDecoder>(source);
}

}  // namespace thrum
