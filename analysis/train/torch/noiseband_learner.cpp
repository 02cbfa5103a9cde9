// NoiseBandNet on LibTorch. On a CPU the GRU's recurrence, the bands and the loss are cut out of
// the autograd graph and run on kernels of our own; the plain operations serve a GPU, and tests.
#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <ATen/TensorOperators.h>
#include <ATen/ops/arange.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/constant_pad_nd.h>
#include <ATen/ops/empty.h>
#include <ATen/ops/eye.h>
#include <ATen/ops/fft_irfft.h>
#include <ATen/ops/fft_rfft.h>
#include <ATen/ops/from_blob.h>
#include <ATen/ops/gru.h>
#include <ATen/ops/hann_window.h>
#include <ATen/ops/layer_norm.h>
#include <ATen/ops/leaky_relu.h>
#include <ATen/ops/linalg_solve.h>
#include <ATen/ops/linear.h>
#include <ATen/ops/view_as_real.h>
#include <ATen/ops/zeros.h>
#include <c10/core/GradMode.h>

#include <numbers>
#include <optional>

#include "analysis/train/mrstft.h"
#include "analysis/train/noiseband/backward.h"
#include "analysis/train/noiseband/learner.h"
#include "analysis/train/torch/parameters.h"
#include "nodes/dsp/synthesis/fir_noise.h"

namespace thrum::train {
namespace {

constexpr Parameters::Settings kPreconditioned{
    .variance_memory = 0.99, .epsilon = 1e-12, .rotate = true};

at::Tensor amplitudes_of(const at::Tensor& logits) {
  return 2 * logits.clamp_min(-30).sigmoid().pow(std::numbers::ln10) + 1e-18;
}

// Lays [chunk, frame, n * kHop] pieces kHop apart, and returns each chunk's sum from `skip` on.
at::Tensor overlap_add(const at::Tensor& pieces, int skip) {
  const std::int64_t chunks = pieces.size(0);
  const std::int64_t frames = pieces.size(1);
  const std::int64_t hops = pieces.size(2) / kHop;
  // Read with rows one hop shorter than they were written, each row slips one hop further.
  const at::Tensor rows = pieces.view({chunks, frames, hops, kHop}).transpose(1, 2);
  const std::int64_t length = (frames + hops - 1) * kHop;
  return at::constant_pad_nd(rows, {0, 0, 0, hops})
      .reshape({chunks, -1})
      .narrow(1, 0, hops * length)
      .reshape({chunks, hops, length})
      .sum(1)
      .narrow(1, skip, frames * kHop);
}

at::Tensor fir_sound(const at::Tensor& magnitudes, const at::Tensor& noise, int taps) {
  const at::Tensor responses = at::fft_irfft(magnitudes, taps).roll(taps / 2, 2) *
                               at::hann_window(taps, magnitudes.options());
  // The least size that holds the convolution and has only small factors.
  const int size = taps + std::max(kHop, taps / 8);
  const at::Tensor pieces =
      at::fft_irfft(at::fft_rfft(responses, size) * at::fft_rfft(noise, size), size);
  return overlap_add(pieces, kHop + FirNoise::delay(taps));
}

class PlainBands {
 public:
  PlainBands(const NoiseBank& bank, at::Device device)
      : table_(at::from_blob(const_cast<std::int16_t*>(bank.carriers(0)),
                             {kLoopFrames, 2, kCarriers}, at::kShort)
                   .to(device)) {
    const at::Tensor halves = view_of(bank.basis(), {2, kHop, kCarriers});
    const at::Tensor before = at::cat({halves[0], halves[1]}, 1).narrow(0, 1, kHop - 1).flip(0);
    const at::Tensor after = at::cat({halves[0], -halves[1]}, 1);
    basis_ = at::cat({at::zeros({1, 2 * kCarriers}), before, after}).t().to(device);
  }

