// After any edit a formula parses, and means what it should. Its meaning is worked out here from
// the compiler's terms, which the edits do not use.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "base/yaml/edit/tree.h"
#include "editor/document/diagnosis.h"
#include "editor/document/document.h"
#include "editor/document/edits.h"
#include "editor/document/modulation.h"
#include "editor/document/scale.h"
#include "editor/document/wiring.h"
#include "graph/patch/formula.h"
#include "graph/patch/patch.h"
#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"

namespace thrum::editor {
namespace {

using Values = std::map<std::string, double>;
using Kind = Param::Kind;

// A name that is not given has a value of its own, between 0.5 and 1.5.
double meaning(const std::string& formula, const Values& values = {}) {
  std::vector<double> stack;
  for (const Term& term : parse_formula(scalar(formula))) {
    std::array<double, 3> operands{term.value};
    if (term.op == Op::kName) {
      operands[0] = values.contains(term.name)
                        ? values.at(term.name)
                        : 0.5 + std::hash<std::string>()(term.name + term.port) % 997 / 997.0;
    }
    std::copy(stack.end() - arity(term.op), stack.end(), operands.begin());
    stack.resize(stack.size() - arity(term.op));
    stack.push_back(evaluate(term.op, operands));
  }
  return stack.back();
}

bool agree(double a, double b) { return std::abs(a - b) <= 1e-6 * std::max(std::abs(b), 1e-3); }
bool is_x(const Mention& mention) { return mention.name == "x"; }

// Formulas in every spelling that the format allows.
class RandomFormulas {
 public:
  explicit RandomFormulas(unsigned seed) : random_(seed) {}

  std::string pick(const std::vector<std::string>& some) { return some[random_() % some.size()]; }
  std::string number() {
    return pick(
        {"1", "0", "2", "0.5", "1e-1", "3 kHz", "4.5 s", "-6 dB", "6dB", "+2 st", "30 %", "-0.25"});
  }

  std::string any() {
    for (;;) {
      std::string text = nested(4);
      try {
        parse_formula(scalar(text));
        return text;
      } catch (const Error&) {
        // Such as "a -6 dB".
      }
    }
  }

  // Of numbers, names and their powers, so that to leave a name out is to make it 1.
  std::string product() {
    std::string text = pick({"2", "4.5 s", "amp"});
    for (int factors = 1 + random_() % 4; factors > 0; --factors) {
      const std::string name = pick({"x", "x", "size", "é"});
      text +=
          gap() + pick({"*", "/", "×"}) + gap() +
          pick({name, name + gap() + '^' + gap() + pick({"0.5", "-2", "(1 / 3)"}), '(' + name + ')',
                '(' + name + " ^ 2) ^ 0.5", "sqrt(" + name + ')', "pow(" + name + ", 3)", "3"});
    }
    return text;
  }

 private:
  std::string gap() { return pick({"", " ", " ", "  "}); }

  std::string nested(int depth) {
    const auto part = [&] { return nested(depth - 1); };
    const unsigned kind = depth == 0 ? random_() % 2 : random_() % 12;
    if (kind == 0) return number();
    if (kind == 1) return pick({"x", "x", "size", "amp", "é", "xx", "pan.left"});
    if (kind == 2) return '(' + gap() + part() + gap() + ')';
    if (kind == 3) return pick({"-", "+", "−"}) + gap() + part();
    if (kind == 4) return pick({"abs(", "tanh (", "exp("}) + part() + ')';
    std::string text = part();
    if (kind == 5) return "max(" + text + ',' + gap() + part() + pick({")", ", 2)"});
    text += gap() + pick({"+", "-", "*", "*", "/", "^", "^", "÷", "–", "<", ">="}) + gap();
    return text + part();
  }

