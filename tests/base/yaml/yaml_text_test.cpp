// Users' text and fitted numbers, as a patch reads them back.
#include "base/yaml/yaml_text.h"

#include <gtest/gtest.h>

#include "tests/support/play.h"

namespace thrum::test {
namespace {

TEST(YamlText, AnyNameReadsBackAsText) {
  for (const std::string name : {"plain name", "null", "No", "1e3", "a: b", "#1", "say \"hi\"",
                                 "back\\slash", "{x}, [y]", "*star", " wide ", "鐘 é", "~"}) {
    const std::string patch =
        "name: " + yaml_scalar(name) + "\nnodes: {a: {type: impulse}}\noutputs: {out: a}\n";
    EXPECT_EQ(compile_patch(patch)->name, name);
  }
  EXPECT_EQ(yaml_scalar("bowl-residue.flac"), "bowl-residue.flac");
}

TEST(YamlText, StrayBytesAndLineBreaksAreReplaced) {
  EXPECT_EQ(printable("a\nb\x1B"
                      "c\xE9 d\xC0\x80\xED\xA0\x80"),
            "a_b_c_ d_____");
}

TEST(YamlText, NumbersAreShortAndPlain) {
  EXPECT_EQ(with_digits(0.000012345, 3), "0.0000123");
  EXPECT_EQ(with_digits(1500.04, 5), "1500");
  EXPECT_EQ(with_digits(-2.5, 6), "-2.5");
  EXPECT_EQ(with_decimals(-0.001, 2), "0");
  EXPECT_EQ(with_decimals(100, 0), "100");
}

}  // namespace
}  // namespace thrum::test