  at::Tensor sound(const at::Tensor& amplitudes, std::span<const int> loop_frames) const {
    const std::int64_t chunks = amplitudes.size(0);
    const std::int64_t frames = amplitudes.size(1);
    const std::int64_t bands = amplitudes.size(2);
    const at::Tensor firsts =
        at::from_blob(const_cast<int*>(loop_frames.data()), {chunks, 1}, at::kInt);
    const at::Tensor rows = (firsts + at::arange(frames)).remainder(kLoopFrames).flatten();
    const at::Tensor carriers =
        table_.index_select(0, rows.to(table_.device())).view({chunks, frames, 2, bands, -1});
    const at::Tensor weighted = carriers * amplitudes.view({chunks, frames, 1, bands, 1});
    return overlap_add(weighted.flatten(2).matmul(basis_), kHop);
  }

 private:
  at::Tensor table_;
  at::Tensor basis_;
};

at::Tensor stft_magnitudes(const at::Tensor& sound, int size) {
  const at::Tensor frames =
      at::constant_pad_nd(sound, {size / 2, size / 2}).unfold(1, size, size / 4);
  const at::Tensor bins = at::fft_rfft(frames * at::hann_window(size, sound.options()));
  return at::view_as_real(bins).square().sum(3).clamp_min(kMagnitudeFloor * kMagnitudeFloor).sqrt();
}

// Returns the loss, and sends its gradient back through `made`.
double plain_mrstft(const at::Tensor& made, const at::Tensor& target, ConvergenceNorms& norms) {
  double loss = 0;
  at::Tensor surrogate = at::zeros({}, made.options());
  for (std::size_t size = 0; size < kStftSizes.size(); ++size) {
    const at::Tensor a = stft_magnitudes(made, kStftSizes[size]);
    const at::Tensor b = stft_magnitudes(target, kStftSizes[size]);
    const at::Tensor difference = (a - b).square().mean();
    const at::Tensor distance = (a / b).log().abs().mean();
    loss += norms.add(size, {difference.item().toDouble(), b.square().mean().item().toDouble(),
                             distance.item().toDouble()});
    surrogate = surrogate + difference * norms.slope(size) + distance;
  }
  (surrogate / static_cast<double>(kStftSizes.size())).backward();
  return loss / kStftSizes.size();
}

// Columns of triangles over the outputs, at a few widths. Neighbouring bands mostly want the same
// change, but each one's gradient is noisy; weights that they share learn it much sooner.
at::Tensor coarse_basis(int outputs) {
  const at::Tensor place = at::arange(outputs, at::kFloat).unsqueeze(1) / (outputs - 1);
  std::vector<at::Tensor> scales;
  for (const int knots : {16, 112}) {
    scales.push_back((1 - (place * (knots - 1) - at::arange(knots)).abs()).clamp_min(0));
  }
  return at::cat(scales, 1);
}

class Learner final : public NoisebandLearner {
 public:
  Learner(const NoisebandShape& shape, const TensorFile& weights, const LearnerSettings& settings)
      : shape_(shape),
        device_(pick_device(settings.device)),
        plain_(settings.plain || !device_.is_cpu()),
        parameters_(settings.preconditioned ? kPreconditioned : Parameters::Settings{}),
        norms_(settings.norm_memory) {
    for (const auto& [name, tensor] : weights.tensors) {
      if (name.starts_with(curve_tensor(""))) continue;
      names_.push_back(name);
      parameters_.add(name, to_torch(tensor, device_));
    }
    if (settings.preconditioned) {
      coarse_ = coarse_basis(shape.outputs()).to(device_);
      parameters_.add("coarse.weight", at::zeros({coarse_.size(1), shape.width}, device_),
                      /*rate_scale=*/0.5);
    }
    if (shape.synth == NoiseSynth::kFir) return;
    bands_.emplace(shape.size);
    if (plain_) plain_bands_.emplace(bands_->bank(), device_);
  }

