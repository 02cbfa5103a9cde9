// curve: a line through breakpoints, played in time or read at a position.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/held_output.h"

namespace thrum {
namespace {

enum { kPoints, kTrigger, kSpeed, kLoop, kPosition };
enum { kTime, kValue, kBend };

// The playhead counts whole ticks, so that skipping a flat stretch gives exactly the time that
// stepping through it would.
constexpr double kTicksPerFrame = 0x1p24;
constexpr std::int64_t kExactTicks = std::int64_t{1} << 53;  // in a double
constexpr double kMaxSeconds = 100'000;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Covers [begin, end). The first and the last segment are flat and reach to infinity.
struct Segment {
  double begin;
  double end;
  double value;
  double change;
  double lag;  // 1 is straight; halfway through, 1 / (1 + lag) of the change is made

  bool holds(double time) const { return time >= begin && time < end; }

  float at(double time) const { return change == 0 ? static_cast<float>(value) : between(time); }

  float between(double time) const {
    const double done = time - begin;
    return value + change * done / (done + (end - time) * lag);
  }
};

std::vector<Segment> read_segments(const Setup& setup) {
  const Table& points = setup.table(kPoints);
  if (points.empty()) setup.fail(kPoints, "a curve needs at least one point");
  std::vector<Segment> segments{{-kInfinity, points[0][kTime], points[0][kValue], 0, 1}};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const auto& from = points[i - 1];
    const auto& to = points[i];
    if (to[kTime] < from[kTime]) {
      setup.fail(kPoints, fmt::format("point {} at time {} comes before point {} at time {}", i + 1,
                                      to[kTime], i, from[kTime]));
    }
    segments.push_back(
        {from[kTime], to[kTime], from[kValue], to[kValue] - from[kValue], std::exp(to[kBend] / 2)});
  }
  segments.push_back({points.back()[kTime], kInfinity, points.back()[kValue], 0, 1});
  return segments;
}

struct CurveState {
  bool started = false;
  std::int64_t ticks = 0;
  float speed = 0;  // on the last frame
};

class Curve final : public SimpleNode<Curve, CurveState> {
 public:
  explicit Curve(const Setup& setup)
      : segments_(std::make_shared<const std::vector<Segment>>(read_segments(setup))),
        ticks_per_second_(setup.rate() * kTicksPerFrame),
        length_seconds_(std::max(0.0, segments_->back().begin)),
        length_ticks_(std::llround(length_seconds_ * ticks_per_second_)),
        loops_(setup.flag(kLoop) && length_ticks_ > 0),
        looks_up_(setup.given(kPosition)) {}

  void process(const Ports& io, Block block) noexcept override {
    if (looks_up_) return look_up(io.in(kPosition), io.out(), block.frames);
    HeldOutput out(io.out());
    for_each_hit(io.in(kTrigger), block, [&](int begin, int end, float velocity) {
      if (velocity != 0) state_ = {.started = true};
      play(io.in(kSpeed), out, begin, end);
    });
    state_.speed = io.in(kSpeed)[block.frames - 1];
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const float last = segments_->back().value;
    const auto is_last = [&](const Segment& part) {
      return static_cast<float>(part.value) == last;
    };
    if (std::ranges::all_of(*segments_, is_last)) return last;
    if (looks_up_) {
      const SteadyValue position = in[kPosition];
      if (!position) return std::nullopt;
      return (*segments_)[search(wrap(*position))].at(wrap(*position));
    }
    if (loops_ || in[kTrigger] != 0.0F || in[kSpeed] == 0.0F) return std::nullopt;
    return last;
  }

  double gap_seconds() const noexcept override {
    if (looks_up_ || !running() || state_.speed == 0) return 0;
    return length_seconds_ / state_.speed;
  }

 private:
  bool running() const { return state_.started && (loops_ || state_.ticks <= length_ticks_); }
  double seconds(std::int64_t ticks) const { return ticks / ticks_per_second_; }
  static std::int64_t step(float speed) {
    return static_cast<std::int64_t>(speed * kTicksPerFrame);
  }

