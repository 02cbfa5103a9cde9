#include "analysis/study/make/page.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

#include "analysis/study/escape.h"
#include "base/json.h"

namespace thrum::study {
namespace {

constexpr std::string_view kIndex =
#include "index.html.inc"
    ;
constexpr std::string_view kTheme =
#include "theme.css.inc"
    ;
constexpr std::string_view kStyle =
#include "study.css.inc"
    ;
constexpr std::string_view kPlayer =
#include "player.js.inc"
    ;
constexpr std::string_view kControls =
#include "controls.js.inc"
    ;
constexpr std::string_view kTrials =
#include "trials.js.inc"
    ;
constexpr std::string_view kFlow =
#include "study.js.inc"
    ;

// Pages, and the clips on each, go in the order of their random tokens.
std::string pages_json(const Key& key, int series) {
  struct Page {
    std::vector<std::string> tokens;
    std::string group;
    std::string reference;
  };
  std::map<int, Page> pages;
  for (const Stimulus& clip : key.stimuli) {
    if (clip.series != series || clip.role == Role::kLevel) continue;
    Page& page = pages[clip.page];
    if (key.design.kind != Kind::kRealOrSynthetic) page.group = clip.group;
    if (clip.role == Role::kOpenReference) {
      page.reference = clip.token;
    } else {
      page.tokens.push_back(clip.token);
    }
  }
  std::vector<std::string> texts;
  for (auto& [number, page] : pages) {
    std::ranges::sort(page.tokens);
    texts.push_back(fmt::format(R"({{"clips": {}, "group": {}, "reference": "{}"}})",
                                json_array(page.tokens, json_string), json_string(page.group),
                                page.reference));
  }
  std::ranges::sort(texts);
  return json_array(texts, std::identity(), ",\n");
}

std::string scale_json(const Scale& scale) {
  return fmt::format(R"({{"ask": {}, "lowest": {}, "highest": {}, "words": {}}})",
                     json_string(scale.ask), scale.lowest, scale.highest,
                     json_array(scale.words, json_string));
}

std::string question_json(const Question& question) {
  return fmt::format(R"({{"ask": {}, "options": {}}})", json_string(question.ask),
                     json_array(question.options, json_string));
}

std::string study_json(const Key& key) {
  const Design& design = key.design;
  std::vector<std::string> series(design.series);
  for (int i = 0; i < design.series; ++i) series[i] = pages_json(key, i);
  return fmt::format(
      R"({{"id": "{}", "kind": "{}", "title": {}, "instructions": {}, "closing": {},
"askName": {}, "replay": {}, "pagesPerListener": {}, "level": "{}",
"scales": {},
"questions": {},
"training": {},
"series": {}}})",
      key.id, kind_names()[static_cast<int>(design.kind)], json_string(design.title),
      json_string(design.instructions), json_string(design.closing), design.ask_name, design.replay,
      design.pages_per_listener.value_or(0),
      std::ranges::find(key.stimuli, Role::kLevel, &Stimulus::role)->token,
      json_array(design.scales, scale_json), json_array(design.questions, question_json),
      pages_json(key, Stimulus::kUnscored), json_array(series, std::identity(), ",\n"));
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  std::size_t written = 0;
  unsigned bits = 0;
  int held = 0;
  for (const char byte : bytes) {
    bits = bits << 8 | static_cast<unsigned char>(byte);
    for (held += 8; held >= 6; held -= 6) text[written++] = kDigits[bits >> (held - 6) & 63];
  }
  if (held > 0) text[written] = kDigits[bits << (6 - held) & 63];
  return text;
}

}  // namespace

std::vector<TextFile> page_files(const Key& key) {
  constexpr std::string_view kSlot = "STUDY_JSON";
  std::string index(kIndex);
  index.replace(index.find(kSlot), kSlot.size(), script_json(study_json(key)));
  return {{"study.css", fmt::format("{}\n{}", kTheme, kStyle)},
          {"study.js", fmt::format("{}\n{}\n{}\n{}", kPlayer, kControls, kTrials, kFlow)},
          {"index.html", index}};
}

std::string clip_script(const std::string& token, std::string_view wav_bytes) {
  return fmt::format("receiveClip(\"{}\", \"{}\");\n", token, base64(wav_bytes));
}

}  // namespace thrum::study
