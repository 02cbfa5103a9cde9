// The events that a live host has gathered for an instance's next block.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "graph/engine/instance.h"

namespace thrum {

// All but the constructor is safe on the audio thread.
class DueEvents {
 public:
  // While it is not full(), there is room for `burst` more.
  explicit DueEvents(std::size_t burst = 1) { events_.reserve(kEnough + burst); }

  // The host then ends the block before the next event.
  bool full() const { return events_.size() >= kEnough; }
  void add(const Event& event) { events_.push_back(event); }

  void play(Instance& instance, std::span<const float* const> in, std::span<float* const> out,
            int frames) noexcept {
    instance.process(in, out, frames, events_);
    events_.clear();
  }

 private:
  static constexpr std::size_t kEnough = 64;

  std::vector<Event> events_;
};

}  // namespace thrum