  Features encode(const Batch& batch) override {
    const c10::NoGradGuard no_grad;
    const Pass pass = run_network(batch);
    return {from_torch(pass.states).values, from_torch(pass.hidden).values};
  }

  std::vector<float> render(const Batch& batch) override {
    const c10::NoGradGuard no_grad;
    return from_torch(synthesise(logits_of(run_network(batch)), batch)).values;
  }

  void fit_output(std::span<const float> hidden, std::span<const float> logits) override {
    constexpr double kRidge = 0.01;
    const c10::NoGradGuard no_grad;
    const at::Tensor x = view_of(hidden, {-1, shape_.width});
    const at::Tensor y = view_of(logits, {-1, shape_.outputs()});
    const at::Tensor centred = (x - x.mean(0)).t() / x.size(0);
    const at::Tensor covariance = centred.mm(x) + kRidge * at::eye(shape_.width);
    const at::Tensor weight = at::linalg_solve(covariance, centred.mm(y)).t();
    parameters_["output.weight"].copy_(weight);
    parameters_["output.bias"].copy_(y.mean(0) - weight.mv(x.mean(0)));
  }

  Outcome measure(const Batch& batch) override {
    Pass pass = run_network(batch);
    const at::Tensor logits = logits_of(pass);
    const at::Tensor taper = load(batch.taper, {batch.chunks, -1});
    const at::Tensor made = synthesise(logits, batch) * taper;
    const at::Tensor target = load(batch.target, {batch.chunks, -1}) * taper;
    if (plain_) return {plain_mrstft(made, target, norms_), from_torch(pass.states).values};

    if (!loss_) loss_.emplace(batch.chunks, batch.frames * kHop);
    const at::Tensor gradient = at::empty(made.sizes());
    const double loss =
        loss_->measure(values_of(made), values_of(target), norms_, values_of(gradient));
    if (bands_) {
      const float* by_sound = values_of(gradient.mul_(taper)).data();
      logits.backward(view_of(bands_->backward(values_of(logits), batch.loop_frames, by_sound),
                              logits.sizes()));
    } else {
      made.backward(gradient);
    }
    if (pass.gru) gru_backward(pass, *pass.gru);
    return {loss, from_torch(pass.states).values};
  }

  void update(double learning_rate) override { parameters_.update(learning_rate); }

  TensorFile gradients() const override { return parameters_.gradients(); }

  TensorFile weights() const override {
    TensorFile file;
    for (const std::string& name : names_) file.tensors[name] = from_torch(parameters_[name]);
    file.tensors["output.weight"] = from_torch(output_weight());
    return file;
  }

  TensorFile save() const override {
    TensorFile checkpoint;
    parameters_.save(checkpoint);
    checkpoint.tensors["norms"] = {{norms_.means.size()},
                                   {norms_.means.begin(), norms_.means.end()}};
    return checkpoint;
  }

  void restore(const TensorFile& checkpoint) override {
    parameters_.restore(checkpoint);
    std::ranges::copy(checkpoint.tensor("norms", {norms_.means.size()}).values,
                      norms_.means.begin());
  }

 private:
  // Tensors are [chunk, frame, unit].
  struct Pass {
    at::Tensor from_input;  // with `gru`, where the graph stops
    std::optional<GruPass> gru;
    at::Tensor states;  // and where it starts again
    at::Tensor hidden;
  };

  at::Tensor load(std::span<const float> values, at::IntArrayRef sizes) const {
    return view_of(values, sizes).to(device_);
  }

  at::Tensor dense(const std::string& name, const at::Tensor& x) const {
    return at::linear(x, parameters_[name + ".weight"], parameters_[name + ".bias"]);
  }

  at::Tensor layer(const std::string& name, const at::Tensor& x) const {
    return at::leaky_relu(at::layer_norm(dense(name, x), shape_.width, parameters_[name + ".scale"],
                                         parameters_[name + ".shift"], kNormEpsilon),
                          kLeakySlope);
  }

