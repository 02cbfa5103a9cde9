#include "analysis/compare/comparison_vectors.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/measure/embedding.h"
#include "base/error.h"
#include "base/random.h"
#include "base/text.h"

namespace thrum {
namespace {

// KID and MMD visit every pair, and the principal components cost the cube of the vectors or of
// the dimensions.
constexpr std::size_t kMaxPaired = 4000;
constexpr std::size_t kMaxPlotted = 1000;
constexpr std::size_t kFewVectors = 10;
constexpr std::size_t kFewRowsPerClass = 10;
constexpr double kSumTolerance = 0.01;  // half precision needs this much

// One row from each of `max_count` equal ranges, so that sorted rows give an unbiased sample.
Vectors stratified_sample(const Vectors& set, std::size_t max_count) {
  if (set.count() <= max_count) return set;
  Vectors sample{set.dimensions};
  Random random;
  for (std::size_t n = 0; n < max_count; ++n) {
    const std::size_t first = n * set.count() / max_count;
    const auto row = set.row(first + random.bits() % ((n + 1) * set.count() / max_count - first));
    sample.values.insert(sample.values.end(), row.begin(), row.end());
  }
  return sample;
}

NamedVectors built_in_embeddings(const SoundSet& set, const ComparedSets& sets) {
  NamedVectors all{set.name, {}};
  for (const std::vector<float>& sound : set.sounds) {
    all.vectors.append(embed(sound, sets.rate, sets.poll));
  }
  return all;
}

void warn_if_small(const NamedVectors& set, Comparison& result) {
  const std::size_t count = set.vectors.count();
  const std::size_t dimensions = set.vectors.dimensions;
  if (count > dimensions && count >= kFewVectors) return;
  const char* effect = "the Fréchet distance reads high, so prefer KID";
  if (count < kFewVectors) effect = "the Fréchet distance and MMD read high, and KID is unreliable";
  if (count < 2) effect = "the Fréchet distance and KID need two vectors";
  const std::string warning = fmt::format("'{}' is too small a set, with {} of {} dimensions: {}",
                                          set.name, plural(count, "vector"), dimensions, effect);
  if (std::ranges::count(result.warnings, warning) == 0) result.warnings.push_back(warning);
}

void add_distances(const NamedVectors& a, const NamedVectors& b, const ComparedSets& sets,
                   Comparison& result) {
  for (const NamedVectors* set : {&a, &b}) {
    warn_if_small(*set, result);
    if (set->vectors.count() <= kMaxPaired) continue;
    result.notes.push_back(fmt::format("KID and MMD use {} of the {} vectors of '{}'", kMaxPaired,
                                       set->vectors.count(), set->name));
  }
  const std::size_t min_count = std::min(a.vectors.count(), b.vectors.count());
  if (min_count == 0) return;
  const Vectors x = stratified_sample(a.vectors, kMaxPaired);
  const Vectors y = stratified_sample(b.vectors, kMaxPaired);
  if (min_count >= 2) {
    result.figures.push_back(
        {"frechet_distance", "Fréchet distance", frechet_distance(a.vectors, b.vectors), true});
    result.figures.push_back({"kid", "KID", kernel_distance(x, y, sets.poll), true});
  }
  result.figures.push_back({"mmd", "MMD", mean_discrepancy(x, y, sets.poll), true});
  result.projection =
      principal_components(stratified_sample(x, kMaxPlotted), stratified_sample(y, kMaxPlotted));
}

// Each row is scaled to sum to 1.
Vectors as_distributions(const NamedVectors& table, Comparison& result) {
  Vectors rows = table.vectors;
  if (rows.dimensions < 2) {
    throw Error(fmt::format("'{}' has one column, and needs one for each class", table.name));
  }
  bool scaled = false;
  for (std::size_t i = 0; i < rows.count(); ++i) {
    const std::span<double> row(&rows.values[i * rows.dimensions], rows.dimensions);
    const auto [low, high] = std::ranges::minmax(row);
    if (low < 0 || high > 1 + kSumTolerance) {
      throw Error(
          fmt::format("row {} of '{}' holds {:.4g}, which is no probability; logits need a softmax",
                      i, table.name, low < 0 ? low : high));
    }
    const double sum = std::accumulate(row.begin(), row.end(), 0.0);
    if (sum == 0) throw Error(fmt::format("row {} of '{}' is all zeros", i, table.name));
    scaled = scaled || std::abs(sum - 1) > kSumTolerance;
    for (double& value : row) value /= sum;
  }
  if (scaled) {
    result.notes.push_back(fmt::format("the rows of '{}' were scaled to sum to 1", table.name));
  }
  return rows;
}

void add_score(const NamedVectors& table, Figure figure, Comparison& result) {
  const Vectors rows = as_distributions(table, result);
  if (rows.count() < kFewRowsPerClass * rows.dimensions) {
    result.warnings.push_back(fmt::format(
        "'{}' is too small a set, with {} for {} classes: the Inception Score may read low",
        table.name, plural(rows.count(), "row"), rows.dimensions));
  }
  figure.value = inception_score(rows);
  result.figures.push_back(std::move(figure));
}

void require_one_model(const NamedVectors& a, const NamedVectors& b) {
  if (a.vectors.dimensions == b.vectors.dimensions) return;
  throw Error(
      fmt::format("'{}' has {} columns and '{}' has {}; both must come from one model, with a row "
                  "for each sound",
                  a.name, a.vectors.dimensions, b.name, b.vectors.dimensions));
}

Comparison::Side side_of(const std::optional<NamedVectors>& table) {
  return table ? Comparison::Side{table->name, table->vectors.count()} : Comparison::Side{};
}

}  // namespace

void measure_embeddings(const ComparedSets& sets, Comparison& result) {
  const bool outside = sets.a.embeddings.has_value();
  if (outside != sets.b.embeddings.has_value()) {
    throw Error("outside embeddings must be given for both sets, or for neither");
  }
  const NamedVectors a = outside ? *sets.a.embeddings : built_in_embeddings(sets.a, sets);
  const NamedVectors b = outside ? *sets.b.embeddings : built_in_embeddings(sets.b, sets);
  require_one_model(a, b);
  result.embedding = {outside ? sets.model_name : std::string(kEmbeddingName),
                      a.vectors.dimensions,
                      {a.name, a.vectors.count()},
                      {b.name, b.vectors.count()}};
  add_distances(a, b, sets, result);
}

void measure_probabilities(const ComparedSets& sets, Comparison& result) {
  const std::optional<NamedVectors>& a = sets.a.probabilities;
  const std::optional<NamedVectors>& b = sets.b.probabilities;
  if (!a && !b) return;
  if (a && b) require_one_model(*a, *b);
  result.classifier = {sets.model_name, (a ? a : b)->vectors.dimensions, side_of(a), side_of(b)};
  if (a) add_score(*a, {"inception_score_a", "Inception Score of A"}, result);
  if (b) add_score(*b, {"inception_score_b", "Inception Score of B"}, result);
}

}  // namespace thrum
