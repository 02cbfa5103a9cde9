#include "editor/playback/preview.h"

#include <algorithm>
#include <chrono>

#include "base/audio/levels.h"
#include "runtime/offline/render.h"

namespace thrum::editor {
namespace {

constexpr double kLongestSeconds = 5;
constexpr double kShortestSeconds = 0.1;

struct Outdated {};

}  // namespace

void append(Audio& audio, std::span<const float* const> channels, int frames) {
  for (std::size_t c = 0; c < audio.channels.size(); ++c)
    audio.channels[c].insert(audio.channels[c].end(), channels[c], channels[c] + frames);
}

Preview plot(const Audio& audio, std::size_t frames, float cpu_load) {
  const auto& channels = audio.channels;
  std::vector<float> shown =
      channels.size() > kProbeChannel ? channels[kProbeChannel] : audio.mono();
  Preview preview{Trace(audio.rate, std::max(kShortestSeconds, frames / audio.rate)),
                  {peak_of(channels[0]), peak_of(channels[channels.size() > 1 ? 1 : 0])},
                  cpu_load};
  shown.resize(preview.trace.seconds() * audio.rate + preview.trace.lag_frames() - 1);
  preview.trace.add(shown);
  return preview;
}

std::optional<Preview> render_preview(const Build& build, const Score& score, std::uint64_t seed,
                                      const std::function<bool()>& outdated) {
  const Program& program = *build.program;
  Audio audio{program.rate, {}};
  audio.channels.resize(std::min<std::size_t>(program.outputs.size(), build.probed ? 3 : 2));
  const Sink keep = [&](std::span<const float* const> channels, int frames) {
    if (outdated()) throw Outdated();
    append(audio, channels, frames);
  };
  const auto start = std::chrono::steady_clock::now();
  try {
    render({.program = build.program, .score = score, .max_seconds = kLongestSeconds}, seed, keep);
  } catch (const Outdated&) {
    return std::nullopt;
  }
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  return plot(audio, audio.frames(), spent.count() / audio.seconds());
}

}  // namespace thrum::editor
