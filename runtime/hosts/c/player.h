// What stands behind a thrum_instance: an Instance that other threads control and reload. Unlike
// the LiveEngine it times events to the frame, leaves the channels as they are, and is small and
// idle enough to have thousands of.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <list>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/os/thread.h"
#include "runtime/hosts/c/command_queue.h"
#include "runtime/live/due_events.h"
#include "runtime/live/hot_swap.h"
#include "runtime/score/midi_map.h"

namespace thrum::api {

class alignas(64) Player {
 public:
  // Inputs go by keys: numbers that stand for one name and type in every version.
  struct Key {
    Input::Type type;
    int option_count;

    bool operator==(const Key&) const = default;
  };

  Player(const std::shared_ptr<const Program>& program, std::uint64_t seed, std::size_t max_events);

  // Any thread but the audio thread. These throw Error.
  void reload(const std::shared_ptr<const Program>& program);
  int find_key(std::string_view name) const;
  struct Faults {
    std::vector<std::string> non_finite;  // the nodes' paths
    std::string failure;                  // of a worker
  };
  // Frees old versions, and returns what has gone wrong since the last call.
  Faults collect();
  std::int64_t reused_takes();

  // Any thread. A command's frame counts from the start of the next block.
  std::span<const Key> keys() const noexcept { return *keys_.load(); }
  int preset_count() const noexcept { return preset_count_; }
  bool send(const Command& command) noexcept;
  bool reset(std::uint64_t seed) noexcept;
  void set_render_mode(RenderMode render_mode) noexcept { render_mode_ = render_mode; }
  void set_detail(float level) noexcept { detail_ = level; }
  // Its own, or less if a group has lowered it.
  float detail() const noexcept { return std::min<float>(detail_, detail_limit_); }
  double rate() const noexcept { return rate_; }
  bool silent() const noexcept { return !versions_.has_offer() && queue_.idle() && silent_; }

  // The audio thread.
  void process(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept;
  // In its place, for a group: catch_up(), and then sleep_on() if it is asleep, or else lend().
  bool is_asleep() const noexcept { return asleep_; }
  void sleep_on(std::span<float* const> out, int frames) noexcept;
  // If nothing happens in the next frames, lend() gives the instance to
  // be played with others, and take_back() must follow. If not, it gives null.
  Instance* lend(int frames) noexcept;
  void take_back(std::span<float* const> out, int frames) noexcept;
  void limit_detail(float level) noexcept { detail_limit_.store(level, std::memory_order_relaxed); }
  float recent_peak() noexcept { return asleep_ ? 0 : versions_.current()->played.recent_peak(); }
  // Takes in the commands that are due, and returns how many outputs then play.
  std::size_t catch_up() noexcept;

  // What a group keeps about each of its members.
  struct Membership {
    static constexpr std::size_t kMaxMixChannels = 8;
    bool is_listed = false;
    bool has_gains = false;
    std::array<float, kMaxMixChannels> gains{};  // at the end of the last block
  };
  Membership& membership() noexcept { return membership_; }

  // In process()'s place. Throws Error.
  void prepare();

 private:
  struct Version {
    Instance played;
    std::size_t outputs;
    std::vector<int> input_of_key;  // -1 for none
    MidiMap midi;
    std::vector<const float*> in;  // the host's channels, from some frame on
    std::vector<float*> out;
    DueEvents due;
    std::vector<float> faded{};  // its own sound, while it fades out

    Instance& instance() { return played; }
    int input(int key) const { return key < std::ssize(input_of_key) ? input_of_key[key] : -1; }
    // At this frame of the next block.
    void schedule(const Command& command, std::int64_t frame) noexcept;
    void point_at(std::span<const float* const> host_in, int offset) noexcept;
  };

  void apply_modes(Instance& instance) const noexcept;
  void note_rest() noexcept;
  void offer(const std::shared_ptr<const Program>& program);

  void process_changes(std::span<const float* const> in, std::span<float* const> out,
                       int frames) noexcept;
  std::size_t take_commands() noexcept;
  void take_offer(bool fade) noexcept;
  void play(std::span<const float* const> in, std::span<float* const> out, int offset,
            int frames) noexcept;

  // While the instance sleeps, a block touches only one cache line, which ends in the first
  // member of versions_.
  bool asleep_ = false;  // the audio thread's
  std::atomic<bool> silent_ = false;
  int skipped_frames_ = 0;  // the audio thread's: how far the sleeping instance's clock is behind

  // Shared.
  CommandQueue queue_;
  HotSwap<Version> versions_;  // its control side is under mutex_
  std::atomic<const std::vector<Key>*> keys_ = nullptr;
  std::atomic<int> preset_count_ = 0;
  std::atomic<std::uint64_t> seed_;
  std::atomic<RenderMode> render_mode_ = RenderMode::kRealtime;
  std::atomic<float> detail_ = 1;
  std::atomic<float> detail_limit_ = 1;
  const double rate_;

  // The audio thread's.
  std::vector<Command> waiting_;  // sorted by frame
  std::int64_t clock_ = 0;        // runs only while commands wait
  Membership membership_;
  const MidiMap no_notes_{std::span<const Input>()};

  // The control side's.
  mutable os::Mutex mutex_;
  std::list<std::vector<Key>> key_tables_;  // a sender may be reading any of them
  std::vector<std::string> key_names_;
};

}  // namespace thrum::api

struct thrum_instance : thrum::api::Player {
  using Player::Player;
};
