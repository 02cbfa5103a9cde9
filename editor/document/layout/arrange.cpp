// Layered drawing. The inputs make the first column, and each other box stands one column before
// the first that reads it, or further back if that evens out the columns. Sweeps back and forth
// then move the boxes of each column toward the heights at which their wires would run level. A
// stack or a frame is arranged first, and then moves as one block.
#include "editor/document/layout/arrange.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "editor/document/layout/stacks.h"

namespace thrum::editor {
namespace {

using Role = Box::Role;
using Column = std::vector<int>;

// The canvas of a small laptop.
constexpr Point kScreen{840, 480};
constexpr double kEndGap = 12;
constexpr int kSweeps = 7;

// How many screens wide or high something is.
double screens(Point size) { return std::max(size.x / kScreen.x, size.y / kScreen.y); }

struct Block {
  Point size;
  Role role = Role::kNode;
  std::vector<std::pair<int, Point>> boxes{};  // and where each stands in it

  double height() const { return size.y + (role == Role::kNode ? kBoxGap : kEndGap); }
};

struct Neighbour {
  int block;
  double offset;  // from its height to ours, for a level wire
  double weight;
};

struct Neighbours {
  Neighbours(const Diagram& diagram, const std::vector<Block>& blocks)
      : sources(blocks.size()), readers(blocks.size()) {
    std::vector<std::pair<int, double>> homes(diagram.boxes.size(), {-1, 0});
    for (int i = 0; i < std::ssize(blocks); ++i) {
      for (const auto& [box, at] : blocks[i].boxes) homes[box] = {i, at.y};
    }
    for (const Link& wire : diagram.wires) {
      const auto [from, from_y] = homes[wire.from];
      const auto [to, to_y] = homes[wire.to];
      if (from < 0 || to < 0 || from == to ||
          (!readers[from].empty() && readers[from].back().block == to))
        continue;
      const double rise = to_y + row_offset(diagram.boxes[wire.to], wire.row).y - from_y -
                          port_offset(diagram.boxes[wire.from], wire.port).y;
      // The path of the sound is the one to keep straight.
      const double weight = blocks[from].role == Role::kInput        ? 0.05
                            : diagram.boxes[wire.from].gives_sound() ? 1
                                                                     : 0.5;
      readers[from].push_back({to, rise, weight});
      sources[to].push_back({from, -rise, weight});
    }
  }

  std::vector<std::vector<Neighbour>> sources;
  std::vector<std::vector<Neighbour>> readers;
};

class Layering {
 public:
  Layering(const Diagram& diagram, std::vector<Block> blocks)
      : blocks_(std::move(blocks)), neighbours_(diagram, blocks_), y_(blocks_.size()) {}

  Block arranged() {
    std::vector<Column> columns = wrapped(layers());
    const Point size = extent(columns);
    const double band = std::max(size.y, 0.8 * size.x * kScreen.y / kScreen.x);
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      for (std::size_t c = 0; c < columns.size(); ++c)
        level(columns[sweep % 2 == 0 ? c : columns.size() - 1 - c], sweep > 0, band);
    }
    Block whole{};
    const double top = std::ranges::min(y_);
    for (auto column = columns.rbegin(); column != columns.rend(); ++column) {
      for (const int i : *column) {
        const Block& block = blocks_[i];
        const double inset = block.role == Role::kOutput ? 0 : width(*column) - block.size.x;
        const Point corner{whole.size.x + inset, std::round(y_[i] - top)};
        for (const auto& [box, at] : block.boxes)
          whole.boxes.emplace_back(box, Point{corner.x + at.x, corner.y + at.y});
        whole.size.y = std::max(whole.size.y, corner.y + block.size.y);
      }
      whole.size.x += width(*column) + kColumnGap;
    }
    whole.size.x -= kColumnGap;
    return whole;
  }

 private:
  double width(const Column& column) const {
    double widest = column.empty() ? kNodeWidth : 0;
    for (const int block : column) widest = std::max(widest, blocks_[block].size.x);
    return widest;
  }

  double height(const Column& column) const {
    double total = 0;
    for (const int block : column) total += blocks_[block].height();
    return total;
  }

  Point extent(const std::vector<Column>& columns) const {
    Point size;
    for (const Column& column : columns)
      size = {size.x + width(column) + kColumnGap, std::max(size.y, height(column))};
    return size;
  }

  // From the outputs back. A cycle is cut wherever it is first met.
  std::vector<int> depths() const {
    const int count = blocks_.size();
    std::vector<int> depth(count);
    std::vector<int> waiting(count);
    std::vector<int> order;
    for (int i = 0; i < count; ++i) {
      depth[i] = blocks_[i].role == Role::kOutput ? 0 : 1;
      waiting[i] = neighbours_.readers[i].size();
      if (waiting[i] == 0) order.push_back(i);
    }
    for (int done = 0; done < count; ++done) {
      if (done == std::ssize(order)) {
        const auto stuck = std::ranges::find_if(waiting, [](int readers) { return readers > 0; });
        *stuck = 0;
        order.push_back(stuck - waiting.begin());
      }
      const int block = order[done];
      for (const Neighbour& source : neighbours_.sources[block]) {
        if (waiting[source.block] == 0) continue;
        depth[source.block] = std::max(depth[source.block], depth[block] + 1);
        if (--waiting[source.block] == 0) order.push_back(source.block);
      }
    }
    return depth;
  }

