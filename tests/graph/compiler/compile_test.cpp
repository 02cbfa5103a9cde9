#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "toy_nodes.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Samples first_output(const std::shared_ptr<const Program>& program, int frames = 1,
                     const Playing& how = {}) {
  Instance instance(program, how.seed);
  return play(instance, frames, how)[0];
}

TEST(Compile, NamesEachMistakeInANode) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{}", "test.yaml:4:3: node 'it' needs a 'type'"},
      {"{type: nosie}", "4:14: unknown node type 'nosie'; did you mean 'noise'?"},
      {"{type: filter, frequency: 1}",
       "4:22: filter 'it' has no 'frequency'; did you mean 'freq'?"},
      {"{type: filter, mode: lopass}", "'mode' has no option 'lopass'; did you mean 'lowpass'?"},
      {"{type: filter, mode: size}", "or a choice input; 'size' is not one"},
      {"{type: filter, freq: -5}", "'freq' is -5, outside its range, 0.1 to 96000 Hz"},
      {"{type: filter, freq: 10 ms}", "'freq' is a frequency, but 10 ms is a time"},
      {"{type: filter, freq: [1]}", "'freq' needs a single value, but has a list"},
      {"{type: filter, freq: }", "'freq' needs a single value, but has nothing"},
      {"{type: filter, gain: -6}", "for decibels, write dB"},
      {"{type: filter, in: hit}", "'hit' is a trigger, but 'in' needs a signal"},
      {"{type: impulse, trigger: size}", "'trigger' needs a trigger"},
      {"{type: filter, in: it.left}", "'it' has no output 'left'; expected out"},
      {"{type: filter, in: it}", "the wires form a cycle: it -> it"},
  };
  for (const auto& [node, message] : cases) {
    EXPECT_THAT(compile_error("inputs: {hit: {type: trigger}, size: {}}\nnodes:\n  it: " + node +
                              "\noutputs: {out: it}"),
                HasSubstr(message));
  }
}

TEST(Compile, ListsACycleInTheOrderOfItsFlow) {
  EXPECT_THAT(compile_error(R"(nodes:
  tail: {type: filter, in: a}
  a: {type: filter, in: c}
  b: {type: filter, in: a}
  c: {type: filter, freq: 100 + b}
outputs: {out: tail})"),
              HasSubstr("test.yaml:4:3: the wires form a cycle: a -> b -> c -> a;"));
}

TEST(Compile, DropsWhatReachesNoOutputAndFoldsConstants) {
  const auto program = compile_toys(R"(nodes:
  kept: {type: sum, in: 2 * (3 + 4)}
  muted: {type: dice}
  stray: {type: sum, in: kept}
outputs: {out: kept, other: muted * (1 - 1)})");
  EXPECT_EQ(program->node_count, 1U);
  EXPECT_EQ(program->step_count, 1U);
  EXPECT_THAT(program->warnings, ElementsAre("test.yaml:5:3: node 'stray' reaches no output"));
  EXPECT_THAT(first_output(program, 2), ElementsAre(14, 28));
}

TEST(Compile, RunsTenThousandNodesInSeriesOnTwoBuffers) {
  std::string text = "nodes:\n";
  for (int i = 10000; i > 0; --i) text += fmt::format("  n{}: {{type: sum, in: n{}}}\n", i, i - 1);
  const auto program = compile_toys(text + "  n0: {type: sum, in: 1}\noutputs: {out: n10000}");
  EXPECT_EQ(program->buffer_count, 2U);
  EXPECT_THAT(first_output(program, 2), ElementsAre(1, 10002));
}

TEST(Compile, GathersLikeNodesIntoLanesAcrossSubPatches) {
  std::string text = "nodes:\n";
  std::string all = "0";
  for (int i = 0; i < 64; ++i) {
    text += fmt::format("  n{}: {{type: patch, file: one.yaml}}\n", i);
    all += fmt::format(", n{}", i);
  }
  const auto program = compile_toys(
      text + "outputs:\n  least: min(99" + all.substr(1) + ")",
      {{"one.yaml", "nodes: {a: {type: dice}, b: {type: crowd, in: a * 2}}\noutputs: {out: b}"}});
  EXPECT_THAT(first_output(program), ElementsAre(kMaxLanes));
}

