// The differentiable model and its optimiser, behind an interface that needs no LibTorch.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "analysis/train/options.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum::train {

// Arrays run over chunks first. A chunk's sound has kHop samples from the centre of each frame.
struct Batch {
  int chunks = 0;
  int frames = 0;                  // a multiple of Dense::kRows
  std::vector<float> controls{};   // by frame, then control
  std::vector<float> starts{};     // the GRU's state before the first frame
  std::vector<int> loop_frames{};  // for the bands: where in their loop each chunk starts
  std::vector<float> noise{};      // for the FIR filter: kHop samples a frame
  std::vector<float> target{};
  std::vector<float> taper{};  // multiplies both the sound and the target
};

struct LearnerSettings {
  Device device = Device::kCpu;
  // LibTorch's own operations and derivatives throughout, as on a GPU.
  bool plain = false;
  // Adam in each layer's eigenbasis, with coarse copies of the output layer; else plain Adam.
  bool preconditioned = false;
  double norm_memory = 0;  // see ConvergenceNorms
};

class NoisebandLearner {
 public:
  struct Features {
    std::vector<float> states;  // of the GRU, after each frame
    std::vector<float> hidden;  // what the output layer reads
  };

  struct Outcome {
    double loss = 0;
    std::vector<float> states;
  };

  virtual ~NoisebandLearner() = default;

  virtual Features encode(const Batch& batch) = 0;
  virtual std::vector<float> render(const Batch& batch) = 0;
  // Sets the output layer to the ridge regression from rows of `hidden` to rows of `logits`.
  virtual void fit_output(std::span<const float> hidden, std::span<const float> logits) = 0;

  // Measures the loss and its gradient; update() then takes the step.
  virtual Outcome measure(const Batch& batch) = 0;
  virtual void update(double learning_rate) = 0;
  virtual TensorFile gradients() const = 0;

  // As the node reads them.
  virtual TensorFile weights() const = 0;
  virtual TensorFile save() const = 0;
  virtual void restore(const TensorFile& checkpoint) = 0;
};

// `weights` holds the tensors of initial_weights(), and may hold others. Throws Error.
std::unique_ptr<NoisebandLearner> make_learner(const NoisebandShape& shape,
                                               const TensorFile& weights,
                                               const LearnerSettings& settings);

}  // namespace thrum::train
