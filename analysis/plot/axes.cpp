// Ticks fall on 1, 2 and 5 times a power of ten.
#include "analysis/plot/axes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace thrum::plot {
namespace {

constexpr Color kFrameColor = 0x444444;
constexpr Color kGridColor = 0xE6E6E6;
constexpr double kTickPixels = 5;

std::vector<double> linear_ticks(double min, double max, int max_ticks) {
  const double min_step = (max - min) / max_ticks;
  const double decade = std::pow(10, std::floor(std::log10(min_step)));
  double step = 10 * decade;
  for (const double multiple : {5, 2, 1}) {
    if (multiple * decade >= min_step) step = multiple * decade;
  }
  std::vector<double> ticks;
  const double first = std::ceil(min / step - 1e-9);
  for (int i = 0; i <= max_ticks && first + i <= max / step + 1e-9; ++i) {
    ticks.push_back((first + i) * step);
  }
  return ticks;
}

std::vector<double> logarithmic_ticks(double min, double max, int max_ticks) {
  const double decades = std::log10(max / min);
  const int stride = static_cast<int>(std::ceil(decades / max_ticks));
  std::vector<double> ticks;
  for (int power = std::floor(std::log10(min)); power <= std::log10(max); power += stride) {
    for (const double multiple : {1, 2, 5}) {
      const double tick = multiple * std::pow(10, power);
      if (tick >= min && tick <= max && (multiple == 1 || 3 * decades <= max_ticks)) {
        ticks.push_back(tick);
      }
    }
  }
  return ticks;
}

std::string tick_text(double value) { return fmt::format("{:.6g}", value); }

}  // namespace

double Axis::position(double value) const {
  return logarithmic ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
}

double Axis::value_at(double position) const {
  return logarithmic ? min * std::pow(max / min, position) : std::lerp(min, max, position);
}

std::vector<double> Axis::ticks(int max_ticks) const {
  if (!(max > min) || !std::isfinite(max - min) || (logarithmic && min <= 0)) return {};
  max_ticks = std::max(max_ticks, 2);
  return logarithmic && max >= 10 * min ? logarithmic_ticks(min, max, max_ticks)
                                        : linear_ticks(min, max, max_ticks);
}

Axes::Axes(Canvas& canvas, Box box, Axis x, Axis y)
    : canvas_(canvas), box_(box), x_(std::move(x)), y_(std::move(y)) {}

Point Axes::place(Point values) const {
  return {box_.left + x_.position(values.x) * box_.width,
          box_.bottom() - y_.position(values.y) * box_.height};
}

std::vector<double> Axes::x_ticks() const { return x_.ticks(static_cast<int>(box_.width / 80)); }

std::vector<double> Axes::y_ticks() const { return y_.ticks(static_cast<int>(box_.height / 24)); }

void Axes::draw_grid() const {
  for (const double x : x_ticks()) {
    canvas_.fill({std::floor(place({x, y_.min}).x), box_.top, 1, box_.height}, kGridColor);
  }
  for (const double y : y_ticks()) {
    canvas_.fill({box_.left, std::floor(place({x_.min, y}).y), box_.width, 1}, kGridColor);
  }
}

void Axes::draw_line(std::span<const Point> values, Color color) const {
  std::vector<Point> pixels(values.size());
  std::ranges::transform(values, pixels.begin(), [&](Point point) { return place(point); });
  canvas_.stroke(pixels, color, 1.2, box_);
}

void Axes::draw_frame() const {
  for (const double x : {box_.left - 1, box_.right()}) {
    canvas_.fill({x, box_.top - 1, 1, box_.height + 2}, kFrameColor);
  }
  for (const double y : {box_.top - 1, box_.bottom()}) {
    canvas_.fill({box_.left, y, box_.width, 1}, kFrameColor);
  }
  for (const double tick : x_ticks()) {
    const double x = std::floor(place({tick, y_.min}).x);
    canvas_.fill({x, box_.bottom(), 1, kTickPixels}, kFrameColor);
    if (!x_.label.empty()) canvas_.text({x, box_.bottom() + 15}, tick_text(tick), {.anchor = 0.5});
  }
  for (const double tick : y_ticks()) {
    const double y = std::floor(place({x_.min, tick}).y);
    canvas_.fill({box_.left - kTickPixels, y, kTickPixels, 1}, kFrameColor);
    if (!y_.label.empty()) canvas_.text({box_.left - 8, y}, tick_text(tick), {.anchor = 1});
  }
  canvas_.text({box_.left + box_.width / 2, box_.bottom() + 34}, x_.label, {.anchor = 0.5});
  canvas_.text({box_.left - 64, box_.top + box_.height / 2}, y_.label,
               {.anchor = 0.5, .upward = true});
}

}  // namespace thrum::plot
