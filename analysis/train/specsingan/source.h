// From the layers of one sound to the spectrogram that a SpecSinGAN learns (Barahona-Ríos, section
// 6.2.1).
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"
#include "analysis/train/specsingan/options.h"
#include "nodes/neural/specsingan/specsingan_model.h"

namespace thrum::specsingan {

struct Source {
  Shape shape;    // all but the network
  Grid levels{};  // standardised log magnitudes: bins by frames, with a channel for each layer
  Grid mean{};    // what was taken from them: one column
  std::vector<std::string> notes{};
};

// Throws Error for too many layers, a silent one, or a spectrogram that is too large.
Source make_source(std::span<const Recording> layers, const train::SpecsinganOptions& options);

}  // namespace thrum::specsingan
