#include "nodes/neural/noiseband/band_player.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "nodes/dsp/core/mix.h"

namespace thrum {
namespace {

// A frame's row: the signals before kGain, then the node's own controls.
std::vector<int> row_inputs(const Setup& setup, int first_param, int controls) {
  std::vector<int> inputs(BandPlayer::kGain);
  std::iota(inputs.begin(), inputs.end(), first_param);
  for (const int input : list_inputs(setup, controls)) inputs.push_back(input);
  return inputs;
}

int whole(float value) { return static_cast<int>(std::lround(value)); }

int draw_within(float reach, Random& random) {
  return random.below(2 * whole(reach) + 1) - whole(reach);
}

}  // namespace

ParamList BandPlayer::after(ParamList own_params) {
  constexpr Range kBands{0, kCarriers};
  const int first = static_cast<int>(own_params.size());
  own_params.add(
      {{first + kTopK,
        Param::signal("top_k", Unit::kNone, 0, kBands,
                      "How many of the loudest bands get a random gain in each period.")},
       {first + kTopMin,
        Param::signal("top_min", Unit::kGain, 0, {0, 100}, "The least of those gains.")},
       {first + kTopMax,
        Param::signal("top_max", Unit::kGain, 2, {0, 100}, "The greatest of those gains.")},
       {first + kShift, Param::signal("shift", Unit::kNone, 0, {-kCarriers, kCarriers},
                                      "Moves the amplitudes up by this many bands.")},
       {first + kShiftStart,
        Param::signal("shift_start", Unit::kNone, 0, kBands,
                      "The most bands by which a trigger moves them at random, up or down.")},
       {first + kShiftStep,
        Param::signal("shift_step", Unit::kNone, 0, kBands,
                      "The most bands by which each period moves them on, in a random walk.")},
       {first + kShiftLimit, Param::signal("shift_limit", Unit::kNone, 32, kBands,
                                           "How many bands that walk may stray.")},
       {first + kPeriod, Param::signal("period", Unit::kSeconds, 0.3, {0.005, 3600},
                                       "The time between random draws.")},
       {first + kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the sound.")},
       {first + kTrigger,
        Param::trigger("trigger", "Starts a period and a new walk.").or_at_start()},
       {first + kLoopStart,
        Param::number(
            "loop_start", Unit::kNone, 0, {0, 1},
            "If given, where in their loop the bands start; otherwise the seed decides.")},
       {first + kShuffle,
        Param::number("shuffle", Unit::kSeconds, 0, {0, 10},
                      "The bands loop every few seconds. If this is above 0, they jump to a random "
                      "place about this often instead, so that a steady sound never repeats.")}});
  return own_params;
}

std::vector<Port> BandPlayer::outputs() {
  return {{"out", "The sound."},
          {"left", "The same as out."},
          {"right", "The same amplitudes, on other noise and with other top-k gains."}};
}

BandPlayer::BandPlayer(const Setup& setup, int first_param, int controls, int bands, double rate,
                       double gain)
    : first_param_(first_param),
      rate_(rate),
      gain_(static_cast<float>(gain)),
      fixed_loop_frame_(setup.given(first_param + kLoopStart)
                            ? whole(setup.number(first_param + kLoopStart) * kLoopFrames)
                            : -1),
      shuffle_frames_(
          static_cast<int>(std::ceil(setup.number(first_param + kShuffle) * rate / kHop))),
      used_{setup.used(0), setup.used(1), setup.used(2)},
      channels_(used_[2] ? 2 : 1),
      bank_(NoiseBank::shared(bands)),
      player_(setup, rate, row_inputs(setup, first_param, controls), channels_,
              first_param + kTrigger),
      sums_(bands),
      order_(bands),
      varied_(channels_ * kBatchFrames * bands),
      scratch_(NoiseBank::kScratchSize) {
  setup.claim_memory(sizeof(float) * (2 * sums_.size() + varied_.size() + scratch_.size()));
}

void BandPlayer::reset() noexcept {
  player_.reset();
  state_ = {};
}

bool BandPlayer::continue_from(const BandPlayer& old) noexcept {
  if (old.sums_.size() != sums_.size() || !player_.continue_from(old.player_)) return false;
  state_ = old.state_;
  std::ranges::copy(old.sums_, sums_.begin());
  std::ranges::copy(old.order_, order_.begin());
  return true;
}

void BandPlayer::start(Random& random) noexcept {
  state_.started = true;
  const int drawn = random.below(kLoopFrames);
  const int frame = fixed_loop_frame_ < 0 ? drawn : fixed_loop_frame_;
  state_.loop_frames = {frame, frame + kLoopFrames / 2};
  std::iota(order_.begin(), order_.end(), 0);
}

void BandPlayer::shuffle(Random& random) noexcept {
  if (shuffle_frames_ == 0 || (state_.since_jump += kBatchFrames) < state_.until_jump) return;
  // The first draw only sets the time.
  state_.jump = state_.until_jump == 0 ? 0 : kLoopFrames / 8 + random.below(kLoopFrames * 3 / 4);
  state_.since_jump = 0;
  state_.until_jump = shuffle_frames_ / 2 + 1 + random.below(shuffle_frames_);
  for (int& frame : state_.loop_frames) frame = (frame + state_.jump) % kLoopFrames;
}

// After a jump, the old place fades out at equal power.
void BandPlayer::mix(int channel, std::span<float, 2 * kBatchSamples> frames) noexcept {
  const float* amplitudes = &varied_[channel * kBatchFrames * bank_->bands()];
  int& loop_frame = state_.loop_frames[channel];
  bank_->mix(amplitudes, loop_frame, scratch_.data(), frames.data());
  if (const int fade_frames = shuffle_frames_ / 4;
      state_.jump != 0 && state_.since_jump < fade_frames) {
    std::array<float, 2 * kBatchSamples> old;
    bank_->mix(amplitudes, loop_frame + kLoopFrames - state_.jump, scratch_.data(), old.data());
    for (int row = 0; row < kBatchFrames; ++row) {
      const float part = std::min(1.0F, static_cast<float>(state_.since_jump + row) / fade_frames);
      const float rising = part * (3 - part * part) / 2;  // near a quarter sine
      const float falling = std::sqrt(std::max(0.0F, 1 - rising * rising));
      for (int i = 2 * kHop * row; i < 2 * kHop * (row + 1); ++i)
        frames[i] = rising * frames[i] + falling * old[i];
    }
  }
  loop_frame = (loop_frame + kBatchFrames) % kLoopFrames;
}

void BandPlayer::draw(const float* settings, bool triggered, Random& random) noexcept {
  const int limit = whole(settings[kShiftLimit]);
  if (triggered) state_.start_shift = draw_within(settings[kShiftStart], random);
  const int step = draw_within(settings[kShiftStep], random);
  state_.walk = triggered ? 0 : std::clamp(state_.walk + step, -limit, limit);
  for (std::uint64_t& seed : state_.draws) seed = random.bits();
  state_.age_frames = 0;
  std::ranges::fill(sums_, 0.0F);
}

// Brings the top bands to the front of order_, and returns their number. The thesis ranks them
// over the whole period; a live node can rank only the part that has passed.
int BandPlayer::rank(const float* amplitudes, const float* settings) noexcept {
  const int top = std::min(whole(settings[kTopK]), bank_->bands());
  add_scaled(amplitudes, 1, sums_);
  if (top == 0) return 0;
  const auto louder = [this](int a, int b) {
    return sums_[a] != sums_[b] ? sums_[a] > sums_[b] : a < b;
  };
  // The ranking seldom changes from one frame to the next, and checking it is cheap.
  const auto rest = order_.begin() + top;
  const int weakest = *std::max_element(order_.begin(), rest, louder);
  if (std::any_of(rest, order_.end(), [&](int band) { return louder(band, weakest); })) {
    std::nth_element(order_.begin(), rest, order_.end(), louder);
  }
  return top;
}

// The thesis rolls the bands around, which would bring the bass back in at Nyquist. Here what
// leaves at one end is dropped, and the other end repeats its last band.
void BandPlayer::vary(const float* amplitudes, const float* settings, int top, int channel,
                      float* out) noexcept {
  const int bands = bank_->bands();
  const int shift =
      std::clamp(whole(settings[kShift]) + state_.start_shift + state_.walk, -bands, bands);
  const int up = std::max(shift, 0);
  const int down = std::max(-shift, 0);
  std::fill_n(out, up, amplitudes[0]);
  std::fill_n(std::copy(amplitudes + down, amplitudes + bands - up, out + up), down,
              amplitudes[bands - 1]);
  for (const int band : std::span(order_).first(top)) {
    if (band + shift < 0 || band + shift >= bands) continue;
    Random factor(state_.draws[channel] + band);
    out[band + shift] *= static_cast<float>(factor.uniform(settings[kTopMin], settings[kTopMax]));
  }
}

void BandPlayer::render(const float* amplitudes, const float* rows, Random& random,
                        FramePlayer::Channels out) noexcept {
  const int bands = bank_->bands();
  for (int row = 0; row < kBatchFrames; ++row, amplitudes += bands) {
    const float* settings = rows + row * player_.row_size();
    const bool triggered = settings[player_.row_size() - 1] != 0 || !state_.started;
    if (!state_.started) start(random);
    if (triggered || ++state_.age_frames >= settings[kPeriod] * rate_ / kHop) {
      draw(settings, triggered, random);
    }
    const int top = rank(amplitudes, settings);
    for (int channel = 0; channel < channels_; ++channel) {
      vary(amplitudes, settings, top, channel, &varied_[(channel * kBatchFrames + row) * bands]);
    }
  }
  shuffle(random);
  for (int channel = 0; channel < channels_; ++channel) {
    std::array<float, 2 * kBatchSamples> frames;
    mix(channel, frames);
    for (int i = 0; i < kBatchSamples; ++i) {
      const float* frame = &frames[i / kHop * 2 * kHop + i % kHop];
      out[channel][i] = std::exchange(state_.tails[channel][i % kHop], frame[kHop]) + frame[0];
    }
  }
}

void BandPlayer::write(const float* sound, const Signal& gain, Block block,
                       Signal& out) const noexcept {
  float* samples = out.write();
  for (int frame = 0; frame < block.frames; ++frame)
    samples[frame] = sound[frame] * gain_ * gain[frame];
}

}  // namespace thrum
