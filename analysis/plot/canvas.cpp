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

constexpr Color kTextColor = 0x222222;

void check(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  throw Error(std::string("cannot draw the plot: ") + cairo_status_to_string(status));
}

void use_color(cairo_t* context, Color color) {
  const auto part = [&](int shift) { return ((color >> shift) & 0xFF) / 255.0; };
  cairo_set_source_rgb(context, part(16), part(8), part(0));
}

// cairo gives up on the whole picture after one byte that is not UTF-8, as in an old file name.
std::string valid_utf8(const std::string& words) {
  try {
    return decode_text(words, "");
  } catch (const Error&) {
    return "?";
  }
}

}  // namespace

struct Canvas::State {
  Surface surface{nullptr, cairo_surface_destroy};
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context{nullptr, cairo_destroy};
};

Canvas::Canvas(int width, int height) : state_(std::make_unique<State>()) {
  state_->surface.reset(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height));
  state_->context.reset(cairo_create(state_->surface.get()));
  cairo_t* context = state_->context.get();
  check(cairo_status(context));
  cairo_select_font_face(context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_line_join(context, CAIRO_LINE_JOIN_ROUND);
  const std::unique_ptr<cairo_font_options_t, void (*)(cairo_font_options_t*)> options(
      cairo_font_options_create(), cairo_font_options_destroy);
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(context, options.get());
  fill({0, 0, 1.0 * width, 1.0 * height}, 0xFFFFFF);
}

Canvas::~Canvas() = default;

void Canvas::fill(Box box, Color color) {
  cairo_t* context = state_->context.get();
  use_color(context, color);
  cairo_rectangle(context, box.left, box.top, box.width, box.height);
  cairo_fill(context);
}

void Canvas::stroke(std::span<const Point> points, Color color, double width, Box clip) {
  cairo_t* context = state_->context.get();
  cairo_save(context);
  cairo_rectangle(context, clip.left, clip.top, clip.width, clip.height);
  cairo_clip(context);
  use_color(context, color);
  cairo_set_line_width(context, width);
  for (const Point& point : points) cairo_line_to(context, point.x, point.y);
  cairo_stroke(context);
  cairo_restore(context);
}

void Canvas::image(Box box, std::span<const Color> pixels, int columns) {
  if (pixels.empty()) return;
  std::vector<Color> copy(pixels.begin(), pixels.end());
  const int rows = static_cast<int>(copy.size()) / columns;
  const Surface source(
      cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(copy.data()),
                                          CAIRO_FORMAT_RGB24, columns, rows, 4 * columns),
      cairo_surface_destroy);
  cairo_t* context = state_->context.get();
  cairo_save(context);
  cairo_translate(context, box.left, box.top);
  cairo_scale(context, box.width / columns, box.height / rows);
  cairo_set_source_surface(context, source.get(), 0, 0);
  cairo_pattern_set_extend(cairo_get_source(context), CAIRO_EXTEND_PAD);
  cairo_rectangle(context, 0, 0, columns, rows);
  cairo_fill(context);
  cairo_restore(context);
}

double Canvas::text(Point at, const std::string& words, TextStyle style) {
  constexpr double kHalfCapHeight = 0.36;
  const std::string shown = valid_utf8(words);
  cairo_t* context = state_->context.get();
  cairo_save(context);
  use_color(context, kTextColor);
  cairo_set_font_size(context, style.size);
  cairo_translate(context, at.x, at.y);
  if (style.upward) cairo_rotate(context, -std::numbers::pi / 2);
  cairo_text_extents_t extents{};
  cairo_text_extents(context, shown.c_str(), &extents);
  cairo_move_to(context, -style.anchor * extents.x_advance, kHalfCapHeight * style.size);
  cairo_show_text(context, shown.c_str());
  cairo_new_path(context);
  cairo_restore(context);
  return extents.x_advance;
}

std::string Canvas::png() const {
  check(cairo_status(state_->context.get()));
  std::string bytes;
  const auto append = [](void* into, const unsigned char* data, unsigned size) {
    static_cast<std::string*>(into)->append(data, data + size);
    return CAIRO_STATUS_SUCCESS;
  };
  check(cairo_surface_write_to_png_stream(state_->surface.get(), append, &bytes));
  return bytes;
}

}  // namespace thrum::plot
