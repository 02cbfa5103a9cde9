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

constexpr int kWarmUpSteps = 50;
// Off the paper preset, the warm start's learning rate falls to this share, and stays there.
constexpr double kLateShare = 0.1;
constexpr double kCriticShare = 1;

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
      fmt::format("Trained with `thrum train {}`. It holds no recorded audio.", options.method()));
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

class WaveganTrainer final : public train::Trainer {
 public:
  WaveganTrainer(Dataset data, const train::WaveganOptions& options)
      : options_(options),
        data_(std::move(data)),
        recipe_(recipe_for(options, data_)),
        batches_(recipe_, data_),
        learner_(
            make_learner(recipe_, options.device, Random(derive_seed(options.seed, "weights")))) {}

  Learner::Sizes sizes() const { return learner_->sizes(); }

  train::Budget default_budget() const override { return recipe_.budget; }

  std::vector<std::string> loss_names() const override {
    return {"spectral loss", "critic's loss", "adversarial loss"};
  }

  std::map<std::string, std::string> settings() const override {
    const Shape& shape = recipe_.shape;
    return {{"method", options_.method()},
            {"preset", recipe_.paper ? "paper" : "default"},
            {"classes", fmt::format("{}", fmt::join(shape.classes, ","))},
            {"rate", std::to_string(shape.rate)},
            {"length", std::to_string(shape.length)},
            {"width", std::to_string(shape.width)},
            {"upsampling", std::string(kUpsamplingNames[static_cast<int>(shape.upsampling)])},
            {"recordings", fingerprint(data_)}};
  }

  void start() override {}
  void restore(const TensorFile& checkpoint) override { learner_->restore(checkpoint); }

  std::vector<double> step(train::Step step) override {
    if (step.progress >= recipe_.warm_start) return contest(step.random);
    const double rise = std::min(1.0, (step.index + 1.0) / kWarmUpSteps);
    const double fall = std::lerp(1.0, kLateShare, step.progress / recipe_.warm_start);
    const Batch batch = batches_.draw(step.random, true);
    return {learner_->reconstruct(batch, recipe_.learning_rate * rise * fall), 0, 0};
  }

  TensorFile save() const override { return learner_->save(); }

  FitResult result() const override {
    return wavegan_files(learner_->model(), recipe_.shape, options_);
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

  train::WaveganOptions options_;
  Dataset data_;
  Recipe recipe_;
  Batches batches_;
  std::unique_ptr<Learner> learner_;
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
  auto trainer = std::make_unique<wavegan::WaveganTrainer>(std::move(data), options);
  say(fmt::format("the generator has {} parameters, and its {} {}", trainer->sizes().generator,
                  options.hifi ? "discriminators" : "critic", trainer->sizes().critic));
  return trainer;
}

}  // namespace thrum::train
