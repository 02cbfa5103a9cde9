// Trains a conditional WaveGAN: first to reconstruct the recordings' spectra, then against a
// critic.
#pragma once

#include <memory>

#include "analysis/train/loop.h"
#include "analysis/train/wavegan/options.h"

namespace thrum::train {

// What the recordings and the networks are like goes to `say` at once. Throws Error.
std::unique_ptr<Trainer> make_wavegan_trainer(const WaveganOptions& options,
                                              const std::function<void(const std::string&)>& say);

}  // namespace thrum::train
