// Edits change the least text, whatever style the file is written in.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/diagnosis.h"
#include "editor/document/document.h"
#include "editor/document/edits.h"
#include "editor/document/entry_rewrite.h"
#include "editor/document/excerpts.h"
#include "editor/document/layout/arrange.h"
#include "editor/document/layout/routing.h"
#include "editor/document/layout/stacks.h"
#include "editor/document/modulation.h"
#include "editor/document/notes.h"
#include "editor/document/offers.h"
#include "editor/document/scale.h"
#include "editor/document/wiring.h"
#include "nodes/registry.h"
#include "runtime/locate.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::editor {
namespace {

namespace fs = std::filesystem;
using Role = Box::Role;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* kStyles = R"(# head
---
thrum: 1
about: |
  Two lines # not a comment
  of text.
inputs:   # controls
  hit: {type: trigger}
  size:
    default: 1   # middling
    min: 0.5
  kind: {type: choice, options: [lowpass, highpass]}

nodes:
  # the source
  air: &plain {type: noise, gain: &quiet '-6 dB'}
  more: *plain
  snap: {type: envelope,   # quick
         trigger: hit,
         decay: "0.1 s * size",
        }
  tone: &tone
    type: filter
    in: air *
      snap
    freq: !!str 440
  twin:
    <<: *tone
    q: 2
  "body":
    type: resonator_bank
    in: tone + twin
    modes:
    - [440, 0.5, *quiet]
    - freq: 900
      decay: 0.2
    - {freq: 1500}
  bands: {type: filterbank, in: more, gains: [snap, 0.5, size * 2]}
outputs: {out: "max(body, -1) + bands"}  # tail)";

Document open(const std::string& bytes, const std::string& path = "patch.yaml") {
  return {bytes, path, true, builtin_nodes()};
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  EXPECT_NE(at, std::string::npos) << from;
  return text.replace(at, from.size(), to);
}

std::string after(const std::function<void(Draft&)>& change, Aliases aliases = {}) {
  Document document = open(kStyles);
  document.edit("Edit", change, {.aliases = aliases});
  return document.text();
}

std::vector<std::string> library() {
  std::vector<std::string> paths;
  for (const auto& file : fs::recursive_directory_iterator(test::source_path("patches"))) {
    if (file.path().extension() == ".yaml") paths.push_back(file.path());
  }
  std::ranges::sort(paths);
  return paths;
}

int lines_changed(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) a.remove_prefix(1), b.remove_prefix(1);
  while (!a.empty() && !b.empty() && a.back() == b.back()) a.remove_suffix(1), b.remove_suffix(1);
  return a == b ? 0 : 1 + std::max(std::ranges::count(a, '\n'), std::ranges::count(b, '\n'));
}

test::Samples sound_of(const Document& document) {
  Instance instance(compile_text(document.text(), document.path(), builtin_nodes()));
  instance.set(0, 1);
  return test::play(instance, 4000)[0];
}

TEST(EditorText, PresetsFollowTheirInputs) {
  Document document = open(
      "thrum: 1\ninputs: {a: {}, b: {}}\npresets:\n  big: {a: 2, b: 3}  # loud\n"
      "outputs:\n  out: pow(a, b) + (b <= a)\n");
  document.edit("Rename", [](Draft& draft) { rename_box(draft, "a", "size"); });
  document.edit("Delete", [](Draft& draft) { remove_boxes(draft, {"b"}); });
  EXPECT_THAT(document.text(), HasSubstr("  big: {size: 2}  # loud\n"));
  EXPECT_THAT(document.text(), HasSubstr("out: pow(size, 0) + (0 <= size)\n"));
}

TEST(EditorText, ALibraryPatchIsKnownAndKeepsItsNameInAnotherFolder) {
  Document document =
      open("thrum: 1\nnodes: {a: {type: patch, file: impacts/glass}}\noutputs: {out: a}");
  document.edit("Move", [](Draft& draft) {
    EXPECT_NE(draft.diagram()->at("a").param("size"), nullptr);
    rebase_files(draft, "/elsewhere/patch.yaml");
  });
  EXPECT_THAT(document.text(), HasSubstr("file: impacts/glass}"));
}

