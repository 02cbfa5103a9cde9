// An FIR filter of a few taps that can be replaced while it rings: each input sample is filtered
// by the taps that stood when it arrived.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace thrum {

struct Tap {
  int delay = 0;  // in frames
  float gain = 0;
};

class SparseFilter {
 public:
  static constexpr int kMaxTaps = 64;
  static constexpr int kMaxRunFrames = 128;

  // Delays may be up to `reach` frames. It starts with no taps. Allocates.
  SparseFilter(int reach, double rate);
  static std::size_t bytes(int reach, double rate);

  void replace(std::span<const Tap> taps) noexcept;

  // The caller fills `frames` frames here, and then asks for as many with run().
  float* input(int frames) noexcept;
  void run(std::span<float> out) noexcept;

  // After this much silent input the output is silent too, and neither call need be made.
  int memory_frames() const { return reach_ + static_cast<int>(handover_.size()); }

  void reset() noexcept;
  // `old` may have another reach.
  void continue_from(const SparseFilter& old) noexcept;

 private:
  std::span<const Tap> taps() const { return std::span(taps_).first(tap_count_); }
  float* tail_at(int delay) { return tail_.data() + (now_ - reach_) + delay; }
  void add_handover(float level);

  int reach_;
  int now_;              // the next frame's place in history_
  int age_ = 0;          // frames of history_ that arrived under these taps, up to reach_
  int tail_frames_ = 0;  // that may be other than zero
  int tap_count_ = 0;
  std::vector<float> history_;
  std::vector<float> tail_;  // what earlier taps have still to play
  std::vector<float> handover_;
  std::array<Tap, kMaxTaps> taps_{};
};

}  // namespace thrum
