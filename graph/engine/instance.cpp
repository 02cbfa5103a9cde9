#include "graph/engine/instance.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/engine/denormals.h"
#include "graph/engine/schedule.h"
#include "graph/engine/silence.h"
#include "graph/node/fault_log.h"

namespace thrum {
namespace {

using Type = Input::Type;

constexpr float kSilenceDepth = 3.1623e-5F;  // -90 dB
constexpr float kSleepDepth = 1e-6F;         // -120 dB
constexpr double kSleepSeconds = 1;
constexpr std::array kOnlyVoice{0};
constexpr std::size_t kMaxNotesPerBlock = 512;

// One input's value and ramp. A trigger's value is the velocity that has yet to fire.
struct InputState {
  float value = 0;
  float slope = 0;  // per frame, until `ramp_end`
  std::int64_t ramp_end = 0;
  bool moved = false;
  float note_velocity = 0;
  std::int64_t note_clock = -1;  // when a note last fired this trigger, or closed this gate

  float at(std::int64_t clock) const {
    return clock < ramp_end ? value - slope * static_cast<float>(ramp_end - clock) : value;
  }
};

}  // namespace

struct Instance::State {
  explicit State(std::shared_ptr<const Program> compiled)
      : program(std::move(compiled)),
        schedule(program->plan, 1),
        controls(program->inputs.size()),
        steady_inputs(controls.size()) {
    if (schedule.send_notes_from(notes)) notes.reserve(kMaxNotesPerBlock);
  }

  void start(std::uint64_t seed) {
    schedule.seed(seed);
    schedule.reset(0);
    for (std::size_t i = 0; i < controls.size(); ++i) {
      const Input& input = program->inputs[i];
      controls[i] = {input.type == Type::kTrigger ? 0 : static_cast<float>(input.default_value)};
    }
    notes.clear();
    clock = 0;
    recent_peak = 0;
    silence = SilenceDetector(kSilenceDepth);
    silent = false;
    asleep = false;
    paused_at.reset();
    frames_slept = 0;
    sleep_silence = SilenceDetector(kSleepDepth);
    // As an event on the first frame would, so that a changed default and such an event are alike.
    sleep_silence.wake(1);
    prefetch();
  }

  std::span<const SteadyValue> input_steady_values() {
    for (std::size_t i = 0; i < steady_inputs.size(); ++i) {
      steady_inputs[i] = program->inputs[i].type == Type::kTrigger ? 0 : controls[i].value;
    }
    return steady_inputs;
  }

  Schedule::TailForecast forecast_tail() { return schedule.forecast_tail(input_steady_values()); }

  void prefetch() {
    if (program->works_ahead) schedule.prefetch(input_steady_values(), render_mode);
    values_changed = false;
  }

  void sleep_if_finished() {
    const bool quiet = sleep_silence.silent_at(clock, program->rate, [&] {
      return silent ? kSleepSeconds + schedule.gap_seconds(0) : INFINITY;
    });
    if (!quiet) return;
    sleep_silence.wake(clock);  // a patch that must stay awake is asked again only a second later
    const Schedule::TailForecast tail = forecast_tail();
    asleep = tail.falls_silent && !tail.has_running_clock;
    if (asleep) paused_at = clock;
  }

  // Sleeps through the frames from `begin` up to `end` or the first input, and returns that frame.
  int sleep(std::span<const float* const> in, std::span<float* const> out, int begin, int end) {
    for (const float* samples : in.first(std::min(in.size(), audio_inputs))) {
      if (samples == nullptr) continue;
      const float* sound =
          std::find_if(samples + begin, samples + end, [](float x) { return x != 0; });
      if (sound != samples + end) asleep = false;
      end = static_cast<int>(sound - samples);
    }
    for (float* samples : out.first(std::min(out.size(), outputs))) {
      if (samples != nullptr) std::fill(samples + begin, samples + end, 0.0F);
    }
    clock += end - begin;
    return end;
  }

  // The nodes' clock skips only whole blocks, so that it stays on the grid and has no holes. They
  // run the remaining frames with their output discarded, on the inputs that they fell asleep with.
  void resume(std::int64_t since) {
    const int frames = static_cast<int>(clock % kMaxFrames);
    frames_slept += clock - frames - since;
    std::vector<NoteEvent> waiting;  // they belong to the block after these frames
    waiting.swap(notes);
    if (frames > 0)
      schedule.run(kOnlyVoice, {frames, clock - frames - frames_slept, &faults, detail});
    waiting.swap(notes);
    paused_at.reset();
  }

  // The event's frame is on the clock. Returns whether an input has changed.
  bool apply(const Event& event) {
    const bool changed = apply_to_input(event);
    if (event.note.action != Note::Action::kNone && notes.capacity() > 0 && !asleep) {
      list_note({static_cast<int>(event.frame - clock), event.ramp_frames, event.note});
    }
    return changed;
  }

