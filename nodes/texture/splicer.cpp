#include "nodes/texture/splicer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "graph/node/signal_math.h"

namespace thrum {
namespace {

constexpr Range kPitches{0.25, 4};
constexpr double kMinSeconds = 0.04;
// A fading playhead that is faster than the new one runs a little past the end.
constexpr double kPadSeconds = 0.1;

SpliceSource load_source(const Setup& setup) {
  const std::string& path = setup.paths(Splicer::kFile)[0];
  const Audio audio = load_audio(setup, path, Splicer::kFile);
  if (audio.seconds() < kMinSeconds) {
    setup.fail(Splicer::kFile, fmt::format("'{}' is shorter than {} s", path, kMinSeconds));
  }
  SpliceSource source{
      .rate = audio.rate, .mono = audio.mono(), .signals = {}, .routing = {-1, -1, -1}};
  const double max_rate = kPitches.max * (1 + Splicer::kMaxDetune) * audio.rate / setup.rate();
  for (int port = 0; port < kFileOutputs; ++port) {
    if (!setup.used(port)) continue;
    const bool is_mono = audio.channels.size() == 1;
    if (source.signals.empty() || !is_mono) {
      std::vector<float> samples = port == 0 || is_mono ? source.mono : audio.channels[port - 1];
      samples.resize(samples.size() + std::lround(kPadSeconds * audio.rate));
      source.signals.emplace_back(samples, max_rate);
    }
    source.routing[port] = static_cast<int>(source.signals.size()) - 1;
  }
  return source;
}

}  // namespace

float SpliceSource::coherence(std::int64_t a, std::int64_t b, std::int64_t count) const noexcept {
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

ParamList Splicer::params(std::string file_help) {
  return {{kFile, Param::file("file", 1, std::move(file_help)).required()},
          {kPitch, Param::signal("pitch", Unit::kRatio, 1, kPitches,
                                 "The speed of playback, which changes pitch and tempo together.")},
          {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the sound.")}};
}

std::vector<Port> Splicer::outputs() {
  return {{"out", "The mean of the file's channels."},
          {"left", "Its first channel."},
          {"right", "Its second channel, or the only one."}};
}

Splicer::Splicer(const Setup& setup)
    : source_(setup.shared<SpliceSource>(fmt::format("{} {} {} {}", setup.used(0), setup.used(1),
                                                     setup.used(2), setup.paths(kFile)[0]),
                                         [&] { return load_source(setup); })),
      source_frames_per_frame_(source_->rate / setup.rate()) {}

void Splicer::continue_from(const Splicer& old) noexcept {
  const bool same =
      source_->frames() == old.source_->frames() && source_->rate == old.source_->rate;
  state_ = same ? old.state_ : State{};
}

Position Splicer::step_of(const Playhead& playhead) const {
  return std::llround(source_frames_per_frame_ * state_.pitch * playhead.speed * kOneFrame);
}

void Splicer::splice(const SpliceSegment& segment) noexcept {
  const Position start = segment.start * kOneFrame;
  const bool fades = state_.started && start != state_.end;
  state_.fading = state_.now;
  // The part of a step by which the last segment overran carries over, so that no time is lost.
  state_.now = {start + state_.now.position - state_.end, segment.speed};
  state_.start = start;
  state_.fade_end = start + (fades ? segment.fade * kOneFrame : 0);
  state_.end = start + segment.frames * kOneFrame;
  state_.coherence = segment.coherence;
  state_.started = true;
}

// Plays up to the end of the fade or of the segment, and returns the count of frames.
int Splicer::play(const Ports& io, int begin, int stop) noexcept {
  const Position step = step_of(state_.now);
  const bool fading = state_.now.position < state_.fade_end;
  const Position left = (fading ? state_.fade_end : state_.end) - state_.now.position;
  const auto frames = static_cast<int>(std::min<Position>(stop - begin, (left + step - 1) / step));
  int last_signal = -1;
  for (int port = 0; port < kFileOutputs; ++port) {
    if (source_->routing[port] <= last_signal) continue;
    last_signal = source_->routing[port];
    const Pyramid& signal = source_->signals[last_signal];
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
  const float* outgoing = signal.read(state_.fading.position, step_of(state_.fading),
                                      std::span(scratch).first(out.size()));
  const Position step = step_of(state_.now);
  const double per_position = 1.0 / (state_.fade_end - state_.start);
  Position into = state_.now.position - state_.start;
  for (std::size_t i = 0; i < out.size(); ++i, into += step) {
    const auto rise = static_cast<float>(into * per_position);
    const float fall = 1 - rise;
    out[i] = (rise * out[i] + fall * outgoing[i]) /
             std::sqrt(rise * rise + fall * fall + 2 * state_.coherence * rise * fall);
  }
}

// Applies the gain, and copies a signal that feeds several outputs.
void Splicer::finish(const Ports& io, Block block) const noexcept {
  int source = -1;
  for (int port = 0; port < kFileOutputs; ++port) {
    if (source_->routing[port] < 0) continue;
    if (source >= 0 && source_->routing[port] == source_->routing[source]) {
      io.out(port).copy(io.out(source), block.frames);
    } else {
      scale(io.out(port), io.in(kGain), block.frames);
      source = port;
    }
  }
}

}  // namespace thrum
