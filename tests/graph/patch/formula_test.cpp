#include <fmt/core.h>
#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <cmath>
#include <functional>
#include <locale>

#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

std::string patch(const std::string& formula) {
  return "inputs: {x: {type: audio}, y: {type: audio}, hit: {type: trigger}}\noutputs:\n  out: " +
         formula + "\n";
}

float value(const std::string& formula) { return play(patch(formula), 1)[0][0]; }

TEST(Formula, FollowsPrecedence) {
  EXPECT_EQ(value("1 + 2 * 3"), 7);
  EXPECT_EQ(value("(1 + 2) * 3"), 9);
  EXPECT_EQ(value("8 / 4 / 2"), 1);
  EXPECT_EQ(value("8 - 4 - 2"), 2);
  EXPECT_EQ(value("2 ^ 3 ^ 2"), 512);
  EXPECT_EQ(value("-2 ^ 2"), -4);
  EXPECT_EQ(value("2 ^ -1"), 0.5);
  EXPECT_EQ(value("3 -1"), 2);
  EXPECT_EQ(value("min(3, 1, 2) + max(1, 5) + clamp(9, 0, 2)"), 8);
}

TEST(Formula, HasFunctionsAndComparisons) {
  for (const auto& [formula, expected] :
       std::vector<std::pair<std::string, float>>{{"sin(pi / 6)", 0.5},
                                                  {"cos(pi)", -1},
                                                  {"tan(pi / 4)", 1},
                                                  {"pow(2, 10)", 1024},
                                                  {"log2(8)", 3},
                                                  {"log10(0.01)", -2},
                                                  {"round(2.5)", 3},
                                                  {"round(-2.5)", -3},
                                                  {"mod(7, 3)", 1},
                                                  {"mod(-1, 3)", 2},
                                                  {"mtof(81)", 880},
                                                  {"db(-20)", 0.1},
                                                  {"1 + 2 < 2 * 2", 1},
                                                  {"2 <= 2", 1},
                                                  {"2 > 2", 0},
                                                  {"1 >= 2", 0},
                                                  {"1 != 1", 0},
                                                  {"0.1 + 0.2 == 0.3", 1},
                                                  {"if(0, 1, 2)", 2},
                                                  {"if(-1, x + 3, x + 4) * 2", 6},
                                                  {"1 + if(0, x + 3, x + 4)", 5},
                                                  {"if(0 > 0, 1 / 0, 7)", 7}}) {
    EXPECT_FLOAT_EQ(value(formula), expected) << formula;
  }
}

TEST(Formula, InputsAndNodesKeepTheNamesOfFunctionsAndOfPi) {
  EXPECT_EQ(play("inputs: {pi: {default: 3}, db: {default: 20}, if: {default: 1}}\n"
                 "outputs:\n  out: if(if, pi + db(db) + db, 0)",
                 1)[0][0],
            33);
  EXPECT_EQ(play("nodes: {pi: {type: noise, gain: 0}}\noutputs: {out: pi}", 1)[0][0], 0);
}

TEST(Formula, ConvertsUnits) {
  EXPECT_EQ(value("1.5 kHz"), 1500);
  EXPECT_EQ(value("1.5 KHZ"), 1500);
  EXPECT_EQ(value("440hz"), 440);
  EXPECT_EQ(value("250 ms + 1 s"), 1.25);
  EXPECT_EQ(value("1e3ms"), 1);
  EXPECT_EQ(value("50%"), 0.5);
  EXPECT_EQ(value("-12 st"), 0.5);
  EXPECT_EQ(value("-inf dB"), 0);
  EXPECT_NEAR(value("-14 dB"), 0.19953, 1e-5);
  EXPECT_NEAR(value("2 * \u221214\u00A0dB"), 0.39905, 1e-5);
  EXPECT_NEAR(value("-(20 dB)"), -10, 1e-5);
}

TEST(Formula, IgnoresTheLocale) {
  struct German : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale(), new German));
  const float read = value("0.125");
  std::locale::global(before);
  EXPECT_EQ(read, 0.125);
}

TEST(Formula, NamesEachMistake) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 +", "test.yaml:4:11: the formula ends where a number, a name or '(' is needed"},
      {"(1 + 2", "ends where ')' is needed"},
      {"1 + 2)", "4:13: this ')' has no matching '('"},
      {"0,5", "numbers take a decimal point"},
      {"3 sec", "'sec' is not a unit"},
      {"x y", "expected an operator, but found 'y'"},
      {"tanhh(x)", "unknown function 'tanhh'; did you mean 'tanh'?"},
      {"clamp(x, 1)", "clamp() takes 3 values, not 2"},
      {"x -6 dB", "dB and st are factors"},
      {"1 < x < 2", "comparisons do not chain"},
      {"x = 1", "to compare, write =="},
      {"if(1, 1 / 0, 2)", "not a finite number"},
      {"hit > 0", "a trigger can only be added to another trigger"},
      {"1 / 0", "not a finite number"},
      {"x + log(-1)", "not a finite number"},
      {"2 * hitt", "4:12: no input or node is named 'hitt'; did you mean 'hit'?"},
      {"x.left", "'x' is an input, and has no port 'left'"},
      {"hit + 1", "a trigger can only be added to another trigger"},
      {std::string(1000, '(') + "1", "nested more than 64 deep"},
  };
  for (const auto& [formula, message] : cases) {
    EXPECT_THAT(compile_error(patch(formula)), HasSubstr(message)) << formula;
  }
}

