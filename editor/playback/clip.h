// Audio that one thread writes while the audio thread already plays it.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace thrum::editor {

class Clip {
 public:
  Clip(double rate, std::int64_t max_frames);

  // ---- One writing thread.

  // Takes the first two channels, or the only one. Frames past `max_frames` are dropped.
  void append(std::span<const float* const> channels, std::int64_t frames);
  void finish() { finished_ = true; }

  // ---- Any thread.

  // Fades it out or, if it has not begun, keeps it from playing.
  void cut() { cut_ = true; }
  bool is_cut() const { return cut_; }
  bool ended() const { return ended_; }
  double played_seconds() const { return played_ / rate_; }

  // ---- The audio thread.

  // Adds its next frames to the two sides. If the writer is behind, it waits where it is.
  void play(float* left, float* right, int frames) noexcept;

 private:
  static constexpr int kBlockFrames = 8192;
  using Block = std::array<std::array<float, 2>, kBlockFrames>;

  const double rate_;
  std::vector<std::unique_ptr<Block>> blocks_;
  std::atomic<std::int64_t> written_ = 0;
  std::atomic<std::int64_t> played_ = 0;
  std::atomic<bool> finished_ = false;
  std::atomic<bool> cut_ = false;
  std::atomic<bool> ended_ = false;
  float gain_ = 1;
};

}  // namespace thrum::editor
