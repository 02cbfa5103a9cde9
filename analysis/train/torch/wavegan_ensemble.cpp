#include "analysis/train/torch/wavegan_ensemble.h"

#include <ATen/TensorOperators.h>
#include <ATen/ops/arange.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/constant_pad_nd.h>
#include <ATen/ops/empty.h>
#include <ATen/ops/softplus.h>
#include <ATen/ops/zeros.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "analysis/train/torch/gradient_penalty.h"

namespace thrum::wavegan {
namespace {

// The top bands take in what lies above a resampler's edge, which the generator cannot make.
constexpr BandGrid kOutlineGrid{256, 128, 32, 500, 0.45};
constexpr BandGrid kTextureGrid{1024, 256, 128, 400, 0.42};
constexpr BandGrid kAttackGrid{64, 32, 8, 1500};
// A power's logarithm is divided by this to give a level, whose unit is then 17 dB.
constexpr double kLevelUnit = 4;

// Takes and recordings are delayed alike, by up to this many samples.
constexpr int kMaxDelay = 256;
// The waveform's discriminators hear this many samples, more often early ones.
constexpr int kExcerpt = 4096;
// The penalties need a second derivative, so they come seldom and that much stronger.
constexpr int kStepsPerPenalty = 8;
// A discriminator that is surer than this would have no gradient left to scale.
constexpr double kMaxMargin = 20;
// Near a tie the choice would depend on the machine's load.
constexpr double kBfloat16MaxShare = 0.8;

// Bands become channels. Logarithms weigh a quiet tail as much as the attack, so a root of the
// power stands beside them.
at::Tensor with_loudness(const at::Tensor& levels) {
  return at::cat({levels, (0.8 * levels - 1).exp()}, 2).unsqueeze(1);
}

// The levels of the whole sound, as the channels of one cell.
at::Tensor spectrum_of(const at::Tensor& levels) {
  return 2 * ((levels * kLevelUnit).logsumexp(1) / kLevelUnit - 2).view({levels.size(0), 1, 1, -1});
}

// How far each example is from the other of its pair, which has the same class. A generator that
// varies too little is then plain to see (Lin and others, "PacGAN"). Both of a pair get one score,
// so they share the factor of their gradients too. An odd one out is its own partner.
at::Tensor pair_distances(const at::Tensor& x) {
  const std::int64_t half = x.size(0) / 2;
  const at::Tensor partners =
      at::arange(half, x.options().dtype(at::kLong)).bitwise_xor(1).clamp_max(half - 1);
  return (x - x.index_select(0, at::cat({partners, partners + half}))).abs();
}

}  // namespace

Ensemble::Ensemble(const Recipe& recipe, const Dataset& data, at::Device device, Random random)
    : network({.momentum = 0.5, .variance_memory = 0.99}, device, random),
      recipe_(recipe),
      device_(device) {
  add_spectrogram(kOutlineGrid, data);
  add_member({"critic.outline", {{64, 2}, {64, 2}, {96, 2}, {96, 4}}}, with_loudness,
             {.penalty = 2});
  add_member({"critic.outline_pairs", {{32, 4}, {32, 4}}, {1, 2}},
             [](const at::Tensor& x) { return pair_distances(x).unsqueeze(1); },
             {.penalty = 1, .weight = 0.5});
  add_spectrogram(kTextureGrid, data);
  add_member({"critic.spectrum", {{128}, {128}}}, spectrum_of, {.penalty = 0.2, .weight = 1.5});
  add_member({"critic.spectrum_pairs", {{32}}},
             [](const at::Tensor& x) { return pair_distances(spectrum_of(x)); }, {.penalty = 0.2});
  add_member({"critic.texture", {{16, 4, 3}, {32, 2, 3, 2}, {32, 2, 3, 2}}, {1}},
             [](const at::Tensor& x) { return x.unsqueeze(3); }, {.penalty = 1});
  add_spectrogram(kAttackGrid, data);
  add_member({"critic.attacks", {{32, 4}, {32, 4}, {48, 2}}, {1, 2}}, with_loudness,
             {.penalty = 0.5});
  add_waveform_members();
  type_ = recipe.precision == train::Precision::kAuto       ? faster_type()
          : recipe.precision == train::Precision::kBfloat16 ? at::kBFloat16
                                                            : at::kFloat;
}

// `input` is shaped like what the member will hear.
Ensemble::Member Ensemble::make_member(Discriminator::Design design, const View& view,
                                       Weights weights, const at::Tensor& input) {
  ++member_count_;
  return {{std::move(design), view(input), recipe_.shape.class_count(), network}, view, weights};
}

// To the spectrogram that was added last.
void Ensemble::add_member(Discriminator::Design design, const View& view, Weights weights) {
  Spectrogram& last = spectrograms_.back();
  last.members.push_back(
      make_member(std::move(design), view, weights,
                  network.constant({2, last.powers.frames(), last.powers.bands()}, 0)));
}

void Ensemble::add_spectrogram(const BandGrid& grid, const Dataset& data) {
  Spectrogram& added =
      spectrograms_.emplace_back(BatchPowers(grid, 2 * recipe_.batch, data.length, data.rate));
  std::vector<at::Tensor> powers;
  powers.reserve(data.sounds.size());
  for (const auto& sounds : data.sounds)
    powers.push_back(measure(added, train::view_of(sounds[0], {1, -1})));
  added.centre = at::cat(powers).log().flatten(0, 1).mean(0) / kLevelUnit;
}

// WaveGAN has one strided critic. HiFi-GAN's each hear every second, third or fifth sample.
void Ensemble::add_waveform_members() {
  constexpr int kStrides = 8 * 4 * 4;
  for (const int period : recipe_.hifi ? std::vector{2, 3, 5} : std::vector{1}) {
    const int used = kExcerpt / (period * kStrides) * (period * kStrides);
    waveform_members_.push_back(make_member(
        {"critic.period" + std::to_string(period), {{16, 8}, {32, 4}, {32, 4}}, {1, 2}},
        [period, used](const at::Tensor& x) {
          return x.narrow(1, 0, used).reshape({x.size(0), -1, period, 1}).transpose(1, 2);
        },
        {.penalty = 0.2}, network.constant({2, kExcerpt}, 0)));
  }
}

// bfloat16 is quicker only where the processor has instructions for it. The discriminators of the
// largest spectrogram are timed, at the best of a few runs.
at::ScalarType Ensemble::faster_type() {
  const Spectrogram& spectrogram = *std::ranges::max_element(
      spectrograms_, {},
      [](const Spectrogram& each) { return each.powers.frames() * each.powers.bands(); });
  const std::int64_t examples = std::int64_t{2} * recipe_.batch;
  const at::Tensor classes = network.constant({examples, recipe_.shape.class_count()}, 0);
  const auto seconds = [&](at::ScalarType type, double hopeless) {
    std::chrono::duration<double> best{1e9};
    // The first run compiles the kernels.
    for (int run = 0; run < 6 && (run < 2 || best.count() < hopeless); ++run) {
      const auto start = std::chrono::steady_clock::now();
      const at::Tensor input =
          network.constant({examples, spectrogram.powers.frames(), spectrogram.powers.bands()}, 1)
              .requires_grad_();
      for (const Member& member : spectrogram.members) {
        member.discriminator.scores(member.view(input), classes, type)
            .sum()
            .backward({}, {}, false, at::TensorList(input));
      }
      input.grad().cpu();  // waits for a GPU
      best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - start);
    }
    return best.count();
  };
  const double plain = seconds(at::kFloat, INFINITY);
  try {
    if (seconds(at::kBFloat16, 4 * plain) < kBfloat16MaxShare * plain) return at::kBFloat16;
  } catch (const std::exception&) {
    return at::kFloat;  // oneDNN has no kernel for it here
  }
  return at::kFloat;
}

