// The mean square of Gaussian noise with n degrees of freedom has the negative log-likelihood
// n log(mean), less a constant. Each step or tile costs a fixed penalty beside that.
#include "analysis/fit/gesture/noise.h"

#include <cmath>
#include <numbers>
#include <queue>

#include "analysis/measure/series.h"
#include "nodes/dsp/core/stft.h"
#include "nodes/dsp/core/window.h"

namespace thrum::gesture {
namespace {

constexpr double kFloor = 1e-9;       // 90 dB under the peak
constexpr double kFaintPower = 1e-7;  // from here down, a spectrum's shape counts for less
constexpr double kTilePenalty = 1.4;
// The ear would not follow more detail in a wide band than in one of this width.
constexpr double kWidestBandHz = 110;
// A band against an even spectrum; and all of a frame's bands against the envelope, which lags a
// little and so falls short just before an attack.
constexpr double kMinRatio = 1e-5;
constexpr double kMaxFrameRatio = 2.5;
// Of each degree of freedom: steps of less than about 0.7 dB are never kept.
constexpr double kInaudibleGain = 0.006;
// For the borders that all layers share. A wide layer counts no more than one of this width.
constexpr double kWidestSharedHz = 1500;
constexpr double kSharedBorderPenalty = 1.9;
constexpr double kSharedStepPenalty = 0.5;
constexpr double kAttackCycles = 0.4;  // of the bandwidth
constexpr double kLongestAttackTicks = 16;
constexpr double kAttackRatio = 100;  // of power, from one cell to the next
constexpr int kSharedCellTicks = 4;
constexpr int kSurroundingTicks = 480;

// A fourth-order Butterworth filter.
void filter(std::vector<double>& x, double freq_hz, double rate, bool is_highpass) {
  const double angle = 2 * std::numbers::pi * freq_hz / rate;
  for (const double q : {0.5411961, 1.3065630}) {
    const double alpha = std::sin(angle) / (2 * q);
    const double a1 = -2 * std::cos(angle) / (1 + alpha);
    const double a2 = (1 - alpha) / (1 + alpha);
    const double b0 = (is_highpass ? 1 - a1 + a2 : 1 + a1 + a2) / 4;
    const double b1 = is_highpass ? -2 * b0 : 2 * b0;
    double s1 = 0;
    double s2 = 0;
    for (double& sample : x) {
      const double in = sample + 1e-20;  // keeps denormals out of a silent tail
      sample = b0 * in + s1;
      s1 = b1 * in - a1 * sample + s2;
      s2 = b0 * in - a2 * sample;
    }
  }
}

int level_db(double power) {
  return std::clamp<int>(std::lround(decibels(power + 1e-30)), kSilentDb, kLoudestDb);
}

// Appends the mean square in each band of the layer, from those in each bin.
void add_bands(std::span<const float> bins, double bin_hz, const LayerShape& shape,
               std::vector<float>& out) {
  const double width = (shape.high_hz - shape.low_hz) / shape.bands / bin_hz;
  for (int band = 0; band < shape.bands; ++band) {
    const double low = shape.low_hz / bin_hz + band * width + 0.5;
    double power = 0;
    for (auto bin = static_cast<std::size_t>(low); bin < low + width && bin < bins.size(); ++bin) {
      power += bins[bin] * (std::min(low + width, bin + 1.0) - std::max(low, 1.0 * bin));
    }
    out.push_back(static_cast<float>(power));
  }
}

// Of each frame, averaged by the frames' amplitudes.
double bandwidth_hz(std::span<const float> spectrogram, const LayerShape& shape) {
  double bands = 0;
  double weights = 1e-30;
  for (std::size_t at = 0; at < spectrogram.size(); at += shape.bands) {
    const auto frame = spectrogram.subspan(at, shape.bands);
    const double total = sum(frame);
    double squares = 1e-60;
    for (const double power : frame) squares += power * power;
    bands += std::sqrt(total) * total * total / squares;
    weights += std::sqrt(total);
  }
  return std::max(1.0, bands / weights) * (shape.high_hz - shape.low_hz) / shape.bands;
}

// Divides cells into steps by merging the neighbours that lose least by it.
class Segmenter {
 public:
  // `freedom` is each cell's degrees of freedom.
  Segmenter(std::span<const double> cells, double freedom)
      : freedom_(freedom), segments_(cells.size()) {
    for (int i = 0; i < count(); ++i) segments_[i] = {1, cells[i], i - 1};
  }

