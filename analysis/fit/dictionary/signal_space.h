// Orthonormal coordinates for the space that some sounds span. Learning in them gives what it would
// give on the samples, at a cost that does not grow with the sounds' length.
#pragma once

#include <span>
#include <vector>

#include "analysis/fit/dictionary/ksvd.h"
#include "base/audio/audio.h"

namespace thrum {

// Of every pair, row by row. The sounds have equally many channels, and any lengths.
std::vector<double> inner_products(std::span<const Audio> sounds, const FitProgress& progress = {});

class SignalSpace {
 public:
  // `sounds` must outlive this.
  SignalSpace(std::span<const Audio> sounds, const FitProgress& progress);

  // Of each sound.
  const std::vector<Coordinates>& coordinates() const { return coordinates_; }

  // The first `frames` frames of the sound at `point`.
  Audio sound_at(Coordinates point, std::size_t frames) const;

 private:
  std::span<const Audio> sounds_;
  std::vector<Coordinates> coordinates_;
  std::vector<std::size_t> axes_;  // the sound that added each dimension
};

}  // namespace thrum
