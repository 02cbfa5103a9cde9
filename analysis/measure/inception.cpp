#include "analysis/measure/inception.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/measure/series.h"
#include "analysis/measure/sound_windows.h"
#include "nodes/dsp/core/band_scale.h"
#include "nodes/dsp/core/stft.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::inception {
namespace {

constexpr double kRate = 32000;
constexpr int kFrameSize = 1024;
constexpr double kLowestHz = 30;
// Codecs and resamplers differ above this, and a classifier would learn that.
constexpr double kHighestHz = 14000;

// [frame][band]. A band that is narrower than a bin has that bin.
std::vector<double> band_powers(Stft& stft, std::span<const float> samples, std::size_t begin) {
  const std::vector<double> edges =
      band_edges(BandScale::kErb, kInputSize.columns, kLowestHz, kHighestHz);
  const auto bin = [&](int edge) { return std::lround(edges[edge] * kFrameSize / kRate); };
  std::vector<double> powers;
  for (int row = 0; row < kInputSize.rows; ++row) {
    const std::size_t offset = std::lround(row * kWindowSeconds * kRate / kInputSize.rows);
    const std::span<const float> bins = stft.power_at(samples, begin + offset);
    for (int band = 0; band < kInputSize.columns; ++band) {
      const auto end = std::max(bin(band) + 1, bin(band + 1));
      powers.push_back(std::accumulate(bins.begin() + bin(band), bins.begin() + end, 1e-30));
    }
  }
  return powers;
}

}  // namespace

std::vector<Grid> spectrograms(std::span<const float> samples, double rate) {
  const SoundWindows sound = find_windows(resample(samples, rate, kRate), kRate);
  Stft stft(kFrameSize);
  std::vector<Grid> all;
  for (const SoundWindows::Window& window : sound.windows) {
    const std::vector<double> powers = band_powers(stft, sound.samples, window.begin);
    const double loudest = std::ranges::max(powers);
    Grid& grid = all.emplace_back(kInputSize, kInputChannels);
    for (int row = 0; row < kInputSize.rows; ++row) {
      for (int band = 0; band < kInputSize.columns; ++band) {
        const double level_db = decibels(powers[row * kInputSize.columns + band] / loudest);
        const std::span<float> cell = grid.cell(row, band);
        cell[0] = static_cast<float>(std::max(-1.0, 1 + 2 * level_db / kRangeDb));
        cell[1] = 2.0F * band / (kInputSize.columns - 1) - 1;
      }
    }
  }
  return all;
}

std::vector<Layer> layers() {
  std::vector<Layer> all{{"stem", kInputChannels, kStemChannels, 3}};
  int in = kStemChannels;
  for (std::size_t block = 0; block < kBlockChannels.size(); ++block) {
    const std::string name = block_name(block);
    const int branch = kBlockChannels[block] / 4;
    all.insert(all.end(), {{name + ".point", in, branch, 1},
                           {name + ".near", in, branch, 3},
                           {name + ".far1", in, branch, 3},
                           {name + ".far2", branch, branch, 3},
                           {name + ".pool", in, branch, 1}});
    in = kBlockChannels[block];
  }
  return all;
}

}  // namespace thrum::inception
