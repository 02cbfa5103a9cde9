// Patches that are indented with tabs.
#include <gmock/gmock.h>

#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

// '>' is a level of indentation, '@' a list's dash, and '%' what stands below the dash.
std::string indented(const std::string& level, const std::string& dash, const std::string& below) {
  std::string text = R"(about: |
>One
>>two
nodes:
>air: {type: noise}
>
>body:
>># A comment.
>>type:	resonator_bank
>>in: air *
>>>0.5
>>modes:
>>>@freq: 700
>>>%decay: 0.1
>>>@{freq: 900, decay: 0.2}
outputs:
>out: body
)";
  for (std::size_t at = 0; (at = text.find_first_of(">@%")) != std::string::npos;) {
    text.replace(at, 1, text[at] == '>' ? level : text[at] == '@' ? dash : below);
  }
  return text;
}

TEST(Tabs, GiveTheSoundOfSpacesInEveryStyle) {
  const std::vector<Samples> expected = play(indented("  ", "- ", "  "), 300);
  ASSERT_NE(expected[0].back(), 0);
  EXPECT_EQ(play(indented("\t", "- ", "  "), 300), expected);
  EXPECT_EQ(play(indented("\t", "- ", "\t"), 300), expected);
  EXPECT_EQ(play(indented("\t", "-\t", "\t"), 300), expected);
  EXPECT_EQ(play(indented("\t", "-   ", "\t"), 300), expected);
}

TEST(Tabs, MayStandAmongSpacesWhereOnlyOneWidthFits) {
  const auto with = [](const std::string& indentation) {
    return "nodes:\n  a:\n" + indentation + "type: oscillator\n    freq: 90\noutputs: {out: a}";
  };
  EXPECT_EQ(play(with("\t"), 100), play(with("    "), 100));
  EXPECT_THAT(compile_error(with("\t\t\t\t\t")), HasSubstr(":5:5: this does not line up"));
}

TEST(Tabs, AreRefusedWhereTheirWidthWouldChangeThePatch) {
  EXPECT_THAT(compile_error("nodes:\n  a:\n    type: noise\n\tgain: 0.5\noutputs: {out: a}"),
              HasSubstr(":5:8: this means one thing if a tab is 2 columns wide and another if it "
                        "is 4"));
}

TEST(Tabs, CountAsOneColumnInMessages) {
  EXPECT_THAT(compile_error("nodes:\n\ta:\n\t\ttype: nois\noutputs: {out: a}"),
              HasSubstr(":4:9: unknown node type"));
  EXPECT_THAT(compile_error("nodes:\n\ta:\n\t\ttype: 'noise\n"), HasSubstr(":4:9: this quote"));
}

}  // namespace
}  // namespace thrum::test