TEST(EditorText, AValueChangesInPlaceAndKeepsItsQuotes) {
  const auto set = [](const Slot& slot, const std::string& text) {
    return after([&](Draft& draft) { set_value(draft, slot, text); }, Aliases::kFollow);
  };
  EXPECT_EQ(set({"size", "default"}, "2"), replaced(kStyles, "default: 1 ", "default: 2 "));
  EXPECT_EQ(set({"snap", "decay"}, "1 s"), replaced(kStyles, "0.1 s * size", "1 s"));
  EXPECT_EQ(set({"air", "gain"}, "0.1"), replaced(kStyles, "-6 dB", "0.1"));
  EXPECT_EQ(set({"tone", "in"}, "air"), replaced(kStyles, "air *\n      snap", "air"));
  EXPECT_EQ(set({"twin", "freq"}, "5"), replaced(kStyles, "q: 2\n", "q: 2\n    freq: 5\n"));
  EXPECT_EQ(set({"twin", "q"}, ""), replaced(kStyles, "    q: 2\n", ""));
  EXPECT_EQ(set({"more", "color"}, "pink"),
            replaced(kStyles, "*plain", "{<<: *plain, color: pink}"));
  EXPECT_EQ(set({"bands", "gains", 1}, "min(size, 1)"),
            replaced(kStyles, "snap, 0.5", "snap, \"min(size, 1)\""));
  EXPECT_EQ(after([](Draft& draft) {
              set_cell(draft, {"body", "modes", 1}, 2, "0.5");
            }),
            replaced(kStyles, "decay: 0.2\n", "decay: 0.2\n      gain: 0.5\n"));
}

TEST(EditorText, RenamingReachesFormulasAliasesAndTheLayoutButNoFileName) {
  Document document = open(
      "thrum: 1\nnodes:\n  a: {type: noise}  # hiss\n  b: &b {type: filter, in: a*abs(a)}\n  c: "
      "*b\n"
      "  d: {type: patch, file: a.yaml, x: a}\noutputs: {out: a + b}\nlayout:\n  a: [1, 2]\n");
  document.edit("Rename", [](Draft& draft) { rename_box(draft, "a", "air"); });
  EXPECT_EQ(document.text(),
            "thrum: 1\nnodes:\n  air: {type: noise}  # hiss\n  b: &b {type: filter, in: "
            "air*abs(air)}\n  c: *b\n"
            "  d: {type: patch, file: a.yaml, x: air}\noutputs: {out: air + b}\nlayout:\n  air: "
            "[1, 2]\n");
  EXPECT_THAT([&] { document.edit("", [](Draft& draft) { rename_box(draft, "b", "c"); }); },
              ThrowsMessage<Error>(HasSubstr("taken")));
}

TEST(EditorText, DeletingAnAnchorWritesOutItsAliases) {
  const Yaml root = parse_yaml(after([](Draft& draft) {
                                 remove_boxes(draft, {"air", "tone"});
                               }),
                               "");
  const Yaml& nodes = child(root, "nodes");
  EXPECT_EQ(child(child(nodes, "more"), "gain").text, "-6 dB");
  EXPECT_EQ(child(child(nodes, "twin"), "freq").text, "440");
  EXPECT_EQ(child(child(nodes, "body"), "modes").items[0].items[2].text, "-6 dB");
}

TEST(EditorText, AnyTextSurvivesBeingWritten) {
  for (const std::string text :
       {"a: b", "x #y", "[1]", "null", "'\"\\", "a,b?", "- x", "*a", "é\tü\nz", "<b>", "%"}) {
    for (const std::string node : {"air", "tone"}) {
      const Document document = open(after([&](Draft& draft) {
        set_value(draft, {node, "about"}, text);
      }));
      EXPECT_EQ(child(child(child(document.root(), "nodes"), node), "about").text, text);
    }
  }
}

TEST(EditorText, UnwiringLeavesTheRestOfAFormula) {
  for (const auto& [formula, rest] :
       std::vector<std::pair<std::string, std::string>>{{"x", ""},
                                                        {"0.5 * x + b", "b"},
                                                        {"b*x", "b"},
                                                        {"1500 + 9000 * x", "1500"},
                                                        {"(x + 2 * b) * (1 - x) ^ 2", "(2 * b)"},
                                                        {"x - b", "0 - b"},
                                                        {"x / b", "1 / b"},
                                                        {"amp * x ^ 0.5", "amp"},
                                                        {"b * (1 + x) ^ 2", "b"},
                                                        {"x ^ b", "1 ^ b"},
                                                        {"b ^ -x", "b"},
                                                        {"b -x * 6 dB * b", "b - 6 dB * b"},
                                                        {"b + -x * b", "b + -1 * b"},
                                                        {"b − -x", "b"},
                                                        {"max(x, b, 2) + abs(x)", "max(1, b, 2)"},
                                                        {"+(x.left + xx)", "xx"}}) {
    EXPECT_EQ(remove_mentions(formula, [](const Mention& m) { return m.name == "x"; }), rest)
        << formula;
  }
}

