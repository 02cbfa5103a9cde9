// The sound is demodulated along the path, so that the harmonic stands still, and summed in short
// blocks. A Hann window over the blocks gives its amplitude and phase; the same window two bins to
// either side, where it has no response to the harmonic, gives the noise.
#include "analysis/fit/gesture/heterodyne.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

namespace thrum::gesture {
namespace {

using Complex = std::complex<double>;

constexpr double kTurn = 2 * std::numbers::pi;
constexpr int kBlock = 16;
constexpr int kMaxMeasuredHarmonics = 80;
constexpr double kHighestHz = 16000;
constexpr std::size_t kMinHarmonics = 3;
// The harmonics that refine the pitch in each round. A high one is precise, but is found only once
// the pitch is nearly right.
constexpr std::array kRefiningHarmonics{6, 20};
// A partial that runs this far from its place in the series is no harmonic.
constexpr double kMaxMistuning = 0.003;
constexpr double kFaintestAmplitude = 1e-4;
// An edge is found a little after the attack begins.
constexpr double kGuardSeconds = 0.004;
constexpr double kRiseSeconds = 0.002;

struct Gate {
  double min_snr;
  std::size_t min_frames;
};
constexpr Gate kHarmonicGate{5, 6};
constexpr Gate kPartialGate{2, 3};  // its peak has already stood out
constexpr std::size_t kSmoothingFrames = 3;

// In blocks.
struct Frame {
  int centre;
  int middle;  // of its window, which keeps clear of the next edge
  double reach;
  int piece;  // the number of edges before it; -1 for the silence before the sound
  int begin;
  int end;
};

struct Reading {
  Complex value;
  std::array<double, 2> noise;  // below and above
  double centroid;
  double snr = 0;  // over the frames around it; 0 where the gate is shut
  double smoothed_power = 0;
};

class Heterodyne {
 public:
  Heterodyne(std::span<float> samples, double rate, const Path& path, const TraceOptions& options)
      : samples_(samples), rate_(rate), has_harmonics_(options.has_harmonics) {
    const auto block_at = [&](double seconds) {
      return std::clamp<int>(std::lround(seconds * rate / kBlock), 0,
                             (samples.size() - 1) / kBlock);
    };
    // An even number of periods, so that other harmonics and the places between fall on nulls.
    const auto window_at = [&](double seconds) {
      if (!has_harmonics_) return options.window_seconds;
      const double hz = path.hz_at(seconds);
      return std::max(4.0, 2 * std::ceil(options.window_seconds * hz / 2)) / hz;
    };
    const double start = path.first_seconds - window_at(path.first_seconds) / 2;
    const double stop = path.last_seconds() + window_at(path.last_seconds()) / 2;
    first_ = block_at(start - window_at(start));
    const int count = block_at(stop + window_at(stop)) + 1 - first_;
    for (int block = 0; block < count; ++block) freqs_hz_.push_back(path.hz_at(seconds(block)));

    std::vector<int> borders{0};
    for (const double edge : options.edges) {
      const int block = block_at(edge) - first_;
      if (block > borders.back() && block < count) borders.push_back(block);
    }
    borders.push_back(count);
    for (int piece = 0; piece + 1 < std::ssize(borders); ++piece) {
      const int last = std::min(borders[piece + 1] - 1, block_at(stop) - first_);
      const int guard =
          piece + 2 < std::ssize(borders) ? static_cast<int>(kGuardSeconds * rate / kBlock) : 0;
      const int end = std::max(borders[piece] + 1, borders[piece + 1] - guard);
      // The tone takes a moment to rise from a frame before the edge, or from the sound's start.
      const int risen = std::min(borders[piece + 1] - 1,
                                 borders[piece] + static_cast<int>(kRiseSeconds * rate / kBlock));
      if (piece == 0 && block_at(start) == 0 && risen > 0) frames_.push_back({0, 0, 1, -1, 0, 1});
      for (int centre = std::max(risen, block_at(start) - first_); centre <= last;) {
        const double reach = window_at(seconds(centre)) / 2 * rate / kBlock;
        const int middle = std::min(centre, end - 1);
        frames_.push_back({centre, middle, reach, piece,
                           std::max<int>(borders[piece], std::ceil(middle - reach)),
                           std::min<int>(end, middle + reach + 1)});
        const int hop = std::max(1, static_cast<int>(reach / 2));
        centre = centre < last && last - centre < 1.5 * hop ? last : centre + hop;
      }
    }
  }

