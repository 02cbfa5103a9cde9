// Renders an endless patch as a loop with no click and no dip.
#pragma once

#include "runtime/offline/render.h"

namespace thrum {

// It lasts as long as a plain render would, unless the sound has a rhythm: then it holds the
// nearest whole number of beats. Throws Error for a patch that falls silent, or a length outside 50
// ms to ten minutes.
Audio render_loop(const RenderJob& job, std::uint64_t seed, const ProgressCallback& progress = {});

}  // namespace thrum
