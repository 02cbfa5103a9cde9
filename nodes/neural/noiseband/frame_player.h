// Plays a synthesiser that works in frames at a rate of its own: samples a node's inputs at each
// frame, asks for the frames in batches, and converts the sound to the host's rate.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "graph/node/node.h"
#include "graph/node/setup.h"
#include "nodes/dsp/resampling/sinc.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum {

inline constexpr int kBatchFrames = Dense::kRows;
inline constexpr int kBatchSamples = kBatchFrames * kHop;
inline constexpr double kMaxModelRate = 48000;
// A frame is centred this many of the synthesiser's samples after its inputs were read, at every
// host rate. That is the time for one batch and half of the longest resampling filter.
inline constexpr int kControlDelay = 7 * kHop;

class FramePlayer {
 public:
  static constexpr int kMaxChannels = 2;
  using Channels = std::array<float*, kMaxChannels>;

  // Each frame has a row of values: the signals Ports::in(inputs[i]), then 1 if the trigger, if
  // there is one, has fired since the frame before.
  FramePlayer(const Setup& setup, double model_rate, std::vector<int> inputs, int channels,
              int trigger = -1);

  int row_size() const { return static_cast<int>(inputs_.size()) + 1; }

  // Calls render(rows, channels) for each batch that the block needs. It writes kBatchSamples
  // samples to each channel, which end at the centre of the batch's last frame.
  template <class Render>
  void process(const Ports& io, Block block, Channels out, Render render) noexcept {
    capture(io, block.frames);
    const Position last = state_.position + (block.frames - 1) * step_;
    while (state_.filled <= (last >> kPositionBits) + reach_) {
      float* end = &samples_[state_.filled];
      render(&rows_[state_.read_row * row_size()], Channels{end, end + kCapacity});
      state_.read_row = (state_.read_row + kBatchFrames) % kRows;
      state_.filled += kBatchSamples;
    }
    emit(block.frames, out);
  }

  void reset() noexcept;
  // False, with nothing done, if `old` has another layout.
  bool continue_from(const FramePlayer& old) noexcept;

 private:
  // Enough for one block at the lowest host rate.
  static constexpr int kRows = 48;
  static constexpr int kCapacity = kRows * kHop;

  struct State {
    bool started = false;
    bool fired = false;
    int read_row = 0;
    int write_row = 0;
    Position next_frame = 0;  // from the start of the next block, in the synthesiser's samples
    Position position = 0;    // in samples_
    int filled = 0;
  };

  void capture(const Ports& io, int frames) noexcept;
  void push_row(const Ports& io, int frame, float earlier) noexcept;
  void emit(int frames, Channels out) noexcept;

  std::vector<int> inputs_;
  int channels_;
  int trigger_;
  Position step_;
  std::shared_ptr<const SincKernel> kernel_;  // none when the rates are equal
  int reach_ = 0;
  State state_;
  std::vector<float> last_inputs_;
  std::vector<float> rows_;
  std::vector<float> samples_;
};

// The indices in Ports of a signal list's entries.
std::vector<int> list_inputs(const Setup& setup, int param);

}  // namespace thrum
