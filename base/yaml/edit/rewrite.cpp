// Walks the text's outline beside the old and the wanted tree, in the text's order, and notes a
// splice wherever they differ. It knows what each anchor will hold by the time an alias uses it.
#include "base/yaml/edit/rewrite.h"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>

#include "base/yaml/edit/outline.h"
#include "base/yaml/edit/spelling.h"
#include "base/yaml/edit/tabs.h"
#include "base/yaml/edit/tree.h"
#include "base/yaml/yaml_tabs.h"

namespace thrum {
namespace {

using Kind = Outline::Kind;

struct Place {
  bool in_flow = false;
  bool in_list = false;
  std::size_t indent = 0;  // of the key or dash that holds the value
  int depth = 0;
};

// What becomes of the entries of one list or mapping.
struct Entries {
  explicit Entries(std::size_t count) : kept(count), added_after(count + 1) {}

  std::vector<bool> kept;
  std::vector<std::vector<std::string>> added_after;  // [0]: before all; [i + 1]: after entry i
};

class Rewriter {
 public:
  Rewriter(const std::string& text, Aliases aliases)
      : text_(text), follows_(aliases == Aliases::kFollow) {}

  void visit(const Outline& at, const Yaml& old, const Yaml& wanted, const Place& place) {
    if (at.kind == Kind::kAlias) return visit_alias(at, old, wanted, place);
    if (old.kind != wanted.kind || at.items.empty()) {
      if (!same(old, wanted)) replace(at, wanted, place);
    } else if (at.kind == Kind::kMap) {
      visit_map(at, old, wanted, place);
    } else {
      visit_list(at, old, wanted, place);
    }
    if (at.anchor != 0) anchors_[at.anchor] = &wanted;
  }

  // Whether an alias took on a new value, so that the result says more than was wanted.
  bool followed() const { return followed_; }

  std::optional<std::string> result() {
    std::ranges::stable_sort(
        splices_, {}, [](const Splice& splice) { return std::pair(splice.begin, splice.end); });
    std::string text;
    std::size_t copied = 0;
    for (const Splice& splice : splices_) {
      if (splice.begin < copied || splice.end > text_.size()) return std::nullopt;
      text.append(text_, copied, splice.begin - copied).append(splice.text);
      copied = splice.end;
    }
    return text.append(text_, copied);
  }

 private:
  struct Splice {
    std::size_t begin;
    std::size_t end;
    std::string text{};
  };

  std::size_t line_start(std::size_t at) const {
    return at == 0 ? 0 : text_.rfind('\n', at - 1) + 1;
  }
  std::size_t line_end(std::size_t at) const {
    return std::min(text_.find('\n', at), text_.size());
  }
  std::size_t column(std::size_t at) const { return at - line_start(at); }
  bool opens_line(std::size_t at) const {
    return text_.find_first_not_of(' ', line_start(at)) == at;
  }

  static std::size_t entry_start(const Outline& parent, std::size_t i) {
    return (parent.kind == Kind::kMap ? parent.keys : parent.items)[i].start;
  }

  Place inside(const Outline& parent, const Place& place) const {
    return {parent.flow, parent.kind == Kind::kList, column(entry_start(parent, 0)),
            place.depth + 1};
  }

  const Yaml* anchored(const Outline& alias) const {
    const auto found = anchors_.find(alias.anchor);
    return alias.kind == Kind::kAlias && found != anchors_.end() ? found->second : nullptr;
  }

  // Whether a value that comes through an alias, and will be `given`, may stay as it is written.
  bool serves(const Yaml* given, const Yaml* old, const Yaml* wanted) {
    const auto equal = [](const Yaml* a, const Yaml* b) { return a && b ? same(*a, *b) : a == b; };
    if (equal(given, wanted)) return true;
    if (!follows_ || !equal(old, wanted)) return false;
    return followed_ = true;
  }

  void replace(const Outline& at, const Yaml& wanted, const Place& place) {
    std::string text;
    if (wanted.kind == Yaml::Kind::kScalar) {
      const char first = at.kind == Kind::kScalar ? text_[at.begin] : '\0';
      text =
          ' ' + spell_scalar(wanted.text, place.in_flow, first == '"' || first == '\'' ? first : 0);
    } else if (place.in_flow || place.in_list) {
      text = ' ' + spell_flow(wanted);
    } else {
      text = spell_after_key(wanted, place.indent, place.depth == 1);
    }
    if (text[0] == ' ' && at.begin < at.end && (place.in_flow || at.begin < line_end(at.lead))) {
      splices_.push_back({at.begin, at.end, text.substr(1)});
    } else {
      splices_.push_back({at.lead, at.end, text});
    }
  }