  std::mt19937 random_;
};

TEST(EditorFormulas, AValueOrAFormulaInANamesPlaceMeansWhatTheNameDid) {
  RandomFormulas formulas(1);
  int checked = 0;
  for (int round = 0; round < 3000; ++round) {
    const std::string formula = formulas.any();
    const std::string value = round % 4 == 0
                                  ? formulas.pick({"a + b", "-a", "a / b", "a ^ b", "a < b"})
                                  : formulas.number();
    const std::string filled = substitute(formula, [&](const Mention& mention) {
      return is_x(mention) ? std::optional(value) : std::nullopt;
    });
    const double wanted = meaning(formula, {{"x", meaning(value)}});
    for (const std::string& result : {filled, simplified(filled)}) {
      ASSERT_NO_THROW(meaning(result)) << formula << " with " << value << " gave " << result;
      if (!std::isfinite(wanted)) continue;
      ASSERT_PRED2(agree, meaning(result), wanted)
          << formula << " with " << value << " gave " << result;
      ++checked;
    }
  }
  EXPECT_GT(checked, 4000);
}

TEST(EditorFormulas, WithoutANameEveryOtherStays) {
  RandomFormulas formulas(2);
  const auto names = [](const std::string& formula) {
    std::vector<std::string> all;
    for (const Mention& mention : mentions_in(formula)) all.push_back(mention.text());
    return all;
  };
  for (int round = 0; round < 3000; ++round) {
    const std::string formula = formulas.any();
    const std::string rest = remove_mentions(formula, is_x, {.keeps_number = round % 2 == 0});
    if (!rest.empty()) {
      ASSERT_NO_THROW(meaning(rest)) << formula << " gave " << rest;
    }
    std::vector<std::string> wanted = names(formula);
    std::erase(wanted, "x");
    ASSERT_EQ(names(rest), wanted) << formula << " gave " << rest;
  }
}

TEST(EditorFormulas, WithoutANameAProductKeepsItsOtherFactors) {
  RandomFormulas formulas(3);
  for (int round = 0; round < 1000; ++round) {
    const std::string formula = formulas.product();
    const std::string rest = remove_mentions(formula, is_x, {.keeps_number = true});
    ASSERT_PRED2(agree, meaning(rest), meaning(formula, {{"x", 1}})) << formula << " gave " << rest;
  }
}

TEST(EditorFormulas, ADraggedNumberIsAllThatChanges) {
  RandomFormulas formulas(4);
  const Param param = Param::signal("it", Unit::kNone, 0, {}, "");
  for (int round = 0; round < 1000; ++round) {
    const std::string formula = formulas.any();
    const Formula before = parse_formula(scalar(formula));
    ASSERT_EQ(std::ssize(numbers_in(formula)), std::ranges::count(before, Op::kNumber, &Term::op))
        << formula;
    for (const NumberSpan& number : numbers_in(formula)) {
      const std::string moved =
          with_number_dragged(param, formula, number, round % 2 == 0 ? 80 : -80);
      if (is_number(formula)) continue;
      const Formula after = parse_formula(scalar(moved));
      ASSERT_TRUE(std::ranges::equal(before, after, {}, &Term::op, &Term::op))
          << formula << " gave " << moved;
      int changed = 0;
      for (std::size_t i = 0; i < before.size(); ++i) changed += before[i].value != after[i].value;
      ASSERT_EQ(changed, 1) << formula << " gave " << moved;
    }
  }
}

Document open(const std::string& text, const std::string& path = "patch.yaml") {
  return {text, path, true, builtin_nodes()};
}

TEST(EditorFormulas, DeletingAnyInputOfAnyLibraryPatchChangesNoValue) {
  int checked = 0;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(test::source_path("patches"))) {
    if (file.path().extension() != ".yaml") continue;
    Document document = open(read_file(file.path()), file.path());
    const auto diagram = document.diagram();
    for (const Input& input : parse_patch(document.text(), file.path()).inputs) {
      if (input.type != Input::Type::kNumber && input.type != Input::Type::kChoice) continue;
      Draft draft = document.draft();
      remove_boxes(draft, {input.name});
      for (const Link& wire : diagram->wires) {
        if (diagram->boxes[wire.from].id != input.name) continue;
        const Box& box = diagram->boxes[wire.to];
        const Slot slot = diagram->slot(wire);
        const Param& param = *box.param(slot.param);
        const std::string& before = box.rows[wire.row].value;
        const std::string& after = value_of(draft.root(), box, slot.param, slot.index).text;
        SCOPED_TRACE(fmt::format("{}: {} without {} gave {}", file.path().string(), before,
                                 input.name, after));
        ++checked;
        if (param.kind == Kind::kChoice) {
          EXPECT_EQ(after, input.options[input.default_value]);
          continue;
        }
        const auto heard = [&](double value) {
          return std::clamp(value, param.range.min, param.range.max);
        };
        EXPECT_PRED2(agree, heard(meaning(after)),
                     heard(meaning(before, {{input.name, input.default_value}})));
      }
    }
  }
  EXPECT_GT(checked, 500);
}

TEST(EditorFormulas, TheSwordAndTheExplosionSoundTheSameWithoutAnInput) {
  const auto sound_of = [](const Document& document) {
    Instance instance(compile_text(document.text(), document.path(), builtin_nodes()));
    instance.set(0, 1);
    return test::play(instance, 12000)[0];
  };
  for (const auto& [name, input, left] :
       {std::tuple("sword", "slide", "hold: 90 ms"), {"explosion", "size", "decay: 4.5 s\n"}}) {
    const std::string path = test::source_path(fmt::format("patches/combat/{}.yaml", name));
    Document document = open(read_file(path), path);
    const test::Samples before = sound_of(document);
    document.edit("Delete", [id = input](Draft& draft) { remove_boxes(draft, {id}); });
    EXPECT_THAT(document.text(), testing::HasSubstr(left));
    EXPECT_GT(test::snr_db(sound_of(document), before), 60) << name;
  }
}

constexpr const char* kSources = R"(thrum: 1
inputs:
  hit: {type: trigger}
  size: {default: 1, min: 0.25, max: 4}
  amount: {default: 0.5, min: 0, max: 1}
  cutoff: {default: 500 Hz, min: 100 Hz, max: 5 kHz}
nodes:
  env: {type: envelope, trigger: hit}
  wave: {type: lfo}
  tune: {type: random, trigger: hit, min: -2 st, max: 2 st}
  air: {type: noise}
  hum: {type: oscillator, gain: -6 dB}
  body: {type: filter, in: air + hum, freq: 2 kHz}
  echo: {type: delay, in: env}
  side: {type: pan, in: body}
outputs:
  out: side.left
)";

