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

// The triggers fire once, with the other inputs where the user left them.
Score score_of(const Program& program, const std::map<std::string, float>& inputs) {
  Score score = default_score(program.inputs);
  for (int i = 0; i < std::ssize(program.inputs); ++i) {
    const auto moved = inputs.find(program.inputs[i].name);
    if (moved != inputs.end()) score.events.insert(score.events.begin(), {0, i, moved->second});
  }
  return score;
}

}  // namespace

std::optional<Preview> render_preview(const Build& build,
                                      const std::map<std::string, float>& inputs,
                                      std::uint64_t seed, const std::function<bool()>& outdated) {
  const Program& program = *build.program;
  std::array<float, 2> peaks{};
  std::vector<float> shown;
  const Sink keep = [&](std::span<const float* const> channels, int frames) {
    if (outdated()) throw Outdated();
    const std::span left(channels[0], frames);
    const std::span right(channels[channels.size() > 1 ? 1 : 0], frames);
    peaks = {std::max(peaks[0], peak_of(left)), std::max(peaks[1], peak_of(right))};
    for (int i = 0; i < frames; ++i) {
      shown.push_back(build.probed ? channels[kProbeChannel][i] : (left[i] + right[i]) / 2);
    }
  };
  const auto start = std::chrono::steady_clock::now();
  try {
    render({.program = build.program,
            .score = score_of(program, inputs),
            .max_seconds = kLongestSeconds},
           seed, keep);
  } catch (const Outdated&) {
    return std::nullopt;
  }
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  const float load = spent.count() * program.rate / shown.size();

  Preview preview{Trace(program.rate, std::max(kShortestSeconds, shown.size() / program.rate)),
                  peaks, load};
  shown.resize(preview.trace.seconds() * program.rate + preview.trace.lag_frames() - 1);
  preview.trace.add(shown);
  return preview;
}

}  // namespace thrum::editor
