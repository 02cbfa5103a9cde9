// The sizes of a WaveGAN generator, as its file states them. FORMAT.md has the format.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "base/audio/tensors.h"

namespace thrum::wavegan {

inline constexpr int kKernel = 25;
inline constexpr int kStride = 4;
inline constexpr int kPadding = 11;  // sample 4 i of a layer's output has tap 11 of its input i
inline constexpr int kMinLength = 8192;
inline constexpr int kMaxLength = 65536;
inline constexpr int kMaxWidth = 128;
inline constexpr int kMaxAnchors = 128;
// The gains of the noise bands are read this many layers before the end, so one in kGainHop
// samples.
inline constexpr int kLayersAfterGains = 3;
inline constexpr int kGainHop = 64;

enum class Upsampling { kZeros, kNearest, kLinear, kCubic };
inline constexpr std::array<std::string_view, 4> kUpsamplingNames{"zeros", "nearest", "linear",
                                                                  "cubic"};

struct Shape {
  std::vector<std::string> classes{};
  int rate = 0;
  int length = kMinLength;
  int layers = 5;
  int width = 0;  // the channels into the last layer; each layer before has twice the next one's
  int latent = 0;
  // Each class has this many anchors, among which the latent vector chooses softly, and each anchor
  // a code of this size. With none, the class is one more channel into the first upsampling layer.
  int anchors = 0;
  int code = 0;
  int bands = 0;  // of noise
  float leak = 0;
  bool scaled = false;  // each hidden layer is scaled and shifted after its activation
  Upsampling upsampling = Upsampling::kZeros;
  // Each frame into the gains' layer, and into the one before, is scaled by a mix of this many
  // random values of its own. They give a take the fine irregularity that a latent vector cannot.
  int jitter = 0;

  int class_count() const { return static_cast<int>(classes.size()); }
  // These two are of the signal before `layer`, which may be `layers`.
  int frames(int layer) const { return length >> (2 * (layers - layer)); }
  int channels(int layer) const { return layer == layers ? 1 : width << (layers - 1 - layer); }
  // With the class's channel.
  int inputs(int layer) const { return channels(layer) + (layer == 0 && code == 0 ? 1 : 0); }
  int dense_inputs() const { return code > 0 ? code : latent; }
  int gain_layer() const { return layers - kLayersAfterGains; }
  bool jitters(int layer) const {
    return jitter > 0 && (layer == gain_layer() - 1 || layer == gain_layer());
  }

  void write(TensorFile& file) const;
  // Throws Error.
  static Shape read(const TensorFile& file);
};

// "up0" and so on.
std::string layer_name(int layer);

// Upsampling and then convolving is one short convolution at the input's rate for each phase of the
// output. Output 4 t + p reads input t + tap - reach, with the kernel's taps summed by these
// shares.
struct Polyphase {
  explicit Polyphase(Upsampling upsampling);

  int taps() const { return 2 * reach + 1; }

  int reach;
  std::vector<float> shares;  // [kStride][taps()][kKernel]
};

}  // namespace thrum::wavegan
