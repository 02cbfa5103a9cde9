// Decides what one hit of a dictionary is made of: equation 9 of Ahmad and Kondoz, "Generation of
// Non-Repetitive Everyday Impact Sounds for Interactive Applications", and the drawn and morphed
// patterns that their conclusion proposes.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "base/random.h"
#include "nodes/variation/wave_bank.h"

namespace thrum {

struct HitSettings {
  int source = 0;
  int morph_to = 0;
  double morph = 0;
  bool from_distribution = false;
  int pattern = 0;  // counted from 1 within the source; 0 leaves it to chance
  double variation = 1;
  std::optional<double> radius{};  // in place of the fitted one
};

struct HitMix {
  // A drawn pattern has the mean and the covariance of its source with any number of these; more
  // bring it closer to a normal distribution.
  static constexpr int kDeviations = 12;
  static constexpr int kMaxTerms = 2 * (Dictionary::kMaxSparsity + kDeviations + 2);

  struct Term {
    int wave;
    float gain;
  };

  std::array<Term, kMaxTerms> terms{};
  int count = 0;
  int frames = 0;  // to play, with the fade

  void add(int wave, double gain);
};

// Only construction and copying allocate.
class HitComposer {
 public:
  explicit HitComposer(std::shared_ptr<const WaveBank> bank);

  void compose(const HitSettings& settings, float velocity, Random& random, HitMix& mix) noexcept;

  // It remembers which pattern each source played last, so as not to repeat it.
  void clear_history() noexcept;
  void continue_from(const HitComposer& old) noexcept;

 private:
  struct Part {
    const WaveBank::Source* source;
    double share;
    const WaveBank::Event* centre = nullptr;  // what plays with no variation
    const WaveBank::Event* picked = nullptr;
  };

  void pick(const HitSettings& settings, Random& random, Part& part);
  static void add_pattern(const Part& part, const HitSettings& settings, Random& random,
                          HitMix& mix);
  void add_offset(const Part& part, double radius, Random& random, HitMix& mix) const;
  double norm(const HitMix& mix);

  std::shared_ptr<const WaveBank> bank_;
  std::vector<int> last_picks_;
  std::vector<double> weights_;  // scratch, for each atom
};

}  // namespace thrum
