// The loop starts with what would follow its end, and turns into its own beginning. A crossfade
// would let partials cancel, so each steady one is bent a little, until its two phases agree.
#include "runtime/offline/seamless_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/audio/levels.h"
#include "base/error.h"
#include "graph/engine/instance.h"
#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/core/window.h"

namespace thrum {
namespace {

using Spectrum = std::vector<std::complex<float>>;

constexpr Range kSeconds{0.05, 600};
// For attacks to pass and reverberation to build up.
constexpr double kWarmUpSeconds = 2;
constexpr double kWindowSeconds = 0.17;
// The seam lasts this many windows, and so does the shortest loop.
constexpr std::size_t kSeamWindows = 6;
constexpr std::size_t kOverlap = 4;
// Unrelated noises seldom reach this over a seam.
constexpr float kCoherent = 0.7F;

constexpr double kCellSeconds = 0.002;
constexpr std::size_t kSmoothingCells = 20;  // so that a low pitch is no rhythm
constexpr double kLongestShiftSeconds = 1.5;
constexpr double kComparedSeconds = 3;
// A rhythm moves the level by this share, and comes back this well.
constexpr double kMinDepth = 0.25;
constexpr double kMinCorrelation = 0.8;

// The RMS level around each cell.
std::vector<double> envelope_of(const Audio& audio, std::size_t first, std::size_t cell) {
  std::vector<double> energies;
  for (std::size_t at = first; at + cell <= audio.frames(); at += cell) {
    energies.push_back(0);
    for (const std::vector<float>& x : audio.channels)
      energies.back() += energy_of(std::span(x).subspan(at, cell));
  }
  const std::vector<double> weights = hann<double>(2 * kSmoothingCells);
  std::vector<double> levels;
  for (std::size_t at = 0; at + weights.size() <= energies.size(); ++at) {
    levels.push_back(
        std::sqrt(std::inner_product(weights.begin(), weights.end(), &energies[at], 0.0)));
  }
  return levels;
}

// The nearest length to `frames` after which the level takes the same course as from `first`.
std::size_t length_in_rhythm(const Audio& audio, std::size_t first, std::size_t frames,
                             std::size_t reach) {
  const auto cell = static_cast<std::size_t>(kCellSeconds * audio.rate);
  const std::vector<double> levels = envelope_of(audio, first, cell);
  const std::size_t count = levels.size() - (frames + reach) / cell;
  const auto mean_product = [&](std::size_t a, std::size_t b) {
    return std::inner_product(&levels[a], &levels[a] + count, &levels[b], 0.0) / count;
  };
  const auto mean = [&](std::size_t a) {
    return std::accumulate(&levels[a], &levels[a] + count, 0.0) / count;
  };
  const auto covariance = [&](std::size_t a, std::size_t b) {
    return mean_product(a, b) - mean(a) * mean(b);
  };
  if (covariance(0, 0) <= std::pow(kMinDepth * mean(0), 2)) return frames;
  const auto match = [&](std::size_t lag) {
    return covariance(0, lag) / std::sqrt(covariance(0, 0) * std::max(covariance(lag, lag), 1e-30));
  };
  const std::size_t asked = frames / cell;
  for (std::size_t shift = 0; shift + 1 < reach / cell; ++shift) {
    for (const std::size_t lag : {asked + shift, asked - shift}) {
      const double here = match(lag);
      if (here >= kMinCorrelation && here >= match(lag - 1) && here >= match(lag + 1))
        return shift <= 1 ? frames : lag * cell;
    }
  }
  return frames;
}

// Frame i starts i + 1 - kOverlap hops in, so that every sample lies under whole windows.
std::vector<Spectrum> spectra_of(std::span<const float> x, std::span<const float> window,
                                 RealFft& fft) {
  const std::ptrdiff_t size = std::ssize(window);
  std::vector<Spectrum> spectra;
  std::vector<float> frame(size);
  for (std::ptrdiff_t begin = size / kOverlap - size; begin < std::ssize(x);
       begin += size / kOverlap) {
    for (std::ptrdiff_t n = 0; n < size; ++n)
      frame[n] = begin + n >= 0 && begin + n < std::ssize(x) ? x[begin + n] * window[n] : 0;
    fft.forward(frame, spectra.emplace_back(fft.bins()));
  }
  return spectra;
}

// For each bin, the correlation of `to` with `from`, or 0 if they are unrelated there. All the bins
// of one peak get the value at its top, so that they turn together.
Spectrum coherence_of(std::span<const Spectrum> from, std::span<const Spectrum> to) {
  const std::size_t bins = from[0].size();
  Spectrum own(bins);
  std::vector<double> power(bins);
  for (std::size_t bin = 0; bin < bins; ++bin) {
    std::complex<double> product;
    for (std::size_t i = 0; i < from.size(); ++i) {
      product += std::complex<double>(to[i][bin]) * std::conj(std::complex<double>(from[i][bin]));
      power[bin] += (std::norm(std::complex<double>(from[i][bin])) +
                     std::norm(std::complex<double>(to[i][bin]))) /
                    2;
    }
    if (std::abs(product) > kCoherent * power[bin]) own[bin] = product / power[bin];
  }
  Spectrum shared(bins);
  for (std::size_t bin = 0; bin < bins; ++bin) {
    std::size_t top = bin;
    while (top + 1 < bins && power[top + 1] > power[top]) ++top;
    while (top > 0 && power[top - 1] > power[top]) --top;
    if (own[bin] != 0.0F && own[top] != 0.0F)
      shared[bin] = std::polar(std::abs(own[bin]), std::arg(own[top]));
  }
  return shared;
}

// Turns `head` into a sound that starts as `tail` does, and ends as `head` did.
void blend(std::span<const float> tail, std::span<float> head, std::size_t size) {
  const std::vector<float> window = hann(size);
  RealFft fft(size);
  const std::vector<Spectrum> from = spectra_of(tail, window, fft);
  const std::vector<Spectrum> to = spectra_of(head, window, fft);
  // The frames that reach past either end stay as they are.
  const std::size_t inner = from.size() - 2 * (kOverlap - 1);
  const Spectrum coherence = coherence_of(std::span(from).subspan(kOverlap - 1, inner),
                                          std::span(to).subspan(kOverlap - 1, inner));
  std::ranges::fill(head, 0);
  Spectrum mixed(fft.bins());
  std::vector<float> frame(size);
  for (std::size_t i = 0; i < from.size(); ++i) {
    const auto in =
        static_cast<float>(hann_fade(std::clamp((i + 1.0 - kOverlap) / (inner - 1.0), 0.0, 1.0)));
    const float out = 1 - in;
    for (std::size_t bin = 0; bin < mixed.size(); ++bin) {
      // An offset has no phase to turn.
      const float turn = bin < 2 ? 0 : std::arg(coherence[bin]);
      mixed[bin] =
          (from[i][bin] * std::polar(out, in * turn) + to[i][bin] * std::polar(in, -out * turn)) /
          std::sqrt(out * out + in * in + 2 * std::abs(coherence[bin]) * out * in);
    }
    fft.inverse(mixed, frame);
    for (std::size_t n = 0; n < size; ++n) {
      // Hann windows twice over add up to 3/8 of the overlap.
      const std::size_t at = (i + 1) * size / kOverlap + n;
      if (at >= size && at - size < head.size())
        head[at - size] += frame[n] * window[n] / (0.375F * kOverlap * size);
    }
  }
}

}  // namespace

Audio render_loop(const RenderJob& job, std::uint64_t seed, const ProgressCallback& progress) {
  const double rate = job.program->rate;
  // A score or a recording starts at the loop's start, and says how long it is.
  const bool is_driven = job.score || job.input.open;
  std::optional<std::int64_t> length = fixed_frames(job);
  if (!length && is_driven) length = render(job, seed, {}, progress).frames;
  const std::size_t asked = length.value_or(std::llround(kEndlessSeconds * rate));
  if (asked < kSeconds.min * rate || asked > kSeconds.max * rate)
    throw Error(fmt::format("a loop lasts {} s", describe(kSeconds)));
  if (!is_driven && !Instance(job.program).endless()) {
    throw Error("the patch falls silent, and only one that goes on can be made into a loop");
  }
  const std::size_t first = is_driven ? 0 : std::llround(kWarmUpSeconds * rate);
  const std::size_t reach =
      is_driven ? 0 : std::min<std::size_t>(asked / 2, kLongestShiftSeconds * rate);
  RenderJob longer = job;
  longer.duration_seconds = (first + asked + reach) / rate + kComparedSeconds;
  Audio audio = render_audio(longer, seed, progress);
  const std::size_t frames = length_in_rhythm(audio, first, asked, reach);
  // What a score starts with must not be faded in slowly.
  const double window_seconds = is_driven ? kSeconds.min / kSeamWindows : kWindowSeconds;
  const std::size_t size =
      std::bit_floor(std::min<std::size_t>(frames / kSeamWindows, 1.01 * window_seconds * rate));
  for (std::vector<float>& x : audio.channels) {
    const std::span loop = std::span(x).subspan(first);
    blend(loop.subspan(frames, kSeamWindows * size), loop.first(kSeamWindows * size), size);
    x = {loop.begin(), loop.begin() + frames};
  }
  return audio;
}

}  // namespace thrum
