#include "runtime/hosts/plugin/adapter.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/limits.h"
#include "nodes/registry.h"
#include "runtime/offline/audio_feed.h"

namespace thrum::plugin {
namespace {

using Kind = Parameter::Kind;

// Hides the steps of a turning knob. A score's controllers glide as long.
constexpr double kGlideSeconds = 0.01;
// When this many events wait, the block is played up to the latest.
constexpr std::size_t kMaxWaitingEvents = 256;

int glide_frames_at(double rate) { return static_cast<int>(kGlideSeconds * rate); }

// The adapter keeps the files, since an export may replace the binary before the rate changes.
FileReader reader_of(std::map<std::string, std::string> files) {
  const auto shared = std::make_shared<const decltype(files)>(std::move(files));
  return [shared](const std::string& path) {
    const auto file = shared->find(path);
    if (file == shared->end()) throw Error(fmt::format("the plug-in does not hold '{}'", path));
    return file->second;
  };
}

template <class Sample>
void point_at(std::vector<Sample*>& channels, std::span<Sample* const> given) {
  for (std::size_t i = 0; i < channels.size(); ++i) {
    channels[i] = i < given.size() ? given[i] : nullptr;
  }
}

template <class Sample>
void advance(std::vector<Sample*>& channels, int frames) {
  for (Sample*& channel : channels) {
    if (channel != nullptr) channel += frames;
  }
}

}  // namespace

// Hosts make instances just to look at them, so the first is an offline one, which starts no
// worker.
Adapter::Adapter(std::string patch_path, FileReader read, double rate)
    : patch_path_(std::move(patch_path)),
      read_(std::move(read)),
      program_(compile(rate)),
      parameters_(parameters_of(*program_)),
      parameter_of_input_(program_->inputs.size(), -1),
      slots_(parameters_.size()),
      instance_(program_, 0, RenderMode::kOffline),
      midi_(program_->inputs, glide_frames_at(rate)),
      in_(count_audio_inputs(*program_)),
      out_(program_->outputs.size()) {
  for (int i = 0; i < std::ssize(parameters_); ++i) {
    const Parameter& parameter = parameters_[i];
    slots_[i].value = slots_[i].played = parameter.default_value;
    if (parameter.input >= 0) parameter_of_input_[parameter.input] = i;
    if (parameter.kind == Kind::kSeed) seed_parameter_ = i;
  }
  events_.reserve(kMaxWaitingEvents);
  endless_ = instance_.endless();
}

Adapter::Adapter(Package package)
    : Adapter(package.patch, reader_of(std::move(package.files)), kReferenceRate) {
  tail_ms_ = package.tail_ms;
}

std::shared_ptr<const Program> Adapter::compile(double rate) const {
  if (!(rate >= kMinRate && rate <= kMaxRate)) {
    throw Error(fmt::format("the rate must be {} to {} Hz, not {}", kMinRate, kMaxRate, rate));
  }
  return compile_file(patch_path_, builtin_nodes(), {.rate = rate, .read = read_});
}

void Adapter::set_rate(double rate) {
  if (rate == program_->rate) return;
  ready_ = false;
  program_ = compile(rate);
  midi_ = MidiMap(program_->inputs, glide_frames_at(rate));
}

void Adapter::activate() {
  if (!ready_) instance_ = Instance(program_, static_cast<std::uint64_t>(value(seed_parameter_)));
  ready_ = true;
  reset();
}

bool Adapter::has_note_input() const {
  return in_.empty() || std::ranges::any_of(program_->inputs, takes_midi);
}

std::optional<std::uint32_t> Adapter::tail_frames() const noexcept {
  if (endless_ || tail_ms_ < 0) return std::nullopt;
  return static_cast<std::uint32_t>(std::min(std::ceil(tail_ms_ * program_->rate / 1000), 2e9));
}

int Adapter::find(std::uint32_t id) const noexcept {
  const auto found = std::ranges::find(parameters_, id, &Parameter::id);
  return found != parameters_.end() ? static_cast<int>(found - parameters_.begin()) : -1;
}

int Adapter::parameter_of_controller(int controller) const noexcept {
  for (int input = 0; input < std::ssize(parameter_of_input_); ++input) {
    if (midi_.controller(input) == controller) return parameter_of_input_[input];
  }
  return -1;
}

std::vector<double> Adapter::values() const {
  std::vector<double> values(slots_.size());
  std::ranges::transform(slots_, values.begin(),
                         [](const Slot& slot) { return slot.value.load(); });
  return values;
}

void Adapter::restore(int parameter, double value) noexcept {
  slots_[parameter].value = value;
  restored_ = true;
}

void Adapter::reset() noexcept {
  for (Slot& slot : slots_) slot.played = slot.value;
  midi_.adopt(no_notes_);
  restart();
  endless_ = instance_.endless();
}

void Adapter::restart() noexcept {
  instance_.restart(static_cast<std::uint64_t>(slots_[seed_parameter_].played));
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    if (parameters_[i].kind != Kind::kNumber && parameters_[i].kind != Kind::kChoice) continue;
    instance_.set(parameters_[i].input, static_cast<float>(slots_[i].played));
  }
}