  bool is_too_short() const { return frames_.size() <= kPartialGate.min_frames; }

  void refine_pitch(int harmonics) {
    std::vector<double> shifts(frames_.size());
    std::vector<double> weights(frames_.size(), 2);
    start_carrier();
    for (int number = 1; number <= std::min(harmonics, highest_harmonic()); ++number) {
      const std::vector<Reading> readings = read_next();
      for (std::size_t i = 0; i + 1 < frames_.size(); ++i) {
        const double weight =
            number * number * std::min({readings[i].snr, readings[i + 1].snr, 300.0});
        const double span = (readings[i + 1].centroid - readings[i].centroid) * kBlock / rate_;
        if (weight == 0 || frames_[i].piece != frames_[i + 1].piece || span <= 0) continue;
        const double turns = std::arg(readings[i + 1].value * std::conj(readings[i].value)) / kTurn;
        for (const std::size_t frame : {i, i + 1}) {
          shifts[frame] += weight * turns / span / number;
          weights[frame] += weight;
        }
      }
    }
    for (std::size_t i = 0; i < shifts.size(); ++i) shifts[i] /= weights[i];
    const std::vector<double> by_block = interpolate(shifts);
    for (std::size_t block = 0; block < by_block.size(); ++block) {
      freqs_hz_[block] = std::clamp(freqs_hz_[block] + by_block[block], 10.0, rate_ / 2);
    }
  }

  std::optional<Trace> extract() {
    Trace trace;
    std::vector<float> tone(carrier_re_.size());
    std::vector<double> precision(frames_.size(), 1);
    std::size_t steady = 0;
    start_carrier();
    for (int number = 1; number <= highest_harmonic(); ++number) {
      const std::vector<Reading> readings = read_next();
      const auto open =
          std::ranges::count_if(readings, [](const Reading& it) { return it.snr > 0; });
      if (open == 0 || (has_harmonics_ && is_mistuned(readings, number))) continue;
      steady += 4 * open >= std::ssize(readings) ? 1 : 0;
      for (std::size_t i = 0; i < frames_.size(); ++i)
        precision[i] += number * number * readings[i].snr;
      trace.harmonics.push_back(harmonic(number, readings));
      add_harmonic(readings, tone);
    }
    if (has_harmonics_ ? steady < kMinHarmonics : trace.harmonics.empty()) return {};
    const std::span part = samples_.subspan(static_cast<std::size_t>(first_) * kBlock);
    for (std::size_t n = 0; n < std::min(part.size(), tone.size()); ++n) part[n] -= tone[n];
    for (std::size_t i = 0; i < frames_.size(); ++i) {
      trace.seconds.push_back(seconds(frames_[i].centre));
      trace.freqs_hz.push_back(freqs_hz_[frames_[i].centre]);
      const int blocks = frames_[i].end - frames_[i].begin;
      trace.errors_hz.push_back(0.6 * rate_ / (blocks * kBlock) / std::sqrt(precision[i]));
    }
    return trace;
  }

 private:
  double seconds(int block) const { return (first_ + block) * kBlock / rate_; }

  int highest_harmonic() const {
    if (!has_harmonics_) return 1;
    return std::min<int>(kMaxMeasuredHarmonics,
                         std::min(kHighestHz, 0.47 * rate_) / std::ranges::max(freqs_hz_));
  }

  // Straight lines between the frames' values, and level beyond.
  template <class Value>
  std::vector<Value> interpolate(const std::vector<Value>& values) const {
    std::vector<Value> blocks(freqs_hz_.size() + 1, values.back());
    std::fill_n(blocks.begin(), frames_[0].centre, values[0]);
    for (std::size_t i = 0; i + 1 < frames_.size(); ++i) {
      const int span = frames_[i + 1].centre - frames_[i].centre;
      for (int n = 0; n < span; ++n) {
        blocks[frames_[i].centre + n] = values[i] + (values[i + 1] - values[i]) * (1.0 * n / span);
      }
    }
    blocks.pop_back();
    return blocks;
  }

