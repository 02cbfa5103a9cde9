#include "nodes/texture/splicer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "graph/node/signal_math.h"

namespace thrum {
namespace {

constexpr Range kPitches{0.25, 4};
constexpr double kShortestSeconds = 0.04;
// A fading head that is faster than the new one runs a little past the end.
constexpr double kPadSeconds = 0.1;

Tape load_tape(const Setup& setup) {
  const std::string& path = setup.paths(Splicer::kFile)[0];
  Audio audio;
  try {
    audio = read_audio(path, [&](const std::string& name) { return setup.read_file(name); });
  } catch (const Error& error) {
    setup.fail(Splicer::kFile, error.cause());
  }
  if (audio.seconds() < kShortestSeconds) {
    setup.fail(Splicer::kFile, fmt::format("'{}' is shorter than {} s", path, kShortestSeconds));
  }
  Tape tape{.rate = audio.rate, .mono = audio.mono(), .signals = {}, .routing = {-1, -1, -1}};
  const double fastest = kPitches.max * (1 + Splicer::kMaxDetune) * audio.rate / setup.rate();
  for (int port = 0; port < kFileOutputs; ++port) {
    if (!setup.used(port)) continue;
    const bool is_mono = audio.channels.size() == 1;
    if (tape.signals.empty() || !is_mono) {
      std::vector<float> samples = port == 0 || is_mono ? tape.mono : audio.channels[port - 1];
      samples.resize(samples.size() + std::lround(kPadSeconds * audio.rate));
      tape.signals.emplace_back(samples, fastest);
    }
    tape.routing[port] = static_cast<int>(tape.signals.size()) - 1;
  }
  return tape;
}

}  // namespace

float Tape::coherence(std::int64_t a, std::int64_t b, std::int64_t count) const noexcept {
  count = std::min(count, frames() - std::max(a, b));
  float product = 0;
  float energy = 1e-30F;
  for (std::int64_t i = 1; i < count; ++i) {
    const float x = mono[a + i] - mono[a + i - 1];
    const float y = mono[b + i] - mono[b + i - 1];
    product += 2 * x * y;
    energy += x * x + y * y;
  }
  return std::max(0.0F, product / energy);
}

std::vector<Param> Splicer::params(std::string file_help) {
  return {Param::file("file", 1, std::move(file_help)).required(),
          Param::signal("pitch", Unit::kRatio, 1, kPitches,
                        "The speed of playback, which moves pitch and pace together."),
          Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the sound.")};
}

std::vector<Port> Splicer::outputs() {
  return {{"out", "The mean of the file's channels."},
          {"left", "Its first channel."},
          {"right", "Its second channel, or the only one."}};
}

Splicer::Splicer(const Setup& setup)
    : tape_(setup.shared<Tape>(fmt::format("{} {} {} {}", setup.used(0), setup.used(1),
                                           setup.used(2), setup.paths(kFile)[0]),
                               [&] { return load_tape(setup); })),
      tape_frames_per_frame_(tape_->rate / setup.rate()) {}

void Splicer::continue_from(const Splicer& old) noexcept {
  const bool same = tape_->frames() == old.tape_->frames() && tape_->rate == old.tape_->rate;
  state_ = same ? old.state_ : State{};
}

Position Splicer::step_of(const Head& head) const {
  return std::llround(tape_frames_per_frame_ * state_.pitch * head.speed * kOneFrame);
}

void Splicer::splice(const Piece& piece) noexcept {
  const Position start = piece.start * kOneFrame;
  const bool fades = state_.started && start != state_.end;
  state_.fading = state_.now;
  // The part of a step by which the last piece overran carries over, so that no time is lost.
  state_.now = {start + state_.now.position - state_.end, piece.speed};
  state_.start = start;
  state_.fade_end = start + (fades ? piece.fade * kOneFrame : 0);
  state_.end = start + piece.frames * kOneFrame;
  state_.coherence = piece.coherence;
  state_.started = true;
}

// Plays up to the end of the fade or of the piece, and returns the count of frames.
int Splicer::play(const Ports& io, int begin, int stop) noexcept {
  const Position step = step_of(state_.now);
  const bool fading = state_.now.position < state_.fade_end;
  const Position left = (fading ? state_.fade_end : state_.end) - state_.now.position;
  const auto frames = static_cast<int>(std::min<Position>(stop - begin, (left + step - 1) / step));
  int last_signal = -1;
  for (int port = 0; port < kFileOutputs; ++port) {
    if (tape_->routing[port] <= last_signal) continue;
    last_signal = tape_->routing[port];
    const Pyramid& signal = tape_->signals[last_signal];
    const std::span<float> out(io.out(port).write() + begin, frames);
    const float* samples = signal.read(state_.now.position, step, out);
    if (samples != out.data()) std::copy_n(samples, frames, out.data());
    if (fading) fade(signal, out);
  }
  state_.now.position += frames * step;
  if (fading) state_.fading.position += frames * step_of(state_.fading);
  return frames;
}

void Splicer::fade(const Pyramid& signal, std::span<float> out) const noexcept {
  std::array<float, kGridFrames> scratch;
  const float* leaving = signal.read(state_.fading.position, step_of(state_.fading),
                                     std::span(scratch).first(out.size()));
  const Position step = step_of(state_.now);
  const double per_position = 1.0 / (state_.fade_end - state_.start);
  Position into = state_.now.position - state_.start;
  for (std::size_t i = 0; i < out.size(); ++i, into += step) {
    const auto rise = static_cast<float>(into * per_position);
    const float fall = 1 - rise;
    out[i] = (rise * out[i] + fall * leaving[i]) /
             std::sqrt(rise * rise + fall * fall + 2 * state_.coherence * rise * fall);
  }
}

// Applies the gain, and copies a signal that feeds several outputs.
void Splicer::finish(const Ports& io, Block block) const noexcept {
  int source = -1;
  for (int port = 0; port < kFileOutputs; ++port) {
    if (tape_->routing[port] < 0) continue;
    if (source >= 0 && tape_->routing[port] == tape_->routing[source]) {
      io.out(port).copy(io.out(source), block.frames);
    } else {
      scale(io.out(port), io.in(kGain), block.frames);
      source = port;
    }
  }
}

}  // namespace thrum
