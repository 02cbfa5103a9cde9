#include "nodes/neural/wavegan/wavegan_shape.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/limits.h"
#include "nodes/neural/metadata.h"

namespace thrum::wavegan {
namespace {

constexpr std::string_view kFormat = "thrum-wavegan-1";
// A model without jitter keeps the first format, which earlier releases can play.
constexpr std::string_view kFormatWithJitter = "thrum-wavegan-2";

// The weight of input i in sample 4 i + `offset` of the upsampled signal.
double interpolation(Upsampling upsampling, int offset) {
  const double x = std::abs(offset - (kStride - 1) / 2.0) / kStride;
  if (upsampling == Upsampling::kZeros) return offset == 0 ? 1 : 0;
  if (upsampling == Upsampling::kNearest) return x < 0.5 ? 1 : 0;
  if (upsampling == Upsampling::kLinear) return std::max(0.0, 1 - x);
  // Keys's cubic, with LibTorch's constant.
  constexpr double kA = -0.75;
  if (x < 1) return ((kA + 2) * x - (kA + 3)) * x * x + 1;
  return x < 2 ? kA * (x - 1) * (x - 2) * (x - 2) : 0;
}

}  // namespace

void Shape::write(TensorFile& file) const {
  auto& entries = file.metadata;
  entries["format"] = jitter > 0 ? kFormatWithJitter : kFormat;
  if (jitter > 0) entries["jitter"] = std::to_string(jitter);
  write_classes(classes, file);
  entries["rate"] = std::to_string(rate);
  entries["length"] = std::to_string(length);
  entries["layers"] = std::to_string(layers);
  entries["width"] = std::to_string(width);
  entries["latent"] = std::to_string(latent);
  entries["anchors"] = std::to_string(anchors);
  entries["code"] = std::to_string(code);
  entries["bands"] = std::to_string(bands);
  entries["leak"] = fmt::format("{}", leak);
  entries["scaled"] = scaled ? "1" : "0";
  entries["upsampling"] = kUpsamplingNames[static_cast<int>(upsampling)];
}

Shape Shape::read(const TensorFile& file) {
  const bool has_jitter = file.text("format") == kFormatWithJitter;
  if (!has_jitter && file.text("format") != kFormat) refuse_later_format(file);
  const auto kind = std::ranges::find(kUpsamplingNames, file.text("upsampling"));
  if (kind == kUpsamplingNames.end()) refuse_metadata(file, "upsampling");
  Shape shape{.classes = metadata_classes(file),
              .rate = metadata_integer(file, "rate", {kMinRate, kMaxRate}),
              .length = metadata_integer(file, "length", {kMinLength, kMaxLength}),
              .layers = metadata_integer(file, "layers", {5, 6}),
              .width = metadata_integer(file, "width", {1, kMaxWidth}),
              .latent = metadata_integer(file, "latent", {1, 1024}),
              .anchors = metadata_integer(file, "anchors", {0, kMaxAnchors}),
              .code = metadata_integer(file, "code", {0, 1024}),
              .bands = metadata_integer(file, "bands", {0, 128}),
              .leak = static_cast<float>(metadata_number(file, "leak", {0, 1})),
              .scaled = metadata_integer(file, "scaled", {0, 1}) == 1,
              .upsampling = static_cast<Upsampling>(kind - kUpsamplingNames.begin()),
              .jitter = has_jitter ? metadata_integer(file, "jitter", {1, 64}) : 0};
  if (!std::has_single_bit(static_cast<unsigned>(shape.length))) refuse_metadata(file, "length");
  if ((shape.anchors == 0) != (shape.code == 0)) refuse_metadata(file, "anchors");
  if (shape.bands == 1) refuse_metadata(file, "bands");
  return shape;
}

std::string layer_name(int layer) { return fmt::format("up{}", layer); }

Polyphase::Polyphase(Upsampling upsampling)
    : reach(upsampling == Upsampling::kZeros   ? 3
            : upsampling == Upsampling::kCubic ? 5
                                               : 4) {
  for (int phase = 0; phase < kStride; ++phase) {
    for (int tap = -reach; tap <= reach; ++tap) {
      for (int k = 0; k < kKernel; ++k) {
        shares.push_back(
            static_cast<float>(interpolation(upsampling, phase - kStride * tap + kPadding - k)));
      }
    }
  }
}

}  // namespace thrum::wavegan