void Adapter::begin(std::span<const float* const> in, std::span<float* const> out,
                    int frames) noexcept {
  point_at(in_, in);
  point_at(out_, out);
  spare_out_ = ready_ ? out.subspan(std::min(out.size(), out_.size())) : out;
  frames_ = std::max(frames, 0);
  played_ = now_ = 0;
  if (ready_) instance_.set_render_mode(offline_ ? RenderMode::kOffline : RenderMode::kRealtime);
  if (!restored_.exchange(false)) return;
  for (int i = 0; i < std::ssize(slots_); ++i) apply(i, slots_[i].value);
}

// An event that is out of order is late rather than lost. One just past the block, where Ardour
// puts the last point of automation, acts on the first frame of the next.
void Adapter::seek(std::int64_t frame) noexcept {
  now_ = static_cast<int>(std::clamp<std::int64_t>(frame, now_, frames_));
}

void Adapter::set(std::int64_t frame, int parameter, double value) noexcept {
  const Parameter& declared = parameters_[parameter];
  if (!std::isfinite(value)) return;
  if (declared.kind == Kind::kChoice && std::round(value) != declared.constrain(value)) return;
  seek(frame);
  const double before = slots_[parameter].played;
  slots_[parameter].value = value;
  apply(parameter, value);
  if (declared.kind == Kind::kTrigger && value > 0 && before <= 0) {
    add({now_, declared.input, static_cast<float>(value)});
  } else if (declared.kind == Kind::kPreset && value != before) {
    apply_preset(static_cast<std::size_t>(declared.constrain(value)));
  }
}

// Hosts repeat values. Only a change counts, or it would undo a note and prolong a glide.
void Adapter::apply(int parameter, double value) noexcept {
  if (std::exchange(slots_[parameter].played, value) == value) return;
  tail_is_stale_ = true;
  const Parameter& declared = parameters_[parameter];
  if (declared.kind == Kind::kSeed) {
    play_earlier_events();
    restart();
  } else if (declared.kind == Kind::kNumber || declared.kind == Kind::kChoice) {
    const int ramp_frames = declared.kind == Kind::kNumber ? glide_frames() : 0;
    add({now_, declared.input, static_cast<float>(value), ramp_frames});
  }
}

void Adapter::apply_preset(std::size_t option) noexcept {
  for (int i = 0; i < std::ssize(slots_); ++i) {
    const std::optional<double> value = parameters_[i].value_in_preset(option);
    if (!value) continue;
    slots_[i].value = *value;
    mark_changed(i);
    apply(i, *value);
  }
}

// Silence begins only on the engine's grid, so the answer does not depend on the host's blocks.
int Adapter::glide_frames() noexcept {
  if (instance_.silent() || instance_.clock() % kMaxFrames + now_ - played_ >= kMaxFrames) {
    play_earlier_events();
  }
  return at_start() || instance_.silent() ? 0 : glide_frames_at(program_->rate);
}

void Adapter::midi(std::int64_t frame, std::span<const std::uint8_t> message) noexcept {
  seek(frame);
  for (Event event : midi_.translate(message, now_)) {
    // As in a score, controllers at the very start set the scene and do not glide.
    if (at_start()) event.ramp_frames = 0;
    add(event);
    // A held note may make the patch endless, and is no reason to change the tail.
    const bool from_controller = event.note.action == Note::Action::kNone;
    tail_is_stale_ = tail_is_stale_ || from_controller || endless_;
    if (!from_controller) continue;
    const int moved = parameter_of_input_[event.input];
    slots_[moved].value = slots_[moved].played = parameters_[moved].constrain(event.value);
    mark_changed(moved);
  }
}

void Adapter::note(std::int64_t frame, bool on, int channel, int key, double velocity) noexcept {
  if (channel < 0 || channel > 15 || key < 0 || key > 127 || (on && std::isnan(velocity))) return;
  const double level = on ? std::clamp(std::round(127 * velocity), 1.0, 127.0) : 0;
  midi(frame, std::array{static_cast<std::uint8_t>((on ? 0x90 : 0x80) | channel),
                         static_cast<std::uint8_t>(key), static_cast<std::uint8_t>(level)});
}

void Adapter::end() noexcept {
  play(frames_, events_.size());
  for (float* channel : spare_out_) {
    if (channel != nullptr) std::fill_n(channel, frames_, 0.0F);
  }
  if (std::exchange(tail_is_stale_, false)) endless_ = instance_.endless();
}

void Adapter::add(const Event& event) noexcept {
  if (events_.size() == kMaxWaitingEvents) play_earlier_events();
  if (events_.size() == kMaxWaitingEvents) play(now_, events_.size());
  events_.push_back(event);
}

// Plays up to the present frame, whose own events go on waiting.
void Adapter::play_earlier_events() noexcept {
  play(now_, std::ranges::lower_bound(events_, now_, {}, &Event::frame) - events_.begin());
}

void Adapter::play(int until, std::size_t event_count) noexcept {
  const std::span due(events_.data(), event_count);
  for (Event& event : due) event.frame -= played_;
  const int frames = until - std::exchange(played_, until);
  instance_.process(in_, out_, ready_ ? frames : 0, due);
  advance(in_, frames);
  advance(out_, frames);
  events_.erase(events_.begin(), events_.begin() + std::ssize(due));
}

}  // namespace thrum::plugin
