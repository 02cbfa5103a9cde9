#include "analysis/train/classifier/trainer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "analysis/measure/classifier.h"
#include "analysis/train/classifier/examples.h"
#include "analysis/train/fingerprint.h"
#include "base/text.h"
#include "nodes/neural/metadata.h"

namespace thrum::inception {
namespace {

// The learning rate falls in a line to this share.
constexpr double kLateShare = 0.02;

class ClassifierTrainer final : public train::Trainer {
 public:
  ClassifierTrainer(Examples examples, const train::ClassifierOptions& options)
      : options_(options),
        examples_(std::move(examples)),
        names_(names_of(examples_.classes)),
        learner_(make_learner(static_cast<int>(names_.size()), options.device,
                              Random(derive_seed(options.seed, "weights")))) {}

  train::Budget default_budget() const override {
    return {.steps = train::ClassifierOptions::kDefaultSteps};
  }

  std::vector<std::string> loss_names() const override { return {"cross-entropy"}; }

  std::map<std::string, std::string> settings() const override {
    std::size_t count = 0;
    std::vector<float> first_windows;
    for (const Examples::Class& of_class : examples_.classes) {
      count += of_class.training.size();
      for (const Examples::File& file : of_class.training) {
        std::ranges::copy(file[0].values(), std::back_inserter(first_windows));
      }
    }
    return {{"method", "classifier"},
            {"classes", fmt::format("{}", fmt::join(names_, ","))},
            {"validation", fmt::format("{}", options_.validation)},
            {"recordings", train::fingerprint(count, first_windows, 0)}};
  }

  void start() override {}
  void restore(const TensorFile& checkpoint) override { learner_->restore(checkpoint); }
  TensorFile save() const override { return learner_->save(); }

  std::vector<double> step(train::Step step) override {
    const double share = step.warm_up() * std::lerp(1.0, kLateShare, step.progress);
    return {learner_->step(draw_batch(examples_, options_.batch, step.random),
                           options_.learning_rate * share)};
  }

  FitResult result() const override {
    TensorFile model = learner_->weights();
    model.metadata["format"] = Classifier::kFormat;
    write_classes(names_, model);
    if (!options_.credit.empty()) model.metadata["credit"] = printable(options_.credit);
    return {.patch = {},
            .assets = {},
            .report = {validation_report()},
            .byte_assets = {
                {std::filesystem::path(options_.patch_path).filename(), encode_tensors(model)}}};
  }

 private:
  // By the mean probabilities of its windows.
  std::size_t likeliest_class(const Examples::File& file) const {
    std::vector<float> sums(names_.size());
    for (const Grid& window : file) {
      std::ranges::transform(sums, learner_->probabilities(window.values()), sums.begin(),
                             std::plus());
    }
    return std::ranges::max_element(sums) - sums.begin();
  }

  std::string validation_report() const {
    std::size_t right = 0;
    std::size_t count = 0;
    for (std::size_t index = 0; index < names_.size(); ++index) {
      for (const Examples::File& file : examples_.classes[index].validation) {
        right += likeliest_class(file) == index ? 1 : 0;
        ++count;
      }
    }
    if (count == 0) return "no file was held out, so its accuracy is unknown";
    return fmt::format("validation accuracy {:.0f} %: {} of {}", 100.0 * right / count, right,
                       plural(count, "held-out file"));
  }

  train::ClassifierOptions options_;
  Examples examples_;
  std::vector<std::string> names_;
  std::unique_ptr<Learner> learner_;
};

}  // namespace
}  // namespace thrum::inception

namespace thrum::train {

std::unique_ptr<Trainer> make_classifier_trainer(const ClassifierOptions& options,
                                                 const Feedback& feedback) {
  return std::make_unique<inception::ClassifierTrainer>(inception::read_examples(options, feedback),
                                                        options);
}

}  // namespace thrum::train
