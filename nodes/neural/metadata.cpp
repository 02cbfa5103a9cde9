#include "nodes/neural/metadata.h"

#include <fmt/core.h>

#include <algorithm>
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

void write_classes(std::span<const std::string> names, TensorFile& file) {
  file.metadata["classes"] = std::to_string(names.size());
  for (std::size_t i = 0; i < names.size(); ++i)
    file.metadata[fmt::format("class.{}", i)] = names[i];
}

std::vector<std::string> metadata_classes(const TensorFile& file, int min_count) {
  const int count = metadata_integer(file, "classes", {1.0 * min_count, kMaxModelClasses});
  std::vector<std::string> names;
  for (int i = 0; i < count; ++i) {
    const std::string key = fmt::format("class.{}", i);
    const std::string& name = file.text(key);
    if (name.empty() || std::ranges::count(names, name) > 0) refuse_metadata(file, key);
    names.push_back(name);
  }
  return names;
}

void check_format(const TensorFile& file, std::string_view format, std::string_view command) {
  const auto found = file.metadata.find("format");
  if (found == file.metadata.end() ||
      !found->second.starts_with(format.substr(0, format.rfind('-') + 1))) {
    throw Error(fmt::format("'{}' is not a model from '{}'", file.path, command));
  }
  if (found->second != format) refuse_later_format(file);
}

void refuse_later_format(const TensorFile& file) {
  throw Error(fmt::format("'{}' has the format '{:.40}', which needs a later version of Thrum",
                          file.path, file.text("format")));
}

}  // namespace thrum
