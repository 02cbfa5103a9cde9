// limiter: keeps a sound under a ceiling by turning it down just before each peak.
#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/effects/delay_line.h"
#include "nodes/dsp/effects/limiter_gain.h"

namespace thrum {
namespace {

enum { kIn, kLeft, kRight, kCeiling, kRelease, kLookahead };

// Half a period of 25 Hz, so that the gain does not ripple with, and distort, a low tone.
constexpr double kHoldSeconds = 0.02;

class Limiter final : public BufferedNode<Limiter> {
 public:
  explicit Limiter(const Setup& setup)
      : rate_(setup.rate()),
        used_{setup.used(0), setup.used(1), setup.used(2)},
        lookahead_frames_(std::lround(setup.number(kLookahead) * rate_)),
        gain_(lookahead_frames_, kHoldSeconds * rate_) {
    setup.claim_memory(LimiterGain::bytes(lookahead_frames_, kHoldSeconds * rate_) +
                       lines_.size() * DelayLine::bytes(lookahead_frames_ + 1));
    lines_.fill(DelayLine(lookahead_frames_ + 1));
  }

  void process(const Ports& io, Block block) noexcept override {
    int first = block.frames;
    for (const int param : {kIn, kLeft, kRight}) {
      first = std::min(first, sleep_.first_frame(io.in(param), block));
    }
    std::array<float*, 3> out{};
    for (int port = 0; port < 3; ++port) {
      if (used_[port] && first == block.frames) io.out(port).set(0);
      if (used_[port] && first < block.frames) out[port] = write_from(io.out(port), first);
    }
    if (first == block.frames) return;
    sleep_.wake();

    if (first == 0 && pass_unchanged(io, out, block.frames)) first = block.frames;
    for (int frame = first; frame < block.frames; ++frame) {
      const float middle = io.in(kIn)[frame];
      const auto [l, r] = tick(middle + io.in(kLeft)[frame], middle + io.in(kRight)[frame],
                               io.in(kCeiling)[frame], io.in(kRelease)[frame]);
      if (used_[0]) out[0][frame] = 0.5F * (l + r);
      if (used_[1]) out[1][frame] = l;
      if (used_[2]) out[2][frame] = r;
    }
    if (sleep_.may_sleep(block, lookahead_frames_) && gain_.idle()) reset();
  }

  void reset() noexcept override {
    for (DelayLine& line : lines_) line.clear();
    gain_.reset();
    sleep_ = {};
  }

  void continue_from(const Limiter& old) noexcept {
    for (std::size_t i = 0; i < lines_.size(); ++i) lines_[i].continue_from(old.lines_[i]);
    gain_.continue_from(old.gain_);
    sleep_ = old.sleep_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kIn] == 0.0F && in[kLeft] == 0.0F && in[kRight] == 0.0F);
  }

  double gap_seconds() const noexcept override { return lookahead_frames_ / rate_; }
  int latency_frames() const noexcept override { return lookahead_frames_; }

