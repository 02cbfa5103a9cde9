#include "editor/document/notes.h"

#include <algorithm>

#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"

namespace thrum::editor {
namespace {

std::vector<Yaml>& notes_of(Draft& draft) {
  Yaml& notes = draft.section("notes");
  notes.list("'notes'");
  notes.kind = Yaml::Kind::kList;
  return notes.items;
}

Yaml& note_at(Draft& draft, int note) {
  if (note < 0 || note >= std::ssize(child(draft.root(), "notes").items))
    throw Error("the note is no longer there");
  return notes_of(draft)[note];
}

}  // namespace

int add_note(Draft& draft, const std::string& text, Point at) {
  notes_of(draft).push_back(map_of({{"text", scalar(text)}, {"at", spell_point(at)}}));
  return std::ssize(notes_of(draft)) - 1;
}

int add_frame(Draft& draft, const std::string& title, const std::vector<std::string>& ids) {
  if (ids.empty()) throw Error("select the boxes to frame");
  for (const std::string& id : ids) rename_in_frames(draft, id, "");
  notes_of(draft).push_back(map_of({{"text", scalar(title)}, {"around", words(ids)}}));
  return std::ssize(notes_of(draft)) - 1;
}

void set_note_text(Draft& draft, int note, const std::string& text) {
  entry(note_at(draft, note), "text") = scalar(text);
}

void move_note(Draft& draft, int note, Point to) {
  entry(note_at(draft, note), "at") = spell_point(to);
}

void remove_note(Draft& draft, int note) {
  note_at(draft, note);
  std::vector<Yaml>& notes = notes_of(draft);
  notes.erase(notes.begin() + note);
  if (notes.empty()) erase(draft.change(), "notes");
}

void add_to_frame(Draft& draft, int note, const std::vector<std::string>& ids) {
  std::vector<Yaml>& around = entry(note_at(draft, note), "around").items;
  for (const std::string& id : ids) {
    if (std::ranges::count(around, id, &Yaml::text) == 0) around.push_back(scalar(id));
  }
}

void rename_in_frames(Draft& draft, const std::string& from, const std::string& to) {
  for (int note = std::ssize(child(draft.root(), "notes").items) - 1; note >= 0; --note) {
    const Yaml& listed = child(child(draft.root(), "notes").items[note], "around");
    if (std::ranges::count(listed.items, from, &Yaml::text) == 0) continue;
    std::vector<Yaml>& around = entry(note_at(draft, note), "around").items;
    for (Yaml& id : around) {
      if (id.text == from) id.text = to;
    }
    std::erase_if(around, [](const Yaml& id) { return id.text.empty(); });
    if (around.empty()) remove_note(draft, note);
  }
}

}  // namespace thrum::editor