  void list_note(NoteEvent event) {
    // One message sets several inputs.
    if (!notes.empty() && notes.back().frame == event.frame &&
        notes.back().note.action == event.note.action && notes.back().note.same_key(event.note)) {
      notes.pop_back();
    } else if (notes.size() == kMaxNotesPerBlock) {  // in a flood, no note may hang
      notes.pop_back();
      event.note.action = Note::Action::kAllOff;
    }
    notes.push_back(event);
  }

  bool apply_to_input(const Event& event) {
    const auto [now, input, wanted, ramp_frames, note] = event;
    if (input < 0 || input >= std::ssize(controls) || !std::isfinite(wanted)) return false;
    const Input& declared = program->inputs[input];
    InputState& control = controls[input];
    auto value =
        static_cast<float>(std::clamp<double>(wanted, declared.range.min, declared.range.max));
    if (declared.type == Type::kAudio) return false;
    if (declared.type == Type::kChoice) value = std::round(value);
    if (declared.type != Type::kTrigger && value == control.value && now >= control.ramp_end) {
      control.moved = true;
      return false;
    }
    const bool from_note = note.action != Note::Action::kNone;
    const bool again = from_note && control.note_clock == now;
    if (declared.type == Type::kTrigger) {
      const float added = again ? value - control.note_velocity : value;
      if (std::isfinite(control.value + added)) control.value += added;
      if (from_note) {
        control.note_velocity = value;
        control.note_clock = now;
      }
    } else if (from_note && declared.from_note == Input::FromNote::kGate) {
      const bool opens = wanted > 0;
      const std::int64_t closed_at = opens ? control.note_clock : now;
      // A ramp of one frame from 0 lets an envelope see that the gate was closed.
      control = {value, value, opens && again ? now + 1 : 0, true, 0, closed_at};
    } else if (declared.type == Type::kNumber && ramp_frames > 0) {
      control = {value, (value - control.at(now)) / ramp_frames, now + ramp_frames, true};
    } else {
      control = {.value = value, .moved = true};
    }
    if (declared.type != Type::kTrigger) values_changed = true;
    silence.wake(now + 1);
    sleep_silence.wake(std::max(now, control.ramp_end) + 1);
    silent = false;
    asleep = false;
    return true;
  }

  // Most events are written into their input's signal, so that the rest of the patch plays a whole
  // block. Choices change only between blocks, and workers are told of new values there.
  bool cuts_block(const Event& event) const {
    if (event.input < 0 || event.input >= std::ssize(controls)) return false;
    const Type type = program->inputs[event.input].type;
    return type == Type::kChoice || (type == Type::kNumber && program->works_ahead);
  }

  // Changes an input that has been fed, from the frame `at` of the block.
  void feed_event(Event event, int at, int frames) {
    event.frame = clock + at;
    if (!apply(event)) return;
    InputState& control = controls[event.input];
    Signal& signal = schedule.input(0, event.input);
    if (program->inputs[event.input].type == Type::kTrigger) {
      const float velocity = std::exchange(control.value, 0);
      if (velocity != 0 && std::isfinite(signal[at] + velocity)) signal.fire(at, velocity);
      return;
    }
    if (signal.constant()) {
      const float before = signal[0];
      std::fill_n(signal.write(), at, before);
    }
    feed_ramp(event.input, at, frames);
  }

  void feed_ramp(int index, int begin, int end) {
    const Range range = program->inputs[index].range;
    const InputState control = controls[index];
    Signal& signal = schedule.input(0, index);
    float* samples = signal.write();
    for (int i = begin; i < end; ++i) samples[i] = control.at(clock + i);
    clamp_finite(signal, range.min, range.max, signal, end);
  }

  void feed_control(int index, int frames) {
    InputState& control = controls[index];
    const Input& input = program->inputs[index];
    Signal& signal = schedule.input(0, index);
    if (input.type == Type::kTrigger) {
      signal.set(0);
      if (control.value != 0) signal.fire(0, control.value);
      control.value = 0;
    } else if (clock >= control.ramp_end) {
      signal.set(control.value);
    } else {
      feed_ramp(index, 0, frames);
    }
  }

  void feed_audio(int index, const float* samples, int frames) {
    Signal& signal = schedule.input(0, index);
    int end = samples != nullptr ? frames : 0;
    while (end > 0 && samples[end - 1] == 0) --end;
    if (end == 0) {
      signal.set(0);
      return;
    }
    std::copy_n(samples, frames, signal.write());
    if (!clamp_finite(signal, -INFINITY, INFINITY, signal, frames)) {
      faults.report(program->inputs[index].name);
    }
    silence.wake(clock + end);
    sleep_silence.wake(clock + end);
  }

