// Least squares for a function that is noisy and has no derivative.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "base/random.h"

namespace thrum::atoms {

// Each round tries points around the best so far, fits a plane to their errors and to those of
// earlier rounds, and takes a damped Gauss-Newton step on it. A weak pull toward 0 settles what
// the errors leave open.
class Search {
 public:
  using Errors = std::function<std::vector<double>(std::span<const double> point)>;

  static constexpr int kTrialsPerRound = 48;

  Search(int dimensions, std::uint64_t seed) : best_(dimensions), random_(seed) {}

  const std::vector<double>& best() const { return best_; }
  // `spread` is the deviation of the trials about the best point.
  void run_round(const Errors& errors, double spread);

 private:
  struct Trial {
    std::vector<double> point;
    std::vector<double> errors;
    double weight = 1;
  };

  void step(double spread);

  std::vector<double> best_;
  std::vector<Trial> trials_;
  Random random_;
};

}  // namespace thrum::atoms