  // Works out the fundamental's phasor for each sample, and goes back to before the first harmonic.
  void start_carrier() {
    const std::size_t size = freqs_hz_.size() * kBlock;
    carrier_re_.assign(size, 1);
    carrier_im_.assign(size, 0);
    turn_re_.resize(size);
    turn_im_.resize(size);
    cycles_.clear();
    double cycles = 0;
    for (std::size_t block = 0; block < freqs_hz_.size(); ++block) {
      cycles_.push_back(cycles);
      const double hz =
          (freqs_hz_[block] + freqs_hz_[std::min(block + 1, freqs_hz_.size() - 1)]) / 2;
      const Complex step = std::polar(1.0, kTurn * hz / rate_);
      Complex phasor = std::polar(1.0, kTurn * cycles);
      for (std::size_t n = block * kBlock; n < (block + 1) * kBlock; ++n, phasor *= step) {
        turn_re_[n] = static_cast<float>(phasor.real());
        turn_im_[n] = static_cast<float>(phasor.imag());
      }
      cycles = std::fmod(cycles + kBlock * hz / rate_, 1);
    }
  }

  // Each sample is shared between the blocks on either side, which keeps far partials from
  // aliasing.
  std::vector<Complex> demodulate_next() {
    const std::span part = samples_.subspan(static_cast<std::size_t>(first_) * kBlock);
    std::vector<Complex> blocks(freqs_hz_.size() + 1);
    for (std::size_t block = 0; block < freqs_hz_.size(); ++block) {
      std::array<float, 4> sums{};
      for (std::size_t i = 0, n = block * kBlock; i < kBlock; ++i, ++n) {
        const float re = carrier_re_[n] * turn_re_[n] - carrier_im_[n] * turn_im_[n];
        const float im = carrier_re_[n] * turn_im_[n] + carrier_im_[n] * turn_re_[n];
        carrier_re_[n] = re;
        carrier_im_[n] = im;
        const float sample = n < part.size() ? part[n] / kBlock : 0;
        const float later = sample * static_cast<float>(i) / kBlock;
        sums = {sums[0] + sample * re, sums[1] - sample * im, sums[2] + later * re,
                sums[3] - later * im};
      }
      blocks[block] += Complex(sums[0] - sums[2], sums[1] - sums[3]);
      blocks[block + 1] += Complex(sums[2], sums[3]);
    }
    return blocks;
  }

  static Reading read(std::span<const Complex> blocks, const Frame& frame) {
    const Complex step = std::polar(1.0, std::numbers::pi / frame.reach);
    Complex phasor = std::polar(1.0, std::numbers::pi * (frame.begin - frame.middle) / frame.reach);
    // The sides are the sums with the cosine of two bins, plus or minus i times those with the
    // sine.
    Complex middle;
    Complex with_cosine;
    Complex with_sine;
    Complex leak;
    double weights = 0;
    double moment = 0;
    for (int block = frame.begin; block < frame.end; ++block, phasor *= step) {
      const double weight = 1 + phasor.real();
      const Complex side = weight * phasor * phasor;
      middle += weight * blocks[block];
      with_cosine += side.real() * blocks[block];
      with_sine += side.imag() * blocks[block];
      leak += side;
      weights += weight;
      moment += weight * block;
    }
    middle /= weights;
    with_cosine -= leak.real() * middle;
    with_sine = (with_sine - leak.imag() * middle) * Complex(0, 1);
    const double scale = 4 / (weights * weights);
    return {
        2.0 * middle,
        {scale * std::norm(with_cosine + with_sine), scale * std::norm(with_cosine - with_sine)},
        moment / weights};
  }

  std::vector<Reading> read_next() {
    const std::vector<Complex> blocks = demodulate_next();
    std::vector<Reading> readings;
    readings.reserve(frames_.size());
    for (const Frame& frame : frames_) readings.push_back(read(blocks, frame));
    const Gate gate = has_harmonics_ ? kHarmonicGate : kPartialGate;
    for (std::size_t i = 0; i < readings.size(); ++i) {
      std::array<double, 2> noise{1e-30, 1e-30};
      double power = 0;
      int count = 0;
      for (std::size_t j = i - std::min(i, kSmoothingFrames);
           j <= i + kSmoothingFrames && j < readings.size(); ++j) {
        if (frames_[j].piece != frames_[i].piece) continue;
        power += std::norm(readings[j].value);
        noise = {noise[0] + readings[j].noise[0], noise[1] + readings[j].noise[1]};
        ++count;
      }
      // A lone partial may have a neighbour on one side.
      const double snr =
          power / (has_harmonics_ ? (noise[0] + noise[1]) / 2 : 1.5 * std::ranges::min(noise));
      readings[i].smoothed_power = frames_[i].piece < 0 ? 0 : power / count;
      const bool is_open = snr >= gate.min_snr && std::abs(readings[i].value) > kFaintestAmplitude;
      readings[i].snr = is_open ? std::min(snr, 1e4) : 0;
    }
    // A tone fades in and out, unless the recording's end cuts it off.
    readings.front().snr = 0;
    if (std::size_t{kBlock} * (first_ + frames_.back().centre + 1) < samples_.size())
      readings.back().snr = 0;
    for (auto run = readings.begin(); run != readings.end();) {
      const auto end = std::ranges::find(run, readings.end(), 0, &Reading::snr);
      if (static_cast<std::size_t>(end - run) < gate.min_frames) {
        for (; run != end; ++run) run->snr = 0;
      }
      run = end == readings.end() ? end : end + 1;
    }
    return readings;
  }