  int frames_to_boundary() const { return kMaxFrames - static_cast<int>(clock % kMaxFrames); }

  // Feeds the inputs, and returns the block for the schedule to run. `events` lie within the
  // frames, and are counted like `offset`.
  Block begin_block(std::span<const float* const> in, int offset, int frames,
                    std::span<const Event> events) {
    if (paused_at) resume(*paused_at);
    if (values_changed) prefetch();
    std::size_t channel = 0;
    for (int i = 0; i < std::ssize(controls); ++i) {
      if (program->inputs[i].type != Type::kAudio) {
        feed_control(i, frames);
        continue;
      }
      const float* samples = channel < in.size() ? in[channel++] : nullptr;
      feed_audio(i, samples != nullptr ? samples + offset : nullptr, frames);
    }
    int at = 0;
    for (const Event& event : events) {
      at = static_cast<int>(std::clamp<std::int64_t>(event.frame - offset, at, frames - 1));
      feed_event(event, at, frames);
    }
    return {frames, clock - frames_slept, &faults, detail};
  }

  void end_block(std::span<float* const> out, int offset, int frames) {
    const std::int64_t was_sounding_until = silence.sounding_until();
    const Block block{frames, clock, &faults};
    notes.clear();
    for (int i = 0; i < std::ssize(program->outputs); ++i) {
      const Signal& signal = schedule.output(0, i);
      const float level = peak(signal, frames);
      recent_peak = std::max(recent_peak, level);
      silence.measure(signal, level, block);
      sleep_silence.measure(signal, level, block);
      if (i < std::ssize(out) && out[i] != nullptr) deliver(signal, out[i] + offset, frames);
    }

    if (silence.sounding_until() > std::min(was_sounding_until, clock)) silent = false;
    clock += frames;
    if (clock % kMaxFrames == 0) {
      recent_peak *= peak_fall;
      silent = silence.silent_at(clock, program->rate, [&] { return schedule.gap_seconds(0); });
      sleep_if_finished();
    }
  }

  std::shared_ptr<const Program> program;
  // The members that a sleeping instance reads are adjacent, to share a cache line.
  std::int64_t clock = 0;
  std::size_t outputs = program->outputs.size();
  std::size_t audio_inputs = std::ranges::count(program->inputs, Type::kAudio, &Input::type);
  bool silent = false;
  bool asleep = false;

