// The list of takes. A one-shot's are rendered; a live sound's are recorded as it plays, from one
// Play or Stop to the next.
#include <algorithm>
#include <utility>

#include "base/audio/levels.h"
#include "editor/playback/player_state.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::editor {
namespace {

constexpr int kMaxUnstarredTakes = 24;
constexpr double kLongestRecordingSeconds = 30;
constexpr double kShortestRecordingSeconds = 0.2;

}  // namespace

RecentTake Player::State::describe(const Strike& played, const Program& of,
                                   const std::string& path) const {
  RecentTake take{.patch_path = path, .seed = played.seed};
  for (const Input& input : of.inputs) {
    const bool fires = played.velocities.empty() ? input.default_value != 0
                                                 : played.velocities.contains(input.name);
    const float value = holds_value(input) || fires ? controls.value_in(played, input) : 0;
    if (holds_value(input) ||
        (input.type == Input::Type::kTrigger && value != static_cast<float>(input.default_value)))
      take.inputs[input.name] = value;
  }
  return take;
}

void Player::State::add_take(RecentTake take) {
  if (peak_of(*take.audio) == 0) return;
  if (take.gesture != 0 && !takes.empty() && takes.back().gesture == take.gesture &&
      !takes.back().starred) {
    take.number = takes.back().number;
    takes.back() = std::move(take);
    return;
  }
  take.number = ++takes_made;
  takes.push_back(std::move(take));
  if (std::ranges::count(takes, false, &RecentTake::starred) > kMaxUnstarredTakes)
    takes.erase(std::ranges::find(takes, false, &RecentTake::starred));
}

// In the order in which they were played.
bool Player::State::collect_takes(News& told) {
  std::list<TakeRender> done;
  const TakeRender* plotted = nullptr;
  post([&] {
    const auto end = std::ranges::find_if_not(renders, &TakeRender::done);
    done.splice(done.end(), renders, renders.begin(), end);
    for (const TakeRender& render : done) {
      if (&render == plotted_render) plotted = std::exchange(plotted_render, nullptr);
    }
  });
  for (const TakeRender& render : done) {
    if (render.cancelled()) continue;
    told.messages.insert(told.messages.end(), render.messages().begin(), render.messages().end());
    if (!render.take().audio) continue;
    add_take(render.take());
    if (&render != plotted) continue;
    preview = render.take().plot;
    told.trace_changed = true;
  }
  return !done.empty();
}

void Player::State::follow_recording() {
  if (recording.empty() && program) {
    recorded = describe(strike, *program, requests[kPatch].levels[0].path);
    recorded_channels = program->outputs.size();
  }
  mixer.drain_recording(recording);
  // A second at a time, since it moves all the rest.
  const std::size_t most = 2 * static_cast<std::size_t>(kLongestRecordingSeconds * rate);
  if (recording.size() > most + 2 * rate)
    recording.erase(recording.begin(), recording.end() - most);
}

void Player::State::keep_recording() {
  mixer.drain_recording(recording);
  const std::vector<float> samples = std::exchange(recording, {});
  const auto sounds = [](float x) { return x != 0; };
  const std::size_t first = (std::ranges::find_if(samples, sounds) - samples.begin()) / 2;
  const std::size_t end =
      (samples.rend() - std::find_if(samples.rbegin(), samples.rend(), sounds) + 1) / 2;
  if (end < first + kShortestRecordingSeconds * rate) return;
  Audio audio{rate, std::vector<std::vector<float>>(recorded_channels)};
  for (std::size_t c = 0; c < recorded_channels; ++c) {
    audio.channels[c].resize(end - first);
    for (std::size_t i = first; i < end; ++i) audio.channels[c][i - first] = samples[2 * i + c];
  }
  RecentTake take = recorded;
  take.audio = std::make_shared<Audio>(std::move(audio));
  add_take(std::move(take));
}

RecentTake* Player::State::find_take(int number) {
  const auto found = std::ranges::find(takes, number, &RecentTake::number);
  return found != takes.end() ? &*found : nullptr;
}

const std::vector<RecentTake>& Player::takes() const { return state_->takes; }

void Player::play_take(int number) {
  State& s = *state_;
  if (s.find_take(number) == nullptr) return;
  // Stopping may add a take, and so push this one out.
  const RecentTake wanted = *s.find_take(number);
  stop();
  Audio audio = *wanted.audio;
  std::vector<const float*> channels;
  channels.reserve(audio.channels.size());
  for (std::vector<float>& channel : audio.channels) {
    if (audio.rate != s.rate) channel = resample(channel, audio.rate, s.rate);
    channels.push_back(channel.data());
  }
  const auto clip = std::make_shared<Clip>(s.rate, audio.frames());
  clip->append(channels, audio.frames());
  clip->finish();
  s.mixer.add(clip);
  if (RecentTake* take = s.find_take(number)) take->playing = clip;
  s.post([&] {
    s.plotted_render = nullptr;
    if (wanted.plot) s.new_preview = wanted.plot;
  });
  s.announce();
}

void Player::set_starred(int number, bool starred) {
  if (RecentTake* take = state_->find_take(number)) take->starred = starred;
  state_->announce();
}

void Player::recall_take(int number) {
  State& s = *state_;
  if (s.find_take(number) == nullptr) return;
  const RecentTake take = *s.find_take(number);
  InputValues values;
  for (const auto& [name, value] : take.inputs) {
    // One that varies gets its value from the seed.
    const Input* input = s.input(name);
    if (input != nullptr && !s.controls.varies(*input)) values[name] = value;
  }
  s.post([&] { s.strike = {take.seed}; });
  set(values, Then::kReplay);
}

}  // namespace thrum::editor
