// The generator and its adversaries, behind an interface that needs no LibTorch.
#pragma once

#include <memory>

#include "analysis/train/wavegan/batches.h"

namespace thrum::wavegan {

class Learner {
 public:
  struct Losses {
    double spectral = 0;
    double adversarial = 0;
  };
  struct Sizes {
    std::int64_t generator = 0;
    std::int64_t critic = 0;
  };

  virtual ~Learner() = default;

  // Each of these three takes one step. The generator's weigh the losses as the recipe says.
  virtual double reconstruct(const Batch& batch, double learning_rate) = 0;
  virtual double train_critic(const Batch& batch, Random& random, double learning_rate) = 0;
  virtual Losses train_generator(const Batch& batch, Random& random, double learning_rate) = 0;

  // The numbers of parameters.
  virtual Sizes sizes() const = 0;
  // The generator as it is played, and the takes that LibTorch makes with it.
  virtual TensorFile model() const = 0;
  virtual std::vector<float> generate(const Batch& batch) = 0;

  virtual TensorFile save() const = 0;
  virtual void restore(const TensorFile& checkpoint) = 0;
};

// Defined in analysis/train/torch.
std::unique_ptr<Learner> make_learner(const Recipe& recipe, train::Device device, Random random);

}  // namespace thrum::wavegan
