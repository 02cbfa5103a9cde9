#include "analysis/study/analyze/answers.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "analysis/study/fields.h"
#include "base/text.h"

namespace thrum::study {
namespace {

unsigned escaped_unit(std::string_view text) {
  unsigned unit = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr == text.data() + 6 ? unit
                                                                                            : 0;
}

// JSON is YAML but for tabs, and the pairs of escapes in which some programs save an emoji.
std::string json_as_yaml(std::string_view json) {
  std::string text;
  while (!json.empty()) {
    const unsigned high = escaped_unit(json) - 0xD800;
    const unsigned low = high < 0x400 ? escaped_unit(json.substr(6)) - 0xDC00 : 0x400;
    const std::size_t length = low < 0x400 ? 12 : json.starts_with("\\\\") ? 2 : 1;
    text += low < 0x400 ? fmt::format("\\U{:08X}", 0x10000 + (high << 10) + low)
                        : std::string(json.substr(0, length));
    json.remove_prefix(length);
  }
  std::ranges::replace(text, '\t', ' ');
  return text;
}

std::vector<std::string> parse_replies(const Yaml& list, const Design& design) {
  if (list.list("'replies'").size() != design.questions.size()) {
    list.fail(fmt::format("it has {} replies to {} questions", list.items.size(),
                          design.questions.size()));
  }
  std::vector<std::string> replies;
  for (const Question& question : design.questions) {
    const Yaml& item = list.items[replies.size()];
    const std::string& reply = replies.emplace_back(trim(item.scalar("a reply")));
    if (!question.options.empty() && std::ranges::count(question.options, reply) == 0) {
      item.fail(fmt::format("'{}' is not an option of the question '{}'", reply, question.name));
    }
  }
  return replies;
}

Judgement parse_judgement(const Fields& fields, const Stimulus& clip, const Design& design) {
  Judgement judgement{&clip,
                      {},
                      whole_number(fields.need("plays"), "'plays'", 1, 1'000'000),
                      fields.quantity("seconds", Unit::kSeconds, 0, 1e10).value_or(0)};
  const Yaml& values = fields.need("values");
  if (values.list("'values'").size() != design.scales.size()) {
    values.fail(fmt::format("a clip has {} values for {} scales", values.items.size(),
                            design.scales.size()));
  }
  for (const Scale& scale : design.scales) {
    judgement.values.push_back(whole_number(values.items[judgement.values.size()],
                                            "'" + scale.name + "'", scale.lowest, scale.highest));
  }
  return judgement;
}

std::vector<Judgement> parse_judgements(const Yaml& list, const Key& key, int series) {
  std::map<std::string, const Stimulus*> unanswered;
  std::set<int> pages;
  for (const Stimulus& clip : key.stimuli) {
    if (!clip.is_judged() || clip.series != series) continue;
    unanswered[clip.token] = &clip;
    pages.insert(clip.page);
  }
  std::vector<Judgement> judgements;
  std::map<int, int> order;
  for (const Yaml& item : list.list("'judgements'")) {
    const Fields fields(item, "a judgement");
    const auto found = unanswered.find(fields.need("clip").scalar("'clip'"));
    if (found == unanswered.end()) item.fail("a clip is unknown, or is judged twice");
    judgements.push_back(parse_judgement(fields, *found->second, key.design));
    judgements.back().page_order =
        order.emplace(found->second->page, order.size() + 1).first->second;
    unanswered.erase(found);
  }
  const std::size_t due = key.design.pages_per_listener.value_or(pages.size());
  if (order.size() != due) list.fail(fmt::format("it answers {} pages, not {}", order.size(), due));
  for (const auto& entry : unanswered) {
    if (order.contains(entry.second->page))
      list.fail("a page lacks the rating of one of its sounds");
  }
  return judgements;
}

}  // namespace

Listener parse_answers(std::string_view bytes, const std::string& path, std::span<const Key> keys) {
  const Yaml root = parse_yaml(json_as_yaml(decode_text(bytes, path)), path);
  if (!root.find("thrum_answers")) throw Error({path}, "not an answer file");
  const Fields fields(root, "the file");
  if (*fields.whole("thrum_answers", 1, 1'000'000) > 1) {
    throw Error({path}, "it is in a later format than this version of Thrum reads");
  }
  const auto text = [&](const char* name) {
    return std::string(trim(fields.need(name).scalar(name)));
  };
  const auto key = std::ranges::find(keys, text("study"), &Key::id);
  if (key == keys.end()) throw Error({path}, "it answers another study");
  Listener listener;
  listener.key = &*key;
  listener.file = path;
  listener.id = text("listener");
  if (listener.id.empty()) fields.need("listener").fail("'listener' is empty");
  listener.name = text("name");
  listener.started = text("started");
  listener.finished = text("finished");
  listener.comment = text("comment");
  listener.automated = fields.need("automated").flag("'automated'");
  listener.replies = parse_replies(fields.need("replies"), key->design);
  const int series = whole_number(fields.need("series"), "'series'", 0, key->design.series - 1);
  listener.judgements = parse_judgements(fields.need("judgements"), *key, series);
  return listener;
}

}  // namespace thrum::study
