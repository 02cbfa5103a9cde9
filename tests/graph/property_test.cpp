// Seeded property tests of the compiler and the engine, with toy nodes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/property.h"
#include "toy_nodes.h"

namespace thrum::test {
namespace {

constexpr int kCases = 600;
constexpr int kFrames = 200;

// A formula, and what it gives when worked out frame by frame. Whole numbers keep both exact.
struct Sketch {
  std::string text;
  Samples samples;
};

Sketch random_formula(const std::vector<Sketch>& wires, int depth) {
  const int kind = pick(depth == 0 ? 2 : 7);
  if (kind == 0) {
    const int number = pick(4);
    return {std::to_string(number), Samples(kFrames, number)};
  }
  if (kind == 1) return wires[pick(wires.size())];
  const Sketch a = random_formula(wires, depth - 1);
  const Sketch b = random_formula(wires, depth - 1);
  Sketch result{"", Samples(kFrames)};
  for (int i = 0; i < kFrames; ++i) {
    const float x = a.samples[i];
    const float y = b.samples[i];
    result.samples[i] = std::array{x + y, x - y, x * y, std::min(x, y), std::abs(x) + -y}[kind - 2];
  }
  const std::array forms{"({} + {})", "({} - {})", "({} * {})", "min({}, {})", "(abs({}) + -{})"};
  result.text = fmt::format(fmt::runtime(forms[kind - 2]), a.text, b.text);
  return result;
}

TEST(Property, ARandomGraphPlaysWhatANodeByNodeInterpreterDoes) {
  check(kCases, [] {
    Playing how{.block = pick(150), .audio = {white_noise(kFrames)}};
    for (float& sample : how.audio[0]) sample = std::round(2 * sample);
    std::vector<Sketch> wires{{"x", how.audio[0]}};
    std::vector<std::string> lines;
    for (int node = pick(50); node >= 0; --node) {
      Sketch in = random_formula(wires, pick(4));
      for (float& sample : in.samples) sample = std::clamp(sample, -2.0F, 2.0F);
      Sketch out{fmt::format("clamp(n{}, -5, 5)", node), Samples(kFrames)};
      float total = 0;
      for (int i = 0; i < kFrames; ++i)
        out.samples[i] = std::clamp(total += in.samples[i], -5.0F, 5.0F);
      const std::string type = pick(3) == 0 ? "patch, file: sum.yaml" : "sum";
      lines.insert(
          lines.begin() + pick(lines.size() + 1),
          fmt::format("  n{}: {{type: {}, in: 'clamp({}, -2, 2)'}}\n", node, type, in.text));
      wires.push_back(out);
    }
    std::string text = "inputs: {x: {type: audio}}\nnodes:\n";
    for (const std::string& line : lines) text += line;
    text += "outputs:\n";
    std::vector<Samples> expected;
    for (int output = pick(12); output >= 0; --output) {
      const Sketch formula = random_formula(wires, pick(3));
      text += fmt::format("  o{}: {}\n", output, formula.text);
      expected.push_back(formula.samples);
    }
    RC_LOG(text);
    Instance instance(compile_toys(
        text, {{"sum.yaml",
                "inputs: {in: {type: audio}}\nnodes: {s: {type: sum, in: in}}\noutputs: {o: s}"}}));
    RC_ASSERT(play(instance, kFrames, how) == expected);
  });
}

TEST(Property, ADamagedPatchPlaysOrGetsAnErrorWithAPlace) {
  check(kCases, [] {
    std::string text = R"(inputs:
  hit: {type: trigger}
  size: {default: 1, min: 0.25, max: 4}
nodes:
  air: &air {type: noise, color: pink}
  click: {<<: *air, gain: -14 dB}
  body:
    type: filter
    in: air * max(click, 2 ms) ^ size
outputs: {out: "body / 2"}
)";
    const std::string letters = " \n\t:,{}[]()'\"*&!|>#%-+^.01e\xC3\xFF";
    for (int edit = pick(4); edit >= 0; --edit) {
      text.replace(pick(text.size()), pick(3), pick(2), letters[pick(letters.size())]);
    }
    RC_LOG(text);
    const std::string error = compile_error(text);
    if (error.empty()) {
      RC_ASSERT(std::isfinite(peak(play(text, 64)[0])));
    } else {
      RC_ASSERT(error.starts_with("test.yaml:"));
    }
  });
}

}  // namespace
}  // namespace thrum::test