TEST(EditorText, EncodingsAndLineEndsSurvive) {
  const auto crlf = [](std::string text) {
    for (std::size_t at = 0; (at = text.find('\n', at)) != std::string::npos; at += 2)
      text.insert(at, "\r");
    return text;
  };
  const auto wide = [](const std::string& latin, bool big) {
    std::string bytes;
    for (const char c : latin) bytes += big ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
  };
  const std::vector<std::function<std::string(const std::string&)>> forms{
      crlf, [&](const std::string& text) { return "\xEF\xBB\xBF" + crlf(text); },
      [&](const std::string& text) { return "\xFF\xFE" + wide(crlf("# caf\xE9\n" + text), false); },
      [&](const std::string& text) { return wide(text, true); },
      [&](const std::string& text) { return "# caf\xE9\r\n# mixed\r" + text + "\n\x1A"; }};
  const test::TempFolder folder;
  for (const auto& form : forms) {
    Document document = open(form(kStyles));
    document.edit("Edit", [](Draft& draft) { set_value(draft, {"twin", "freq"}, "5"); });
    document.save_as(folder / "out.yaml");
    EXPECT_EQ(read_file(folder / "out.yaml"),
              form(replaced(kStyles, "q: 2\n", "q: 2\n    freq: 5\n")));
    document.undo();
    EXPECT_EQ(document.bytes(), form(kStyles));
  }
}

TEST(EditorText, TabsSurviveAndNewLinesGetThem) {
  const auto tabs = [](std::string text) {
    for (std::size_t at = 0; (at = text.find('\n', at)) != std::string::npos;) {
      for (++at; text.compare(at, 2, "  ") == 0; ++at) text.replace(at, 2, "\t");
    }
    return text;
  };
  const auto one_tab = [](const std::string& text) {
    return replaced(text, "    default: 1", "\tdefault: 1");
  };
  const auto change = [](Draft& draft) {
    set_value(draft, {"twin", "freq"}, "5");
    set_value(draft, {"tone", "in"}, "more");
    entry(draft.section("layout"), "air") = list_of({scalar("1"), scalar("2")});
  };
  Document plain = open(kStyles);
  plain.edit("Edit", change);
  const std::vector<std::function<std::string(const std::string&)>> forms{tabs, one_tab};
  for (const auto& form : forms) {
    Document document = open(form(kStyles));
    EXPECT_EQ(document.bytes(), form(kStyles));
    document.edit("Edit", change);
    EXPECT_EQ(document.bytes(), form(plain.bytes()));
    document.undo();
    EXPECT_EQ(document.bytes(), form(kStyles));
  }
}

TEST(EditorLibrary, SavingChangesNoByteAndAValueOneLine) {
  const test::TempFolder folder;
  fs::copy(test::source_path("patches"), folder / "patches", fs::copy_options::recursive);
  ASSERT_FALSE(library().empty());
  for (const std::string& original : library()) {
    const std::string path = folder / fs::relative(original, test::source_path("")).string();
    Document document = open(read_file(path), path);
    document.save_as(path);
    EXPECT_EQ(read_file(path), read_file(original));

    const auto diagram = document.diagram();
    const std::string text = document.text();
    for (std::size_t i = 0; i < diagram->boxes.size(); i += 1 + diagram->boxes.size() / 8) {
      const Box& box = diagram->boxes[i];
      if (box.rows.empty()) continue;
      const Slot slot = box.slot(box.rows.size() - 1);
      const Yaml& value = value_of(document.root(), box, slot.param, slot.index);
      const bool is_table = box.param(slot.param)->kind == Param::Kind::kTable;
      if (!is_table && (value.text.empty() || text.find(value.text) == std::string::npos)) continue;
      document.edit("Edit",
                    [&](Draft& draft) {
                      is_table ? set_cell(draft, {slot.box, slot.param, 0}, 0, "123.25")
                               : set_value(draft, slot, "max(123.25, 0)");
                    },
                    {.aliases = Aliases::kFollow});
      EXPECT_EQ(lines_changed(text, document.text()), 1) << path << ' ' << box.id;
      document.undo();
    }
  }
}

