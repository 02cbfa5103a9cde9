#include "analysis/train/noiseband/trainer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/train/fingerprint.h"
#include "analysis/train/noiseband/chunks.h"
#include "analysis/train/noiseband/initial.h"
#include "analysis/train/noiseband/patch_text.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum::train {
namespace {

// The output layer is first fitted to the spectra of about this many frames.
constexpr int kFittedFrames = 4096;
constexpr int kWarmUpSteps = 30;
constexpr int kPaperEpochs = 10'000;

struct Recipe {
  bool paper;
  int batch;
  int chunk_frames;
  double learning_rate;
};

Recipe recipe_for(const NoisebandOptions& options) {
  const bool paper = options.preset == Preset::kPaper;
  const int samples = options.chunk_samples.value_or(paper ? 65536 : 12288);
  return {paper, options.batch.value_or(paper ? 16 : 2),
          samples / (kHop * Dense::kRows) * Dense::kRows,
          options.learning_rate.value_or(paper ? 0.001 : 0.0015)};
}

NoisebandShape shape_for(const NoisebandOptions& options, const Dataset& data) {
  NoisebandShape shape{options.synth,
                       options.synth == NoiseSynth::kFir ? options.taps : options.bands,
                       options.width, data.rate, data.peak};
  if (shape.synth == NoiseSynth::kFir) shape.gain *= kFirNoisePeak;
  for (const Control& control : data.controls) shape.controls.push_back(control.name);
  return shape;
}

class NoisebandTrainer final : public Trainer {
 public:
  NoisebandTrainer(std::span<const Recording> recordings, std::span<const ControlSource> controls,
                   const NoisebandOptions& options)
      : options_(options),
        recipe_(recipe_for(options)),
        data_(make_dataset(recordings, controls, recipe_.paper ? 44100 : 0)),
        shape_(shape_for(options, data_)),
        chunks_(data_, shape_, recipe_.chunk_frames),
        learner_(make_learner(
            shape_,
            initial_weights(shape_, !recipe_.paper, Random(derive_seed(options.seed, "weights"))),
            {.device = options.device,
             .preconditioned = !recipe_.paper,
             .norm_memory = recipe_.paper ? 0 : 0.98})) {}

  // An epoch of the thesis draws as many chunks as fit in the dataset.
  Budget default_budget() const override {
    if (!recipe_.paper) return {.minutes = 10};
    const int chunks = chunks_.frames() / recipe_.chunk_frames;
    return {.steps = std::int64_t{kPaperEpochs} * ((chunks + recipe_.batch - 1) / recipe_.batch)};
  }

  std::vector<std::string> loss_names() const override { return {"loss"}; }

  std::map<std::string, std::string> settings() const override {
    const bool fir = shape_.synth == NoiseSynth::kFir;
    std::map<std::string, std::string> settings{
        {"method", fir ? "noiseband --synth fir" : "noiseband"},
        {"preset", recipe_.paper ? "paper" : "default"},
        {"size", fmt::format("{} {}", shape_.size, fir ? "taps" : "bands")},
        {"width", std::to_string(shape_.width)},
        {"chunks of", std::to_string(recipe_.chunk_frames * kHop)},
        {"controls", fmt::format("{}", fmt::join(shape_.controls, ","))},
        {"recordings", fingerprint(data_.samples.size(), data_.samples, 2)}};
    for (const Control& control : data_.controls) {
      if (control.kind != Control::Kind::kDrawn) continue;
      settings["the curve " + control.name] = fingerprint(control.curve.size(), control.curve, 2);
    }
    return settings;
  }

  // Runs the untrained network along the recordings, and fits its last layer to their spectra.
  void start() override {
    if (recipe_.paper) return;
    const int apart = chunks_.frames() / kFittedFrames + 1;
    std::vector<int> frames;
    std::vector<float> hidden;
    for (int first = 0; first < chunks_.frames(); first += chunks_.hop_frames()) {
      const NoisebandLearner::Features features = learner_->encode(chunks_.inputs({&first, 1}));
      chunks_.remember({&first, 1}, features.states);
      const int end = std::min(first + chunks_.hop_frames(), chunks_.frames());
      for (int frame = (first + apart - 1) / apart * apart; frame < end; frame += apart) {
        frames.push_back(frame % data_.frames());
        const float* row = &features.hidden[(frame - first) * shape_.width];
        hidden.insert(hidden.end(), row, row + shape_.width);
      }
    }
    learner_->fit_output(hidden, spectrum_logits(shape_, data_.samples, frames));
  }

  void restore(const TensorFile& checkpoint) override {
    learner_->restore(checkpoint);
    Tensor& states = chunks_.states();
    states = checkpoint.tensor("states", {states.shape[0], states.shape[1]});
  }

  std::vector<double> step(Step step) override {
    const std::vector<int> firsts = chunks_.draw(recipe_.batch, step);
    Batch batch = chunks_.inputs(firsts);
    chunks_.complete(batch, firsts, step.random);
    const NoisebandLearner::Outcome outcome = learner_->measure(batch);
    if (!std::isfinite(outcome.loss)) return {outcome.loss};
    learner_->update(learning_rate(step));
    if (!recipe_.paper) chunks_.remember(firsts, outcome.states);
    return {outcome.loss};
  }

  TensorFile save() const override {
    TensorFile checkpoint = learner_->save();
    checkpoint.tensors["states"] = chunks_.states();
    return checkpoint;
  }

  FitResult result() const override {
    return noiseband_files(learner_->weights(), shape_, data_, options_);
  }

 private:
  // Rises briefly, and falls in a line to nothing at the end of the budget.
  double learning_rate(const Step& step) const {
    if (recipe_.paper) return recipe_.learning_rate;
    return recipe_.learning_rate * std::min(1.0, (step.index + 1.0) / kWarmUpSteps) *
           (1 - step.progress);
  }

  NoisebandOptions options_;
  Recipe recipe_;
  Dataset data_;
  NoisebandShape shape_;
  Chunks chunks_;
  std::unique_ptr<NoisebandLearner> learner_;
};

}  // namespace

std::unique_ptr<Trainer> make_noiseband_trainer(std::span<const Recording> recordings,
                                                std::span<const ControlSource> controls,
                                                const NoisebandOptions& options) {
  return std::make_unique<NoisebandTrainer>(recordings, controls, options);
}

}  // namespace thrum::train
