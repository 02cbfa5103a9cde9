// The patches that play a trained model.
#pragma once

#include "analysis/fit/result.h"
#include "analysis/train/noiseband/dataset.h"
#include "analysis/train/options.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum::train {

// The patch with one input for each control, and beside it STEM.safetensors (`weights` with the
// shape and the curves), STEM.resynth.yaml and STEM.follow.yaml. With a user's curves there is
// also STEM.curves.yaml, which holds them as curve nodes to draw anew.
FitResult noiseband_files(TensorFile weights, const NoisebandShape& shape, const Dataset& data,
                          const TrainOptions& options);

}  // namespace thrum::train
