#include <algorithm>
#include <cmath>
#include <utility>

#include "editor/playback/player_state.h"
#include "graph/node/fault_log.h"

namespace thrum::editor {

Player::State::State(const Registry& types) : registry(types), worker([this] { work(); }) {}

Player::State::~State() {
  midi.reset();
  stream.reset();
  post([this] { closing = true; });
  worker.join();
}

void Player::State::announce() {
  for (const auto& listener : listeners) listener();
}

void Player::State::add_deck(Lane lane) {
  const auto deck = std::make_shared<Deck>(rate);
  deck->audible = lane == heard;
  deck->recorded = lane == kPatch && has_stream;
  mixer.add(deck);
  post([&] { decks[lane] = deck; });
}

void Player::State::retire(Lane lane) {
  std::shared_ptr<Deck> old;
  post([&] { old.swap(decks[lane]); });
  if (!old) return;
  old->recorded = false;
  old->retired = true;
  old->engine.stop();
  if (!stream) mixer.remove_retired_decks();
}

void Player::State::submit(Lane lane, Start start) {
  if (!decks[lane]) add_deck(lane);
  requests[lane].solo = solo;
  post([&] {
    // The request that this one overtakes is still owed its sound.
    if (jobs[lane]) start = std::min(start, jobs[lane]->start);
    jobs[lane] = {requests[lane], decks[lane], epoch, start};
    if (lane == kPatch) news.build.reset();
  });
}

// Nothing that has been asked for so far will be heard.
void Player::State::silence() {
  keep_recording();
  retire(kPatch);
  post([&] {
    strikes.clear();
    if (jobs[kPatch]) jobs[kPatch]->start = Start::kCarryOn;
    wants_replay = false;
    mixer.cut_clips();
  });
}

void Player::State::fire(Strike next) {
  keep_recording();
  next.seed = ++newest_seed;
  post([&] {
    strike = next;
    if (strikes.size() == kMaxSoundingTakes) strikes.pop_front();
    strikes.push_back(std::move(next));
    stopped = false;
  });
}

void Player::State::after_change(Then then) {
  inputs_moved = true;
  if (then == Then::kFire) {
    fire({});
  } else {
    post([&] {
      changed = true;
      wants_replay = wants_replay || (then == Then::kReplay && replays);
    });
  }
  announce();
}

const Input* Player::State::input(const std::string& name) const {
  if (!program) return nullptr;
  const auto found = std::ranges::find(program->inputs, name, &Input::name);
  return found != program->inputs.end() ? &*found : nullptr;
}

// A curve goes round and round under an endless sound.
void Player::State::send(const Input& input, bool glide) {
  Deck* deck = decks[kPatch].get();
  if (deck == nullptr || !deck->loaded || !holds_value(input)) return;
  float value = controls.value_in(strike, input);
  if (const auto curve = controls.curve(input)) {
    const double seconds = (deck->engine.clock() - curves_start) / deck->rate;
    value = curve->at(mode == Mode::kEndless ? std::fmod(seconds, curve->seconds) : seconds);
  }
  try {
    deck->engine.set(input.name, value, glide);
  } catch (const Error&) {
    // An edit has just removed the input.
  }
}

void Player::State::follow_curves() {
  if (!program || !stream) return;
  const std::scoped_lock lock(mutex);
  for (const Input& input : program->inputs) {
    if (mode != Mode::kTakes && controls.curve(input)) send(input, true);
  }
}

// The trace holds still once the sound is over, so that a hit can be studied.
bool Player::State::follow_sound() {
  const std::vector<float> samples = mixer.take_samples();
  const bool quiet = std::ranges::all_of(samples, [](float x) { return std::abs(x) < 1e-5; });
  quiet_frames = quiet ? quiet_frames + samples.size() : 0;
  if (!shows_live || samples.empty() || quiet_frames > 0.3 * rate) return false;
  live_trace.add(samples);
  return true;
}

Player::Player(const Registry& registry) : state_(std::make_unique<State>(registry)) {}

Player::~Player() { state_->close_stream(); }

void Player::listen(std::function<void()> listener) {
  state_->listeners.push_back(std::move(listener));
}

void Player::play(Lane lane, Request request, Start start) {
  State& s = *state_;
  const bool solo_moves = lane == kPatch && s.solo && request.probe != s.requests[lane].probe;
  if (lane == kPatch && request.probe.empty()) s.solo = false;
  s.requests[lane] = std::move(request);
  if (start != Start::kAfresh) return s.submit(lane, solo_moves ? Start::kReplay : start);
  if (lane == kAudition) {
    s.retire(lane);
    return s.submit(lane, start);
  }
  s.silence();
  std::erase_if(s.takes, [](const RecentTake& take) { return !take.starred; });
  if (s.takes.empty()) s.takes_made = 0;
  ++s.openings;
  s.newest_seed = 0;
  s.program.reset();
  s.midi_map.reset();
  s.post([&] {
    ++s.epoch;
    for (TakeRender& render : s.renders) render.cancel();
    s.new_program.reset();
    s.sustaining.clear();
    s.controls = {};
    s.strike = {};
    s.stopped = false;
  });
  s.submit(lane, start);
}

void Player::listen_to(Lane lane) {
  State& s = *state_;
  if (lane == kPatch) s.retire(kAudition);
  if (lane == s.heard) return;
  s.keep_recording();
  s.post([&] {
    s.heard = lane;
    s.wants_preview = true;
    if (lane == kAudition) s.mixer.cut_clips();
  });
  for (const Lane each : {kPatch, kAudition}) {
    if (s.decks[each]) s.decks[each]->audible = each == lane;
  }
}

void Player::fire() {
  State& s = *state_;
  if (s.heard == kPatch) {
    s.fire({});
    return s.announce();
  }
  if (s.decks[kAudition] && s.decks[kAudition]->loaded) s.decks[kAudition]->engine.fire_triggers();
}

void Player::stop() {
  State& s = *state_;
  if (!s.decks[kPatch]) return;
  s.silence();
  s.post([&] { s.stopped = s.mode == State::Mode::kEndless || s.jobs[kPatch] || s.working; });
  s.add_deck(kPatch);
  // Held notes need an engine that is ready for them.
  s.post([&] { s.changed = s.changed || s.mode == State::Mode::kHeldNotes; });
  s.announce();
}

bool Player::stopped() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->stopped && state_->mode == State::Mode::kEndless;
}

