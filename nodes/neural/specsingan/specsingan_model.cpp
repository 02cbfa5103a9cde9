#include "nodes/neural/specsingan/specsingan_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/neural/metadata.h"

namespace thrum::specsingan {
namespace {

constexpr std::string_view kFormat = "thrum-specsingan-1";

std::string layer_name(int layer) { return fmt::format("layer{}", layer); }

// A take needs a million Gaussian values, which would cost more to draw than to convolve. So runs
// of them are copied from random places in one table.
void add_from_table(Random places, float gain, std::span<float> values) {
  constexpr int kPlaces = 1 << 16;
  constexpr std::size_t kRun = 256;
  static const std::vector<float> table = [] {
    std::vector<float> drawn(kPlaces + kRun);
    Random random;
    for (float& value : drawn) value = static_cast<float>(random.normal());
    return drawn;
  }();
  for (std::size_t at = 0; at < values.size(); at += kRun) {
    add_scaled(&table[places.below(kPlaces)], gain,
               values.subspan(at, std::min(kRun, values.size() - at)));
  }
}

}  // namespace

void Shape::write(TensorFile& file) const {
  const auto put = [&](const std::string& key, auto value) {
    file.metadata[key] = fmt::format("{}", value);
  };
  put("format", kFormat);
  put("rate", rate);
  put("fft_size", fft_size);
  put("frames", frames);
  put("filters", filters);
  put("normalized", normalized ? 1 : 0);
  put("placed", placed ? 1 : 0);
  put("deviation", deviation);
  put("ceiling", ceiling);
  put("floor", floor);
  put("stages", stages.size());
  for (int i = 0; i < std::ssize(stages); ++i) {
    put(stage_name(i) + ".bins", stages[i].rows);
    put(stage_name(i) + ".frames", stages[i].columns);
  }
  put("layers", layers.size());
  for (int i = 0; i < channels(); ++i) {
    put(layer_name(i) + ".gain", layers[i].gain);
    put(layer_name(i) + ".offset", layers[i].offset);
  }
}

Shape Shape::read(const TensorFile& file) {
  check_format(file, kFormat, "thrum train specsingan");
  Shape shape;
  shape.rate = metadata_integer(file, "rate", {kMinRate, kMaxRate});
  shape.fft_size = metadata_integer(file, "fft_size", {kMinFft, kMaxFft});
  if (!is_fft_size(shape.fft_size)) refuse_metadata(file, "fft_size");
  const int bins = shape.whole().rows;
  const int most_frames = kMaxCells / bins;
  shape.frames = metadata_integer(file, "frames", {kMinSide, 1.0 * most_frames});
  shape.filters = metadata_integer(file, "filters", {1, kMaxFilters});
  if (shape.frames * bins > kMaxFeatures / shape.filters) refuse_metadata(file, "filters");
  shape.normalized = metadata_integer(file, "normalized", {0, 1}) == 1;
  shape.placed = metadata_integer(file, "placed", {0, 1}) == 1;
  shape.deviation = metadata_number(file, "deviation", {0, 100});
  shape.ceiling = metadata_number(file, "ceiling", {-20, 20});
  shape.floor = metadata_number(file, "floor", {-40, shape.ceiling});
  shape.stages.resize(metadata_integer(file, "stages", {1, kMaxStages}));
  for (int i = 0; i < std::ssize(shape.stages); ++i) {
    shape.stages[i] = {
        metadata_integer(file, stage_name(i) + ".bins", {kMinSide, 1.0 * bins}),
        metadata_integer(file, stage_name(i) + ".frames", {kMinSide, 1.0 * shape.frames})};
  }
  shape.layers.resize(metadata_integer(file, "layers", {1, kMaxLayers}));
  for (int i = 0; i < shape.channels(); ++i) {
    shape.layers[i] = {
        metadata_number(file, layer_name(i) + ".gain", {0, 1e3}),
        metadata_integer(file, layer_name(i) + ".offset", {0, kMaxOffsetSeconds * shape.rate})};
  }
  return shape;
}

bool is_fft_size(int size) {
  return size >= kMinFft && size <= kMaxFft && std::has_single_bit(static_cast<unsigned>(size));
}

std::string stage_name(int stage) { return fmt::format("stage{}", stage); }

std::string block_name(int stage, int depth) { return fmt::format("stage{}.{}", stage, depth); }

void add_noise(std::uint64_t seed, float gain, int streaks, Grid& grid) {
  constexpr float kStreakGain = 3;
  if (gain == 0) return;
  Grid shared({1, grid.size().columns}, grid.channels());
  Random random(derive_seed(seed, "streaks"));
  for (int column = 0; column < grid.size().columns; ++column) {
    for (float& value : shared.cell(0, column).first(streaks)) {
      value = kStreakGain * static_cast<float>(random.normal());
    }
  }
  for (int row = 0; row < grid.size().rows; ++row) {
    add_from_table(Random(derive_seed(seed, row)), gain, grid.row(row));
    if (streaks > 0) add_scaled(shared.values().data(), gain, grid.row(row));
  }
}

}  // namespace thrum::specsingan
