#include "nodes/texture/tone_impacts.h"

#include <cmath>
#include <numbers>

namespace thrum {

void ToneImpacts::ring(const Impact& impact, const Tone& tone) noexcept {
  constexpr double kNyquist = 0.5;
  constexpr double kTurn = 2 * std::numbers::pi;
  const double step = tone.freq_hz * impact.pitch / rate();
  if (step >= kNyquist || pool_.room() == 0) return;
  const double decay_frames = std::max(tone.decay_seconds * impact.stretch * rate(), 1.0);
  const double damping = kNepersPerDecay / decay_frames;
  const double sweep = step * tone.rise / decay_frames;
  double life = impact.decays * decay_frames + kGridFrames;
  if (sweep != 0) life = std::min(life, ((sweep > 0 ? kNyquist : 0) - step) / sweep);

  ToneAtom& atom = pool_.add();
  atom = {
      .phase = (step + sweep / 2 * impact.age) * impact.age,
      .step = step + sweep * impact.age,
      .sweep = sweep,
      .age = impact.age,
      .life = life,
      .amplitude = static_cast<float>(impact.gain * tone.gain * std::exp(-damping * impact.age)),
      .attack_slope = impact.attack_slope,
      .left = impact.left,
      .right = impact.right,
      .turn = sweep != 0 ? 0 : static_cast<float>(2 * std::cos(kTurn * ToneAtom::kLanes * step))};
  const double fall = std::exp(-damping);
  double level = 1;
  for (float& entry : atom.fall) {
    entry = static_cast<float>(level);
    level *= fall;
  }
  add_tones({&atom, 1}, impact.offset, stereo(), mix_);
  sounding_ = true;
}

void ToneImpacts::clear() noexcept {
  pool_.clear();
  begin_stretch();
}

void ToneImpacts::begin_stretch() noexcept {
  if (!sounding_) return;
  mix_.mono = {};
  if (stereo()) mix_.left = mix_.right = {};
  pool_.drop_finished();
  sounding_ = !pool_.playing().empty();
  add_tones(pool_.playing(), 0, stereo(), mix_);
}

void ToneImpacts::emit(const Ports& io, int offset, int frames) noexcept {
  const std::array channels{&mix_.mono, &mix_.left, &mix_.right};
  for (int port = 0; port < (stereo() ? 3 : 1); ++port) {
    if (sounding_) {
      std::copy_n(channels[port]->begin() + offset, frames, io.out(port).write());
    } else {
      io.out(port).set(0);
    }
  }
}

void ToneImpacts::adopt_state(const Node& old) noexcept {
  const auto& other = static_cast<const ToneImpacts&>(old);
  continue_particles(other);
  pool_.continue_from(other.pool_);
  mix_ = other.mix_;
  if (!stereo()) mix_.left = mix_.right = {};
  sounding_ = other.sounding_;
}

}  // namespace thrum
