#include "nodes/dsp/resampling/resample.h"

#include <soxr.h>

#include <cmath>
#include <stdexcept>

#include "nodes/dsp/resampling/resample_response.h"

namespace thrum {
namespace {

std::vector<float> convert(std::span<const float> samples, double from_hz, double to_hz,
                           int phase) {
  std::vector<float> result(std::ceil(samples.size() * to_hz / from_hz));
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ | phase, 0);
  const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
  const soxr_error_t error =
      soxr_oneshot(from_hz, to_hz, 1, samples.data(), samples.size(), nullptr, result.data(),
                   result.size(), nullptr, nullptr, &quality, &one_thread);
  if (error != nullptr) throw std::runtime_error(error);
  return result;
}

}  // namespace

std::vector<float> resample(std::span<const float> samples, double from_hz, double to_hz) {
  if (from_hz == to_hz || samples.empty()) return {samples.begin(), samples.end()};
  return convert(samples, from_hz, to_hz, SOXR_LINEAR_PHASE);
}

std::vector<float> resample_minimum_phase(std::span<const float> samples, double stretch) {
  return convert(samples, 1, stretch, SOXR_MINIMUM_PHASE);
}

}  // namespace thrum
