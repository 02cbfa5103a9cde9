// Presets, and the warnings about values that are valid but hardly meant.
#include <gmock/gmock.h>

#include "nodes/registry.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

constexpr const char* kKnobs = R"(thrum: 1
inputs:
  hit: {type: trigger}
  size: {default: 1, max: 8}
  kind: {type: choice, options: [wood, tin]}
presets:
  Big tin: {size: 400 %, kind: tin, hit: 0.5}
  small: {size: 0.5}
outputs: {out: size + 10 * kind})";

std::vector<double> defaults(const CompileOptions& options, const std::string& text = kKnobs) {
  const auto program = compile_text(text, "a.yaml", builtin_nodes(), options);
  std::vector<double> values;
  for (const Input& input : program->inputs) values.push_back(input.default_value);
  return values;
}

TEST(Preset, SetsTheDefaultsBeforeTheSettingsAct) {
  EXPECT_THAT(defaults({}), ElementsAre(1, 1, 0));
  EXPECT_THAT(defaults({.preset = "Big tin"}), ElementsAre(0.5, 4, 1));
  EXPECT_THAT(defaults({.settings = {"size=2", "preset=Big tin"}}), ElementsAre(0.5, 2, 1));
  EXPECT_THAT([] { defaults({.preset = "big tin"}); },
              ThrowsMessage<Error>(HasSubstr("no preset 'big tin'; did you mean 'Big tin'?")));
}

TEST(Preset, SetsASubPatchUnlessAnInputHasThatName) {
  const std::string own = "thrum: 1\ninputs: {preset: {}}\noutputs: {out: preset}";
  const Playing how{.files = {{"a.yaml", kKnobs}, {"b.yaml", own}}};
  EXPECT_THAT(play(R"(nodes:
  a: {type: patch, file: a.yaml, preset: Big tin}
  b: {type: patch, file: a.yaml, preset: Big tin, size: 2, voices: 2}
  c: {type: patch, file: a.yaml}
  d: {type: patch, file: b.yaml, preset: 7}
outputs: {a: a, b: b, c: c, d: d})",
                   1, how),
              ElementsAre(Samples{14}, Samples{12}, Samples{1}, Samples{7}));
  EXPECT_THAT(defaults({.settings = {"preset=3"}}, own), ElementsAre(3));
}

TEST(Preset, MistakesAreLocated) {
  const std::string head = "inputs: {size: {max: 8}}\noutputs: {out: size}\npresets: ";
  EXPECT_THAT(compile_error(head + "{a: {siz: 1}}"),
              HasSubstr("4:15: the patch has no input 'siz'; did"));
  EXPECT_THAT(compile_error(head + "{a: {size: 9}}"),
              HasSubstr("4:21: input 'size': 9 is outside"));
  EXPECT_THAT(compile_error(head + "{a: [1]}"), HasSubstr("preset 'a'"));
}

std::vector<std::string> warnings(const std::string& text, std::vector<std::string> settings = {}) {
  return compile_text("thrum: 1\n" + text, "a.yaml", builtin_nodes(),
                      {.settings = std::move(settings)})
      ->warnings;
}

TEST(Doubt, ASumOfDecibelsOrSemitonesKeepsItsValueAndShowsTheProduct) {
  const std::string head = "inputs: {x: {default: 0.25}}\noutputs:\n  out: ";
  for (const auto& [formula, advice] : std::vector<std::pair<std::string, std::string>>{
           {"x - 6 dB",
            "4:10: dB and st are factors, so this subtracts 1.995; to shift by 6 dB, write 'x * -6 "
            "dB'"},
           {"440 Hz + 7 st", "write '440 Hz * 7 st'"},
           {"-12 dB + 6 dB", "write '-12 dB * 6 dB'"},
           {"7 st + x", "write 'x * 7 st'"},
           {"x + x - (6 dB)", "write '(x + x) / (6 dB)'"},
           {"max(x + db(x), 0)", "write 'x * db(x)'"},
           {"440 + x * 2 st", "(1 st) ^ amount"},
           {"x + 2 * 3 dB", "db(amount)"}}) {
    EXPECT_THAT(warnings(head + formula), ElementsAre(HasSubstr(advice))) << formula;
  }
  for (const char* formula :
       {"x * -6 dB + x", "x + -6 dB * x", "x * 7 st + 3", "x * 3 st + x * 7 st"}) {
    EXPECT_THAT(warnings(head + formula), IsEmpty()) << formula;
  }
  EXPECT_NEAR(play(head + "x - 6 dB", 1)[0][0], -1.7453, 1e-4);
}

TEST(Doubt, ABareGainBelowMinusOneIsProbablyDecibels) {
  const auto noise = [](const std::string& gain) {
    return "inputs: {x: {default: -12}, y: {default: -6 dB}}\nnodes: {n: {type: noise, gain: " +
           gain + "}}\noutputs: {out: n}";
  };
  const auto advice = ElementsAre(HasSubstr("raises it by 21.6 dB; for decibels, write -12 dB"));
  EXPECT_THAT(warnings(noise("-12")), advice);
  EXPECT_THAT(warnings(noise("x")), advice);
  EXPECT_THAT(warnings(noise("y"), {"y=-12"}), advice);
  EXPECT_THAT(warnings(noise("1"), {"n.gain=-12"}), advice);
  EXPECT_THAT(warnings("nodes: {n: {type: resonator_bank, modes: [[440, 1, -12], [880, 1, "
                       "-1.3]]}}\noutputs: {out: n}"),
              advice);
  for (const char* gain : {"-1", "-12 dB", "db(x)"}) EXPECT_THAT(warnings(noise(gain)), IsEmpty());
}

TEST(Doubt, ALargeVelocityIsProbablyMidis) {
  const auto advice = ElementsAre(
      HasSubstr("40 dB above a normal hit, which is 1; for MIDI's 100 of 127, write 0.79"));
  const std::string plain = "outputs: {out: 0}\ninputs: {hit: {type: trigger}}\n";
  EXPECT_THAT(warnings("outputs: {out: 0}\ninputs: {hit: {type: trigger, default: 100}}"), advice);
  EXPECT_THAT(warnings(plain, {"hit=100"}), advice);
  EXPECT_THAT(warnings(plain + "presets: {a: {hit: 100}}"), advice);
  EXPECT_THAT(warnings(plain, {"hit=2", "hit=40 dB"}), IsEmpty());
}

}  // namespace
}  // namespace thrum::test
