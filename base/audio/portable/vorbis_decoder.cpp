// Ogg Vorbis, chained or not, on libvorbisfile.
#define OV_EXCLUDE_STATIC_CALLBACKS
#include <vorbis/vorbisfile.h>

#include "base/audio/portable/decoder.h"
#include "base/audio/speakers.h"

namespace thrum {
namespace {

constexpr int kPieceFrames = 4096;
constexpr const char* kDamaged = "the Ogg Vorbis stream is damaged";

ByteSource& source_of(void* source) { return *static_cast<ByteSource*>(source); }

constexpr ov_callbacks kCallbacks{
    .read_func =
        [](void* into, std::size_t size, std::size_t count, void* source) {
          return source_of(source).read({static_cast<char*>(into), size * count}) / size;
        },
    .seek_func =
        [](void* source, ogg_int64_t offset, int whence) {
          if (whence == SEEK_CUR) offset += source_of(source).position;
          if (whence == SEEK_END) offset += source_of(source).size;
          source_of(source).position = offset;
          return 0;
        },
    .close_func = nullptr,
    .tell_func = [](void* source) { return static_cast<long>(source_of(source).position); },
};

class VorbisDecoder final : public Decoder {
 public:
  explicit VorbisDecoder(ByteSource& source) {
    source.position = 0;
    if (ov_open_callbacks(&source, &file_, nullptr, 0, kCallbacks) != 0) throw Error(kDamaged);
    rate = ov_info(&file_, 0)->rate;
    channels = ov_info(&file_, 0)->channels;
    frames = left_ = std::max<std::int64_t>(ov_pcm_total(&file_, -1), 0);
  }
  VorbisDecoder(const VorbisDecoder&) = delete;
  VorbisDecoder& operator=(const VorbisDecoder&) = delete;
  ~VorbisDecoder() override { ov_clear(&file_); }

  void read(std::vector<float>& samples) override {
    samples.clear();
    if (left_ == 0) return;
    float** decoded = nullptr;
    int stream = 0;
    const auto wanted = static_cast<int>(std::min<std::int64_t>(kPieceFrames, left_));
    const long count = ov_read_float(&file_, &decoded, wanted, &stream);
    if (count < 0) throw Error(kDamaged);
    if (ov_info(&file_, stream)->rate != rate || ov_info(&file_, stream)->channels != channels) {
      throw Error("its chained streams differ in their rates or channels");
    }
    left_ -= count;
    for (long i = 0; i < count; ++i) {
      for (int c = 0; c < channels; ++c) samples.push_back(decoded[c][i]);
    }
    from_vorbis_order(samples, channels);
  }

  bool seek(std::int64_t frame) override {
    if (ov_pcm_seek(&file_, frame) != 0) throw Error(kDamaged);
    left_ = frames.value_or(frame) - frame;
    return true;
  }

 private:
  OggVorbis_File file_{};
  std::int64_t left_ = 0;
};

}  // namespace

std::unique_ptr<Decoder> vorbis_decoder(ByteSource& source) {
  return std::make_unique<VorbisDecoder>(source);
}

}  // namespace thrum
