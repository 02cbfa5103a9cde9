// Canvas, in a build without cairo. None can be made, so nothing is ever drawn.
#include "analysis/plot/canvas.h"

#include "base/error.h"

namespace thrum::plot {

struct Canvas::State {};

Canvas::Canvas(int /*width*/, int /*height*/) {
  throw Error("this build of Thrum cannot draw plots; leave out --plot");
}

Canvas::~Canvas() = default;

void Canvas::fill(Box /*box*/, Color /*color*/) {}
void Canvas::stroke(std::span<const Point> /*points*/, Color /*color*/, double /*width*/,
                    Box /*clip*/) {}
void Canvas::image(Box /*box*/, std::span<const Color> /*pixels*/, int /*columns*/) {}
double Canvas::text(Point /*at*/, const std::string& /*words*/, TextStyle /*style*/) { return 0; }
std::string Canvas::png() const { return ""; }

}  // namespace thrum::plot
