// The classifier's network, behind an interface that needs no LibTorch.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "analysis/train/options.h"
#include "base/audio/tensors.h"
#include "base/random.h"

namespace thrum::inception {

struct Batch {
  std::vector<float> spectrograms;  // [example][frame][band][channel]
  std::vector<float> classes;       // [example][class], the share of each
};

class Learner {
 public:
  virtual ~Learner() = default;

  // Returns the cross-entropy before the step.
  virtual double step(const Batch& batch, double learning_rate) = 0;
  // [example][class]
  virtual std::vector<float> probabilities(std::span<const float> spectrograms) const = 0;
  // The tensors of the model file.
  virtual TensorFile weights() const = 0;

  virtual TensorFile save() const = 0;
  virtual void restore(const TensorFile& checkpoint) = 0;
};

// Defined in analysis/train/torch.
std::unique_ptr<Learner> make_learner(int classes, train::Device device, Random random);

}  // namespace thrum::inception
