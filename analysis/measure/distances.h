// The measures over embeddings and class probabilities that Comunita, Phan and Reiss use in "Neural
// Synthesis of Footsteps Sound Effects with Generative Adversarial Networks", section 3.
//
// Both sets have the same dimensions, and at least one vector.
#pragma once

#include <array>
#include <functional>

#include "analysis/measure/vectors.h"

namespace thrum {

// Between the normal distributions with each set's mean and sample covariance, and squared, as FAD
// is. Exact for singular covariances too. Each set needs two vectors.
double frechet_distance(const Vectors& a, const Vectors& b);

// KID: the unbiased estimate of the squared MMD under the kernel (x.y / dimensions + 1)^3, which
// may fall below 0. Each set needs two vectors. To cancel, throw from `poll`.
double kernel_distance(const Vectors& a, const Vectors& b, const std::function<void()>& poll = {});

// The paper's MMD: twice the mean L1 distance between the sets, less the mean within each, over all
// ordered pairs.
double mean_discrepancy(const Vectors& a, const Vectors& b, const std::function<void()>& poll = {});

// From 1 to the number of classes. Each row sums to 1.
double inception_score(const Vectors& probabilities);

struct Projection {
  Vectors a;  // of two dimensions
  Vectors b;
  std::array<double, 2> explained{};  // each component's share of the variance
};

// Onto the first two principal components of both sets together. Each is signed so that the point
// farthest along it is positive.
Projection principal_components(const Vectors& a, const Vectors& b);

}  // namespace thrum
