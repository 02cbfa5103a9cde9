#include "analysis/study/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "analysis/study/fields.h"
#include "analysis/study/groups.h"
#include "base/limits.h"
#include "base/text.h"

namespace thrum::study {
namespace {

using Words = std::vector<std::string>;

Words keys_of(const Design& design) {
  Words keys{"study",      "kind",     "title",     "instructions", "closing",
             "recordings", "groups",   "questions", "ask_name",     "loudness",
             "rate",       "channels", "seed",      "series"};
  const auto add = [&](const Words& more) { keys.insert(keys.end(), more.begin(), more.end()); };
  add(inherited_keys());
  if (design.side_by_side()) {
    add({"ask", "words", "training", "pages_per_listener", "screening"});
  } else {
    add({"attention_check", "replay"});
    add(design.kind == Kind::kRatings ? Words{"scales", "screening"} : Words{"ask", "labels"});
  }
  return keys;
}

Scale comparison_scale(const Fields& top, Kind kind) {
  Scale scale{"rating",
              "How realistic is each sound?",
              0,
              100,
              {"Very unrealistic", "Somewhat unrealistic", "Somewhat realistic", "Very realistic"}};
  if (kind == Kind::kMushra) {
    scale.ask = "How good is each sound, compared with the reference?";
    scale.words = {"Bad", "Poor", "Fair", "Good", "Excellent"};
  }
  scale.ask = top.text("ask").value_or(scale.ask);
  if (top.find("words")) scale.words = top.texts("words");
  if (scale.words.size() < 2 || scale.words.size() > 7) {
    top.need("words").fail("'words' needs 2 to 7 entries, from the lowest to the highest");
  }
  return scale;
}

std::vector<Scale> detection_scales(const Fields& top) {
  std::vector<Scale> scales{{"heard as",
                             top.text("ask").value_or("Is this sound recorded or synthetic?"), 0, 1,
                             Words{"Recorded", "Synthetic"}}};
  if (const Yaml* map = top.find("labels")) {
    map->allow_keys(Words{"ask", "options"}, "'labels'");
    const Fields fields(*map, "'labels'");
    const Words options = fields.texts("options");
    if (options.size() < 2) map->fail("'labels' needs at least two 'options'");
    scales.push_back({"label",
                      fields.text("ask").value_or("Which of these does it sound most like?"), 0,
                      static_cast<int>(options.size()) - 1, options});
  }
  return scales;
}

std::vector<Scale> rating_scales(const Fields& top) {
  const Yaml& map = top.need("scales").map("'scales'");
  if (map.keys.empty() || map.keys.size() > 20) map.fail("'scales' needs 1 to 20 scales");
  std::vector<Scale> scales;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const std::string& name = map.keys[i].text;
    const std::string what = fmt::format("the scale '{}'", name);
    map.items[i].allow_keys(Words{"ask", "points", "low", "high"}, what);
    const Fields fields(map.items[i], what);
    scales.push_back({name, fields.text("ask").value_or(name), 1,
                      fields.whole("points", 2, 11).value_or(7),
                      Words{fields.text("low").value_or(""), fields.text("high").value_or("")}});
  }
  return scales;
}

Question parse_question(const std::string& name, const Yaml& map) {
  const std::string what = fmt::format("the question '{}'", name);
  map.allow_keys(Words{"ask", "options", "exclude"}, what);
  const Fields fields(map, what);
  Question question{name, fields.text("ask").value_or(name), fields.texts("options"),
                    fields.texts("exclude")};
  for (const std::string& option : question.exclude) {
    if (std::ranges::count(question.options, option) > 0) continue;
    fields.need("exclude").fail(
        fmt::format("'{}' is not among the options{}", option, suggest(option, question.options)));
  }
  return question;
}

Screening default_screening(const Design& design) {
  Screening rules;
  if (design.kind == Kind::kMushra) {  // ITU-R BS.1534-3
    rules.reference_at_least = 90;
    rules.max_failed = 0.15;
  }
  rules.anchor_below_reference = design.kind == Kind::kApe;
  if (design.kind == Kind::kRatings) rules.check_at_most = design.scales[0].highest / 2;
  return rules;
}

Screening parse_screening(const Yaml& map, const Design& design) {
  Screening rules;
  if (map.kind == Yaml::Kind::kScalar && lower_case(map.text) == "none") return rules;
  map.allow_keys(design.side_by_side() ? Words{"reference_at_least", "anchor_at_most",
                                               "anchor_below_reference", "max_failed"}
                                       : Words{"check_at_most"},
                 "'screening'");
  const Fields fields(map, "'screening'");
  rules.reference_at_least = fields.whole("reference_at_least", 0, 100);
  rules.anchor_at_most = fields.whole("anchor_at_most", 0, 100);
  rules.anchor_below_reference = fields.flag("anchor_below_reference").value_or(false);
  rules.max_failed = fields.quantity("max_failed", Unit::kGain, 0, 1);
  rules.check_at_most = fields.whole("check_at_most", 1, design.scales[0].highest);
  return rules;
}

double parse_loudness(const Yaml& value) {
  const std::string lower = lower_case(trim(value.scalar("'loudness'")));
  std::string_view text = lower;
  if (text.ends_with("lufs")) text = trim(text.substr(0, text.size() - 4));
  const std::optional<Quantity> number = scan_quantity(text);
  if (!number || number->length != text.size() || !(number->value >= -50 && number->value <= -10)) {
    value.fail(fmt::format("'loudness' must be from -50 to -10 LUFS, not '{}'", value.text));
  }
  return number->value;
}

std::uint64_t parse_seed(const Yaml& value) {
  const std::string_view text = trim(value.scalar("'seed'"));
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error != std::errc() || end != text.data() + text.size()) {
    value.fail(fmt::format("'seed' needs a whole number from 0 up, not '{}'", text));
  }
  return seed;
}

