#include "nodes/variation/atom_coding.h"

#include <gmock/gmock.h>

#include <cmath>

#include "base/error.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

TEST(AtomCoding, KeepsADecayingAtomInAFewBitsASample) {
  constexpr int kFrames = 24000;
  std::vector<float> x = sine(kFrames, 700, 48000);
  const std::vector<float> noise = white_noise(kFrames);
  for (int n = 0; n < kFrames; ++n)
    x[n] = x[n] * std::exp(n / -2000.0) + 0.3 * noise[n] * std::exp(n / -300.0);
  const double norm = rms(x) * std::sqrt(kFrames);
  for (float& sample : x) sample /= norm;
  const std::string bytes = encode_atoms(std::array{Audio{48000, {x}}});
  EXPECT_LT(8.0 * bytes.size() / kFrames, 5);
  const std::array lengths{kFrames};
  EXPECT_GT(snr_db(decode_atoms(bytes, lengths, 48000)[0].channels[0], x), 73);
  EXPECT_THROW(decode_atoms(bytes.substr(0, 100), lengths, 48000), Error);
  EXPECT_THROW(decode_atoms(bytes, std::array{10}, 48000), Error);
}

}  // namespace
}  // namespace thrum::test
