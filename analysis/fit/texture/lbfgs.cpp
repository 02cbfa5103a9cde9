#include "analysis/fit/texture/lbfgs.h"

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
  Vector s;  // the change of position
  Vector y;  // the change of gradient
  double curvature = 0;
};

// The gradient times the estimated inverse Hessian.
void two_loop_recursion(const std::deque<Step>& steps, const Vector& gradient, Vector& direction) {
  direction = gradient;
  if (steps.empty()) return;
  std::vector<double> alpha(steps.size());
  for (std::size_t i = steps.size(); i-- > 0;) {
    alpha[i] = dot(steps[i].s, direction) / steps[i].curvature;
    add_scaled(steps[i].y.data(), -alpha[i], direction);
  }
  const double scale = steps.back().curvature / dot(steps.back().y, steps.back().y);
  for (float& x : direction) x *= static_cast<float>(scale);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double share = alpha[i] - dot(steps[i].y, direction) / steps[i].curvature;
    add_scaled(steps[i].s.data(), share, direction);
  }
}

}  // namespace

void minimize_lbfgs(Vector& point, const Objective& objective,
                    const std::function<bool()>& should_continue) {
  Vector gradient(point.size());
  Vector direction;
  double loss = objective(point, gradient);
  const double length = std::sqrt(dot(point, point));
  std::deque<Step> steps;
  Step next;
  while (should_continue()) {
    two_loop_recursion(steps, gradient, direction);
    const double whole = length / std::sqrt(dot(direction, direction));
    double step_size = steps.empty() ? kFirstStep * whole : std::min(1.0, kLongestStep * whole);
    next.y.resize(point.size());
    bool decreased = false;
    for (int trial = 0; trial < kMaxTrials && !decreased; ++trial, step_size *= 0.3) {
      next.s = point;
      add_scaled(direction.data(), -step_size, next.s);
      const double tried = objective(next.s, next.y);
      decreased = tried < loss;
      if (decreased) loss = tried;
    }
    if (!decreased && steps.empty()) return;
    if (!decreased) {
      steps.clear();
      objective(point, gradient);
      continue;
    }
    // Both differences come out negated, which the estimate does not notice.
    std::swap(point, next.s);
    std::swap(gradient, next.y);
    add_scaled(point.data(), -1, next.s);
    add_scaled(gradient.data(), -1, next.y);
    next.curvature = dot(next.s, next.y);
    if (next.curvature <= 0) continue;
    steps.push_back(std::exchange(next, {}));
    if (steps.size() > kMemory) {
      next = std::move(steps.front());
      steps.pop_front();
    }
  }
}

}  // namespace thrum::texture
