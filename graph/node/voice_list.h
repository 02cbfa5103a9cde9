// The sounding voices of a polyphonic node, and the rule by which a new one steals an old one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace thrum {

// Voices are listed oldest first. At most `limit` play on; the rest of `capacity` holds stolen
// voices while they fade out. Only the constructors allocate.
template <class Voice>
class VoiceList {
 public:
  VoiceList(int limit, std::size_t capacity)
      : limit_(limit), capacity_(capacity), voices_(capacity) {
    voices_.clear();
  }
  // For the clone of a prototype: it has the same capacity, and starts with no voices.
  VoiceList(const VoiceList& prototype) : VoiceList(prototype.limit_, prototype.capacity_) {}
  VoiceList& operator=(const VoiceList&) = delete;

  auto begin() { return voices_.begin(); }
  auto end() { return voices_.end(); }
  auto begin() const { return voices_.begin(); }
  auto end() const { return voices_.end(); }
  bool empty() const { return voices_.empty(); }
  bool full() const { return voices_.size() == capacity_; }
  std::size_t bytes() const { return capacity_ * sizeof(Voice); }

  // Call before add(). Calls steal(voice), which starts its fade, for the oldest voices that one
  // more would put over the limit; those for which is_fading(voice) holds are not counted. If the
  // list is full, its oldest voice is cut off.
  template <class IsFading, class Steal>
  void make_room(IsFading is_fading, Steal steal) {
    if (full()) voices_.erase(voices_.begin());
    int playing = 0;
    for (auto voice = voices_.rbegin(); voice != voices_.rend(); ++voice) {
      if (!is_fading(*voice) && ++playing >= limit_) steal(*voice);
    }
  }

  // The list must not be full.
  Voice& add(Voice voice) { return voices_.emplace_back(std::move(voice)); }

  template <class IsFinished>
  void remove_if(IsFinished is_finished) {
    std::erase_if(voices_, is_finished);
  }
  void clear() { voices_.clear(); }

  // For a live edit: takes copy(voice) of as many of the newest voices of `old` as fit.
  template <class Copy = std::identity>
  void continue_from(const VoiceList& old, Copy copy = {}) {
    clear();
    const std::size_t count = std::min(old.voices_.size(), capacity_);
    for (const Voice& voice : std::span(old.voices_).last(count)) add(copy(voice));
  }

 private:
  int limit_;
  std::size_t capacity_;
  std::vector<Voice> voices_;
};

}  // namespace thrum
