// Ctrl-C and its like, taken by a thread of their own. Some of oneDNN's kernels corrupt the heap if
// a handler runs on their stack, so the threads that train never take a signal.
#pragma once

namespace thrum::cli {

// Call before any other thread starts. Until defer_stop_signals(), a signal kills as usual. One
// that the caller ignores, as nohup does, stays ignored.
void watch_stop_signals();

// From now on the first signal only sets stop_asked(). Another, a second or more later, kills.
void defer_stop_signals();
bool stop_asked();

}  // namespace thrum::cli
