#include "runtime/live/live_engine.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <chrono>
#include <cmath>
#include <limits>
#include <map>
#include <mutex>
#include <utility>

#include "base/audio/levels.h"
#include "runtime/live/live_version.h"

namespace thrum {
namespace {

constexpr std::size_t kQueueLength = 4096;
constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();
constexpr int kAllTriggers = -1;
constexpr double kLoadSeconds = 0.5;

struct Edit {
  bool replays;
  std::shared_ptr<const Program> program;
  LiveVersion version;

  Instance& instance() { return version.instance(); }
};

struct Change {
  std::int64_t edit;  // the latest when it was sent; it waits until that one plays
  int key;
  float value;
  int ramp_frames;
};

struct MidiMessage {
  std::array<std::uint8_t, 3> bytes;
  std::uint8_t size;
};

template <class Item>
using Queue = boost::lockfree::spsc_queue<Item, boost::lockfree::capacity<kQueueLength>>;

}  // namespace

struct LiveEngine::State {
  State(double rate_hz, std::uint64_t first_seed)
      : rate(rate_hz),
        seed(first_seed),
        fade_frames(std::lround(kFadeSeconds * rate_hz)),
        edits(rate_hz) {}

  const double rate;
  const std::uint64_t seed;
  const int fade_frames;
  HotSwap<Edit> edits;  // its control side is under the mutex

  // The control side's, under the mutex.
  mutable std::mutex mutex;
  std::map<std::pair<std::string, Input::Type>, int> keys;

  // Shared.
  Queue<Change> changes;
  Queue<MidiMessage> midi;
  // Counts what was sent, so that a silence from before the latest of it is not believed.
  std::atomic<std::int64_t> sent = 0;
  std::atomic<std::int64_t> silent_after_sent = 0;
  std::atomic<std::int64_t> stop_request = kNever;
  std::atomic<bool> stopped = false;
  std::atomic<std::int64_t> clock = 0;
  std::atomic<float> peak = 0;
  std::atomic<float> cpu_load = 0;

  // The audio thread's.
  std::vector<Event> score;  // with keys for inputs
  std::size_t score_played = 0;
  std::int64_t stop_frame = kNever;
  std::array<float, LiveVersion::kChunkFrames> old_samples{};

  const Edit& latest() const {
    if (edits.empty()) throw Error("no patch is loaded");
    return edits.latest();
  }

  std::vector<int> keys_of(const Program& program) {
    std::vector<int> result;
    result.reserve(program.inputs.size());
    for (const Input& input : program.inputs) {
      result.push_back(keys.try_emplace({input.name, input.type}, keys.size()).first->second);
    }
    return result;
  }

  bool send(int key, float value, int ramp_frames) {
    if (edits.empty()) throw Error("no patch is loaded");
    if (!changes.push({edits.latest_number(), key, value, ramp_frames})) return false;
    ++sent;
    return true;
  }

  static bool hand_over(Edit& next, Edit* old) noexcept {
    if (old == nullptr) {
      if (next.replays) next.version.fire_triggers();
      return false;
    }
    // A replay starts with no fade, which would blunt the attack.
    const bool replays = next.replays && old->instance().silent();
    replays ? next.version.replay_after(old->version) : next.version.adopt(old->version);
    return !replays;
  }

  // Both sides of a fade get every event, so that they differ only by the edit.
  template <class Action>
  void for_playing(Action action) noexcept {
    action(edits.current()->version);
    if (edits.fading() != nullptr) action(edits.fading()->version);
  }

  // Bounded, so that a flood from another thread cannot hold up the block.
  void drain_messages() noexcept {
    for (auto left = changes.read_available(); left > 0; --left, changes.pop()) {
      const Change& change = changes.front();
      if (change.edit > edits.current_number()) break;
      for_playing([&](LiveVersion& version) {
        if (change.key == kAllTriggers) return version.fire_triggers();
        version.set(change.key, change.value, change.ramp_frames);
      });
    }
    for (auto left = midi.read_available(); left > 0; --left, midi.pop()) {
      const MidiMessage& message = midi.front();
      for_playing([&](LiveVersion& version) {
        version.apply_midi({message.bytes.data(), message.size});
      });
    }
  }

  // Schedules the score's events in the `frames` from `now`, and returns how many of them may be
  // played.
  int follow_score(std::int64_t now, int frames) noexcept {
    for (; score_played < score.size() && score[score_played].frame < now + frames;
         ++score_played) {
      Event event = score[score_played];
      event.frame = std::max<std::int64_t>(0, event.frame - now);
      bool room = true;
      for_playing([&](LiveVersion& version) { room = room && version.has_room(); });
      if (!room) return static_cast<int>(event.frame);
      for_playing([&](LiveVersion& version) { version.schedule(event); });
    }
    return frames;
  }

  void play_chunk(std::span<const float* const> in, std::span<float* const> out, int offset,
                  int frames) noexcept {
    for_playing([&](LiveVersion& version) { version.render(in, offset, frames); });
    for (std::size_t channel = 0; channel < out.size(); ++channel) {
      const std::span samples(out[channel] + offset, frames);
      edits.current()->version.mix(channel, out.size(), samples);
      if (edits.fading() == nullptr) continue;
      edits.fading()->version.mix(channel, out.size(), std::span(old_samples).first(frames));
      edits.crossfade(samples, old_samples);
    }
    edits.advance(frames);
  }

