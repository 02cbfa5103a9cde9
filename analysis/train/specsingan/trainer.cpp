#include "analysis/train/specsingan/trainer.h"

#include <fmt/core.h>

#include "analysis/train/fingerprint.h"
#include "analysis/train/specsingan/learner.h"
#include "base/text.h"
#include "base/yaml/yaml_text.h"

namespace thrum::train {
namespace {

using namespace specsingan;

constexpr std::int64_t kSteps = 6000;
constexpr std::int64_t kPaperStepsPerStage = 2000;

std::string patch_text(const Shape& shape, const TrainOptions& options, const std::string& model) {
  PatchWriter patch(asset_name(options.patch_path, ""), "A new take of one sound at each hit");
  patch.heading("Trained with `thrum train specsingan`. It holds no recorded audio.");
  patch.credit(options.credit);
  patch.trigger("hit", "Plays a new take");
  patch.number("variation", 1, {0, 1}, "How much the takes differ");
  patch.node("takes", "neural_generator",
             {{"model", yaml_scalar(model)},
              {"trigger", "hit"},
              {"variation", "variation"},
              {"retarget", "0.15"},
              {"layer_delay", shape.channels() > 1 ? "10 ms" : ""},
              {"layer_gain", "2 dB"}});
  patch.output("out", "takes");
  return patch.text();
}

class SpecsinganTrainer final : public Trainer {
 public:
  SpecsinganTrainer(std::span<const Recording> layers, const SpecsinganOptions& options)
      : options_(options),
        source_(make_source(layers, options)),
        recipe_(make_recipe(options, source_.shape.whole())),
        learner_(make_learner(source_, recipe_, options)) {}

  Budget default_budget() const override {
    return {.steps = recipe_.paper ? kPaperStepsPerStage * recipe_.stages() : kSteps};
  }

  std::vector<std::string> loss_names() const override {
    if (!recipe_.adversarial) return {"reconstruction error"};
    return {"reconstruction error", "critics' distance"};
  }

  std::map<std::string, std::string> settings() const override {
    const GridSize first = recipe_.pyramid[0];
    return {
        {"method", recipe_.adversarial ? "specsingan" : "specsingan --no-critics"},
        {"preset", recipe_.paper ? "paper" : "default"},
        {"rate", std::to_string(source_.shape.rate)},
        {"FFT size", std::to_string(source_.shape.fft_size)},
        {"filters", std::to_string(recipe_.filters)},
        {"stages", std::to_string(recipe_.stages())},
        {"first stage", fmt::format("{} by {}", first.rows, first.columns)},
        {"dilation", std::to_string(recipe_.dilation)},
        {"spread", fmt::format("{:.2f} dB", recipe_.spread_db)},
        {"recordings", fingerprint(source_.levels.values().size(), source_.levels.values(), 0)}};
  }

  void start() override {}
  void restore(const TensorFile& checkpoint) override { learner_->restore(checkpoint); }
  TensorFile save() const override { return learner_->save(); }

  std::vector<double> step(Step step) override {
    const Lesson lesson = lesson_at(recipe_, step.progress, learner_->stage());
    while (learner_->stage() < lesson.stage) learner_->grow();
    const Learner::Losses losses = learner_->step(lesson, step.random);
    if (!recipe_.adversarial) return {losses.reconstruction};
    return {losses.reconstruction, losses.distance};
  }

  FitResult result() const override {
    const Shape& shape = source_.shape;
    const std::string name = asset_name(options_.patch_path, ".safetensors");
    TensorFile model = learner_->model();
    if (!options_.credit.empty()) model.metadata["credit"] = printable(options_.credit);
    FitResult result{patch_text(shape, options_, name), {}, source_.notes};
    result.byte_assets.push_back({name, encode_tensors(model)});
    result.report.push_back(fmt::format(
        "{} of {:.2f} s, {} bins by {} frames; {} of {} stages, with {} parameters, of "
        "which {} learned last",
        plural(shape.channels(), "layer"), 1.0 * shape.frames * shape.hop() / shape.rate,
        shape.whole().rows, shape.frames, learner_->stage() + 1, recipe_.stages(),
        learner_->parameters(false), learner_->parameters(true)));
    return result;
  }

 private:
  SpecsinganOptions options_;
  Source source_;
  Recipe recipe_;
  std::unique_ptr<Learner> learner_;
};

}  // namespace

std::unique_ptr<Trainer> make_specsingan_trainer(std::span<const Recording> layers,
                                                 const SpecsinganOptions& options) {
  return std::make_unique<SpecsinganTrainer>(layers, options);
}

}  // namespace thrum::train
