// Canvas, on a cairo image surface.
#include "analysis/plot/canvas.h"

#include <cairo.h>

#include <numbers>
#include <vector>

#include "base/error.h"
#include "base/text.h"

namespace thrum::plot {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

constexpr Color kInk = 0x222222;

void check(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  throw Error(std::string("cannot draw the plot: ") + cairo_status_to_string(status));
}

void use_color(cairo_t* pen, Color color) {
  const auto part = [&](int shift) { return ((color >> shift) & 0xFF) / 255.0; };
  cairo_set_source_rgb(pen, part(16), part(8), part(0));
}

// cairo gives up on the whole picture after one byte that is not UTF-8, as in an old file name.
std::string printable(const std::string& words) {
  try {
    return decode_text(words, "");
  } catch (const Error&) {
    return "?";
  }
}

}  // namespace

struct Canvas::State {
  Surface surface{nullptr, cairo_surface_destroy};
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen{nullptr, cairo_destroy};
};

Canvas::Canvas(int width, int height) : state_(std::make_unique<State>()) {
  state_->surface.reset(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height));
  state_->pen.reset(cairo_create(state_->surface.get()));
  cairo_t* pen = state_->pen.get();
  check(cairo_status(pen));
  cairo_select_font_face(pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
  const std::unique_ptr<cairo_font_options_t, void (*)(cairo_font_options_t*)> options(
      cairo_font_options_create(), cairo_font_options_destroy);
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(pen, options.get());
  fill({0, 0, 1.0 * width, 1.0 * height}, 0xFFFFFF);
}

Canvas::~Canvas() = default;

void Canvas::fill(Box box, Color color) {
  cairo_t* pen = state_->pen.get();
  use_color(pen, color);
  cairo_rectangle(pen, box.left, box.top, box.width, box.height);
  cairo_fill(pen);
}

void Canvas::stroke(std::span<const Point> points, Color color, double width, Box clip) {
  cairo_t* pen = state_->pen.get();
  cairo_save(pen);
  cairo_rectangle(pen, clip.left, clip.top, clip.width, clip.height);
  cairo_clip(pen);
  use_color(pen, color);
  cairo_set_line_width(pen, width);
  for (const Point& point : points) cairo_line_to(pen, point.x, point.y);
  cairo_stroke(pen);
  cairo_restore(pen);
}

void Canvas::image(Box box, std::span<const Color> pixels, int columns) {
  if (pixels.empty()) return;
  std::vector<Color> copy(pixels.begin(), pixels.end());
  const int rows = static_cast<int>(copy.size()) / columns;
  const Surface source(
      cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(copy.data()),
                                          CAIRO_FORMAT_RGB24, columns, rows, 4 * columns),
      cairo_surface_destroy);
  cairo_t* pen = state_->pen.get();
  cairo_save(pen);
  cairo_translate(pen, box.left, box.top);
  cairo_scale(pen, box.width / columns, box.height / rows);
  cairo_set_source_surface(pen, source.get(), 0, 0);
  cairo_pattern_set_extend(cairo_get_source(pen), CAIRO_EXTEND_PAD);
  cairo_rectangle(pen, 0, 0, columns, rows);
  cairo_fill(pen);
  cairo_restore(pen);
}

double Canvas::text(Point at, const std::string& words, TextStyle style) {
  constexpr double kHalfCapHeight = 0.36;
  const std::string shown = printable(words);
  cairo_t* pen = state_->pen.get();
  cairo_save(pen);
  use_color(pen, kInk);
  cairo_set_font_size(pen, style.size);
  cairo_translate(pen, at.x, at.y);
  if (style.upward) cairo_rotate(pen, -std::numbers::pi / 2);
  cairo_text_extents_t extents{};
  cairo_text_extents(pen, shown.c_str(), &extents);
  cairo_move_to(pen, -style.anchor * extents.x_advance, kHalfCapHeight * style.size);
  cairo_show_text(pen, shown.c_str());
  cairo_new_path(pen);
  cairo_restore(pen);
  return extents.x_advance;
}

std::string Canvas::png() const {
  check(cairo_status(state_->pen.get()));
  std::string bytes;
  const auto append = [](void* into, const unsigned char* data, unsigned size) {
    static_cast<std::string*>(into)->append(data, data + size);
    return CAIRO_STATUS_SUCCESS;
  };
  check(cairo_surface_write_to_png_stream(state_->surface.get(), append, &bytes));
  return bytes;
}

}  // namespace thrum::plot
