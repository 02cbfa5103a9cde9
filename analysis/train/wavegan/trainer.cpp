#include "analysis/train/wavegan/trainer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/train/fingerprint.h"
#include "analysis/train/wavegan/learner.h"
#include "base/yaml/yaml_text.h"

namespace thrum::wavegan {
namespace {

// Off the paper preset, the warm start's learning rate falls to this share, and stays there.
constexpr double kLateShare = 0.1;
constexpr double kCriticShare = 1;
// In the adversarial preset it falls to that share over this last part of the budget.
constexpr double kFallingPart = 0.5;
constexpr double kEnsembleRateScale = 2;  // over the generator's rate

std::string fingerprint(const Dataset& data) {
  std::size_t count = 0;
  std::vector<float> all;
  for (const auto& sounds : data.sounds) {
    count += sounds.size();
    for (const std::vector<float>& sound : sounds)
      all.insert(all.end(), sound.begin(), sound.end());
  }
  return train::fingerprint(count, all, 1);
}

const char* preset_name(const train::TrainOptions& options) {
  if (options.preset == train::Preset::kDefault) return "default";
  return options.preset == train::Preset::kPaper ? "paper" : "adversarial";
}

// The patch and the model file that training leaves.
FitResult wavegan_files(TensorFile model, const Shape& shape,
                        const train::WaveganOptions& options) {
  const std::string file = asset_name(options.patch_path, ".safetensors");
  std::vector<std::string> names = shape.classes;
  for (std::string& name : names) name = yaml_scalar(name);
  const bool blends = names.size() > 1;
  PatchWriter patch(asset_name(options.patch_path, ""),
                    "A neural generator that makes a new take at every hit");
  patch.heading(
      fmt::format("Trained with `thrum train {} --preset {}`. It holds no recorded audio.",
                  options.method(), preset_name(options)));
  patch.credit(options.credit);
  if (!options.credit.empty()) model.metadata["credit"] = printable(options.credit);
  patch.trigger("hit", "Plays a new take");
  patch.number("variation", 1, {0, 1}, "How far the takes differ");
  patch.input("class", {{"type", "choice"}, {"options", "&classes " + PatchWriter::list(names)}},
              "The kind of sound");
  if (blends) {
    patch.input("blend_class", {{"type", "choice"}, {"options", "*classes"}, {"default", names[1]}},
                "Where blend leads");
    patch.number("blend", 0, {0, 1}, "From class to blend_class");
  }
  patch.node("takes", "neural_generator",
             {{"model", yaml_scalar(file)},
              {"trigger", "hit"},
              {"variation", "variation"},
              {"classes", "*classes"},
              {"class", "class"},
              {"blend_class", blends ? "blend_class" : ""},
              {"blend", blends ? "blend" : ""}});
  patch.output("out", "takes");
  return {.patch = patch.text(),
          .assets = {},
          .report = {},
          .byte_assets = {{file, encode_tensors(model)}}};
}

// What all presets share.
class WaveganTrainer : public train::Trainer {
 public:
  WaveganTrainer(Dataset data, const train::WaveganOptions& options)
      : options_(options),
        data_(std::move(data)),
        recipe_(recipe_for(options, data_)),
        batches_(recipe_, data_) {}

  virtual Networks& networks() const = 0;

  train::Budget default_budget() const override { return recipe_.budget; }

  std::map<std::string, std::string> settings() const override {
    const Shape& shape = recipe_.shape;
    return {{"method", options_.method()},
            {"preset", preset_name(options_)},
            {"classes", fmt::format("{}", fmt::join(shape.classes, ","))},
            {"rate", std::to_string(shape.rate)},
            {"length", std::to_string(shape.length)},
            {"width", std::to_string(shape.width)},
            {"upsampling", std::string(kUpsamplingNames[static_cast<int>(shape.upsampling)])},
            {"recordings", fingerprint(data_)}};
  }

  void start() override {}
  void restore(const TensorFile& checkpoint) override { networks().restore(checkpoint); }
  TensorFile save() const override { return networks().save(); }

