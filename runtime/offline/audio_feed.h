// Audio for a patch's audio inputs during an offline render.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "graph/compiler/compile.h"

namespace thrum {

struct AudioFeed {
  // Fills the next `frames` frames of one buffer for each audio input; silence after the end.
  using Reader = std::function<void(std::span<float* const> inputs, int frames)>;

  std::int64_t frames = 0;
  // Starts from the beginning. Each pass and each take calls it, on any thread.
  std::function<Reader()> open{};
};

std::size_t count_audio_inputs(const Program& program);

// Streams a file at the program's rate. Its channels feed the inputs in order: too few are
// repeated, and extra ones are averaged into the inputs in turn. Reads the file through once, so
// that damage is found before any work. Throws Error.
AudioFeed feed_from_file(const std::string& path, const Program& program);

// The same for channels at the program's rate, which must outlive the feed. Throws Error.
AudioFeed feed_from_memory(std::span<const float* const> channels, std::int64_t frames,
                           const Program& program);

}  // namespace thrum
