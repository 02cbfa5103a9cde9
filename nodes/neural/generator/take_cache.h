// The takes that one playing generator keeps ready. Its nth take of a class depends only on its
// seed, n and the settings at that trigger, so they can be made ahead, in any order and anywhere.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "graph/node/fault_log.h"
#include "nodes/neural/generator/take_worker.h"

namespace thrum {

struct TakeSettings {
  int from_class = 0;  // both index the cache's classes
  int to_class = 0;
  int blend_steps = 0;
  int variation_steps = TakeKey::kSteps;

  bool operator==(const TakeSettings&) const = default;
};

// One thread at a time may use it. Its noexcept members are safe on a live audio thread.
class TakeCache {
 public:
  // `classes` are the model's numbers for them. `depth` takes are kept of each.
  TakeCache(std::shared_ptr<TakeWorker> worker, std::span<const int> classes, int depth);
  // The copy has no takes yet.
  TakeCache(const TakeCache& other);
  TakeCache& operator=(const TakeCache&) = delete;
  ~TakeCache();

  int class_count() const noexcept { return static_cast<int>(rings_.size()); }
  std::size_t own_bytes() const noexcept;
  TakeGarbage& garbage() const noexcept { return worker_->garbage(); }

  // Throws Error.
  void prepare(Readiness readiness);

  // refill() must follow these.
  void restart(std::uint64_t seed) noexcept;
  void continue_from(const TakeCache& old) noexcept;
  // Requests what is missing for these settings.
  void refill(const TakeSettings& settings, RenderMode render_mode) noexcept;
  // Does that only if they are new.
  void follow(const TakeSettings& settings) noexcept;

  // The next take for the settings. If that is not to be had, another of its class or else nothing,
  // which goes in the log.
  SharedTake draw(FaultLog& log) noexcept;

 private:
  struct Ring {
    int model_class = 0;
    std::int64_t drawn = 0;
    bool kept_full = false;
  };

  // Holds its last take until the one that it wants has come.
  struct Slot {
    TakeKey wanted{};
    SharedTake take{};
    bool played = false;
  };

  TakeKey key_of(int ring, int ahead) const noexcept;
  int slot_of(int ring, int ahead) const noexcept;
  void collect(int slot) const noexcept;
  void refill_ring(int ring) noexcept;
  void make_now(int ring, int ahead);
  Take* substitute(TakeKey key) noexcept;
  std::size_t full_bytes() const { return slots_.size() * worker_->take_bytes(); }

  std::shared_ptr<TakeWorker> worker_;
  int depth_;
  std::vector<Ring> rings_;
  mutable std::vector<Slot> slots_;      // a successor collects the results before it shares them
  std::shared_ptr<RequestTable> table_;  // with a request for each slot; null until prepare()
  std::uint64_t seed_ = 0;
  TakeSettings settings_;
  RenderMode render_mode_ = RenderMode::kRealtime;
  TakeKey last_played_{};
  bool admitted_ = false;
};

}  // namespace thrum
