// The only file of libthrum that knows oneDNN.
#include "nodes/dsp/neural/conv_net.h"

#include <algorithm>
#include <dnnl.hpp>
#include <map>
#include <stdexcept>
#include <tuple>
#include <vector>

#if DNNL_CPU_THREADING_RUNTIME == DNNL_RUNTIME_OMP
// Declared here because clang-tidy has no omp.h.
extern "C" int omp_get_max_threads();
extern "C" void omp_set_num_threads(int count);
#else
static int omp_get_max_threads() { return 1; }
static void omp_set_num_threads(int /*count*/) {}
#endif

namespace thrum {
namespace {

using Memory = dnnl::memory;
using Tag = Memory::format_tag;
using Plan = dnnl::convolution_forward::primitive_desc;

// A runner that has met more sizes than this starts afresh.
constexpr std::size_t kMaxKernels = 4096;

// oneDNN reads the calling thread's OpenMP setting when it makes a kernel and when it runs one.
class OneThread {
 public:
  OneThread() { omp_set_num_threads(1); }
  OneThread(const OneThread&) = delete;
  OneThread& operator=(const OneThread&) = delete;
  ~OneThread() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

void require(bool holds, const char* cause) {
  if (!holds) throw std::invalid_argument(cause);
}

std::size_t value_count(ConvSize size, int channels) {
  return static_cast<std::size_t>(size.height) * size.width * channels;
}

Memory::desc floats(const Memory::dims& dims, Tag tag) {
  return {dims, Memory::data_type::f32, tag};
}

Memory::desc signal_layout(ConvSize size, int channels) {
  return floats({1, channels, size.height, size.width}, Tag::nhwc);
}

Memory::desc weight_layout(const ConvShape& shape, Tag tag) {
  return floats({shape.out_channels, shape.in_channels, shape.height.kernel, shape.width.kernel},
                tag);
}

ConvSize size_after(const ConvShape& shape, ConvSize input) {
  return {shape.height.output_size(input.height), shape.width.output_size(input.width)};
}

void append_activation(dnnl::post_ops& after, dnnl::algorithm activation, float leak) {
#if DNNL_VERSION_MAJOR >= 3
  after.append_eltwise(activation, leak, 0);
#else
  after.append_eltwise(1, activation, leak, 0);
#endif
}

dnnl::primitive_attr attributes(const ConvShape& shape) {
  dnnl::post_ops after;
  if (shape.activation == ConvActivation::kTanh) {
    append_activation(after, dnnl::algorithm::eltwise_tanh, 0);
  } else if (shape.activation != ConvActivation::kNone) {
    const float leak = shape.activation == ConvActivation::kLeakyRelu ? shape.leak : 0;
    append_activation(after, dnnl::algorithm::eltwise_relu, leak);
  }
  dnnl::primitive_attr result;
  result.set_post_ops(after);
  result.set_scratchpad_mode(dnnl::scratchpad_mode::user);
  return result;
}

Plan plan_for(const ConvShape& shape, ConvSize input, const dnnl::engine& engine) {
  const ConvSize output = size_after(shape, input);
  require(std::min({input.height, input.width, output.height, output.width}) > 0,
          "a convolution's input is smaller than its kernel");
  const auto plan = [&](const auto&... operation) {
#if DNNL_VERSION_MAJOR >= 3
    return Plan(engine, operation..., attributes(shape));
#else
    return Plan(dnnl::convolution_forward::desc(operation...), attributes(shape), engine);
#endif
  };
  return plan(dnnl::prop_kind::forward_inference, dnnl::algorithm::convolution_direct,
              signal_layout(input, shape.in_channels), weight_layout(shape, Tag::any),
              floats({shape.out_channels}, Tag::x), signal_layout(output, shape.out_channels),
              Memory::dims{1, 1}, Memory::dims{shape.height.dilation - 1, shape.width.dilation - 1},
              Memory::dims{shape.height.pad_before, shape.width.pad_before},
              Memory::dims{shape.height.pad_after, shape.width.pad_after});
}

// oneDNN has no read-only memory.
Memory view_of(const float* values, const Memory::desc& layout, const dnnl::engine& engine) {
  return {layout, engine, const_cast<float*>(values)};
}

Memory reordered(Memory from, const Memory::desc& layout) {
  Memory to(layout, from.get_engine());
  dnnl::stream stream(from.get_engine());
  dnnl::reorder(from, to).execute(stream, from, to);
  stream.wait();
  return to;
}

}  // namespace

struct ConvLayer::Data {
  ConvShape shape;
  dnnl::engine engine{dnnl::engine::kind::cpu, 0};
  Memory weights;
  std::vector<float> bias;
};

ConvLayer::ConvLayer(const ConvShape& shape, std::span<const float> weights,
                     std::span<const float> bias, ConvSize usual) {
  const ConvSize kernel{shape.height.kernel, shape.width.kernel};
  require(weights.size() == value_count(kernel, shape.in_channels) * shape.out_channels,
          "a convolution's weights do not fit its shape");
  require(bias.empty() || bias.size() == static_cast<std::size_t>(shape.out_channels),
          "a convolution's bias does not fit its shape");
  const OneThread one_thread;
  auto data = std::make_shared<Data>();
  data->shape = shape;
  data->weights = reordered(view_of(weights.data(), weight_layout(shape, Tag::oihw), data->engine),
                            plan_for(shape, usual, data->engine).weights_desc());
  data->bias.assign(bias.begin(), bias.end());
  data->bias.resize(shape.out_channels);
  data_ = std::move(data);
}

const ConvShape& ConvLayer::shape() const { return data_->shape; }

ConvSize ConvLayer::output_size(ConvSize input) const { return size_after(data_->shape, input); }

struct ConvRunner::State {
  using Layer = std::shared_ptr<const ConvLayer::Data>;