  void play(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept {
    drain_messages();
    for (int done = 0; done < frames;) {
      const int count =
          follow_score(clock + done, std::min(frames - done, LiveVersion::kChunkFrames));
      play_chunk(in, out, done, count);
      done += count;
    }
    edits.release();
  }

  void fade_out(std::span<float* const> out, int frames) noexcept {
    const std::int64_t now = clock;
    stop_frame = std::min(stop_frame, std::max(stop_request.load(), now));
    if (stop_frame >= now + frames) return;
    for (float* samples : out) {
      for (int i = 0; i < frames; ++i) {
        samples[i] *=
            std::clamp(1 - static_cast<float>(now + i - stop_frame) / fade_frames, 0.0F, 1.0F);
      }
    }
    stopped = now + frames - stop_frame >= fade_frames;
  }

  bool quiet() noexcept {
    if (edits.has_offer() || edits.fading() != nullptr || changes.read_available() > 0)
      return false;
    return edits.current() == nullptr ||
           (score_played == score.size() && edits.current()->instance().silent());
  }

  void meter(std::span<float* const> out, int frames, double busy_seconds) noexcept {
    float largest = 0;
    for (const float* samples : out)
      largest = std::max(largest, peak_of(std::span(samples, frames)));
    // A reader that comes between the two steps only makes this block count twice.
    peak = std::max(peak.load(), largest);
    const double seconds = frames / rate;
    cpu_load =
        std::lerp(cpu_load.load(), busy_seconds / seconds, seconds / (seconds + kLoadSeconds));
  }
};

LiveEngine::LiveEngine(double rate, std::uint64_t seed)
    : state_(std::make_unique<State>(rate, seed)) {}

LiveEngine::~LiveEngine() = default;

void LiveEngine::load(std::shared_ptr<const Program> program, IfSilent if_silent) {
  State& s = *state_;
  if (program->rate != s.rate) {
    throw Error(
        fmt::format("the patch was compiled for {} Hz, but plays at {} Hz", program->rate, s.rate));
  }
  std::unique_lock lock(s.mutex);
  std::vector<int> keys = s.keys_of(*program);
  lock.unlock();
  LiveVersion version(program, s.seed, std::move(keys), s.fade_frames);
  const bool replays = if_silent == IfSilent::kReplay && !version.endless();
  lock.lock();
  s.edits.offer({replays, std::move(program), std::move(version)});
  ++s.sent;
}

std::shared_ptr<const Program> LiveEngine::program() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->edits.empty() ? nullptr : state_->latest().program;
}

bool LiveEngine::endless() const {
  const std::scoped_lock lock(state_->mutex);
  return !state_->edits.empty() && state_->latest().version.endless();
}

bool LiveEngine::set(std::string_view input, float value, bool glide) {
  const std::scoped_lock lock(state_->mutex);
  const Edit& edit = state_->latest();
  const int index = find_input(edit.program->inputs, input);
  const bool glides = glide && edit.program->inputs[index].type == Input::Type::kNumber;
  return state_->send(edit.version.key(index), value, glides ? state_->fade_frames : 0);
}

bool LiveEngine::fire_triggers() {
  const std::scoped_lock lock(state_->mutex);
  return state_->send(kAllTriggers, 0, 0);
}

void LiveEngine::set_score(std::span<const Event> events) {
  const std::scoped_lock lock(state_->mutex);
  const Edit& edit = state_->latest();
  state_->score.clear();
  for (Event event : events) {
    if (event.input < 0 || event.input >= std::ssize(edit.program->inputs)) continue;
    event.input = edit.version.key(event.input);
    state_->score.push_back(event);
  }
}

std::vector<std::string> LiveEngine::collect() {
  const std::scoped_lock lock(state_->mutex);
  return state_->edits.drain_faults();
}

WorkerUnderruns LiveEngine::drain_underruns() {
  const std::scoped_lock lock(state_->mutex);
  return std::exchange(state_->edits.underruns(), {});
}

bool LiveEngine::send_midi(std::span<const std::uint8_t> message) noexcept {
  MidiMessage copy{};
  // Only system-exclusive messages are longer, and no input listens to them.
  if (message.size() > copy.bytes.size()) return true;
  std::ranges::copy(message, copy.bytes.begin());
  copy.size = message.size();
  if (!state_->midi.push(copy)) return false;
  ++state_->sent;
  return true;
}

void LiveEngine::stop(std::int64_t frame) noexcept { state_->stop_request = frame; }
bool LiveEngine::stopped() const noexcept { return state_->stopped; }
std::int64_t LiveEngine::clock() const noexcept { return state_->clock; }
bool LiveEngine::silent() const noexcept { return state_->silent_after_sent == state_->sent; }
float LiveEngine::drain_peak() noexcept { return state_->peak.exchange(0); }
float LiveEngine::cpu_load() const noexcept { return state_->cpu_load; }

void LiveEngine::process(std::span<const float* const> in, std::span<float* const> out,
                         int frames) noexcept {
  if (frames <= 0) return;
  State& s = *state_;
  const auto start = std::chrono::steady_clock::now();
  const std::int64_t sent = s.sent;
  s.edits.take_offer(State::hand_over);
  if (s.edits.current() != nullptr) {
    s.play(in, out, frames);
  } else {
    for (float* samples : out) std::fill_n(samples, frames, 0);
    s.midi.consume_all([](const MidiMessage&) {});
  }
  s.fade_out(out, frames);
  s.clock += frames;
  s.silent_after_sent = s.quiet() ? sent : -1;
  const std::chrono::duration<double> busy = std::chrono::steady_clock::now() - start;
  s.meter(out, frames, busy.count());
}

}  // namespace thrum