  // `penalty(cell)` is what a border before that cell must be worth to stay.
  template <class Penalty>
  void merge(Penalty penalty) {
    using Merge = std::tuple<double, int, int>;  // the loss, the first cell, and the cells
    std::priority_queue<Merge, std::vector<Merge>, std::greater<>> merges;
    const auto offer = [&](int first) {
      if (first < 0 || first + segments_[first].cells == count()) return;
      const Segment& a = segments_[first];
      const Segment& b = segments_[first + a.cells];
      const Segment both{a.cells + b.cells, a.sum + b.sum, 0};
      const double loss = freedom_ * (both.cost() - a.cost() - b.cost());
      if (loss <
          penalty(first + a.cells) + kInaudibleGain * freedom_ * std::min(a.cells, b.cells)) {
        merges.emplace(loss, first, both.cells);
      }
    };
    for (int i = 0; i < count(); i += segments_[i].cells) offer(i);
    while (!merges.empty()) {
      const auto [loss, first, length] = merges.top();
      merges.pop();
      Segment& a = segments_[first];
      if (a.cells == 0 || first + a.cells == count()) continue;
      Segment& b = segments_[first + a.cells];
      if (a.cells + b.cells != length) continue;
      a = {length, a.sum + b.sum, a.before};
      b.cells = 0;
      if (first + length < count()) segments_[first + length].before = first;
      offer(a.before);
      offer(first);
    }
  }

  std::vector<Step> steps() const {
    std::vector<Step> steps;
    for (int i = 0; i < count(); i += segments_[i].cells) {
      const double power = segments_[i].sum / segments_[i].cells;
      steps.push_back({segments_[i].cells, power < kFloor ? kSilentDb : level_db(power)});
    }
    return steps;
  }

 private:
  struct Segment {
    int cells;
    double sum;
    int before;

    double cost() const { return cells * std::log(sum / cells + kFloor); }
  };

  int count() const { return static_cast<int>(segments_.size()); }

