// Plays what is being edited. A worker compiles each request and hands it to the engine; with no
// device it renders the sound instead, for the plots. One thread may use a Player, but for
// process().
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "editor/playback/build.h"
#include "editor/playback/trace.h"

namespace thrum::editor {

struct AudioSettings {
  std::string device{};  // empty for the default
  int block_frames = 256;
  bool input = false;  // feeds the device's input to the patch's audio inputs
};

class Player {
 public:
  // The patch plays on, unheard, while something else is auditioned.
  enum Lane { kPatch, kAudition };
  enum class Start {
    kAfresh,  // a new patch, whose triggers fire once
    kReplay,  // an edit; a one-shot that has died away is played again
    kCarryOn,
  };

  // What has happened since the last poll.
  struct News {
    std::optional<Build> build;  // of the patch
    bool files_changed = false;  // that the patch is made of
    bool trace_changed = false;
    bool inputs_moved = false;  // by MIDI
    std::vector<std::string> messages;
  };

  explicit Player(const Registry& registry);
  ~Player();

  // Both throw Error, and then leave no device or port open. An empty port name closes it.
  void open_device(const AudioSettings& settings);
  void open_midi(const std::string& port);
  void close_device();
  // Such as "system, 48 kHz, 256 frames"; empty when there is none.
  std::string device_description() const;

  void play(Lane lane, Request request, Start start);
  void listen_to(Lane lane);
  void set_muted(bool muted);

  // Sets an input of the patch, or fires it. One that the playing version lacks is ignored.
  void set(const std::string& input, float value, bool is_trigger = false);
  void reset(const std::string& input, float default_value);
  const std::map<std::string, float>& moved_inputs() const;
  // Fires every trigger of what is listened to.
  void fire();

  News poll();
  // Whether a request has yet to be dealt with.
  bool busy() const;
  // How many versions of the patch have reached the engine.
  int loads() const;

  const Trace& trace() const;
  // Left and right: since the last call or, with no device, of the whole render.
  std::array<float, 2> drain_peaks();
  float cpu_load() const;
  int dropouts() const;

  // What the device calls. With none, the Player's own thread may.
  void process(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum::editor
