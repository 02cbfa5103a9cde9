// What the nodes that play noise bands share: from amplitudes to sound, through the top-k and
// band-shift randomisation of Barahona-Ríos, section 7.4.1.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "graph/node/node_type.h"
#include "nodes/neural/noiseband/frame_player.h"

namespace thrum {

class BandPlayer {
 public:
  // A node's parameters are its own, and then these.
  enum {
    kTopK,
    kTopMin,
    kTopMax,
    kShift,
    kShiftStart,
    kShiftStep,
    kShiftLimit,
    kPeriod,
    kGain,
    kTrigger,
    kLoopStart,
    kShuffle
  };
  static ParamList after(ParamList own_params);
  static std::vector<Port> outputs();

  // `first_param` is the number of the node's own parameters, and `controls` the list among them
  // from which it makes its amplitudes.
  BandPlayer(const Setup& setup, int first_param, int controls, int bands, double rate,
             double gain);

  // amplitudes(controls, stride) returns kBatchFrames rows of band amplitudes, given as many rows
  // of the list's values.
  template <class Amplitudes>
  void process(const Ports& io, Block block, Random& random, Amplitudes amplitudes) noexcept {
    std::array<std::array<float, kMaxFrames>, FramePlayer::kMaxChannels> sound;
    player_.process(io, block, {sound[0].data(), sound[1].data()},
                    [&](const float* rows, FramePlayer::Channels out) {
                      render(amplitudes(rows + kGain, player_.row_size()), rows, random, out);
                    });
    for (int port = 0; port < kPorts; ++port) {
      if (used_[port])
        write(sound[port / 2].data(), io.in(first_param_ + kGain), block, io.out(port));
    }
  }

  void reset() noexcept;
  // False, with nothing done, if `old` has another layout.
  bool continue_from(const BandPlayer& old) noexcept;

 private:
  static constexpr int kPorts = 3;

  struct State {
    bool started = false;
    std::array<int, FramePlayer::kMaxChannels> loop_frames{};
    std::array<std::uint64_t, FramePlayer::kMaxChannels> draws{};  // seed each band's factor
    std::array<std::array<float, kHop>, FramePlayer::kMaxChannels> tails{};
    int age_frames = 0;  // within the period
    int start_shift = 0;
    int walk = 0;
    int jump = 0;        // by which the bands last moved in their loop
    int since_jump = 0;  // in frames
    int until_jump = 0;
  };

  void render(const float* amplitudes, const float* rows, Random& random,
              FramePlayer::Channels out) noexcept;
  void start(Random& random) noexcept;
  void shuffle(Random& random) noexcept;
  void mix(int channel, std::span<float, 2 * kBatchSamples> frames) noexcept;
  void draw(const float* settings, bool triggered, Random& random) noexcept;
  int rank(const float* amplitudes, const float* settings) noexcept;
  void vary(const float* amplitudes, const float* settings, int top, int channel,
            float* out) noexcept;
  void write(const float* sound, const Signal& gain, Block block, Signal& out) const noexcept;

  int first_param_;
  double rate_;
  float gain_;
  int fixed_loop_frame_;  // or -1
  int shuffle_frames_;    // or 0
  std::array<bool, kPorts> used_;
  int channels_;
  std::shared_ptr<const NoiseBank> bank_;
  FramePlayer player_;
  State state_;
  std::vector<float> sums_;  // of each band's amplitudes in this period
  std::vector<int> order_;   // bands, the loudest first
  std::vector<float> varied_;
  std::vector<float> scratch_;
};

}  // namespace thrum