  void run_gru(const at::Tensor& input, const Batch& batch, Pass& pass) const {
    const at::Tensor& weight = parameters_["gru_state.weight"];
    const at::Tensor& bias = parameters_["gru_state.bias"];
    if (plain_) {
      pass.states = std::get<0>(
          at::gru(input, load(batch.starts, {1, batch.chunks, -1}),
                  {parameters_["gru_input.weight"], weight, parameters_["gru_input.bias"], bias},
                  /*has_biases=*/true, /*num_layers=*/1, /*dropout=*/0, /*train=*/true,
                  /*bidirectional=*/false, /*batch_first=*/true));
      return;
    }
    pass.from_input = dense("gru_input", input);
    pass.states = at::empty({batch.chunks, batch.frames, shape_.width});
    pass.gru.emplace(values_of(weight), values_of(bias), values_of(pass.from_input), batch.starts,
                     values_of(pass.states).data());
    pass.states.requires_grad_();
  }

  void gru_backward(const Pass& pass, GruPass& gru) const {
    const at::Tensor by_states = pass.states.grad().contiguous();
    gru.backward(values_of(by_states).data());
    pass.from_input.backward(view_of(gru.input_gradient(), pass.from_input.sizes()));
    const at::Tensor gradient = view_of(gru.state_gradient(), {-1, 3 * shape_.width});
    parameters_["gru_state.weight"].mutable_grad() =
        gradient.t().mm(view_of(gru.earlier_states(), {-1, shape_.width}));
    parameters_["gru_state.bias"].mutable_grad() = gradient.sum(0);
  }

  Pass run_network(const Batch& batch) const {
    const at::Tensor controls = load(batch.controls, {batch.chunks, batch.frames, -1});
    std::vector<at::Tensor> encoded(shape_.controls.size());
    for (std::size_t i = 0; i < encoded.size(); ++i) {
      encoded[i] = layer("control" + std::to_string(i), controls.narrow(2, i, 1).contiguous());
    }
    Pass pass;
    run_gru(at::cat(encoded, 2), batch, pass);
    pass.hidden = at::cat({pass.states, controls}, 2);
    for (int i = 0; i < kOutputLayers; ++i)
      pass.hidden = layer("layer" + std::to_string(i), pass.hidden);
    return pass;
  }

  at::Tensor output_weight() const {
    const at::Tensor& fine = parameters_["output.weight"];
    return coarse_.defined() ? fine.addmm(coarse_, parameters_["coarse.weight"]) : fine;
  }

  at::Tensor logits_of(const Pass& pass) const {
    return at::linear(pass.hidden, output_weight(), parameters_["output.bias"]);
  }

  at::Tensor synthesise(const at::Tensor& logits, const Batch& batch) {
    if (plain_bands_) return plain_bands_->sound(amplitudes_of(logits), batch.loop_frames);
    if (!bands_) {
      return fir_sound(amplitudes_of(logits), load(batch.noise, {batch.chunks, -1, kHop}),
                       shape_.size);
    }
    at::Tensor sound = at::empty({batch.chunks, batch.frames * kHop});
    bands_->forward(values_of(logits), batch.loop_frames, values_of(sound).data());
    return sound;
  }

  NoisebandShape shape_;
  at::Device device_;
  bool plain_;
  Parameters parameters_;
  std::vector<std::string> names_;  // of the parameters that the node reads
  at::Tensor coarse_;
  ConvergenceNorms norms_;
  std::optional<BandsPass> bands_;
  std::optional<PlainBands> plain_bands_;
  std::optional<Mrstft> loss_;  // for batches of the first one's size
};

}  // namespace

std::unique_ptr<NoisebandLearner> make_learner(const NoisebandShape& shape,
                                               const TensorFile& weights,
                                               const LearnerSettings& settings) {
  return std::make_unique<Learner>(shape, weights, settings);
}

}  // namespace thrum::train