bool Player::plays_takes() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->mode == State::Mode::kTakes;
}

void Player::set_replays(bool replays) { state_->replays = replays; }

void Player::set_solo(bool solo) {
  State& s = *state_;
  if (std::exchange(s.solo, solo) == solo) return;
  if (!s.requests[kPatch].probe.empty()) s.submit(kPatch, Start::kReplay);
  s.announce();
}

bool Player::solo() const { return state_->solo; }

void Player::set_muted(bool muted) {
  state_->muted = muted;
  set_monitor_level(state_->monitor_level);
}

void Player::set_monitor_level(float gain) {
  state_->monitor_level = gain;
  state_->mixer.monitor().set_level(state_->muted ? 0 : gain);
}

void Player::set_guarded(bool guarded) { state_->mixer.monitor().set_guarded(guarded); }
float Player::guard_gain() const { return state_->mixer.monitor().guard_gain(); }

void Player::set(const std::string& input, float value, bool is_trigger) {
  State& s = *state_;
  if (is_trigger) {
    s.fire({.velocities = {{input, value}}});
    return s.announce();
  }
  s.post([&] {
    s.controls.moved[input] = value;
    s.strike.from_note.erase(input);
    if (const Input* known = s.input(input)) s.send(*known, true);
  });
  s.after_change(Then::kReplay);
}

void Player::set(const InputValues& values, Then then) {
  State& s = *state_;
  if (then == Then::kFire) s.keep_recording();
  s.post([&] {
    for (const auto& [name, value] : values) {
      const Input* input = s.input(name);
      if (input == nullptr || !holds_value(*input)) continue;
      s.controls.moved[name] = value;
      if (value == static_cast<float>(input->default_value)) s.controls.moved.erase(name);
      s.strike.from_note.erase(name);
      s.send(*input, true);
    }
  });
  s.after_change(then);
}

