// Random streams that are the same on every machine. The generator is SplitMix64 (Steele, Lea and
// Flood, "Fast splittable pseudorandom number generators"); the standard library's distributions
// are avoided because their algorithms differ between implementations.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <string_view>

namespace thrum {

class Random {
 public:
  explicit Random(std::uint64_t seed = 0) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

  // In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  // In [-1, 1).
  double bipolar() { return uniform(-1, 1); }
  // One of 0 to count - 1.
  int below(int count) { return static_cast<int>(uniform() * count); }
  // With mean 1.
  double exponential() { return -std::log(1 - uniform()); }
  // With mean 0 and standard deviation 1.
  double normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::uint64_t state_;
};

// The seed of an independent stream for each `key`.
inline std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t key) {
  return Random(Random(seed).bits() ^ key).bits();
}

inline std::uint64_t derive_seed(std::uint64_t seed, std::string_view key) {
  for (const char letter : key) seed = derive_seed(seed, static_cast<unsigned char>(letter));
  return seed;
}

}  // namespace thrum
