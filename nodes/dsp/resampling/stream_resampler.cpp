// StreamResampler, on soxr.
#include "nodes/dsp/resampling/stream_resampler.h"

#include <soxr.h>

#include <stdexcept>

namespace thrum {

struct StreamResampler::State {
  std::unique_ptr<soxr, void (*)(soxr*)> converter{nullptr, soxr_delete};
  std::size_t channels = 0;
};

StreamResampler::StreamResampler(double from_hz, double to_hz, int channels)
    : state_(std::make_unique<State>()) {
  state_->channels = channels;
  if (from_hz == to_hz) return;
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
  soxr_error_t error = nullptr;
  state_->converter.reset(
      soxr_create(from_hz, to_hz, channels, &error, nullptr, &quality, &one_thread));
  if (error != nullptr) throw std::runtime_error(error);
}

StreamResampler::StreamResampler(StreamResampler&&) noexcept = default;
StreamResampler& StreamResampler::operator=(StreamResampler&&) noexcept = default;
StreamResampler::~StreamResampler() = default;

void StreamResampler::process(std::span<const float> samples, std::vector<float>& out) {
  if (!state_->converter) {
    out.insert(out.end(), samples.begin(), samples.end());
    return;
  }
  constexpr std::size_t kRoomFrames = 4096;
  const bool ending = samples.empty();
  std::size_t made = 0;
  do {
    const std::size_t start = out.size();
    out.resize(start + kRoomFrames * state_->channels);
    std::size_t taken = 0;
    const soxr_error_t error =
        soxr_process(state_->converter.get(), ending ? nullptr : samples.data(),
                     samples.size() / state_->channels, &taken, &out[start], kRoomFrames, &made);
    if (error != nullptr) throw std::runtime_error(error);
    out.resize(start + made * state_->channels);
    samples = samples.subspan(taken * state_->channels);
  } while (ending ? made > 0 : !samples.empty());
}

}  // namespace thrum
