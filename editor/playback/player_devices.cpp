// Opening, losing and finding again the audio device and the MIDI port, and what MIDI does.
#include <fmt/core.h>

#include <utility>

#include "editor/playback/player_state.h"

namespace thrum::editor {

// After close_stream(), on new decks.
void Player::State::restart() {
  mixer.monitor().set_rate(rate);
  live_trace = Trace(rate, kTraceSeconds);
  post([&] {
    has_stream = stream != nullptr;
    ++epoch;
  });
  for (const Lane lane : {kPatch, kAudition}) {
    if (!requests[lane].levels.empty() && (lane == kPatch || lane == heard))
      submit(lane, Start::kCarryOn);
  }
}

// Closing a device in mid-sound would click.
void Player::State::close_stream() {
  using std::chrono_literals::operator""ms;
  silence();
  retire(kAudition);
  if (stream && !stream->lost())
    std::this_thread::sleep_for(30ms + 1ms * (1000 * stream->latency_frames() / rate));
  stream.reset();
  lost_stream.reset();
  mixer.remove_retired_decks();
  mixer.remove_cut_clips();
}

void Player::State::watch_devices(News& told) {
  if (stream && stream->lost()) {
    told.messages.push_back(fmt::format("audio device '{}' has gone away", device_name));
    std::unique_ptr<DeviceStream> lost = std::move(stream);
    lost->reopen();  // which also stops its calls
    close_stream();
    restart();
    lost_stream = std::move(lost);
  } else if (lost_stream && lost_stream->reopen()) {
    told.messages.push_back(fmt::format("audio device '{}' is back", device_name));
    stream = std::move(lost_stream);
    silence();
    retire(kAudition);
    restart();
  }
  if (const auto now = FileWatcher::Clock::now(); midi && now > next_midi_check) {
    next_midi_check = now + std::chrono::seconds(1);
    if (midi->lost()) {
      told.messages.push_back(fmt::format("MIDI port '{}' has gone away", midi->name()));
      midi.reset();
    }
  }
}

// A live engine has obeyed the message already, and then the controls only follow it.
void Player::State::play_midi(std::span<const std::uint8_t> message) {
  constexpr int kNoteOn = 0x90;
  constexpr int kControlChange = 0xB0;
  constexpr int kFirstModeMessage = 120;
  if (message.size() < 3) return;
  const int kind = message[0] & 0xF0;
  if (kind == kNoteOn && message[2] > 0) midi_control = {true, message[1]};
  if (kind == kControlChange && message[1] < kFirstModeMessage) midi_control = {false, message[1]};
  if (heard != kPatch || !midi_map) return;

  Strike note;
  bool moves = false;
  bool is_live = false;
  post([&] {
    is_live = mode != Mode::kTakes && !stopped;
    for (const Event& event : midi_map->translate(message)) {
      const Input& input = program->inputs[event.input];
      if (input.type == Input::Type::kTrigger) {
        note.velocities[input.name] = event.value;
      } else if (input.from_note != Input::FromNote::kNothing) {
        note.from_note[input.name] = event.value;
      } else {
        controls.moved[input.name] = event.value;
        moves = true;
      }
    }
    if (!is_live || note.velocities.empty()) return;
    strike.seed = ++newest_seed;
    curves_start = decks[kPatch]->engine.clock();
    for (const Input& input : program->inputs) {
      if (controls.varies(input)) send(input, true);
    }
  });
  if (moves) after_change(Then::kReplay);
  if (!is_live && !note.velocities.empty()) fire(std::move(note));
}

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

bool Player::has_midi_port() const { return state_->midi != nullptr; }

void Player::poll_midi() {
  state_->mixer.echo_midi([this](auto message) { state_->play_midi(message); });
}

std::optional<MidiControl> Player::drain_midi_control() {
  return std::exchange(state_->midi_control, {});
}

void Player::send_midi(std::span<const std::uint8_t> message) noexcept {
  state_->mixer.send_midi(message);
}

int Player::dropouts() const { return state_->stream ? state_->stream->dropouts() : 0; }

}  // namespace thrum::editor
