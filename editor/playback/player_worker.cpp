// Each lane has a mailbox of one request, so the worker always compiles the newest.
#include <algorithm>
#include <utility>

#include "editor/playback/player_state.h"
#include "runtime/locate.h"
#include "runtime/score/score.h"

namespace thrum::editor {
namespace {

using namespace std::chrono_literals;

// A drag replays no faster than this, or it would buzz. Its first change is heard at once.
constexpr auto kReplayInterval = 100ms;
// Replays that come closer together than this leave one take between them.
constexpr auto kGesturePause = 700ms;

}  // namespace

bool Player::State::interrupted() const {
  return closing || jobs[kPatch] || jobs[kAudition] || !strikes.empty() || changed;
}

void Player::State::work() {
  for (Lock lock(mutex); !closing;) {
    working = true;
    bool worked = true;
    try {
      worked = work_once(lock);
    } catch (const std::exception& error) {
      if (!lock) lock.lock();
      news.messages.emplace_back(error.what());
    }
    if (!lock) lock.lock();
    working = false;
    if (worked) continue;
    if (changed) {
      wake.wait_until(lock, last_replay + kReplayInterval);
    } else {
      wake.wait(lock);
    }
  }
}

// It may leave the mutex unlocked, if it finds something to do.
bool Player::State::work_once(Lock& lock) {
  const bool due = !strikes.empty() ||
                   (changed && (!wants_replay || Clock::now() >= last_replay + kReplayInterval));
  // Edits that come faster than they compile are heard on the way.
  const bool responds_first = std::exchange(just_compiled, false) && due && built_epoch == epoch;
  if (jobs[kPatch] && !responds_first) {
    const Job job = *std::exchange(jobs[kPatch], {});
    lock.unlock();
    compile_patch(job);
    just_compiled = true;
  } else if (due) {
    std::optional<Strike> fired;
    if (!strikes.empty()) {
      fired = std::move(strikes.front());
      strikes.pop_front();
    }
    changed = false;
    respond(lock, fired, std::exchange(wants_replay, false));
  } else if (const auto audition = std::exchange(jobs[kAudition], {})) {
    lock.unlock();
    compile_audition(*audition);
  } else if (!changed && std::exchange(wants_preview, false)) {
    render(lock);
  } else {
    return false;
  }
  return true;
}

void Player::State::compile_patch(const Job& job) {
  auto files = std::make_unique<FileWatcher>();
  Build built =
      build(job.request, registry,
            {.rate = job.deck->rate, .read = files->start_reading(), .locate = locate_or_suggest});
  if (built.program && job.deck->loaded) {
    job.deck->engine.load(built.program);
    job.deck->probed = built.probed;
  }
  if (built.program || built_epoch != job.epoch) {
    builds[kPatch] = built;
    built_path = job.request.levels[0].path;
    built_epoch = job.epoch;
    forecaster.reset();
  }
  std::set<std::string> found;
  if (built.program) {
    forecaster.emplace(built.unprobed, 0, RenderMode::kOffline);
    found = find_sustaining();
  }
  post([&] {
    loads += built.program ? 1 : 0;
    changed = true;
    if (job.epoch != epoch) return;
    if (built.program) {
      new_program = built.unprobed;
      sustaining = std::move(found);
      // Stop, which brings a new deck, may have come meanwhile.
      if (job.deck == decks[kPatch] && job.start == Start::kAfresh) strikes.push_front({});
      if (job.deck == decks[kPatch] && job.start == Start::kReplay) wants_replay = true;
    }
    // The faults of a text that has changed again would be marked in the wrong places.
    if (!jobs[kPatch]) news.build = std::move(built);
    new_watcher = std::move(files);
  });
}

void Player::State::compile_audition(const Job& job) {
  const Build& built = builds[kAudition] =
      build(job.request, registry, {.rate = job.deck->rate, .locate = locate_or_suggest});
  if (built.program) {
    LiveEngine& engine = job.deck->engine;
    engine.load(built.program, LiveEngine::IfSilent::kReplay);
    if (!job.deck->loaded.exchange(true) && engine.endless()) engine.fire_triggers();
  }
  post([&] {
    if (!built.program) news.messages.push_back(built.faults.at(0).cause);
    wants_preview = true;
  });
}

// From the defaults.
std::set<std::string> Player::State::find_sustaining() {
  std::set<std::string> names;
  if (forecaster->endless()) return names;
  const std::vector<Input>& inputs = forecaster->program().inputs;
  for (int i = 0; i < std::ssize(inputs); ++i) {
    if (inputs[i].type != Input::Type::kNumber) continue;
    forecaster->set(i, scale_of(inputs[i]).max);
    if (forecaster->endless()) names.insert(inputs[i].name);
    forecaster->set(i, inputs[i].default_value);
  }
  return names;
}

Player::State::Mode Player::State::forecast() {
  const Program& patch = forecaster->program();
  bool listens = false;
  bool gated = false;
  for (int i = 0; i < std::ssize(patch.inputs); ++i) {
    const Input& input = patch.inputs[i];
    listens = listens || input.type == Input::Type::kAudio;
    gated = gated || input.from_note == Input::FromNote::kGate;
    if (holds_value(input)) forecaster->set(i, controls.last_value(input));
  }
  if (listens || forecaster->endless() || patch.duration_seconds > kLongestTakeSeconds)
    return Mode::kEndless;
  return gated ? Mode::kHeldNotes : Mode::kTakes;
}

void Player::State::respond(Lock& lock, const std::optional<Strike>& fired, bool replay) {
  wants_preview = true;
  if (built_epoch != epoch || !forecaster || !decks[kPatch]) return;
  const Mode before = std::exchange(mode, forecast());
  decks[kPatch]->live = mode != Mode::kTakes;
  if (mode != Mode::kEndless) stopped = false;
  replay = replay && !fired && heard == kPatch;
  if (mode == Mode::kTakes) {
    if (fired || replay) start_take(fired.value_or(strike), replay, heard == kPatch);
    return;
  }
  if (before == Mode::kTakes) mixer.cut_clips();
  // With no device there is nothing to record, so each new seed is rendered instead.
  if (fired && fired->seed != 0 && !has_stream) start_take(*fired, false, false);
  if (!stopped) play_live(lock, fired, replay);
}

void Player::State::play_live(Lock& lock, const std::optional<Strike>& fired, bool replay) {
  const std::shared_ptr<Deck> deck = decks[kPatch];
  const Build& built = builds[kPatch];
  const bool first = !deck->loaded;
  // Stop may have brought a new deck while the latest version was being compiled.
  if (deck->engine.program() != built.program) {
    lock.unlock();
    deck->engine.load(built.program);
    lock.lock();
    deck->probed = built.probed;
    deck->loaded = true;
    if (deck != decks[kPatch]) return;
  }
  const bool fires =
      fired || (first && mode == Mode::kEndless) || (replay && !forecaster->endless());
  if (fires) curves_start = deck->engine.clock();
  const std::vector<Input>& inputs = built.program->inputs;
  for (const Input& input : inputs) {
    if (!controls.is_default(input)) send(input, !first);
  }
  if (!fires) return;
  if (!fired) last_replay = Clock::now();
  for (const Event& event : controls.score(fired.value_or(strike), inputs, deck->rate).events) {
    const Input& input = inputs[event.input];
    if (input.type == Input::Type::kTrigger) deck->engine.set(input.name, event.value);
  }
}

// A new hit lets earlier ones ring on, and a replay takes their place.
void Player::State::start_take(const Strike& played, bool is_replay, bool audible) {
  const Clock::time_point now = Clock::now();
  if (!is_replay || !gesture_is_replay || now > last_replay + kGesturePause) ++gesture;
  gesture_is_replay = is_replay;
  if (is_replay) last_replay = now;
  std::size_t newer = renders.size();
  for (TakeRender& render : renders) {
    if (render.gesture() == gesture || newer-- > kMaxSoundingTakes) render.cancel();
  }

  const std::shared_ptr<const Program>& sound = builds[kPatch].unprobed;
  const auto clip = std::make_shared<Clip>(sound->rate, kLongestTakeSeconds * sound->rate);
  RecentTake take = describe(played, *sound, built_path);
  take.gesture = gesture;
  take.playing = clip;
  if (audible) {
    mixer.cut_clips(is_replay || !has_stream ? 0 : kMaxSoundingTakes - 1);
    mixer.add(clip);
  }
  renders.emplace_back(std::move(take), sound, controls.score(played, sound->inputs, sound->rate),
                       clip);
  wants_preview = builds[kPatch].probed || heard == kAudition;
  plotted_render = &renders.back();
}

void Player::State::render(Lock& lock) {
  if (plots_live()) return;
  plotted_render = nullptr;
  const Build& built = builds[heard];
  std::optional<Preview> rendered = Preview{Trace(kReferenceRate, kTraceSeconds)};
  if (built.program) {
    const Strike played = heard == kPatch ? strike : Strike{};
    const Score score = (heard == kPatch ? controls : Controls{})
                            .score(played, built.program->inputs, built.program->rate);
    lock.unlock();
    rendered = render_preview(built, score, played.seed, [this] {
      const std::scoped_lock asking(mutex);
      return interrupted() || wants_preview;
    });
    lock.lock();
  }
  if (rendered) new_preview = std::make_shared<Preview>(std::move(*rendered));
  if (!rendered) wants_preview = true;
}

}  // namespace thrum::editor
