// Decides what the voices of a gesture node play: single events, runs of them, or an endless walk.
#pragma once

#include <memory>
#include <span>

#include "graph/node/voice_list.h"
#include "nodes/gesture/voice.h"

namespace thrum::gesture {

// The node's inputs at one frame.
struct Settings {
  Controls controls;
  float variation = 1;
  float room = 1;
};

class Performer {
 public:
  Performer(std::shared_ptr<const Model> model, double rate, int voices);

  // What one would allocate.
  static std::size_t bytes(const Model& model, double rate, int voices);

  bool is_idle() const { return parts_.empty(); }
  // The longest that it may now be quiet with more to come.
  double gap_seconds() const;

  void hit(float velocity, const Settings& settings, Random& random) noexcept;
  // A model that is no run plays a hit.
  void play(float velocity, const Settings& settings, Random& random) noexcept;
  void start_loop(const Settings& settings, Random& random) noexcept;

  // Adds to the first frames of `out`, up to where the settings are next read, and returns how
  // many.
  int render(const Settings& settings, std::span<float> out) noexcept;

  void stop() noexcept { parts_.clear(); }
  void clear_history() noexcept { last_hit_ = -1; }
  // `old` has an equal model and rate.
  void continue_from(const Performer& old) noexcept;

 private:
  enum class Role { kHit, kRun, kLoop, kRoom };

  // What one voice is playing. A run or a loop is a chain of these, each of which starts the next.
  struct Part {
    Role role = Role::kHit;
    Random random{};
    float gain = 1;
    Controls controls{};
    int event = 0;
    double end_tick = 0;  // where it fades out, or jumps
    double jump_tick = 0;
    // Of a run.
    int slot = 0;
    double ticks_left = 0;  // until the next slot
    float velocity = 1;
    double tempo = 1;
    double pitch = 1;

    int voice = 0;
    double age_frames = 0;
    int played = kChunk;  // of the chunk
    Chunk chunk{};
  };

  const Take& take_of(const Part& part) const;
  void add(Part part, const Voice::Start& start, const Voice* old = nullptr) noexcept;
  void start_slot(Part part, const Settings& settings, const Voice* old) noexcept;
  void start_stretch(Part part, Voice::Start start, const Voice* old) noexcept;
  bool hand_over(Part& part, const Settings& settings) noexcept;
  int slot_end(int event) const;

  std::shared_ptr<const Model> model_;
  double rate_;
  std::vector<int> hits_;  // the events that play alone
  NoiseFrames frames_;
  std::vector<Voice> voices_;
  VoiceList<Part> parts_;
  int last_hit_ = -1;
};

}  // namespace thrum::gesture
