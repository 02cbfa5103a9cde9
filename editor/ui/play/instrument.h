// What the play view's widgets and the menus do to the session, and the little that they share:
// locks, snapshots, the curve on show, and whether a gesture or a MIDI control is being learnt.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/audio/audio.h"
#include "editor/session.h"

namespace thrum::editor {

class Instrument {
 public:
  // `seed` is for Mutate.
  Instrument(Session& session, std::uint64_t seed);

  Session& session() const { return session_; }
  Player& player() const { return session_.player(); }
  const Controls& controls() const { return player().controls(); }
  const Input* input(const std::string& name) const;
  // For any change to what the play view shows. Listeners must last as long as the session is used.
  void listen(std::function<void()> listener) { listeners_.push_back(std::move(listener)); }
  // Grows each time that another patch is opened.
  int openings() const { return openings_; }

  // Each of these goes back to the patch, if something else is being auditioned.
  void fire(const Input& trigger);
  void set(const InputValues& values, Player::Then then = Player::Then::kReplay);
  void vary(const std::function<void(Controls&)>& change);
  // A number, an option, or a range such as "1 to 2".
  void type(const Input& input, const std::string& text);
  bool can_reset() const;
  void reset();
  // Makes the values the patch's defaults.
  void keep();
  void stop();

  // A step of a drag. If the recorder is armed, the whole drag becomes the inputs' curves.
  void drag(const InputValues& values);
  void end_drag();
  bool armed() const { return armed_; }
  void set_armed(bool armed);

  void toggle_range(const Input& input);
  // Gives the input a curve, or shows the one that it has, or removes the one that is shown.
  void toggle_curve(const Input& input);
  const Input* shown_curve() const;

  // One that would make a one-shot endless starts locked.
  bool locked(const Input& input) const;
  void toggle_lock(const Input& input);
  bool can_mutate() const;
  void mutate();
  double mutation = 0.25;

  // 0 is A. Each side holds values, ranges and curves; B starts as a copy.
  int side() const { return side_; }
  void switch_side();
  void copy_to_other_side() { other_side_ = controls(); }

  // The one whose values the inputs have, or -1.
  int preset() const;
  void play_preset(int index);
  void save_preset(const std::string& name);
  void remove_preset(const std::string& name);

  // The input that the next MIDI knob, or for a trigger the next key, is tied to.
  const std::string& learning() const { return learning_; }
  void toggle_learning(const Input& input);
  void forget_midi(const Input& input);
  // Call it often while learning.
  void poll_learning();

  void star_latest_take();
  // Once it has been exported or dragged out, nothing is lost with it.
  void note_delivered(const std::shared_ptr<const Audio>& take) { delivered_.insert(take); }
  int undelivered_stars() const;

 private:
  using Clock = std::chrono::steady_clock;

  struct Sample {
    double seconds;
    float value;
  };

  void announce();
  void follow(Session::Change change);
  void hear_patch();
  bool edit_patch(const std::string& name, const Session::Edit& change);

  Session& session_;
  std::vector<std::function<void()>> listeners_;
  int openings_ = 0;
  Random random_;
  std::map<std::string, bool> locks_;
  std::string shown_curve_;
  std::string learning_;
  int side_ = 0;
  std::optional<Controls> other_side_;
  std::set<std::weak_ptr<const Audio>, std::owner_less<>> delivered_;

  bool armed_ = false;
  Clock::time_point drag_start_;
  InputValues moved_before_drag_;
  std::map<std::string, std::vector<Sample>> dragged_;
};

// Changes whenever the inputs need new widgets.
std::string signature_of(const std::vector<Input>& inputs);

}  // namespace thrum::editor