  bool is_mistuned(std::span<const Reading> readings, int number) const {
    double turns = 0;
    double cycles = 0;
    for (std::size_t i = 0; i + 1 < readings.size(); ++i) {
      if (readings[i].snr == 0 || readings[i + 1].snr == 0 ||
          frames_[i].piece != frames_[i + 1].piece)
        continue;
      const Complex product = readings[i + 1].value * std::conj(readings[i].value);
      const double span = (readings[i + 1].centroid - readings[i].centroid) * kBlock / rate_;
      turns += std::abs(product) * std::arg(product) / kTurn;
      cycles += std::abs(product) * span * number * freqs_hz_[frames_[i].centre];
    }
    // A short stretch cannot tell its frequency so well.
    const double duration = seconds(frames_.back().centre) - seconds(frames_.front().centre);
    return std::abs(turns) > cycles * (kMaxMistuning + 0.5 / (duration * number * freqs_hz_[0]));
  }

  Trace::Harmonic harmonic(int number, std::span<const Reading> readings) const {
    // Where the gate is shut, the tone lies well under the noise, which plays in its place.
    constexpr double kShutGain = 0.2;
    std::size_t first = 0;
    std::size_t last = readings.size() - 1;
    while (first + 1 < last && readings[first].snr == 0 && readings[first + 1].snr == 0) ++first;
    while (last - 1 > first && readings[last].snr == 0 && readings[last - 1].snr == 0) --last;
    Trace::Harmonic result{number, 0, first, {}, {}};
    Complex direction;
    for (const Reading& reading : readings.subspan(first, last + 1 - first)) {
      const bool is_open = reading.snr > 0;
      result.amplitudes.push_back(is_open ? std::abs(reading.value)
                                          : kShutGain * std::sqrt(reading.smoothed_power));
      result.snrs.push_back(reading.snr);
      if (is_open) direction += reading.value * std::abs(reading.value);
    }
    const double cycles = std::arg(direction) / kTurn + 0.25 + number * cycles_[frames_[0].centre];
    result.phase = cycles - std::round(cycles);
    return result;
  }

  // Adds the harmonic that was read last.
  void add_harmonic(std::span<const Reading> readings, std::span<float> tone) const {
    std::vector<Complex> values;
    for (const Reading& reading : readings) values.push_back(reading.snr > 0 ? reading.value : 0);
    const std::vector<Complex> blocks = interpolate(values);
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      const std::complex<float> from(blocks[block]);
      const std::complex<float> to(blocks[std::min(block + 1, blocks.size() - 1)]);
      if (from == 0.0F && to == 0.0F) continue;
      for (std::size_t i = 0, n = block * kBlock; i < kBlock; ++i, ++n) {
        const std::complex<float> value = from + (to - from) * (static_cast<float>(i) / kBlock);
        tone[n] += value.real() * carrier_re_[n] - value.imag() * carrier_im_[n];
      }
    }
  }

  std::span<float> samples_;
  double rate_;
  bool has_harmonics_;
  int first_ = 0;  // the block of the sound from which all others here count
  std::vector<Frame> frames_;
  // For each block.
  std::vector<double> freqs_hz_;
  std::vector<double> cycles_;
  // For each sample: the phasors of the fundamental, and of the harmonic that was read last.
  std::vector<float> turn_re_;
  std::vector<float> turn_im_;
  std::vector<float> carrier_re_;
  std::vector<float> carrier_im_;
};

}  // namespace

std::optional<Trace> extract_tone(std::span<float> residual, double rate, const Path& path,
                                  const TraceOptions& options) {
  Heterodyne heterodyne(residual, rate, path, options);
  if (heterodyne.is_too_short()) return {};
  for (const int harmonics : kRefiningHarmonics) {
    heterodyne.refine_pitch(harmonics);
    if (!options.has_harmonics) break;
  }
  return heterodyne.extract();
}

}  // namespace thrum::gesture