TEST(EditorText, RewritingOneEntryGivesWhatRewritingAllDoes) {
  const std::function<bool(const Yaml&, const Yaml&)> same_places = [&](const Yaml& a,
                                                                        const Yaml& b) {
    return a.line == b.line && a.column == b.column &&
           std::ranges::equal(a.keys, b.keys, same_places) &&
           std::ranges::equal(a.items, b.items, same_places);
  };
  std::vector<std::string> texts{kStyles,
                                 "thrum: 1\nnodes:\n  {a: {type: noise},\n  b: {type: noise}\n  "
                                 "}\noutputs:\n  {\n  out: a\n  }\n",
                                 "thrum: 1\nnodes:\n  a:\n    type: noise  # one\n    about: |+\n  "
                                 "    x\n\n# two\n  b: {type: noise}\noutputs:\n  out: a"};
  for (const char* name : {"combat/sword", "impacts/wood", "physical/fire"})
    texts.push_back(read_file(test::source_path(fmt::format("patches/{}.yaml", name))));
  int quick = 0;
  for (const std::string& text : texts) {
    Document document = open(text);
    const ParsedText old{text, document.root()};
    for (const Box& box : document.diagram()->boxes) {
      Draft draft = document.draft();
      set_value(draft, box.rows.empty() ? Slot{box.id, "about"} : box.slot(box.rows.size() - 1),
                "max(1, 2)");
      const std::optional<ParsedText> part = rewrite_entry(old, draft.root(), "patch.yaml");
      if (!part) continue;
      ++quick;
      const ParsedText whole = rewrite(old, draft.root(), "patch.yaml");
      EXPECT_EQ(part->text, whole.text);
      EXPECT_TRUE(same(part->root, whole.root) && same_places(part->root, whole.root)) << box.id;
    }
  }
  EXPECT_GT(quick, 50);
}

TEST(EditorLibrary, LayoutsRunLeftToRightWithoutOverlaps) {
  for (const std::string& path : library()) {
    const Document document = open(read_file(path), path);
    const Diagram& diagram = *document.diagram();
    const Positions places = arrange(diagram);
    const std::vector<int> tops = stack_tops(diagram, places);
    const auto top = [&](const Box& box) { return tops[diagram.index.at(box.id)]; };
    for (const Link& wire : diagram.wires) {
      const Box& from = diagram.boxes[wire.from];
      EXPECT_LT(places.at(from.id).x + size_of(from).x, places.at(diagram.boxes[wire.to].id).x)
          << path;
    }
    for (const Box& a : diagram.boxes) {
      for (const Box& b : diagram.boxes) {
        const Point p = places.at(a.id);
        const Point q = places.at(b.id);
        const bool overlap = p.x < q.x + size_of(b).x && q.x < p.x + size_of(a).x &&
                             p.y < q.y + size_of(b).y && q.y < p.y + size_of(a).y;
        if (&a != &diagram.boxes[top(a)] || &b != &diagram.boxes[top(b)]) continue;
        EXPECT_EQ(overlap, &a == &b) << path << ' ' << a.id << ' ' << b.id;
      }
    }
  }
}

TEST(EditorLibrary, AsOpenedNoBoxCoversAnotherAndNoWireRunsThroughOne) {
  int detours = 0;
  for (const std::string& path : library()) {
    const Document document = open(read_file(path), path);
    const Diagram& diagram = *document.diagram();
    const std::vector<int> tops = stack_tops(diagram, document.positions());
    std::vector<Obstacle> boxes;
    for (int i = 0; i < std::ssize(tops); ++i) {
      const Point at = document.positions().at(diagram.boxes[i].id);
      const Point size = size_of(diagram.boxes[i]);
      if (tops[i] != i) continue;
      for (const Obstacle& other : boxes) {
        EXPECT_FALSE(at.x < other.right && other.left < at.x + size.x && at.y < other.bottom &&
                     other.top < at.y + size.y)
            << path << ' ' << diagram.boxes[i].id;
      }
      boxes.push_back({at.x, at.y, at.x + size.x, at.y + size.y});
    }
    const auto runs_through_one = [&](const std::vector<Point>& line) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        for (int step = 0; step < 8; ++step) {
          const double x = std::lerp(line[i - 1].x, line[i].x, step / 8.0);
          const double y = std::lerp(line[i - 1].y, line[i].y, step / 8.0);
          for (const Obstacle& box : boxes) {
            if (x > box.left + 1 && x < box.right - 1 && y > box.top && y < box.bottom) return true;
          }
        }
      }
      return false;
    };
    for (const Link& wire : diagram.wires) {
      if (tops[wire.from] != wire.from || tops[wire.to] != wire.to) continue;
      const auto end = [&](int box, Point offset) {
        const Point at = document.positions().at(diagram.boxes[box].id);
        return Point{at.x + offset.x, at.y + offset.y};
      };
      const Point from = end(wire.from, port_offset(diagram.boxes[wire.from], wire.port));
      const Point to = end(wire.to, row_offset(diagram.boxes[wire.to], wire.row));
      if (!runs_through_one(route_wire(from, to))) continue;
      ++detours;
      EXPECT_FALSE(runs_through_one(route_wire(from, to, boxes, wire.from)))
          << path << ' ' << diagram.boxes[wire.from].id << " to " << diagram.boxes[wire.to].id;
    }
  }
  EXPECT_GT(detours, 100);
}