  FitResult result() const override {
    return wavegan_files(networks().model(), recipe_.shape, options_);
  }

 protected:
  Random weights_random() const { return Random(derive_seed(options_.seed, "weights")); }

  train::WaveganOptions options_;
  Dataset data_;
  Recipe recipe_;
  Batches batches_;
};

// The default and paper presets.
class AlternatingTrainer final : public WaveganTrainer {
 public:
  using WaveganTrainer::WaveganTrainer;

  Networks& networks() const override { return *learner_; }

  std::vector<std::string> loss_names() const override {
    return {"spectral loss", "critic's loss", "adversarial loss"};
  }

  std::vector<double> step(train::Step step) override {
    if (step.progress >= recipe_.warm_start) return contest(step.random);
    const double fall = std::lerp(1.0, kLateShare, step.progress / recipe_.warm_start);
    const Batch batch = batches_.draw(step.random, true);
    return {learner_->reconstruct(batch, recipe_.learning_rate * step.warm_up() * fall), 0, 0};
  }

 private:
  std::vector<double> contest(Random& random) {
    const auto rate = [&](double share) {
      return recipe_.learning_rate * (recipe_.paper ? 1 : share);
    };
    const int critic_steps = recipe_.hifi ? 1 : kCriticSteps;
    double critic = 0;
    for (int i = 0; i < critic_steps; ++i) {
      const Batch batch = batches_.draw(random, !recipe_.paper);
      critic += learner_->train_critic(batch, random, rate(kCriticShare)) / critic_steps;
    }
    const Batch batch = batches_.draw(random, !recipe_.paper);
    const Learner::Losses losses = learner_->train_generator(batch, random, rate(kLateShare));
    return {losses.spectral, critic, losses.adversarial};
  }

  std::unique_ptr<Learner> learner_ = make_learner(recipe_, options_.device, weights_random());
};

class AdversarialTrainer final : public WaveganTrainer {
 public:
  using WaveganTrainer::WaveganTrainer;

  AdversarialLearner& networks() const override { return *learner_; }

  std::vector<std::string> loss_names() const override {
    return {"critic's loss", "adversarial loss"};
  }

  std::vector<double> step(train::Step step) override {
    const double fall =
        std::min(1.0, std::lerp(kLateShare, 1.0, (1 - step.progress) / kFallingPart));
    const double rate = recipe_.learning_rate * step.warm_up() * fall;
    const Batch batch = batches_.draw_varied(step.random);
    const auto losses =
        learner_->step(step.index, batch, step.random, {rate, kEnsembleRateScale * rate});
    return {losses.critic, losses.generator};
  }

 private:
  std::unique_ptr<AdversarialLearner> learner_ =
      make_adversarial_learner(recipe_, data_, options_.device, weights_random());
};

}  // namespace
}  // namespace thrum::wavegan

namespace thrum::train {

std::unique_ptr<Trainer> make_wavegan_trainer(const WaveganOptions& options,
                                              const std::function<void(const std::string&)>& say) {
  const wavegan::Shape wanted = wavegan::recipe_for(options).shape;
  wavegan::Dataset data = wavegan::read_dataset(wavegan::find_classes(options.inputs), wanted.rate,
                                                wanted.length, options.excerpt, options.is_raw);
  for (const std::string& note : data.notes) say(note);
  std::unique_ptr<wavegan::WaveganTrainer> trainer;
  if (options.preset == Preset::kAdversarial) {
    auto adversarial = std::make_unique<wavegan::AdversarialTrainer>(std::move(data), options);
    if (adversarial->networks().uses_bfloat16()) say("the discriminators work in bfloat16");
    trainer = std::move(adversarial);
  } else {
    trainer = std::make_unique<wavegan::AlternatingTrainer>(std::move(data), options);
  }
  const wavegan::Networks::Sizes sizes = trainer->networks().sizes();
  const bool several = options.hifi || options.preset == Preset::kAdversarial;
  say(fmt::format("the generator has {} parameters, and its {} {}", sizes.generator,
                  several ? "discriminators" : "critic", sizes.critic));
  return trainer;
}

}  // namespace thrum::train