  double freedom_;
  std::vector<Segment> segments_;  // by their first cells
};

// A long cell in which an attack begins would sound from its start, so the next takes its energy.
void delay_split_attacks(std::vector<double>& cells) {
  for (std::size_t i = 1; i + 1 < cells.size(); ++i) {
    if (cells[i] < kAttackRatio * cells[i - 1] || cells[i + 1] < cells[i]) continue;
    cells[i + 1] += cells[i] - cells[i - 1];
    cells[i] = cells[i - 1];
    ++i;
  }
}

// Faster noise has more chances to look like a step.
double step_penalty(double bandwidth_hz) { return 2 + 0.45 * std::log2(1 + bandwidth_hz / 100); }

// Each cell over the mean of those around it.
std::vector<double> against_surroundings(std::span<const double> cells, int reach) {
  std::vector<double> totals{0};
  for (const double cell : cells) totals.push_back(totals.back() + cell);
  std::vector<double> ratios(cells.size());
  for (int i = 0; i < std::ssize(cells); ++i) {
    const int begin = std::max(0, i - reach);
    const int end = std::min<int>(cells.size(), i + reach + 1);
    ratios[i] =
        (cells[i] + kFaintPower) / ((totals[end] - totals[begin]) / (end - begin) + kFaintPower);
  }
  return ratios;
}

// The envelope's mean square under each frame's window.
std::vector<double> frame_powers(std::span<const Step> steps, int cell_ticks, int hop, int frames) {
  std::vector<double> powers(frames + 1);
  std::vector<double> weights(hop);
  for (int tick = 0; tick < hop; ++tick) weights[tick] = std::pow(hann_fade((tick + 0.5) / hop), 2);
  const double total = 2 * sum(weights);
  int tick = 0;
  for (const Step& step : steps) {
    const double power =
        step.level_db == kSilentDb ? 0 : std::pow(10, step.level_db / 10.0) / total;
    for (const int end = std::min(tick + step.cells * cell_ticks, frames * hop); tick < end;
         ++tick) {
      powers[tick / hop] += power * weights[hop - 1 - tick % hop];
      powers[tick / hop + 1] += power * weights[tick % hop];
    }
  }
  return powers;
}

// Finds the best of all tilings that halve a spectrogram again and again.
class Tiler {
 public:
  Tiler(std::span<const float> spectrogram, std::span<const double> envelope, int bands,
        double freedom, double penalty)
      : whole_{0, static_cast<int>(spectrogram.size()) / bands, 0, bands},
        penalty_(penalty),
        weights_(whole_.frames + 1),
        sums_(weights_.size() * (bands + 1)),
        choices_(std::size_t{2} * std::bit_ceil(weights_.size()) * 2 * bands) {
    for (int frame = 0; frame < whole_.frames; ++frame) {
      const auto powers = spectrogram.subspan(static_cast<std::size_t>(frame) * bands, bands);
      const double expected = std::max(envelope[frame], sum(powers) / kMaxFrameRatio) + 1e-30;
      const double weight = freedom * envelope[frame] / (envelope[frame] + kFaintPower) + 1e-9;
      weights_[frame + 1] = weights_[frame] + weight;
      double row = 0;
      for (int band = 0; band < bands; ++band) {
        row += weight * (bands * powers[band] / expected + kMinRatio);
        sums_[(frame + 1) * (bands + 1) + band + 1] = sums_[frame * (bands + 1) + band + 1] + row;
      }
    }
    gain_ = leaf_cost(whole_) - cost(whole_, 1, 1);
  }

  // Over a single tile.
  double gain() const { return gain_; }

  std::vector<Tiling> tiling() const {
    std::vector<Tiling> nodes;
    collect(whole_, 1, 1, nodes);
    return nodes;
  }

 private:
  struct Choice {
    double cost = NAN;
    Tiling::Split split = Tiling::Split::kNone;
  };

  double weight(const Tile& tile) const {
    return tile.bands * (weights_[tile.frame + tile.frames] - weights_[tile.frame]);
  }

  double ratio(const Tile& tile) const {
    const auto above = [&](int frame) {
      const double* row = &sums_[frame * (whole_.bands + 1) + tile.band];
      return row[tile.bands] - row[0];
    };
    return std::max(kMinRatio,
                    (above(tile.frame + tile.frames) - above(tile.frame)) / weight(tile));
  }

  double leaf_cost(const Tile& tile) const {
    return weight(tile) * std::log(ratio(tile)) + penalty_;
  }

  // A tile is known by its places in two binary heaps, one for each axis.
  std::size_t index(std::size_t in_time, std::size_t in_frequency) const {
    return in_time * 2 * whole_.bands + in_frequency;
  }

  double cost(const Tile& tile, std::size_t in_time, std::size_t in_frequency) {
    Choice& best = choices_[index(in_time, in_frequency)];
    if (!std::isnan(best.cost)) return best.cost;
    best.cost = leaf_cost(tile);
    const auto offer = [&](double cost, Tiling::Split split) {
      if (cost < best.cost) best = {cost, split};
    };
    if (tile.frames > 1) {
      const auto [early, late] = tile.halves_in_time();
      offer(cost(early, 2 * in_time, in_frequency) + cost(late, 2 * in_time + 1, in_frequency),
            Tiling::Split::kTime);
    }
    if (tile.bands > 1) {
      const auto [low, high] = tile.halves_in_frequency();
      offer(cost(low, in_time, 2 * in_frequency) + cost(high, in_time, 2 * in_frequency + 1),
            Tiling::Split::kFrequency);
    }
    return best.cost;
  }

