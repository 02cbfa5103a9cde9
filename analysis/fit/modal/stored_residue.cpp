// The residue as an audio file: trimmed, faded and scaled to sixteen bits.
#include "analysis/fit/modal/residue.h"
#include "base/yaml/yaml_text.h"
#include "nodes/dsp/core/window.h"

namespace thrum::modal {
namespace {

constexpr double kFadeSeconds = 0.01;
// Of the recording's peak: 90 dB down, where a render ends.
constexpr float kInaudibleShare = 3e-5F;
constexpr float kSteps = 32768;

// A fade would change the last samples of the recording, so it is applied to their mirror image.
void fade_past_the_end(std::vector<float>& x, std::size_t frames) {
  const std::size_t last = x.size() - 1;
  frames = std::min(frames, last);
  for (std::size_t n = 1; n <= frames; ++n) {
    x.push_back(x[last - n] * (1 - hann_fade(1.0 * n / frames)));
  }
}

// From the time in which the energy still to come falls by 20 dB.
double decay_seconds(std::span<const float> x, double rate) {
  const double total = energy_of(x);
  std::size_t n = 0;
  for (double left = total; n < x.size() && left > 0.01 * total; ++n) left -= x[n] * x[n];
  return std::clamp(3 * n / rate, 0.01, 30.0);
}

}  // namespace

std::vector<float> StoredResidue::played() const {
  std::vector<float> result = samples;
  for (float& sample : result) sample *= gain;
  return result;
}

StoredResidue store_residue(std::span<const float> residue, const Model& model) {
  StoredResidue stored{{residue.begin(), residue.end()}};
  stored.decay_seconds = decay_seconds(residue.subspan(model.start), model.rate);
  std::vector<float>& x = stored.samples;
  const float inaudible = kInaudibleShare * model.peak;
  while (x.size() > 1 && std::abs(x.back()) < inaudible) x.pop_back();
  fade_past_the_end(x, kFadeSeconds * model.rate);
  stored.gain = round_to_digits(1.1 * std::max(peak_of(x), 0.01F * model.peak), 2);
  for (float& sample : x) sample = std::round(sample / stored.gain * kSteps) / kSteps;
  return stored;
}

}  // namespace thrum::modal
