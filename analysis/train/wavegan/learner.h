// The generator and its adversaries, behind interfaces that need no LibTorch.
#pragma once

#include <memory>

#include "analysis/train/wavegan/batches.h"

namespace thrum::wavegan {

class Networks {
 public:
  struct Sizes {
    std::int64_t generator = 0;
    std::int64_t critic = 0;
  };

  virtual ~Networks() = default;

  // The numbers of parameters.
  virtual Sizes sizes() const = 0;
  // The generator as it is played, and the takes that LibTorch makes with it.
  virtual TensorFile model() const = 0;
  virtual std::vector<float> generate(const Batch& batch) = 0;

  virtual TensorFile save() const = 0;
  virtual void restore(const TensorFile& checkpoint) = 0;
};

// Of the default and paper presets, where the two sides take turns.
class Learner : public Networks {
 public:
  struct Losses {
    double spectral = 0;
    double adversarial = 0;
  };

  // Each of these three takes one step. The generator's weigh the losses as the recipe says.
  virtual double reconstruct(const Batch& batch, double learning_rate) = 0;
  virtual double train_critic(const Batch& batch, Random& random, double learning_rate) = 0;
  virtual Losses train_generator(const Batch& batch, Random& random, double learning_rate) = 0;
};

// Of the adversarial preset, where both sides step at once.
class AdversarialLearner : public Networks {
 public:
  struct Rates {
    double generator = 0;
    double critic = 0;
  };
  // Each is a mean over the discriminators, and log 2 when those can only guess.
  struct Losses {
    double generator = 0;
    double critic = 0;
  };

  virtual Losses step(std::int64_t index, const Batch& batch, Random& random, Rates rates) = 0;
  virtual bool uses_bfloat16() const = 0;
};

// Both are defined in analysis/train/torch.
std::unique_ptr<Learner> make_learner(const Recipe& recipe, train::Device device, Random random);
// The discriminators' inputs are centred on `data`.
std::unique_ptr<AdversarialLearner> make_adversarial_learner(const Recipe& recipe,
                                                             const Dataset& data,
                                                             train::Device device, Random random);

}  // namespace thrum::wavegan
