#include "analysis/fit/modal/model.h"

#include "analysis/fit/modal/projection.h"
#include "base/yaml/yaml_text.h"

namespace thrum::modal {
namespace {

using std::numbers::pi;

// A partial is a cosine, and a mode a sine.
constexpr Complex kI{0, 1};

Mode to_mode(const Partial& partial, double rate) {
  return {partial.angle * rate / (2 * pi), kLog60Decibels / (partial.damping * rate),
          std::abs(partial.amplitude), std::arg(partial.amplitude * kI)};
}

// `share` is the mode's part of the sound's energy; weak modes need fewer digits.
Mode rounded(const Mode& mode, double share) {
  const int digits = share > 0.01 ? 4 : 3;
  // A frequency error turns into a phase error for as long as the mode rings.
  const double steps_per_hz = 200 * mode.decay_seconds * std::sqrt(std::clamp(share, 1e-3, 1.0));
  const int decimals = std::max(0, static_cast<int>(std::ceil(std::log10(steps_per_hz))));
  return {round_to_decimals(mode.freq_hz, decimals), round_to_digits(mode.decay_seconds, digits),
          round_to_digits(mode.gain, digits), round_to_decimals(mode.phase, digits - 1)};
}

}  // namespace

std::vector<float> Model::render(std::size_t frames) const {
  std::vector<float> sound(frames);
  for (const Mode& mode : modes) {
    const Partial partial{2 * pi * mode.freq_hz / rate,
                          kLog60Decibels / (mode.decay_seconds * rate),
                          -kI * std::polar(mode.gain, mode.phase)};
    add_partial(std::span(sound).subspan(start), partial, 1);
  }
  return sound;
}

Model make_model(std::span<const Partial> partials, double rate, std::size_t start,
                 std::span<const float> sound) {
  Model model{rate, start, {}, peak_of(sound)};
  const double energy = energy_of(sound);
  for (const Partial& partial : partials) {
    model.modes.push_back(rounded(to_mode(partial, rate), partial.energy() / energy));
  }
  std::ranges::stable_sort(model.modes, {}, &Mode::freq_hz);
  return model;
}

}  // namespace thrum::modal
