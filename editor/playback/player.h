// Plays what is being edited. A worker compiles each request. A one-shot is then played as takes,
// each rendered afresh from a seed; any other patch is handed to a live engine. One thread may use
// a Player, but for process() and send_midi().
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "editor/playback/build.h"
#include "editor/playback/controls.h"
#include "editor/playback/trace.h"

namespace thrum::editor {

struct RecentTake;

struct AudioSettings {
  std::string device{};  // empty for the default
  int block_frames = 256;
  bool input = false;  // feeds the device's input to the patch's audio inputs
};

// A knob or a key of a MIDI device.
struct MidiControl {
  bool is_note = false;
  int number = 0;
};

class Player {
 public:
  // An endless patch plays on, unheard, while something else is auditioned.
  enum Lane { kPatch, kAudition };
  enum class Start {
    kAfresh,  // a new patch, whose triggers fire once
    kReplay,  // an edit; a one-shot is played again, with the same seed
    kCarryOn,
  };
  // What is heard after a change to the inputs.
  enum class Then { kReplay, kFire, kCarryOn };

  // What has happened since the last poll.
  struct News {
    std::optional<Build> build;  // of the patch
    bool files_changed = false;  // that the patch is made of
    bool trace_changed = false;
    bool inputs_moved = false;
    std::vector<std::string> messages;
  };

  explicit Player(const Registry& registry);
  ~Player();

  // It is called when the inputs, the takes or the transport change, and must last as long as
  // anything calls the player.
  void listen(std::function<void()> listener);
  News poll();
  // Whether a request has yet to be dealt with.
  bool busy() const;
  // How many versions of the patch have been made ready to play.
  int loads() const;
  // How many patches have been started afresh.
  int openings() const;

  // ---- Devices.

  // Both throw Error, and then leave no device or port open. An empty port name closes it.
  void open_device(const AudioSettings& settings);
  void open_midi(const std::string& port);
  void close_device();
  // Such as "system, 48 kHz, 256 frames"; empty when there is none.
  std::string device_description() const;
  bool has_midi_port() const;
  // The part of poll() that plays a one-shot from MIDI, to be called more often than the rest.
  void poll_midi();
  // The latest that was touched since the last call.
  std::optional<MidiControl> drain_midi_control();

  // ---- The transport.

  void play(Lane lane, Request request, Start start);
  void listen_to(Lane lane);
  // Fires every trigger of what is listened to, with a new seed, and starts the inputs' curves.
  void fire();
  // Silences the patch. An endless one stays so until it is fired.
  void stop();
  bool stopped() const;
  bool plays_takes() const;
  // Whether a change to the inputs replays a one-shot.
  void set_replays(bool replays);
  // Whether the probe is heard in place of the outputs. That ends when the probe does.
  void set_solo(bool solo);
  bool solo() const;

  void set_muted(bool muted);
  void set_monitor_level(float gain);
  void set_guarded(bool guarded);
  // Below 1 while the guard turns the sound down.
  float guard_gain() const;

  // ---- The inputs.

  // Sets an input of the patch, or fires it. One that the playing version lacks is ignored.
  void set(const std::string& input, float value, bool is_trigger = false);
  // Sets several as one change. One that is set to its default no longer counts as moved.
  void set(const InputValues& values, Then then);
  void reset(const std::string& input, float default_value);
  const std::map<std::string, float>& moved_inputs() const;

  const Controls& controls() const;
  // Changes the ranges or the curves, which do not count as moved inputs.
  void vary(const std::function<void(Controls&)>& change, Then then = Then::kReplay);
  // Of the numbers and choices that draw a value for each hit.
  std::map<std::string, RandomRange> ranges() const;
  // The numbers that, when raised, make a one-shot go on without end.
  std::set<std::string> sustaining_inputs() const;

  // ---- The takes, oldest first. Starred ones stay; the others give way to newer ones.

  const std::vector<RecentTake>& takes() const;
  void play_take(int number);
  void set_starred(int number, bool starred);
  // Puts the inputs and the seed back to where they were for that take.
  void recall_take(int number);

  // ---- The meters.

  const Trace& trace() const;
  // Whether the trace follows the device, or else shows a whole sound.
  bool trace_is_live() const;
  // Left and right: since the last call or, with no device, of the whole render.
  std::array<float, 2> drain_peaks();
  float cpu_load() const;
  int dropouts() const;

  // What the device and the MIDI port call. With none, the Player's own thread may.
  void process(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept;
  void send_midi(std::span<const std::uint8_t> message) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum::editor
