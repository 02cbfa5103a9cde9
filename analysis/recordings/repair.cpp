// A well-made take passes through unchanged.
#include "analysis/recordings/repair.h"
#include "analysis/measure/series.h"
#include "base/audio/levels.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace thrum {
namespace {

// Of the peak: 40 dB down.
constexpr float kQuiet = 0.01F;
constexpr double kLongestLeadSeconds = 0.1;
constexpr double kKeptLeadSeconds = 0.005;

// A thump may be lopsided too, but it does not stay so to its end.
float offset_of(const std::vector<float>& x) {
  const float whole = mean(x);
  const float end = mean(std::span(x).last(x.size() / 10 + 1));
  const bool is_plain = std::abs(end - whole) < std::abs(whole) / 4;
  return is_plain && std::abs(end) > kQuiet * peak_of(x) ? end : 0;
}

}  // namespace

std::vector<std::string> repair_levels(Audio& audio) {
  std::vector<std::string> notes;
  float peak = 0;
  for (std::vector<float>& channel : audio.channels) {
    const float offset = offset_of(channel);
    if (offset != 0 && notes.empty()) notes.emplace_back("its DC offset was removed");
    for (float& sample : channel) sample -= offset;
    peak = std::max(peak, peak_of(channel));
  }
  if (peak <= kLoudestPeak) return notes;
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel) sample /= peak;
  }
  notes.emplace_back("it is far above full scale, and was turned down to it");
  return notes;
}

std::size_t leading_silence(const std::vector<float>& samples, double rate) {
  const auto sounds = [floor = kQuiet * peak_of(samples)](float x) { return std::abs(x) > floor; };
  const double frames = std::ranges::find_if(samples, sounds) - samples.begin();
  return frames < kLongestLeadSeconds * rate ? 0 : std::lround(frames - kKeptLeadSeconds * rate);
}

}  // namespace thrum
