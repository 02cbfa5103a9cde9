// How long a patch rings on, which a plug-in tells its host.
#pragma once

#include <memory>
#include <optional>

#include "base/feedback.h"
#include "graph/compiler/compile.h"

namespace thrum {

// Seconds from a note or a burst of input until silence, with the longest-ringing settings that a
// search finds, and a margin for other takes. Settings that make the patch endless are passed over.
// Nothing if it is endless at its defaults, or can ring for half a minute. Throws Error.
std::optional<double> measure_tail_seconds(const std::shared_ptr<const Program>& program,
                                           const Feedback& feedback);

}  // namespace thrum
