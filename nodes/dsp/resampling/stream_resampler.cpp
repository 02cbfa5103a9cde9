// StreamResampler, on soxr.
#include "nodes/dsp/resampling/stream_resampler.h"

#include <soxr.h>

#include <stdexcept>

namespace thrum {

StreamResampler::StreamResampler(double from_hz, double to_hz, int channels)
    : converter_(nullptr, soxr_delete), channels_(channels) {
  if (from_hz == to_hz) return;
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
  soxr_error_t error = nullptr;
  converter_.reset(soxr_create(from_hz, to_hz, channels, &error, nullptr, &quality, &one_thread));
  if (error != nullptr) throw std::runtime_error(error);
}

void StreamResampler::process(std::span<const float> samples, std::vector<float>& out) {
  if (!converter_) {
    out.insert(out.end(), samples.begin(), samples.end());
    return;
  }
  constexpr std::size_t kRoomFrames = 4096;
  const bool ending = samples.empty();
  std::size_t made = 0;
  do {
    const std::size_t start = out.size();
    out.resize(start + kRoomFrames * channels_);
    std::size_t taken = 0;
    const soxr_error_t error =
        soxr_process(converter_.get(), ending ? nullptr : samples.data(),
                     samples.size() / channels_, &taken, &out[start], kRoomFrames, &made);
    if (error != nullptr) throw std::runtime_error(error);
    out.resize(start + made * channels_);
    samples = samples.subspan(taken * channels_);
  } while (ending ? made > 0 : !samples.empty());
}

}  // namespace thrum
