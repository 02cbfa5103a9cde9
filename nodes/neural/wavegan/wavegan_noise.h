// What is random in a WaveGAN take: its latent vector, and where it reads each band of noise.
#pragma once

#include <vector>

#include "base/random.h"
#include "nodes/neural/wavegan/wavegan_shape.h"

namespace thrum::wavegan {

// A loop of noise for each band, as long as a take and with an RMS of 1. The bands are evenly
// spaced in ERBs, and overlap by half.
class NoiseLoops {
 public:
  explicit NoiseLoops(const Shape& shape);

  // The kGainHop samples from `position`, which wraps.
  const float* at(int band, int position) const {
    return &samples_[band * (length_ + kGainHop) + (position & (length_ - 1))];
  }

 private:
  int length_;
  std::vector<float> samples_;
};

struct Draw {
  Draw(const Shape& shape, Random random);

  std::vector<float> latent;
  std::vector<int> starts;                 // in each band's loop
  std::vector<std::vector<float>> jitter;  // for each layer, [frame][Shape::jitter] or nothing
};

}  // namespace thrum::wavegan
