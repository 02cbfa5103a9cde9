#include "analysis/fit/brightness.h"

#include <algorithm>
#include <cmath>

#include "base/yaml/yaml_text.h"
#include "nodes/texture/joins.h"

namespace thrum {
namespace {

// Above the middle of the sound's loudness, so that the bass keeps its level.
double tone_hz(std::span<const float> sound, double rate) {
  constexpr int kWindow = 1024;
  BandPowers total{};
  for (const BandPowers& cell : band_powers(sound, rate, kWindow, kWindow)) {
    for (std::size_t band = 0; band < total.size(); ++band) total[band] += cell[band];
  }
  double loudness = 0;
  double octaves = 0;
  for (int step = 0; step < 16; ++step) {
    const double hz = 100 * std::exp2(step / 2.0);
    const double weight = std::sqrt(total[broad_band_of(hz)]) + 1e-30;
    loudness += weight;
    octaves += weight * std::log2(hz);
  }
  return std::clamp(2 * std::exp2(octaves / loudness), 500.0, 6000.0);
}

}  // namespace

void finish_with_brightness(PatchWriter& patch, const std::string& node, bool stereo,
                            std::span<const float> sound, double rate) {
  patch.number("brightness", 0.5, {0, 1}, "From muffled to crisp");
  const std::string freq = with_decimals(round_to_digits(tone_hz(sound, rate), 2), 0) + " Hz";
  const auto add = [&](const std::string& name, const std::string& in, const std::string& output) {
    patch.node(name, "shelf",
               {{"in", in}, {"mode", "high"}, {"freq", freq}, {"gain", "16 ^ (brightness - 0.5)"}});
    patch.output(output, name);
  };
  if (!stereo) return add("tone", node, "out");
  add("tone_left", node + ".left", "left");
  add("tone_right", node + ".right", "right");
}

}  // namespace thrum
