#include "nodes/texture/grain_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/audio/tensors.h"
#include "base/error.h"

namespace thrum {
namespace {

constexpr const char* kFormat = "thrum grains 1";
constexpr std::size_t kNeighbours = GrainTable::kNeighbours;
constexpr float kMaxHop = 4096;

}  // namespace

std::string encode_grain_table(const GrainTable& table) {
  Tensor halves{{table.rows.size(), kNeighbours}, {}};
  Tensor weights{halves.shape, {}, TensorType::kF16};
  for (const GrainTable::Row& row : table.rows) {
    for (const GrainTable::Neighbour& neighbour : row) {
      halves.values.push_back(neighbour.half);
      weights.values.push_back(neighbour.weight);
    }
  }
  TensorFile file{.metadata = {{"format", kFormat}, {"joins", table.plain ? "plain" : "mended"}}};
  file.tensors["hop"] = {{1}, {static_cast<float>(table.hop)}};
  file.tensors["neighbours"] = std::move(halves);
  file.tensors["weights"] = std::move(weights);
  return encode_tensors(file);
}

GrainTable decode_grain_table(std::string_view bytes, const std::string& path) {
  const TensorFile file = decode_tensors(bytes, path);
  const auto require = [&](bool holds, std::string_view cause) {
    if (!holds) throw Error(fmt::format("'{}' is not a table of grains: {}", path, cause));
  };
  require(file.metadata.contains("format") && file.text("format") == kFormat,
          "its 'format' is missing or of another kind");
  const Tensor& halves = file.tensor("neighbours", {TensorFile::kAnySize, kNeighbours});
  const Tensor& weights = file.tensor("weights", {halves.shape[0], kNeighbours});
  const float hop = file.tensor("hop", {1}).values[0];
  require(hop >= 1 && hop <= kMaxHop, "its hop is out of range");
  GrainTable table{.hop = static_cast<int>(hop),
                   .plain = file.text("joins") == "plain",
                   .rows = std::vector<GrainTable::Row>(halves.shape[0])};
  require(table.halves() > GrainTable::kHopsPerHalf, "it has too few rows");
  for (std::size_t i = 0; i < halves.values.size(); ++i) {
    const double half = halves.values[i];
    const float weight = weights.values[i];
    require(half >= 0 && half + GrainTable::kHopsPerHalf < table.halves(),
            "a neighbour lies outside it");
    require(weight >= 0 && weight <= 2, "a weight is out of range");
    table.rows[i / kNeighbours][i % kNeighbours] = {static_cast<int>(half), weight};
  }
  for (const GrainTable::Row& row : table.rows) {
    require(std::ranges::any_of(row, [](const auto& one) { return one.weight > 0; }),
            "a row has no weight");
  }
  return table;
}

}  // namespace thrum