  double wrap(double time) const {
    return loops_ ? time - length_seconds_ * std::floor(time / length_seconds_) : time;
  }

  std::size_t search(double time) const {
    return std::ranges::upper_bound(*segments_, time, {}, &Segment::end) - segments_->begin();
  }

  const Segment& segment_at(double time) {
    if (!(*segments_)[cursor_].holds(time)) cursor_ = search(time);
    return (*segments_)[cursor_];
  }

  float value_at(double time) { return segment_at(time).at(time); }

  void look_up(const Signal& position, Signal& out, int frames) {
    if (position.constant()) return out.set(value_at(wrap(position[0])));
    float* samples = out.write();
    for (int frame = 0; frame < frames; ++frame) samples[frame] = value_at(wrap(position[frame]));
  }

  void play(const Signal& speed, HeldOutput& out, int begin, int end) {
    std::int64_t& ticks = state_.ticks;
    if (!running()) return out.hold(begin, end, value_at(seconds(ticks)));
    if (speed.constant()) {
      const Segment& segment = segment_at(seconds(ticks));
      const std::int64_t later = ticks + (end - begin) * step(speed[0]);
      const bool flat = segment.change == 0 && segment.holds(seconds(later));
      if (later < length_ticks_ && (flat || later == ticks)) {
        out.hold(begin, end, segment.at(seconds(ticks)));
        ticks = later;
        return;
      }
      if (later < std::min(length_ticks_, kExactTicks) && segment.holds(seconds(later))) {
        const Segment line = segment;
        const auto first = static_cast<double>(ticks);
        const auto stride = static_cast<double>(step(speed[0]));
        float* samples = out.write_from(begin) + begin;
        for (int i = 0; i < end - begin; ++i)
          samples[i] = line.between((first + i * stride) / ticks_per_second_);
        ticks = later;
        return;
      }
    }
    float* samples = out.write_from(begin);
    for (int frame = begin; frame < end; ++frame) {
      if (loops_ && ticks >= length_ticks_) ticks %= length_ticks_;
      samples[frame] = value_at(seconds(ticks));
      if (running()) ticks += step(speed[frame]);
    }
  }

  std::shared_ptr<const std::vector<Segment>> segments_;
  double ticks_per_second_;
  double length_seconds_;
  std::int64_t length_ticks_;
  bool loops_;
  bool looks_up_;
  std::size_t cursor_ = 0;  // saves searching, and changes no sample
};

}  // namespace

NodeType curve_type() {
  return {
      .name = "curve",
      .category = "control",
      .help =
          "A line through breakpoints. It plays from time 0 on each trigger, whatever the "
          "velocity, and stays at its last value; or it maps a position to a value.",
      .params =
          {{kPoints,
            Param::table(
                "points",
                {Param::number("time", Unit::kSeconds, 0, {-kMaxSeconds, kMaxSeconds},
                               "In rising order. Two points at one time make a step.")
                     .required(),
                 Param::number("value", Unit::kNone, 0, {-1e9, 1e9}, "The value at that time.")
                     .required(),
                 Param::number("bend", Unit::kNone, 0, {-20, 20},
                               "Shapes the way to this point: 0 is straight, above 0 starts slowly "
                               "and below 0 starts fast.")},
                200'000, "The breakpoints.")
                .required()},
           {kTrigger, Param::trigger("trigger", "Plays the curve from time 0.").or_at_start()},
           {kSpeed,
            Param::signal("speed", Unit::kNone, 1, {0, 10'000}, "2 plays it in half the time.")},
           {kLoop,
            Param::flag("loop", false, "Repeats the stretch from time 0 to the last point.")},
           {kPosition,
            Param::signal("position", Unit::kNone, 0, {},
                          "If given, the time at which the curve is read; the trigger and the "
                          "speed then do nothing.")}},
      .outputs = {{"out", "The curve's value."}},
      .example =
          "trigger: hit, points: [{time: 0, value: 0}, {time: 50 ms, value: 1}, "
          "{time: 0.5, value: 0, bend: -4}]",
      .create = create_node<Curve>,
      .always_finite = true,
  };
}

}  // namespace thrum
