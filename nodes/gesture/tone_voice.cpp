#include "nodes/gesture/tone_voice.h"

#include <numbers>
#include <span>

#include "base/random.h"
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/dsp/synthesis/generators.h"

namespace thrum::gesture {
namespace {

constexpr double kCycle = 0x1p32;
constexpr double kHighestShare = 0.49;  // of the rate
constexpr double kFollowedOctaves = 0.06;
constexpr double kBendSeconds = 0.15;
constexpr float kLeapDb = 12;
// In ticks. A slower fall is a decay, which is straight in decibels.
constexpr int kLongestRise = 400;
constexpr int kLongestFall = 48;

using Phases = std::array<std::uint32_t, kChunk>;

std::uint32_t as_phase(double cycles) { return static_cast<std::int64_t>(cycles * kCycle); }

// A quick leap is eased in amplitude. In decibels nearly all of it would come at once, and click.
float amplitude_at(const Curve& level_db, int& cursor, double tick, float offset_db) {
  const float db = value_at(level_db, cursor, tick);
  const Knot& from = level_db[cursor];
  const Knot& to = level_db[cursor + 1];
  const float leap_db = to.value - from.value;
  if (std::abs(leap_db) < kLeapDb ||
      to.tick - from.tick > (leap_db > 0 ? kLongestRise : kLongestFall)) {
    return gain_of(db + offset_db);
  }
  const float part = (db - from.value) / leap_db;
  return std::lerp(gain_of(from.value + offset_db), gain_of(to.value + offset_db),
                   part * part * (3 - 2 * part));
}

// Sums sinusoids whose amplitudes move in straight lines, many at a time.
class SineSum {
 public:
  void add(const Phases& fundamental, const Harmonic& harmonic, float from, float to) {
    if (from == 0 && to == 0) return;
    const std::uint32_t number = harmonic.number;
    const std::uint32_t offset = as_phase(harmonic.phase);
    Phases phases;
    for (int n = 0; n < kChunk; ++n) phases[n] = number * fundamental[n] + offset;
    std::ranges::copy(phases, &phases_[count_ * kChunk]);
    starts_[count_] = {&sines_[count_ * kChunk], from};
    slopes_[count_] = {&sines_[count_ * kChunk], (to - from) / kChunk};
    if (++count_ == kBatch) flush();
  }

  void finish(Chunk& out) {
    flush();
    for (int n = 0; n < kChunk; ++n) out[n] = start_[n] + slope_[n] * static_cast<float>(n);
  }

 private:
  static constexpr std::size_t kBatch = 32;

  void flush() {
    if (count_ == 0) return;
    fill_sine(phases_.data(), sines_.data(), static_cast<int>(count_ * kChunk));
    weighted_sum(Chunk(start_).data(), std::span(starts_).first(count_), start_);
    weighted_sum(Chunk(slope_).data(), std::span(slopes_).first(count_), slope_);
    count_ = 0;
  }

