// Plays the generators of `thrum train wavegan` and `hifi-wavegan` on oneDNN.
#pragma once

#include <memory>

#include "nodes/assets/tensors.h"
#include "nodes/neural/take_model.h"

namespace thrum {

// Throws Error.
std::shared_ptr<const TakeModel> load_wavegan(const TensorFile& file);

}  // namespace thrum
