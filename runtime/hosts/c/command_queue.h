// Carries commands from any number of threads to the audio thread. Nobody ever waits.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace thrum::api {

struct Command {
  enum class Kind : std::uint8_t { kSet, kPreset, kMidi, kReset };

  Kind kind = Kind::kSet;
  std::array<std::uint8_t, 3> midi{};
  int key = 0;  // or a preset
  float value = 0;
  int ramp_frames = 0;
  std::int64_t frame = 0;  // or the bits of a reset's seed
};

// A command keeps its place from push() until the audio thread has played it and calls release().
// So whoever gets a place finds the next slot of the ring free, and never has to try again.
class CommandQueue {
 public:
  explicit CommandQueue(std::size_t places) : slots_(places) {}

  std::size_t places() const { return slots_.size(); }
  bool idle() const noexcept { return taken_ == 0; }

  // Fails if that would leave fewer than `spare` places.
  bool push(const Command& command, std::size_t spare) noexcept {
    if (taken_++ + spare >= slots_.size()) {
      --taken_;
      return false;
    }
    Slot& slot = slots_[tail_++ % slots_.size()];
    slot.command = command;
    slot.full = true;
    return true;
  }

  // These two are the audio thread's.
  bool pop(Command& command) noexcept {
    Slot& slot = slots_[head_ % slots_.size()];
    if (!slot.full) return false;
    command = slot.command;
    slot.full = false;
    ++head_;
    return true;
  }
  void release(std::size_t count) noexcept { taken_ -= count; }

 private:
  struct Slot {
    Command command;
    std::atomic<bool> full = false;
  };

  std::atomic<std::size_t> taken_ = 0;
  std::atomic<std::uint64_t> tail_ = 0;
  std::uint64_t head_ = 0;
  std::vector<Slot> slots_;
};

}  // namespace thrum::api