// The powers, as [example, frame, band].
at::Tensor Ensemble::measure(Spectrogram& spectrogram, const at::Tensor& sounds) const {
  BatchPowers& powers = spectrogram.powers;
  const at::Tensor cells = at::empty({sounds.size(0), powers.frames(), powers.bands()});
  const at::Tensor samples = sounds.cpu();
  powers.measure(train::values_of(samples), train::values_of(cells));
  return cells.to(device_);
}

// Returns the gradient of the generator's loss by the takes' half of `input`.
at::Tensor Ensemble::judge_input(std::span<const Member> members, const at::Tensor& input,
                                 Round& round) const {
  const std::int64_t pairs = input.size(0) / 2;
  const at::Tensor slopes = network.constant({pairs, input[0].numel()}, 0);
  for (const Member& member : members) {
    const auto scores = [&](const at::Tensor& x) {
      return member.discriminator.scores(member.view(x), round.classes, type_);
    };
    const at::Tensor heard = input.detach().requires_grad_();
    const std::vector<at::Tensor> sides = scores(heard).chunk(2);
    const at::Tensor margins = sides[1] - sides[0];
    // The losses are softplus(-margin) and softplus(margin), whose slopes differ by -exp(margin).
    const at::Tensor bounded = margins.detach().clamp(-kMaxMargin, kMaxMargin);
    (-(-bounded).sigmoid() * margins).mean().backward();
    slopes.addcmul_(heard.grad().narrow(0, 0, pairs).flatten(1), bounded.exp().unsqueeze(1),
                    -member.weights.weight);
    round.verdict.critic_loss += at::softplus(-bounded).mean().item<double>() / member_count_;
    round.verdict.generator_loss += at::softplus(bounded).mean().item<double>() / member_count_;
    if (!round.penalised) continue;
    const double weight = kStepsPerPenalty * member.weights.penalty / 2 / pairs;
    (weight * train::critic_gradient(scores, input).square().sum()).backward();
  }
  return slopes.view_as(input.narrow(0, 0, pairs));
}

