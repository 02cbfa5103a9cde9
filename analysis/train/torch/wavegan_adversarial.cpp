// The training step of the adversarial preset.
#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include "analysis/train/torch/wavegan_ensemble.h"
#include "analysis/train/torch/wavegan_networks.h"

namespace thrum::wavegan {
namespace {

class TorchAdversarialLearner final : public TorchNetworks<AdversarialLearner, Ensemble> {
 public:
  using TorchNetworks::TorchNetworks;

  Losses step(std::int64_t index, const Batch& batch, Random& random, Rates rates) override {
    const at::Tensor made = generator_.make(batch, true);
    const Ensemble::Verdict verdict = critic_->judge(
        made.detach(), train::view_of(batch.sounds, made.sizes()).to(made.device()),
        train::view_of(batch.classes, {made.size(0), -1}).to(made.device()), index, random);
    made.backward(verdict.gradient);
    generator_.update(rates.generator);
    critic_->network.parameters.update(rates.critic);
    return {verdict.generator_loss, verdict.critic_loss};
  }

  bool uses_bfloat16() const override { return critic_->uses_bfloat16(); }
};

}  // namespace

std::unique_ptr<AdversarialLearner> make_adversarial_learner(const Recipe& recipe,
                                                             const Dataset& data,
                                                             train::Device device, Random random) {
  const at::Device chosen = train::pick_device(device);
  Generator generator(recipe, chosen, Random(random.bits()));
  return std::make_unique<TorchAdversarialLearner>(
      std::move(generator),
      std::make_unique<Ensemble>(recipe, data, chosen, Random(random.bits())));
}

}  // namespace thrum::wavegan
