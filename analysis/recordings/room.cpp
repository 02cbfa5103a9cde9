#include "analysis/recordings/room.h"

#include <deque>

#include "analysis/measure/series.h"
#include "base/audio/levels.h"
#include "nodes/dsp/core/band_scale.h"
#include "nodes/dsp/core/stft.h"
#include "nodes/dsp/core/window.h"

namespace thrum {
namespace {

using Spectrum = std::vector<float>;

constexpr double kWindowSeconds = 0.043;
constexpr int kOverlap = 4;
constexpr int kLevelBands = 16;
// In hops of about 11 ms.
constexpr std::size_t kLevelSmoothing = 8;
constexpr std::size_t kMinQuietFrames = 18;
constexpr std::size_t kMinQuietRun = 10;
// In dB. A tail that falls through the quiet range changes by two thirds of it between its thirds.
constexpr double kQuietRangeDb = 2.5;
constexpr double kSteadyDb = 1;
constexpr double kMinContrastDb = 12;
constexpr double kNegligibleDb = -62;  // of the room's RMS, against the peak
constexpr float kDigitalSilence = 1e-7F;

// The power is smoothed over this many bins and frames to either side. Noise then seldom passes
// kOpening times its mean, so that none is left to twitter.
constexpr int kSmoothing = 2;
constexpr float kOpening = 3;

int window_size(double rate) { return 1 << std::lround(std::log2(kWindowSeconds * rate)); }

// Gives mean squares.
class Meter {
 public:
  explicit Meter(const Audio& audio)
      : audio_(audio), size_(window_size(audio.rate)), stft_(size_, std::sqrt(16.0F / 3) / size_) {}

  Spectrum at(std::size_t centre) {
    Spectrum powers(size_ / 2 + 1);
    for (const std::vector<float>& channel : audio_.channels) {
      const std::span<const float> power = stft_.power_at(channel, centre);
      for (std::size_t bin = 0; bin < powers.size(); ++bin)
        powers[bin] += power[bin] / audio_.channels.size();
    }
    return powers;
  }

