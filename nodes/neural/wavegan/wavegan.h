// Plays the generators of `thrum train wavegan` and `hifi-wavegan` on oneDNN.
#pragma once

#include <memory>

#include "base/audio/tensors.h"
#include "nodes/neural/generator/take_model.h"

namespace thrum {

// Throws Error.
std::shared_ptr<const TakeModel> load_wavegan(const TensorFile& file);

}  // namespace thrum
