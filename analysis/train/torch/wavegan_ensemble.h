// The adversarial preset's discriminators, and how each hears a sound.
#pragma once

#include "analysis/train/torch/wavegan_discriminator.h"
// The rest must follow it.
#include <functional>

#include "analysis/train/wavegan/band_powers.h"
#include "analysis/train/wavegan/recipe.h"

namespace thrum::wavegan {

// The loss is relativistic, with the R1 and R2 penalties, as in Huang and others, "The GAN is dead;
// long live the GAN!". Each score depends on one example, or is shared by a pair, so the
// generator's gradient is the discriminators' own times a factor, and one backward pass serves both
// sides.
class Ensemble {
 public:
  struct Verdict {
    double critic_loss = 0;  // both are means over the discriminators
    double generator_loss = 0;
    at::Tensor gradient{};  // of the generator's loss, by the takes
  };

  Ensemble(const Recipe& recipe, const Dataset& data, at::Device device, Random random);
  Ensemble(const Ensemble&) = delete;
  Ensemble& operator=(const Ensemble&) = delete;

  // Sounds are [example, sample], and `classes` is [example, class] for both. It also leaves the
  // discriminators' gradients in `network`.
  Verdict judge(const at::Tensor& made, const at::Tensor& real, const at::Tensor& classes,
                std::int64_t step, Random& random);

  bool uses_bfloat16() const { return type_ == at::kBFloat16; }

  Network network;

 private:
  // From levels or samples to a discriminator's input.
  using View = std::function<at::Tensor(const at::Tensor&)>;

  struct Weights {
    double penalty = 1;  // of R1 and R2
    double weight = 1;   // in the generator's loss
  };

  struct Member {
    Discriminator discriminator;
    View view;
    Weights weights;
  };

  // Band levels at one resolution, and those that hear them.
  struct Spectrogram {
    BatchPowers powers;
    at::Tensor centre{};  // [band], the mean level of a recording of each class
    std::vector<Member> members{};
  };

  // What the members share in one step. The takes come first in a batch, and then the recordings.
  struct Round {
    at::Tensor classes;
    bool penalised;
    Verdict verdict{};
  };

  Member make_member(Discriminator::Design design, const View& view, Weights weights,
                     const at::Tensor& input);
  void add_member(Discriminator::Design design, const View& view, Weights weights);
  void add_spectrogram(const BandGrid& grid, const Dataset& data);
  void add_waveform_members();
  at::ScalarType faster_type();

  at::Tensor measure(Spectrogram& spectrogram, const at::Tensor& sounds) const;
  at::Tensor judge_input(std::span<const Member> members, const at::Tensor& input,
                         Round& round) const;
  at::Tensor judge_spectrograms(const at::Tensor& sounds, Round& round);
  at::Tensor judge_waveforms(const at::Tensor& sounds, Round& round, Random& random) const;

  Recipe recipe_;
  at::Device device_;
  std::vector<Spectrogram> spectrograms_;
  std::vector<Member> waveform_members_;
  int member_count_ = 0;
  at::ScalarType type_ = at::kFloat;
};

}  // namespace thrum::wavegan
