// The loops here have fixed lengths and work on local copies, so the compiler turns them into SIMD.
// They are inlined whole into one function for each instruction set.
#include "nodes/dsp/effects/reverb_tank.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/effects/reverb_tank.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Runs each line's shelf over its row, the lines side by side, and returns the largest sample.
float run_shelves(const ReverbTank::Row& poles, const ReverbTank::Row& directs,
                  ReverbTank::Row& memories, ReverbTank::Rows& rows) {
  using D = hn::CappedTag<float, ReverbTank::kLines>;
  using V = hn::Vec<D>;
  constexpr int kLanes = hn::MaxLanes(D());
  const D d;
  V peak = hn::Zero(d);
  for (int line = 0; line < ReverbTank::kLines; line += kLanes) {
    const V pole = hn::LoadU(d, &poles[line]);
    const V direct = hn::LoadU(d, &directs[line]);
    const V low = hn::Set(d, 1) - direct;
    V memory = hn::LoadU(d, &memories[line]);
    for (int at = 0; at < ReverbTank::kChunkFrames; at += kLanes) {
      V square[kLanes];
      transpose(
          d, [&](int lane) HWY_ATTR { return hn::LoadU(d, &rows[line + lane][at]); },
          [&](int frame, V x) HWY_ATTR {
            const V lowpassed = hn::MulAdd(x - memory, pole, memory);
            memory = hn::MulAdd(x - memory, pole + pole, memory);
            square[frame] = hn::MulAdd(direct, x, low * lowpassed);
            peak = hn::Max(peak, hn::Abs(square[frame]));
          });
      transpose(
          d, [&](int frame) HWY_ATTR { return square[frame]; },
          [&](int lane, V y) HWY_ATTR { hn::StoreU(y, d, &rows[line + lane][at]); });
    }
    hn::StoreU(memory, d, &memories[line]);
  }
  return hn::GetLane(hn::MaxOfLanes(d, peak));
}

