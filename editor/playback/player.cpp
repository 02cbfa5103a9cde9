// Each lane has a mailbox of one request, so the worker always compiles the newest.
#include "editor/playback/player.h"

#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "editor/playback/mixer.h"
#include "editor/playback/preview.h"
#include "graph/node/fault_log.h"
#include "runtime/devices/audio_device.h"
#include "runtime/devices/file_watcher.h"
#include "runtime/devices/midi_input.h"
#include "runtime/locate.h"
#include "runtime/score/midi_map.h"

namespace thrum::editor {
namespace {

constexpr double kTraceSeconds = 5;

using Values = std::map<std::string, float>;

struct Job {
  Request request;
  std::shared_ptr<Deck> deck;
  bool replays = false;
  Values inputs{};
};

struct PreviewJob {
  Player::Lane lane;
  Values inputs;
  std::uint64_t seed;
};

void send(LiveEngine& engine, const std::string& input, float value, bool glide) {
  try {
    engine.set(input, value, glide);
  } catch (const Error&) {
    // The input belongs to a version that has not compiled.
  }
}

void load(const Job& job, const Build& built) {
  using IfSilent = LiveEngine::IfSilent;
  LiveEngine& engine = job.deck->engine;
  const bool first = engine.program() == nullptr;
  engine.load(built.program, first || job.replays ? IfSilent::kReplay : IfSilent::kWait);
  job.deck->probed = built.probed;
  if (!first) return;
  for (const auto& [input, value] : job.inputs) send(engine, input, value, false);
  if (engine.endless()) engine.fire_triggers();
}

}  // namespace

struct Player::State {
  explicit State(const Registry& types) : registry(types), worker([this] { work(); }) {}

  ~State() {
    midi.reset();
    stream.reset();
    post([this] { closing = true; });
    worker.join();
  }

  const Registry& registry;
  Mixer mixer;

  // The control thread's.
  double rate = kReferenceRate;
  std::array<Request, 2> requests;
  std::array<std::shared_ptr<Deck>, 2> decks;
  Lane heard = kPatch;
  bool muted = false;
  Values moved;
  std::uint64_t preview_seed = 0;
  Preview shown{Trace(kReferenceRate, kTraceSeconds)};
  std::size_t quiet_frames = 0;
  std::unique_ptr<FileWatcher> watcher;
  std::string device_name;
  std::unique_ptr<DeviceStream> stream;
  std::unique_ptr<DeviceStream> lost_stream;  // until its device comes back
  std::unique_ptr<MidiInput> midi;
  FileWatcher::Clock::time_point next_midi_check;

  // Under the mutex.
  mutable std::mutex mutex;
  std::condition_variable wake;
  std::array<std::optional<Job>, 2> jobs;
  std::optional<PreviewJob> preview_job;
  bool working = false;
  bool closing = false;
  int loads = 0;
  News news;
  std::unique_ptr<FileWatcher> new_watcher;
  std::optional<Preview> new_preview;

  std::array<Build, 2> builds;  // the worker's: the latest that played
  std::thread worker;

  template <class Change>
  void post(Change change) {
    const std::scoped_lock lock(mutex);
    change();
    wake.notify_one();
  }

  bool wanted() const { return closing || jobs[kPatch] || jobs[kAudition] || preview_job; }

  void work() {
    for (std::unique_lock lock(mutex);; lock.lock()) {
      working = false;
      wake.wait(lock, [this] { return wanted(); });
      if (closing) return;
      working = true;
      const Lane lane = jobs[kPatch] ? kPatch : kAudition;
      std::optional<Job> job;
      std::optional<PreviewJob> preview;
      job.swap(jobs[lane]);
      if (!job) preview.swap(preview_job);
      lock.unlock();
      try {
        if (job) compile(lane, *job);
        if (preview) render(*preview);
      } catch (const std::exception& error) {
        post([&] { news.messages.emplace_back(error.what()); });
      }
    }
  }

  void compile(Lane lane, const Job& job) {
    auto files = std::make_unique<FileWatcher>();
    Build built = build(
        job.request, registry,
        {.rate = job.deck->rate, .read = files->start_reading(), .locate = locate_or_suggest});
    if (built.program || job.deck->engine.program() == nullptr) builds[lane] = built;
    if (built.program) load(job, built);
    post([&] {
      if (lane == kAudition) {
        if (!built.program) news.messages.push_back(built.faults.at(0).cause);
        return;
      }
      loads += built.program ? 1 : 0;
      // The faults of a text that has changed again would be marked in the wrong places.
      if (!jobs[kPatch]) news.build = std::move(built);
      new_watcher = std::move(files);
    });
  }

