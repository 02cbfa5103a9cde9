// A framed area of a canvas with two labelled scales.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/plot/canvas.h"

namespace thrum::plot {

struct Axis {
  std::string label;  // with none, the ticks go unnumbered too, as under a shared axis
  double min = 0;
  double max = 1;
  bool logarithmic = false;

  // 0 at min, 1 at max.
  double position(double value) const;
  double value_at(double position) const;
  // Round values between min and max, at most about `max_ticks` of them.
  std::vector<double> ticks(int max_ticks) const;
};

// Labels go outside `box`: leave 75 pixels to its left and 45 below.
class Axes {
 public:
  Axes(Canvas& canvas, Box box, Axis x, Axis y);

  // The pixel for a pair of values.
  Point place(Point values) const;

  void draw_grid() const;
  void draw_line(std::span<const Point> values, Color color) const;
  // The border, ticks and labels. Draw them last.
  void draw_frame() const;

 private:
  std::vector<double> x_ticks() const;
  std::vector<double> y_ticks() const;

  Canvas& canvas_;
  Box box_;
  Axis x_;
  Axis y_;
};

}  // namespace thrum::plot