TEST(EditorLayout, OnlyAGeneratedLayoutGivesWayAndTheFileKeepsIt) {
  const auto column_at = [](int x) {
    std::string nodes;
    std::string sum = "0";
    std::string layout;
    for (int i = 1; i <= 20; ++i) {
      nodes += fmt::format("  air{}: {{type: noise}}\n", i);
      sum += fmt::format(" + air{}", i);
      layout += fmt::format("  air{}: [{}, {}]\n", i, x, 100 * i);
    }
    return fmt::format("thrum: 1\nnodes:\n{}outputs:\n  out: {}\nlayout:\n{}", nodes, sum, layout);
  };
  EXPECT_EQ(open(column_at(233)).positions().at("air20"), (Point{233, 2000}));
  Document generated = open(column_at(240));
  const Point stack = generated.positions().at("air1");
  EXPECT_EQ(generated.positions().at("air20"), stack);
  EXPECT_FALSE(generated.modified());
  generated.edit("Delete", [](Draft& draft) { remove_boxes(draft, {"air2"}); });
  generated.edit("Rename", [&](Draft& draft) {
    generated.carry_position("air20", rename_box(draft, "air20", "last"));
  });
  EXPECT_EQ(generated.positions().at("last"), stack);
}

// One of every kind of edit, on whatever is there.
class RandomEditor {
 public:
  explicit RandomEditor(unsigned seed) : random_(seed) {}

  void change(Draft& draft, const Positions& positions) {
    const auto diagram = draft.diagram();
    const Box& box = pick(diagram->boxes);
    const Box& other = pick(diagram->boxes);
    const Slot slot{box.id, box.type.params.empty() ? "" : pick(box.type.params).name};
    const Link* wire = diagram->wires.empty() ? nullptr : &pick(diagram->wires);
    const int kind = random_() % 20;
    if (kind == 0) add(draft);
    if (kind == 1) remove_boxes(draft, {box.id});
    if (kind == 2) rename_box(draft, box.id, "é" + std::to_string(random_() % 99));
    if (kind == 3) toggle_bypass(draft, {box.id, other.id});
    if (kind == 4) place_boxes(draft, {{box.id, {random_() % 900 - 450.0, 7}}});
    if (kind == 5) expose_as_input(draft, slot);
    if (kind == 6) randomise_on_hit(draft, slot);
    if (kind == 7 && wire) disconnect(draft, diagram->source(*wire), diagram->slot(*wire));
    if (kind == 8 && wire)
      insert_on_wire(draft, box.id, diagram->source(*wire), diagram->slot(*wire));
    if (kind == 9) paste_boxes(draft, copy_boxes(draft, {box.id, other.id}, positions), {});
    if (kind == 10 && box.param(slot.param)) set(draft, box, *box.param(slot.param));
    if (kind == 11) remove_from_chain(draft, {box.id});
    if (kind == 12) add_frame(draft, "a: [b", {box.id});
    if (kind == 13 && wire &&
        diagram->boxes[wire->to].param(diagram->slot(*wire).param)->kind != Param::Kind::kChoice)
      add_level(draft, diagram->source(*wire), diagram->slot(*wire));
    if (kind > 13 && !other.type.outputs.empty())
      (kind == 14 ? connect : connect_as_meant)(draft, {other.id, pick(other.type.outputs).name},
                                                slot);
  }