  Schedule schedule;
  std::vector<InputState> controls;
  std::vector<SteadyValue> steady_inputs;  // scratch
  std::vector<NoteEvent> notes;  // of the next block; it has no capacity if no node listens
  FaultLog faults;
  SilenceDetector silence{kSilenceDepth};
  SilenceDetector sleep_silence{kSleepDepth};
  std::optional<std::int64_t> paused_at;  // the clock when the nodes last ran, if they have slept
  std::int64_t frames_slept = 0;
  RenderMode render_mode = RenderMode::kRealtime;
  float detail_level = 1;
  Detail detail;
  float recent_peak = 0;
  float peak_fall = static_cast<float>(std::pow(1e-3, kMaxFrames / program->rate));
  bool values_changed = false;  // since the last prefetch()
};

Instance::Instance(std::shared_ptr<const Program> program, std::uint64_t seed,
                   RenderMode render_mode)
    : state_(std::make_unique<State>(std::move(program))) {
  state_->render_mode = render_mode;
  state_->start(seed);
  if (render_mode == RenderMode::kRealtime && state_->program->works_ahead) {
    state_->schedule.prepare(Readiness::kFirstTrigger);
  }
}

Instance::Instance(Instance&&) noexcept = default;
Instance& Instance::operator=(Instance&&) noexcept = default;
Instance::~Instance() = default;

const Program& Instance::program() const { return *state_->program; }

bool Instance::endless() const noexcept { return !state_->forecast_tail().falls_silent; }

std::vector<std::string> Instance::drain_faults() { return state_->faults.drain_faults(); }

WorkerUnderruns Instance::drain_underruns() { return state_->faults.drain_underruns(); }

void Instance::prepare() {
  state_->prefetch();
  state_->schedule.prepare(Readiness::kFull);
}

void Instance::set_render_mode(RenderMode render_mode) noexcept {
  if (std::exchange(state_->render_mode, render_mode) != render_mode) state_->prefetch();
}

void Instance::set(int input, float value, int ramp_frames) noexcept {
  state_->apply({state_->clock, input, value, ramp_frames});
}

void Instance::set(const Event& event) noexcept {
  state_->apply({state_->clock, event.input, event.value, event.ramp_frames, event.note});
}

float Instance::value(int input) const noexcept {
  if (input < 0 || input >= std::ssize(state_->controls)) return 0;
  return program().inputs[input].type == Type::kTrigger ? 0 : state_->controls[input].value;
}

void Instance::process(std::span<const float* const> in, std::span<float* const> out, int frames,
                       std::span<const Event> events) noexcept {
  if (state_->asleep && state_->audio_inputs == 0 && events.empty() && frames > 0) {
    state_->sleep({}, out, 0, frames);
    return;
  }
  const FlushDenormals flush;
  auto event = events.begin();
  for (int done = 0; done < frames;) {
    for (; event != events.end() && event->frame <= done; ++event) set(*event);
    if (state_->asleep) {
      const std::int64_t end = event != events.end() ? event->frame : frames;
      done = state_->sleep(in, out, done, static_cast<int>(std::min<std::int64_t>(frames, end)));
      continue;
    }
    int end = done + std::min(frames - done, state_->frames_to_boundary());
    for (auto next = event; next != events.end() && next->frame < end; ++next) {
      if (state_->cuts_block(*next))
        end = static_cast<int>(std::max<std::int64_t>(next->frame, done + 1));
    }
    const auto later =
        std::find_if(event, events.end(), [&](const Event& e) { return e.frame >= end; });
    state_->schedule.run(kOnlyVoice, state_->begin_block(in, done, end - done, {event, later}));
    state_->end_block(out, done, end - done);
    event = later;
    done = end;
  }
  // Events past the end are late rather than lost.
  for (; event != events.end(); ++event) set(*event);
}

void Instance::process_together(std::span<const Job> jobs, int frames) noexcept {
  static_assert(kMaxJobs <= Schedule::kMaxTurns);
  const FlushDenormals flush;
  std::array<int, kMaxJobs> done{};
  std::array<Schedule::Turn, kMaxJobs> turns;
  std::array<std::size_t, kMaxJobs> job_of_turn;
  for (std::size_t count = 1; count > 0;) {
    count = 0;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      State& s = *jobs[i].instance->state_;
      if (s.asleep && done[i] < frames) done[i] = s.sleep(jobs[i].in, jobs[i].out, done[i], frames);
      if (done[i] >= frames) continue;
      const int length = std::min(frames - done[i], s.frames_to_boundary());
      turns[count] = {&s.schedule, s.begin_block(jobs[i].in, done[i], length, {})};
      job_of_turn[count++] = i;
    }
    Schedule::run_together(std::span(turns).first(count));
    for (std::size_t turn = 0; turn < count; ++turn) {
      const std::size_t i = job_of_turn[turn];
      jobs[i].instance->state_->end_block(jobs[i].out, done[i], turns[turn].block.frames);
      done[i] += turns[turn].block.frames;
    }
  }
}

void Instance::set_detail(float level) noexcept {
  if (std::exchange(state_->detail_level, level) != level) state_->detail = Detail::at(level);
}

float Instance::recent_peak() const noexcept { return state_->recent_peak; }

std::int64_t Instance::clock() const noexcept { return state_->clock; }
bool Instance::silent() const noexcept { return state_->silent; }
std::int64_t Instance::sounding_until() const noexcept { return state_->silence.sounding_until(); }
bool Instance::asleep() const noexcept { return state_->asleep; }

void Instance::restart(std::uint64_t seed) noexcept {
  state_->schedule.restore_prototypes();
  state_->start(seed);
}

void Instance::adopt(const Instance& old) noexcept {
  State& s = *state_;
  s.schedule.adopt(old.state_->schedule);
  s.clock = old.clock();
  s.silence = old.state_->silence;
  s.silent = old.silent();
  s.sleep_silence = old.state_->sleep_silence;
  s.paused_at = old.state_->paused_at;
  s.frames_slept = old.state_->frames_slept;
  if (s.notes.capacity() > 0) s.notes.assign(old.state_->notes.begin(), old.state_->notes.end());
  s.asleep = false;  // the edit may have something to play

  const std::vector<Input>& before = old.program().inputs;
  for (std::size_t i = 0; i < s.controls.size(); ++i) {
    const Input& input = program().inputs[i];
    const auto was = std::ranges::find(before, input.name, &Input::name);
    if (was == before.end() || was->type != input.type) continue;
    InputState control = old.state_->controls[was - before.begin()];
    if (!control.moved && input.type != Type::kTrigger) continue;
    if (input.type == Type::kChoice) {
      const auto option =
          std::ranges::find(input.options, was->options[std::lround(control.value)]);
      if (option == input.options.end()) continue;
      control.value = static_cast<float>(option - input.options.begin());
    }
    control.value =
        static_cast<float>(std::clamp<double>(control.value, input.range.min, input.range.max));
    s.controls[i] = control;
  }
  s.prefetch();
  if (!s.paused_at) return;
  s.sleep_silence.wake(s.clock + 1);
  for (int i = 0; i < std::ssize(s.controls); ++i) s.schedule.input(0, i).set(value(i));
}

}  // namespace thrum
