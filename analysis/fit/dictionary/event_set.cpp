#include "analysis/fit/dictionary/event_set.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "analysis/fit/dictionary/alignment.h"
#include "analysis/fit/dictionary/dictionary.h"
#include "base/error.h"
#include "base/text.h"
#include "nodes/variation/dictionary.h"

namespace thrum {
namespace {

// In a patch, a source with the name of one of these inputs would hide the input.
bool is_reserved(const std::string& name) { return name == "source" || name == "morph_to"; }

void label_sources(const TakeSet& takes, EventSet& set) {
  std::vector<std::string> paths;
  for (const RecordedTake& take : takes.takes) {
    set.sources.push_back(static_cast<int>(std::ranges::find(paths, take.source) - paths.begin()));
    if (set.sources.back() == std::ssize(paths)) paths.push_back(take.source);
  }
  if (paths.size() > Dictionary::kMaxSources) {
    throw Error(fmt::format("there are {} sources, and a dictionary holds at most {}", paths.size(),
                            Dictionary::kMaxSources));
  }
  for (const std::string& path : paths) {
    std::string stem(trim(printable(std::filesystem::path(path).filename().string())));
    if (stem.empty()) stem = "takes";
    std::string name = stem;
    for (int n = 2; is_reserved(name) || std::ranges::count(set.source_names, name) > 0; ++n) {
      name = fmt::format("{}-{}", stem, n);
    }
    set.source_names.push_back(name);
  }
}

std::size_t choose_channels(const TakeSet& takes, std::vector<std::string>& notes) {
  const auto channels = [](const RecordedTake& take) { return take.audio.channels.size(); };
  const auto [fewest, most] = std::ranges::minmax_element(takes.takes, {}, channels);
  if (channels(*most) == 1) return 1;
  if (channels(*fewest) == 1) notes.emplace_back("mono takes play in both channels");
  if (channels(*most) > Dictionary::kMaxChannels) {
    notes.emplace_back("takes with more than two channels are mixed down to mono");
  }
  const auto stereo = std::ranges::find(takes.takes, 2U, channels);
  return stereo != takes.takes.end() ? 2 : 1;
}

Audio cut(const RecordedTake& take, std::size_t channels, std::ptrdiff_t begin,
          std::optional<int> max_frames) {
  std::ptrdiff_t frames = std::ssize(take.mono) - begin;
  if (max_frames) frames = std::min<std::ptrdiff_t>(frames, *max_frames);
  if (frames > DictionaryOptions::kMaxFrames) {
    throw Error(fmt::format("a take of '{}' lasts {:.0f} s, too long for one hit; limit the length",
                            take.source, take.audio.seconds()));
  }
  Audio event{take.audio.rate, {}};
  for (std::size_t c = 0; c < channels; ++c) {
    const bool as_recorded = take.audio.channels.size() == channels;
    event.channels.push_back(
        excerpt(as_recorded ? take.audio.channels[c] : take.mono, begin, frames));
  }
  return event;
}

}  // namespace

void scale(Audio& sound, double gain) {
  for (std::vector<float>& channel : sound.channels) {
    for (float& sample : channel) sample *= gain;
  }
}

EventSet make_event_set(TakeSet takes, std::optional<int> frames) {
  EventSet set;
  set.notes = std::move(takes.notes);
  label_sources(takes, set);
  const std::size_t channels = choose_channels(takes, set.notes);

  std::vector<std::span<const float>> monos;
  monos.reserve(takes.takes.size());
  for (const RecordedTake& take : takes.takes) monos.emplace_back(take.mono);
  const std::vector<std::ptrdiff_t> begins =
      align_takes(monos, set.sources, takes.rate, frames.value_or(DictionaryOptions::kMaxFrames));

  for (std::size_t i = 0; i < begins.size(); ++i) {
    const RecordedTake take = std::move(takes.takes[i]);
    Audio& event = set.events.emplace_back(cut(take, channels, begins[i], frames));
    set.levels.push_back(std::sqrt(energy_of(event)));
    if (set.levels.back() < 1e-9) {
      throw Error(fmt::format("a take of '{}' is silent in its first {} samples", take.source,
                              event.frames()));
    }
    scale(event, 1 / set.levels.back());
  }
  return set;
}

}  // namespace thrum