void Player::reset(const std::string& input, float default_value) {
  State& s = *state_;
  const auto moved = s.controls.moved.find(input);
  const bool audible = moved != s.controls.moved.end() && moved->second != default_value;
  s.post([&] {
    s.controls.moved.erase(input);
    const Input* known = s.input(input);
    if (known == nullptr) return;
    Input as_told = *known;
    as_told.default_value = default_value;
    s.send(as_told, true);
  });
  s.after_change(audible ? Then::kReplay : Then::kCarryOn);
}

const std::map<std::string, float>& Player::moved_inputs() const { return state_->controls.moved; }
const Controls& Player::controls() const { return state_->controls; }

void Player::vary(const std::function<void(Controls&)>& change, Then then) {
  State& s = *state_;
  Controls next = s.controls;
  change(next);
  s.post([&] {
    std::swap(s.controls, next);
    if (!s.program) return;
    for (const Input& input : s.program->inputs) {
      if (!next.is_default(input) || !s.controls.is_default(input)) s.send(input, true);
    }
  });
  s.after_change(then);
}

std::map<std::string, RandomRange> Player::ranges() const {
  std::map<std::string, RandomRange> ranges;
  if (!state_->program) return ranges;
  for (const Input& input : state_->program->inputs) {
    const std::optional<RandomRange> range = state_->controls.range(input);
    if (range && holds_value(input)) ranges[input.name] = *range;
  }
  return ranges;
}

std::set<std::string> Player::sustaining_inputs() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->sustaining;
}

Player::News Player::poll() {
  State& s = *state_;
  News news;
  bool announces = false;
  {
    const std::scoped_lock lock(s.mutex);
    news = std::exchange(s.news, {});
    if (s.new_watcher) s.watcher = std::move(s.new_watcher);
    if (s.new_program) {
      s.program = std::move(s.new_program);
      s.midi_map.emplace(s.program->inputs);
    }
    news.trace_changed = s.new_preview != nullptr;
    if (s.new_preview) s.preview = std::move(s.new_preview);
    if (std::exchange(s.shows_live, s.plots_live()) != s.plots_live()) {
      s.live_trace = Trace(s.rate, State::kTraceSeconds);
      news.trace_changed = true;
    }
    announces = std::exchange(s.announced, {s.mode, s.stopped}) != std::pair(s.mode, s.stopped);
  }
  if (s.watcher && s.watcher->saved()) {
    news.files_changed = true;
    s.watcher.reset();
  }
  s.watch_devices(news);
  poll_midi();
  s.follow_curves();
  s.follow_recording();
  announces = s.collect_takes(news) || announces;
  news.trace_changed = s.follow_sound() || news.trace_changed;
  news.inputs_moved = std::exchange(s.inputs_moved, false);
  if (s.decks[kPatch]) {
    for (const std::string& node : s.decks[kPatch]->engine.collect()) {
      news.messages.push_back(describe_fault(node));
    }
    const WorkerUnderruns lost = s.decks[kPatch]->engine.drain_underruns();
    if (lost.reused_takes > 0) news.messages.push_back(describe_reuse(lost.reused_takes));
    if (!lost.failure.empty()) news.messages.push_back(lost.failure);
  }
  if (!s.stream) s.mixer.remove_cut_clips();
  s.mixer.sweep();
  if (announces) s.announce();
  return news;
}

bool Player::busy() const {
  const State& s = *state_;
  const std::scoped_lock lock(s.mutex);
  return s.working || s.interrupted() || s.wants_preview ||
         !std::ranges::all_of(s.renders, &TakeRender::done);
}

int Player::loads() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->loads;
}

int Player::openings() const { return state_->openings; }

const Trace& Player::trace() const {
  return state_->shows_live ? state_->live_trace : state_->preview->trace;
}

bool Player::trace_is_live() const { return state_->shows_live; }

std::array<float, 2> Player::drain_peaks() {
  return state_->stream ? state_->mixer.drain_peaks() : state_->preview->peaks;
}

float Player::cpu_load() const {
  const State& s = *state_;
  return s.shows_live && s.decks[s.heard] ? s.decks[s.heard]->engine.cpu_load()
                                          : s.preview->cpu_load;
}

void Player::process(std::span<const float* const> in, std::span<float* const> out,
                     int frames) noexcept {
  state_->mixer.process(in, out, frames);
}

}  // namespace thrum::editor
