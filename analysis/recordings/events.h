// Cuts a continuous recording into events (Ahmad and Kondoz, "Generation of Non-Repetitive Everyday
// Impact Sounds for Interactive Applications", 4.1).
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "analysis/recordings/recordings.h"

namespace thrum {

struct SplitOptions {
  double rise = 3.2;     // the least jump in level that is an onset, as a factor on amplitude
  double floor = 0.032;  // an event's least level, as a factor on the loudest one's
  double min_gap_seconds = 0.09;  // a jump this soon after an onset belongs to it
};

// Fewer onsets in less time are the parts of one take: a heel and a toe, or a bounce.
inline constexpr std::size_t kMinRun = 4;
inline constexpr double kMinRunSeconds = 0.5;

// In frames of the recording.
struct SoundEvent {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// In order and without overlap; none for a steady sound. Throws Error for a silent one.
std::vector<SoundEvent> find_events(const Recording& recording, const SplitOptions& options = {});

// The level of a sound's loudest moment, for comparing events. A rumble counts for little.
double event_level_db(std::span<const float> samples, double rate);

// In a run, an event this far under the loud ones is more likely an echo or a rustle.
inline constexpr double kFaintEventDb = 12;

// Every channel of the event, faded where it was cut from its surroundings.
Audio cut_event(const Audio& audio, SoundEvent event);

}  // namespace thrum