  struct Kernel {
    Plan plan;
    dnnl::convolution_forward convolution;
    Memory weights;
  };

  // The layer's own, unless this size wants them in another order.
  Memory weights_for(const Layer& layer, const Memory::desc& layout) const {
    if (layer->weights.get_desc() == layout) return layer->weights;
    for (const auto& [key, kernel] : kernels) {
      if (std::get<Layer>(key) == layer && kernel.weights.get_desc() == layout) {
        return kernel.weights;
      }
    }
    return reordered(layer->weights, layout);
  }

  const Kernel& kernel_for(const Layer& layer, ConvSize size) {
    const std::tuple key(layer, size.height, size.width);
    if (const auto known = kernels.find(key); known != kernels.end()) return known->second;
    if (kernels.size() == kMaxKernels) kernels.clear();
    const Plan plan = plan_for(layer->shape, size, engine);
    if (!scratch || scratch.get_desc().get_size() < plan.scratchpad_desc().get_size()) {
      scratch = Memory(plan.scratchpad_desc(), engine);
    }
    Kernel kernel{plan, dnnl::convolution_forward(plan), weights_for(layer, plan.weights_desc())};
    return kernels.emplace(key, std::move(kernel)).first->second;
  }

  dnnl::engine engine{dnnl::engine::kind::cpu, 0};
  dnnl::stream stream{engine};
  Memory scratch;
  std::map<std::tuple<Layer, int, int>, Kernel> kernels;
};

ConvRunner::ConvRunner() : state_(std::make_unique<State>()) {}

ConvRunner::~ConvRunner() = default;

ConvSize ConvRunner::run(const ConvLayer& layer, ConvSize size, std::span<const float> in,
                         std::span<float> out) {
  const OneThread one_thread;
  const State::Kernel& kernel = state_->kernel_for(layer.data_, size);
  const ConvSize output = layer.output_size(size);
  require(in.size() >= value_count(size, layer.shape().in_channels) &&
              out.size() >= value_count(output, layer.shape().out_channels),
          "a convolution's buffer is too short");
  const Plan& plan = kernel.plan;
  const dnnl::engine& engine = state_->engine;
  kernel.convolution.execute(
      state_->stream, {{DNNL_ARG_SRC, view_of(in.data(), plan.src_desc(), engine)},
                       {DNNL_ARG_WEIGHTS, kernel.weights},
                       {DNNL_ARG_BIAS, view_of(layer.data_->bias.data(), plan.bias_desc(), engine)},
                       {DNNL_ARG_DST, view_of(out.data(), plan.dst_desc(), engine)},
                       {DNNL_ARG_SCRATCHPAD, state_->scratch}});
  state_->stream.wait();
  return output;
}

}  // namespace thrum
