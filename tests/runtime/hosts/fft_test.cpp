// RealFft against the definition of the transform.
#include "nodes/dsp/core/fft.h"

#include <gtest/gtest.h>

#include "tests/support/measure.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

TEST(RealFft, MatchesTheDefinitionAndComesBackWithoutAllocating) {
  for (const int size : {4, 16, 480, 1024}) {
    const std::vector<float> samples = white_noise(size - 1);  // the last is padding
    RealFft fft = RealFft(size);
    std::vector<std::complex<float>> spectrum(fft.bins());
    std::vector<float> back(samples.size());
    RealFft copy = fft;
    {
      const RealtimeCounter counter;
      fft.forward(samples, spectrum);
      copy.inverse(spectrum, back);
      EXPECT_EQ(counter.allocations() + counter.locks(), 0) << size;
    }
    for (int bin = 0; bin < std::ssize(spectrum); ++bin) {
      const std::complex<double> found = spectrum[bin];
      EXPECT_LT(std::abs(found - spectrum_at(samples, bin, size)), 2e-5) << size << ' ' << bin;
    }
    for (float& sample : back) sample /= static_cast<float>(size);
    EXPECT_LT(max_difference(back, samples), 1e-6) << size;
  }
}

}  // namespace
}  // namespace thrum::test
