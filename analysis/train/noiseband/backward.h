// The GRU's recurrence and the noise bands, forward and backward, for a CPU. Forward they are the
// node's own kernels. LibTorch would spend its time dispatching on the first, and moving memory on
// the second.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum::train {

// Arrays run over chunks, then frames, then units.
class GruPass {
 public:
  // Runs the recurrence from `starts`, one state a chunk, and writes the state after each frame.
  GruPass(std::span<const float> weights, std::span<const float> bias,
          std::span<const float> from_input, std::span<const float> starts, float* states);

  // The state before each frame.
  std::span<float> earlier_states() { return earlier_; }

  // Takes the gradient by the states, and leaves those by the two products of the gates.
  void backward(const float* gradient);
  std::span<float> input_gradient() { return gates_; }
  std::span<float> state_gradient() { return from_state_; }

 private:
  void step_back(std::size_t row, const float* gradient, float* carried);

  int width_;
  int chunks_;
  int frames_;
  Dense transposed_;
  std::vector<float> gates_;
  std::vector<float> from_state_;
  std::vector<float> earlier_;
};

// Chunks have a multiple of Dense::kRows frames, and kHop samples from the centre of each.
class BandsPass {
 public:
  explicit BandsPass(int bands);

  const NoiseBank& bank() const { return *bank_; }

  // `loop_frames` holds where each chunk starts in the bands' loop.
  void forward(std::span<const float> logits, std::span<const int> loop_frames, float* sound);
  // The gradient by the logits of the last forward(), from that by its sound.
  std::span<float> backward(std::span<const float> logits, std::span<const int> loop_frames,
                            const float* gradient);

 private:
  std::shared_ptr<const NoiseBank> bank_;
  Dense from_even_;
  Dense from_odd_;
  std::vector<float> amplitudes_;
};

}  // namespace thrum::train
