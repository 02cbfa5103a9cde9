// resample() and its relatives, without soxr.
#include "nodes/dsp/resampling/resample.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/portable/polyphase.h"
#include "nodes/dsp/resampling/resample_response.h"
#include "nodes/dsp/resampling/stream_resampler.h"

namespace thrum {
namespace {

// The phase of the minimum-phase filter with the magnitude of `filter`, at even steps from 0 Hz to
// the lower rate. It comes from folding the real cepstrum onto positive times.
std::vector<float> minimum_phase(const KaiserSinc& filter) {
  constexpr int kSize = 1 << 14;
  constexpr float kFloor = 1e-7F;
  std::vector<float> signal(kSize);
  for (int i = 0; i < 4 * filter.half_width; ++i) {
    signal[i] = static_cast<float>(filter(i / 2.0 - filter.half_width) / 2);
  }
  RealFft fft(kSize);
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(signal, spectrum);
  for (std::complex<float>& bin : spectrum) bin = std::log(std::max(std::abs(bin), kFloor));
  fft.inverse(spectrum, signal);
  fft.forward(std::span(signal).first(kSize / 2), spectrum);
  std::vector<float> phase(spectrum.size());
  for (std::size_t i = 0; i < phase.size(); ++i) phase[i] = 2 * spectrum[i].imag() / kSize;
  return phase;
}

}  // namespace

std::vector<float> resample(std::span<const float> samples, double from_hz, double to_hz) {
  if (from_hz == to_hz || samples.empty()) return {samples.begin(), samples.end()};
  const auto length = static_cast<std::size_t>(std::ceil(samples.size() * to_hz / from_hz));
  std::vector<float> result;
  result.reserve(length);
  SincResampler converter(to_hz / from_hz);
  constexpr std::size_t kPieceFrames = 1 << 16;
  for (std::size_t done = 0; done < samples.size(); done += kPieceFrames) {
    converter.process(samples.subspan(done, std::min(kPieceFrames, samples.size() - done)), result);
  }
  converter.process({}, result);
  result.resize(length);
  return result;
}

// The linear-phase result, through the all-pass filter that makes the difference.
std::vector<float> resample_minimum_phase(std::span<const float> samples, double stretch) {
  std::vector<float> result = resample(samples, 1, stretch);
  const KaiserSinc filter = resampling_filter(stretch);
  const std::vector<float> phase = minimum_phase(filter);
  const double oversampling = std::max(stretch, 1.0);
  const auto ringing = static_cast<std::size_t>(4 * filter.half_width * oversampling);
  RealFft fft(std::bit_ceil(result.size() + ringing));
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(result, spectrum);
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    const double place = std::min(oversampling * bin / fft.size(), 0.75) * (phase.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    const float angle =
        std::lerp(phase[below], phase[below + 1], static_cast<float>(place - below));
    spectrum[bin] *= std::polar(1.0F / fft.size(), angle);
  }
  fft.inverse(spectrum, result);
  return result;
}

struct StreamResampler::State {
  std::vector<SincResampler> channels;  // none if the rates are equal
};

StreamResampler::StreamResampler(double from_hz, double to_hz, int channels)
    : state_(std::make_unique<State>()) {
  if (from_hz != to_hz) state_->channels.assign(channels, SincResampler(to_hz / from_hz));
}

StreamResampler::StreamResampler(StreamResampler&&) noexcept = default;
StreamResampler& StreamResampler::operator=(StreamResampler&&) noexcept = default;
StreamResampler::~StreamResampler() = default;

void StreamResampler::process(std::span<const float> samples, std::vector<float>& out) {
  const std::size_t channels = state_->channels.size();
  if (channels == 0) out.insert(out.end(), samples.begin(), samples.end());
  const std::size_t start = out.size();
  for (std::size_t c = 0; c < channels; ++c) {
    std::vector<float> piece;
    for (std::size_t i = c; i < samples.size(); i += channels) piece.push_back(samples[i]);
    std::vector<float> made;
    state_->channels[c].process(piece, made);
    out.resize(start + made.size() * channels);
    for (std::size_t i = 0; i < made.size(); ++i) out[start + i * channels + c] = made[i];
  }
}

}  // namespace thrum
