// SpecSinGAN's losses and updates (Barahona-Ríos, section 6.2.3).
#include "analysis/train/torch/specsingan_networks.h"
// The rest must follow it.
#include <ATen/TensorOperators.h>
#include <ATen/ops/avg_pool2d.h>
#include <ATen/ops/cat.h>
#include <c10/core/GradMode.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "analysis/train/torch/gradient_penalty.h"
#include "analysis/train/torch/parameters.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/neural/metadata.h"

namespace thrum::specsingan {
namespace {

using train::Parameters;

constexpr double kReconstructionWeight = 10;
constexpr double kPaperPenaltyWeight = 0.1;
constexpr float kPaperNoiseGain = 0.1F;
constexpr float kNoiseGain = 0.3F;
constexpr GridSize kOutlineBlocks{16, 8};  // in the whole spectrogram
constexpr double kNepersPerDb = 0.1151;
constexpr double kOutlineTolerance = 0.23;  // 1 dB, as the natural log of a power

Shape empty_network(const Source& source, const Recipe& recipe) {
  Shape shape = source.shape;
  shape.filters = recipe.filters;
  shape.normalized = recipe.paper;
  shape.placed = !recipe.paper;
  return shape;
}

double number(const at::Tensor& scalar) { return scalar.item().toDouble(); }

// A start that may lie past either end is moved inside, so the edges are seen as often as the rest.
int draw_start(int size, int whole, double uniform) {
  const int reach = size / 2;
  const int start = static_cast<int>(uniform * (whole - size + 1 + 2 * reach)) - reach;
  return std::clamp(start, 0, whole - size);
}

// A weighted sum over five by five cells, which white noise leaves with its deviation of 1.
Grid smoothed(const Grid& noise) {
  constexpr std::array kWeights{0.243F, 0.485F, 0.642F, 0.485F, 0.243F};
  const GridSize size = noise.size();
  Grid across(size, noise.channels());
  Grid result = across;
  for (int row = 0; row < size.rows; ++row) {
    for (int column = 0; column < size.columns; ++column) {
      for (int at = std::max(column - 2, 0); at < std::min(column + 3, size.columns); ++at) {
        add_scaled(noise.cell(row, at).data(), kWeights[at - column + 2], across.cell(row, column));
      }
    }
    for (int at = std::max(row - 2, 0); at < std::min(row + 3, size.rows); ++at) {
      add_scaled(across.row(row).data(), kWeights[at - row + 2], result.row(at));
    }
  }
  return result;
}

class TorchLearner final : public Learner {
 public:
  TorchLearner(const Source& source, Recipe recipe, const train::TrainOptions& options)
      : source_(source),
        recipe_(std::move(recipe)),
        device_(train::pick_device(options.device)),
        seed_(derive_seed(options.seed, "weights")),
        generator_(empty_network(source, recipe_), device_, seed_) {
    critics_.emplace_back("critic", generator_.shape(), 1, device_, seed_);
    add_stage();
  }

  int stage() const override { return static_cast<int>(generator_.shape().stages.size()) - 1; }

  // ConSinGAN's noise is a tenth of the error with which the new stage starts.
  void grow() override {
    add_stage();
    if (!recipe_.paper) return;
    const c10::NoGradGuard no_grad;
    const auto noise = [&](int index, const Window& part) { return fixed_noise(index, part); };
    const at::Tensor error = generator_.run(noise, {.size = size()}) - real_;
    generator_.set_noise_gain(
        stage(), kPaperNoiseGain * static_cast<float>(std::sqrt(number(error.square().mean()))));
  }

