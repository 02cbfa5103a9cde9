// The covariance matrix adaptation evolution strategy of Hansen and Ostermeier, with its usual
// constants. It needs only the ranks of a cost, and so bears a noisy one.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/random.h"

namespace thrum::match {

using Point = std::vector<double>;

class CmaEs {
 public:
  // `step` is the first standard deviation in every direction.
  CmaEs(Point start, double step, std::uint64_t seed);

  const Point& mean() const { return mean_; }

  // Draws a generation.
  std::vector<Point> ask();
  // Takes the cost of each point of that generation; lower is better.
  void tell(std::span<const double> costs);

 private:
  Point correlated(const Point& normal) const;
  void factorise();

  std::size_t n_;
  Point mean_;
  double step_;
  Random random_;
  std::vector<double> weights_;  // of the better half of a generation
  std::vector<Point> normals_;   // from which the generation was made
  Point step_path_;
  Point covariance_path_;
  std::vector<Point> covariance_;
  std::vector<Point> factor_;  // its lower Cholesky factor
};

}  // namespace thrum::match
