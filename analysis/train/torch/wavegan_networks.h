// What both of WaveGAN's learners do with their generator and its adversary.
#pragma once

#include "analysis/train/torch/wavegan_generator.h"
// The rest must follow it.
#include <c10/core/GradMode.h>

#include "analysis/train/wavegan/learner.h"

namespace thrum::wavegan {

// `Interface` derives from Networks, and `Adversary` has a Network called `network`.
template <class Interface, class Adversary>
class TorchNetworks : public Interface {
 public:
  TorchNetworks(Generator generator, std::unique_ptr<Adversary> critic)
      : generator_(std::move(generator)), critic_(std::move(critic)) {}

  Networks::Sizes sizes() const override {
    return {generator_.network.size(), critic_->network.size()};
  }

  TensorFile model() const override { return generator_.model(); }

  std::vector<float> generate(const Batch& batch) override {
    const c10::NoGradGuard no_grad;
    return train::from_torch(generator_.make(batch, false)).values;
  }

  TensorFile save() const override {
    TensorFile checkpoint;
    generator_.network.save(checkpoint);
    critic_->network.save(checkpoint);
    return checkpoint;
  }

  void restore(const TensorFile& checkpoint) override {
    generator_.network.restore(checkpoint);
    critic_->network.restore(checkpoint);
  }

 protected:
  Generator generator_;
  std::unique_ptr<Adversary> critic_;
};

}  // namespace thrum::wavegan