  void render(const PreviewJob& job) {
    std::optional<Preview> preview = Preview{Trace(kReferenceRate, kTraceSeconds)};
    if (builds[job.lane].program) {
      preview = render_preview(builds[job.lane], job.inputs, job.seed, [this] {
        const std::scoped_lock lock(mutex);
        return wanted();
      });
    }
    post([&] {
      if (preview) new_preview.emplace(std::move(*preview));
      if (!preview && !preview_job) preview_job = job;
    });
  }

  void ask_for_preview() {
    if (!stream)
      post([this] { preview_job = {heard, heard == kPatch ? moved : Values{}, preview_seed}; });
  }

  void set_faders() {
    for (const Lane lane : {kPatch, kAudition}) {
      if (!decks[lane]) continue;
      decks[lane]->audible = lane == heard && !muted;
      decks[lane]->takes_midi = lane == heard;
    }
  }

  void retire(Lane lane) {
    const std::shared_ptr<Deck> old = std::exchange(decks[lane], nullptr);
    if (!old) return;
    old->engine.stop();
    if (!stream) mixer.remove(old.get());
  }

  void submit(Lane lane, bool replays) {
    if (!decks[lane]) {
      decks[lane] = std::make_shared<Deck>(rate);
      set_faders();
      decks[lane]->gain = decks[lane]->audible ? 1 : 0;
      mixer.add(decks[lane]);
    }
    post([&] {
      replays = replays || (jobs[lane] && jobs[lane]->replays);
      jobs[lane] = {requests[lane], decks[lane], replays, lane == kPatch ? moved : Values{}};
      if (lane == kPatch) news.build.reset();
    });
    ask_for_preview();
  }

  // After close_stream(), on new decks.
  void restart() {
    for (const Lane lane : {kPatch, kAudition}) {
      if (!decks[lane] && !requests[lane].levels.empty() && (lane == kPatch || lane == heard))
        submit(lane, false);
    }
  }

  // Closing a device in mid-sound would click.
  void close_stream() {
    using std::chrono_literals::operator""ms;
    if (stream && !stream->lost()) {
      for (const Lane lane : {kPatch, kAudition}) {
        if (decks[lane]) decks[lane]->engine.stop();
      }
      std::this_thread::sleep_for(30ms + 1ms * (1000 * stream->latency_frames() / rate));
    }
    stream.reset();
    lost_stream.reset();
    retire(kPatch);
    retire(kAudition);
  }

  // The engine has obeyed these messages already; this is so that the sliders follow.
  bool follow_midi() {
    const auto program =
        heard == kPatch && decks[kPatch] ? decks[kPatch]->engine.program() : nullptr;
    bool any = false;
    mixer.echo_midi([&](std::span<const std::uint8_t> message) {
      if (!program) return;
      MidiMap map(program->inputs);
      for (const Event& event : map.translate(message)) {
        const Input& input = program->inputs[event.input];
        if (input.type == Input::Type::kTrigger || input.from_note != Input::FromNote::kNothing)
          continue;
        moved[input.name] = event.value;
        any = true;
      }
    });
    return any;
  }

