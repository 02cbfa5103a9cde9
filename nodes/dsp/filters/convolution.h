// Convolution with no latency, by non-uniform partitions (Gardner, "Efficient Convolution without
// Input-Output Delay").
//
// The first 128 taps are summed directly. Stages of 128, 1024 and 8192 frames a partition take
// the rest by overlap-save. A stage of n frames starts at tap 2n - 128, which leaves it n frames
// in which to work, so it spreads its transforms and products over that time.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "nodes/dsp/core/fft.h"

namespace thrum {

inline constexpr int kDirectTaps = 128;

// Impulse responses of one length, cut up and transformed. Never changes, so it can be shared.
struct PartitionedResponse {
  struct Stage {
    // A spectrum is its real parts and then its imaginary parts, each padded to whole vectors.
    std::size_t spectrum_floats() const { return 2 * (frames + 16); }

    int frames = 0;
    int partitions = 0;
    std::vector<std::vector<float>> spectra;  // for each channel, one partition after another
  };

  explicit PartitionedResponse(const std::vector<std::vector<float>>& channels);

  // What a Convolution with this response allocates.
  std::size_t state_bytes() const;

  std::size_t frames = 0;
  std::vector<std::vector<float>> heads;  // for each channel, at most kDirectTaps
  std::vector<Stage> stages;
};

// Convolves one input with each channel of a response.
class Convolution {
 public:
  explicit Convolution(std::shared_ptr<const PartitionedResponse> response);

  // Any number of frames; the result does not depend on how the input is cut.
  void process(std::span<const float> in, std::span<float* const> out) noexcept;

  void reset() noexcept;
  // Keeps as much of the tail of `old` as the two responses' shapes allow.
  void continue_from(const Convolution& old) noexcept;

 private:
  struct Stage {
    Stage(const PartitionedResponse::Stage& response, std::size_t channels);

    void step(const PartitionedResponse::Stage& response, std::span<const float> chunk);
    void transform_input(const PartitionedResponse::Stage& response);
    void multiply(const PartitionedResponse::Stage& response, int partition);
    void transform_output(std::size_t channel);
    void reset();

    int frames;
    RealFft fft;
    std::vector<std::complex<float>> bins;
    std::vector<float> input;   // the last partition, and the one being gathered
    std::vector<float> inputs;  // a ring of their spectra
    std::vector<bool> sounds;   // whether each of those is in use; silence is skipped
    std::vector<std::vector<float>> sums;
    std::vector<std::vector<float>> outputs;  // two partitions long, and the second is heard
    int gathered = 0;
    int newest = 0;
    int played = 0;
    bool has_sum = false;
    bool has_output = false;
  };

  std::shared_ptr<const PartitionedResponse> response_;
  std::vector<Stage> stages_;
  // The last chunk of kDirectTaps frames, the present one, and room for a vector to overrun.
  std::array<float, 3 * kDirectTaps> recent_{};
  int phase_ = 0;
};

}  // namespace thrum