at::Tensor Ensemble::judge_spectrograms(const at::Tensor& sounds, Round& round) {
  const at::Tensor gradient = at::zeros({sounds.size(0) / 2, sounds.size(1)});
  for (Spectrogram& spectrogram : spectrograms_) {
    const at::Tensor powers = measure(spectrogram, sounds);
    const at::Tensor by_level =
        judge_input(spectrogram.members, powers.log() / kLevelUnit - spectrogram.centre, round);
    const at::Tensor by_power = (by_level / (kLevelUnit * powers.chunk(2)[0])).cpu();
    spectrogram.powers.add_adjoint(train::values_of(by_power), train::values_of(gradient));
  }
  return gradient.to(device_);
}

at::Tensor Ensemble::judge_waveforms(const at::Tensor& sounds, Round& round, Random& random) const {
  const auto first = static_cast<int>(std::pow(random.uniform(), 2) * (sounds.size(1) - kExcerpt));
  const double polarity = random.below(2) == 0 ? 1 : -1;
  const at::Tensor whole = sounds.detach().requires_grad_();
  const at::Tensor heard = 2 * compressed(whole.narrow(1, first, kExcerpt + 1), polarity);
  const at::Tensor slopes = judge_input(waveform_members_, heard.detach(), round);
  heard.chunk(2)[0].backward(slopes);
  return whole.grad().chunk(2)[0];
}

Ensemble::Verdict Ensemble::judge(const at::Tensor& made, const at::Tensor& real,
                                  const at::Tensor& classes, std::int64_t step, Random& random) {
  const int delay = random.below(kMaxDelay);
  const at::Tensor sounds = at::constant_pad_nd(at::cat({made, real}), {delay, -delay});
  Round round{classes.repeat({2, 1}), step % kStepsPerPenalty == 0};
  const at::Tensor gradient = judge_spectrograms(sounds, round);
  round.verdict.gradient =
      at::constant_pad_nd(gradient + judge_waveforms(sounds, round, random), {-delay, delay});
  return round.verdict;
}

}  // namespace thrum::wavegan
