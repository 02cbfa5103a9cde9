// The distribution of peak levels in wide bands. The paper's statistics are met as well by blips
// in single bands as by a crack across many, so without these a fire gurgles.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "analysis/measure/texture/analytic.h"

namespace thrum::texture {

class Peaks {
 public:
  // Eight bands alone, and three runs of them, whose geometric mean is high only where all peak.
  static constexpr int kGroups = 11;
  // A level is the highest sample of an envelope frame, or the RMS of 1 or 8 frames.
  static constexpr int kScales = 3;
  // The levels are sorted and averaged in groups: the lower half, the next quarter, and so on.
  static constexpr int kRanks = 13;
  static constexpr int kCount = kGroups * kScales * kRanks;

  // From what measure() gave: the highest samples over the loudest 20 ms, in the widest band.
  static double crest(std::span<const double> values);

  explicit Peaks(int frames);

  void measure(std::span<const Bin> sound, std::span<double> out);

  // Adds to `sum` the gradient with respect to the last sound. Once for each call of measure().
  void add_gradient(std::span<const double> slopes, std::span<Bin> sum);

 private:
  struct Level {
    float amplitude;
    int begin;  // the samples that it is the RMS of
    int size;
    float slope = 0;  // of the loss, with respect to the logarithm of the amplitude
  };
  struct Band {
    Filter filter;
    Analytic signal;
    std::array<std::vector<Level>, kScales> levels{};
  };

  struct Ranked {
    float amplitude;
    int index;
  };

  void find_levels(Band& band) const;
  void rank(int group, int scale);

  int frames_;
  std::vector<Band> bands_;
  std::array<std::array<std::vector<Ranked>, kScales>, kGroups> ranked_;  // highest first
  std::vector<float> factors_;
  Transforms transforms_;
};

}  // namespace thrum::texture
