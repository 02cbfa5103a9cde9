// Plays a program faster than real time into a sink, in bounded memory, and decides when it ends.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/audio/audio.h"
#include "graph/engine/instance.h"
#include "runtime/offline/audio_feed.h"
#include "runtime/score/score.h"

namespace thrum {

// How long a patch that never ends is rendered for.
inline constexpr double kEndlessSeconds = 10;
// How long after its last event a patch that should end is given to do so.
inline constexpr double kMaxTailSeconds = 300;
inline constexpr int kMaxBlockFrames = 65536;

// Everything that decides the sound but the seed. Threads may share one.
struct RenderJob {
  std::shared_ptr<const Program> program;
  std::optional<Score> score{};  // without one, default_score() plays
  AudioFeed input{};
  std::optional<double> duration_seconds{};  // overrides the patch's
  int block_frames = 512;                    // changes neither the samples nor the length
  std::optional<double> max_seconds{};       // cuts the render short
};

// Takes the sound in order, one channel for each output.
using Sink = std::function<void(std::span<const float* const> channels, int frames)>;

struct RenderProgress {
  double seconds = 0;                // of sound so far
  std::optional<double> fraction{};  // empty while the length is unknown
};

// Called every few thousand frames. To cancel the render, throw from it.
using ProgressCallback = std::function<void(const RenderProgress&)>;

struct Rendered {
  std::int64_t frames = 0;          // never 0
  bool cut_off = false;             // it was still sounding after kMaxTailSeconds or max_seconds
  std::vector<std::string> faults;  // the nodes that went non-finite
};

// The length is the job's duration, else the patch's. With neither, the render runs through
// the score and the input, and then until the sound has died away; if by then the patch is endless,
// it lasts kEndlessSeconds, or as the score and input need. `sink` may be empty. Throws Error.
Rendered render(const RenderJob& job, std::uint64_t seed, const Sink& sink,
                const ProgressCallback& progress = {});

// The same, into memory. It also throws Error if a node went non-finite.
Audio render_audio(const RenderJob& job, std::uint64_t seed, const ProgressCallback& progress = {});

// The length that a duration sets, if there is one. Throws Error when it is too long.
std::optional<std::int64_t> fixed_frames(const RenderJob& job);

}  // namespace thrum
