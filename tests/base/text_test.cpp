// The small helpers that write text: plurals, JSON and CSV cells.
#include "base/text.h"

#include <gtest/gtest.h>

#include "base/csv/csv_writer.h"
#include "base/json.h"

namespace thrum {
namespace {

TEST(Plural, OnlyOneIsSingular) {
  EXPECT_EQ(plural(0, "sound"), "0 sounds");
  EXPECT_EQ(plural(1, "sound"), "1 sound");
  EXPECT_EQ(plural(1, "entry", "entries"), "1 entry");
  EXPECT_EQ(plural(12, "entry", "entries"), "12 entries");
}

TEST(Json, StringsAreEscapedAndAlwaysValidUtf8) {
  EXPECT_EQ(json_string(""), R"("")");
  EXPECT_EQ(json_string("a\"b\\c\n\t\x01 é音"), R"("a\"b\\c\n\t\u0001 é音")");
  EXPECT_EQ(json_string(std::string_view("a\0b", 3)), R"("a\u0000b")");
  EXPECT_EQ(json_string("caf\xE9!"), "\"caf\uFFFD!\"");
}

TEST(Json, ArraysSeparateTheirItems) {
  EXPECT_EQ(json_array(std::vector<std::string>{}, json_string), "[]");
  EXPECT_EQ(json_array(std::vector<std::string>{"", "b"}, json_string, ",\n"), "[\"\",\n\"b\"]");
}

TEST(CsvWriter, OrdinaryTextIsQuotedOnlyWhereNeeded) {
  for (const char* text : {"", "wood", "größe", "音", "_a", "3 knocks", "a-b=c"}) {
    EXPECT_EQ(csv_text(text), text);
  }
  EXPECT_EQ(csv_text("a, \"b\"\n"), "\"a, \"\"b\"\"\n\"");
  EXPECT_EQ(csv_quote("a;-b.wav"), "\"a;-b.wav\"");
}

TEST(CsvWriter, NoCellStartsAFormula) {
  for (const std::string text : {"=1+1", "+1", "-1", "@a", " =1", "＝1"}) {
    EXPECT_EQ(csv_text(text), '\'' + text);
  }
  EXPECT_EQ(csv_text("a;=1"), "\"a;'=1\"");
  EXPECT_EQ(csv_text("a\n \"@b"), "\"a\n' \"\"@b\"");
  EXPECT_EQ(csv_text("1/2", true), "'1/2");
}

}  // namespace
}  // namespace thrum
