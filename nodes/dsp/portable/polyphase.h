// The portable build's resampler: Kaiser-windowed sincs, in polyphase form.
//
// A patch must sound the same here as on soxr, which is under the LGPL. Another library's filter
// would roll off elsewhere, so these are fitted to soxr's measured impulse responses.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace thrum {

struct KaiserSinc {
  double cutoff;  // as a fraction of the Nyquist frequency
  double beta;
  double half_width;  // in frames, as `time` is

  double operator()(double time) const;
};

// The steep filter for a change of rate by this factor, at the lower of the two rates.
KaiserSinc resampling_filter(double stretch);

// Filters, and changes the rate by `stretch`. The filter is given at the input's rate.
class Polyphase {
 public:
  Polyphase(double stretch, KaiserSinc filter);

  // Appends the output that `samples` complete.
  void process(std::span<const float> samples, std::vector<float>& out);

 private:
  float filtered(const float* samples, std::int64_t phase) const;

  double stretch_;
  int phases_;
  std::int64_t step_ = 0;  // in phases for each output, if that is a whole number
  int reach_;              // input frames on either side of an output
  std::vector<float> taps_;
  std::vector<float> waiting_;  // the input from frame dropped_ - reach_ on
  std::int64_t dropped_ = 0;
  std::int64_t made_ = 0;
};

// One channel, piece by piece, with linear phase and no delay.
class SincResampler {
 public:
  explicit SincResampler(double stretch);

  // Appends what `samples` complete to `out`. An empty piece ends the signal, and draws the rest.
  void process(std::span<const float> samples, std::vector<float>& out);

 private:
  void run_stages(std::span<const float> samples, std::vector<float>& out);

  double stretch_;
  std::vector<Polyphase> stages_;  // one or two
  std::vector<float> between_;
  std::int64_t taken_ = 0;
  std::int64_t made_ = 0;
};

}  // namespace thrum
