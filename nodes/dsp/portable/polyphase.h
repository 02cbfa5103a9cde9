// The portable build's resampler: a Kaiser-windowed sinc, in polyphase form.
//
// A patch must sound the same here as on soxr, which is under the LGPL. Another library's filter
// would roll off elsewhere, so this one's cutoff and window are fitted to soxr's impulse response.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace thrum {

struct KaiserSinc {
  double cutoff;  // as a fraction of the lower rate's Nyquist frequency
  double beta;
  double half_width;  // in frames of the lower rate, as `time` is

  double operator()(double time) const;
};

struct ResamplingFilter {
  KaiserSinc main;
  // A little of a gentler filter gives the top of the passband soxr's droop of 0.01 dB.
  double droop = 0;
  KaiserSinc gentle{1, 0, 1};

  double operator()(double time) const { return (1 - droop) * main(time) + droop * gentle(time); }
};

// The filter for a change of rate by this factor.
ResamplingFilter resampling_filter(double stretch);

// One channel, piece by piece, with linear phase and no delay.
class Polyphase {
 public:
  explicit Polyphase(double stretch);

  void push(std::span<const float> samples);
  // Ends the signal, so that the rest of it can be pulled.
  void finish();
  // Appends the output that is complete.
  void pull(std::vector<float>& out);

 private:
  float filtered(const float* samples, std::int64_t phase) const;

  double stretch_;
  int phases_;
  std::int64_t step_ = 0;  // in phases for each output, if that is a whole number
  int reach_;              // input frames on either side of an output
  std::vector<float> taps_;
  std::vector<float> waiting_;  // the input from frame dropped_ - reach_ on
  std::int64_t dropped_ = 0;
  std::int64_t pushed_ = 0;
  std::int64_t pulled_ = 0;
  std::int64_t length_ = INT64_MAX;
};

}  // namespace thrum