  std::vector<Column> layers() const {
    std::vector<int> depth = depths();
    int first = 1;
    for (int i = 0; i < std::ssize(blocks_); ++i) {
      if (blocks_[i].role == Role::kNode) first = std::max(first, depth[i] + 1);
    }
    // A patch with no nodes leaves room for some.
    const bool is_bare = first == 1;
    if (is_bare) first = 3;
    std::vector<Column> columns(first + 1);
    for (int i = 0; i < std::ssize(blocks_); ++i) {
      if (blocks_[i].role == Role::kInput) depth[i] = first;
      columns[depth[i]].push_back(i);
    }
    for (int c = 1; c + 1 < first; ++c) {
      for (const int block : Column(columns[c])) {
        const auto is_next = [&](const Neighbour& source) { return depth[source.block] <= c + 1; };
        if (height(columns[c]) < kScreen.y ||
            height(columns[c + 1]) + 1.5 * blocks_[block].height() > height(columns[c]) ||
            std::ranges::any_of(neighbours_.sources[block], is_next))
          continue;
        std::erase(columns[c], block);
        columns[++depth[block]].push_back(block);
      }
    }
    if (!is_bare) std::erase(columns, Column{});
    return columns;
  }

  // A column so tall that the patch would be a thin strip on a screen becomes several. No wire
  // joins the boxes of one column, so every wire still runs from left to right.
  std::vector<Column> wrapped(const std::vector<Column>& columns) const {
    std::vector<Column> best = columns;
    for (double tallest = extent(columns).y; (tallest *= 0.9) > kScreen.y;) {
      std::vector<Column> result;
      for (const Column& column : columns) {
        const double total = height(column);
        const int parts = std::max(1.0, std::ceil(total / tallest));
        std::vector<Column> pieces(parts);
        double above = 0;
        for (const int block : column) {
          const double middle = above + blocks_[block].height() / 2;
          pieces[parts - 1 - static_cast<int>(parts * middle / total)].push_back(block);
          above += blocks_[block].height();
        }
        std::erase(pieces, Column{});
        result.insert(result.end(), pieces.begin(), pieces.end());
      }
      if (screens(extent(result)) < 0.92 * screens(extent(best))) best = std::move(result);
    }
    return best;
  }

  // Moves a column's blocks toward their neighbours, and then as little as it can to part them and
  // keep them in the band: runs that touch share their mean height.
  void level(Column& column, bool with_sources, double band) {
    for (const int block : column) {
      double sum = 0;
      double weight = 0;
      for (const auto* side : {&neighbours_.readers[block], &neighbours_.sources[block]}) {
        for (const Neighbour& other : *side) {
          sum += other.weight * (y_[other.block] + other.offset);
          weight += other.weight;
        }
        if (!with_sources) break;
      }
      if (weight > 0) y_[block] = sum / weight;
    }
    // The inputs stay together, and they and the outputs keep the patch's order.
    const Role role = column.empty() ? Role::kNode : blocks_[column[0]].role;
    if (role == Role::kNode) {
      std::ranges::stable_sort(column, {},
                               [&](int block) { return y_[block] + blocks_[block].size.y / 2; });
    }
    struct Run {
      double sum;
      int count;
      double mean() const { return sum / count; }
    };
    std::vector<Run> runs;
    std::vector<double> stacked{0};
    for (const int block : column) {
      Run run{y_[block] - stacked.back(), 1};
      for (; !runs.empty() && (role == Role::kInput || runs.back().mean() > run.mean());
           runs.pop_back()) {
        run = {run.sum + runs.back().sum, run.count + runs.back().count};
      }
      runs.push_back(run);
      stacked.push_back(stacked.back() + blocks_[block].height());
    }
    std::size_t i = 0;
    for (const Run& run : runs) {
      const double top = std::max(-band / 2, std::min(run.mean(), band / 2 - stacked.back()));
      for (int n = 0; n < run.count; ++n, ++i) y_[column[i]] = top + stacked[i];
    }
  }

