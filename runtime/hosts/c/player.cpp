// The control side offers the newest version through one atomic pointer, and the audio thread
// publishes the number of the oldest that it still plays; all before it may be freed.
#include "runtime/hosts/c/player.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <utility>

#include "runtime/live/live_engine.h"
#include "runtime/offline/audio_feed.h"

namespace thrum::api {
namespace {

// Only resets may take these, so that one can clear a full queue.
constexpr std::size_t kSparePlaces = 8;
// As in a score.
constexpr double kControllerGlideSeconds = 0.01;

void zero(std::span<float* const> channels, std::size_t first, int offset, int frames) {
  for (std::size_t i = first; i < channels.size(); ++i) {
    if (channels[i] != nullptr) std::fill_n(channels[i] + offset, frames, 0.0F);
  }
}

}  // namespace

Player::Player(const std::shared_ptr<const Program>& program, std::uint64_t seed,
               std::size_t max_events)
    : queue_(max_events + kSparePlaces), seed_(seed), rate_(program->rate) {
  waiting_.reserve(queue_.places());
  current_ = &add_version(program);
}

Player::Version& Player::add_version(const std::shared_ptr<const Program>& program) {
  std::vector<Key> keys = key_tables_.empty() ? std::vector<Key>() : key_tables_.back();
  std::vector<std::string> names = key_names_;
  const std::size_t known = keys.size();
  std::vector<int> input_of_key(known + program->inputs.size(), -1);
  int index = 0;
  for (const Input& input : program->inputs) {
    std::size_t key = 0;
    while (key < known && (names[key] != input.name || keys[key].type != input.type)) ++key;
    if (key == known) {
      key = keys.size();
      keys.emplace_back();
      names.push_back(input.name);
    }
    keys[key] = {input.type, static_cast<int>(input.options.size())};
    input_of_key[key] = index++;
  }

  std::list<Version> made;
  made.push_back({Instance(program, seed_), program->outputs.size(),
                  versions_.empty() ? 0 : versions_.back().number + 1, std::move(input_of_key),
                  MidiMap(program->inputs, static_cast<int>(kControllerGlideSeconds * rate_)),
                  std::vector<const float*>(count_audio_inputs(*program)),
                  std::vector<float*>(program->outputs.size()),
                  DueEvents(2 * program->inputs.size() + 1)});
  if (key_tables_.empty() || keys != key_tables_.back()) key_tables_.push_back(std::move(keys));
  // Nothing from here on can fail.
  keys_ = &key_tables_.back();
  key_names_ = std::move(names);
  versions_.splice(versions_.end(), made);
  return versions_.back();
}

void Player::reload(const std::shared_ptr<const Program>& program) {
  if (program->rate != rate_) {
    throw Error(fmt::format("the patch was loaded for {} Hz, but the instance plays at {} Hz",
                            program->rate, rate_));
  }
  const std::scoped_lock lock(mutex_);
  sweep();
  // The audio thread first looks at this once it has the offer. Earlier versions have theirs.
  Version& latest = versions_.back();
  if (latest.faded.empty()) latest.faded.resize(latest.outputs * kMaxFrames);
  const Version* unheard = offered_.exchange(&add_version(program));
  versions_.remove_if([&](const Version& version) { return &version == unheard; });
}

int Player::find_key(std::string_view name) const {
  const std::scoped_lock lock(mutex_);
  const Version& latest = versions_.back();
  const int input = find_input(latest.instance.program().inputs, name);
  return std::ranges::find(latest.input_of_key, input) - latest.input_of_key.begin();
}

void Player::sweep() {
  const std::int64_t oldest = oldest_playing_;
  for (Version& version : versions_) {
    underruns_.add(version.instance.drain_underruns());
    for (std::string& path : version.instance.drain_faults()) {
      if (std::ranges::find(faults_, path) == faults_.end()) faults_.push_back(std::move(path));
    }
  }
  versions_.remove_if([&](const Version& version) { return version.number < oldest; });
}

Player::Faults Player::collect() {
  const std::scoped_lock lock(mutex_);
  sweep();
  return {std::exchange(faults_, {}), std::exchange(underruns_.failure, {})};
}

std::int64_t Player::reused_takes() {
  const std::scoped_lock lock(mutex_);
  sweep();
  return underruns_.reused_takes;
}

bool Player::send(const Command& command) noexcept { return queue_.push(command, kSparePlaces); }

bool Player::reset(std::uint64_t seed) noexcept {
  return queue_.push({.kind = Command::Kind::kReset, .frame = std::bit_cast<std::int64_t>(seed)},
                     0);
}

void Player::Version::obey(const Command& command, std::int64_t frame) noexcept {
  if (command.kind == Command::Kind::kSet) {
    return due.add({frame, input(command.key), command.value, command.ramp_frames});
  }
  for (const Event& event : midi.translate(command.midi)) {
    // As in a score, controllers at the very start set the scene and do not glide.
    due.add(
        {frame, event.input, event.value, instance.clock() + frame == 0 ? 0 : event.ramp_frames});
  }
}

void Player::Version::point_at(std::span<const float* const> host_in, int offset) noexcept {
  for (std::size_t i = 0; i < in.size(); ++i) {
    in[i] = i < host_in.size() && host_in[i] != nullptr ? host_in[i] + offset : nullptr;
  }
}

// Returns how many commands are over and done with. No place is released meanwhile, so a flood
// from another thread cannot hold up the block.
std::size_t Player::take_commands() noexcept {
  std::size_t finished = 0;
  bool restarts = false;
  for (Command command; queue_.pop(command);) {
    if (command.kind == Command::Kind::kReset) {
      seed_ = std::bit_cast<std::uint64_t>(command.frame);
      restarts = true;
      finished += waiting_.size() + 1;
      waiting_.clear();
      continue;
    }
    command.frame += clock_;
    waiting_.insert(std::ranges::upper_bound(waiting_, command.frame, {}, &Command::frame),
                    command);
  }
  // Only now, so that every reload that came before one of those commands is seen.
  take_offer(!restarts);
  if (restarts) {
    current_->instance.restart(seed_);
    current_->midi.adopt(no_notes_);
  }
  return finished;
}

void Player::take_offer(bool fade) noexcept {
  if (!fade) fading_ = nullptr;
  if (fading_ != nullptr || offered_ == nullptr) return;
  silent_ = false;
  Version* next = offered_.exchange(nullptr);
  if (fade) {
    next->instance.adopt(current_->instance);
    next->midi.adopt(current_->midi);
    fading_ = current_;
    faded_frames_ = 0;
  }
  current_ = next;
}

// During a fade, at most kMaxFrames. The old version goes first, as `out` may overwrite `in`.
void Player::play(std::span<const float* const> in, std::span<float* const> out, int offset,
                  int frames) noexcept {
  if (fading_ != nullptr) {
    for (std::size_t i = 0; i < fading_->outputs; ++i) {
      fading_->out[i] = &fading_->faded[i * kMaxFrames];
    }
    fading_->point_at(in, offset);
    fading_->instance.set_render_mode(render_mode_);
    fading_->due.play(fading_->instance, fading_->in, fading_->out, frames);
  }
  for (std::size_t i = 0; i < current_->outputs; ++i) {
    current_->out[i] = i < out.size() && out[i] != nullptr ? out[i] + offset : nullptr;
  }
  current_->point_at(in, offset);
  current_->instance.set_render_mode(render_mode_);
  current_->due.play(current_->instance, current_->in, current_->out, frames);
  zero(out, current_->outputs, offset, frames);
  if (fading_ == nullptr) return;

  const auto fade_frames = static_cast<float>(std::round(LiveEngine::kFadeSeconds * rate_));
  for (std::size_t channel = 0; channel < out.size(); ++channel) {
    for (int i = 0; i < frames && out[channel] != nullptr; ++i) {
      const float old = channel < fading_->outputs ? fading_->out[channel][i] : 0;
      const float old_share = 1 - static_cast<float>(faded_frames_ + i + 1) / fade_frames;
      float& sample = out[channel][offset + i];
      sample += (old - sample) * std::max(old_share, 0.0F);
    }
  }
  if (static_cast<float>(faded_frames_ += frames) >= fade_frames) fading_ = nullptr;
}

void Player::process_changes(std::span<const float* const> in, std::span<float* const> out,
                             int frames) noexcept {
  const std::size_t finished = take_commands();
  auto next = waiting_.begin();
  // An event for an input of a version that is still waiting its turn waits with it.
  const auto ready = [&] {
    return next != waiting_.end() && (next->kind != Command::Kind::kSet ||
                                      current_->input(next->key) >= 0 || offered_ == nullptr);
  };
  int done = 0;
  for (bool full = true; full || done < frames;) {
    const std::int64_t now = clock_ + done;
    std::int64_t count = std::min(frames - done, fading_ != nullptr ? kMaxFrames : frames);
    full = false;
    for (; ready() && next->frame < now + std::max<std::int64_t>(count, 1); ++next) {
      const std::int64_t frame = std::max<std::int64_t>(0, next->frame - now);
      full = current_->due.full() || (fading_ != nullptr && fading_->due.full());
      if (full) {
        count = frame;
        break;
      }
      current_->obey(*next, frame);
      if (fading_ != nullptr) fading_->obey(*next, frame);
    }
    play(in, out, done, static_cast<int>(count));
    done += static_cast<int>(count);
  }
  clock_ += frames;

  oldest_playing_ = (fading_ != nullptr ? fading_ : current_)->number;
  // Before the places are released, or a stale silence could be believed.
  silent_ = fading_ == nullptr && current_->instance.silent();
  queue_.release(finished + (next - waiting_.begin()));
  waiting_.erase(waiting_.begin(), next);
}

void Player::process(std::span<const float* const> in, std::span<float* const> out,
                     int frames) noexcept {
  const bool changes = !queue_.idle() || offered_ != nullptr;
  if (dozing_ && !changes && frames <= INT_MAX - frames_owed_) {
    frames_owed_ += frames;
    return zero(out, 0, 0, frames);
  }
  if (std::exchange(dozing_, false))
    current_->instance.process({}, {}, std::exchange(frames_owed_, 0));
  if (changes || fading_ != nullptr) return process_changes(in, out, frames);
  current_->instance.set_render_mode(render_mode_);
  current_->instance.process(in, out, frames);
  zero(out, current_->outputs, 0, frames);
  silent_.store(current_->instance.silent(), std::memory_order_release);
  dozing_ = current_->instance.asleep() && current_->in.empty();
}

void Player::prepare() {
  process({}, {}, 0);
  current_->instance.set_render_mode(render_mode_);
  current_->instance.prepare();
}

}  // namespace thrum::api