  Losses step(const Lesson& lesson, Random& random) override {
    const Window window = draw_window(random);
    const Grid coarse = draw_noise(random.bits(), 0, recipe_.pyramid[0]);
    const auto noise = [&](int index, const Window& part) {
      const Grid fresh = index == 0 ? coarse : draw_noise(random.bits(), index, part.size);
      return at::cat({fixed_noise(index, part), to_torch(fresh, device_)});
    };
    const at::Tensor both = generator_.run(noise, window);
    const at::Tensor fake = both.narrow(0, 1, 1);
    const at::Tensor real = varied_source(coarse, window);
    const at::Tensor error = (both.narrow(0, 0, 1) - crop(real_, window)).square().mean();
    Losses losses{.reconstruction = number(error)};
    at::Tensor loss = kReconstructionWeight * error;
    if (!recipe_.paper) loss = loss + outline_loss(fake, real, window);
    if (lesson.adversarial) {
      for (int i = 0; i < recipe_.repeats; ++i) {
        losses.distance = train_critics(real, fake.detach(), window, lesson.learning_rate, random);
      }
      for (const Critic& critic : critics_) {
        loss = loss - critic.run(fake, window.row, size().rows).mean();
      }
    }
    train_generator(loss, lesson.learning_rate);
    return losses;
  }

  TensorFile save() const override {
    TensorFile checkpoint;
    for (const auto& [name, weight] : generator_.weights()) {
      checkpoint.tensors[name] = train::from_torch(weight);
    }
    checkpoint.tensors["noise_gains"] = noise_gains();
    checkpoint.metadata["stage"] = std::to_string(stage());
    generator_optimizer_->save(checkpoint);
    critic_optimizer_->save(checkpoint);
    return checkpoint;
  }

  void restore(const TensorFile& checkpoint) override {
    const double saved = metadata_number(checkpoint, "stage", {0, recipe_.stages() - 1.0});
    while (stage() < saved) add_stage();
    const Tensor& gains = checkpoint.tensor("noise_gains", {generator_.noise_gains().size()});
    for (int i = 0; i <= stage(); ++i) generator_.set_noise_gain(i, gains.values[i]);
    const c10::NoGradGuard no_grad;
    for (const auto& [name, weight] : generator_.weights()) {
      const std::size_t rows = weight.size(0);
      const std::size_t columns = weight.numel() / rows;
      weight.copy_(train::to_torch(weight.dim() == 1 ? checkpoint.tensor(name, {rows})
                                                     : checkpoint.tensor(name, {rows, columns}),
                                   device_));
    }
    generator_optimizer_->restore(checkpoint);
    critic_optimizer_->restore(checkpoint);
  }

  TensorFile model() const override {
    TensorFile file;
    generator_.shape().write(file);
    for (const auto& [name, weight] : generator_.weights()) {
      file.tensors[name] = train::from_torch(
          name.ends_with(".weight") ? weight.view({weight.size(0), -1, 3, 3}) : weight);
    }
    file.tensors["noise_gains"] = noise_gains();
    file.tensors["mean"] = train::from_torch(to_torch(source_.mean, at::kCPU)[0].squeeze(2).t());
    return file;
  }

  std::int64_t parameters(bool only_learning) const override {
    std::int64_t count = 0;
    for (const auto& [name, weight] : generator_.weights()) {
      if (!only_learning || weight.requires_grad()) count += weight.numel();
    }
    return count;
  }

  Grid generate(const Noise& noise, double stretch, const Window& window) const override {
    const c10::NoGradGuard no_grad;
    const auto source = [&](int index, const Window& part) {
      Grid grid({part.row + part.size.rows, part.column + part.size.columns}, channels_of(index));
      noise.add_to_stage(grid, generator_.shape(), index, 1);
      return crop(to_torch(grid, device_), part);
    };
    const at::Tensor picture = generator_.run(source, window, stretch);
    Grid grid(window.size, source_.shape.channels());
    std::ranges::copy(train::from_torch(picture.permute({0, 2, 3, 1})).values,
                      grid.values().begin());
    return grid;
  }

 private:
  GridSize size() const { return generator_.shape().stages.back(); }
  int channels_of(int index) const {
    return index == 0 ? source_.shape.channels() : recipe_.filters;
  }
  Tensor noise_gains() const {
    return {{generator_.noise_gains().size()}, generator_.noise_gains()};
  }