 private:
  template <class Items>
  const std::ranges::range_value_t<Items>& pick(const Items& items) {
    return items[random_() % items.size()];
  }

  void add(Draft& draft) {
    const std::vector<std::string> types{"noise", "filter", "envelope",     "clock",
                                         "curve", "pan",    "trigger_delay"};
    add_box(draft, Role::kNode, pick(types));
  }

  void set(Draft& draft, const Box& box, const Param& param) {
    if (param.kind == Param::Kind::kSignal) {
      set_value(draft, {box.id, param.name},
                "max(" + spell_value(param, param.default_value) + ", -1e9)");
    } else if (param.kind == Param::Kind::kTable) {
      std::vector<Yaml>& rows = draft.value(box, param.name).items;
      const auto row = rows.begin() + random_() % rows.size();
      rows.size() > 1 && random_() % 2 == 0 ? rows.erase(row) : rows.insert(row, Yaml(*row));
    }
  }

  std::mt19937 random_;
};

TEST(EditorRandom, EditsStayValidKeepCommentsAndUndoToTheSameText) {
  std::vector<std::pair<std::string, std::string>> starts(12, {kStyles, "styles.yaml"});
  starts.insert(starts.end(), 3, {Document::blank_patch(), "blank.yaml"});
  for (const char* name : {"thesis/rain.yaml", "thesis/wind.yaml", "impacts/wood.yaml"}) {
    const std::string path = test::source_path("patches") / name;
    starts.emplace_back(read_file(path), path);
  }
  const char* more = std::getenv("THRUM_EDIT_ROUNDS");
  int made = 0;
  for (std::size_t seed = 0; seed < starts.size() * (more ? std::stoi(more) : 1); ++seed) {
    const auto& [text, path] = starts[seed % starts.size()];
    Document document = open(text, path);
    RandomEditor editor(seed);
    std::vector<std::string> history{text};
    for (int step = 0; step < 80; ++step) {
      try {
        document.edit("Edit", [&](Draft& draft) { editor.change(draft, document.positions()); });
      } catch (const Error& error) {
        ASSERT_THAT(error.what(), testing::Not(HasSubstr("source"))) << seed << '\n'
                                                                     << document.text();
        ASSERT_EQ(document.text(), history.back());
      }
      if (document.text() == history.back()) continue;
      // Constants may fold to an infinity, which no wire's legality foresees.
      for (const Fault& fault :
           diagnose(document.text(), path, builtin_nodes(), {.locate = locate_file}).faults) {
        ASSERT_THAT(fault.cause, HasSubstr("finite")) << seed << '\n'
                                                      << history.back() << '\n'
                                                      << document.text();
      }
      history.push_back(document.text());
      ++made;
    }
    for (const char* comment : {"# head", "# controls", "# the source", "# tail"}) {
      if (text == kStyles) {
        EXPECT_THAT(document.text(), HasSubstr(comment)) << seed;
      }
    }
    for (auto earlier = history.rbegin(); earlier != history.rend(); ++earlier, document.undo()) {
      ASSERT_EQ(document.text(), *earlier);
    }
    EXPECT_FALSE(document.modified());
    while (!document.redo_name().empty()) document.redo();
    EXPECT_EQ(document.text(), history.back());
  }
  EXPECT_GT(made, 400);
}

TEST(EditorWiring, RefusesWithAReason) {
  const Document document = open(kStyles);
  const auto why = [&](const std::string& from, const Slot& to) {
    return wire_refusal(document.root(), *document.diagram(), {from, "out"}, to);
  };
  EXPECT_THAT(why("body", {"snap", "attack"}), HasSubstr("cycle: snap → tone → body → snap"));
  EXPECT_THAT(why("tone", {"tone", "freq"}), HasSubstr("cycle"));
  EXPECT_THAT(why("hit", {"tone", "freq"}), HasSubstr("needs a signal"));
  EXPECT_THAT(why("more", {"snap", "trigger"}), HasSubstr("needs a trigger"));
  EXPECT_THAT(why("size", {"body", "layers"}), HasSubstr("fixed"));
  EXPECT_THAT(why("size", {"tone", "mode"}), HasSubstr("choice input"));
  EXPECT_THAT(why("kind", {"air", "color"}), HasSubstr("no option"));
  EXPECT_THAT(why("air", {"tone", "in"}), HasSubstr("already"));
  EXPECT_EQ(why("kind", {"tone", "mode"}), "");
}

