// Holds every designed patch to a tidy layout.
#include <algorithm>

#include "graph/patch/formula.h"
#include "library.h"
#include "nodes/registry.h"

namespace thrum::test {
namespace {

// Of the editor's boxes, as in editor/document/arrange.cpp, which only a build with Qt has.
constexpr double kNodeWidth = 184;
constexpr double kEndWidth = 124;
constexpr double kHeaderHeight = 38;
constexpr double kRowHeight = 19;

struct Box {
  std::string id;
  double width = kEndWidth;
  double height = kHeaderHeight;
  std::vector<std::string> sources{};
};

// Adds the inputs and nodes that a value names, and returns whether there are any.
bool add_sources(const Yaml& value, Box& box) {
  if (value.kind != Yaml::Kind::kScalar) return false;
  const std::size_t before = box.sources.size();
  for (const Term& term : parse_formula(value)) {
    if (term.op == Op::kName) box.sources.push_back(term.name);
  }
  return box.sources.size() > before;
}

NodeType type_of(const Yaml& node, const std::string& patch) {
  const std::string& name = node.find("type")->text;
  if (const NodeType* builtin = builtin_nodes().find(name)) return *builtin;
  const std::string path = resolve_path(patch, node.find("file")->text);
  const Patch inner = parse_patch(read_file(path), path);
  NodeType type{};
  type.params = {{0, Param::file("file", 1, "")},
                 {1, Param::integer("voices", 1, {}, "")},
                 {2, Param::names("latch", 1, "")}};
  for (const Input& input : inner.inputs) type.params.push_back(as_param(input));
  type.outputs.resize(inner.outputs.size());
  return type;
}

// A row for each port of several, value given, audio input and wired entry, and the first trigger.
Box node_box(const Patch::Entry& node, const std::string& patch) {
  using Kind = Param::Kind;
  const NodeType type = type_of(node.value, patch);
  Box box{node.name, kNodeWidth};
  int rows = type.outputs.size() > 1 ? static_cast<int>(type.outputs.size()) : 0;
  const auto trigger = std::ranges::find(type.params, Kind::kTrigger, &Param::kind);
  for (auto param = type.params.begin(); param != type.params.end(); ++param) {
    const Yaml* value = node.value.find(param->name);
    if (value != nullptr || param->kind == Kind::kAudio || param == trigger) ++rows;
    if (value == nullptr) continue;
    if (param->kind <= Kind::kTrigger) add_sources(*value, box);
    if (param->kind != Kind::kSignalList) continue;
    for (const Yaml& entry : value->items) rows += add_sources(entry, box) ? 1 : 0;
  }
  box.height += rows * kRowHeight;
  return box;
}

// The editor finds room for inputs and outputs that the layout leaves out.
std::vector<Box> placed_boxes(const Patch& patch) {
  std::vector<Box> boxes;
  for (const Patch::Entry& node : patch.nodes) {
    EXPECT_TRUE(patch.layout.contains(node.name)) << node.name << " has no place in the layout";
    boxes.push_back(node_box(node, patch.path));
  }
  for (const Input& input : patch.inputs) boxes.push_back({input.name});
  for (const Patch::Entry& output : patch.outputs) {
    add_sources(output.value, boxes.emplace_back(Box{"outputs." + output.name}));
  }
  std::erase_if(boxes, [&](const Box& box) { return !patch.layout.contains(box.id); });
  return boxes;
}

class Layout : public PatchTest {};

INSTANTIATE_TEST_SUITE_P(Library, Layout, testing::ValuesIn(library_patches(Tier::kDesigned)),
                         PatchTest::label);

TEST_P(Layout, RunsLeftToRightWithNoOverlap) {
  const Patch patch = read_patch(GetParam());
  const std::vector<Box> boxes = placed_boxes(patch);
  EXPECT_EQ(boxes.size(), patch.layout.size()) << "the layout places something that is not there";
  for (const Box& a : boxes) {
    for (const Box& b : boxes) {
      const auto [ax, ay] = patch.layout.at(a.id);
      const auto [bx, by] = patch.layout.at(b.id);
      if (std::ranges::count(b.sources, a.id) > 0) {
        EXPECT_LT(ax + a.width, bx)
            << a.id << " feeds " << b.id << ", so it must stand to its left";
      }
      const bool overlap =
          ax < bx + b.width && bx < ax + a.width && ay < by + b.height && by < ay + a.height;
      EXPECT_FALSE(a.id < b.id && overlap)
          << a.id << " (" << a.height << " high) overlaps " << b.id << " (" << b.height << " high)";
    }
  }
}

}  // namespace
}  // namespace thrum::test