HWY_FLATTEN std::array<ReverbTank::Chunk, 2> tank_kernel(ReverbTank& tank,
                                                         const ReverbTank::Chunk& in) {
  return tank.circulate(in, run_shelves);
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {
namespace {

HWY_EXPORT(tank_kernel);

using Chunk = ReverbTank::Chunk;
constexpr int kFrames = ReverbTank::kChunkFrames;
constexpr int kLines = ReverbTank::kLines;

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

int longest_age(int bank, int line, double rate, double size) {
  return static_cast<int>(delay_seconds(bank, line, size) * rate) + 1 + kFrames;
}

int longest_input_age(double rate, double size, double predelay_seconds) {
  return static_cast<int>((kLeadSeconds + predelay_seconds + size * kSpreads[0].most_seconds) *
                          rate) +
         1;
}

constexpr Chunk kRamp = [] {
  Chunk ramp{};
  for (int i = 0; i < kFrames; ++i) ramp[i] = (i + 1.0F) / kFrames;
  return ramp;
}();

template <int kGap>
void hadamard_of_four(std::array<Chunk, kLines>& rows) {
#pragma GCC unroll 4
  for (int group = 0; group < 4; ++group) {
    const int line = group * (4 / kGap);
    for (int i = 0; i < kFrames; ++i) {
      const float a = rows[line][i] + rows[line + kGap][i];
      const float b = rows[line][i] - rows[line + kGap][i];
      const float c = rows[line + 2 * kGap][i] + rows[line + 3 * kGap][i];
      const float d = rows[line + 2 * kGap][i] - rows[line + 3 * kGap][i];
      rows[line][i] = a + c;
      rows[line + kGap][i] = b + d;
      rows[line + 2 * kGap][i] = a - c;
      rows[line + 3 * kGap][i] = b - d;
    }
  }
}

// Four times an orthogonal matrix; the gains of the banks hold the quarter.
void hadamard(std::array<Chunk, kLines>& rows) {
  hadamard_of_four<1>(rows);
  hadamard_of_four<4>(rows);
}

Chunk chunk_at(const DelayLine& line, int age) {
  Chunk chunk;
  std::memcpy(chunk.data(), line.window(age), sizeof chunk);
  return chunk;
}

}  // namespace

std::size_t ReverbTank::bytes(double rate, double max_size, double max_predelay_seconds) {
  std::size_t sum = DelayLine::bytes(longest_input_age(rate, max_size, max_predelay_seconds));
  for (int bank = 1; bank < kBanks; ++bank) {
    for (int line = 0; line < kLines; ++line) {
      sum += DelayLine::bytes(longest_age(bank, line, rate, max_size));
    }
  }
  return sum;
}

ReverbTank::ReverbTank(double rate, double max_size, double max_predelay_seconds)
    : rate_(rate),
      fade_length_(std::lround(kFadeSeconds * rate / kFrames)),
      input_(longest_input_age(rate, max_size, max_predelay_seconds)) {
  for (int bank = 1; bank < kBanks; ++bank) {
    for (int line = 0; line < kLines; ++line) {
      lines_[bank - 1][line] = DelayLine(longest_age(bank, line, rate, max_size));
    }
  }
  for (int pair = 0; pair < kLines / 2; ++pair) {
    // Slow enough that a held tone does not audibly waver.
    const double freq_hz = 0.2 + 0.09 * (pair + scatter(kBanks, pair));
    turn_steps_[pair] = std::polar(1.0, 2 * std::numbers::pi * freq_hz * kFrames / rate);
  }
}

ReverbTank::Layout ReverbTank::design(const Settings& settings) const {
  Layout layout;
  std::array<double, kBanks> kept{};  // the share of energy that each bank passes
  for (int bank = 0; bank < kBanks; ++bank) {
    for (int line = 0; line < kLines; ++line) {
      double seconds = delay_seconds(bank, line, settings.size);
      const double wait = bank == 0 ? kLeadSeconds + settings.predelay_seconds : 0;
      int& frames = layout.frames[bank][line];
      frames = std::lround((wait + seconds) * rate_);
      if (bank == kLoop) {
        frames = std::max(frames, kFrames);
        seconds = frames / rate_;
        const FirstOrder loss = loop_loss(seconds, settings.decay_seconds, settings.damping, rate_);
        layout.pole[line] = loss.pole;
        layout.direct[line] = loss.direct / (loss.direct + loss.low);
      } else if (bank > 0) {
        frames += kFrames;  // these lines are read after this chunk is written
      }
      const double gain = std::pow(1e-3, seconds / settings.decay_seconds);
      kept[bank] += gain * gain / kLines;
      layout.gains[bank][line] = scatter(bank + 5, line) < 0.5 ? gain / 4 : -gain / 4;
    }
  }
  // Undamped, each row then carries as much energy as the input, whatever the decay and size.
  const float level = std::sqrt((1 - kept[kLoop]) / (kept[0] * kept[1] * kept[2]));
  for (float& gain : layout.gains[0]) gain *= level;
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

// The processor cannot follow so many streams by itself.
[[gnu::always_inline]] inline void ReverbTank::prefetch() const {
  for (int bank = 1; bank < kBanks; ++bank) {
    for (int line = 0; line < kLines; ++line) {
      const DelayLine& source = lines_[bank - 1][line];
      const int age = state_.layout.frames[bank][line] - (bank == kLoop ? 0 : kFrames);
      source.prefetch(std::min(age, source.max_age()), kFrames);
      source.prefetch(0, kFrames);
    }
  }
}

void ReverbTank::read(int bank, Rows& __restrict rows) const {
  for (int line = 0; line < kLines; ++line) {
    const DelayLine& source = bank == 0 ? input_ : lines_[bank - 1][line];
    const float* now = source.window(state_.layout.frames[bank][line]);
    const float gain = state_.layout.gains[bank][line];
    for (int i = 0; i < kFrames; ++i) rows[line][i] = gain * now[i];
    if (state_.fade_chunks == 0) continue;

    const Chunk last = chunk_at(source, state_.last_layout.frames[bank][line]);
    const float last_gain = state_.last_layout.gains[bank][line];
    const float share = 1.0F / fade_length_;
    for (int i = 0; i < kFrames; ++i) {
      const float left = (state_.fade_chunks - kRamp[i]) * share;
      rows[line][i] += left * (last_gain * last[i] - rows[line][i]);
    }
  }
}

void ReverbTank::write(int bank, const Rows& rows) {
  for (int line = 0; line < kLines; ++line) lines_[bank - 1][line].write(rows[line]);
}

void ReverbTank::damp(Rows& rows, Shelves shelves) {
  const float left = 1.0F * state_.fade_chunks / fade_length_;
  Row pole;
  Row direct;
  for (int line = 0; line < kLines; ++line) {
    pole[line] = (1 - left) * state_.layout.pole[line] + left * state_.last_layout.pole[line];
    direct[line] = (1 - left) * state_.layout.direct[line] + left * state_.last_layout.direct[line];
  }
  state_.level = shelves(pole, direct, state_.memory, rows);
}

void ReverbTank::turn(Rows& rows) {
  for (int pair = 0; pair < kLines / 2; ++pair) {
    const std::complex<float> from(state_.turns[pair]);
    state_.turns[pair] *= turn_steps_[pair];
    const std::complex<float> change = std::complex<float>(state_.turns[pair]) - from;
    const Chunk x = rows[pair];
    const Chunk y = rows[pair + kLines / 2];
    for (int i = 0; i < kFrames; ++i) {
      const float cosine = from.real() + change.real() * kRamp[i];
      const float sine = from.imag() + change.imag() * kRamp[i];
      rows[pair][i] = cosine * x[i] - sine * y[i];
      rows[pair + kLines / 2][i] = sine * x[i] + cosine * y[i];
    }
  }
}

std::array<Chunk, 2> ReverbTank::process(const Chunk& in, const Settings& settings) noexcept {
  follow(settings);
  return HWY_DYNAMIC_DISPATCH(tank_kernel)(*this, in);
}

std::array<Chunk, 2> ReverbTank::circulate(const Chunk& in, Shelves shelves) noexcept {
  prefetch();
  input_.write(in);
  alignas(64) Rows fresh;
  read(0, fresh);
  hadamard(fresh);
  for (int bank = 1; bank < kLoop; ++bank) {
    write(bank, fresh);
    read(bank, fresh);
    hadamard(fresh);
  }
  alignas(64) Rows rows;
  read(kLoop, rows);
  damp(rows, shelves);
  turn(rows);
  hadamard(rows);
  for (int line = 0; line < kLines; ++line) {
    for (int i = 0; i < kFrames; ++i) rows[line][i] += fresh[line][i];
  }
  write(kLoop, rows);
  return {rows[5], rows[10]};
}

int ReverbTank::memory_frames() const {
  int frames = input_.max_age();
  for (const auto& bank : lines_) {
    frames += std::ranges::max_element(bank, {}, &DelayLine::max_age)->max_age();
  }
  return frames;
}

void ReverbTank::reset() noexcept {
  if (!state_.running) return;
  input_.clear();
  for (auto& bank : lines_) {
    for (DelayLine& line : bank) line.clear();
  }
  state_ = {};
}

void ReverbTank::continue_from(const ReverbTank& old) noexcept {
  input_.continue_from(old.input_);
  for (std::size_t bank = 0; bank < lines_.size(); ++bank) {
    for (int line = 0; line < kLines; ++line)
      lines_[bank][line].continue_from(old.lines_[bank][line]);
  }
  state_ = old.state_;
}

}  // namespace thrum
#endif
