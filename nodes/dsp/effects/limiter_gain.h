// The gain of a look-ahead limiter. Each cut is held, then released, and two running means that
// together span the look-ahead turn its onset into an S-curve that is complete when the peak comes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace thrum {

class LimiterGain {
 public:
  static std::size_t bytes(int lookahead_frames, int hold_frames);

  LimiterGain(int lookahead_frames, int hold_frames);

  // Takes the most gain that the newest frame allows, from 0 to 1, and the factor by which a cut
  // shrinks in each frame. Returns the gain for the frame of lookahead_frames ago.
  double next(double allowed, double release) noexcept;

  // Whether the gain is exactly 1, and will stay so until a frame allows less.
  bool idle() const { return released_ == 0 && first_.sum == 0 && second_.sum == 0; }

  void reset() noexcept;
  // `old` may have other lengths.
  void continue_from(const LimiterGain& old) noexcept;

 private:
  // 1 less the gain, in fixed point so that running sums never drift.
  using Cut = std::int64_t;

  struct Peak {
    Cut cut;
    std::int64_t last_frame;
  };

  struct RunningMean {
    Cut next(Cut cut);
    void fill(Cut cut);

    std::vector<Cut> cuts;
    std::size_t head = 0;
    Cut sum = 0;
  };

  Cut hold(Cut cut);

  // A ring of the cuts that may yet be the deepest in the window, oldest and deepest first.
  std::vector<Peak> peaks_;
  std::size_t oldest_ = 0;
  std::size_t peak_count_ = 0;
  std::int64_t frame_ = 0;
  Cut released_ = 0;
  RunningMean first_;
  RunningMean second_;
};

}  // namespace thrum
