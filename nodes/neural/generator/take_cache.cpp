// Each class has a ring of slots, in which take n has slot n modulo the depth.
#include "nodes/neural/generator/take_cache.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/error.h"
#include "base/random.h"

namespace thrum {
namespace {

// When the wanted take is not ready, the cached take with the lowest penalty plays instead.
// One unit is one step of `blend` or `variation` away from what was asked for.
constexpr double kPenaltyPlayedEarlier = 4;
constexpr double kPenaltyQueued = 1000;
constexpr double kPenaltyJustPlayed = 2000;

int steps_between(TakeKey a, TakeKey b) {
  const auto blend_a = static_cast<int>(a.blend_steps);
  const auto blend_b = static_cast<int>(b.blend_steps);
  return (a.to_class == b.to_class ? std::abs(blend_a - blend_b) : blend_a + blend_b) +
         std::abs(static_cast<int>(a.variation_steps) - static_cast<int>(b.variation_steps));
}

}  // namespace

TakeCache::TakeCache(std::shared_ptr<TakeWorker> worker, std::span<const int> classes, int depth)
    : worker_(std::move(worker)), depth_(depth), slots_(classes.size() * depth) {
  for (const int model_class : classes) rings_.push_back({model_class});
}

TakeCache::TakeCache(const TakeCache& other)
    : worker_(other.worker_),
      depth_(other.depth_),
      rings_(other.rings_),
      slots_(other.slots_.size()) {}

TakeCache::~TakeCache() {
  if (admitted_) worker_->dismiss(full_bytes());
  slots_.clear();
  table_.reset();
  garbage().free_all();
}

std::size_t TakeCache::own_bytes() const noexcept {
  return slots_.size() * (sizeof(Slot) + sizeof(RequestTable::Request));
}

// What makes no difference to the sound is left out, so that it makes no take stale.
TakeKey TakeCache::key_of(int ring, int ahead) const noexcept {
  const int from = rings_[ring].model_class;
  const bool blends = settings_.blend_steps > 0 && settings_.to_class != ring;
  TakeKey key{.valid = 1};
  if (settings_.variation_steps > 0) {
    key.seed = derive_seed(derive_seed(seed_, from), rings_[ring].drawn + ahead);
  }
  key.from_class = from;
  key.to_class = blends ? rings_[settings_.to_class].model_class : from;
  key.blend_steps = blends ? settings_.blend_steps : 0;
  key.variation_steps = settings_.variation_steps;
  return key;
}

int TakeCache::slot_of(int ring, int ahead) const noexcept {
  return ring * depth_ + static_cast<int>((rings_[ring].drawn + ahead) % depth_);
}

void TakeCache::collect(int index) const noexcept {
  if (!table_ || table_->requests[index].result == nullptr) return;
  SharedTake take = SharedTake::resume(table_->requests[index].result.exchange(nullptr), garbage());
  Slot& slot = slots_[index];
  if (slot.take.is(slot.wanted)) return;
  slot.take = std::move(take);
  slot.played = false;
}

void TakeCache::refill_ring(int ring) noexcept {
  if (!table_) return;
  const bool prefetches = render_mode_ == RenderMode::kRealtime && rings_[ring].kept_full;
  bool requested = false;
  for (int ahead = 0; ahead < depth_; ++ahead) {
    const int index = slot_of(ring, ahead);
    Slot& slot = slots_[index];
    slot.wanted = key_of(ring, ahead);
    collect(index);
    const bool missing = prefetches && !slot.take.is(slot.wanted);
    table_->requests[index].rank = 2 * ahead + (ring == settings_.from_class ? 0 : 1);
    table_->requests[index].key = missing ? slot.wanted : TakeKey{};
    requested = requested || missing;
  }
  if (!requested) return;
  table_->has_requests = true;
  worker_->wake();
}

void TakeCache::refill(const TakeSettings& settings, RenderMode render_mode) noexcept {
  const TakeSettings before = std::exchange(settings_, settings);
  render_mode_ = render_mode;
  if (!table_) return;
  if (settings.blend_steps != before.blend_steps ||
      settings.variation_steps != before.variation_steps ||
      (settings.blend_steps > 0 && settings.to_class != before.to_class)) {
    ++table_->changes;
  }
  for (int ring = 0; ring < class_count(); ++ring) refill_ring(ring);
}

void TakeCache::follow(const TakeSettings& settings) noexcept {
  if (settings != settings_) refill(settings, render_mode_);
}

void TakeCache::make_now(int ring, int ahead) {
  const int index = slot_of(ring, ahead);
  Slot& slot = slots_[index];
  slot.wanted = key_of(ring, ahead);
  collect(index);
  if (slot.take.is(slot.wanted)) return;
  if (table_) table_->requests[index].key = TakeKey{};
  SharedTake take = worker_->make(slot.wanted);
  if (!take) throw Error(*worker_->failure());
  slot.take = std::move(take);
  slot.played = false;
}

void TakeCache::prepare(Readiness readiness) {
  const auto start = std::chrono::steady_clock::now();
  const bool full = readiness == Readiness::kFull;
  if (!full && !admitted_) admitted_ = worker_->admit(full_bytes());
  const bool delays_loading = admitted_ && worker_->may_delay_loading();
  for (int ring = 0; ring < class_count(); ++ring) {
    if (full || admitted_) rings_[ring].kept_full = true;
    const bool has_spare = worker_->spares(rings_[ring].model_class)[0] != nullptr;
    const int first = delays_loading || !has_spare ? 1 : 0;
    for (int ahead = 0; ahead < (full ? depth_ : first); ++ahead) make_now(ring, ahead);
  }
  if (delays_loading && !full) {
    worker_->count_loading(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  if (!table_) table_ = std::make_shared<RequestTable>(slots_.size(), garbage());
  refill(settings_, render_mode_);
  worker_->serve(table_);
}

void TakeCache::restart(std::uint64_t seed) noexcept {
  seed_ = seed;
  for (Ring& ring : rings_) ring.drawn = 0;
}

void TakeCache::continue_from(const TakeCache& old) noexcept {
  seed_ = old.seed_;
  last_played_ = old.last_played_;
  const bool same_takes = worker_->source().fingerprint == old.worker_->source().fingerprint;
  for (int ring = 0; ring < class_count(); ++ring) {
    const auto was = std::ranges::find(old.rings_, rings_[ring].model_class, &Ring::model_class);
    if (was == old.rings_.end()) continue;
    rings_[ring].drawn = was->drawn;
    if (was->kept_full) rings_[ring].kept_full = true;
    for (int ahead = 0; same_takes && ahead < std::min(depth_, old.depth_); ++ahead) {
      const int index = old.slot_of(static_cast<int>(was - old.rings_.begin()), ahead);
      old.collect(index);
      const Slot& from = old.slots_[index];
      Slot& to = slots_[slot_of(ring, ahead)];
      if (!from.take) continue;
      to.take = SharedTake(from.take.get(), garbage());
      to.played = from.played;
    }
  }
}

Take* TakeCache::substitute(TakeKey key) noexcept {
  Random random(derive_seed(seed_, rings_[settings_.from_class].drawn));
  Take* best = nullptr;
  double least = INFINITY;
  const auto consider = [&](Take* take, double cost) {
    if (take == nullptr) return;
    cost += steps_between(take->key, key) + random.uniform();
    if (take->key == last_played_) cost += kPenaltyJustPlayed;
    if (cost >= least) return;
    best = take;
    least = cost;
  };
  const std::span ring = std::span(slots_).subspan(settings_.from_class * depth_, depth_);
  for (const Slot& slot : ring) {
    const double heard = slot.played ? kPenaltyPlayedEarlier : 0;
    consider(slot.take.get(), slot.take.is(slot.wanted) ? kPenaltyQueued : heard);
  }
  for (Take* spare : worker_->spares(static_cast<int>(key.from_class))) {
    consider(spare, kPenaltyPlayedEarlier);
  }
  return best;
}

SharedTake TakeCache::draw(FaultLog& log) noexcept {
  const int ring = settings_.from_class;
  const TakeKey key = key_of(ring, 0);
  const std::span slots = std::span(slots_).subspan(ring * depth_, depth_);
  Slot& own = slots_[slot_of(ring, 0)];
  own.wanted = key;
  for (int ahead = 0; ahead < depth_; ++ahead) collect(slot_of(ring, ahead));

  const auto held = std::ranges::find_if(slots, [&](const Slot& s) { return s.take.is(key); });
  Take* take = held != slots.end() ? held->take.get() : nullptr;
  if (take == nullptr && render_mode_ == RenderMode::kOffline) {
    own.take = worker_->make(key);
    take = own.take.get();
  }
  if (take == nullptr) {
    if (const std::string* failure = worker_->failure()) log.report_failure(*failure);
    take = substitute(key);
    log.count_reused_take();
  }

  SharedTake share(take, garbage());
  for (Slot& slot : slots) slot.played = slot.played || slot.take.get() == take;
  if (take != nullptr) last_played_ = take->key;
  ++rings_[ring].drawn;
  rings_[ring].kept_full = true;
  refill_ring(ring);
  return share;
}

}  // namespace thrum
