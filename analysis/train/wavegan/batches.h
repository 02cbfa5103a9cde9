// Draws what a training step sees.
#pragma once

#include <span>
#include <vector>

#include "analysis/train/wavegan/dataset.h"
#include "analysis/train/wavegan/recipe.h"
#include "nodes/dsp/resampling/sinc.h"
#include "nodes/neural/wavegan/wavegan_noise.h"

namespace thrum::wavegan {

struct Batch {
  std::vector<float> classes;                // [example][class], the share of each
  std::vector<float> latents;                // [example][latent]
  std::vector<float> sounds;                 // [example][sample], recordings of those classes
  std::vector<float> noise;                  // [hop][band][sample], for all the examples
  std::vector<std::vector<float>> jitter{};  // for each layer, that of each example's Draw
};

// That of recording `index` of any class, in the first values of a latent vector. Its length is 1.
std::vector<float> direction_of(const Shape& shape, std::size_t index);

// The noise of `draw`, in the order of a batch.
std::vector<float> noise_of(const Shape& shape, const NoiseLoops& loops, const Draw& draw);

// A reconstruction loss needs to know which recording a latent vector stands for. So each recording
// of a class has a direction, and owns the vectors that lie nearest to it; the last few values of a
// vector tint it. The vectors are drawn as in playing, so no region goes untrained.
class Batches {
 public:
  // Both must outlive it.
  Batches(const Recipe& recipe, const Dataset& data);

  // The papers' batches are not `paired`: their recordings are as they are, and drawn at random.
  // In the adversarial preset, each two examples share a class.
  Batch draw(Random& random, bool paired) const;
  // Unpaired, with each recording tinted and played a little faster or slower. A few recordings
  // then cover a region, which a generator can fill without copying them.
  Batch draw_varied(Random& random) const;

 private:
  std::size_t owner(std::span<const float> latent, std::size_t count) const;

  const Recipe& recipe_;
  const Dataset& data_;
  NoiseLoops loops_;
  SincKernel sinc_;
  std::vector<std::vector<float>> directions_;
};

}  // namespace thrum::wavegan
