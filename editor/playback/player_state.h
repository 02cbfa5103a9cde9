// What the parts of the Player share: player.cpp takes the requests, player_worker.cpp carries them
// out, player_takes.cpp keeps the takes, and player_devices.cpp sees to audio and MIDI.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>

#include "editor/playback/mixer.h"
#include "editor/playback/player.h"
#include "editor/playback/take.h"
#include "runtime/devices/audio_device.h"
#include "runtime/devices/file_watcher.h"
#include "runtime/devices/midi_input.h"
#include "runtime/score/midi_map.h"

namespace thrum::editor {

struct Player::State {
  using Clock = std::chrono::steady_clock;
  using Lock = std::unique_lock<std::mutex>;

  static constexpr double kTraceSeconds = 5;
  // How many takes may ring on at once.
  static constexpr std::size_t kMaxSoundingTakes = 12;

  // How the patch is played, with its inputs where they stand.
  enum class Mode {
    kTakes,
    kHeldNotes,  // live, since a key's release ends the sound
    kEndless,    // live; so is a patch that listens to audio
  };

  struct Job {
    Request request;
    std::shared_ptr<Deck> deck;
    int epoch = 0;
    Start start = Start::kCarryOn;
  };

  explicit State(const Registry& types);
  ~State();

  const Registry& registry;
  Mixer mixer;

  // ---- The control thread's.

  std::vector<std::function<void()>> listeners;
  double rate = kReferenceRate;
  std::array<Request, 2> requests;
  int openings = 0;
  bool replays = true;
  bool solo = false;
  bool muted = false;
  float monitor_level = 1;
  bool inputs_moved = false;
  std::uint64_t newest_seed = 0;
  std::pair<Mode, bool> announced{Mode::kTakes, false};  // with `stopped`

  std::vector<RecentTake> takes;
  int takes_made = 0;
  std::vector<float> recording;  // of the live engine, with left and right in turn
  RecentTake recorded;           // what that is of
  std::size_t recorded_channels = 2;

  Trace live_trace{kReferenceRate, kTraceSeconds};
  std::shared_ptr<const Preview> preview = std::make_shared<Preview>(Preview{live_trace});
  bool shows_live = false;
  std::size_t quiet_frames = 0;

  std::unique_ptr<FileWatcher> watcher;
  std::string device_name;
  std::unique_ptr<DeviceStream> stream;
  std::unique_ptr<DeviceStream> lost_stream;  // until its device comes back
  std::unique_ptr<MidiInput> midi;
  FileWatcher::Clock::time_point next_midi_check;
  std::optional<MidiMap> midi_map;
  std::optional<MidiControl> midi_control;
  std::shared_ptr<const Program> program;  // as the last poll left it, without the probe

  // ---- Changed by the control thread under the mutex, which only the worker needs to read them.

  std::array<std::shared_ptr<Deck>, 2> decks;
  int epoch = 0;  // grows when all that was built becomes useless
  Lane heard = kPatch;
  bool has_stream = false;
  Controls controls;
  Strike strike;  // the latest

  // ---- Under the mutex.

  mutable std::mutex mutex;
  std::condition_variable wake;
  std::array<std::optional<Job>, 2> jobs;
  std::deque<Strike> strikes;
  bool changed = false;  // the patch or its inputs, since the worker last responded
  bool wants_replay = false;
  bool wants_preview = false;
  bool working = false;
  bool closing = false;
  bool stopped = false;
  Mode mode = Mode::kTakes;
  std::int64_t curves_start = 0;  // on the live engine's clock
  int loads = 0;
  News news;
  std::set<std::string> sustaining;
  std::unique_ptr<FileWatcher> new_watcher;
  std::shared_ptr<const Program> new_program;
  std::shared_ptr<const Preview> new_preview;
  std::list<TakeRender> renders;
  const TakeRender* plotted_render = nullptr;

  // ---- The worker's.

  std::array<Build, 2> builds;  // the latest that played
  std::string built_path;
  int built_epoch = -1;
  std::optional<Instance> forecaster;  // of the patch; it is only asked whether it would end
  Clock::time_point last_replay;
  bool just_compiled = false;
  int gesture = 0;
  bool gesture_is_replay = false;
  std::thread worker;

  template <class Change>
  void post(Change change) {
    const std::scoped_lock lock(mutex);
    change();
    wake.notify_one();
  }

  // player.cpp
  void announce();
  void add_deck(Lane lane);
  void retire(Lane lane);
  void submit(Lane lane, Start start);
  void silence();
  void fire(Strike next);
  void after_change(Then then);
  void follow_curves();
  bool follow_sound();
  const Input* input(const std::string& name) const;
  // These under the mutex.
  bool plots_live() const { return has_stream && (heard == kAudition || mode != Mode::kTakes); }
  void send(const Input& input, bool glide);

  // player_worker.cpp
  bool interrupted() const;
  void work();
  bool work_once(Lock& lock);
  void compile_patch(const Job& job);
  void compile_audition(const Job& job);
  std::set<std::string> find_sustaining();
  // These are called with the mutex held.
  Mode forecast();
  void respond(Lock& lock, const std::optional<Strike>& fired, bool replay);
  void play_live(Lock& lock, const std::optional<Strike>& fired, bool replay);
  void start_take(const Strike& played, bool is_replay, bool audible);
  void render(Lock& lock);

  // player_takes.cpp
  RecentTake describe(const Strike& played, const Program& of, const std::string& path) const;
  void add_take(RecentTake take);
  bool collect_takes(News& told);
  void follow_recording();
  void keep_recording();
  RecentTake* find_take(int number);

  // player_devices.cpp
  void restart();
  void close_stream();
  void watch_devices(News& told);
  void play_midi(std::span<const std::uint8_t> message);
};

}  // namespace thrum::editor
