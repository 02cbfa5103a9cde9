// A WaveGAN model file played by LibTorch's ordinary layers, as its FORMAT.md describes it. It
// shares no arithmetic with the player or the trainer.
#pragma once

#include <functional>
#include <vector>

#include "analysis/train/wavegan/batches.h"
#include "nodes/neural/generator/take_model.h"

namespace thrum::test {

// What the player draws for `request` at full variation, as a batch of one.
wavegan::Batch batch_for(const wavegan::Shape& shape, const TakeRequest& request);

std::function<std::vector<float>(const wavegan::Batch&)> plain_wavegan(const TensorFile& model);

}  // namespace thrum::test
