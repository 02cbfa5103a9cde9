#include "nodes/neural/noiseband/noiseband_network.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "nodes/dsp/neural/dense.h"
#include "nodes/neural/noiseband/frame_player.h"

namespace thrum {
namespace {

// Below full detail, one frame's amplitudes stand for its batch, and at the least for three more.
constexpr float kHeldBatchesPerFaint = 35;
// Under steady controls, the network rests once a batch moves its state no more than rounding does.
constexpr float kSettledChange = 2e-6F;

Dense read_dense(const TensorFile& file, const std::string& name, std::size_t outputs,
                 std::size_t inputs) {
  return {file.tensor(name + ".weight", {outputs, inputs}).values, static_cast<int>(outputs),
          file.tensor(name + ".bias", {outputs}).values};
}

struct Layer {
  Layer(const TensorFile& file, const std::string& name, std::size_t width, std::size_t inputs)
      : dense(read_dense(file, name, width, inputs)),
        scale(file.tensor(name + ".scale", {width}).values),
        shift(file.tensor(name + ".shift", {width}).values) {}

  void apply(const float* in, int rows, float* out) const {
    dense.apply(in, rows, out);
    for (int row = 0; row < rows; ++row) {
      normalize_and_rectify({out + row * scale.size(), scale.size()}, scale.data(), shift.data());
    }
  }

  Dense dense;
  std::vector<float> scale;
  std::vector<float> shift;
};

}  // namespace

struct NoisebandNetwork::Weights {
  explicit Weights(const TensorFile& file) : shape(NoisebandShape::read(file)) {
    const std::size_t width = shape.width;
    const std::size_t count = shape.controls.size();
    for (std::size_t i = 0; i < count; ++i) {
      controls.emplace_back(file, fmt::format("control{}", i), width, 1);
    }
    gru_input = read_dense(file, "gru_input", 3 * width, count * width);
    gru_state = read_dense(file, "gru_state", 3 * width, width);
    for (int i = 0; i < kOutputLayers; ++i) {
      layers.emplace_back(file, fmt::format("layer{}", i), width, width + (i == 0 ? count : 0));
    }
    output = read_dense(file, "output", shape.outputs(), width);
  }

  NoisebandShape shape;
  std::vector<Layer> controls;
  Dense gru_input;
  Dense gru_state;
  std::vector<Layer> layers;
  Dense output;
};

NoisebandNetwork::NoisebandNetwork(const Setup& setup, int file, int controls, NoiseSynth synth) {
  const std::string& path = setup.paths(file).at(0);
  try {
    weights_ = setup.shared<Weights>(
        path, [&] { return Weights(decode_tensors(setup.read_file(path), path)); });
  } catch (const Error& error) {
    setup.fail(file, error.what());
  }
  const NoisebandShape& model = shape();
  if (model.synth != synth) {
    setup.fail(file, fmt::format("'{}' is a model for the node {}", path,
                                 synth == NoiseSynth::kFir ? "noiseband_net" : "fir_noise_net"));
  }
  const int count = static_cast<int>(model.controls.size());
  if (setup.list_size(controls) != count) {
    setup.fail(controls, fmt::format("'{}' takes {} ({}), but the patch gives {}", path,
                                     plural(count, "control"), fmt::join(model.controls, ", "),
                                     setup.list_size(controls)));
  }
  const int widest = std::max({3 * model.width, count * (model.width + 1) + model.width});
  setup.claim_memory(sizeof(float) * kBatchFrames * (3 * widest + stride()));
  state_.resize(model.width);
  last_state_.resize(model.width);
  last_controls_.resize(count);
  amplitudes_.resize(kBatchFrames * stride());
  hidden_.resize(kBatchFrames * widest);
  next_.resize(hidden_.size());
  from_state_.resize(3 * model.width);
}

const NoisebandShape& NoisebandNetwork::shape() const { return weights_->shape; }

int NoisebandNetwork::stride() const { return weights_->output.outputs(); }

// Leaves in hidden_, for each frame, the GRU's state and then the controls.
void NoisebandNetwork::encode(const float* controls, int controls_stride) noexcept {
  const Weights& w = *weights_;
  const int width = w.shape.width;
  const int count = static_cast<int>(w.controls.size());
  for (int row = 0; row < kBatchFrames; ++row) {
    for (int i = 0; i < count; ++i) {
      w.controls[i].apply(controls + row * controls_stride + i, 1,
                          &hidden_[(row * count + i) * width]);
    }
  }
  w.gru_input.apply(hidden_.data(), kBatchFrames, next_.data());
  for (int row = 0; row < kBatchFrames; ++row) {
    w.gru_state.apply(state_.data(), 1, from_state_.data());
    advance_gru(&next_[row * 3 * width], from_state_.data(), state_);
    float* end = std::copy_n(state_.data(), width, &hidden_[row * (width + count)]);
    std::copy_n(controls + row * controls_stride, count, end);
  }
}

// From hidden_ to amplitudes_.
void NoisebandNetwork::decode(int frames) noexcept {
  for (const Layer& layer : weights_->layers) {
    layer.apply(hidden_.data(), frames, next_.data());
    hidden_.swap(next_);
  }
  weights_->output.apply(hidden_.data(), frames, amplitudes_.data());
  to_amplitudes(std::span(amplitudes_).first(frames * stride()), amplitudes_.data());
}

const float* NoisebandNetwork::advance(const float* controls, int controls_stride,
                                       Detail detail) noexcept {
  const std::size_t count = weights_->controls.size();
  bool is_steady = true;
  for (int row = 0; row < kBatchFrames; ++row) {
    const std::span now(controls + row * controls_stride, count);
    is_steady = is_steady && std::ranges::equal(now, last_controls_);
    std::ranges::copy(now, last_controls_.begin());
  }
  if (is_steady && has_settled_) return amplitudes_.data();

  std::ranges::copy(state_, last_state_.begin());
  encode(controls, controls_stride);
  has_settled_ = is_steady && std::ranges::equal(state_, last_state_, [](float a, float b) {
                   return std::abs(a - b) <= kSettledChange;
                 });
  if (detail.is_full()) {
    decode(kBatchFrames);
  } else if (++held_batches_ > detail.faint * kHeldBatchesPerFaint) {
    held_batches_ = 0;
    const std::size_t row = state_.size() + count;
    std::copy_n(&hidden_[(kBatchFrames - 1) * row], row, hidden_.begin());
    decode(1);
    for (int frame = 1; frame < kBatchFrames; ++frame)
      std::copy_n(amplitudes_.begin(), stride(), &amplitudes_[frame * stride()]);
  } else {
    has_settled_ = false;
  }
  return amplitudes_.data();
}

void NoisebandNetwork::reset() noexcept {
  std::ranges::fill(state_, 0.0F);
  std::ranges::fill(last_controls_, -1.0F);
  has_settled_ = false;
  held_batches_ = static_cast<int>(kHeldBatchesPerFaint);
}

void NoisebandNetwork::continue_from(const NoisebandNetwork& old) noexcept {
  reset();
  if (old.state_.size() == state_.size()) std::ranges::copy(old.state_, state_.begin());
}

}  // namespace thrum
