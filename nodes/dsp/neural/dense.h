// The layers of a small neural network, for the audio thread.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace thrum {

// The sizes that the functions below take are multiples of this.
inline constexpr int kLayerMultiple = 16;
inline constexpr float kLeakySlope = 0.01F;
inline constexpr float kNormEpsilon = 1e-5F;

// y = weights x + bias.
class Dense {
 public:
  // apply() is fastest on a multiple of this many rows, which share one pass over the weights.
  static constexpr int kRows = 4;

  Dense() = default;
  // `weights` holds one row for each output. An empty `bias` is zero. Allocates.
  Dense(std::span<const float> weights, int outputs, std::span<const float> bias = {});

  int inputs() const { return inputs_; }
  // Rounded up to a multiple of kLayerMultiple; the extra ones are zero.
  int outputs() const { return outputs_; }

  // Reads `rows` rows of inputs() values and writes as many of outputs().
  void apply(const float* in, int rows, float* out) const noexcept;

 private:
  template <class Weight>
  struct alignas(64) Slice {
    Weight weights[32];
  };

  template <class Weight, class Convert>
  std::vector<Slice<Weight>> sliced(std::span<const float> weights, int outputs,
                                    Convert convert) const;

  int inputs_ = 0;
  int outputs_ = 0;
  std::vector<float> biases_;
  // For each 32 outputs, the weights of each input. A model's time goes to reading them, so they
  // are kept as halves if that loses nothing and the processor widens them for free.
  std::vector<Slice<float>> slices_;
  std::vector<Slice<std::uint16_t>> half_slices_;
};

// Layer normalisation, then a leaky rectifier.
void normalize_and_rectify(std::span<float> x, const float* scale, const float* shift) noexcept;

// One step of a gated recurrent unit, as PyTorch defines it. `from_input` and `from_state` hold
// the two products for the reset, update and candidate gates; `from_input` is left holding the
// gates themselves.
void advance_gru(float* from_input, const float* from_state, std::span<float> state) noexcept;

// 2 sigmoid(x) ^ ln 10 + 1e-18, the positive output of DDSP (Engel, Hantrakul, Gu and Roberts).
// Takes any size.
void to_amplitudes(std::span<const float> logits, float* amplitudes) noexcept;

}  // namespace thrum
