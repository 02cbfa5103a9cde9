#include "nodes/dsp/effects/reverb_tank.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace thrum {
namespace {

using namespace reverb;

// Covers the chunk by which the input is late, at the lowest rate.
constexpr double kLeadSeconds = 0.004;
constexpr double kFadeSeconds = 0.03;

// Each bank's delays at size 1. Together the first three last about one trip round the loop, so
// the first echoes and the returning ones join without a dip or a bump.
struct Spread {
  double least_seconds;
  double most_seconds;
};
constexpr std::array<Spread, 4> kSpreads{{{0, 0.052}, {0, 0.013}, {0, 0.0047}, {0.031, 0.089}}};

// A fraction that looks random, from the square root of a number that is no square.
double scatter(int bank, int line) {
  const double root = 97 * std::sqrt(4 * (bank * kLines + line) + 2);
  return root - std::floor(root);
}

// One delay falls in each sixteenth of the spread, and each bank has them in another order.
double delay_seconds(int bank, int line, double size) {
  const int slot = line * (2 * bank + 3) % kLines;
  const auto [least, most] = kSpreads[bank];
  return size * std::lerp(least, most, (slot + 0.1 + 0.8 * scatter(bank, line)) / kLines);
}

Ages longest_ages(double rate, double size, double predelay_seconds) {
  Ages ages;
  const double input_seconds = kLeadSeconds + predelay_seconds + size * kSpreads[0].most_seconds;
  ages[0].fill(static_cast<int>(input_seconds * rate) + 1);
  for (int bank = 1; bank < kBanks; ++bank) {
    for (int line = 0; line < kLines; ++line)
      ages[bank][line] =
          static_cast<int>(delay_seconds(bank, line, size) * rate) + 1 + kChunkFrames;
  }
  return ages;
}

}  // namespace

std::size_t ReverbTank::bytes(double rate, double max_size, double max_predelay_seconds) {
  return Lines::bytes(longest_ages(rate, max_size, max_predelay_seconds));
}

ReverbTank::ReverbTank(double rate, double max_size, double max_predelay_seconds)
    : rate_(rate),
      fade_length_(std::lround(kFadeSeconds * rate / kChunkFrames)),
      lines_(longest_ages(rate, max_size, max_predelay_seconds)) {
  for (const auto& bank : longest_ages(rate, max_size, max_predelay_seconds))
    memory_frames_ += std::ranges::max(bank);
  for (int pair = 0; pair < kLines / 2; ++pair) {
    // Slow enough that a held tone does not audibly waver.
    const double freq_hz = 0.2 + 0.09 * (pair + scatter(kBanks, pair));
    turn_steps_[pair] = std::polar(1.0, 2 * std::numbers::pi * freq_hz * kChunkFrames / rate);
  }
}

ReverbTank::Layout ReverbTank::design(const Settings& settings) const {
  Layout layout;
  std::array<double, kBanks> kept{};  // the share of energy that each bank passes
  for (int bank = 0; bank < kBanks; ++bank) {
    for (int line = 0; line < kLines; ++line) {
      double seconds = delay_seconds(bank, line, settings.size);
      const double wait = bank == 0 ? kLeadSeconds + settings.predelay_seconds : 0;
      int& frames = layout.taps.ages[bank][line];
      frames = std::lround((wait + seconds) * rate_);
      if (bank == kLoop) {
        frames = std::max(frames, kChunkFrames);
        seconds = frames / rate_;
        const FirstOrder loss = loop_loss(seconds, settings.decay_seconds, settings.damping, rate_);
        layout.pole[line] = loss.pole;
        layout.direct[line] = loss.direct / (loss.direct + loss.low);
      } else if (bank > 0) {
        frames += kChunkFrames;  // these lines are read after this chunk is written
      }
      const double gain = std::pow(1e-3, seconds / settings.decay_seconds);
      kept[bank] += gain * gain / kLines;
      layout.taps.gains[bank][line] = scatter(bank + 5, line) < 0.5 ? gain / 4 : -gain / 4;
    }
  }
  // Undamped, each row then carries as much energy as the input, whatever the decay and size.
  const float level = std::sqrt((1 - kept[kLoop]) / (kept[0] * kept[1] * kept[2]));
  for (float& gain : layout.taps.gains[0]) gain *= level;
  return layout;
}

void ReverbTank::follow(const Settings& settings) {
  if (state_.fade_chunks > 0) --state_.fade_chunks;
  if (state_.running && (state_.fade_chunks > 0 || settings == state_.settings)) return;
  state_.settings = settings;
  state_.last_layout = state_.layout;
  state_.layout = design(settings);
  if (state_.running) {
    state_.fade_chunks = fade_length_;
  } else {
    state_.turns.fill(1);
    state_.running = true;
  }
}

std::array<Chunk, 2> ReverbTank::process(const Chunk& in, const Settings& settings) noexcept {
  follow(settings);
  const Layout& now = state_.layout;
  const Layout& last = state_.last_layout;
  const float step = 1.0F / fade_length_;
  const float left = state_.fade_chunks * step;
  Pass pass{&now.taps, left > 0 ? &last.taps : nullptr, left, step, now.pole, now.direct, {}, {}};
  for (int line = 0; left > 0 && line < kLines; ++line) {
    pass.pole[line] = std::lerp(now.pole[line], last.pole[line], left);
    pass.direct[line] = std::lerp(now.direct[line], last.direct[line], left);
  }
  for (int pair = 0; pair < kLines / 2; ++pair) {
    pass.turn[pair] = std::complex<float>(state_.turns[pair]);
    state_.turns[pair] *= turn_steps_[pair];
    pass.change[pair] = std::complex<float>(state_.turns[pair]) - pass.turn[pair];
  }
  std::array<Chunk, 2> out;
  state_.level = circulate(in, pass, lines_, state_.memory, out);
  return out;
}

void ReverbTank::reset() noexcept {
  if (!state_.running) return;
  lines_.clear();
  state_ = {};
}

void ReverbTank::continue_from(const ReverbTank& old) noexcept {
  lines_.continue_from(old.lines_);
  state_ = old.state_;
}

}  // namespace thrum
