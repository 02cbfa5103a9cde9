// Plays a SpecSinGAN (Barahona-Ríos, section 6.2.3): each layer of a take is a spectrogram of its
// own length, inverted by Griffin-Lim, with its own delay and gain.
#pragma once

#include <memory>

#include "base/audio/tensors.h"
#include "nodes/neural/generator/take_model.h"

namespace thrum {

// Throws Error for a file that is no such model, or is damaged.
std::shared_ptr<const TakeModel> load_specsingan(const TensorFile& file);

}  // namespace thrum
