#include "nodes/impact/mode_layer.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "nodes/common/wait_frames.h"

namespace thrum {
namespace {

constexpr int kSize = ModeGroup::kSize;
constexpr double kLog60Decibels = 3 * std::numbers::ln10;
// A group 120 dB below the loudest that its layer has been is switched off.
constexpr float kSilentPowerRatio = 1e-12F;
constexpr float kSilentPower = 1e-30F;

}  // namespace

ModeLayer::ModeLayer(const ModeSet& set, double rate)
    : set_(&set),
      rate_(rate),
      groups_((set.modes.size() + kSize - 1) / kSize),
      status_(groups_.size()),
      draws_(set.modes.size()) {}

std::size_t ModeLayer::bytes(std::size_t modes) {
  return (modes / kSize + 1) * sizeof(ModeGroup) + modes * sizeof(Draw);
}

void ModeLayer::set_controls(const Controls& controls) {
  stale_ = stale_ || controls != controls_;
  controls_ = controls;
}

void ModeLayer::draw(const Spreads& spreads, Random& random) {
  const float level = 1 + spreads.level * random.bipolar();
  Draw here;
  Draw next;
  for (const ModeSet::Link& link : set_->chain) {
    for (int step = 0; step < link.steps; ++step) {
      here = next;
      next.freq = 1 + spreads.freq * random.bipolar();
      next.decay = 1 + spreads.decay * random.bipolar();
      next.gain = 1 + spreads.gain * random.bipolar();
    }
    const auto blend = [&](float from, float to) { return from + link.blend * (to - from); };
    draws_[link.mode] = {blend(here.freq, next.freq), blend(here.decay, next.decay),
                         level * blend(here.gain, next.gain)};
  }
  detuned_ = spreads.freq != 0 || spreads.decay != 0;
  stale_ = true;
}

void ModeLayer::tune() {
  const double angle_per_hz = 2 * std::numbers::pi * controls_.pitch / rate_;
  const double damping_at_1s = kLog60Decibels * controls_.damping / (controls_.stretch * rate_);
  const double drop_damping = kLog60Decibels / (kDropSeconds * rate_);
  const float onset = controls_.onset_seconds;
  const double advance_frames = std::max(0.0, wait_frames(onset, rate_) - onset * rate_);
  const int count = static_cast<int>(draws_.size());
  for (int first = 0; first < count; first += kSize) {
    ModeGroup::Tuning tuning{};
    bool takes_input = false;
    for (int lane = 0; lane < std::min(kSize, count - first); ++lane) {
      const Mode& mode = set_->modes[first + lane];
      const Draw& drawn = draws_[first + lane];
      const double angle = mode.freq_hz * drawn.freq * angle_per_hz;
      const double damping = damping_at_1s / (mode.decay_seconds * drawn.decay);
      // The margin keeps a mode that is exactly at half the rate from being rounded below it.
      const bool kept = first + lane < controls_.kept && angle < std::numbers::pi - 1e-9;
      tuning.angle[lane] = angle;
      tuning.damping[lane] = kept ? damping : std::max(damping, drop_damping);
      if (!kept) continue;
      const double faded = advance_frames > 0 ? std::exp(-damping * advance_frames) : 1;
      tuning.gain[lane] = mode.gain * drawn.gain * faded * kReferenceRate / rate_;
      tuning.phase[lane] = mode.phase + angle * advance_frames;
      takes_input = true;
    }
    groups_[first / kSize].tune(tuning);
    status_[first / kSize].takes_input = takes_input;
    status_[first / kSize].dropped = false;
  }
  stale_ = false;
}

bool ModeLayer::ringing() const { return std::ranges::any_of(status_, &Status::awake); }

float ModeLayer::power() const {
  float sum = 0;
  for (const ModeGroup& group : groups_) sum += group.power();
  return sum;
}

void ModeLayer::reset() {
  for (ModeGroup& group : groups_) group.silence();
  std::ranges::fill(status_, Status{});
  std::ranges::fill(draws_, Draw{});
  peak_power_ = 0;
  detuned_ = false;
  stale_ = true;
}

ModeGroup** ModeLayer::gather(ModeGroup** into, bool fed) {
  if (!fed && !ringing()) return into;
  if (stale_ || (fed && std::ranges::any_of(status_, &Status::dropped))) tune();
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    Status& status = status_[i];
    if (fed && status.takes_input) status.awake = status.fed = true;
    if (status.awake) *into++ = &groups_[i];
  }
  return into;
}

void ModeLayer::tick(Detail detail) {
  bool any_awake = false;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    Status& status = status_[i];
    if (!status.awake) continue;
    const float group_power = groups_[i].correct_drift();
    peak_power_ = std::min(std::max(peak_power_, group_power), 1.0F);
    status.awake = status.fed || group_power > kSilentPowerRatio * peak_power_ + kSilentPower;
    if (!status.fed && !status.dropped && group_power < detail.faint * detail.faint * peak_power_) {
      groups_[i].hasten(static_cast<float>(std::exp(-kLog60Decibels / (kDropSeconds * rate_))));
      status.dropped = true;
    }
    status.fed = false;
    if (!status.awake) groups_[i].silence();
    any_awake = any_awake || status.awake;
  }
  if (!any_awake) peak_power_ = 0;
}

void ModeLayer::absorb(ModeLayer& other) {
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    if (!other.status_[i].awake) continue;
    for (int lane = 0; lane < kSize; ++lane) {
      groups_[i].add_state(lane, other.groups_[i].state(lane));
    }
    status_[i].awake = true;
  }
  other.reset();
}

void ModeLayer::continue_from(const ModeLayer& old) {
  controls_ = old.controls_;
  detuned_ = old.detuned_;
  peak_power_ = old.peak_power_;
  stale_ = true;
}

void ModeLayer::continue_mode(int mode, const ModeLayer& old, int old_mode) {
  draws_[mode] = old.draws_[old_mode];
  if (!old.status_[old_mode / kSize].awake) return;
  groups_[mode / kSize].add_state(mode % kSize,
                                  old.groups_[old_mode / kSize].state(old_mode % kSize));
  status_[mode / kSize].awake = true;
}

}  // namespace thrum