TEST(EditorFaults, EachIsMarkedOnItsBoxAndTheWiresStay) {
  const std::string text = R"(thrum: 1
colour: red
inputs: {hit: {type: trigger}, size: {min: 2, max: 1}}
nodes:
  odd: {type: theremin, trigger: hit, pitch: size * 2, table: [[1, 2]]}
  env: {type: envelope, trigger: odd.beat, decay: 3 Hz}
  gone: {type: sample_player, file: gone.wav, trigger: hit}
  sub: {type: patch, file: gone.yaml, level: env}
  fine: {type: filter, in: odd + gone + sub.left}
outputs: {out: fine * nobody}
)";
  std::map<std::string, std::string> causes;
  for (const Fault& fault : diagnose(text, "patch.yaml", builtin_nodes()).faults)
    causes[fault.box] = fault.cause;
  using testing::Pair;
  EXPECT_THAT(causes, testing::ElementsAre(
                          Pair("", HasSubstr("colour")), Pair("env", HasSubstr("a time")),
                          Pair("gone", HasSubstr("gone.wav")), Pair("odd", HasSubstr("theremin")),
                          Pair("outputs.out", HasSubstr("nobody")),
                          Pair("size", HasSubstr("greater")), Pair("sub", HasSubstr("gone.yaml"))));
  Document document = open(text);
  EXPECT_EQ(document.diagram()->wires.size(), 9);
  document.edit("Rename", [](Draft& draft) { rename_box(draft, "size", "big"); });
  EXPECT_EQ(document.text(), replaced(replaced(text, "size", "big"), "size", "big"));
}

TEST(EditorFaults, OneThatReachesNoOutputLetsTheRestPlay) {
  Document document = open(kStyles);
  document.edit("Add", [](Draft& draft) { add_box(draft, Role::kNode, "sample_player"); });
  const Diagnosis found = diagnose(document.text(), "patch.yaml", builtin_nodes());
  EXPECT_EQ(found.faults.size(), 1);
  EXPECT_NE(found.program, nullptr);
  document.edit("Wire", [](Draft& draft) {
    connect(draft, {"sample_player", "out"}, {"tone", "in"});
  });
  EXPECT_EQ(diagnose(document.text(), "patch.yaml", builtin_nodes()).program, nullptr);
}

TEST(EditorFaults, TextThatIsNoYamlOpensAndRefusesEdits) {
  Document document = open("thrum: 1\nnodes: {a: [\n");
  EXPECT_THROW(document.edit("Add", [](Draft& draft) { add_box(draft, Role::kNode, "noise"); }),
               Error);
  EXPECT_GT(diagnose(document.text(), "patch.yaml", builtin_nodes()).faults.at(0).line, 0);
  EXPECT_EQ(document.bytes(), "thrum: 1\nnodes: {a: [\n");
}

TEST(EditorFiles, SaveAsKeepsReferencesWorkingEvenThroughUndo) {
  const test::TempFolder folder;
  folder.write("a/take.wav", test::wav_bytes({test::sine(2000, 440, 48000)}, 48000));
  fs::create_directories(folder / "b/c");
  fs::create_directory_symlink(folder / "b/c", folder / "link");
  Document document = open(
      "thrum: 1\ninputs: {hit: {type: trigger}}\nnodes:\n  p: {type: sample_player, file: "
      "[take.wav], trigger: hit}\noutputs: {out: p}\n",
      folder / "a/p.yaml");
  const test::Samples before = sound_of(document);
  document.edit("Edit", [](Draft& draft) { set_value(draft, {"p", "gain"}, "0.5"); });
  document.save_as(folder / "link/p.yaml");
  EXPECT_THAT(read_file(folder / "b/c/p.yaml"), HasSubstr("file: [../../a/take.wav]"));
  document.undo();
  EXPECT_EQ(sound_of(document), before);
  EXPECT_THROW(document.save_as(folder / "nowhere/p.yaml"), Error);
  EXPECT_EQ(document.path(), folder / "link/p.yaml");
}

