// Trains a SpecSinGAN on the layers of one sound (Barahona-Ríos, section 6.2.3).
#pragma once

#include <memory>
#include <span>

#include "analysis/recordings/recordings.h"
#include "analysis/train/loop.h"
#include "analysis/train/specsingan/options.h"

namespace thrum::train {

// Throws Error.
std::unique_ptr<Trainer> make_specsingan_trainer(std::span<const Recording> layers,
                                                 const SpecsinganOptions& options);

}  // namespace thrum::train