  void visit_alias(const Outline& at, const Yaml& old, const Yaml& wanted, const Place& place) {
    const Yaml* given = anchored(at);
    if (given != nullptr && serves(given, &old, &wanted)) return;
    const auto is_wanted = [&](const Yaml& key) { return wanted.find(key.text) != nullptr; };
    if (given == nullptr || given->keys.empty() || !std::ranges::all_of(given->keys, is_wanted)) {
      return replace(at, wanted, place);
    }
    Yaml own = wanted;
    for (std::size_t i = 0; i < given->keys.size(); ++i) {
      const std::string& key = given->keys[i].text;
      if (same(given->items[i], child(own, key))) erase(own, key);
    }
    splices_.push_back(
        {at.begin, at.end,
         "{<<: " + text_.substr(at.begin, at.end - at.begin) + ", " + spell_flow(own).substr(1)});
  }

  // What the value of a `<<` will give, unless it holds more than aliases that will still exist.
  std::optional<Yaml> merged(const Outline& value) const {
    Yaml all = map_of();
    for (const Outline& alias :
         value.kind == Kind::kList ? std::span(value.items) : std::span(&value, 1)) {
      const Yaml* given = anchored(alias);
      if (given == nullptr || given->kind != Yaml::Kind::kMap) return std::nullopt;
      for (std::size_t i = 0; i < given->keys.size(); ++i) {
        const std::string& key = given->keys[i].text;
        if (all.find(key) == nullptr) entry(all, key) = given->items[i];
      }
    }
    return all;
  }

  static bool has_alias(const Outline& at) {
    return at.kind == Kind::kAlias || std::ranges::any_of(at.items, has_alias);
  }

  // What a mapping keeps from its `<<`. Nothing means that the `<<` must go.
  std::optional<Yaml> kept_merge(const Outline& value, const Yaml& old, const Yaml& wanted) {
    if (!has_alias(value) && same(old, wanted)) return old;
    std::optional<Yaml> given = merged(value);
    if (!given) return given;
    for (std::size_t i = 0; i < given->keys.size(); ++i) {
      const std::string& key = given->keys[i].text;
      if (wanted.find(key) == nullptr && !serves(&given->items[i], old.find(key), nullptr))
        return {};
    }
    return given;
  }

  // For each of the old keys, its index among the wanted ones, or -1.
  static std::vector<int> match_keys(const Yaml& old, const Yaml& wanted) {
    std::unordered_map<std::string_view, int> by_text;
    for (int i = 0; i < std::ssize(wanted.keys); ++i) by_text[wanted.keys[i].text] = i;
    std::vector<int> matches;
    for (const Yaml& key : old.keys) {
      const auto found = by_text.find(key.text);
      matches.push_back(found != by_text.end() ? found->second : -1);
      for (int i = 0; matches.back() < 0 && i < std::ssize(wanted.keys); ++i) {
        const Yaml& other = wanted.keys[i];
        if (other.line != key.line || other.column != key.column) continue;
        if (old.find(other.text) == nullptr) matches.back() = i;
      }
    }
    return matches;
  }

  void visit_map(const Outline& at, const Yaml& old, const Yaml& wanted, const Place& place) {
    const Place inner = inside(at, place);
    const std::vector<int> matches = match_keys(old, wanted);
    Entries entries(at.items.size());
    std::vector<std::size_t> written_at(wanted.keys.size());  // an entry's number, from 1
    std::optional<Yaml> merge;
    std::size_t previous = 0;
    // The old tree has the written keys first, in order, and then those that were merged in.
    for (std::size_t i = 0, index = 0; i < at.keys.size(); ++i) {
      const Outline& key = at.keys[i];
      if (key.text == "<<" && text_[key.begin] == '<') {
        merge = kept_merge(at.items[i], old, wanted);
        entries.kept[i] = merge.has_value();
        if (merge) previous = i + 1;
        continue;
      }
      const std::size_t own = index++;
      const int match = matches[own];
      if (match < 0) continue;
      entries.kept[i] = true;
      written_at[match] = i + 1;
      const Yaml& name = wanted.keys[match];
      if (key.kind == Kind::kAlias ? anchored(key) == nullptr || anchored(key)->text != name.text
                                   : key.text != name.text) {
        splices_.push_back({key.begin, key.end, spell_scalar(name.text, at.flow)});
      }
      if (key.kind != Kind::kAlias && key.anchor != 0) anchors_[key.anchor] = &name;
      visit(at.items[i], old.items[own], wanted.items[match], inner);
    }
    for (std::size_t i = 0; i < wanted.keys.size(); ++i) {
      const std::string& key = wanted.keys[i].text;
      const Yaml& value = wanted.items[i];
      if (written_at[i] != 0) {
        previous = written_at[i];
      } else if (!merge || !serves(merge->find(key), old.find(key), &value)) {
        entries.added_after[previous].push_back(
            spell_scalar(key, at.flow) + ':' +
            (at.flow ? ' ' + spell_flow(value)
                     : spell_after_key(value, inner.indent, place.depth == 0)));
      }
    }
    settle(at, entries, wanted, place);
  }