  // The trace holds still once the sound is over, so that a hit can be studied.
  bool follow_sound() {
    const std::vector<float> samples = mixer.take_samples();
    const bool quiet = std::ranges::all_of(samples, [](float x) { return std::abs(x) < 1e-5; });
    quiet_frames = quiet ? quiet_frames + samples.size() : 0;
    if (samples.empty() || quiet_frames > 0.3 * rate) return false;
    shown.trace.add(samples);
    return true;
  }
};

Player::Player(const Registry& registry) : state_(std::make_unique<State>(registry)) {}

Player::~Player() { state_->close_stream(); }

void Player::open_device(const AudioSettings& settings) {
  State& s = *state_;
  s.close_stream();
  try {
    AudioDevice device = find_audio_device(settings.device);
    const auto open = [&] {
      s.stream = std::make_unique<DeviceStream>(
          device,
          DeviceStream::Settings{device.rate, settings.block_frames, 2, settings.input ? 2 : 0},
          [&s](auto in, auto out, int frames) { s.mixer.process(in, out, frames); });
    };
    try {
      open();
    } catch (const OtherRate& other) {
      device.rate = other.rate;
      open();
    }
    s.rate = device.rate;
    s.device_name = device.name;
    s.shown = {Trace(s.rate, kTraceSeconds)};
  } catch (const Error&) {
    s.restart();
    throw;
  }
  s.restart();
}

void Player::close_device() {
  state_->close_stream();
  state_->restart();
}

void Player::open_midi(const std::string& port) {
  State& s = *state_;
  s.midi.reset();
  if (!port.empty())
    s.midi = std::make_unique<MidiInput>(port, [&s](auto message) { s.mixer.send_midi(message); });
}

std::string Player::device_description() const {
  const State& s = *state_;
  if (!s.stream) return "";
  return fmt::format("{}, {:g} kHz, {} frames", s.device_name, s.rate / 1000,
                     s.stream->settings().block_frames);
}

void Player::play(Lane lane, Request request, Start start) {
  State& s = *state_;
  s.requests[lane] = std::move(request);
  if (start == Start::kAfresh) s.retire(lane);
  if (start == Start::kAfresh && lane == kPatch) s.moved.clear();
  s.preview_seed = 0;
  s.submit(lane, start != Start::kCarryOn);
}

void Player::listen_to(Lane lane) {
  State& s = *state_;
  s.heard = lane;
  if (lane == kPatch) s.retire(kAudition);
  s.set_faders();
  s.ask_for_preview();
}

void Player::set_muted(bool muted) {
  state_->muted = muted;
  state_->set_faders();
}

void Player::set(const std::string& input, float value, bool is_trigger) {
  State& s = *state_;
  if (is_trigger) ++s.preview_seed;
  if (!is_trigger) s.moved[input] = value;
  if (s.decks[kPatch]) send(s.decks[kPatch]->engine, input, value, true);
  s.ask_for_preview();
}

void Player::reset(const std::string& input, float default_value) {
  State& s = *state_;
  s.moved.erase(input);
  if (s.decks[kPatch]) send(s.decks[kPatch]->engine, input, default_value, true);
  s.ask_for_preview();
}

const std::map<std::string, float>& Player::moved_inputs() const { return state_->moved; }

void Player::fire() {
  State& s = *state_;
  ++s.preview_seed;
  if (s.decks[s.heard] && s.decks[s.heard]->engine.program())
    s.decks[s.heard]->engine.fire_triggers();
  s.ask_for_preview();
}

Player::News Player::poll() {
  State& s = *state_;
  News news;
  {
    const std::scoped_lock lock(s.mutex);
    news = std::exchange(s.news, {});
    if (s.new_watcher) s.watcher = std::move(s.new_watcher);
    news.trace_changed = s.new_preview && !s.stream;
    if (news.trace_changed) s.shown = std::move(*s.new_preview);
    s.new_preview.reset();
  }
  if (s.watcher && s.watcher->saved()) {
    news.files_changed = true;
    s.watcher.reset();
  }
  if (s.stream && s.stream->lost()) {
    news.messages.push_back(fmt::format("audio device '{}' has gone away", s.device_name));
    std::unique_ptr<DeviceStream> lost = std::move(s.stream);
    lost->reopen();  // which also stops its calls
    close_device();
    s.lost_stream = std::move(lost);
  } else if (s.lost_stream && s.lost_stream->reopen()) {
    news.messages.push_back(fmt::format("audio device '{}' is back", s.device_name));
    s.stream = std::move(s.lost_stream);
    s.restart();
  }
  if (const auto now = FileWatcher::Clock::now(); s.midi && now > s.next_midi_check) {
    s.next_midi_check = now + std::chrono::seconds(1);
    if (s.midi->lost()) {
      news.messages.push_back(fmt::format("MIDI port '{}' has gone away", s.midi->name()));
      s.midi.reset();
    }
  }
  news.inputs_moved = s.follow_midi();
  if (news.inputs_moved) s.ask_for_preview();
  if (s.stream) news.trace_changed = s.follow_sound();
  if (s.decks[kPatch]) {
    for (const std::string& node : s.decks[kPatch]->engine.collect()) {
      news.messages.push_back(describe_fault(node));
    }
    const WorkerUnderruns lost = s.decks[kPatch]->engine.drain_underruns();
    if (lost.reused_takes > 0) news.messages.push_back(describe_reuse(lost.reused_takes));
    if (!lost.failure.empty()) news.messages.push_back(lost.failure);
  }
  s.mixer.sweep();
  return news;
}

bool Player::busy() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->working || state_->wanted();
}

int Player::loads() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->loads;
}

const Trace& Player::trace() const { return state_->shown.trace; }

std::array<float, 2> Player::drain_peaks() {
  return state_->stream ? state_->mixer.drain_peaks() : state_->shown.peaks;
}

float Player::cpu_load() const {
  const State& s = *state_;
  return s.stream && s.decks[s.heard] ? s.decks[s.heard]->engine.cpu_load() : s.shown.cpu_load;
}

int Player::dropouts() const { return state_->stream ? state_->stream->dropouts() : 0; }

void Player::process(std::span<const float* const> in, std::span<float* const> out,
                     int frames) noexcept {
  state_->mixer.process(in, out, frames);
}

}  // namespace thrum::editor
