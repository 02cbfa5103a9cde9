// Gives the takes of a batch different values of the patch's inputs.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "graph/patch/input.h"

namespace thrum {

class Sweeps {
 public:
  // Each text is INPUT=A,B,C, INPUT=LOW..HIGH:STEPS or INPUT=LOW..HIGH. Of those `swept`, the first
  // two kinds run through all their combinations, the last named changing fastest, and the third
  // moves evenly from the first take to the last. Those `varied` are drawn from each take's seed.
  // The third may end in :log, to be even in octaves. Throws Error.
  Sweeps(std::span<const std::string> swept, std::span<const std::string> varied,
         std::span<const Input> inputs, int take_count);

  bool empty() const { return axes_.empty(); }
  // How many takes it needs to play each combination once.
  double combinations() const { return combinations_; }
  // The value of every input in take `number`, from 1.
  std::vector<float> values(int number, std::uint64_t seed) const;

 private:
  struct Axis {
    std::string name;
    int input = 0;
    bool random = false;
    std::vector<double> list{};  // empty for a range with no steps
    double low = 0;
    double high = 0;
    bool is_logarithmic = false;
  };

  void add(const std::string& text, bool random, std::span<const Input> inputs);

  std::vector<Axis> axes_;
  std::vector<float> defaults_;
  int take_count_;
  double combinations_ = 1;
};

}  // namespace thrum
