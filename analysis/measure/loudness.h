// Integrated loudness and true peak, after ITU-R BS.1770.
#pragma once

#include <memory>
#include <span>
#include <string>

namespace thrum {

class LoudnessMeter {
 public:
  // The channels' names say which are surrounds, and which is the LFE.
  LoudnessMeter(double rate, std::span<const std::string> channels, bool measures_true_peak);
  ~LoudnessMeter();

  void add(std::span<const float* const> channels, int frames, double gain = 1);

  // Of a sound that is shorter than the meter's 400 ms, as if silence followed. Minus infinity if
  // all of it is under the gate.
  double lufs();
  double true_peak() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
