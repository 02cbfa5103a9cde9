#include "analysis/measure/mrstft.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/audio/levels.h"
#include "base/error.h"
#include "nodes/dsp/core/stft.h"

namespace thrum {
namespace {

constexpr std::array kSizes{8192, 4096, 2048, 1024, 512, 128, 32};
constexpr float kMinPower = 1e-8F;

double distance_at(int size, std::span<const float> made, std::span<const float> target,
                   float gain) {
  Stft of_made(size, gain);
  Stft of_target(of_made);
  double error = 0;
  double energy = 0;
  double log_distance = 0;
  std::size_t count = 0;
  for (std::size_t centre = 0; centre <= target.size(); centre += size / 4) {
    const std::span<const float> made_power = of_made.power_at(made, centre);
    const std::span<const float> target_power = of_target.power_at(target, centre);
    for (std::size_t k = 0; k < made_power.size(); ++k, ++count) {
      const float a = std::sqrt(std::clamp(made_power[k], kMinPower, 1e38F));
      const float b = std::sqrt(std::max(target_power[k], kMinPower));
      error += (a - b) * (a - b);
      energy += b * b;
      log_distance += std::abs(std::log(a / b));
    }
  }
  return std::sqrt(error / energy) + log_distance / count;
}

}  // namespace

double mrstft(std::span<const float> made, std::span<const float> target) {
  const float peak = peak_of(target);
  if (!std::isnormal(peak)) throw Error("the MRSTFT distance to a silent sound is undefined");
  made = made.first(std::min(made.size(), target.size()));
  double total = 0;
  for (const int size : kSizes) total += distance_at(size, made, target, 1 / peak);
  return total / kSizes.size();
}

}  // namespace thrum
