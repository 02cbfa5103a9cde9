// Numbers among the text of a tensor file.
#pragma once

#include <string>

#include "base/audio/tensors.h"
#include "graph/node/node_type.h"

namespace thrum {

// Throws Error when the entry is missing, is no number or is out of range.
double metadata_number(const TensorFile& file, const std::string& key, Range range = {});
int metadata_integer(const TensorFile& file, const std::string& key, Range range);

// Throws the Error for an entry whose value cannot be used.
[[noreturn]] void refuse_metadata(const TensorFile& file, const std::string& key);

}  // namespace thrum
