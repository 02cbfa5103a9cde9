#include "analysis/fit/modal/search.h"
#include "analysis/measure/series.h"

#include <bit>
#include <utility>

namespace thrum::modal {
namespace {

using std::numbers::pi;

constexpr double kScaleRatio = 3;
constexpr double kBandsPerOctave = 2;
constexpr double kLowestBandHz = 250;
// The strongest partial in noise holds about 2 ln(frames) times the noise's power.
constexpr double kNoiseMargin = 32;
// Of the sound's energy: 70 dB down.
constexpr double kMinShare = 1e-7;
// Weaker peaks wait for a later round, since refining the strong ones may remove them.
constexpr double kRoundRange = 0.03;

}  // namespace

Search::Search(const Problem& problem, std::size_t recorded, double rate)
    : problem_(problem), recorded_(recorded), rate_(rate) {
  const std::vector<float>& sound = problem.sound;
  min_error_reduction_ = kMinShare * energy_of(sound);
  for (double damping = std::max(1.5 / sound.size(), problem.bounds.min_damping);
       scales_.empty() || damping < problem.bounds.max_damping; damping *= kScaleRatio) {
    std::vector<float> window(std::min<double>(sound.size(), 4.5 / damping + 1));
    double value = std::sqrt(2 * damping / -std::expm1(-2 * damping * window.size()));
    const double step = std::exp(-damping);
    for (float& sample : window) sample = std::exchange(value, value * step);
    const std::size_t size = std::bit_ceil(window.size() * 3 / 2 + 16);
    scales_.push_back({damping, std::move(window), RealFft(size)});
  }
  samples_.resize(sound.size());
  spectrum_.resize(scales_[0].fft.bins());
  weigh_bands();
}

std::size_t Search::band_of(double angle) const {
  return kBandsPerOctave * std::log2(1 + angle * rate_ / (2 * pi * kLowestBandHz));
}

// A band's weight falls with the fourth root of its energy. Plain least squares would spend every
// partial on the loudest ring and none on quiet overtones, which are heard all the same.
void Search::weigh_bands() {
  RealFft& fft = scales_[0].fft;
  fft.forward(problem_.sound, spectrum_);
  std::vector<double> energies(band_of(pi) + 1);
  for (std::size_t bin = 0; bin + 1 < fft.bins(); ++bin) {
    energies[band_of(2 * pi * bin / fft.size())] += std::norm(spectrum_[bin]);
  }
  const double most = std::ranges::max(energies) + 1e-30;
  for (const double energy : energies)
    band_weights_.push_back(std::pow(energy / most + 1e-4, -0.25));
}

double Search::priority(const Partial& partial) const {
  // The ear's own roll-off, so that rumble and ultrasound do not count as quiet bands.
  const double hz = partial.angle * rate_ / (2 * pi);
  const double heard = 1 / ((1 + std::pow(150 / hz, 2)) * (1 + std::pow(hz / 14000, 8)));
  return partial.error_reduction * std::max(1.0, heard * band_weights_[band_of(partial.angle)]);
}

bool Search::negligible(const Partial& partial) const {
  return partial.error_reduction <
         std::max(min_error_reduction_, kNoiseMargin * band_noise_[band_of(partial.angle)]);
}

// The residual's power in each band at the end of the recording.
void Search::measure_noise() {
  const std::size_t frames = std::min<std::size_t>(recorded_ / 4, rate_ / 2);
  RealFft fft(std::bit_ceil(frames + 2));
  for (std::size_t n = 0; n < frames; ++n) {
    const double window = std::sin(pi * (n + 0.5) / frames) * std::sqrt(2.0 / frames);
    samples_[n] = window * problem_.residual[recorded_ - frames + n];
  }
  fft.forward(std::span(samples_).first(frames), spectrum_);
  std::vector<std::vector<float>> bands(band_weights_.size());
  for (std::size_t bin = 0; bin + 1 < fft.bins(); ++bin) {
    bands[band_of(2 * pi * bin / fft.size())].push_back(std::norm(spectrum_[bin]));
  }
  band_noise_.clear();
  for (const std::vector<float>& powers : bands) {
    band_noise_.push_back(powers.size() < 8 ? 0 : median(powers) / std::numbers::ln2);
  }
}

void Search::add_peaks(Scale& scale, std::vector<Partial>& peaks) {
  const std::size_t frames = scale.window.size();
  for (std::size_t n = 0; n < frames; ++n) samples_[n] = scale.window[n] * problem_.residual[n];
  scale.fft.forward(std::span(samples_).first(frames), spectrum_);
  const auto error_reduction = [&](std::size_t bin) { return 2.0 * std::norm(spectrum_[bin]); };
  for (std::size_t bin = 1; bin + 1 < scale.fft.bins(); ++bin) {
    const double here = error_reduction(bin);
    if (here <= min_error_reduction_ || here <= error_reduction(bin - 1) ||
        here < error_reduction(bin + 1))
      continue;
    const double shift = (error_reduction(bin + 1) - error_reduction(bin - 1)) /
                         (2 * (2 * here - error_reduction(bin - 1) - error_reduction(bin + 1)));
    const double angle = 2 * pi * (bin + shift) / scale.fft.size();
    const Partial peak{.angle = angle, .damping = scale.damping, .error_reduction = here};
    Partial bounded = peak;
    problem_.bounds.apply(bounded);
    if (bounded.exponent() != peak.exponent()) continue;
    if (!negligible(peak)) peaks.push_back(peak);
  }
}

std::vector<Partial> Search::find(std::size_t count) {
  measure_noise();
  std::vector<Partial> peaks;
  for (Scale& scale : scales_) add_peaks(scale, peaks);
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(peaks.size());
  for (const Partial& peak : peaks) order.emplace_back(priority(peak), order.size());
  std::ranges::sort(order, std::greater());

  std::vector<Partial> found;
  for (const auto& [rank, index] : order) {
    if (found.size() == count || rank < kRoundRange * order[0].first) break;
    const Partial& peak = peaks[index];
    double leaked = 0;
    for (const Partial& other : found) leaked += overlap(peak, other) * other.error_reduction;
    if (leaked < 0.1 * peak.error_reduction) found.push_back(peak);
  }
  return found;
}

}  // namespace thrum::modal
