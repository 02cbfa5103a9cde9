// A seeded property test of the engine, with the real nodes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "nodes/registry.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/property.h"

namespace thrum::test {
namespace {

constexpr int kFrames = 700;
constexpr int kCases = 60;

// The signals so far, by name. Each node's first output has the node's name.
using Wires = std::map<std::string, Samples>;

std::vector<const NodeType*> types_without_files() {
  std::vector<const NodeType*> types;
  for (const NodeType& type : builtin_nodes().types()) {
    const bool files = std::ranges::count(type.params, Param::Kind::kFile, &Param::kind) > 0;
    if (!files && !type.outputs[0].is_trigger) types.push_back(&type);
  }
  return types;
}

struct Drawn {
  std::string name;
  const NodeType* type;
  std::string settings;                // the inside of its mapping
  std::array<std::string, 2> reads{};  // the wires that `@0` and `@1` in it stand for

  // With each wire written as `spell` has it.
  template <class Spell>
  std::string line(Spell spell) const {
    std::string text = settings;
    for (std::size_t at = 0; (at = text.find('@')) != std::string::npos;) {
      text.replace(at, 2, spell(text[at + 1] - '0'));
    }
    return fmt::format("  {}: {{type: {}, {}}}\n", name, type->name, text);
  }
};

// The type's example, with a formula as its sound, and a parameter that it leaves out set moving.
std::string draw_settings(const NodeType& type) {
  const std::array sounds{"@0", "0.5 * @0 - @1", "@0 * (0.3 + 0.2 * @1) + @1 * (knob + 0.5 * @0)",
                          "tanh(@0 + @1) * knob", "2 ^ min(@0, 1) - 1"};
  std::string text = type.example;
  if (const std::size_t at = text.find("source"); at != std::string::npos) {
    text.replace(at, 6, fmt::format("'{}'", sounds[pick(sounds.size())]));
  }
  const Param& param = type.params[pick(type.params.size())];
  if (param.kind == Param::Kind::kSignal && text.find(param.name + ':') == std::string::npos) {
    const std::array movers{"knob", "tanh(@1)"};
    text += fmt::format(", {}: '{} * (1 + 0.2 * {})'", param.name, param.default_value + 0.01,
                        movers[pick(movers.size())]);
  }
  return text;
}

std::vector<Cue> draw_cues() {
  std::vector<Cue> cues;
  for (int frame = pick(40); frame < kFrames; frame += pick(200)) {
    cues.push_back({frame, pick(2) == 0 ? "hit" : "knob", 0.25F * (1 + pick(4))});
  }
  return cues;
}

const std::string kControls = "hit: {type: trigger}, knob: {default: 0.5}";

// The naive interpreter: the node by itself, one frame at a time, on the recorded signals.
Samples play_alone(const Drawn& node, const Wires& wires, Playing how) {
  how.block = 1;
  how.audio = {wires.at(node.reads[0]), wires.at(node.reads[1])};
  return play(fmt::format("inputs: {{w0: {{type: audio}}, w1: {{type: audio}}, {}}}\nnodes:\n{}"
                          "outputs: {{out: {}.{}}}",
                          kControls, node.line([](int i) { return fmt::format("w{}", i); }),
                          node.name, node.type->outputs[0].name),
              kFrames, how)[0];
}

TEST(Property, ARandomGraphOfRealNodesPlaysWhatEachPlaysAlone) {
  const std::vector<const NodeType*> types = types_without_files();
  check(kCases, [&] {
    const Playing how{.block = pick(300),
                      .seed = static_cast<std::uint64_t>(pick(100)),
                      .cues = draw_cues(),
                      .audio = {white_noise(kFrames)}};
    Wires wires{{"x", how.audio[0]}};
    std::string nodes;
    std::string outputs;
    std::vector<Samples> expected;
    // A few types, so that several of one kind share lanes.
    const std::array few{builtin_nodes().find("filter"), types[pick(types.size())],
                         types[pick(types.size())], types[pick(types.size())]};
    for (int left = pick(30); left >= 0; --left) {
      Drawn node{fmt::format("n{}", left), few[pick(few.size())], ""};
      node.settings = draw_settings(*node.type);
      for (std::string& wire : node.reads)
        wire = std::next(wires.begin(), pick(wires.size()))->first;
      nodes += node.line([&](int i) { return node.reads[i]; });
      const std::string wire = node.name + '.' + node.type->outputs[0].name;
      wires[wire] = play_alone(node, wires, how);
      if (left > 0 && pick(3) != 0) continue;
      outputs += fmt::format("  o{}: {}\n", left, wire);
      expected.push_back(wires[wire]);
    }
    const std::string text = fmt::format(
        "inputs: {{x: {{type: audio}}, {}}}\nnodes:\n{}outputs:\n{}", kControls, nodes, outputs);
    RC_LOG(text);
    const std::vector<Samples> played = play(text, kFrames, how);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      RC_ASSERT(max_difference(played[i], expected[i]) == 0);
    }
  });
}

}  // namespace
}  // namespace thrum::test
