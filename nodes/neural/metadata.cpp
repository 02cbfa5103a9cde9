#include "nodes/neural/metadata.h"

#include <fmt/core.h>

#include <cmath>

#include "base/error.h"
#include "base/parse_double.h"

namespace thrum {

double metadata_number(const TensorFile& file, const std::string& key, Range range) {
  const std::string& text = file.text(key);
  const char* end = text.data() + text.size();
  double value = 0;
  const std::from_chars_result result = parse_double(text.data(), end, value);
  const bool within = value >= range.min && value <= range.max;
  if (result.ec != std::errc() || result.ptr != end || !within) refuse_metadata(file, key);
  return value;
}

int metadata_integer(const TensorFile& file, const std::string& key, Range range) {
  const double value = metadata_number(file, key, range);
  if (value != std::floor(value)) refuse_metadata(file, key);
  return static_cast<int>(value);
}

void refuse_metadata(const TensorFile& file, const std::string& key) {
  throw Error(
      fmt::format("'{}' is damaged: its '{}' cannot be '{:.40}'", file.path, key, file.text(key)));
}

}  // namespace thrum