 private:
  const Audio& audio_;
  int size_;
  Stft stft_;
};

// The mean over bands of their levels, which a restless rumble hardly moves.
double mean_level_db(const Spectrum& powers, std::span<const double> edges_hz, double bin_hz) {
  double total = 0;
  for (int band = 0; band < kLevelBands; ++band) {
    const auto bin = [&](int edge) {
      return powers.begin() + std::lround(edges_hz[edge] / bin_hz);
    };
    total += decibels(std::accumulate(bin(band), bin(band + 1) + 1, 1e-16));
  }
  return total / kLevelBands;
}

bool has_dropout(const Audio& audio, std::size_t begin, std::size_t frames) {
  return std::ranges::all_of(audio.channels, [&](const std::vector<float>& channel) {
    return peak_of(std::span(channel).subspan(begin, frames)) < kDigitalSilence;
  });
}

Spectrum smoothed(const Spectrum& powers) {
  Spectrum result(powers.size());
  const int bins = static_cast<int>(powers.size());
  for (int bin = 0; bin < bins; ++bin) {
    for (int other = std::max(0, bin - kSmoothing); other <= std::min(bins - 1, bin + kSmoothing);
         ++other) {
      result[bin] += powers[other];
    }
  }
  return result;
}

}  // namespace

std::optional<Room> find_room(const Audio& audio) {
  const std::size_t size = window_size(audio.rate);
  const std::size_t hop = size / kOverlap;
  Room room{audio.rate / size, Spectrum(size / 2 + 1)};
  const std::vector<double> edges_hz =
      band_edges(BandScale::kErb, kLevelBands, 40, std::min(12000.0, 0.45 * audio.rate));
  Meter meter(audio);
  // Frame i starts i hops in. Those that touch digital silence never count as quiet.
  std::vector<double> levels_db;
  double loudest = 0;
  for (std::size_t begin = 0; begin + size <= audio.frames(); begin += hop) {
    const Spectrum powers = meter.at(begin + size / 2);
    loudest = std::max(loudest, sum(powers));
    const bool is_cut =
        has_dropout(audio, begin, hop) || has_dropout(audio, begin + size - hop, hop);
    levels_db.push_back(is_cut ? INFINITY : mean_level_db(powers, edges_hz, room.bin_hz));
  }
  // Where a gate has silenced the pauses, the quietest sound that is left is not the room.
  const auto is_heard = [](double level_db) { return std::isfinite(level_db); };
  const auto first = std::ranges::find_if(levels_db, is_heard);
  const auto last = std::find_if(levels_db.rbegin(), levels_db.rend(), is_heard).base();
  if (last - first < std::ptrdiff_t{kMinQuietFrames} ||
      std::count(first, last, INFINITY) > std::ptrdiff_t{kMinQuietFrames}) {
    return {};
  }
  std::vector<double> smooth_db(levels_db.size() - kLevelSmoothing + 1);
  for (std::size_t i = 0; i < smooth_db.size(); ++i) {
    smooth_db[i] = mean(std::span(levels_db).subspan(i, kLevelSmoothing));
  }
  // Not the very lowest, which may lie in a fade.
  const double quiet_db =
      quantile(smooth_db, std::min(0.05, 0.5 * kMinQuietFrames / smooth_db.size() + 0.02)) +
      kQuietRangeDb;
  std::vector<std::size_t> quiet;
  std::span<const double> longest;
  for (std::size_t i = 0, run = 0; i < smooth_db.size(); ++i) {
    run = smooth_db[i] < quiet_db && smooth_db[i] > quiet_db - 3 * kQuietRangeDb ? run + 1 : 0;
    if (run > 0) quiet.push_back(i + kLevelSmoothing / 2);
    if (run > longest.size()) longest = std::span(smooth_db).subspan(i + 1 - run, run);
  }
  if (quiet.size() < kMinQuietFrames || longest.size() < kMinQuietRun) return {};
  const std::size_t third = longest.size() / 3;
  if (mean(longest.first(third)) - mean(longest.last(third)) > kSteadyDb) return {};

  // What still rings in one half of the quiet parts but not in the other is not the room.
  std::array halves{room.powers, room.powers};
  for (std::size_t i = 0; i < quiet.size(); ++i) {
    const Spectrum powers = meter.at(quiet[i] * hop + size / 2);
    Spectrum& half = halves[2 * i / quiet.size()];
    for (std::size_t bin = 0; bin < half.size(); ++bin) half[bin] += powers[bin] / quiet.size();
  }
  for (std::size_t bin = 0; bin < room.powers.size(); ++bin) {
    const auto [low, high] = std::minmax(halves[0][bin], halves[1][bin]);
    room.powers[bin] = low + std::min(high, 3 * low);
  }
  const double power = sum(room.powers);
  if (decibels(loudest / power) < kMinContrastDb ||
      decibels(power / std::pow(peak_of(audio), 2)) < kNegligibleDb) {
    return {};
  }
  return room;
}

void remove_room(Audio& audio, const Room& room) {
  const std::ptrdiff_t size = window_size(audio.rate);
  const std::ptrdiff_t hop = size / kOverlap;
  const auto frames = static_cast<std::ptrdiff_t>(audio.frames());
  const std::vector<float> window = hann(size);
  const Spectrum noise = smoothed(room.powers);
  RealFft fft(size);
  std::vector<float> frame(size);
  std::vector<std::complex<float>> spectrum(fft.bins());
  Meter meter(audio);
  Audio clean{audio.rate, std::vector(audio.channels.size(), std::vector<float>(frames))};
  std::deque<Spectrum> around;
  const auto measure = [&](std::ptrdiff_t centre) {
    around.push_back(smoothed(meter.at(std::clamp<std::ptrdiff_t>(centre, 0, frames - 1))));
  };
  for (int i = -kSmoothing; i < kSmoothing; ++i) measure((i - 1) * hop);
  for (std::ptrdiff_t centre = -hop; centre < frames + size / 2; centre += hop) {
    measure(centre + kSmoothing * hop);
    Spectrum gains(fft.bins());
    for (std::size_t bin = 0; bin < gains.size(); ++bin) {
      float power = 1e-30F;
      for (const Spectrum& powers : around) power += powers[bin] / around.size();
      const float share = std::min(noise[bin] / power, 1 / kOpening);
      // Hann windows twice over add up to 3/8 of the overlap.
      gains[bin] =
          std::sqrt(std::max(0.0F, (1 - share) * (1 - kOpening * share * kOpening * share))) /
          (size * kOverlap * 0.375F);
    }
    around.pop_front();
    const std::ptrdiff_t begin = centre - size / 2;
    const std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, -begin);
    const std::ptrdiff_t end = std::min(size, frames - begin);
    for (std::size_t c = 0; c < audio.channels.size(); ++c) {
      std::ranges::fill(frame, 0);
      for (std::ptrdiff_t n = first; n < end; ++n)
        frame[n] = audio.channels[c][begin + n] * window[n];
      fft.forward(frame, spectrum);
      for (std::size_t bin = 0; bin < gains.size(); ++bin) spectrum[bin] *= gains[bin];
      fft.inverse(spectrum, frame);
      for (std::ptrdiff_t n = first; n < end; ++n)
        clean.channels[c][begin + n] += frame[n] * window[n];
    }
  }
  audio = std::move(clean);
}

}  // namespace thrum
