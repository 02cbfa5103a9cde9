// The shape of a box. Its position is its top left corner, and all here counts from there.
#pragma once

#include <string>

#include "editor/document/diagram.h"

namespace thrum::editor {

inline constexpr double kHeaderHeight = 38;
inline constexpr double kRowHeight = 19;
inline constexpr double kLineHeight = 14;  // of each further line of a formula
inline constexpr double kBoxPadding = 10;
inline constexpr double kNodeWidth = 172;
// Between boxes that are arranged. That below a box leaves room for wires, or one more row.
inline constexpr double kColumnGap = 46;
inline constexpr double kBoxGap = 26;
// Between a frame and its boxes.
inline constexpr double kFrameMargin = 14;
inline constexpr double kFrameTitleHeight = 30;

// Breaks long formulas into lines, and folds the entries of a long list into one row.
void lay_out_rows(Box& box);
// Such as "freq", or "gains 3".
std::string label_of(const Box& box, int row);

Point size_of(const Box& box);
// If every formula took one line.
double unwrapped_height(const Box& box);
Point port_offset(const Box& box, int port);
// Of its socket, which is level with its first line.
Point row_offset(const Box& box, int row);

}  // namespace thrum::editor
