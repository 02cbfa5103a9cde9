// One open patch. Its text is all that it is: the tree and the diagram are read from the text, an
// edit is a change to the text, and undoing one puts the earlier text back.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/yaml/edit/rewrite.h"
#include "editor/document/draft.h"

namespace thrum::editor {

struct EditOptions {
  // Edits with one name that follow each other are one step to undo, until end_gesture().
  bool continues = false;
  Aliases aliases = Aliases::kKeepTheirValue;
};

class Document {
 public:
  // `bytes` may hold any faults, but must be text. `path` is where its files are found from and,
  // if `has_file`, where it is saved. Throws Error.
  Document(std::string bytes, const std::string& path, bool has_file, const Registry& registry);

  static std::string blank_patch();

  const std::string& path() const { return path_; }
  bool has_file() const { return has_file_; }
  const std::string& text() const { return now_.text; }
  // Empty while the text is not YAML.
  const Yaml& root() const { return now_.root; }
  const std::shared_ptr<const Diagram>& diagram() const { return diagram_; }
  // Of every box. One that the patch does not place stays where it first stood.
  const Positions& positions() const { return positions_; }
  // Grows with each change that could be heard, which moving a box is not.
  int sound_revision() const { return sound_revision_; }

  Draft draft();
  // Throws Error and changes nothing if `change` throws, or the text is not a YAML mapping.
  void edit(const std::string& name, const std::function<void(Draft&)>& change,
            EditOptions options = {});
  void replace_text(const std::string& name, std::string text, bool continues = false);
  void end_gesture() { gesture_open_ = false; }
  // Where a box that is about to appear should stand, if the patch will not say.
  void suggest_position(const std::string& id, Point at) { remembered_[id] = at; }
  // Likewise, for a box that is about to be renamed.
  void carry_position(const std::string& id, const std::string& new_id);
  // After a sub-patch's file has changed.
  void reread_files();

  // Of the edit that would be undone or redone; empty if there is none.
  std::string undo_name() const { return past_.empty() ? "" : past_.back().name; }
  std::string redo_name() const { return future_.empty() ? "" : future_.back().name; }
  void undo() { travel(past_, future_); }
  void redo() { travel(future_, past_); }

  bool modified() const { return now_.text != saved_text_; }
  // What saving would write.
  std::string bytes() const;
  // The text with its files named from another path.
  std::string text_at(const std::string& path);
  // Writes the file whole or not at all. Throws Error.
  void save_as(const std::string& path);

  bool is_saved_as(const std::string& bytes) const { return bytes == saved_bytes_; }
  // Differs between any two versions of the file, as last read or written.
  std::string fingerprint() const;
  // Notes that another program wrote these bytes to the file and, if `take`, takes them as an edit.
  void changed_outside(std::string bytes, bool take);

 private:
  struct Step {
    std::string name;
    std::string text;
    std::string path;  // that its files are named from
  };

  void record(const std::string& name, ParsedText next, bool continues);
  void show(ParsedText next);
  void place();
  void judge_layout();
  void travel(std::vector<Step>& from, std::vector<Step>& to);
  ParsedText parse(std::string text) const;
  std::string rebased(const std::string& text, const std::string& from, const std::string& to);

  std::string path_;
  bool has_file_;
  Catalog catalog_;
  std::string saved_bytes_;
  std::string saved_text_;
  ParsedText now_;
  std::shared_ptr<const Diagram> diagram_;
  Positions positions_;
  Positions remembered_;
  Positions superseded_;  // the places in a generated layout, to which `remembered_` is preferred
  int sound_revision_ = 0;
  std::vector<Step> past_;
  std::vector<Step> future_;
  bool gesture_open_ = false;
};

}  // namespace thrum::editor
