#include "runtime/hosts/c/player.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <climits>
#include <utility>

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
    : queue_(max_events + kSparePlaces),
      versions_(program->rate),
      seed_(seed),
      rate_(program->rate) {
  waiting_.reserve(queue_.places());
  offer(program);
  take_offer(false);
}

void Player::offer(const std::shared_ptr<const Program>& program) {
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

  MidiMap midi(program->inputs, static_cast<int>(kControllerGlideSeconds * rate_));
  DueEvents due(midi.max_events() + 1);  // a preset gives fewer
  Version version{Instance(program, seed_),
                  program->outputs.size(),
                  std::move(input_of_key),
                  std::move(midi),
                  std::vector<const float*>(count_audio_inputs(*program)),
                  std::vector<float*>(program->outputs.size()),
                  std::move(due)};
  if (key_tables_.empty() || keys != key_tables_.back()) key_tables_.push_back(std::move(keys));
  keys_ = &key_tables_.back();
  key_names_ = std::move(names);
  versions_.offer(std::move(version));
  preset_count_ = static_cast<int>(program->presets.size());
}

void Player::reload(const std::shared_ptr<const Program>& program) {
  if (program->rate != rate_) {
    throw Error(fmt::format("the patch was loaded for {} Hz, but the instance plays at {} Hz",
                            program->rate, rate_));
  }
  const os::Lock lock(mutex_);
  // The audio thread first looks at this once it has the offer. Earlier versions have theirs.
  Version& latest = versions_.latest();
  if (latest.faded.empty()) latest.faded.resize(latest.outputs * kMaxFrames);
  offer(program);
}

int Player::find_key(std::string_view name) const {
  const os::Lock lock(mutex_);
  const Version& latest = versions_.latest();
  const int input = find_input(latest.played.program().inputs, name);
  return std::ranges::find(latest.input_of_key, input) - latest.input_of_key.begin();
}

Player::Faults Player::collect() {
  const os::Lock lock(mutex_);
  return {versions_.drain_faults(), std::exchange(versions_.underruns().failure, {})};
}

std::int64_t Player::reused_takes() {
  const os::Lock lock(mutex_);
  return versions_.underruns().reused_takes;
}

bool Player::send(const Command& command) noexcept { return queue_.push(command, kSparePlaces); }

bool Player::reset(std::uint64_t seed) noexcept {
  return queue_.push({.kind = Command::Kind::kReset, .frame = std::bit_cast<std::int64_t>(seed)},
                     0);
}

void Player::Version::schedule(const Command& command, std::int64_t frame) noexcept {
  if (command.kind == Command::Kind::kSet) {
    return due.add({frame, input(command.key), command.value, command.ramp_frames});
  }
  if (command.kind == Command::Kind::kPreset) {
    const Program& program = played.program();
    if (command.key >= std::ssize(program.presets)) return;
    for (int i = 0; i < std::ssize(program.inputs); ++i) {
      const std::optional<double> value = program.presets[command.key].values[i];
      if (!value || program.inputs[i].type == Input::Type::kTrigger) continue;
      due.add({frame, i, static_cast<float>(*value), command.ramp_frames});
    }
    return;
  }
  for (Event event : midi.translate(command.midi, frame)) {
    // As in a score, controllers at the very start set the scene and do not glide.
    if (played.clock() + frame == 0) event.ramp_frames = 0;
    due.add(event);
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
    versions_.current()->played.restart(seed_);
    versions_.current()->midi.adopt(no_notes_);
  }
  return finished;
}

void Player::take_offer(bool fade) noexcept {
  if (!fade) versions_.end_crossfade();
  if (!versions_.has_offer()) return;
  silent_ = false;  // before the offer is gone, or a stale silence could be believed
  versions_.take_offer([&](Version& next, Version* old) {
    if (!fade) return false;
    next.played.adopt(old->played);
    next.midi.adopt(old->midi);
    return true;
  });
}

// During a fade, at most kMaxFrames. The old version goes first, as `out` may overwrite `in`.
void Player::play(std::span<const float* const> in, std::span<float* const> out, int offset,
                  int frames) noexcept {
  Version* current = versions_.current();
  Version* fading = versions_.fading();
  if (fading != nullptr) {
    for (std::size_t i = 0; i < fading->outputs; ++i) {
      fading->out[i] = &fading->faded[i * kMaxFrames];
    }
    fading->point_at(in, offset);
    apply_modes(fading->played);
    fading->due.play(fading->played, fading->in, fading->out, frames);
  }
  for (std::size_t i = 0; i < current->outputs; ++i) {
    current->out[i] = i < out.size() && out[i] != nullptr ? out[i] + offset : nullptr;
  }
  current->point_at(in, offset);
  apply_modes(current->played);
  current->due.play(current->played, current->in, current->out, frames);
  zero(out, current->outputs, offset, frames);
  if (fading == nullptr) return;

  for (std::size_t channel = 0; channel < out.size(); ++channel) {
    if (out[channel] == nullptr) continue;
    const std::span samples(out[channel] + offset, frames);
    versions_.crossfade(samples, channel < fading->outputs ? std::span(fading->out[channel], frames)
                                                           : std::span<float>());
  }
  versions_.advance(frames);
}