TEST(EditorModulation, AWireDoesWhatIsMeant) {
  for (const auto& [from, to, formula] : std::vector<std::tuple<std::string, Slot, std::string>>{
           {"env", {"body", "freq"}, "2 kHz * (12 st) ^ env"},
           {"wave", {"hum", "freq"}, "440 Hz * (2 st) ^ wave"},
           {"amount", {"body", "freq"}, "2 kHz * (24 st) ^ (amount - 0.5)"},
           {"tune", {"body", "freq"}, "2 kHz * tune"},
           {"size", {"body", "freq"}, "2 kHz / size"},
           {"size", {"env", "decay"}, "300 ms * size"},
           {"cutoff", {"body", "freq"}, "cutoff"},
           {"wave", {"body", "q"}, "0.7071 * 2 ^ wave"},
           {"wave", {"side", "position"}, "0 + 0.5 * wave"},
           {"env", {"echo", "mix"}, "1 - 0.5 * env"},
           {"env", {"hum", "gain"}, "-6 dB * env"},
           {"env", {"air", "gain"}, "env"},
           {"env", {"body", "in"}, "(air + hum) * env"},
           {"wave", {"outputs.out"}, "side.left * (1 + 0.5 * wave)"},
           {"air", {"echo", "in"}, "air * env"},
           {"air", {"outputs.out"}, "side.left + air"}}) {
    const Document document = open(kSources);
    EXPECT_EQ(formula_with_wire(document.root(), *document.diagram(), {from, "out"}, to), formula);
  }
}

TEST(EditorModulation, OnEveryParameterAControlMovesTheValueAndUnwiringGivesItBack) {
  int checked = 0;
  for (const NodeType& type : builtin_nodes().types()) {
    Document document = open(kSources);
    std::string id;
    document.edit("Add", [&](Draft& draft) { id = add_box(draft, Box::Role::kNode, type.name); });
    for (const Param& param : type.params) {
      if (param.kind != Kind::kSignal) continue;
      for (const auto& [source, rest] : Values{{"env", 0}, {"wave", 0}, {"amount", 0.5}}) {
        Draft draft = document.draft();
        const Slot slot{id, param.name};
        const auto formula = [&] {
          return value_of(draft.root(), document.diagram()->at(id), slot.param).text;
        };
        const double value = constant_value(formula()).value_or(param.default_value);
        connect_as_meant(draft, {source, "out"}, slot);
        SCOPED_TRACE(type.name + '.' + param.name + ": " + formula());
        const auto heard = [&, name = source](double at) {
          return std::clamp(meaning(formula(), {{name, at}}), param.range.min, param.range.max);
        };
        EXPECT_FALSE(heard(1) == heard(rest) && heard(source == "wave" ? -1 : 0) == heard(rest));
        // A level is shaped from silence, and some sources give the very value.
        if (formula() == source || (param.unit == Unit::kGain && source != "wave")) continue;
        EXPECT_PRED2(agree, heard(rest), value);
        disconnect(draft, {source, "out"}, slot);
        EXPECT_PRED2(agree, constant_value(formula()).value_or(param.default_value), value)
            << formula();
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, 200);
}

TEST(EditorChains, DeletingJoinsThemUpAndLeavesNoControlToBeHeard) {
  const auto after = [](const std::vector<std::string>& ids, const Slot& slot) {
    Document document = open(R"(thrum: 1
inputs: {hit: {type: trigger}, other: {type: trigger}}
nodes:
  late: {type: trigger_delay, trigger: hit}
  env: {type: envelope, trigger: late * 0.5 + other}
  air: {type: noise}
  hum: {type: oscillator}
  body: {type: filter, in: air * env + hum}
  level: {type: follower, in: body}
  tone: {type: shelf, in: body, freq: 2 kHz * 4 ^ level}
  top: {type: limiter, in: tone, left: air}
outputs: {left: top.left, right: 0.5 * top.right}
)");
    document.edit("Delete", [&](Draft& draft) { remove_from_chain(draft, ids); });
    EXPECT_TRUE(diagnose(document.text(), "patch.yaml", builtin_nodes()).faults.empty())
        << document.text();
    return value_of(document.root(), document.diagram()->at(slot.box), slot.param).text;
  };
  EXPECT_EQ(after({"body"}, {"tone", "in"}), "air * env + hum");
  EXPECT_EQ(after({"top", "tone", "body"}, {"outputs.right"}), "0.5 * (air * env + hum)");
  EXPECT_EQ(after({"top"}, {"outputs.left"}), "tone + air");
  EXPECT_EQ(after({"late"}, {"env", "trigger"}), "hit * 0.5 + other");
  EXPECT_EQ(after({"hit", "late"}, {"env", "trigger"}), "other");
  EXPECT_EQ(after({"level"}, {"tone", "freq"}), "2 kHz");
  EXPECT_EQ(after({"air", "body"}, {"tone", "in"}), "hum");
}

}  // namespace
}  // namespace thrum::editor
