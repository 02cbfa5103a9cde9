// A table with one row for each sound, or part of one: embeddings, or class probabilities.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thrum {

struct Vectors {
  std::size_t dimensions = 0;
  std::vector<double> values{};  // row after row

  std::size_t count() const { return dimensions == 0 ? 0 : values.size() / dimensions; }
  std::span<const double> row(std::size_t index) const {
    return std::span(values).subspan(index * dimensions, dimensions);
  }

  // Any rows that it already has must be as long as those of `more`.
  void append(const Vectors& more) {
    dimensions = more.dimensions;
    values.insert(values.end(), more.values.begin(), more.values.end());
  }
};

}  // namespace thrum
