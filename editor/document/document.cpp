#include "editor/document/document.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/files/staged_file.h"
#include "base/text.h"
#include "base/yaml/edit/encoding.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/entry_rewrite.h"
#include "editor/document/excerpts.h"
#include "editor/document/layout/arrange.h"
#include "graph/patch/patch.h"

namespace thrum::editor {
namespace {

constexpr std::size_t kHistoryBytes = std::size_t{256} << 20;

// Spelled as the compiler spells a sub-patch, unless that would turn a backslash into a slash.
std::string absolute(const std::string& path) {
  if (path.find('\\') != std::string::npos) return std::filesystem::absolute(path);
  return resolve_path(std::filesystem::current_path() / "patch", path);
}

bool sounds_alike(const Yaml& a, const Yaml& b) {
  const auto is_within = [](const Yaml& some, const Yaml& other) {
    return std::ranges::all_of(some.keys, [&](const Yaml& key) {
      return key.text == "layout" || key.text == "notes" ||
             (other.find(key.text) && same(child(some, key.text), child(other, key.text)));
    });
  };
  // The order of the outputs is that of the channels.
  const auto outputs = [](const Yaml& root) { return list_of(child(root, "outputs").keys); };
  return !a.keys.empty() && is_within(a, b) && is_within(b, a) && same(outputs(a), outputs(b));
}

}  // namespace

Document::Document(std::string bytes, const std::string& path, bool has_file,
                   const Registry& registry)
    : path_(absolute(path)),
      has_file_(has_file),
      catalog_(registry),
      saved_bytes_(std::move(bytes)),
      saved_text_(decode_text(saved_bytes_, path)) {
  show(parse(saved_text_));
  judge_layout();
}

std::string Document::blank_patch() {
  return fmt::format(
      "thrum: {}\ninputs:\n  hit: {{type: trigger}}\nnodes: {{}}\noutputs:\n  out: 0\n",
      kFormatVersion);
}

ParsedText Document::parse(std::string text) const {
  ParsedText parsed{std::move(text), {}};
  try {
    parsed.root = parse_yaml(parsed.text, path_);
  } catch (const Error&) {
    // The compiler reports it.
  }
  return parsed;
}

void Document::show(ParsedText next) {
  if (!sounds_alike(now_.root, next.root)) ++sound_revision_;
  now_ = std::move(next);
  diagram_ = std::make_shared<const Diagram>(draw_diagram(now_.root, path_, catalog_));
  place();
}

void Document::place() {
  Positions known = diagram_->layout;
  std::erase_if(known, [&](const auto& given) {
    const auto old = superseded_.find(given.first);
    return old != superseded_.end() && old->second == given.second;
  });
  known.insert(remembered_.begin(), remembered_.end());
  // When most boxes are new, as after a reload, the few old places are not worth keeping.
  const auto is_new = [&](const Box& box) { return !known.contains(box.id); };
  if (2 * std::ranges::count_if(diagram_->boxes, is_new) > std::ssize(diagram_->boxes))
    known = diagram_->layout;
  positions_ = arrange(*diagram_, known);
  for (const auto& [id, at] : positions_) {
    if (!diagram_->layout.contains(id)) remembered_[id] = at;
  }
  make_room_for_formulas(*diagram_, positions_);
}

void Document::judge_layout() {
  Positions better = better_than_generated(*diagram_);
  if (better.empty()) return;
  superseded_ = diagram_->layout;
  remembered_ = std::move(better);
  place();
}

void Document::carry_position(const std::string& id, const std::string& new_id) {
  suggest_position(new_id, positions_.at(id));
  if (superseded_.contains(id)) superseded_[new_id] = superseded_.at(id);
}

void Document::record(const std::string& name, ParsedText next, bool continues) {
  if (next.text == now_.text) return;
  if (!continues || !gesture_open_ || undo_name() != name)
    past_.push_back({name, now_.text, path_});
  if (past_.size() > 1 && past_.size() * now_.text.size() > kHistoryBytes)
    past_.erase(past_.begin());
  gesture_open_ = continues;
  future_.clear();
  show(std::move(next));
}

Draft Document::draft() { return {now_.root, path_, catalog_, diagram_}; }

void Document::edit(const std::string& name, const std::function<void(Draft&)>& change,
                    EditOptions options) {
  if (now_.root.keys.empty())
    throw Error("the file cannot be read as a patch; mend it in the source first");
  Draft changed = draft();
  change(changed);
  if (same(changed.root(), now_.root)) return;
  std::optional<ParsedText> next = rewrite_entry(now_, changed.root(), path_);
  record(name, next ? std::move(*next) : rewrite(now_, changed.root(), path_, options.aliases),
         options.continues);
}

void Document::replace_text(const std::string& name, std::string text, bool continues) {
  record(name, parse(std::move(text)), continues);
}

void Document::reread_files() {
  catalog_.forget_files();
  ++sound_revision_;
  show(ParsedText(now_));
}

void Document::travel(std::vector<Step>& from, std::vector<Step>& to) {
  if (from.empty()) return;
  const Step& step = from.back();
  ParsedText next = parse(rebased(step.text, step.path, path_));
  to.push_back({step.name, now_.text, path_});
  from.pop_back();
  gesture_open_ = false;
  show(std::move(next));
}

std::string Document::rebased(const std::string& text, const std::string& from,
                              const std::string& to) {
  if (from == to) return text;
  const ParsedText old = parse(text);
  Draft moved(old.root, from, catalog_);
  rebase_files(moved, to);
  return same(moved.root(), old.root) ? text : rewrite(old, moved.root(), to).text;
}

std::string Document::text_at(const std::string& path) {
  return rebased(now_.text, path_, absolute(path));
}

std::string Document::bytes() const {
  return modified() ? encode_like(now_.text, saved_bytes_) : saved_bytes_;
}

void Document::save_as(const std::string& path) {
  std::string text = text_at(path);
  std::string bytes = text == saved_text_ ? saved_bytes_ : encode_like(text, saved_bytes_);
  write_file(path, bytes);
  const bool moved = absolute(path) != path_;
  path_ = absolute(path);
  has_file_ = true;
  gesture_open_ = false;
  saved_bytes_ = std::move(bytes);
  saved_text_ = text;
  if (moved) show(parse(std::move(text)));
}

void Document::changed_outside(std::string bytes, bool take) {
  saved_text_ = decode_text(bytes, path_);
  saved_bytes_ = std::move(bytes);
  if (!take) return;
  replace_text("Reload", saved_text_);
  judge_layout();
}

std::string Document::fingerprint() const {
  return fmt::format("{:x}", std::hash<std::string>()(saved_bytes_));
}

}  // namespace thrum::editor
