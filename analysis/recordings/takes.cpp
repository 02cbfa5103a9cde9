#include "analysis/recordings/takes.h"

#include <fmt/core.h>

#include <filesystem>

#include "analysis/recordings/clean.h"
#include "analysis/recordings/events.h"
#include "base/error.h"
#include "base/text.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

std::vector<SoundEvent> events_to_cut(const Recording& recording, Splitting splitting) {
  if (splitting == Splitting::kNever) return {};
  std::vector<SoundEvent> events = find_events(recording);
  if (splitting == Splitting::kAlways || events.empty()) return events;
  const double seconds = (events.back().begin - events.front().begin) / recording.audio.rate;
  if (events.size() < kMinRun && seconds < kMinRunSeconds) events.clear();
  return events;
}

void add_takes(Recording recording, Splitting splitting, TakeSet& set) {
  MonoSound mono = to_mono(recording);
  const auto note = [&](const std::string& text) {
    set.notes.push_back(fmt::format("'{}': {}", recording.path, text));
  };
  if (const std::vector<std::string> repairs = repair_levels(recording.audio); !repairs.empty()) {
    for (const std::string& text : repairs) note(text);
    mono = to_mono(recording);
  }
  if (mono.has_dead_channel) {
    for (const std::string& text : mono.notes) note(text);
    recording.audio = {mono.rate, {mono.samples}};
  }
  if (set.takes.empty()) set.rate = mono.rate;
  if (recording.audio.rate != set.rate) {
    note(fmt::format("resampled from {:.0f} to {:.0f} Hz", recording.audio.rate, set.rate));
    for (std::vector<float>& channel : recording.audio.channels) {
      channel = resample(channel, recording.audio.rate, set.rate);
    }
    recording.audio.rate = set.rate;
    mono = to_mono(recording);
  }

  const fs::path path = (fs::current_path() / recording.path).lexically_normal();
  const std::vector<SoundEvent> events = events_to_cut(recording, splitting);
  if (events.empty()) {
    if (const std::size_t lead = leading_silence(mono.samples, set.rate); lead > 0) {
      note(fmt::format("trimmed {:.3f} s before the sound", lead / set.rate));
      const SoundEvent rest{lead, mono.samples.size()};
      recording.audio = cut_event(recording.audio, rest);
      mono.samples = cut_event({set.rate, {mono.samples}}, rest).channels[0];
    }
    set.takes.push_back(
        {std::move(recording.audio), std::move(mono.samples), path.parent_path().string()});
    return;
  }
  note("cut into " + plural(events.size(), "event"));
  const Audio mix{set.rate, {std::move(mono.samples)}};
  const fs::path source =
      recording.found_in_folder ? path.parent_path() : path.parent_path() / path.stem();
  for (const SoundEvent& event : events) {
    set.takes.push_back(
        {cut_event(recording.audio, event), cut_event(mix, event).channels[0], source.string()});
  }
}

}  // namespace

TakeSet gather_takes(std::span<const Recording> recordings, Splitting splitting) {
  TakeSet set;
  std::string failure = "there is no recording to fit";
  for (const Recording& recording : recordings) {
    try {
      add_takes(recording, splitting, set);
    } catch (const Error& error) {
      failure = error.cause();
      set.notes.push_back(failure + ", and is left out");
    }
  }
  if (set.takes.empty()) throw Error(failure);
  return set;
}

}  // namespace thrum
