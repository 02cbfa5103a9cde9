// The patch and the model file that training leaves.
#pragma once

#include "analysis/fit/result.h"
#include "analysis/train/wavegan/options.h"

namespace thrum::wavegan {

FitResult wavegan_files(TensorFile model, const Shape& shape, const train::WaveganOptions& options);

}  // namespace thrum::wavegan
