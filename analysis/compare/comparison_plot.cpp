// The picture of a comparison.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/compare/comparison_report.h"
#include "analysis/plot/axes.h"
#include "base/random.h"

namespace thrum {
namespace {

constexpr plot::Color kColorOfA = 0xD55E00;
constexpr plot::Color kColorOfB = 0x2060A8;

// In pixels.
constexpr int kWidth = 1000;
constexpr int kLeft = 80;
constexpr int kRight = 30;
constexpr int kTop = 64;
constexpr int kPanel = 260;
constexpr int kGap = 60;
constexpr int kStrip = 44;
constexpr int kScatter = 480;
constexpr int kCaption = 26;

plot::Axis value_axis(const Curves& curves) {
  double low = 0;
  double high = 0;
  for (const std::vector<double>* values : {&curves.a, &curves.b}) {
    for (const double value : *values) {
      low = std::min(low, 1.08 * value);
      high = std::max(high, 1.08 * value);
    }
  }
  return {curves.label, low, high - low < 1 ? low + 1 : high};
}

void draw(plot::Canvas& canvas, plot::Box box, const Curves& curves) {
  const plot::Axis frequency{"Frequency (Hz)", 0.9 * curves.freq_hz.front(),
                             1.1 * curves.freq_hz.back(), true};
  const plot::Axes axes(canvas, box, frequency, value_axis(curves));
  const auto draw_curve = [&](const std::vector<double>& values, plot::Color color) {
    std::vector<plot::Point> points;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const plot::Point at =
          axes.place(points.emplace_back(plot::Point{curves.freq_hz[i], values[i]}));
      canvas.fill({at.x - 2, at.y - 2, 4, 4}, color);
    }
    if (!points.empty()) axes.draw_line(points, color);
  };
  axes.draw_grid();
  draw_curve(curves.b, kColorOfB);
  draw_curve(curves.a, kColorOfA);
  axes.draw_frame();
}

// A is a cross and B a square, so that neither hides the other and colour is not needed.
void draw_mark(plot::Canvas& canvas, plot::Point at, bool of_a) {
  if (!of_a) return canvas.fill({at.x - 3, at.y - 3, 6, 6}, kColorOfB);
  canvas.fill({at.x - 4, at.y - 1, 8, 2}, kColorOfA);
  canvas.fill({at.x - 1, at.y - 4, 2, 8}, kColorOfA);
}

plot::Axis axis_around(const std::string& label, const std::vector<double>& values) {
  const auto [low, high] = std::ranges::minmax(values);
  const double margin = high - low > 1e-9 * std::abs(high) ? 0.05 * (high - low) : 1;
  return {label, low - margin, high + margin};
}

// Every sound's value along one axis, A above B, and scattered a little so that equal ones show.
void draw(plot::Canvas& canvas, plot::Box box, const Feature& feature) {
  std::vector<double> values = feature.b;
  values.insert(values.end(), feature.a.begin(), feature.a.end());
  const plot::Axes axes(canvas, box, axis_around(feature.label, values), {"", 0, 0});
  Random random;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool of_a = i >= feature.b.size();
    const double down = (of_a ? 0.27 : 0.73) + 0.12 * random.bipolar();
    draw_mark(canvas, {axes.place({values[i], 0}).x, box.top + down * box.height}, of_a);
  }
  axes.draw_frame();
}

void draw(plot::Canvas& canvas, plot::Box box, const Projection& projection) {
  Vectors points = projection.b;
  points.append(projection.a);
  const auto axis = [&](std::size_t component) {
    std::vector<double> scores(points.count());
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] = points.row(i)[component];
    return axis_around(fmt::format("Principal component {} ({:.0f} % of the variance)",
                                   component + 1, 100 * projection.explained[component]),
                       scores);
  };
  const plot::Axes axes(canvas, box, axis(0), axis(1));
  axes.draw_grid();
  for (std::size_t i = 0; i < points.count(); ++i) {
    draw_mark(canvas, axes.place({points.row(i)[0], points.row(i)[1]}), i >= projection.b.count());
  }
  axes.draw_frame();
}

}  // namespace

std::string comparison_png(const Comparison& comparison) {
  const bool projected = comparison.projection && comparison.embedding;
  const int height = kTop + std::ssize(comparison.curves) * (kPanel + kGap) +
                     std::ssize(comparison.features) * (kStrip + kGap) +
                     (projected ? kCaption + kScatter + kGap : 0);
  plot::Canvas canvas(kWidth, height);
  const auto legend = [&](double y, const std::string& words, bool of_a) {
    draw_mark(canvas, {kLeft + 12, y}, of_a);
    canvas.text({kLeft + 32, y}, words, {.size = 14});
  };
  legend(20, "A: " + describe(comparison.a), true);
  legend(42, "B: " + describe(comparison.b), false);
  double top = kTop;
  const auto next_box = [&](double box_height) {
    const plot::Box box{kLeft, top, kWidth - kLeft - kRight, box_height};
    top += box_height + kGap;
    return box;
  };
  for (const Curves& curves : comparison.curves) draw(canvas, next_box(kPanel), curves);
  if (projected) {
    canvas.text({kLeft, top + 10}, "Embedding: " + describe(*comparison.embedding), {.size = 14});
    top += kCaption;
    draw(canvas, next_box(kScatter), *comparison.projection);
  }
  for (const Feature& feature : comparison.features) draw(canvas, next_box(kStrip), feature);
  return canvas.png();
}

}  // namespace thrum
