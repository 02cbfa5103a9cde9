// The training steps of the default and paper presets.
#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <ATen/TensorOperators.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/empty_like.h>
#include <c10/core/GradMode.h>

#include "analysis/train/torch/wavegan_critics.h"
#include "analysis/train/torch/wavegan_networks.h"
#include "analysis/train/wavegan/band_loss.h"

namespace thrum::wavegan {
namespace {

// Off the paper preset, the critic pulls on the generator this hard beside the spectral loss.
constexpr double kAdversarialShare = 0.5;
constexpr int kLargestShift = 64;

class TorchLearner final : public TorchNetworks<Learner, Critic> {
 public:
  // The braces keep the draws in order.
  TorchLearner(const Recipe& recipe, at::Device device, Random random)
      : TorchNetworks{{recipe, device, Random(random.bits())},
                      (recipe.hifi ? make_hifi_critic : make_wasserstein_critic)(
                          recipe, device, Random(random.bits()))},
        recipe_(recipe),
        device_(device),
        loss_(recipe.batch, recipe.shape.length, recipe.shape.rate) {}

  double reconstruct(const Batch& batch, double learning_rate) override {
    const at::Tensor made = generator_.make(batch, true);
    const Slope spectral = spectral_slope(made, batch);
    made.backward(spectral.gradient);
    generator_.update(learning_rate);
    return spectral.loss;
  }

  double train_critic(const Batch& batch, Random& random, double learning_rate) override {
    const at::Tensor made = [&] {
      const c10::NoGradGuard no_grad;
      return generator_.make(batch, true);
    }();
    const at::Tensor loss = critic_->own_loss(examples(made, batch, random), random);
    loss.backward();
    critic_->network.parameters.update(learning_rate);
    return loss.item<double>();
  }

  // The spectral loss stays on, and sets the size of each example's adversarial gradient. No weight
  // then needs tuning to the sounds, and a young critic cannot undo the warm start.
  Losses train_generator(const Batch& batch, Random& random, double learning_rate) override {
    const at::Tensor made = generator_.make(batch, true);
    const Slope spectral = spectral_slope(made, batch);
    const Slope adversarial = adversarial_slope(made, batch, random);
    if (recipe_.paper) {
      made.backward(adversarial.gradient);
    } else {
      // Gradients are huge where a take is quiet, so they are compared as changes of its level.
      const auto size = [&](const Slope& slope) {
        return (slope.gradient * made.detach()).norm(2, {1}, true);
      };
      made.backward(spectral.gradient + adversarial.gradient * (kAdversarialShare * size(spectral) /
                                                                (size(adversarial) + 1e-20)));
    }
    generator_.update(learning_rate);
    return {spectral.loss, adversarial.loss};
  }

 private:
  // A loss and its gradient by the takes.
  struct Slope {
    double loss;
    at::Tensor gradient;
  };

  Slope spectral_slope(const at::Tensor& made, const Batch& batch) {
    const at::Tensor takes = made.detach().cpu().contiguous();
    const at::Tensor gradient = at::empty_like(takes);
    const double loss =
        loss_.measure(train::values_of(takes), batch.sounds, train::values_of(gradient));
    return {loss, gradient.to(device_)};
  }

  Slope adversarial_slope(const at::Tensor& made, const Batch& batch, Random& random) {
    const at::Tensor takes = made.detach().requires_grad_();
    const at::Tensor loss = critic_->generator_loss(examples(takes, batch, random));
    loss.backward({}, {}, false, at::TensorList(takes));
    return {loss.item<double>(), takes.grad()};
  }

  // A narrow critic would learn a few recordings by heart, so they are shifted and inverted at
  // random.
  Critic::Examples examples(const at::Tensor& made, const Batch& batch, Random& random) const {
    const at::Tensor real = train::view_of(batch.sounds, made.sizes()).to(device_);
    const at::Tensor classes = train::view_of(batch.classes, {made.size(0), -1}).to(device_);
    if (recipe_.paper) return {real, made, classes};
    const int shift = random.below(kLargestShift);
    const double polarity = random.below(2) == 0 ? 1 : -1;
    const auto heard = [&](const at::Tensor& x) {
      const at::Tensor shifted = x.roll(shift, 1);
      return compressed(at::cat({shifted.slice(1, -1), shifted}, 1), polarity);
    };
    return {heard(real), heard(made), classes};
  }

  Recipe recipe_;
  at::Device device_;
  BandLoss loss_;
};

}  // namespace

std::unique_ptr<Learner> make_learner(const Recipe& recipe, train::Device device, Random random) {
  return std::make_unique<TorchLearner>(recipe, train::pick_device(device), random);
}

}  // namespace thrum::wavegan
