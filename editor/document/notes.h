// The edits of frames and notes. `note` is an index into the patch's `notes`.
#pragma once

#include <string>
#include <vector>

#include "editor/document/draft.h"

namespace thrum::editor {

// Both return the new note. A box leaves the frame that it was in.
int add_note(Draft& draft, const std::string& text, Point at);
int add_frame(Draft& draft, const std::string& title, const std::vector<std::string>& ids);

void set_note_text(Draft& draft, int note, const std::string& text);
void move_note(Draft& draft, int note, Point to);
// A frame's boxes stay.
void remove_note(Draft& draft, int note);

void add_to_frame(Draft& draft, int note, const std::vector<std::string>& ids);
// Follows a box that is renamed or, with no new id, leaves its frame. An empty frame goes.
void rename_in_frames(Draft& draft, const std::string& from, const std::string& to);

}  // namespace thrum::editor