  at::Tensor resized(const Grid& grid, GridSize to) const {
    Grid out;
    GridResizer().resize(grid, to, out);
    return to_torch(out, device_);
  }

  void add_stage() {
    const int index = stage() + 1;
    const GridSize next = recipe_.pyramid[index];
    const float noise_gain = recipe_.paper ? 0 : kNoiseGain;
    generator_.grow(next, index == 0 ? 1 : noise_gain);
    real_ = resized(source_.levels, next);
    mean_ = resized(source_.mean, {next.rows, 1});
    if (critics_.size() == 1 && recipe_.has_second_critic(index)) {
      critics_.emplace_back("dilated", generator_.shape(), recipe_.dilation, device_, seed_);
    }
    make_optimizers();
  }

  // The share of the learning rate that a weight of the generator gets now.
  double rate_scale_of(const std::string& name) const {
    if (name.starts_with("tail")) return 1;
    for (int below = 0; below < kStagesInTraining && below <= stage(); ++below) {
      const int index = stage() - below;
      if (name.starts_with(stage_name(index) + ".") || (index == 0 && name.starts_with("head"))) {
        return std::pow(recipe_.lower_rate_scale, below);
      }
    }
    return 0;
  }

  // They start afresh at each stage.
  void make_optimizers() {
    const Parameters::Settings settings{
        .momentum = 0.5, .variance_memory = recipe_.paper ? 0.999 : 0.99, .rotate = !recipe_.paper};
    // Each of these biases serves few cells, and has far to go.
    const auto boost = [](const std::string& name) {
      return name.find(".by_") != std::string::npos ? 10 : 1;
    };
    generator_optimizer_.emplace(settings);
    for (const auto& [name, weight] : generator_.weights()) {
      weight.set_requires_grad(false);
      if (const double rate_scale = rate_scale_of(name); rate_scale > 0) {
        generator_optimizer_->add(name, weight, rate_scale * boost(name));
      }
    }
    critic_optimizer_.emplace(settings);
    for (const Critic& critic : critics_) {
      for (const auto& [name, weight] : critic.weights()) {
        critic_optimizer_->add(name, weight, boost(name));
      }
    }
  }

  // The low bins, which matter most to the ear, are drawn most often.
  Window draw_window(Random& random) const {
    if (!recipe_.window) return {.size = size()};
    const GridSize part{std::min(recipe_.window->rows, size().rows),
                        std::min(recipe_.window->columns, size().columns)};
    const int row = draw_start(part.rows, size().rows, std::pow(random.uniform(), 1.5));
    return {row, draw_start(part.columns, size().columns, random.uniform()), part};
  }

  Grid draw_noise(std::uint64_t seed, int index, GridSize part) const {
    Grid grid(part, channels_of(index));
    add_noise(seed, 1, generator_.shape().streaks(index), grid);
    return grid;
  }

  // The input from which the generator is to rebuild the source. ConSinGAN's is the coarsest real
  // spectrogram, then fixed noise. The CPU preset's is no noise, since a small network that cannot
  // memorise it would learn to ignore all noise.
  at::Tensor fixed_noise(int index, const Window& part) const {
    if (!recipe_.paper) return to_torch(Grid(part.size, channels_of(index)), device_);
    if (index == 0) return resized(source_.levels, part.size);
    return to_torch(draw_noise(derive_seed(kPlainSeed, index), index, part.size), device_);
  }

  // What a take from this coarse noise should be like: the source, louder where the noise is high.
  // Given the source alone, the first stage learns it by heart, and takes differ only in detail.
  at::Tensor varied_source(const Grid& coarse, const Window& window) const {
    at::Tensor real = crop(real_, window);
    if (recipe_.spread_db == 0) return real;
    const Shape& shape = source_.shape;
    const at::Tensor gain =
        (crop(resized(smoothed(coarse), size()), window) * (recipe_.spread_db * kNepersPerDb))
            .exp();
    const at::Tensor mean = mean_.narrow(2, window.row, window.size.rows);
    const double floor = std::exp(shape.floor);
    const at::Tensor magnitudes = ((real * shape.deviation + mean).exp() - floor).relu();
    return ((magnitudes * gain + floor).log() - mean) / shape.deviation;
  }

