// An audio file made ready to play: at the engine's rate or a multiple of it, with its loop joined.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nodes/common/routing.h"
#include "nodes/dsp/resampling/pyramid.h"

namespace thrum {

struct Clip {
  std::vector<Pyramid> signals;
  Routing routing{};
  // At `end` playback stops, or if `period` is not zero, goes back by that much.
  Position end = 0;
  Position period = 0;
  // Frames of the signals for each of the engine's. Above 1, they keep what a lower playback rate
  // brings down into the engine's band.
  int oversampling = 1;
};

struct Loop {
  double start_seconds = 0;
  double end_seconds = 0;  // 0, or anything past the file's end, is that end
  double crossfade_seconds = 0;
  bool has_points = true;     // otherwise the file's own count, if it has any
  bool has_crossfade = true;  // otherwise those need none
};

struct ClipRequest {
  int file_param = 0;
  int channel_param = 0;
  double max_rate = 1;  // the highest playback rate
  std::optional<Loop> loop{};
  bool slows_down = false;
};

// Nodes that ask for the same thing share one Clip. Throws Error.
std::shared_ptr<const Clip> load_clip(const Setup& setup, const std::string& path,
                                      const ClipRequest& request);

}  // namespace thrum
