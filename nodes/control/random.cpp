// random: a new value for each trigger.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/held_output.h"

namespace thrum {
namespace {

enum { kTrigger, kMin, kMax, kDistribution };
enum class Distribution { kUniform, kLog, kNormal, kInteger, kExponential };

// The uniform numbers are kept rather than the value, so that it follows a range that moves.
struct Draw {
  double first = 0;
  double second = 0;
};

// Where the draw lies between min (0) and max (1).
double fraction(Draw draw, Distribution distribution) {
  if (distribution == Distribution::kNormal) {
    const double radius = std::sqrt(-2 * std::log(1 - draw.first));
    return std::clamp(0.5 + radius * std::cos(2 * std::numbers::pi * draw.second) / 6, 0.0, 1.0);
  }
  if (distribution == Distribution::kExponential) {
    constexpr double kMeansInRange = 5;
    return -std::log1p(draw.first * std::expm1(-kMeansInRange)) / kMeansInRange;
  }
  return draw.first;
}

float value_in_range(double part, double min, double max, Distribution distribution) {
  if (distribution == Distribution::kLog && min * max > 0) return min * std::pow(max / min, part);
  if (distribution == Distribution::kInteger) {
    const double low = std::round(std::min(min, max));
    return low + std::floor(part * (std::round(std::max(min, max)) - low + 1));
  }
  return min + (max - min) * part;
}

class RandomValue final : public SimpleNode<RandomValue, Draw> {
 public:
  explicit RandomValue(const Setup& setup) {
    if (setup.moves(kDistribution) || setup.moves(kMin) || setup.moves(kMax)) return;
    if (static_cast<Distribution>(setup.integer(kDistribution)) == Distribution::kLog &&
        setup.number(kMin) * setup.number(kMax) <= 0) {
      setup.fail(kDistribution, "a log distribution needs a min and a max on the same side of 0");
    }
  }

  void reset() noexcept override { draw(); }

  void process(const Ports& io, Block block) noexcept override {
    const auto distribution = io.choice<Distribution>(kDistribution);
    const Signal& min = io.in(kMin);
    const Signal& max = io.in(kMax);
    HeldOutput out(io.out());
    for_each_hit(io.in(kTrigger), block, [&](int begin, int end, float velocity) {
      if (velocity != 0) draw();
      if (min.constant() && max.constant()) {
        return out.hold(begin, end, value(min[0], max[0], distribution));
      }
      float* samples = out.write_from(begin);
      for (int i = begin; i < end; ++i) samples[i] = value(min[i], max[i], distribution);
    });
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const SteadyValue min = in[kMin];
    const SteadyValue distribution = in[kDistribution];
    if (!min || min != in[kMax] || !distribution) return std::nullopt;
    return value_in_range(0, *min, *min,
                          static_cast<Distribution>(static_cast<int>(*distribution)));
  }

 private:
  struct Cached {
    double first = -1;
    Distribution distribution{};
    double fraction = 0;
    float min = 0;
    float max = 0;
    float value = 0;
  };

  void draw() { state_ = {random().uniform(), random().uniform()}; }

  float value(float min, float max, Distribution distribution) {
    if (last_.first != state_.first || last_.distribution != distribution) {
      last_ = {state_.first, distribution, fraction(state_, distribution)};
    } else if (last_.min == min && last_.max == max) {
      return last_.value;
    }
    last_.min = min;
    last_.max = max;
    return last_.value = value_in_range(last_.fraction, min, max, distribution);
  }

  Cached last_;
};

}  // namespace

NodeType random_type() {
  return {
      .name = "random",
      .category = "control",
      .help =
          "Draws a value on each trigger and holds it. It has one before the first trigger too, "
          "so with no trigger it gives each seed and voice a value of its own.",
      .params = {{kTrigger,
                  Param::trigger("trigger", "Draws a value, which appears on the same frame.")},
                 {kMin,
                  Param::signal("min", Unit::kNone, 0, {-1e9, 1e9},
                                "One end of the range. The value keeps its place in a range that "
                                "moves.")},
                 {kMax, Param::signal("max", Unit::kNone, 1, {-1e9, 1e9}, "The other end.")},
                 {kDistribution,
                  Param::choice(
                      "distribution", {"uniform", "log", "normal", "integer", "exponential"},
                      "log is even in octaves or dB, and needs a range without 0; normal "
                      "has the ends three standard deviations from the middle; integer includes "
                      "both ends; exponential is mostly near min, with a mean a fifth of "
                      "the way to max.")}},
      .outputs = {{.name = "out", .help = "The value.", .per_trigger = true}},
      .example = "trigger: hit, min: 0.5, max: 1",
      .create = create_node<RandomValue>,
  };
}

}  // namespace thrum
