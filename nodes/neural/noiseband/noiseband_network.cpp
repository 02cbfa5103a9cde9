#include "nodes/neural/noiseband/noiseband_network.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "nodes/dsp/neural/dense.h"
#include "nodes/neural/noiseband/frame_player.h"

namespace thrum {
namespace {

// The last layers are most of the work, and rest while nothing that they are given has moved by
// more than this. Under steady controls the GRU only creeps, and that is most of the time.
constexpr float kHeldChange = 5e-4F;
constexpr float kHeldChangePerFaint = 2;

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
  setup.claim_memory(sizeof(float) * kBatchFrames * (4 * widest + stride()));
  state_.resize(model.width);
  controls_.assign(kBatchFrames * count, INFINITY);
  from_controls_.resize(kBatchFrames * 3 * model.width);
  decoded_.assign(model.width + count, INFINITY);
  amplitudes_.resize(kBatchFrames * stride());
  hidden_.resize(kBatchFrames * widest);
  next_.resize(hidden_.size());
  from_state_.resize(3 * model.width);
}

const NoisebandShape& NoisebandNetwork::shape() const { return weights_->shape; }

int NoisebandNetwork::stride() const { return weights_->output.outputs(); }

// Keeps them, and returns whether any differs from the last batch's.
bool NoisebandNetwork::take_controls(const float* controls, int controls_stride) noexcept {
  const std::size_t count = weights_->controls.size();
  bool changed = false;
  for (std::size_t i = 0; i < controls_.size(); ++i) {
    const float value = controls[i / count * controls_stride + i % count];
    changed |= std::exchange(controls_[i], value) != value;
  }
  return changed;
}

// Leaves in hidden_, for each frame, the GRU's state and then the controls.
void NoisebandNetwork::encode(const float* controls, int controls_stride) noexcept {
  const Weights& w = *weights_;
  const int width = w.shape.width;
  const int count = static_cast<int>(w.controls.size());
  if (take_controls(controls, controls_stride)) {
    for (std::size_t i = 0; i < controls_.size(); ++i) {
      w.controls[i % count].apply(&controls_[i], 1, &hidden_[i * width]);
    }
    w.gru_input.apply(hidden_.data(), kBatchFrames, from_controls_.data());
  }
  std::ranges::copy(from_controls_, next_.begin());
  for (int row = 0; row < kBatchFrames; ++row) {
    w.gru_state.apply(state_.data(), 1, from_state_.data());
    advance_gru(&next_[row * 3 * width], from_state_.data(), state_);
    float* end = std::copy_n(state_.data(), width, &hidden_[row * (width + count)]);
    std::copy_n(controls + row * controls_stride, count, end);
  }
}

bool NoisebandNetwork::has_moved(float most) const noexcept {
  int moved = 0;
  for (int frame = 0; frame < kBatchFrames; ++frame) {
    const float* row = &hidden_[frame * decoded_.size()];
    for (std::size_t i = 0; i < decoded_.size(); ++i)
      moved += std::abs(row[i] - decoded_[i]) <= most ? 0 : 1;
  }
  return moved > 0;
}

// Turns the last `frames` rows of hidden_ into the last of amplitudes_.
void NoisebandNetwork::decode(int frames) noexcept {
  const int skipped = kBatchFrames - frames;
  std::copy_n(&hidden_[(kBatchFrames - 1) * decoded_.size()], decoded_.size(), decoded_.begin());
  const float* rows = &hidden_[skipped * decoded_.size()];
  for (const Layer& layer : weights_->layers) {
    layer.apply(rows, frames, next_.data());
    hidden_.swap(next_);
    rows = hidden_.data();
  }
  const std::span logits = std::span(amplitudes_).subspan(skipped * stride());
  weights_->output.apply(rows, frames, logits.data());
  to_amplitudes(logits, logits.data());
  is_level_ = false;
}

const float* NoisebandNetwork::advance(const float* controls, int controls_stride,
                                       Detail detail) noexcept {
  encode(controls, controls_stride);
  if (has_moved(std::max(kHeldChange, kHeldChangePerFaint * detail.faint))) {
    decode(detail.is_full() ? kBatchFrames : 1);
    if (detail.is_full()) return amplitudes_.data();
  }
  for (int frame = 0; !is_level_ && frame < kBatchFrames - 1; ++frame)
    std::copy(amplitudes_.end() - stride(), amplitudes_.end(), &amplitudes_[frame * stride()]);
  is_level_ = true;
  return amplitudes_.data();
}

void NoisebandNetwork::reset() noexcept {
  std::ranges::fill(state_, 0.0F);
  std::ranges::fill(decoded_, INFINITY);
}

void NoisebandNetwork::continue_from(const NoisebandNetwork& old) noexcept {
  reset();
  if (old.state_.size() != state_.size()) return;
  std::ranges::copy(old.state_, state_.begin());
  if (old.decoded_.size() != decoded_.size() || std::isinf(old.decoded_[0])) return;
  // The weights may be new.
  std::ranges::copy(old.decoded_, &hidden_[(kBatchFrames - 1) * decoded_.size()]);
  decode(1);
}

}  // namespace thrum
