#include "analysis/measure/resemblance.h"

#include <bit>

#include "analysis/measure/series.h"
#include "base/audio/levels.h"

namespace thrum {
namespace {

constexpr double kOuterShare = 0.05;
constexpr double kFaintestPart = 1e-3;
constexpr double kSlopeSeconds = 1.0 / 16000;

constexpr double kPieceSeconds = 0.1;
constexpr std::size_t kPieces = 3;
// Unrelated noises reach about 0.1.
constexpr float kReplayCorrelation = 0.5;
// Above this, lossy codecs leave nothing to compare.
constexpr double kHighestShare = 1.0 / 3;  // of the spectrum

// Divides the spectrum by its own smoothed magnitude.
std::vector<float> whitened(std::span<const float> x) {
  RealFft fft(std::bit_ceil(x.size() + 64));
  std::vector<std::complex<float>> spectrum(fft.bins());
  fft.forward(x, spectrum);
  std::vector<double> totals{0};
  for (const std::complex<float>& bin : spectrum) totals.push_back(totals.back() + std::norm(bin));
  const std::size_t reach = spectrum.size() / 2000 + 4;
  const double floor = 1e-4 * totals.back() * reach / spectrum.size() + 1e-30;
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    const double around =
        totals[std::min(spectrum.size(), bin + reach)] - totals[bin - std::min(bin, reach)];
    spectrum[bin] *=
        bin > kHighestShare * spectrum.size() ? 0 : 1 / std::sqrt((around + floor) * fft.size());
  }
  std::vector<float> result(x.size());
  fft.inverse(spectrum, result);
  return result;
}

}  // namespace

Course::Course(std::span<const float> samples, double rate) {
  std::vector<double> totals{0};
  for (const double sample : samples) totals.push_back(totals.back() + sample * sample);
  const auto place = [&](double share) {
    return std::ranges::lower_bound(totals, share * totals.back()) - totals.begin();
  };
  const std::ptrdiff_t begin = std::max<std::ptrdiff_t>(0, place(kOuterShare) - 1);
  const std::ptrdiff_t frames = std::max<std::ptrdiff_t>(1, place(1 - kOuterShare) - begin);
  seconds = frames / rate;

  const auto total_at = [&](std::size_t part) {
    return totals[std::clamp<std::ptrdiff_t>(
        begin - frames / 4 + 2 * frames * static_cast<std::ptrdiff_t>(part) / std::ssize(levels_db),
        0, samples.size())];
  };
  for (std::size_t part = 0; part < levels_db.size(); ++part)
    levels_db[part] = total_at(part + 1) - total_at(part);
  const double loudest = std::ranges::max(levels_db) + 1e-30;
  for (double& level : levels_db) level = decibels(level / loudest + kFaintestPart);

  const auto step = static_cast<std::size_t>(kPieceSeconds * rate);
  std::vector<double> pieces;
  for (std::size_t end = step; end < totals.size(); end += step / 2)
    pieces.push_back(totals[end] - totals[end - step]);
  if (!pieces.empty())
    swing_db = -decibels(quantile(pieces, 0.1) / (quantile(pieces, 0.9) + 1e-30) + kFaintestPart);

  // The slope between the means of two short runs, so that the rate does not matter.
  const std::size_t lag = std::max(1L, std::lround(kSlopeSeconds * rate));
  double squares = 1e-30;
  double fourths = 1e-60;
  for (std::size_t n = 0; n + 2 * lag <= samples.size(); ++n) {
    const double slope = sum(samples.subspan(n + lag, lag)) - sum(samples.subspan(n, lag));
    squares += slope * slope;
    fourths += slope * slope * slope * slope;
  }
  kurtosis_db = decibels(fourths * (place(0.999) - place(0.001) + 1) / (squares * squares));
}

ReplayFinder::ReplayFinder(std::span<const float> recording, double rate)
    : piece_(std::min<std::size_t>(recording.size(), kPieceSeconds * rate)),
      fft_(std::bit_ceil(recording.size() + 2 * piece_ + 2)),
      spectrum_(fft_.bins()) {
  std::vector<float> x = whitened(recording);
  x.insert(x.begin(), piece_, 0);
  x.resize(x.size() + piece_);
  fft_.forward(x, spectrum_);
  const double floor = 1e-5 * energy_of(x) + 1e-30;
  double energy = 0;
  for (std::size_t n = 0; n + piece_ < x.size(); ++n) {
    norms_.push_back(static_cast<float>(std::sqrt(std::max(energy, floor))));
    energy += x[n + piece_] * x[n + piece_] - x[n] * x[n];
  }
}

double ReplayFinder::replayed_share(std::span<const float> sound) {
  const std::size_t size = std::min(piece_, sound.size());
  std::vector<std::pair<double, std::size_t>> pieces;
  for (std::size_t at = 0; at + size <= sound.size(); at += size) {
    pieces.emplace_back(energy_of(sound.subspan(at, size)), at);
  }
  std::ranges::sort(pieces, std::greater());
  pieces.resize(std::min(pieces.size(), kPieces));
  std::erase_if(pieces,
                [top = pieces[0].first](const auto& piece) { return piece.first < top / 100; });
  const std::vector<float> white = whitened(sound);
  std::vector<std::complex<float>> spectrum(fft_.bins());
  std::vector<float> products(norms_.size());
  double found = 0;
  for (const auto& [energy, at] : pieces) {
    const auto piece = std::span(white).subspan(at, size);
    fft_.forward(piece, spectrum);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
      spectrum[bin] = std::conj(spectrum[bin]) * spectrum_[bin];
    fft_.inverse(spectrum, products);
    const double threshold = kReplayCorrelation * std::sqrt(energy_of(piece)) * fft_.size();
    const auto differs = [&](float product, float norm) {
      return std::abs(product) <= threshold * norm;
    };
    found += std::ranges::equal(products, norms_, differs) ? 0 : 1;
  }
  return found / pieces.size();
}

}  // namespace thrum
