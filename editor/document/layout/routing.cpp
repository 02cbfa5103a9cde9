// The boxes that a wire would cross are gathered into columns. The wire runs level through a gap in
// each, and changes height between them, where nothing stands. Dynamic programming picks the gaps.
// That way may cross further boxes, which then join the columns.
#include "editor/document/layout/routing.h"

#include <algorithm>
#include <cmath>

namespace thrum::editor {
namespace {

using Line = std::vector<Point>;

constexpr double kClearance = 4;
constexpr double kStub = 10;  // the least room in which to change height
constexpr int kLanes = 3;
constexpr int kMaxRounds = 10;
constexpr std::size_t kGapsTried = 5;

// A cubic that starts and ends level, pulled sideways by so much at each end.
void add_curve(Line& line, Point to, double pull_out, double pull_in) {
  const Point from = line.back();
  const double rise = std::abs(to.y - from.y);
  const int pieces = rise < 0.5 ? 1 : std::clamp(static_cast<int>(2.2 * std::sqrt(rise)), 6, 28);
  for (int i = 1; i < pieces; ++i) {
    // The pieces are shortest at the ends, where it bends most.
    const double even = 1.0 * i / pieces;
    const double t = (even + even * even * (3 - 2 * even)) / 2;
    const double u = 1 - t;
    line.push_back({u * u * (u * from.x + 3 * t * (from.x + pull_out)) +
                        t * t * (3 * u * (to.x - pull_in) + t * to.x),
                    std::lerp(from.y, to.y, t * t * (3 - 2 * t))});
  }
  line.push_back(to);
}

void add_bend(Line& line, Point to) {
  const double pull = (to.x - line.back().x) / 2;
  add_curve(line, to, pull, pull);
}

// Of a line that runs from left to right.
bool crosses(const Line& line, const Obstacle& box) {
  auto end = std::ranges::upper_bound(line, box.left, {}, &Point::x);
  if (end == line.begin()) ++end;
  for (; end != line.end() && (end - 1)->x < box.right; ++end) {
    const Point a = *(end - 1);
    const auto y_at = [&](double x) {
      return std::lerp(a.y, end->y, std::clamp((x - a.x) / (end->x - a.x + 1e-9), 0.0, 1.0));
    };
    const auto [low, high] = std::minmax({y_at(box.left), y_at(box.right)});
    if (high > box.top - 1 && low < box.bottom + 1) return true;
  }
  return false;
}

// The heights nearest to `wish` at which a wire passes all these boxes, and those of `also` at
// which it does.
std::vector<double> free_heights(std::span<const Obstacle> boxes, double wish, int lane,
                                 std::vector<double> also = {}) {
  const double margin = 8 + 5 * (lane % kLanes);
  std::vector<Obstacle> sorted(boxes.begin(), boxes.end());
  std::ranges::sort(sorted, {}, &Obstacle::top);
  std::vector<double> heights;
  double above = -1e18;
  for (const Obstacle& box : sorted) {
    const double gap = box.top - above;
    if (gap > 2 * margin + kClearance && above > -1e18) heights.push_back(above + margin);
    if (gap > 2 * kClearance) heights.push_back(box.top - std::min(margin, gap - kClearance));
    above = std::max(above, box.bottom);
    std::erase_if(
        also, [&](double y) { return y > box.top - kClearance && y < box.bottom + kClearance; });
  }
  if (!sorted.empty()) heights.push_back(above + margin);
  std::ranges::sort(heights, {}, [&](double y) { return std::abs(y - wish); });
  heights.resize(std::min(heights.size(), kGapsTried));
  also.insert(also.end(), heights.begin(), heights.end());
  return also;
}

Line through_gaps(Point from, Point to, std::vector<Obstacle>& boxes, int lane) {
  struct Column {
    double left;
    double right;
    std::vector<double> heights;
    std::vector<double> costs{};
    std::vector<std::size_t> came_from{};
  };
  std::ranges::sort(boxes, {}, &Obstacle::left);
  std::vector<Column> columns{{from.x, from.x, {from.y}, {0}}};
  for (auto first = boxes.begin(); first != boxes.end();) {
    double right = first->right;
    auto end = first + 1;
    for (; end != boxes.end() && end->left < right + kStub; ++end)
      right = std::max(right, end->right);
    const double share =
        std::clamp(((first->left + right) / 2 - from.x) / (to.x - from.x), 0.0, 1.0);
    const double left = std::clamp(first->left, from.x + kStub, to.x - kStub);
    std::vector<double> level{from.y, to.y};
    if (columns.size() > 1) level.push_back(columns.back().heights.back());
    columns.push_back({left, std::clamp(right, left, to.x - kStub),
                       free_heights({first, end}, std::lerp(from.y, to.y, share), lane, level)});
    first = end;
  }
  columns.push_back({to.x, to.x, {to.y}});

  for (std::size_t c = 1; c < columns.size(); ++c) {
    const Column& before = columns[c - 1];
    Column& column = columns[c];
    const double run = column.left - before.right;
    for (const double y : column.heights) {
      column.costs.push_back(INFINITY);
      column.came_from.push_back(0);
      for (std::size_t i = 0; i < before.heights.size(); ++i) {
        const double rise = std::abs(y - before.heights[i]);
        // A bend costs something, and more where a box leaves no room for it.
        const double cost = before.costs[i] + std::sqrt(run * run + rise * rise) +
                            (rise > 0.5 ? 12 : 0) + (run <= kStub ? 4 * rise : 0);
        if (cost >= column.costs.back()) continue;
        column.costs.back() = cost;
        column.came_from.back() = i;
      }
    }
  }
  std::vector<double> heights(columns.size());
  for (std::size_t c = columns.size() - 1, i = 0; c > 0; i = columns[c--].came_from[i])
    heights[c] = columns[c].heights[i];
  Line line{from};
  for (std::size_t c = 1; c < columns.size(); ++c) {
    add_bend(line, {columns[c].left, heights[c]});
    if (columns[c].right > columns[c].left) line.push_back({columns[c].right, heights[c]});
  }
  return line;
}

// Out to the right, back above, below or between the boxes, and in from the left.
Line looping_back(Point from, Point to, std::span<const Obstacle> boxes, int lane) {
  constexpr double kPull = 30;
  std::vector<Obstacle> between;
  for (const Obstacle& box : boxes) {
    if (box.left <= std::max(from.x, to.x) && box.right >= std::min(from.x, to.x))
      between.push_back(box);
  }
  const double middle = (from.y + to.y) / 2;
  const double y = free_heights(between, middle, lane, {middle})[0];
  Line line{from};
  add_curve(line, {from.x, y}, kPull, -kPull);
  line.push_back({to.x, y});
  add_curve(line, to, -kPull, kPull);
  return line;
}

}  // namespace

std::vector<Point> route_wire(Point from, Point to, std::span<const Obstacle> boxes, int lane) {
  if (to.x < from.x + 2) return looping_back(from, to, boxes, lane);
  Line line{from};
  add_bend(line, to);
  if (to.x - from.x < 3 * kStub) return line;
  std::vector<Obstacle> others;
  for (const Obstacle& box : boxes) {
    if (box.right > from.x + kStub && box.left < to.x - kStub) others.push_back(box);
  }
  std::vector<Obstacle> in_the_way;
  for (int round = 0; round < kMaxRounds; ++round) {
    const auto [low, high] = std::ranges::minmax(line, {}, &Point::y);
    const auto is_near = [top = low.y, bottom = high.y](const Obstacle& box, double reach) {
      return box.bottom > top - reach && box.top < bottom + reach;
    };
    const std::size_t known = in_the_way.size();
    // A way through a crowd is found sooner with all of the crowd in view.
    const auto is_crossed = [&](const Obstacle& box) {
      return is_near(box, 1) && crosses(line, box);
    };
    const bool crowded = round >= 3 && std::ranges::any_of(others, is_crossed);
    std::erase_if(others, [&](const Obstacle& box) {
      const bool joins = crowded ? is_near(box, 200) : is_crossed(box);
      if (joins) in_the_way.push_back(box);
      return joins;
    });
    if (in_the_way.size() == known) break;
    line = through_gaps(from, to, in_the_way, lane);
  }
  return line;
}

}  // namespace thrum::editor