  void collect(const Tile& tile, std::size_t in_time, std::size_t in_frequency,
               std::vector<Tiling>& nodes) const {
    const Tiling::Split split = choices_[index(in_time, in_frequency)].split;
    nodes.push_back({split, level_db(ratio(tile))});
    for (std::size_t half = 0; half < 2; ++half) {
      if (split == Tiling::Split::kTime) {
        collect(tile.halves_in_time()[half], 2 * in_time + half, in_frequency, nodes);
      } else if (split == Tiling::Split::kFrequency) {
        collect(tile.halves_in_frequency()[half], in_time, 2 * in_frequency + half, nodes);
      }
    }
  }

  Tile whole_;
  double penalty_;
  // Running totals, over frames, and over frames and bands.
  std::vector<double> weights_;
  std::vector<double> sums_;
  std::vector<Choice> choices_;
  double gain_ = 0;
};

}  // namespace

std::vector<double> cell_powers(std::span<const float> samples, double rate, double low_hz,
                                double high_hz, int cell_ticks) {
  const double cell_frames = cell_ticks * rate / kTickRate;
  std::vector<double> cells(static_cast<std::size_t>(std::ceil(samples.size() / cell_frames)));
  if (low_hz > 0.48 * rate) return cells;
  std::vector<double> x(samples.begin(), samples.end());
  filter(x, low_hz, rate, true);
  if (high_hz < 0.48 * rate) filter(x, high_hz, rate, false);
  for (std::size_t n = 0; n < x.size(); ++n) {
    cells[static_cast<std::size_t>(n / cell_frames)] += x[n] * x[n] / cell_frames;
  }
  return cells;
}

NoiseAnalysis::NoiseAnalysis(std::span<const float> samples, double rate, int ticks) {
  for (int window = 0; window < kWindows; ++window) {
    const int size = window_frames(window, rate);
    Stft stft(size, std::sqrt(16.0F / 3) / static_cast<float>(size));
    for (int frame = 0; frame < Take{ticks}.frames(window); ++frame) {
      const auto bins =
          stft.power_at(samples, std::lround(frame * hop_ticks(window) * rate / kTickRate));
      for (std::size_t i = 0; i < kLayers.size(); ++i) {
        add_bands(bins, rate / size, kLayers[i], layers_[i].spectrograms[window]);
      }
    }
  }
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    const LayerShape& shape = kLayers[i];
    Measured& layer = layers_[i];
    layer.cells = cell_powers(samples, rate, shape.low_hz, shape.high_hz, shape.cell_ticks);
    layer.cells.resize(std::min<std::size_t>(layer.cells.size(), ticks / shape.cell_ticks + 1));
    if (shape.cell_ticks > kLongestAttackTicks) delay_split_attacks(layer.cells);
    // One frame's spectrum is rougher than the noise's own, which halves the estimate.
    layer.bandwidth_hz = std::min(shape.high_hz - shape.low_hz,
                                  1.5 * bandwidth_hz(layer.spectrograms.back(), shape));
  }
}

