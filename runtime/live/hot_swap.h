// Replaces the version of a patch that the audio thread plays, without a lock on that thread.
//
// The control side owns every version. It offers the newest through one atomic pointer, and the
// audio thread publishes the number of the oldest that it still plays; all before it may be freed.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <list>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "graph/engine/instance.h"

namespace thrum {

inline constexpr double kCrossfadeSeconds = 0.02;

// A Version has a member `Instance& instance()`.
template <class Version>
class HotSwap {
 public:
  explicit HotSwap(double rate) : fade_frames_(std::lround(kCrossfadeSeconds * rate)) {}

  // ---- The control side, one thread at a time.

  // An earlier offer that the audio thread has not taken is dropped.
  void offer(Version version) {
    slots_.push_back({empty() ? 0 : latest_number() + 1, std::move(version)});
    const Slot* unheard = offered_.exchange(&slots_.back());
    slots_.remove_if([&](const Slot& slot) { return &slot == unheard; });
    collect_garbage();
  }

  bool empty() const { return slots_.empty(); }
  Version& latest() { return slots_.back().version; }
  const Version& latest() const { return slots_.back().version; }
  std::int64_t latest_number() const { return slots_.back().number; }

  // The paths of the nodes that went non-finite since the last call. Both this and underruns() free
  // the versions that have faded out.
  std::vector<std::string> drain_faults() {
    collect_garbage();
    return std::exchange(faults_, {});
  }

  // The total over all versions, which the caller may clear.
  WorkerUnderruns& underruns() {
    collect_garbage();
    return underruns_;
  }

  // ---- Any thread.

  bool has_offer() const noexcept { return offered_ != nullptr; }

  // ---- The audio thread.

  // Null before the first offer is taken, and outside a crossfade.
  Version* current() const noexcept { return current_ != nullptr ? &current_->version : nullptr; }
  Version* fading() const noexcept { return fading_ != nullptr ? &fading_->version : nullptr; }
  std::int64_t current_number() const noexcept { return current_->number; }

  // Makes the offered version current, unless a crossfade is under way. `hand_over(next, old)`
  // copies what should carry on from `old`, which is null at first, and returns whether to
  // crossfade.
  template <class HandOver>
  void take_offer(HandOver hand_over) noexcept {
    if (fading_ != nullptr || !has_offer()) return;
    Slot* next = offered_.exchange(nullptr);
    if (hand_over(next->version, current())) fading_ = current_;
    faded_frames_ = 0;
    current_ = next;
  }

  // Mixes the next frames of the fading version into those of the current one. An empty `old` is
  // silence. Equal sides give exactly their own samples.
  void crossfade(std::span<float> samples, std::span<const float> old) const noexcept {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const float old_share = 1 - static_cast<float>(faded_frames_ + i + 1) / fade_frames_;
      samples[i] += ((old.empty() ? 0 : old[i]) - samples[i]) * std::max(old_share, 0.0F);
    }
  }

  // After every channel of these frames has been crossfaded.
  void advance(int frames) noexcept {
    if (fading_ != nullptr && (faded_frames_ += frames) >= fade_frames_) end_crossfade();
  }

  void end_crossfade() noexcept { fading_ = nullptr; }

  // At the end of a block: lets the control side free what no longer plays.
  void release() noexcept { oldest_playing_ = (fading_ != nullptr ? fading_ : current_)->number; }

 private:
  struct Slot {
    std::int64_t number;
    Version version;
  };

  void collect_garbage() {
    const std::int64_t oldest = oldest_playing_;
    for (Slot& slot : slots_) {
      underruns_.add(slot.version.instance().drain_underruns());
      for (std::string& path : slot.version.instance().drain_faults()) {
        if (std::ranges::find(faults_, path) == faults_.end()) faults_.push_back(std::move(path));
      }
    }
    slots_.remove_if([&](const Slot& slot) { return slot.number < oldest; });
  }

  // Shared.
  std::atomic<Slot*> offered_ = nullptr;
  std::atomic<std::int64_t> oldest_playing_ = 0;

  // The audio thread's.
  Slot* current_ = nullptr;
  Slot* fading_ = nullptr;
  int fade_frames_;
  int faded_frames_ = 0;

  // The control side's.
  std::list<Slot> slots_;
  std::vector<std::string> faults_;
  WorkerUnderruns underruns_;
};

}  // namespace thrum
