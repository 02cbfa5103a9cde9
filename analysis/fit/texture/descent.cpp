#include "analysis/fit/texture/descent.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "analysis/measure/texture/kernels.h"
#include "nodes/dsp/core/mix.h"

namespace thrum::texture {
namespace {

constexpr std::size_t kMemory = 6;
constexpr int kMaxTrials = 12;
constexpr double kFirstStep = 0.05;  // of the point's own length
constexpr double kLongestStep = 0.3;

using Vector = std::vector<float>;

struct Step {
  Vector moved;
  Vector turned;  // the change of gradient
  double curvature = 0;
};

// The gradient times the estimated inverse Hessian.
void estimate_ascent(const std::deque<Step>& steps, const Vector& gradient, Vector& ascent) {
  ascent = gradient;
  if (steps.empty()) return;
  std::vector<double> shares(steps.size());
  for (std::size_t i = steps.size(); i-- > 0;) {
    shares[i] = dot(steps[i].moved, ascent) / steps[i].curvature;
    add_scaled(steps[i].turned.data(), -shares[i], ascent);
  }
  const double scale = steps.back().curvature / dot(steps.back().turned, steps.back().turned);
  for (float& x : ascent) x *= static_cast<float>(scale);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double share = shares[i] - dot(steps[i].turned, ascent) / steps[i].curvature;
    add_scaled(steps[i].moved.data(), share, ascent);
  }
}

}  // namespace

void descend(Vector& point, const Objective& objective, const std::function<bool()>& go_on) {
  Vector gradient(point.size());
  Vector ascent;
  double loss = objective(point, gradient);
  const double length = std::sqrt(dot(point, point));
  std::deque<Step> steps;
  Step next;
  while (go_on()) {
    estimate_ascent(steps, gradient, ascent);
    const double whole = length / std::sqrt(dot(ascent, ascent));
    double stride = steps.empty() ? kFirstStep * whole : std::min(1.0, kLongestStep * whole);
    next.turned.resize(point.size());
    bool fell = false;
    for (int trial = 0; trial < kMaxTrials && !fell; ++trial, stride *= 0.3) {
      next.moved = point;
      add_scaled(ascent.data(), -stride, next.moved);
      const double tried = objective(next.moved, next.turned);
      fell = tried < loss;
      if (fell) loss = tried;
    }
    if (!fell && steps.empty()) return;
    if (!fell) {
      steps.clear();
      objective(point, gradient);
      continue;
    }
    // Both differences come out negated, which the estimate does not notice.
    std::swap(point, next.moved);
    std::swap(gradient, next.turned);
    add_scaled(point.data(), -1, next.moved);
    add_scaled(gradient.data(), -1, next.turned);
    next.curvature = dot(next.moved, next.turned);
    if (next.curvature <= 0) continue;
    steps.push_back(std::exchange(next, {}));
    if (steps.size() > kMemory) {
      next = std::move(steps.front());
      steps.pop_front();
    }
  }
}

}  // namespace thrum::texture