TEST(Compile, ReadsTablesAndLists) {
  const std::string inputs = "inputs: {x: {default: 7}}\noutputs: {out: it}\nnodes:\n  it: ";
  EXPECT_THAT(
      first_output(compile_toys(inputs + "{type: table, extra: 3, list: [1, x, x / 14],"
                                         "rows: [{a: 1 kHz, b: 2}, {a: 100}, [5, 2 * 2]]}")),
      ElementsAre(3 + (1 + 5 + 0.5) + (2000 + 100 + 20)));
  const std::vector<std::pair<std::string, std::string>> cases{
      {"rows: [{b: 1}]", "an entry of 'rows' needs 'a'"},
      {"rows: [{a: 1, c: 1}]", "an entry of 'rows' has no 'c'"},
      {"rows: [{a: x}]", "'a' must be a fixed number, not 'x'"},
      {"rows: [[1, 2, 3]]", "has 3 numbers, and may have at most 2"},
      {"rows: [[1], [1], [1], [1]]", "'rows' has 4 entries, and may have at most 3"},
      {"extra: 1.5", "'extra' must be a whole number"},
      {"extra: x", "'extra' is fixed while the patch plays, so it cannot follow 'x'"},
  };
  for (const auto& mistake : cases) {
    EXPECT_THAT([&] { compile_toys(inputs + "{type: table, " + mistake.first + "}"); },
                ThrowsMessage<Error>(HasSubstr(mistake.second)));
  }
}

TEST(Compile, MatchesAChoiceInputToOptionsByName) {
  const std::string nodes = "nodes: {it: {type: lfo, rate: 100, shape: SHAPE}}\noutputs: {out: it}";
  const auto with = [&](const std::string& shape) {
    return std::string(nodes).replace(nodes.find("SHAPE"), 5, shape);
  };
  const std::string text =
      "inputs: {kind: {type: choice, options: [square, saw]}}\n" + with("kind");
  EXPECT_EQ(play(text, 500), play(with("square"), 500));
  EXPECT_EQ(play(text, 500, {.cues = {{0, "kind", 1}}}), play(with("saw"), 500));
  EXPECT_THAT(compile_error("inputs: {kind: {type: choice, options: [sqare]}}\n" + with("kind")),
              HasSubstr("'kind' offers 'sqare', which is not an option of 'shape'"));
}

TEST(Compile, BypassPassesTheInputThrough) {
  EXPECT_THAT(first_output(compile_toys("nodes: {a: {type: sum, in: 3, bypass: true},"
                                        " b: {type: dice, bypass: true}}\noutputs: {out: a + b}"),
                           2),
              ElementsAre(3, 3));
}

TEST(Compile, AppliesSettings) {
  const auto set = [](const std::vector<std::string>& settings) {
    return first_output(compile_toys(
        "inputs: {x: {default: 1, max: 9}}\n"
        "nodes: {a: {type: sum, in: x}, sub: {type: patch, file: s.yaml}}\noutputs: {out: a + sub}",
        {{"s.yaml", "inputs: {y: {}}\nnodes: {t: {type: table}}\noutputs: {out: t + y}"}},
        settings))[0];
  };
  EXPECT_EQ(set({}), 1);
  EXPECT_EQ(set({"x=500%"}), 5);
  EXPECT_EQ(set({"x=2", "a.in=max(x, 1) * 10"}), 20);
  EXPECT_EQ(set({"sub.y=10", "sub.t.rows=[[100]]"}), 111);
  const std::vector<std::pair<std::string, std::string>> cases{
      {"x", "setting 'x': expected INPUT=VALUE"},
      {"x=10", "10 is outside its range"},
      {"xx=1", "no input 'xx'; did you mean 'x'?"},
      {"sbu.y=1", "no node 'sbu'; did you mean 'sub'?"},
      {"a.inn=1", "setting 'a.inn=1': sum 'a' has no 'inn'; did you mean 'in'?"},
  };
  for (const auto& mistake : cases) {
    EXPECT_THAT([&] { set({mistake.first}); }, ThrowsMessage<Error>(HasSubstr(mistake.second)));
  }
}

TEST(Compile, ARandomStreamDependsOnTheSeedAndThePathAlone) {
  const auto alone = compile_toys("nodes: {a: {type: dice}}\noutputs: {out: a}");
  const Samples expected = first_output(alone, 50);
  Instance pair(compile_toys("nodes: {b: {type: dice}, a: {type: dice}}\noutputs: {b: b, a: a}"));
  const std::vector<Samples> both = play(pair, 50);
  EXPECT_EQ(both[1], expected);
  EXPECT_NE(both[0], expected);
  EXPECT_NE(first_output(alone, 50, {.seed = 1}), expected);
}

}  // namespace
}  // namespace thrum::test
