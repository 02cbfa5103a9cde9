// How the channels of an audio file feed a node whose outputs are out, left and right.
#pragma once

#include <array>
#include <string>

#include "base/audio/audio.h"
#include "base/audio/containers.h"
#include "graph/node/node_type.h"
#include "graph/node/setup.h"

namespace thrum {

inline constexpr int kFileOutputs = 3;

// For out, left and right: the index of the signal that feeds it, or -1 if nothing reads it.
using Routing = std::array<int, kFileOutputs>;

// The descriptor's `channel`.
Param channel_param();

// Names all that load_routed() depends on, for Setup::shared().
std::string routing_key(const Setup& setup, const std::string& path, int channel_param);

// Decodes a file of the patch. Fails at `file_param`.
Audio load_audio(const Setup& setup, const std::string& path, int file_param);

struct RoutedAudio {
  Audio audio;  // at the file's rate, with only the signals that are needed, each once
  Routing routing{};
  std::optional<Extent> loop{};  // that the file names, in frames
};

// Fails at the parameter that is at fault.
RoutedAudio load_routed(const Setup& setup, const std::string& path, int file_param,
                        int channel_param);

}  // namespace thrum
