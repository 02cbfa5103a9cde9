// NoiseBandNet's network (Barahona-Ríos, section 7.2.3): a layer for each control, a GRU, three
// more layers that also see the controls, and equation 7.4.
#pragma once

#include <memory>
#include <vector>

#include "graph/node/setup.h"
#include "graph/node/signal.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum {

class NoisebandNetwork {
 public:
  // Loads the model that the parameter `file` names, and checks it against the node's synthesiser
  // and its list `controls`. Nodes that name one file share its weights. Throws Error.
  NoisebandNetwork(const Setup& setup, int file, int controls, NoiseSynth synth);

  const NoisebandShape& shape() const;
  // The distance between rows of advance()'s result.
  int stride() const;

  // Runs kBatchFrames frames, whose controls start `controls_stride` apart, and returns their
  // amplitudes. Below full detail, those of the last frame stand for all.
  const float* advance(const float* controls, int controls_stride, Detail detail) noexcept;
  void reset() noexcept;
  void continue_from(const NoisebandNetwork& old) noexcept;

 private:
  struct Weights;

  bool take_controls(const float* controls, int controls_stride) noexcept;
  void encode(const float* controls, int controls_stride) noexcept;
  bool has_moved(float most) const noexcept;
  void decode(int frames) noexcept;

  std::shared_ptr<const Weights> weights_;
  std::vector<float> state_;
  std::vector<float> controls_;       // of the last batch
  std::vector<float> from_controls_;  // their share of the GRU's gates
  std::vector<float> decoded_;        // the row of hidden_ from which the last amplitudes were made
  std::vector<float> amplitudes_;
  bool is_level_ = false;      // all frames have those amplitudes
  std::vector<float> hidden_;  // scratch, like the rest
  std::vector<float> next_;
  std::vector<float> from_state_;
};

}  // namespace thrum