 private:
  // Most blocks stay under the ceiling, and are only delayed. Returns false for any other.
  bool pass_unchanged(const Ports& io, const std::array<float*, 3>& out, int frames) {
    const Signal& ceiling = io.in(kCeiling);
    if (!gain_.idle() || !ceiling.constant()) return false;
    const Signal& middle = io.in(kIn);
    const bool is_mono = io.in(kLeft).silent() && io.in(kRight).silent();
    std::array<const Signal*, 2> sides{&middle, &middle};
    if (!is_mono || middle.constant()) {
      for (int side = 0; side < 2; ++side) {
        deliver(middle, sums_[side].write(), frames);
        accumulate(io.in(kLeft + side), sums_[side].write(), frames);
        sides[side] = &sums_[side];
      }
    }
    for (int side = 0; side < (is_mono ? 1 : 2); ++side) {
      if (!(peak(*sides[side], frames) <= ceiling[0])) return false;
    }
    int end = frames;
    while (end > 0 &&
           std::max(std::abs((*sides[0])[end - 1]), std::abs((*sides[1])[end - 1])) < kInaudible)
      --end;
    if (end > 0) sleep_.observe(1);
    sleep_.observe(0, frames - end);

    alignas(64) std::array<std::array<float, kMaxFrames + DelayLine::kWindowFrames>, 2> late;
    const int held = std::min(frames, lookahead_frames_);
    const int kept = std::min(frames, lookahead_frames_ + 1);
    for (int side = 0; side < 2; ++side) {
      for (int at = 0; at < held; at += DelayLine::kWindowFrames) {
        std::copy_n(lines_[side].window(lookahead_frames_ - at), DelayLine::kWindowFrames,
                    &late[side][at]);
      }
      const float* samples = sides[side]->at(0);
      std::copy_n(samples, frames - held, late[side].begin() + held);
      lines_[side].write(std::span(samples, frames).last(kept));
      if (used_[1 + side]) std::copy_n(late[side].begin(), frames, out[1 + side]);
    }
    if (float* __restrict mean = out[0]; used_[0]) {
      for (int i = 0; i < frames; ++i) mean[i] = 0.5F * (late[0][i] + late[1][i]);
    }
    std::fill_n(late[0].begin(), kept, ceiling[0]);
    lines_[2].write(std::span(late[0]).first(kept));
    return true;
  }

  float delayed(int line, float x) {
    lines_[line].write(x);
    return *lines_[line].window(lookahead_frames_ + 1);
  }

  std::array<float, 2> tick(float left, float right, float ceiling, float release_seconds) {
    const float peak = std::max(std::abs(left), std::abs(right));
    sleep_.observe(peak);
    const double frames = release_seconds * rate_;
    const double gain =
        gain_.next(peak > ceiling ? 1.0 * ceiling / peak : 1, frames / (frames + 1));
    // The clamp catches only rounding.
    const float top = delayed(2, ceiling);
    return {std::clamp<float>(delayed(0, left) * gain, -top, top),
            std::clamp<float>(delayed(1, right) * gain, -top, top)};
  }

  double rate_;
  std::array<bool, 3> used_;
  int lookahead_frames_;
  LimiterGain gain_;
  std::array<DelayLine, 3> lines_;  // left, right and the ceiling
  SleepTracker sleep_;
  std::array<Signal, 2> sums_;  // scratch
};

}  // namespace

NodeType limiter_type() {
  return {
      .name = "limiter",
      .category = "effects",
      .help =
          "Keeps every sample within a ceiling by smoothly turning the sound down. The output "
          "is late by `lookahead`; a sound that stays under the ceiling is otherwise unchanged.",
      .params = {{kIn, Param::audio("in", "A mono sound, which is added to both channels.")},
                 {kLeft,
                  Param::audio("left", "One channel of a stereo sound. Both get the same gain.")},
                 {kRight, Param::audio("right", "The other channel.")},
                 {kCeiling,
                  Param::signal("ceiling", Unit::kGain, 1, {1e-5, 1000},
                                "The largest sample. A moving ceiling is delayed with the sound.")},
                 {kRelease,
                  Param::signal("release", Unit::kSeconds, 0.08, {0.001, 10},
                                "The time constant of recovery, which starts 20 ms after a peak.")},
                 {kLookahead,
                  Param::number(
                      "lookahead", Unit::kSeconds, 0.002, {0, 0.05},
                      "The time taken to turn down, and the latency, to the nearest frame.")}},
      .outputs = {{"out", "The limited sound; of a stereo one, the mean of its channels."},
                  {"left", "The left channel, or all of a mono sound."},
                  {"right", "The right channel, or all of a mono sound."}},
      .example = "in: source, ceiling: -1 dB",
      .create = create_node<Limiter>,
  };
}

}  // namespace thrum
