// The meter that takes are levelled by.
#pragma once

#include "analysis/measure/loudness.h"
#include "runtime/export/takes.h"

namespace thrum {

// For TakeCallbacks::measure.
inline Loudness measure_take(const Program& program, double gain,
                             const std::function<void(const Sink&)>& render) {
  LoudnessMeter meter(program.rate, program.outputs, true);
  render([&](std::span<const float* const> channels, int frames) {
    meter.add(channels, frames, gain);
  });
  const double lufs = meter.lufs();
  return {lufs, meter.true_peak()};
}

}  // namespace thrum
