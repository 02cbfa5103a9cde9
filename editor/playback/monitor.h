// The last stage before the speakers: the listening level, and a guard for the listener's ears. It
// changes what is heard, and never a take or a meter.
#pragma once

#include <array>
#include <atomic>

namespace thrum::editor {

// The guard holds peaks to full scale. It also turns down a sound that stays near full scale for
// longer than a hit does, until that sound has ended.
class Monitor {
 public:
  // ---- Any thread.

  void set_rate(double rate) { rate_ = rate; }
  void set_level(float gain) { level_ = gain; }
  void set_guarded(bool guarded) { guarded_ = guarded; }
  // The gain that the guard applies now.
  float guard_gain() const { return shown_guard_gain_; }

  // ---- The audio thread.

  void process(float* left, float* right, int frames) noexcept;

 private:
  std::atomic<double> rate_ = 48000;
  std::atomic<float> level_ = 1;
  std::atomic<bool> guarded_ = false;
  std::atomic<float> shown_guard_gain_ = 1;

  float gain_ = 1;
  std::array<double, 2> bass_{};
  double power_ = 0;
  bool tripped_ = false;
  double duck_gain_ = 1;
  double peak_gain_ = 1;
};

}  // namespace thrum::editor
