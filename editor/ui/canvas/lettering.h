// The words in a box, at full size: which piece of a formula stands where, and in what colour.
#pragma once

#include <QColor>
#include <QFont>
#include <QRectF>
#include <optional>
#include <vector>

#include "editor/document/diagram.h"

namespace thrum::editor {

// From 8 to 16 pixels.
const QFont& canvas_font(int pixels, bool bold = false);
double text_width(const QFont& font, const QString& text);

struct Lettering {
  QString text;
  const QFont* font = nullptr;
  QRectF rect;
  QColor colour;
  std::optional<NumberSpan> number{};
};

// One line, in smaller letters if need be, and cut short only if those do not fit either.
Lettering fitted(const QString& text, const QRectF& room, int pixels, bool bold,
                 const QColor& colour, Qt::Alignment side = Qt::AlignLeft, int least_pixels = 9);

// A row's name and value, from the box's top left corner.
std::vector<Lettering> letter_row(const Diagram& diagram, const Box& box, int row);

// Of the wires from a box, and of its name in a formula.
QColor wire_colour(const Box& source, bool is_trigger);

}  // namespace thrum::editor