TEST(EditorFiles, GroupingAndExposingKeepTheSound) {
  const test::TempFolder folder;
  Document document = open(kStyles, folder / "p.yaml");
  const test::Samples before = sound_of(document);
  const auto group = [&](const std::vector<std::string>& ids) {
    document.edit("Group", [&](Draft& draft) {
      folder.write("sub/my part.yaml",
                   group_boxes(draft, ids, folder / "sub/my part.yaml", document.positions()).text);
    });
  };
  EXPECT_THAT([&] { group({"snap", "body"}); }, ThrowsMessage<Error>(HasSubstr("between")));
  document.edit("Expose", [](Draft& draft) {
    expose_as_input(draft, {"twin", "freq"});
    expose_as_input(draft, {"twin", "mode"});
  });
  group({"snap", "tone", "twin"});
  EXPECT_THAT(document.text(), HasSubstr("in: my_part.tone + my_part.twin"));
  EXPECT_GT(test::peak(before), 0.01);
  EXPECT_GT(test::snr_db(sound_of(document), before), 80);
}

TEST(EditorPalette, FindsNodesByADesignersWords) {
  const auto best = [](const std::string& query) {
    const std::vector<Offer> offers = find_offers(builtin_nodes(), query);
    if (offers.empty()) return std::string("nothing");
    std::string text = offers[0].title;
    for (const auto& option : offers[0].options) text += ' ' + option.second;
    return text;
  };
  for (const auto& [query, found] :
       std::map<std::string, std::string>{{"lowpass", "filter lowpass"},
                                          {"Low-Pass filter", "filter lowpass"},
                                          {"high pass", "filter highpass"},
                                          {"hpf", "filter highpass"},
                                          {"distortion", "waveshaper"},
                                          {"overdr", "waveshaper"},
                                          {"sine", "oscillator sine"},
                                          {"saw wave", "oscillator saw"},
                                          {"sine lfo", "lfo sine"},
                                          {"pink noise", "noise pink"},
                                          {"echo", "delay"},
                                          {"adsr", "envelope"},
                                          {"reverb", "reverb"},
                                          {"granular", "concatenative"},
                                          {"sampler", "sample_player"},
                                          {"knob", "number input"},
                                          {"eq", "filter peak"},
                                          {"qqq", "nothing"}}) {
    EXPECT_EQ(best(query), found) << query;
  }
  // Every option finds its node, and whatever an offer sets is an option.
  for (const NodeType& type : builtin_nodes().types()) {
    for (const Param& param : type.params) {
      for (const std::string& option : param.options)
        EXPECT_EQ(std::ranges::count(find_offers(builtin_nodes(), option), type.name, &Offer::type),
                  1)
            << option;
    }
  }
  for (const char* query :
       {"bass", "treble", "rumble", "phaser", "bandstop", "formant", "s&h", "pwm", "lpf"}) {
    const Offer offer = find_offers(builtin_nodes(), query).at(0);
    ASSERT_EQ(offer.options.size(), 1) << query;
    Document document = open(Document::blank_patch());
    document.edit("Add", [&](Draft& draft) { add_offer(draft, offer); });
    EXPECT_TRUE(diagnose(document.text(), "patch.yaml", builtin_nodes()).faults.empty()) << query;
  }
}

TEST(EditorPalette, EveryNodeCanBeAddedAndEverySliderStaysInRange) {
  EXPECT_EQ(find_offers(builtin_nodes(), "rsbk").at(0).type, "resonator_bank");
  EXPECT_EQ(find_offers(builtin_nodes(), "FILT").at(0).type, "filter");
  for (const NodeType& type : builtin_nodes().types()) {
    Document document = open(Document::blank_patch());
    document.edit("Add", [&](Draft& draft) { add_box(draft, Role::kNode, type.name); });
    EXPECT_NE(diagnose(document.text(), "patch.yaml", builtin_nodes()).program, nullptr)
        << type.name;
    for (const Param& param : type.params) {
      if (param.kind != Param::Kind::kSignal && param.kind != Param::Kind::kNumber &&
          param.kind != Param::Kind::kInteger)
        continue;
      const Scale scale = fitting_scale(param, param.default_value);
      ASSERT_LT(scale.min, scale.max) << type.name << ' ' << param.name;
      for (const double position : {0.0, 0.37, 1.0}) {
        const double wanted = scale.value_at(position);
        const double written = parse_quantity(spell_value(param, wanted), param.unit);
        EXPECT_TRUE(written >= param.range.min && written <= param.range.max)
            << type.name << ' ' << param.name;
        EXPECT_NEAR(written, wanted,
                    param.kind == Param::Kind::kInteger ? 0.5 : 0.01 * std::abs(wanted));
      }
    }
  }
}

}  // namespace
}  // namespace thrum::editor