void parse_wording(const Fields& top, Design& design) {
  design.title = top.text("title").value_or("Listening test");
  design.instructions = top.text("instructions").value_or("");
  design.closing =
      top.text("closing").value_or("Please send the file to the person who invited you.");
  design.ask_name = top.flag("ask_name").value_or(true);
  design.scales = design.side_by_side()           ? std::vector{comparison_scale(top, design.kind)}
                  : design.kind == Kind::kRatings ? rating_scales(top)
                                                  : detection_scales(top);
  if (const Yaml* map = top.find("questions")) {
    if (map->map("'questions'").keys.size() > 100) map->fail("there are over 100 questions");
    for (std::size_t i = 0; i < map->keys.size(); ++i) {
      design.questions.push_back(parse_question(map->keys[i].text, map->items[i]));
    }
  }
}

void parse_procedure(const Fields& top, Design& design) {
  design.training = top.flag("training").value_or(design.kind == Kind::kMushra);
  design.attention_check = top.flag("attention_check").value_or(!design.side_by_side());
  design.replay = top.flag("replay").value_or(design.side_by_side());
  design.series = top.whole("series", 1, 100).value_or(1);
  const Yaml* screening = top.find("screening");
  design.screening = screening ? parse_screening(*screening, design) : default_screening(design);
}

void parse_audio(const Fields& top, Design& design) {
  design.recordings = top.text("recordings").value_or(design.recordings);
  if (const Yaml* value = top.find("loudness")) design.loudness_lufs = parse_loudness(*value);
  if (const Yaml* value = top.find("seed")) design.seed = parse_seed(*value);
  design.rate = std::round(top.quantity("rate", Unit::kHertz, kMinRate, 96000).value_or(48000));
  design.channels = top.whole("channels", 1, 2).value_or(1);
}

void require_recorded_and_synthetic(const Design& design, const Yaml& groups) {
  for (const bool synthetic : {false, true}) {
    const auto has_one = [&](const Group& group) {
      return std::ranges::count(group.sounds, synthetic, &Sound::synthetic) > 0;
    };
    if (std::ranges::any_of(design.groups, has_one)) continue;
    groups.fail(fmt::format("a real-or-synthetic study needs a {} sound too",
                            synthetic ? "synthetic" : "recorded"));
  }
}

}  // namespace

const Words& kind_names() {
  static const Words names{"mushra", "ape", "real-or-synthetic", "ratings"};
  return names;
}

const Words& role_names() {
  static const Words names{"plain", "reference", "anchor", "open reference", "check", "level"};
  return names;
}

Design parse_design(std::string_view bytes, const std::string& path) {
  const Yaml root = parse_yaml(bytes, path);
  if (!root.find("study")) throw Error({path}, "not a study file, which starts with 'study: 1'");
  const Fields top(root, "the study");
  if (*top.whole("study", 1, 1'000'000) > 1) {
    top.need("study").fail("the study is in a later format than this version of Thrum reads");
  }
  Design design;
  design.source = decode_text(bytes, path);
  const std::optional<int> kind = top.choice("kind", kind_names());
  if (!kind) root.fail("the study needs a 'kind': " + alternatives(kind_names()));
  design.kind = Kind{*kind};
  root.allow_keys(keys_of(design), fmt::format("a study of kind {}", kind_names()[*kind]));
  parse_wording(top, design);
  parse_procedure(top, design);
  parse_audio(top, design);
  design.groups = parse_groups(root, design);
  if (design.kind == Kind::kRealOrSynthetic)
    require_recorded_and_synthetic(design, top.need("groups"));
  int pages = 0;
  for (const Group& group : design.groups) pages += group.sequence.repeats;
  design.pages_per_listener = top.whole("pages_per_listener", 1, pages);
  return design;
}

}  // namespace thrum::study
