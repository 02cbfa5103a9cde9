// Each class has a shelf: a ring of slots, in which take n has slot n modulo the depth.
#include "nodes/neural/generator/take_stock.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/error.h"
#include "base/random.h"

namespace thrum {
namespace {

// What speaks against playing a take in another's place, in steps of blend or variation.
constexpr double kHeardBefore = 4;
constexpr double kStillToCome = 1000;
constexpr double kJustHeard = 2000;

int steps_between(TakeKey a, TakeKey b) {
  const auto blend_a = static_cast<int>(a.blend_steps);
  const auto blend_b = static_cast<int>(b.blend_steps);
  return (a.to_class == b.to_class ? std::abs(blend_a - blend_b) : blend_a + blend_b) +
         std::abs(static_cast<int>(a.variation_steps) - static_cast<int>(b.variation_steps));
}

}  // namespace

TakeCache::TakeCache(std::shared_ptr<TakeWorker> worker, std::span<const int> classes, int depth)
    : worker_(std::move(worker)), depth_(depth), slots_(classes.size() * depth) {
  for (const int model_class : classes) shelves_.push_back({model_class});
}

TakeCache::TakeCache(const TakeCache& other)
    : worker_(other.worker_),
      depth_(other.depth_),
      shelves_(other.shelves_),
      slots_(other.slots_.size()) {}

TakeCache::~TakeCache() {
  if (admitted_) worker_->dismiss(full_bytes());
  slots_.clear();
  book_.reset();
  bin().free_all();
}

std::size_t TakeCache::own_bytes() const noexcept {
  return slots_.size() * (sizeof(Slot) + sizeof(RequestTable::Order));
}

// What makes no difference to the sound is left out, so that it makes no take stale.
TakeKey TakeCache::key_of(int shelf, int ahead) const noexcept {
  const int from = shelves_[shelf].model_class;
  const bool blends = settings_.blend_steps > 0 && settings_.to_class != shelf;
  TakeKey key{.valid = 1};
  if (settings_.variation_steps > 0) {
    key.seed = derive_seed(derive_seed(seed_, from), shelves_[shelf].drawn + ahead);
  }
  key.from_class = from;
  key.to_class = blends ? shelves_[settings_.to_class].model_class : from;
  key.blend_steps = blends ? settings_.blend_steps : 0;
  key.variation_steps = settings_.variation_steps;
  return key;
}

int TakeCache::slot_of(int shelf, int ahead) const noexcept {
  return shelf * depth_ + static_cast<int>((shelves_[shelf].drawn + ahead) % depth_);
}

void TakeCache::collect(int index) const noexcept {
  if (!book_ || book_->orders[index].delivery == nullptr) return;
  SharedTake take = SharedTake::resume(book_->orders[index].delivery.exchange(nullptr), bin());
  Slot& slot = slots_[index];
  if (slot.take.is(slot.wanted)) return;
  slot.take = std::move(take);
  slot.played = false;
}

void TakeCache::restock_shelf(int shelf) noexcept {
  if (!book_) return;
  const bool orders = render_mode_ == RenderMode::kRealtime && shelves_[shelf].kept_full;
  bool ordered = false;
  for (int ahead = 0; ahead < depth_; ++ahead) {
    const int index = slot_of(shelf, ahead);
    Slot& slot = slots_[index];
    slot.wanted = key_of(shelf, ahead);
    collect(index);
    const bool missing = orders && !slot.take.is(slot.wanted);
    book_->orders[index].rank = 2 * ahead + (shelf == settings_.from_class ? 0 : 1);
    book_->orders[index].key = missing ? slot.wanted : TakeKey{};
    ordered = ordered || missing;
  }
  if (!ordered) return;
  book_->has_orders = true;
  worker_->wake();
}

void TakeCache::restock(const TakeSettings& settings, RenderMode render_mode) noexcept {
  const TakeSettings before = std::exchange(settings_, settings);
  render_mode_ = render_mode;
  if (!book_) return;
  if (settings.blend_steps != before.blend_steps ||
      settings.variation_steps != before.variation_steps ||
      (settings.blend_steps > 0 && settings.to_class != before.to_class)) {
    ++book_->changes;
  }
  for (int shelf = 0; shelf < class_count(); ++shelf) restock_shelf(shelf);
}

void TakeCache::follow(const TakeSettings& settings) noexcept {
  if (settings != settings_) restock(settings, render_mode_);
}

void TakeCache::make_now(int shelf, int ahead) {
  const int index = slot_of(shelf, ahead);
  Slot& slot = slots_[index];
  slot.wanted = key_of(shelf, ahead);
  collect(index);
  if (slot.take.is(slot.wanted)) return;
  if (book_) book_->orders[index].key = TakeKey{};
  SharedTake take = worker_->make(slot.wanted);
  if (!take) throw Error(*worker_->failure());
  slot.take = std::move(take);
  slot.played = false;
}

void TakeCache::prepare(Readiness readiness) {
  const auto start = std::chrono::steady_clock::now();
  const bool full = readiness == Readiness::kFull;
  if (!full && !admitted_) admitted_ = worker_->admit(full_bytes());
  const bool holds_up = admitted_ && worker_->may_hold_up_loading();
  for (int shelf = 0; shelf < class_count(); ++shelf) {
    if (full || admitted_) shelves_[shelf].kept_full = true;
    const bool has_spare = worker_->spares(shelves_[shelf].model_class)[0] != nullptr;
    const int first = holds_up || !has_spare ? 1 : 0;
    for (int ahead = 0; ahead < (full ? depth_ : first); ++ahead) make_now(shelf, ahead);
  }
  if (holds_up && !full) {
    worker_->count_loading(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  if (!book_) book_ = std::make_shared<RequestTable>(slots_.size(), bin());
  restock(settings_, render_mode_);
  worker_->serve(book_);
}

void TakeCache::restart(std::uint64_t seed) noexcept {
  seed_ = seed;
  for (Shelf& shelf : shelves_) shelf.drawn = 0;
}

void TakeCache::continue_from(const TakeCache& old) noexcept {
  seed_ = old.seed_;
  last_played_ = old.last_played_;
  const bool same_takes = worker_->source().fingerprint == old.worker_->source().fingerprint;
  for (int shelf = 0; shelf < class_count(); ++shelf) {
    const auto was =
        std::ranges::find(old.shelves_, shelves_[shelf].model_class, &Shelf::model_class);
    if (was == old.shelves_.end()) continue;
    shelves_[shelf].drawn = was->drawn;
    if (was->kept_full) shelves_[shelf].kept_full = true;
    for (int ahead = 0; same_takes && ahead < std::min(depth_, old.depth_); ++ahead) {
      const int index = old.slot_of(static_cast<int>(was - old.shelves_.begin()), ahead);
      old.collect(index);
      const Slot& from = old.slots_[index];
      Slot& to = slots_[slot_of(shelf, ahead)];
      if (!from.take) continue;
      to.take = SharedTake(from.take.get(), bin());
      to.played = from.played;
    }
  }
}

Take* TakeCache::stand_in(TakeKey key) noexcept {
  Random random(derive_seed(seed_, shelves_[settings_.from_class].drawn));
  Take* best = nullptr;
  double least = INFINITY;
  const auto consider = [&](Take* take, double cost) {
    if (take == nullptr) return;
    cost += steps_between(take->key, key) + random.uniform();
    if (take->key == last_played_) cost += kJustHeard;
    if (cost >= least) return;
    best = take;
    least = cost;
  };
  const std::span shelf = std::span(slots_).subspan(settings_.from_class * depth_, depth_);
  for (const Slot& slot : shelf) {
    const double heard = slot.played ? kHeardBefore : 0;
    consider(slot.take.get(), slot.take.is(slot.wanted) ? kStillToCome : heard);
  }
  for (Take* spare : worker_->spares(static_cast<int>(key.from_class))) {
    consider(spare, kHeardBefore);
  }
  return best;
}

SharedTake TakeCache::draw(FaultLog& log) noexcept {
  const int shelf = settings_.from_class;
  const TakeKey key = key_of(shelf, 0);
  const std::span slots = std::span(slots_).subspan(shelf * depth_, depth_);
  Slot& own = slots_[slot_of(shelf, 0)];
  own.wanted = key;
  for (int ahead = 0; ahead < depth_; ++ahead) collect(slot_of(shelf, ahead));

  const auto held = std::ranges::find_if(slots, [&](const Slot& s) { return s.take.is(key); });
  Take* take = held != slots.end() ? held->take.get() : nullptr;
  if (take == nullptr && render_mode_ == RenderMode::kOffline) {
    own.take = worker_->make(key);
    take = own.take.get();
  }
  if (take == nullptr) {
    if (const std::string* failure = worker_->failure()) log.report_failure(*failure);
    take = stand_in(key);
    log.count_reused_take();
  }

  SharedTake share(take, bin());
  for (Slot& slot : slots) slot.played = slot.played || slot.take.get() == take;
  if (take != nullptr) last_played_ = take->key;
  ++shelves_[shelf].drawn;
  shelves_[shelf].kept_full = true;
  restock_shelf(shelf);
  return share;
}

}  // namespace thrum
