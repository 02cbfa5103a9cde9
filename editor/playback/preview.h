// A sound's picture for the plots, made all at once instead of as it plays.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "base/audio/audio.h"
#include "editor/playback/build.h"
#include "editor/playback/trace.h"

namespace thrum {
struct Score;
}

namespace thrum::editor {

struct Preview {
  Trace trace;
  std::array<float, 2> peaks{};
  float cpu_load = 0;  // that playing it would take
};

void append(Audio& audio, std::span<const float* const> channels, int frames);

// Of the first `frames` of mono or stereo sound or, if there is one, of the probe's channel.
Preview plot(const Audio& audio, std::size_t frames, float cpu_load);

// The start of the patch's sound. Nothing if `outdated`, which is asked often, comes true.
std::optional<Preview> render_preview(const Build& build, const Score& score, std::uint64_t seed,
                                      const std::function<bool()>& outdated);

}  // namespace thrum::editor
