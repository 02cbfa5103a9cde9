// Finds the partials that are most worth adding to a fit.
#pragma once

#include <cstddef>
#include <vector>

#include "analysis/fit/modal/refine.h"
#include "nodes/dsp/core/fft.h"

namespace thrum::modal {

class Search {
 public:
  // Only the first `recorded` frames of the problem's sound are real; the rest is padding.
  Search(const Problem& problem, std::size_t recorded, double rate);

  // At most `count` partials of the residual that hardly overlap, with zero amplitude. None when
  // nothing stands out from the recording's steady noise.
  std::vector<Partial> find(std::size_t count);

  // The partial's error reduction, weighted so that a quiet band is not starved by a loud one.
  double priority(const Partial& partial) const;
  // Whether it is worth too little to keep, or no more than a peak in the steady noise.
  bool negligible(const Partial& partial) const;

 private:
  // The spectrum under one decaying window.
  struct Scale {
    double damping;
    std::vector<float> window;  // of unit energy
    RealFft fft;
  };

  std::size_t band_of(double angle) const;
  void weigh_bands();
  void measure_noise();
  void add_peaks(Scale& scale, std::vector<Partial>& peaks);

  const Problem& problem_;
  std::size_t recorded_;
  double rate_;
  double min_error_reduction_;
  std::vector<Scale> scales_;
  std::vector<double> band_weights_;
  std::vector<double> band_noise_;  // as the variance of a white noise
  std::vector<float> samples_;
  std::vector<std::complex<float>> spectrum_;
};

}  // namespace thrum::modal
