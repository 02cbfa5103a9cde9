// The convolutions of the neural generators, on oneDNN. They allocate and lock, so they are not for
// the audio thread. They run on the calling thread alone, and leave its OpenMP settings as they
// were.
#pragma once

#include <memory>
#include <span>

namespace thrum {

enum class ConvActivation { kNone, kRelu, kLeakyRelu, kTanh };

// A convolution along one axis, with stride 1. The padding is zeros.
struct ConvAxis {
  int kernel = 1;
  int pad_before = 0;
  int pad_after = 0;
  int dilation = 1;  // 1 is none

  int output_size(int input_size) const {
    return input_size + pad_before + pad_after - (kernel - 1) * dilation;
  }
};

struct ConvShape {
  int in_channels = 1;
  int out_channels = 1;
  ConvAxis height{};  // left as it is for a 1-D convolution
  ConvAxis width{};
  ConvActivation activation = ConvActivation::kNone;
  float leak = 0.2F;  // the slope of kLeakyRelu below zero
};

// Of a signal that is stored as [height][width][channel].
struct ConvSize {
  int height = 1;
  int width = 1;
};

// Weights in the order that this processor likes. They never change, so threads may share a layer,
// and copies share the weights.
class ConvLayer {
 public:
  // `weights` is [out][in][height][width] and is not flipped, as in LibTorch. `bias` has a value
  // for each output channel, or none. The order is chosen for inputs of about `usual` size. Throws
  // std::invalid_argument when the sizes disagree.
  ConvLayer(const ConvShape& shape, std::span<const float> weights, std::span<const float> bias,
            ConvSize usual);

  const ConvShape& shape() const;
  ConvSize output_size(ConvSize input) const;

 private:
  friend class ConvRunner;
  struct Data;
  std::shared_ptr<const Data> data_;
};

// The kernels and scratch memory of one thread, for any number of layers.
class ConvRunner {
 public:
  ConvRunner();
  ConvRunner(const ConvRunner&) = delete;
  ConvRunner& operator=(const ConvRunner&) = delete;
  ~ConvRunner();

  // Reads an input of `size` from the start of `in`, writes the start of `out`, which must not
  // overlap it, and returns the output's size. The first run of a layer at each size compiles a
  // kernel. Throws std::invalid_argument when a span is too short or the output would be empty.
  ConvSize run(const ConvLayer& layer, ConvSize size, std::span<const float> in,
               std::span<float> out);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
