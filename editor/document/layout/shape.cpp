#include "editor/document/layout/shape.h"

#include <algorithm>
#include <cmath>

namespace thrum::editor {
namespace {

using Role = Box::Role;

constexpr double kEndWidth = 116;
constexpr int kMaxListRows = 8;
constexpr std::size_t kMaxLines = 8;

int port_rows(const Box& box) { return box.type.outputs.size() > 1 ? box.type.outputs.size() : 0; }

// A guess that needs no font, so that a patch has one shape on every machine. The canvas fits the
// real letters into it.
double width_of(std::string_view text) {
  double width = 0;
  for (const char c : text) {
    const bool narrow = std::string_view(" .,()/-iljtfr").find(c) != std::string_view::npos;
    const bool wide = std::string_view("mw%+^<>=").find(c) != std::string_view::npos;
    if ((c & 0xC0) != 0x80) width += narrow ? 3.8 : wide ? 9.5 : 6.5;
  }
  return width;
}

// How tightly the text holds together at `at`; 0 where no line may start.
int bond_at(std::string_view text, std::size_t at) {
  if (at < 2 || text[at - 1] != ' ') return 0;
  const bool is_operator = at + 1 < text.size() && text[at + 1] == ' ';
  if (text[at - 2] == ',' || (is_operator && (text[at] == '+' || text[at] == '-'))) return 1;
  return is_operator && (text[at] == '*' || text[at] == '/') ? 2 : 0;
}

// A line ends at its loosest place, unless that would leave it nearly empty. The first shares its
// room with the row's name, and may hold nothing.
std::vector<std::size_t> breaks_in(std::string_view text, double first_room, double room) {
  constexpr double kSqueeze = 6;
  std::vector<std::size_t> breaks;
  for (std::size_t start = 0; breaks.size() + 1 < kMaxLines; breaks.push_back(start)) {
    const double limit = (breaks.empty() ? first_room : room) + kSqueeze;
    if (width_of(text.substr(start, 100)) <= limit) break;
    std::optional<std::size_t> best;
    double least = INFINITY;
    double width = 0;
    int depth = 0;
    for (std::size_t at = start; at < text.size() && (width <= limit || !best); ++at) {
      const int bond = at > start ? bond_at(text, at) : 0;
      const double cost = bond + 2 * depth + (width < 0.3 * limit ? 3 : 0) - width / limit;
      if (bond > 0 && width > limit && breaks.empty() && limit < room) best = 0;
      if (bond > 0 && cost < least && best != 0) std::tie(best, least) = std::pair(at, cost);
      depth += (text[at] == '(') - (text[at] == ')');
      width += width_of(text.substr(at, 1));
    }
    // What takes a second line anyway is best read in one piece.
    if (breaks.empty() && limit < room && width_of(text.substr(0, 100)) <= room + kSqueeze)
      best = 0;
    if (!best) break;
    start = *best;
  }
  return breaks;
}

double extra_height(const Box::Row& row) { return row.breaks.size() * kLineHeight; }

bool is_wide(const Box& output) {
  return width_of(output.rows[0].value) > kEndWidth - 2 * kBoxPadding;
}

}  // namespace

std::string label_of(const Box& box, int row) {
  const std::string& name = box.type.params[box.rows[row].param].name;
  return box.rows[row].index < 0 ? name : name + ' ' + std::to_string(box.rows[row].index + 1);
}

void lay_out_rows(Box& box) {
  constexpr double kRoom = kNodeWidth - 2 * kBoxPadding;
  double top = 0;
  for (int r = 0; r < std::ssize(box.rows); ++r) {
    Box::Row& row = box.rows[r];
    row.folded = row.index >= 0 &&
                 (box.rows[r - 1].folded ||
                  std::ranges::count(box.rows, row.param, &Box::Row::param) > 1 + kMaxListRows);
    row.top = row.folded ? box.rows[r - 1].top : top;
    if (row.folded) continue;
    if (box.type.params[row.param].kind <= Param::Kind::kInteger || row.index >= 0) {
      const double label = box.role == Role::kOutput ? 0 : width_of(label_of(box, r)) + 8;
      if (row.value.find(' ') != std::string::npos && !is_number(row.value))
        row.breaks = breaks_in(row.value, kRoom - label, kRoom);
    }
    top += kRowHeight + extra_height(row);
  }
}

Point size_of(const Box& box) {
  if (box.role == Role::kInput) return {kEndWidth, kHeaderHeight};
  if (box.role == Role::kOutput)
    return {is_wide(box) ? kNodeWidth : kEndWidth, kHeaderHeight + extra_height(box.rows[0])};
  double rows = port_rows(box) * kRowHeight;
  if (!box.rows.empty()) rows += box.rows.back().top + kRowHeight + extra_height(box.rows.back());
  return {kNodeWidth, kHeaderHeight + (rows > 0 ? rows + 6 : 0)};
}

double unwrapped_height(const Box& box) {
  double height = size_of(box).y;
  for (const Box::Row& row : box.rows) height -= extra_height(row);
  return height;
}

Point port_offset(const Box& box, int port) {
  return {size_of(box).x,
          port_rows(box) == 0 ? kHeaderHeight / 2 : kHeaderHeight + 3 + (port + 0.5) * kRowHeight};
}

Point row_offset(const Box& box, int row) {
  if (box.role == Role::kOutput) return {0, kHeaderHeight / 2};
  return {0, kHeaderHeight + 3 + (port_rows(box) + 0.5) * kRowHeight + box.rows[row].top};
}

}  // namespace thrum::editor
