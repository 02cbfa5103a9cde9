#include "graph/patch/patch.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/stat.h>

#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::HasSubstr;

template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

std::string parse_error(const std::string& bytes) {
  return error_of([&] { parse_patch(bytes, "p.yaml"); });
}

TEST(Patch, ReadsEveryPart) {
  const Patch patch = parse_patch(R"(thrum: 1
name: Glass
about: A pane
credit: Thrum
duration: 1500 ms
inputs:
  hit: {type: trigger, note: 38}
  size: {default: 1, min: 0.25, max: 4, about: Larger rings lower, cc: 74}
  tone: {default: 2 kHz, midi: freq}
  kind: {type: choice, options: [thin, thick], default: thick}
  mic: {type: audio}
nodes:
  air: {type: noise}
outputs: {left: air, right: -air}
layout:
  air: [420, 80.5]
)",
                                  "p.yaml");
  EXPECT_EQ(patch.name + patch.about + patch.credit, "GlassA paneThrum");
  EXPECT_EQ(patch.duration_seconds, 1.5);
  ASSERT_EQ(patch.inputs.size(), 5U);
  EXPECT_EQ(patch.inputs[0].note, 38);
  EXPECT_EQ(patch.inputs[1].range.min, 0.25);
  EXPECT_EQ(patch.inputs[1].cc, 74);
  EXPECT_EQ(patch.inputs[2].default_value, 2000);
  EXPECT_EQ(patch.inputs[2].unit, Unit::kHertz);
  EXPECT_EQ(patch.inputs[2].from_note, Input::FromNote::kFreq);
  EXPECT_EQ(patch.inputs[3].default_value, 1);
  EXPECT_EQ(patch.inputs[4].type, Input::Type::kAudio);
  EXPECT_EQ(names_of(patch.outputs), (std::vector<std::string>{"left", "right"}));
  EXPECT_EQ(patch.layout.at("air")[1], 80.5);
}

TEST(Patch, RefusesTextThatMixesEncodings) {
  EXPECT_THAT(compile_error("name: Café\nabout: Caf\xE9\noutputs: {out: 0}"),
              testing::HasSubstr("partly UTF-8"));
}

TEST(Patch, ReadsTextInAnyEncoding) {
  const std::string latin = "thrum: 1\r\nname: Caf\xE9\r\noutputs: {out: 0}\r\n";
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char c : latin) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  const std::string marked = "\xEF\xBB\xBFthrum: 1\rname: Café\routputs: {out: 0}";
  for (const std::string& bytes : {latin, little, big, marked}) {
    EXPECT_EQ(parse_patch(bytes, "p.yaml").name, "Café");
  }
  EXPECT_THAT(parse_error(std::string("RIFF\1\0\0\0WAVE", 12)), HasSubstr("not a text file"));
}

TEST(Patch, ExpandsAnchorsAndMerges) {
  const std::string merged = R"(nodes:
  a: &tone {type: oscillator, freq: 100, gain: 0.5}
  b: {freq: 300, <<: *tone}
  c: *tone
outputs: {b: b, c: c})";
  const std::string plain = R"(nodes:
  b: {type: oscillator, freq: 300, gain: 0.5}
  c: {type: oscillator, freq: 100, gain: 0.5}
outputs: {b: b, c: c})";
  EXPECT_EQ(play(merged, 100), play(plain, 100));
}

TEST(Patch, NamesEachMistakeInTheFile) {
  const std::string out = "outputs: {out: 0}\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "p.yaml: the file is empty"},
      {"hello", "not a Thrum patch"},
      {"thrum: 2\n" + out, "format version 2, and this Thrum reads version 1"},
      {"```yaml\nthrum: 1\n```", "remove the Markdown fence"},
      {"thrum:\u00A01\nname:\u00A0x\n" + out, "no-break space"},
      {"thrum: 1\n", "has no 'outputs'"},
      {"thrum: 1\nnode: {}\n" + out, "p.yaml:2:1: a patch has no 'node'; did you mean 'nodes'?"},
      {"thrum: 1\n" + out + out, "p.yaml:3:1: 'outputs' is repeated; it is first given on line 2"},
      {"thrum: 1\n" + out + "name: \"Glass\nduration: 1\n", "3:7: this quote is never closed"},
      {"thrum: 1\noutputs:\n\u00A0out: 0\n", "3:1: this line is indented with a no-break space"},
      {",", "1:1: unexpected ','"},
      {"thrum: 1\noutputs: {out: 0,5}", "the comma splits '0,5'"},
      {"thrum: 1\noutputs: {out: min(1, 2)}", "quote the whole value"},
      {"thrum: 1\ninputs: {a: {about: How big?}}", "quote text that holds a question mark"},
      {"thrum: 1\ninputs: {a: {about: Big? Or small}}", "quote text that holds a question mark"},
      {"thrum: 1\noutputs: {out:0}", "put a space after the colon"},
      {"thrum: 1\noutputs: {out: 0\n", "a '{' is not closed"},
      {"thrum: 1\n" + out + "---\nthrum: 1\n", "second YAML document"},
      {"thrum: 1\nname: &a [*a]\n" + out, "an alias cannot stand inside"},
      {"thrum: 1\nname: " + std::string(400, '[') + std::string(400, ']'), "more than 64 deep"},
      {"thrum: 1\nduration: 3 Hz\n" + out, "2:11: '3 Hz' is a frequency, but a time is needed"},
      {"thrum: 1\nnodes: {my-node: {}}\n" + out, "'my-node' cannot be a name"},
      {"thrum: 1\nnodes: [a]\n" + out, "'nodes' needs 'key: value' pairs, but has a list"},
      {"thrum: 1\ninputs: {a: {}}\nnodes: {a: {}}\n" + out, "share one set of names"},
      {"thrum: 1\ninputs: {a: {type: triger}}\n" + out, "did you mean 'trigger'?"},
      {"thrum: 1\ninputs: {a: {default: 5, max: 4}}\n" + out, "5 is outside its range, at most 4"},
      {"thrum: 1\ninputs: {a: {min: 5, max: 4}}\n" + out, "'min' is greater than 'max'"},
      {"thrum: 1\ninputs: {a: {type: choice}}\n" + out, "needs a list of 'options'"},
      {"thrum: 1\ninputs: {a: {cc: 1}}\n" + out, "give it a 'min' and a 'max'"},
      {"thrum: 1\nlayout: {a: [1]}\n" + out, "a position is two numbers"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(parse_error(text), HasSubstr(message));
}

TEST(Patch, RefusesAnAliasBomb) {
  std::string text = "thrum: 1\na0: &a0 [x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 30; ++i) {
    text += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", i, i - 1);
  }
  EXPECT_THAT(parse_error(text), HasSubstr("counting each use of an alias"));
}

TEST(Patch, SaysWhyAFileCannotBeRead) {
  const TempFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const auto error = [](const std::string& path) {
    return error_of([&] { compile_file(path, builtin_nodes()); });
  };
  EXPECT_THAT(error(folder / "none.yaml"), HasSubstr("none.yaml': No such file or directory"));
  EXPECT_THAT(error(folder.path()), HasSubstr("it is a folder"));
  EXPECT_THAT(error(folder / "pipe"), HasSubstr("a device or a pipe"));
}

}  // namespace
}  // namespace thrum::test