  alignas(64) std::array<std::uint32_t, kBatch * kChunk> phases_;
  alignas(64) std::array<float, kBatch * kChunk> sines_;
  std::array<WeightedRun, kBatch> starts_;
  std::array<WeightedRun, kBatch> slopes_;
  std::size_t count_ = 0;
  Chunk start_{};
  Chunk slope_{};
};

}  // namespace

ToneVoice::ToneVoice(const Model& model, double rate) : rate_(rate) {
  const auto make_room = [&](const Take& take) {
    std::size_t harmonics = 0;
    for (const Tone& tone : take.tones) harmonics += tone.harmonics.size();
    sounding_.resize(std::max(sounding_.size(), take.tones.size()));
    harmonics_.resize(std::max(harmonics_.size(), harmonics));
  };
  std::ranges::for_each(model.takes, make_room);
  if (model.room) make_room(*model.room);
}

void ToneVoice::start(const Take& take, const Playhead& head, const Colour& colour,
                      float scatter_db, std::uint64_t seed) noexcept {
  colour_ = colour;
  scatter_db_ = scatter_db;
  seed_ = seed;
  next_tone_ = next_harmonic_ = count_ = 0;
  admit(take, head);
}

// Starts the tones that begin before the chunk ends.
void ToneVoice::admit(const Take& take, const Playhead& head) noexcept {
  for (; next_tone_ < std::ssize(take.tones); ++next_tone_) {
    const Tone& tone = take.tones[next_tone_];
    if (tone.pitch.front().tick > head.at(kChunk)) break;
    const int first = next_harmonic_;
    next_harmonic_ += static_cast<int>(tone.harmonics.size());
    if (tone.pitch.back().tick <= head.tick) continue;
    Sounding& it = sounding_[count_++] = {next_tone_, first};
    const double recorded_hz = std::exp2(value_at(tone.pitch, it.cursor, head.tick));
    it.freq_hz = recorded_hz * head.pitch;
    it.phase = as_phase(recorded_hz * (head.tick - tone.pitch.front().tick) / kTickRate);
    Random random(derive_seed(seed_, next_tone_));
    for (int i = 0; const Harmonic& harmonic : tone.harmonics) {
      const auto scatter = static_cast<float>(std::numbers::sqrt3 * random.bipolar());
      harmonics_[first + i++] = {.offset_db = colour_.db_at(recorded_hz * harmonic.number) +
                                              scatter_db_ * scatter};
    }
  }
}

void ToneVoice::follow(const ToneVoice& old, const Take& take) noexcept {
  for (Sounding& it : std::span(sounding_).first(count_)) {
    const Harmonic& lowest = take.tones[it.tone].harmonics[0];
    double nearest = kFollowedOctaves;
    const double own_hz = it.freq_hz;
    for (const Sounding& other : std::span(old.sounding_).first(old.count_)) {
      // An early test, since logarithms are dear.
      if (std::abs(other.freq_hz - own_hz) > nearest * own_hz) continue;
      const double octaves = std::log2(other.freq_hz / own_hz);
      if (std::abs(octaves) >= nearest) continue;
      nearest = std::abs(octaves);
      const Harmonic& theirs = take.tones[other.tone].harmonics[0];
      const double turn = theirs.number == lowest.number ? theirs.phase - lowest.phase : 0;
      it.phase = other.phase + as_phase(turn / lowest.number);
      it.freq_hz = other.freq_hz;
      it.bend_octaves = octaves;
    }
  }
}

void ToneVoice::render(const Take& take, const Playhead& head, Chunk& out) noexcept {
  admit(take, head);
  const double end = head.at(kChunk);
  SineSum sum;
  int kept = 0;
  for (Sounding& it : std::span(sounding_).first(count_)) {
    const Tone& tone = take.tones[it.tone];
    it.bend_octaves *= 1 - kChunk / (kBendSeconds * rate_);
    const double freq_hz =
        head.pitch * std::exp2(value_at(tone.pitch, it.cursor, end) + it.bend_octaves);
    const std::uint32_t chirp = as_phase((freq_hz - it.freq_hz) / (rate_ * kChunk));
    std::uint32_t step = as_phase(it.freq_hz / rate_);
    Phases phases;
    for (std::uint32_t& phase : phases) {
      phase = it.phase;
      it.phase += step += chirp;
    }
    it.freq_hz = freq_hz;
    HarmonicState* state = &harmonics_[it.first_harmonic];
    for (const Harmonic& harmonic : tone.harmonics) {
      const Curve& level_db = harmonic.level_db;
      const bool sounds = end >= level_db.front().tick && end <= level_db.back().tick &&
                          harmonic.number * freq_hz < kHighestShare * rate_;
      const float amplitude =
          sounds ? amplitude_at(level_db, state->cursor, end, state->offset_db) : 0;
      sum.add(phases, harmonic, state->amplitude, amplitude);
      state++->amplitude = amplitude;
    }
    if (end <= tone.pitch.back().tick) sounding_[kept++] = it;
  }
  count_ = kept;
  sum.finish(out);
}

}  // namespace thrum::gesture
