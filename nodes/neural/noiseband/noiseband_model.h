// The file of a trained NoiseBandNet or FIR noise model. FORMAT.md describes it.
#pragma once

#include <string>
#include <vector>

#include "base/audio/tensors.h"

namespace thrum {

inline constexpr int kMaxControls = 16;
inline constexpr int kMaxWidth = 1024;
inline constexpr int kOutputLayers = 3;

enum class NoiseSynth { kBands, kFir };

// All that a model is, but for its weights.
struct NoisebandShape {
  NoiseSynth synth = NoiseSynth::kBands;
  int size = 2048;  // bands or taps
  int width = 128;
  int rate = 44100;
  double gain = 1;  // back to the level of the recordings
  std::vector<std::string> controls{};

  int outputs() const { return synth == NoiseSynth::kBands ? size : size / 2 + 1; }
  // By how many samples at `rate` the sound follows the controls.
  int delay_samples() const;

  void write(TensorFile& file) const;
  // Throws Error for a file that is no such model.
  static NoisebandShape read(const TensorFile& file);
};

// The tensor that holds a control's curve over the training recordings.
std::string curve_tensor(const std::string& control);

}  // namespace thrum