// A pulse that is too weak to prove itself in any one layer may show in all of them together.
std::vector<int> NoiseAnalysis::shared_borders(double coarseness) const {
  std::vector<double> together(
      layers_.back().cells.size() * kLayers.back().cell_ticks / kSharedCellTicks + 1);
  double bandwidth_hz = 0;
  for (const Measured& layer : layers_)
    bandwidth_hz += std::min(layer.bandwidth_hz, kWidestSharedHz);
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    const int cell_ticks = kLayers[i].cell_ticks;
    const std::vector<double> ratios =
        against_surroundings(layers_[i].cells, kSurroundingTicks / cell_ticks);
    const double weight =
        std::min(layers_[i].bandwidth_hz, kWidestSharedHz) / bandwidth_hz / kSharedCellTicks;
    for (std::size_t tick = 0; tick < together.size() * kSharedCellTicks; ++tick) {
      together[tick / kSharedCellTicks] +=
          weight * ratios[std::min(tick / cell_ticks, ratios.size() - 1)];
    }
  }
  Segmenter segmenter(together, bandwidth_hz * kSharedCellTicks / kTickRate);
  const double penalty = coarseness * kSharedBorderPenalty;
  segmenter.merge([&](int /*cell*/) { return penalty; });
  std::vector<int> borders;
  int tick = 0;
  for (const Step& step : segmenter.steps())
    borders.push_back(tick += step.cells * kSharedCellTicks);
  return borders;
}

Layers NoiseAnalysis::fit(double coarseness) const {
  const std::vector<int> borders = shared_borders(coarseness);
  Layers layers;
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    const LayerShape& shape = kLayers[i];
    const Measured& measured = layers_[i];
    Layer& layer = layers[i];
    std::vector<bool> is_shared(measured.cells.size() + 1);
    for (const int tick : borders) {
      is_shared[std::min<std::size_t>(measured.cells.size(),
                                      (tick + shape.cell_ticks / 2) / shape.cell_ticks)] = true;
    }
    const double penalty = coarseness * step_penalty(measured.bandwidth_hz);
    // A narrow layer could never show a pulse by itself, so it takes the others' word for it.
    const double shared =
        coarseness * kSharedStepPenalty * std::min(1.0, measured.bandwidth_hz / kWidestSharedHz);
    Segmenter segmenter(measured.cells, measured.bandwidth_hz * shape.cell_ticks / kTickRate);
    segmenter.merge([&](int cell) { return is_shared[cell] ? -INFINITY : penalty; });
    segmenter.merge([&](int cell) { return is_shared[cell] ? shared : penalty; });
    layer.steps = segmenter.steps();
    // A quicker attack would spread a narrow sound over its neighbours, as a click.
    layer.attack_ticks = std::max<int>(
        shape.cell_ticks / 2,
        std::min(kLongestAttackTicks, kAttackCycles * kTickRate / measured.bandwidth_hz));
    const double band_hz = std::min(kWidestBandHz, (shape.high_hz - shape.low_hz) / shape.bands);
    double best_gain = -1;
    for (int window = kWindows - 1; window >= shape.min_window; --window) {
      const std::vector<float>& spectrogram = measured.spectrograms[window];
      const int frames = static_cast<int>(spectrogram.size()) / shape.bands;
      const int hop = hop_ticks(window);
      const Tiler tiler(spectrogram, frame_powers(layer.steps, shape.cell_ticks, hop, frames),
                        shape.bands, band_hz * hop / kTickRate, coarseness * kTilePenalty);
      if (tiler.gain() <= best_gain) continue;
      best_gain = tiler.gain();
      layer.window = window;
      layer.tiling = tiler.tiling();
    }
  }
  return layers;
}

Take room_take(const Room& room, double gain) {
  constexpr double kFreedom = 30;
  Take take{2};  // past the envelopes' attacks
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    std::vector<float> bands;
    add_bands(room.powers, room.bin_hz, kLayers[i], bands);
    const double power = gain * gain * sum(bands);
    for (float& band : bands) band *= gain * gain;
    take.layers[i] = {
        .steps = {{1, level_db(power)}},
        .tiling =
            Tiler(bands, std::array{power}, kLayers[i].bands, kFreedom, kTilePenalty).tiling()};
  }
  return take;
}

}  // namespace thrum::gesture