TEST(Formula, MovingSignalsMatchPlainArithmeticOnEveryTarget) {
  const std::vector<std::pair<std::string, std::function<double(double, double)>>> cases{
      {"x * y + x * 2 + 3 * y", [](double x, double y) { return x * y + x * 2 + 3 * y; }},
      {"1 - x * y * y", [](double x, double y) { return 1 - x * y * y; }},
      {"-x / (2 + y)", [](double x, double y) { return -x / (2 + y); }},
      {"abs(x) ^ (2 + y)", [](double x, double y) { return std::pow(std::abs(x), 2 + y); }},
      {"x ^ 3", [](double x, double) { return x * x * x; }},
      {"exp(x) + exp(y - 500)", [](double x, double) { return std::exp(x); }},
      {"log(2 + x) + sqrt(1 + y)", [](double x, double y) { return log(2 + x) + sqrt(1 + y); }},
      {"tanh(x) + tanh(y * 1000)", [](double x, double y) { return tanh(x) + tanh(y * 1000); }},
      {"sin(9 * x) + cos(y) * tan(x)",
       [](double x, double y) { return sin(9 * x) + cos(y) * tan(x); }},
      {"log2(2 + x) - log10(2 + y)", [](double x, double y) { return log2(2 + x) - log10(2 + y); }},
      {"round(4 * x) + mod(y, 0.25)",
       [](double x, double y) { return round(4 * x) + y - floor(4 * y) / 4; }},
      {"mtof(x) / 8 + db(y)",
       [](double x, double y) { return 55 * exp2((x - 69) / 12) + pow(10, y / 20); }},
      {"(x < y) + 2 * (x >= 0) + 4 * (x <= x) + 8 * (y > 0)",
       [](double x, double y) { return (x < y) + 2 * (x >= 0) + 4 + 8 * (y > 0); }},
      {"(floor(x) == 0) - (floor(y) != 0)", [](double x, double y) { return (x >= 0) - (y < 0); }},
      {"if(x > 0, sqrt(x), y)", [](double x, double y) { return x > 0 ? sqrt(x) : y; }},
      {"floor(4 * x)", [](double x, double) { return std::floor(4 * x); }},
      {"min(x, y) - max(x, y)", [](double x, double y) { return -std::abs(x - y); }},
      {"clamp(x, -0.5, abs(y))", [](double x, double y) { return std::clamp(x, -0.5, fabs(y)); }},
  };
  const Playing how{.block = 77, .audio = {white_noise(500, 1), white_noise(500, 2)}};
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const auto& [formula, plain] : cases) {
      Samples expected(500);
      std::ranges::transform(how.audio[0], how.audio[1], expected.begin(), plain);
      EXPECT_LT(max_difference(play(patch(formula), 500, how)[0], expected), 2e-6)
          << formula << " on " << hwy::TargetName(target);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Formula, PowersAreExactWhereTheyCanBeAndTakeAnyBase) {
  const Playing how{.audio = {{2, 10, 9, -2, 0, 0, 2, 0.5}, {10, 3, 0.5, 3, 2, 0, 120, -3}}};
  EXPECT_EQ(play(patch("x ^ y"), 8, how)[0], (Samples{1024, 1000, 3, -8, 0, 1, 0x1p120F, 8}));
}

TEST(Formula, MergesAndScalesTriggers) {
  const Samples out = play(
      "inputs: {a: {type: trigger}, b: {type: trigger}}\n"
      "nodes: {click: {type: impulse, trigger: a + b * 0.5}}\noutputs: {out: click}",
      4, {.cues = {{1, "a", 0.75F}, {3, "b"}}})[0];
  EXPECT_EQ(out, (Samples{0, 0.75F, 0, 0.5F}));
}

TEST(Formula, SilencesAndNamesSamplesThatAreNotFinite) {
  for (const std::string formula :
       {"1 / x", "exp(200 - 200 * x) / exp(x - 1)", "tanh(x / x) / tanh(1)"}) {
    Instance instance(compile_patch(patch(formula)));
    const Samples out = play(instance, 3, {.audio = {{1, 0, 1}}})[0];
    EXPECT_LT(max_difference(out, Samples{1, 0, 1}), 1e-6) << formula;
    EXPECT_EQ(instance.drain_faults(), std::vector<std::string>{"outputs.out"});
    EXPECT_TRUE(instance.drain_faults().empty());
  }
}

}  // namespace
}  // namespace thrum::test
