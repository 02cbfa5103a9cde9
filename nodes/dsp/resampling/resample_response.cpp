#include "nodes/dsp/resampling/resample_response.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

using Channels = std::vector<std::vector<float>>;

// Silence for the resampler to ring into, as nearly a whole number of frames at both rates as may
// be.
int padding_frames(double stretch) {
  const int least = static_cast<int>(256 / std::min(stretch, 1.0));
  const auto misfit = [&](int frames) { return std::abs(std::remainder(frames * stretch, 1.0)); };
  int best = least;
  for (int frames = least; frames < least + 1024; ++frames) {
    if (misfit(frames) < misfit(best) - 1e-6) best = frames;
  }
  return best;
}

Channels resample_padded(const Channels& channels, int padding, double stretch, bool linear) {
  Channels result;
  for (const std::vector<float>& taps : channels) {
    std::vector<float> padded(taps.size() + 2 * padding);
    // More taps must each be smaller to add up to the same gain.
    for (std::size_t i = 0; i < taps.size(); ++i) padded[padding + i] = taps[i] / stretch;
    result.push_back(linear ? resample(padded, 1, stretch)
                            : resample_minimum_phase(padded, stretch));
  }
  return result;
}

// How many frames can be cut from the start, up to `most`, and lose under -50 dB of the energy.
std::size_t negligible_start(const Channels& channels, std::size_t most) {
  for (const std::vector<float>& taps : channels) {
    double spare = 1e-5 * std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0);
    for (std::size_t i = 0; i < most; ++i) {
      spare -= taps[i] * taps[i];
      if (spare < 0) most = i;
    }
  }
  return most;
}

}  // namespace

Channels resample_response(Channels channels, double from_hz, double to_hz) {
  if (from_hz == to_hz) return channels;
  const double stretch = to_hz / from_hz;
  const int padding = padding_frames(stretch);
  const std::size_t start = std::lround(padding * stretch);
  Channels result = resample_padded(channels, padding, stretch, /*linear=*/true);
  if (negligible_start(result, start) < start) {
    result = resample_padded(channels, padding, stretch, /*linear=*/false);
  }
  const std::size_t cut = negligible_start(result, start);
  for (std::vector<float>& taps : result) taps.erase(taps.begin(), taps.begin() + cut);
  return result;
}

}  // namespace thrum
