// Loads a generator of any kind from its file.
#pragma once

#include <memory>

#include "base/audio/tensors.h"
#include "nodes/neural/generator/take_model.h"

namespace thrum {

// Picks the loader by the metadata's `format`, which reads "thrum-KIND-VERSION". Throws Error.
std::shared_ptr<const TakeModel> load_take_model(const TensorFile& file);

}  // namespace thrum