  std::vector<Block> blocks_;
  Neighbours neighbours_;
  std::vector<double> y_;
};

// One for each box that is its own top.
std::vector<Block> blocks_of(const Diagram& diagram, const std::vector<int>& tops) {
  std::vector<Block> blocks(tops.size());
  for (int i = 0; i < std::ssize(tops); ++i) {
    if (tops[i] == i) blocks[i] = {size_of(diagram.boxes[i]), diagram.boxes[i].role};
    blocks[tops[i]].boxes.emplace_back(i, Point{});
  }
  return blocks;
}

Positions in_columns(const Diagram& diagram) {
  std::vector<Block> blocks = blocks_of(diagram, repeat_tops(diagram));
  for (const Note& note : diagram.notes) {
    std::vector<Block> inside;
    for (const int box : note.around) {
      if (!blocks[box].boxes.empty()) inside.push_back(std::exchange(blocks[box], {}));
    }
    if (inside.empty()) continue;
    const Role role = inside[0].role;
    const bool is_mixed = std::ranges::count(inside, role, &Block::role) < std::ssize(inside);
    Block frame = Layering(diagram, std::move(inside)).arranged();
    if (!is_mixed) frame.role = role;
    for (auto& [box, at] : frame.boxes) at = {at.x + kFrameMargin, at.y + kFrameTitleHeight};
    frame.size = {frame.size.x + 2 * kFrameMargin, frame.size.y + kFrameTitleHeight + kFrameMargin};
    blocks.push_back(std::move(frame));
  }
  std::erase_if(blocks, [](const Block& block) { return block.boxes.empty(); });
  Positions positions;
  for (const auto& [box, at] : Layering(diagram, std::move(blocks)).arranged().boxes)
    positions[diagram.boxes[box].id] = at;
  return positions;
}

double screens(const Diagram& diagram, const Positions& positions) {
  Point low = positions.begin()->second;
  Point high = low;
  for (const auto& [id, at] : positions) {
    const Point size = size_of(diagram.at(id));
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x + size.x), std::max(high.y, at.y + size.y)};
  }
  return screens({high.x - low.x, high.y - low.y});
}

}  // namespace

Point room_for(const Box& box, Point wish, const Diagram& diagram, const Positions& placed) {
  const Point size = size_of(box);
  for (bool moved = true; std::exchange(moved, false);) {
    for (const auto& [id, at] : placed) {
      const Point other = size_of(diagram.at(id));
      if (wish.x >= at.x + other.x + kBoxGap || at.x >= wish.x + size.x + kBoxGap ||
          wish.y >= at.y + other.y + kBoxGap || at.y >= wish.y + size.y + kBoxGap) {
        continue;
      }
      wish.y = at.y + other.y + kBoxGap;
      moved = true;
    }
  }
  return wish;
}

Positions better_than_generated(const Diagram& diagram) {
  constexpr double kGrid = 240;
  const auto is_on_grid = [](const auto& place) { return std::fmod(place.second.x, kGrid) == 0; };
  if (diagram.layout.empty() || !std::ranges::all_of(diagram.layout, is_on_grid)) return {};
  Positions own = arrange(diagram, diagram.layout);
  make_room_for_formulas(diagram, own);
  const double before = screens(diagram, own);
  if (before < 1.5) return {};
  Positions better = in_columns(diagram);
  return before > 1.15 * screens(diagram, better) ? better : Positions{};
}

void make_room_for_formulas(const Diagram& diagram, Positions& positions) {
  constexpr double kLeastGap = 14;
  struct Place {
    Point* at;
    Point size;
    double given_y;
    double given_bottom;  // with no formula wrapped
    bool shown;
  };
  const std::vector<int> tops = stack_tops(diagram, positions);
  std::vector<Place> places;
  places.reserve(tops.size());
  for (int i = 0; i < std::ssize(tops); ++i) {
    const Box& box = diagram.boxes[i];
    Point& at = positions.at(box.id);
    places.push_back({&at, size_of(box), at.y, at.y + unwrapped_height(box), tops[i] == i});
  }
  std::ranges::stable_sort(places, {}, &Place::given_y);
  for (auto above = places.begin(); above != places.end(); ++above) {
    const double bottom = above->at->y + above->size.y;
    if (!above->shown || bottom <= above->given_bottom) continue;
    for (auto below = above + 1; below != places.end(); ++below) {
      if (below->given_y >= above->given_bottom && below->at->y < bottom + 4 &&
          below->at->x < above->at->x + above->size.x &&
          above->at->x < below->at->x + below->size.x)
        below->at->y = bottom + kLeastGap;
    }
  }
}

Positions arrange(const Diagram& diagram, const Positions& known) {
  Positions placed = known;
  std::erase_if(placed, [&](const auto& place) { return diagram.find(place.first) == nullptr; });
  if (placed.size() == diagram.boxes.size()) return placed;
  if (placed.empty()) return in_columns(diagram);
  std::vector<int> each(diagram.boxes.size());
  std::iota(each.begin(), each.end(), 0);
  const Neighbours neighbours(diagram, blocks_of(diagram, each));

  // Readers tend to come late in a patch, so going backward finds them placed.
  for (int i = std::ssize(diagram.boxes) - 1; i >= 0; --i) {
    const Box& box = diagram.boxes[i];
    if (placed.contains(box.id)) continue;
    Point wish = placed.begin()->second;
    for (const bool reads : {false, true}) {
      for (const Neighbour& other : (reads ? neighbours.readers : neighbours.sources)[i]) {
        const auto at = placed.find(diagram.boxes[other.block].id);
        if (at == placed.end()) continue;
        const double step = kColumnGap + size_of(reads ? box : diagram.boxes[other.block]).x;
        wish = {at->second.x + (reads ? -step : step), std::round(at->second.y + other.offset)};
      }
    }
    wish = room_for(box, wish, diagram, placed);
    placed[box.id] = wish;
  }
  return placed;
}

}  // namespace thrum::editor
