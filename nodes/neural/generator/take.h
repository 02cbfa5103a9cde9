// A generator's take, ready to play, and the means to share it with the audio thread.
#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

#include "nodes/dsp/resampling/pyramid.h"

namespace thrum {

// All that decides a take of one model, in a word that threads can exchange without a lock.
struct TakeKey {
  static constexpr int kMaxClasses = 256;
  static constexpr int kSteps = 20;  // of blend and variation, from 0 to 1

  std::uint64_t seed : 36 = 0;
  std::uint64_t from_class : 8 = 0;
  std::uint64_t to_class : 8 = 0;
  std::uint64_t blend_steps : 5 = 0;
  std::uint64_t variation_steps : 6 = 0;
  std::uint64_t valid : 1 = 0;

  bool operator==(const TakeKey&) const = default;
};
static_assert(std::atomic<TakeKey>::is_always_lock_free);

struct Take {
  TakeKey key;
  Pyramid samples;  // at the patch's rate
  std::int64_t frames;

  std::atomic<int> holders = 0;
  Take* next_in_bin = nullptr;
};

// A lock-free list of the takes that nobody needs, since the audio thread may not free them. Any
// thread may call.
class TakeGarbage {
 public:
  TakeGarbage() = default;
  TakeGarbage(const TakeGarbage&) = delete;
  TakeGarbage& operator=(const TakeGarbage&) = delete;
  ~TakeGarbage() { free_all(); }

  void add(Take* take) noexcept {
    take->next_in_bin = top_;
    while (!top_.compare_exchange_weak(take->next_in_bin, take)) {
    }
  }

  // Not on the audio thread.
  void free_all() noexcept {
    for (Take* take = top_.exchange(nullptr); take != nullptr;) {
      delete std::exchange(take, take->next_in_bin);
    }
  }

 private:
  std::atomic<Take*> top_ = nullptr;
};

// A share in a take, or nothing. The last share to go puts the take in its own garbage list, which
// must outlive it. So a take can pass to the next version of a patch, and outlast the worker that
// made it.
class SharedTake {
 public:
  SharedTake() = default;
  // The take must be new, or held by somebody for the length of this call.
  SharedTake(Take* take, TakeGarbage& garbage) noexcept : take_(take), garbage_(&garbage) {
    if (take_ != nullptr) ++take_->holders;
  }
  SharedTake(SharedTake&& other) noexcept : take_(other.release()), garbage_(other.garbage_) {}
  SharedTake& operator=(SharedTake other) noexcept {
    std::swap(take_, other.take_);
    std::swap(garbage_, other.garbage_);
    return *this;
  }
  ~SharedTake() {
    if (take_ != nullptr && --take_->holders == 0) garbage_->add(take_);
  }

  // A share travels through an atomic pointer by release() and resume().
  Take* release() noexcept { return std::exchange(take_, nullptr); }
  static SharedTake resume(Take* released, TakeGarbage& garbage) noexcept {
    SharedTake share(nullptr, garbage);
    share.take_ = released;
    return share;
  }

  Take* get() const noexcept { return take_; }
  const Take* operator->() const noexcept { return take_; }
  explicit operator bool() const noexcept { return take_ != nullptr; }
  bool is(TakeKey key) const noexcept { return take_ != nullptr && take_->key == key; }

 private:
  Take* take_ = nullptr;
  TakeGarbage* garbage_ = nullptr;
};

}  // namespace thrum