  // How far a take's energy strays from the source's, beyond a tolerance, in each bin and in
  // blocks of the spectrogram. The critics see patches, and care little where those lie.
  at::Tensor outline_loss(const at::Tensor& fake, const at::Tensor& real,
                          const Window& window) const {
    const at::Tensor levels = at::cat({fake, real}) * source_.shape.deviation +
                              mean_.narrow(2, window.row, window.size.rows);
    const at::Tensor power = (2 * levels.clamp(-20, 20)).exp();
    const auto excess = [&](int rows, int columns) {
      const at::Tensor pooled =
          at::avg_pool2d(power, {rows, columns}, {}, 0, /*ceil_mode=*/true).log();
      return ((pooled[0] - pooled[1]).abs() - kOutlineTolerance).relu().square().mean();
    };
    const int columns = std::clamp(size().columns / kOutlineBlocks.columns, 1, window.size.columns);
    return excess(1, window.size.columns) +
           excess(std::clamp(size().rows / kOutlineBlocks.rows, 1, window.size.rows), columns);
  }

  double train_critics(const at::Tensor& real, const at::Tensor& fake, const Window& window,
                       double learning_rate, Random& random) {
    // ConSinGAN holds the gradient at each cell to 1; the CPU preset holds their root mean square.
    const bool each = recipe_.paper;
    const double scale = each ? 1 : 1 / std::sqrt(real.numel());
    const std::vector<std::int64_t> over =
        each ? std::vector<std::int64_t>{1} : std::vector<std::int64_t>{1, 2, 3};
    double distance = 0;
    for (const Critic& critic : critics_) {
      const auto score = [&](const at::Tensor& x) {
        return critic.run(x, window.row, size().rows);
      };
      const at::Tensor means =
          score(at::cat({real, fake})).view({real.size(1), 2, -1}).mean(2).mean(0);
      const at::Tensor gap = means[0] - means[1];
      const at::Tensor penalty =
          train::gradient_penalty([&](const at::Tensor& x) { return score(x) * scale; },
                                  real.lerp(fake, random.uniform()), over);
      ((each ? kPaperPenaltyWeight : 1) * penalty - gap).backward();
      distance += number(gap) / static_cast<double>(critics_.size());
    }
    critic_optimizer_->update(learning_rate);
    return distance;
  }

  // ConSinGAN's repeats all use the one gradient.
  void train_generator(const at::Tensor& loss, double learning_rate) {
    std::vector<at::Tensor> learning;
    for (const auto& [name, weight] : generator_.weights()) {
      if (weight.requires_grad()) learning.push_back(weight);
    }
    loss.backward({}, /*retain_graph=*/false, /*create_graph=*/false, at::TensorList(learning));
    std::vector<at::Tensor> gradients(learning.size());
    std::ranges::transform(learning, gradients.begin(), &at::Tensor::grad);
    for (int i = 0; i < recipe_.repeats; ++i) {
      for (std::size_t w = 0; w < learning.size(); ++w) learning[w].mutable_grad() = gradients[w];
      generator_optimizer_->update(learning_rate);
    }
  }

  Source source_;
  Recipe recipe_;
  at::Device device_;
  std::uint64_t seed_;
  GrowingGenerator generator_;
  std::vector<Critic> critics_;
  std::optional<Parameters> generator_optimizer_;
  std::optional<Parameters> critic_optimizer_;
  at::Tensor real_;  // this and the next are at the size of the newest stage
  at::Tensor mean_;
};

}  // namespace

std::unique_ptr<Learner> make_learner(const Source& source, const Recipe& recipe,
                                      const train::TrainOptions& options) {
  return std::make_unique<TorchLearner>(source, recipe, options);
}

}  // namespace thrum::specsingan
