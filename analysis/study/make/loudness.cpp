#include "analysis/study/make/loudness.h"

#include <ebur128.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <new>

#include "base/audio/levels.h"

namespace thrum::study {
namespace {

constexpr double kCeilingDb = -1;

void amplify(Audio& audio, double gain_db) {
  const double gain = std::pow(10, gain_db / 20);
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel) sample = static_cast<float>(sample * gain);
  }
}

double peak_db(const Audio& audio) { return 20 * std::log10(peak_of(audio)); }

// The absolute gate makes loudness not quite follow gain, so a second pass corrects the first.
void bring_to(Audio& audio, double target_lufs) {
  for (int pass = 0; pass < 2; ++pass) {
    const double lufs = loudness_lufs(audio);
    if (std::isfinite(lufs)) amplify(audio, target_lufs - lufs);
  }
}

}  // namespace

double loudness_lufs(const Audio& audio) {
  const std::size_t count = audio.channels.size();
  const auto destroy = [](ebur128_state* state) { ebur128_destroy(&state); };
  const std::unique_ptr<ebur128_state, decltype(destroy)> meter(
      ebur128_init(count, std::lround(audio.rate), EBUR128_MODE_I));
  std::vector<float> frames(audio.frames() * count);
  for (std::size_t i = 0; i < frames.size(); ++i) frames[i] = audio.channels[i % count][i / count];
  if (!meter || ebur128_add_frames_float(meter.get(), frames.data(), audio.frames()) != 0) {
    throw std::bad_alloc();
  }
  double lufs = 0;
  ebur128_loudness_global(meter.get(), &lufs);
  return lufs;
}

double match_loudness(std::span<Audio> clips, double target_lufs) {
  double excess_db = 0;
  for (Audio& clip : clips) {
    amplify(clip, -peak_db(clip));  // lifts a faint clip over the gate
    bring_to(clip, target_lufs);
    excess_db = std::max(excess_db, peak_db(clip) - kCeilingDb);
  }
  if (excess_db > 0) {
    for (Audio& clip : clips) bring_to(clip, target_lufs - excess_db);
  }
  return target_lufs - excess_db;
}

}  // namespace thrum::study
