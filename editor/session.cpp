#include "editor/session.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/staged_file.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/excerpts.h"
#include "editor/document/library_files.h"
#include "editor/document/scale.h"
#include "editor/recovery.h"
#include "runtime/devices/file_watcher.h"
#include "runtime/locate.h"

namespace thrum::editor {

using Start = Player::Start;

namespace {

void set_defaults(Draft& draft, const std::map<std::string, std::string>& values) {
  for (const auto& [input, text] : values) editor::set_value(draft, {input, "default"}, text);
}

}  // namespace

struct Session::Level {
  Level(const std::string& bytes, const std::string& path, const Registry& registry,
        bool named = false)
      : document(bytes, path, named, registry) {}
  Level(const std::string& path, const Registry& registry)
      : document(watcher.start_reading()(std::filesystem::absolute(path)), path, true, registry) {}

  FileWatcher watcher;
  Document document;
  std::string node;                   // through which the level before plays this one
  std::optional<std::string> theirs;  // what another program wrote, until the user chooses
};

Session::Session(const Registry& registry) : registry_(registry), player_(registry) {
  levels_.push_back(std::make_unique<Level>(Document::blank_patch(), "untitled.yaml", registry));
}

Session::~Session() = default;

void Session::announce(Change change) {
  for (const auto& listener : listeners_) listener(change);
}

void Session::notify(const std::string& text) {
  notice_ = text;
  announce(Change::kNotice);
}

Document& Session::document(int level) const { return levels_[level]->document; }

void Session::replace_levels(std::unique_ptr<Level> level) {
  levels_.clear();
  levels_.push_back(std::move(level));
  borrowed_.clear();
  for (const Box& box : diagram().boxes) {
    if (!document().has_file()) borrowed_.insert(box.files.begin(), box.files.end());
  }
  original_.clear();
  inputs_.clear();
  presets_.clear();
  show_level(Start::kAfresh);
}

void Session::show_level(Start start) {
  selection_.clear();
  faults_.clear();
  stalled_ = false;
  probe_.reset();
  auditioned_.clear();
  player_.listen_to(Player::kPatch);
  play(start);
  announce(Change::kOpened);
}

void Session::open_blank(const std::string& path, bool named) {
  auto level = std::make_unique<Level>(Document::blank_patch(), path, registry_, named);
  try {
    if (named) level->watcher.start_reading()(level->document.path());
  } catch (const Error&) {
    // It is watched all the same, in case another program writes it first.
  }
  replace_levels(std::move(level));
}

void Session::open(const std::string& path, bool as_copy) {
  replace_levels(as_copy || !library_name(path).empty()
                     ? std::make_unique<Level>(read_file(path), path, registry_)
                     : std::make_unique<Level>(path, registry_));
}

void Session::recover(const Unsaved& work) {
  std::unique_ptr<Level> level;
  try {
    if (work.has_file) level = std::make_unique<Level>(work.path, registry_);
  } catch (const Error&) {
    // The file has gone, and the work opens without it.
  }
  if (!level) level = std::make_unique<Level>("", work.path, registry_);
  Document& open = level->document;
  if (open.has_file() && open.fingerprint() != work.base && open.text() != work.text)
    level->theirs = open.bytes();
  open.replace_text("Recover", work.text);
  replace_levels(std::move(level));
}

void Session::enter(const std::string& node) {
  const Box& box = diagram().at(node);
  const std::string& file = value_of(document().root(), box, "file").text;
  if (box.type.name != "patch" || file.empty())
    throw Error(fmt::format("'{}' plays no sub-patch", box.name));
  const std::string path = locate_file(document().path(), file, true);
  auto level = borrowed_.contains(path) || !library_name(path).empty()
                   ? std::make_unique<Level>(read_file(path), path, registry_)
                   : std::make_unique<Level>(path, registry_);
  for (const auto& open : levels_) {
    if (open->document.path() == level->document.path())
      throw Error("a patch cannot include itself");
  }
  level->node = node;
  levels_.push_back(std::move(level));
  show_level(Start::kCarryOn);
}

void Session::leave() {
  if (depth() == 1) return;
  const std::string node = levels_.back()->node;
  levels_.pop_back();
  document().reread_files();
  show_level(Start::kCarryOn);
  select({node});
}

std::map<std::string, std::string> Session::moved_defaults() const {
  std::map<std::string, std::string> values;
  const Document& patch = document(0);
  for (const Input& input : inputs_) {
    const auto moved = player_.moved_inputs().find(input.name);
    const Box* box = patch.diagram()->find(input.name);
    if (moved == player_.moved_inputs().end() || box == nullptr || box->role != Box::Role::kInput ||
        moved->second == static_cast<float>(input.default_value))
      continue;
    std::string text =
        input.type == Input::Type::kChoice
            ? input.options[std::clamp<std::size_t>(moved->second, 0, input.options.size() - 1)]
            : spell_exactly(as_param(input), moved->second);
    if (text != box->summary) values[input.name] = std::move(text);
  }
  return values;
}

bool Session::has_unsaved_work() const {
  return document().modified() || (depth() == 1 && !moved_defaults().empty());
}

void Session::save_as(const std::string& path) {
  if (const auto moved = moved_defaults(); depth() == 1 && !moved.empty()) {
    edit("Keep inputs", [&](Draft& draft) { set_defaults(draft, moved); });
    notify("the moved inputs are now the patch's defaults");
  }
  Level& level = *levels_.back();
  const std::string before = level.document.path();
  const bool was_copy = !level.document.has_file();
  level.document.save_as(path);
  level.theirs.reset();
  level.watcher.start_reading()(level.document.path());
  borrowed_.erase(level.document.path());
  if (depth() > 1 && level.document.path() != before) {
    // A copy was heard in every node that plays its original.
    document(depth() - 2).edit("Change file", [&](Draft& draft) {
      const auto parent = draft.diagram();
      for (const Box& box : parent->boxes) {
        const std::string& file = value_of(draft.root(), box, "file").text;
        const bool shares =
            was_copy && box.type.name == "patch" && locate_file(draft.path(), file, true) == before;
        if (shares || box.id == level.node)
          editor::set_value(draft, {box.id, "file"},
                            name_from(draft.path(), level.document.path()));
      }
    });
    play(Start::kCarryOn);
  }

  after_edit();
}

std::vector<Unsaved> Session::unsaved() const {
  std::vector<Unsaved> work;
  for (const auto& level : levels_) {
    Document& open = level->document;
    std::string text = open.text();
    if (const auto moved = moved_defaults(); level == levels_.front() && !moved.empty()) {
      try {
        Draft draft = open.draft();
        set_defaults(draft, moved);
        text = rewrite({open.text(), open.root()}, draft.root(), open.path()).text;
      } catch (const Error&) {
        // The text is worth keeping without them.
      }
    }
    if (open.modified() || text != open.text()) {
      work.push_back({open.path(),
                      open.has_file(),
                      std::move(text),
                      {},
                      level->theirs ? "" : open.fingerprint()});
    }
  }
  return work;
}

void Session::take_outside_edit(Level& level) {
  Document& open = level.document;
  try {
    std::string bytes = level.watcher.start_reading()(open.path());
    if (open.is_saved_as(bytes)) return;
    const bool modified = open.modified();
    open.changed_outside(bytes, !modified);
    level.theirs = open.modified() ? std::optional(std::move(bytes)) : std::nullopt;
  } catch (const Error& error) {
    // The text here is now the only copy, so it counts as unsaved.
    open.changed_outside("", false);
    notify(error.what());
  }
  if (&level != levels_.back().get()) play(Start::kCarryOn);
  after_edit();
}

void Session::look_at_files() {
  if (levels_.back()->watcher.changed()) take_outside_edit(*levels_.back());
}

bool Session::conflicts() const { return levels_.back()->theirs.has_value(); }

void Session::resolve_conflict(bool reload) {
  const std::optional<std::string> theirs = std::exchange(levels_.back()->theirs, {});
  if (theirs && reload) document().changed_outside(*theirs, true);
  after_edit();
}

void Session::play(Start start) {
  Request request;
  for (const auto& level : levels_)
    request.levels.push_back({level->document.path(), level->document.text(), level->node});
  if (probe_) request.probe = diagram().at(probe_->box).mention(probe_->port);
  played_revision_ = document().sound_revision();
  player_.play(Player::kPatch, std::move(request), start);
  if (!probe_) player_.set_solo(false);
}

void Session::after_edit() {
  std::erase_if(selection_, [&](const std::string& id) { return diagram().find(id) == nullptr; });
  if (probe_ && diagram().find(probe_->box) == nullptr) probe_.reset();
  if (document().sound_revision() != played_revision_) {
    play(replays_ ? Start::kReplay : Start::kCarryOn);
    if (!auditioned_.empty()) audition("");
  }
  announce(Change::kEdited);
}

bool Session::edit(const std::string& name, const Edit& change, EditOptions options) {
  const bool first_edit = !document().modified();
  try {
    document().edit(name, change, options);
  } catch (const Error& error) {
    notify(error.cause());
    announce(Change::kEdited);
    return false;
  }
  after_edit();
  if (first_edit && document().modified() && depth() > 1 && !document().has_file())
    notify("you are editing a copy of this sub-patch; its original stays as it is");
  return true;
}

bool Session::edit_and_place(const std::string& name,
                             const std::function<Positions(Draft&)>& change, bool continues) {
  std::vector<std::string> placed;
  const auto change_and_place = [&](Draft& draft) {
    Positions positions = change(draft);
    for (const auto& place : positions) placed.push_back(place.first);
    positions.insert(document().positions().begin(), document().positions().end());
    place_boxes(draft, positions);
  };
  if (!edit(name, change_and_place, {.continues = continues})) return false;
  select(std::move(placed));
  return true;
}

bool Session::set_value(const Slot& slot, const std::string& text, bool continues) {
  return edit("Change " + (slot.param.empty() ? slot.box : slot.box + '.' + slot.param),
              [&](Draft& draft) { editor::set_value(draft, slot, text); },
              {continues, Aliases::kFollow});
}

bool Session::rename(const std::string& id, const std::string& name) {
  std::string new_id;
  const bool done = edit("Rename " + id, [&](Draft& draft) {
    new_id = rename_box(draft, id, name);
    document().carry_position(id, new_id);
  });
  if (done) select({new_id});
  return done;
}

bool Session::group(const std::string& path) {
  return edit_and_place("Group", [&](Draft& draft) {
    const Positions& positions = document().positions();
    Point middle;
    for (const std::string& id : selection_) {
      middle.x += positions.at(id).x / selection_.size();
      middle.y += positions.at(id).y / selection_.size();
    }
    std::error_code ignored;
    std::vector<std::string> in_use;
    in_use.reserve(levels_.size());
    for (const auto& level : levels_) in_use.push_back(level->document.path());
    for (const Box& box : diagram().boxes)
      in_use.insert(in_use.end(), box.files.begin(), box.files.end());
    for (const std::string& file : in_use) {
      if (file == path || std::filesystem::equivalent(file, path, ignored)) {
        throw Error(fmt::format("'{}' is part of this patch; choose another name", path));
      }
    }
    const Group made = group_boxes(draft, selection_, path, positions);
    write_file(path, made.text);
    draft.catalog().forget_files();
    return Positions{{made.node, middle}};
  });
}

bool Session::remove(const std::vector<std::string>& ids) {
  auto moved = moved_defaults();
  std::erase_if(moved, [&](const auto& input) {
    return depth() > 1 || std::ranges::count(ids, input.first) == 0;
  });
  return edit("Delete", [&](Draft& draft) {
    set_defaults(draft, moved);
    remove_from_chain(draft, ids);
  });
}

void Session::replace_text(std::string text) {
  document().replace_text("Typing", std::move(text), true);
  after_edit();
}

void Session::undo() {
  document().undo();
  after_edit();
}

void Session::redo() {
  document().redo();
  after_edit();
}

void Session::select(std::vector<std::string> ids) {
  std::erase_if(ids, [&](const std::string& id) { return diagram().find(id) == nullptr; });
  if (ids == selection_) return;
  selection_ = std::move(ids);
  announce(Change::kSelected);
}

void Session::set_probe(std::optional<Source> source) {
  probe_ = std::move(source);
  play(Start::kCarryOn);
  announce(Change::kListening);
}

void Session::solo(std::optional<Source> source) {
  // An ended solo gives way to the whole sound at once.
  player_.set_solo(false);
  probe_ = std::move(source);
  play(Start::kCarryOn);
  player_.set_solo(probe_.has_value());
  announce(Change::kListening);
}

void Session::set_original(std::string path) {
  original_ = std::move(path);
  announce(Change::kListening);
}

void Session::audition(const std::string& path, bool is_patch) {
  try {
    const Request request = path.empty() ? Request{}
                            : is_patch   ? Request{{{path, read_file(path)}}}
                                         : recording_request(path);
    player_.listen_to(path.empty() ? Player::kPatch : Player::kAudition);
    if (!path.empty()) player_.play(Player::kAudition, request, Start::kAfresh);
    auditioned_ = path;
    announce(Change::kListening);
  } catch (const Error& error) {
    notify(error.what());
  }
}

void Session::take_build(Build build) {
  faults_ = std::move(build.faults);
  stalled_ = build.program == nullptr;
  if (build.program) {
    // A new default is meant to be heard, even if the input has been moved.
    for (const Input& input : build.program->inputs) {
      const auto old = std::ranges::find(inputs_, input.name, &Input::name);
      const bool holds_value =
          input.type == Input::Type::kNumber || input.type == Input::Type::kChoice;
      if (holds_value && old != inputs_.end() && old->default_value != input.default_value) {
        player_.reset(input.name, input.default_value);
      }
    }
    inputs_ = build.program->inputs;
    presets_ = build.program->presets;
  }
  announce(Change::kBuilt);
}

void Session::poll() {
  Player::News news = player_.poll();
  if (news.build) take_build(std::move(*news.build));
  for (const std::string& message : news.messages) notify(message);
  if (std::exchange(soloed_, solos()) != solos() || news.inputs_moved) announce(Change::kListening);
  if (news.trace_changed) announce(Change::kTraced);
  if (news.files_changed) {
    document().reread_files();
    after_edit();
  }
  for (const auto& level : levels_) {
    if (level->watcher.saved()) take_outside_edit(*level);
  }
}

}  // namespace thrum::editor
