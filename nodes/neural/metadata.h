// Numbers and class names among the text of a tensor file.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/audio/tensors.h"
#include "graph/node/node_type.h"

namespace thrum {

// Throws Error when the entry is missing, is no number or is out of range.
double metadata_number(const TensorFile& file, const std::string& key, Range range = {});
int metadata_integer(const TensorFile& file, const std::string& key, Range range);

inline constexpr int kMaxModelClasses = 256;

// The entries `classes`, their number, and `class.0` and so on. Reading throws Error for fewer than
// `min_count`, or for a name that is empty or repeated.
void write_classes(std::span<const std::string> names, TensorFile& file);
std::vector<std::string> metadata_classes(const TensorFile& file, int min_count = 1);

// Throws Error unless the file's `format` is `format`, which ends in a version after a hyphen.
// `command` is what makes such files.
void check_format(const TensorFile& file, std::string_view format, std::string_view command);
// Throws the Error for a `format` of the right kind that this version does not know.
[[noreturn]] void refuse_later_format(const TensorFile& file);
// Throws the Error for an entry whose value cannot be used.
[[noreturn]] void refuse_metadata(const TensorFile& file, const std::string& key);

}  // namespace thrum
