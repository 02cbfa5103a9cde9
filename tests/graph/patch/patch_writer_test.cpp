#include "graph/patch/patch_writer.h"

#include <gmock/gmock.h>

#include "graph/compiler/compile.h"
#include "nodes/registry.h"

namespace thrum::test {
namespace {

TEST(PatchWriter, AwkwardTextAndFormulasWithCommasReadBack) {
  PatchWriter patch("null: #1 \"x\"", "{a}, [b]");
  patch.heading("two\nlines");
  patch.trigger("hit", "Plays, once: now");
  patch.number("size", 0.5, {0.25, 4}, "*big*");
  patch.comment("also\ntwo");
  patch.node("tap", "impulse", {{"trigger", "hit"}, {"gain", "max(size, 1)"}});
  patch.node(
      "body", "resonator_bank",
      {{"in", "tap"},
       {"pitch", ""},
       {"modes", PatchWriter::rows({PatchWriter::mapping({{"freq", "440"}, {"decay", "1"}})})}},
      "body");
  patch.node("twin", "", {{"<<", "*body"}, {"pitch", "2"}});
  patch.output("out", "body + twin");
  patch.place("tap", 10, 20);

  const auto program = compile_text(patch.text(), "test.yaml", builtin_nodes());
  EXPECT_THAT(program->warnings, testing::IsEmpty());
  EXPECT_EQ(program->name, "null: #1 \"x\"");
  ASSERT_EQ(program->inputs.size(), 2U);
  EXPECT_EQ(program->inputs[0].about, "Plays, once: now");
  EXPECT_EQ(program->inputs[1].range.max, 4);
  EXPECT_THAT(patch.text(), testing::HasSubstr("  twin: {<<: *body, pitch: 2}\n"));
}

}  // namespace
}  // namespace thrum::test
