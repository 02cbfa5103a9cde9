#include "editor/document/layout/stacks.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "editor/document/layout/shape.h"

namespace thrum::editor {
namespace {

using Role = Box::Role;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string kind_of(const Box& box) {
  return box.type.name + ' ' + std::to_string(box.type.outputs.size());
}

std::string stem_of(std::string name) {
  std::erase_if(name, is_digit);
  return name;
}

bool feed_each_other(const std::vector<std::vector<int>>& readers, const std::vector<int>& boxes) {
  std::vector<bool> fed(readers.size());
  for (std::vector<int> open = boxes; !open.empty();) {
    const int box = open.back();
    open.pop_back();
    for (const int reader : readers[box]) {
      if (!fed[reader]) open.push_back(reader);
      fed[reader] = true;
    }
  }
  return std::ranges::any_of(boxes, [&](int box) { return fed[box]; });
}

}  // namespace

std::vector<int> stack_tops(const Diagram& diagram, const Positions& positions) {
  std::map<std::tuple<double, double, std::string>, int> first;
  std::vector<int> tops(diagram.boxes.size());
  for (int i = 0; i < std::ssize(tops); ++i) {
    const Box& box = diagram.boxes[i];
    const Point at = positions.at(box.id);
    tops[i] = box.role == Role::kNode
                  ? first.try_emplace({at.x, at.y, kind_of(box)}, i).first->second
                  : i;
  }
  return tops;
}

std::vector<int> repeat_tops(const Diagram& diagram) {
  constexpr std::size_t kMinRepeats = 3;
  std::vector<int> frames(diagram.boxes.size(), -1);
  for (const Note& note : diagram.notes) {
    for (const int box : note.around) frames[box] = note.index;
  }
  std::map<std::tuple<std::string, std::string, int>, std::vector<int>> alike;
  for (int i = 0; i < std::ssize(diagram.boxes); ++i) {
    const Box& box = diagram.boxes[i];
    if (box.role == Role::kNode) alike[{stem_of(box.name), kind_of(box), frames[i]}].push_back(i);
  }
  std::vector<std::vector<int>> readers(diagram.boxes.size());
  for (const Link& wire : diagram.wires) readers[wire.from].push_back(wire.to);
  std::vector<int> tops(diagram.boxes.size());
  std::iota(tops.begin(), tops.end(), 0);
  for (const auto& [key, boxes] : alike) {
    if (boxes.size() < kMinRepeats || feed_each_other(readers, boxes)) continue;
    for (const int box : boxes) tops[box] = boxes[0];
  }
  return tops;
}

Positions folded(const Diagram& diagram, const Positions& positions,
                 const std::vector<std::string>& ids) {
  const std::set<std::string> chosen(ids.begin(), ids.end());
  const std::vector<int> repeats = repeat_tops(diagram);
  std::map<std::string, std::vector<int>> groups;
  std::set<int> chosen_repeats;
  for (int i = 0; i < std::ssize(diagram.boxes); ++i) {
    const Box& box = diagram.boxes[i];
    if (box.role != Role::kNode || !chosen.contains(box.id)) continue;
    groups[kind_of(box)].push_back(i);
    chosen_repeats.insert(repeats[i]);
  }
  const auto is_alone = [](const auto& group) { return group.second.size() < 2; };
  if (std::ranges::all_of(groups, is_alone)) {
    groups.clear();
    for (int i = 0; i < std::ssize(diagram.boxes); ++i) {
      if (ids.empty() || chosen_repeats.contains(repeats[i]))
        groups[diagram.boxes[repeats[i]].id].push_back(i);
    }
  }
  Positions result;
  for (const auto& [key, boxes] : groups) {
    const Point at = positions.at(diagram.boxes[boxes[0]].id);
    const auto is_there = [&](int box) { return positions.at(diagram.boxes[box].id) == at; };
    if (std::ranges::all_of(boxes, is_there)) continue;
    for (const int box : boxes) result[diagram.boxes[box].id] = at;
  }
  return result;
}

Positions unfolded(const Diagram& diagram, const Positions& positions,
                   const std::vector<std::string>& ids) {
  const std::vector<int> tops = stack_tops(diagram, positions);
  std::set<int> opened;
  for (const std::string& id : ids) opened.insert(tops[diagram.index.at(id)]);
  Positions result = positions;
  for (const int top : opened) {
    std::vector<const Box*> members;
    double cell = 0;
    for (int i = 0; i < std::ssize(tops); ++i) {
      if (tops[i] != top) continue;
      members.push_back(&diagram.boxes[i]);
      cell = std::max(cell, size_of(diagram.boxes[i]).y + kBoxGap);
    }
    const int count = members.size();
    if (count == 1) continue;
    constexpr double kPitch = kNodeWidth + kColumnGap;
    const int across = std::max(1.0, std::floor(std::sqrt(count * cell / kPitch)));
    const int down = (count + across - 1) / across;
    const Point corner = result.at(members[0]->id);
    for (auto& [id, at] : result) {
      const bool in_column =
          at.x < corner.x + kNodeWidth && at.x + size_of(diagram.at(id)).x > corner.x;
      if (in_column && at.y > corner.y) at.y += down * cell - kBoxGap - size_of(*members[0]).y;
      if (at.x >= corner.x + kNodeWidth) at.x += (across - 1) * kPitch;
    }
    for (int i = 0; i < count; ++i) {
      const int column = i / down;
      result[members[i]->id] = {corner.x + column * kPitch, corner.y + i % down * cell};
    }
  }
  return result;
}

std::string stack_title(const std::string& first, const std::string& last) {
  if (stem_of(first) != stem_of(last) || stem_of(last) == last) return first + "…";
  const auto digits = std::ranges::find_if(last, is_digit);
  const auto rest =
      std::find_if_not(first.begin() + (digits - last.begin()), first.end(), is_digit);
  return std::string(first.begin(), rest) + "…" + std::string(digits, last.end());
}

}  // namespace thrum::editor
