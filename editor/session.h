// All that one editor window works on: the open patch, the sub-patches opened inside it, the
// selection and the sound. The widgets show a Session and call it, and know nothing of each other.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "editor/document/document.h"
#include "editor/playback/player.h"

namespace thrum::editor {

struct Unsaved;

class Session {
 public:
  enum class Change {
    kOpened,  // another document is shown
    kEdited,
    kSelected,
    kBuilt,  // the faults and inputs are new
    kListening,
    kTraced,
    kNotice,
  };
  using Edit = std::function<void(Draft&)>;

  explicit Session(const Registry& registry);
  ~Session();

  const Registry& registry() const { return registry_; }
  Player& player() { return player_; }
  // Listeners must last as long as anything calls the session.
  void listen(std::function<void(Change)> listener) { listeners_.push_back(std::move(listener)); }
  // Takes the player's news and looks for outside edits. Call it some thirty times a second.
  void poll();

  // Tells the user why something was not done.
  void notify(const std::string& text);
  const std::string& notice() const { return notice_; }

  // ---- Files. These throw Error, and then change nothing. They drop unsaved work without asking.

  // Unless `named`, saving asks where to.
  void open_blank(const std::string& path, bool named = false);
  // A copy has no file until it is saved. The library's patches always open as copies, and so do
  // the sub-patches that came with a copy.
  void open(const std::string& path, bool as_copy = false);
  void recover(const Unsaved& work);
  // Shows a sub-patch, which is heard within the patch that plays it.
  void enter(const std::string& node);
  void leave();
  // The patch's moved inputs are kept first.
  void save_as(const std::string& path);

  // The patch, then each open sub-patch; the last is shown.
  int depth() const { return levels_.size(); }
  Document& document(int level) const;
  Document& document() const { return document(depth() - 1); }
  const Diagram& diagram() const { return *document().diagram(); }
  std::vector<Unsaved> unsaved() const;
  // Whether leaving the shown patch would lose edits, or inputs that have been moved.
  bool has_unsaved_work() const;

  // Whether another program has changed the file while it has unsaved edits here.
  bool conflicts() const;
  void resolve_conflict(bool reload);
  // Notices an outside edit that poll() would still be waiting on. For just before saving.
  void look_at_files();

  // ---- Edits. One that is refused gives a notice, and false.

  bool edit(const std::string& name, const Edit& change, EditOptions options = {});
  // For an edit that gives boxes their places. The others keep theirs, and those are selected.
  bool edit_and_place(const std::string& name, const std::function<Positions(Draft&)>& change,
                      bool continues = false);
  // A plain value, which its aliases follow.
  bool set_value(const Slot& slot, const std::string& text, bool continues = false);
  bool rename(const std::string& id, const std::string& name);
  // Writes the selected nodes to a sub-patch.
  bool group(const std::string& path);
  // Deletes boxes and joins up their chains. An input leaves the value at which it is heard.
  bool remove(const std::vector<std::string>& ids);
  void replace_text(std::string text);
  void end_gesture() { document().end_gesture(); }
  void undo();
  void redo();

  const std::vector<std::string>& selection() const { return selection_; }
  void select(std::vector<std::string> ids);

  // ---- Listening.

  const std::vector<Fault>& faults() const { return faults_; }
  // Whether the faults keep the latest text from playing.
  bool stalled() const { return stalled_; }
  // Of the version that plays.
  const std::vector<Input>& inputs() const { return inputs_; }
  const std::vector<Preset>& presets() const { return presets_; }
  void set_replays(bool replays) { replays_ = replays; }

  const std::optional<Source>& probe() const { return probe_; }
  void set_probe(std::optional<Source> source);
  // Whether the probe is heard in place of the outputs.
  bool solos() const { return probe_ && player_.solo(); }
  // Probes a port and hears it alone or, with none, goes back to the whole patch.
  void solo(std::optional<Source> source);

  // The recording that the patch is compared with; empty for none.
  const std::string& original() const { return original_; }
  void set_original(std::string path);
  // Plays a recording, or a patch, in place of the open one. An empty path goes back to that.
  void audition(const std::string& path, bool is_patch = false);
  const std::string& auditioned() const { return auditioned_; }

 private:
  struct Level;

  void announce(Change change);
  void replace_levels(std::unique_ptr<Level> level);
  void show_level(Player::Start start);
  void after_edit();
  void play(Player::Start start);
  void take_build(Build build);
  void take_outside_edit(Level& level);
  // Those whose value is not the patch's default, and how that value is written.
  std::map<std::string, std::string> moved_defaults() const;

  const Registry& registry_;
  Player player_;
  std::vector<std::function<void(Change)>> listeners_;
  std::vector<std::unique_ptr<Level>> levels_;
  std::set<std::string> borrowed_;  // the files that a copy shares with its original
  std::vector<std::string> selection_;
  std::string notice_;
  int played_revision_ = 0;
  bool replays_ = true;
  std::vector<Fault> faults_;
  bool stalled_ = false;
  std::vector<Input> inputs_;
  std::vector<Preset> presets_;
  std::optional<Source> probe_;
  bool soloed_ = false;  // as last announced
  std::string original_;
  std::string auditioned_;
};

}  // namespace thrum::editor
