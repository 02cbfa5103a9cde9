#include "analysis/train/torch/parameters.h"
// The rest must follow it.
#include <ATen/TensorOperators.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/constant_pad_nd.h>
#include <ATen/ops/conv1d.h>
#include <ATen/ops/conv_transpose1d.h>
#include <ATen/ops/leaky_relu.h>
#include <ATen/ops/linear.h>
#include <ATen/ops/upsample_bicubic2d.h>
#include <ATen/ops/upsample_linear1d.h>
#include <ATen/ops/upsample_nearest1d.h>
#include <c10/core/InferenceMode.h>

#include "plain_wavegan.h"

namespace thrum::test {
namespace {

using wavegan::Upsampling;

class PlainWavegan {
 public:
  explicit PlainWavegan(const TensorFile& model) : shape_(wavegan::Shape::read(model)) {
    for (const auto& [name, tensor] : model.tensors) {
      tensors_[name] = train::to_torch(tensor, at::kCPU);
    }
    for (int i = 0; i < shape_.layers; ++i) {
      at::Tensor& kernel = tensors_[wavegan::layer_name(i) + ".weight"];
      kernel = kernel.view({25, -1, shape_.inputs(i)});
      kernel = shape_.upsampling == Upsampling::kZeros ? kernel.permute({2, 1, 0})
                                                       : kernel.permute({1, 2, 0}).flip(2);
      kernel = kernel.contiguous();
    }
  }

  std::vector<float> operator()(const wavegan::Batch& batch) const {
    const c10::InferenceMode inference;
    at::Tensor x = first_signal(batch);
    at::Tensor gains;
    for (int i = 0; i < shape_.layers; ++i) {
      const std::string name = wavegan::layer_name(i);
      if (shape_.jitters(i)) {
        x = x + x * train::view_of(batch.jitter[i], {x.size(2), -1}).mm(get(name + ".jitter")).t();
      }
      if (shape_.bands > 0 && x.size(2) * 64 == shape_.length) {
        gains = dense("gains", x[0].t()).sigmoid();
      }
      x = upsampled(name, x);
      if (i + 1 == shape_.layers) break;
      at::leaky_relu_(x, shape_.leak);
      if (!shape_.scaled) continue;
      x = x * get(name + ".scale").unsqueeze(1) + get(name + ".shift").unsqueeze(1);
    }
    if (gains.defined()) {
      const at::Tensor sources =
          at::cat({train::view_of(batch.noise, {-1, shape_.bands, 64}), x.view({-1, 1, 64})}, 1);
      const at::Tensor next = at::cat({gains.slice(0, 1), gains.slice(0, -1)});
      const at::Tensor ramp = (sources.new_ones({64}).cumsum(0) - 1) / 64;
      x = gains.unsqueeze(1).bmm(sources).lerp(next.unsqueeze(1).bmm(sources), ramp);
    }
    return train::from_torch(x.tanh()).values;
  }

 private:
  const at::Tensor& get(const std::string& name) const { return tensors_.at(name); }

  at::Tensor dense(const std::string& name, const at::Tensor& x) const {
    return at::linear(x, get(name + ".weight"), get(name + ".bias"));
  }

  // [1, channel, frame].
  at::Tensor first_signal(const wavegan::Batch& batch) const {
    const at::Tensor classes = train::view_of(batch.classes, {1, -1});
    at::Tensor x = train::view_of(batch.latents, {1, -1});
    if (shape_.code > 0) {
      const at::Tensor shares = dense("anchor", x).view({-1, 1, shape_.anchors}).softmax(2);
      const at::Tensor codes =
          shares.bmm(get("anchor.code").view({-1, shape_.anchors, shape_.code}));
      x = classes.mm(codes.squeeze(1)) + at::linear(x, get("code.weight"));
    }
    x = at::leaky_relu(dense("dense", x), shape_.leak).view({shape_.frames(0), -1}).t();
    return (shape_.code > 0 ? x : at::cat({x, classes.mm(get("label"))})).unsqueeze(0);
  }

  at::Tensor upsampled(const std::string& name, const at::Tensor& x) const {
    const at::Tensor& kernel = get(name + ".weight");
    const at::Tensor& bias = get(name + ".bias");
    if (shape_.upsampling == Upsampling::kZeros) {
      return at::conv_transpose1d(x, kernel, bias, 4, 11, 1);
    }
    // The signal is silent beyond its ends.
    const at::Tensor padded = at::constant_pad_nd(x, {4, 4});
    const std::int64_t size = 4 * padded.size(2);
    const at::Tensor filled =
        shape_.upsampling == Upsampling::kNearest ? at::upsample_nearest1d(padded, {size})
        : shape_.upsampling == Upsampling::kLinear
            ? at::upsample_linear1d(padded, {size}, false)
            : at::upsample_bicubic2d(padded.unsqueeze(2), {1, size}, false).squeeze(2);
    return at::conv1d(filled.slice(2, 16 - 13, 11 - 16), kernel, bias);
  }

  wavegan::Shape shape_;
  std::map<std::string, at::Tensor> tensors_;
};

}  // namespace

wavegan::Batch batch_for(const wavegan::Shape& shape, const TakeRequest& request) {
  const wavegan::Draw draw(shape, Random(request.seed));
  wavegan::Batch batch;
  batch.classes.resize(shape.class_count());
  batch.classes[request.from_class] += 1 - request.blend;
  batch.classes[request.to_class] += request.blend;
  batch.latents = draw.latent;
  batch.jitter = draw.jitter;
  batch.noise = noise_of(shape, wavegan::NoiseLoops(shape), draw);
  return batch;
}

std::function<std::vector<float>(const wavegan::Batch&)> plain_wavegan(const TensorFile& model) {
  return PlainWavegan(model);
}

}  // namespace thrum::test