void Player::process_changes(std::span<const float* const> in, std::span<float* const> out,
                             int frames) noexcept {
  const std::size_t finished = take_commands();
  auto next = waiting_.begin();
  // An event for an input or a preset of a version that is still waiting its turn waits with it.
  const auto ready = [&] {
    if (next == waiting_.end()) return false;
    if (next->kind == Command::Kind::kMidi || !versions_.has_offer()) return true;
    return next->kind == Command::Kind::kSet && versions_.current()->input(next->key) >= 0;
  };
  int done = 0;
  for (bool full = true; full || done < frames;) {
    const std::int64_t now = clock_ + done;
    std::int64_t count =
        std::min(frames - done, versions_.fading() != nullptr ? kMaxFrames : frames);
    full = false;
    for (; ready() && next->frame < now + std::max<std::int64_t>(count, 1); ++next) {
      const std::int64_t frame = std::max<std::int64_t>(0, next->frame - now);
      full = versions_.current()->due.full() ||
             (versions_.fading() != nullptr && versions_.fading()->due.full());
      if (full) {
        count = frame;
        break;
      }
      versions_.current()->schedule(*next, frame);
      if (versions_.fading() != nullptr && next->kind != Command::Kind::kPreset) {
        versions_.fading()->schedule(*next, frame);
      }
    }
    play(in, out, done, static_cast<int>(count));
    done += static_cast<int>(count);
  }
  clock_ += frames;

  versions_.release();
  // Before the places are released, or a stale silence could be believed.
  silent_ = versions_.fading() == nullptr && versions_.current()->played.silent();
  queue_.release(finished + (next - waiting_.begin()));
  waiting_.erase(waiting_.begin(), next);
}

void Player::process(std::span<const float* const> in, std::span<float* const> out,
                     int frames) noexcept {
  const bool changes = !queue_.idle() || versions_.has_offer();
  if (asleep_ && !changes) return sleep_on(out, frames);
  if (std::exchange(asleep_, false))
    versions_.current()->played.process({}, {}, std::exchange(skipped_frames_, 0));
  if (changes || versions_.fading() != nullptr) return process_changes(in, out, frames);
  apply_modes(versions_.current()->played);
  versions_.current()->played.process(in, out, frames);
  zero(out, versions_.current()->outputs, 0, frames);
  note_rest();
}

void Player::sleep_on(std::span<float* const> out, int frames) noexcept {
  if (frames > INT_MAX - skipped_frames_)
    versions_.current()->played.process({}, {}, std::exchange(skipped_frames_, 0));
  skipped_frames_ += frames;
  zero(out, 0, 0, frames);
}

void Player::apply_modes(Instance& instance) const noexcept {
  instance.set_render_mode(render_mode_);
  instance.set_detail(detail());
}

void Player::note_rest() noexcept {
  silent_.store(versions_.current()->played.silent(), std::memory_order_release);
  asleep_ = versions_.current()->played.asleep() && versions_.current()->in.empty();
}

std::size_t Player::catch_up() noexcept {
  if (!queue_.idle() || versions_.has_offer()) process({}, {}, 0);
  const Version* fading = versions_.fading();
  return std::max(versions_.current()->outputs, fading != nullptr ? fading->outputs : 0);
}

Instance* Player::lend(int frames) noexcept {
  if (versions_.fading() != nullptr || versions_.has_offer() ||
      (!waiting_.empty() && waiting_[0].frame < clock_ + frames)) {
    return nullptr;
  }
  apply_modes(versions_.current()->played);
  return &versions_.current()->played;
}

void Player::take_back(std::span<float* const> out, int frames) noexcept {
  zero(out, versions_.current()->outputs, 0, frames);
  clock_ += frames;
  note_rest();
}

void Player::prepare() {
  process({}, {}, 0);
  versions_.current()->played.set_render_mode(render_mode_);
  versions_.current()->played.prepare();
}

}  // namespace thrum::api