  // Equal entries at either end stay, and those between are paired off in order.
  void visit_list(const Outline& at, const Yaml& old, const Yaml& wanted, const Place& place) {
    const std::size_t had = old.items.size();
    const std::size_t has = wanted.items.size();
    const std::size_t paired = std::min(had, has);
    std::size_t head = 0;
    while (head < paired && same(old.items[head], wanted.items[head])) ++head;
    std::size_t tail = 0;
    while (head + tail < paired && same(old.items[had - 1 - tail], wanted.items[has - 1 - tail])) {
      ++tail;
    }
    const std::size_t gap = paired - tail;
    const Place inner = inside(at, place);
    Entries entries(had);
    for (std::size_t i = 0; i < had; ++i) {
      entries.kept[i] = i < gap || i >= had - tail;
      if (entries.kept[i])
        visit(at.items[i], old.items[i], wanted.items[i < gap ? i : i + has - had], inner);
    }
    for (std::size_t i = gap; i < has - tail; ++i) {
      entries.added_after[gap].push_back((at.flow ? "" : "- ") + spell_flow(wanted.items[i]));
    }
    settle(at, entries, wanted, place);
  }

  // Removes and adds entries. A block entry goes with the comment on its line, but not those above.
  void settle(const Outline& at, const Entries& entries, const Yaml& wanted, const Place& place) {
    const std::size_t count = at.items.size();
    const std::size_t first =
        std::find(entries.kept.begin(), entries.kept.end(), true) - entries.kept.begin();
    const std::size_t start = entry_start(at, 0);
    const bool by_lines = !at.flow && opens_line(start) && line_start(start) > 0;
    if (first == count && !by_lines) return replace(at, wanted, place);
    if (wanted.items.empty()) splices_.push_back({at.lead, at.lead, ' ' + spell_flow(wanted)});

    const std::size_t last_start = entry_start(at, count - 1);
    std::string gap = at.flow && !opens_line(last_start)
                          ? " "
                          : '\n' + std::string(column(at.flow ? last_start : start), ' ');
    if (at.flow) gap.insert(0, ",");
    const auto end_of = [&](std::size_t i) {
      return at.flow ? at.items[i].end : line_end(at.items[i].end);
    };

    if (!by_lines && first > 0) splices_.push_back({start, entry_start(at, first)});
    for (const std::string& text : entries.added_after[0]) {
      const std::size_t where = first < count ? entry_start(at, first) : end_of(count - 1);
      splices_.push_back({where, where, first < count ? text + gap : gap + text});
    }
    for (std::size_t i = by_lines ? 0 : first; i < count; ++i) {
      if (!entries.kept[i]) {
        splices_.push_back(
            {at.flow ? end_of(i - 1) : line_start(entry_start(at, i)) - 1, end_of(i)});
      }
      for (const std::string& text : entries.added_after[i + 1]) {
        splices_.push_back({end_of(i), end_of(i), gap + text});
      }
    }
  }

  const std::string& text_;
  bool follows_;
  bool followed_ = false;
  std::map<std::size_t, const Yaml*> anchors_;
  std::vector<Splice> splices_;
};

ParsedText rewrite_spaced(const ParsedText& old, const Yaml& wanted, const std::string& path,
                          Aliases aliases) {
  Rewriter rewriter(old.text, aliases);
  rewriter.visit(outline_of(old.text), old.root, wanted, {});
  if (std::optional<std::string> text = rewriter.result()) {
    try {
      Yaml root = parse_yaml(*text, path);
      if (rewriter.followed() || same(root, wanted)) return {std::move(*text), std::move(root)};
    } catch (const Error&) {
      // Its place is in a text that nobody will see; the message below says what to do.
    }
  }
  throw Error(
      "the way this part of the file is written keeps it from being changed here; change it in the "
      "source");
}

}  // namespace

ParsedText rewrite(const ParsedText& old, const Yaml& wanted, const std::string& path,
                   Aliases aliases) {
  if (!is_indented_with_tabs(old.text)) return rewrite_spaced(old, wanted, path, aliases);
  const Tabs tabs(old.text);
  ParsedText spaced = rewrite_spaced({tabs.spaced(), old.root}, wanted, path, aliases);
  try {
    std::string text = tabs.restore(spaced.text);
    Yaml root = parse_yaml(text, path);
    if (same(root, spaced.root)) return {std::move(text), std::move(root)};
  } catch (const Error&) {
    // The edit took away the lines that showed how wide a tab is, so the tabs must go too.
  }
  return spaced;
}

}  // namespace thrum
