// Which wires the compiler lets run at control rate.
#include <gtest/gtest.h>

#include "graph/node/setup.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

// Gives 1 if it may run at control rate, and 0 if not.
class Probe final : public SimpleNode<Probe, Stateless> {
 public:
  explicit Probe(const Setup& setup) : is_control_rate_(setup.is_control_rate(0)) {}

  void process(const Ports& io, Block /*block*/) noexcept override {
    io.out().set(is_control_rate_ ? 1 : 0);
  }

 private:
  bool is_control_rate_;
};

// Passes on what arrives at its control-rate parameter.
class Reader final : public SimpleNode<Reader, Stateless> {
 public:
  explicit Reader(const Setup& /*setup*/) {}

  void process(const Ports& io, Block /*block*/) noexcept override { io.out().set(io.in(0)[0]); }
};

bool runs_at_control_rate(const std::string& readers, const std::string& outputs = "x: a") {
  static const Registry registry(
      {{"probe", "", "", {}, {{"out"}}, "", create_node<Probe>},
       {"reader",
        "",
        "",
        {{0, Param::signal("slow", Unit::kNone, 0, {-9, 9}, "").control_rate()},
         {1, Param::signal("fast", Unit::kNone, 0, {-9, 9}, "")}},
        {{"out"}},
        "",
        create_node<Reader>}});
  Instance instance(compile_text(
      "thrum: 1\nnodes: {p: {type: probe}, " + readers + "}\noutputs: {" + outputs + '}',
      "test.yaml", registry, {48000}));
  return play(instance, 1)[0][0] == 1;
}

TEST(ControlRate, AWireHasItWhenOnlySuchParametersReadIt) {
  EXPECT_TRUE(runs_at_control_rate("a: {type: reader, slow: p}"));
  EXPECT_TRUE(runs_at_control_rate("a: {type: reader, slow: 2 + 3 * p}, b: {type: reader, slow: p}",
                                   "x: a, y: b"));
  // A reader that reaches no output does not count.
  EXPECT_TRUE(runs_at_control_rate("a: {type: reader, slow: p}, b: {type: reader, fast: p}"));
}

TEST(ControlRate, AnyOtherReaderNeedsEveryFrame) {
  EXPECT_FALSE(runs_at_control_rate("a: {type: reader, slow: p, fast: p}"));
  EXPECT_FALSE(runs_at_control_rate("a: {type: reader, slow: p}", "x: a, y: p"));
  EXPECT_FALSE(runs_at_control_rate("a: {type: reader, slow: p * p}"));
}

}  // namespace
}  // namespace thrum::test
