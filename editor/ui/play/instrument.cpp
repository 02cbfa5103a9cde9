#include "editor/ui/play/instrument.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/playback/take.h"

namespace thrum::editor {
namespace {

using Then = Player::Then;
using Type = Input::Type;

constexpr std::size_t kCurvePoints = 129;
constexpr double kRecordedPointsPerSecond = 50;

// One that follows MIDI notes is played, and no preset or mutation holds it.
bool is_setting(const Input& input) {
  return holds_value(input) && input.from_note == Input::FromNote::kNothing;
}

// For the patch, where a value that was typed keeps all its digits.
std::string written(const Input& input, float value) {
  return input.type == Type::kChoice ? spell_input(input, value)
                                     : spell_exactly(as_param(input), value);
}

const char* midi_key(const Input& input) { return input.type == Type::kTrigger ? "note" : "cc"; }

}  // namespace

Instrument::Instrument(Session& session, std::uint64_t seed) : session_(session), random_(seed) {
  session.listen([this](Session::Change change) { follow(change); });
  player().listen([this] { announce(); });
}

void Instrument::announce() {
  for (const auto& listener : listeners_) listener();
}

void Instrument::follow(Session::Change change) {
  using Change = Session::Change;
  if (change == Change::kOpened && openings_ != player().openings()) {
    openings_ = player().openings();
    locks_.clear();
    shown_curve_.clear();
    learning_.clear();
    side_ = 0;
    other_side_.reset();
    armed_ = false;
    dragged_.clear();
  }
  if (change != Change::kTraced && change != Change::kNotice && change != Change::kSelected)
    announce();
}

const Input* Instrument::input(const std::string& name) const {
  const auto found = std::ranges::find(session_.inputs(), name, &Input::name);
  return found != session_.inputs().end() ? &*found : nullptr;
}

void Instrument::hear_patch() {
  if (!session_.auditioned().empty()) session_.audition("");
}

bool Instrument::edit_patch(const std::string& name, const Session::Edit& change) {
  if (session_.depth() == 1) return session_.edit(name, change);
  session_.notify("these inputs belong to the whole patch, so leave the sub-patch first");
  return false;
}

void Instrument::fire(const Input& trigger) {
  hear_patch();
  player().set(trigger.name, trigger.default_value > 0 ? trigger.default_value : 1, true);
}

void Instrument::set(const InputValues& values, Then then) {
  hear_patch();
  player().set(values, then);
}

void Instrument::vary(const std::function<void(Controls&)>& change) {
  hear_patch();
  player().vary(change);
}

void Instrument::type(const Input& input, const std::string& text) {
  try {
    const std::size_t to = text.find(" to ");
    if (to == std::string::npos && holds_value(input))
      return set({{input.name, input.parse(text)}});
    const float low = input.parse(text.substr(0, to));
    const float high = to == std::string::npos ? low : input.parse(text.substr(to + 4));
    vary([&](Controls& next) { next.set_range(input, {low, high}); });
  } catch (const Error& error) {
    session_.notify(error.cause());
    announce();
  }
}

bool Instrument::can_reset() const {
  return !std::ranges::all_of(session_.inputs(),
                              [&](const Input& input) { return controls().is_default(input); });
}

void Instrument::reset() {
  vary([](Controls& next) { next = {}; });
}

void Instrument::keep() {
  edit_patch("Keep inputs", [&](Draft& draft) {
    for (const Input& input : session_.inputs()) {
      const float value = controls().value(input);
      if (value != static_cast<float>(input.default_value))
        set_value(draft, {input.name, "default"}, written(input, value));
    }
  });
}

void Instrument::stop() {
  hear_patch();
  player().stop();
}

void Instrument::set_armed(bool armed) {
  armed_ = armed;
  dragged_.clear();
  if (armed) session_.notify("drag a knob or the pad; the drag is recorded as a curve");
  announce();
}

void Instrument::drag(const InputValues& values) {
  if (!armed_) return set(values);
  const bool first = dragged_.empty();
  if (first) {
    drag_start_ = Clock::now();
    moved_before_drag_ = controls().moved;
    player().vary(
        [&](Controls& next) {
          for (const auto& [name, value] : values) {
            if (const Input* moved = input(name)) next.clear_variation(*moved);
          }
        },
        Then::kCarryOn);
  }
  const std::chrono::duration<double> elapsed = Clock::now() - drag_start_;
  for (const auto& [name, value] : values) dragged_[name].push_back({elapsed.count(), value});
  set(values, first ? Then::kFire : Then::kCarryOn);
}

void Instrument::end_drag() {
  if (dragged_.empty()) return;
  const double elapsed = std::chrono::duration<double>(Clock::now() - drag_start_).count();
  const double seconds = std::clamp(elapsed, 0.05, kLongestTakeSeconds);
  const std::size_t points =
      std::max<std::size_t>(kCurvePoints, seconds * kRecordedPointsPerSecond);
  armed_ = false;
  shown_curve_ = dragged_.begin()->first;
  hear_patch();
  player().vary(
      [&](Controls& next) {
        next.moved = moved_before_drag_;
        for (const auto& [name, samples] : std::exchange(dragged_, {})) {
          InputCurve curve{seconds, {}};
          for (std::size_t i = 0; i < points; ++i) {
            const double time = std::min(elapsed, seconds) * i / (points - 1);
            const auto after = std::ranges::upper_bound(samples, time, {}, &Sample::seconds);
            curve.values.push_back((after == samples.begin() ? after : after - 1)->value);
          }
          if (const Input* moved = input(name)) next.set_curve(*moved, std::move(curve));
        }
      },
      Then::kFire);
}

void Instrument::toggle_range(const Input& input) {
  vary([&](Controls& next) {
    if (next.range(input)) return next.clear_variation(input);
    const double at = scale_of(input).position(next.value(input));
    const double reach = input.type == Type::kChoice    ? 1
                         : input.type == Type::kTrigger ? 0.4
                                                        : 0.15;
    next.set_range(input, {value_at(input, at - reach), value_at(input, at + reach)});
  });
}

void Instrument::toggle_curve(const Input& input) {
  const bool shown = std::exchange(shown_curve_, input.name) == input.name;
  if (controls().curve(input) && !shown) return announce();
  // As long as the sound is, to begin with.
  double seconds = 4;
  if (player().plays_takes() && !player().takes().empty()) {
    const Audio& audio = *player().takes().back().audio;
    seconds = std::max(0.05, parse_quantity(spell_number(audible_frames(audio) / audio.rate, 2)));
  }
  vary([&](Controls& next) {
    if (next.curve(input)) return next.clear_variation(input);
    next.set_curve(input, {seconds, std::vector(kCurvePoints, next.value(input))});
  });
}

const Input* Instrument::shown_curve() const {
  const Input* shown = input(shown_curve_);
  return shown != nullptr && controls().curve(*shown) ? shown : nullptr;
}

bool Instrument::locked(const Input& input) const {
  const auto found = locks_.find(input.name);
  if (found != locks_.end()) return found->second;
  return !is_setting(input) || player().sustaining_inputs().contains(input.name);
}

void Instrument::toggle_lock(const Input& input) {
  locks_[input.name] = !locked(input);
  announce();
}

bool Instrument::can_mutate() const {
  return std::ranges::any_of(session_.inputs(), [&](const Input& input) { return !locked(input); });
}

void Instrument::mutate() {
  InputValues values;
  for (const Input& input : session_.inputs()) {
    if (!locked(input))
      values[input.name] = mutated(input, controls().value(input), mutation, random_);
  }
  set(values, Then::kFire);
}

void Instrument::switch_side() {
  const Controls other = other_side_.value_or(controls());
  other_side_ = controls();
  side_ = 1 - side_;
  vary([&](Controls& next) { next = other; });
}

int Instrument::preset() const {
  const std::vector<Preset>& presets = session_.presets();
  const auto found = std::ranges::find_if(presets, [&](const Preset& preset) {
    for (std::size_t i = 0; i < preset.values.size(); ++i) {
      const Input& input = session_.inputs()[i];
      if (holds_value(input) && preset.values[i] &&
          static_cast<float>(*preset.values[i]) != controls().value(input))
        return false;
    }
    return true;
  });
  return found == presets.end() ? -1 : found - presets.begin();
}

void Instrument::play_preset(int index) {
  const Preset& preset = session_.presets().at(index);
  InputValues values;
  for (std::size_t i = 0; i < preset.values.size(); ++i) {
    if (preset.values[i]) values[session_.inputs()[i].name] = *preset.values[i];
  }
  set(values);
}

// With every value, so that it stays what it is when the defaults change.
void Instrument::save_preset(const std::string& name) {
  Yaml preset = map_of();
  for (const Input& input : session_.inputs()) {
    if (!is_setting(input)) continue;
    entry(preset, input.name) = scalar(written(input, controls().value(input)));
  }
  const bool replaces =
      std::ranges::find(session_.presets(), name, &Preset::name) != session_.presets().end();
  if (edit_patch("Save preset",
                 [&](Draft& draft) { entry(draft.section("presets"), name) = preset; }) &&
      replaces)
    session_.notify(fmt::format("the preset '{}' was replaced; Undo brings it back", name));
}

void Instrument::remove_preset(const std::string& name) {
  edit_patch("Delete preset", [&](Draft& draft) {
    erase(draft.section("presets"), name);
    if (draft.section("presets").keys.empty()) erase(draft.change(), "presets");
  });
}

void Instrument::toggle_learning(const Input& input) {
  if (input.type == Type::kNumber && !std::isfinite(input.range.max - input.range.min)) {
    return session_.notify(fmt::format(
        "a MIDI knob sweeps an input's range, so give '{}' a min and a max in the graph",
        input.name));
  }
  learning_ = learning_ == input.name ? "" : input.name;
  player().drain_midi_control();
  if (!learning_.empty()) {
    session_.notify(!player().has_midi_port()
                        ? "choose a MIDI input first, in Sound, Audio and MIDI Settings"
                    : input.type == Type::kTrigger ? "press the key for " + input.name
                                                   : "turn the knob for " + input.name);
  }
  announce();
}

void Instrument::poll_learning() {
  const Input* wanted = input(learning_);
  const std::optional<MidiControl> control = player().drain_midi_control();
  if (wanted == nullptr || !control || control->is_note != (wanted->type == Type::kTrigger)) return;
  learning_.clear();
  const Input learnt = *wanted;
  const bool done = edit_patch("MIDI learn", [&](Draft& draft) {
    const auto diagram = draft.diagram();
    for (const Input& other : session_.inputs()) {
      if (!control->is_note && other.cc == control->number)
        draft.clear(diagram->at(other.name), "cc");
    }
    draft.value(diagram->at(learnt.name), midi_key(learnt)) =
        scalar(std::to_string(control->number));
  });
  if (done) {
    session_.notify(fmt::format("{} {} now plays {}", control->is_note ? "note" : "controller",
                                control->number, learnt.name));
  }
  announce();
}

void Instrument::forget_midi(const Input& input) {
  edit_patch("Forget MIDI", [&](Draft& draft) {
    const auto diagram = draft.diagram();
    draft.clear(diagram->at(input.name), midi_key(input));
  });
}

void Instrument::star_latest_take() {
  if (player().takes().empty()) return;
  const RecentTake& latest = player().takes().back();
  player().set_starred(latest.number, !latest.starred);
}

int Instrument::undelivered_stars() const {
  return std::ranges::count_if(player().takes(), [&](const RecentTake& take) {
    return take.starred && !delivered_.contains(take.audio);
  });
}

std::string signature_of(const std::vector<Input>& inputs) {
  std::string signature;
  for (const Input& input : inputs) {
    signature += fmt::format(
        "{} {} {} {} {} {} {} {} {}\n", input.name, static_cast<int>(input.type),
        describe(input.range), static_cast<int>(input.unit), input.default_value,
        alternatives(input.options), input.cc.value_or(-1), input.note.value_or(-1), input.about);
  }
  return signature;
}

}  // namespace thrum::editor
