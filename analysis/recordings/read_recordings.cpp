#include "analysis/recordings/read_recordings.h"

#include <fmt/core.h>

#include "base/audio/audio_reader.h"
#include "base/audio/audio_stream.h"
#include "base/audio/levels.h"
#include "base/error.h"

namespace thrum {
namespace {

// 400 MB in memory.
constexpr double kMaxSamples = 1e8;

}  // namespace

void declare_excerpt(OptionSet& set, Excerpt& excerpt) {
  constexpr Range kTimes{0, 1e6};
  const bool has_length = std::ranges::count(set.options(), "--length", &Option::names) > 0;
  set.quantity("--start", "TIME", excerpt.start, Unit::kSeconds, kTimes,
               "Read each recording from this time.");
  set.quantity("--end", "TIME", excerpt.end, Unit::kSeconds, kTimes,
               "Read each recording up to this time.");
  if (has_length) return;
  set.quantity("--length", "TIME", excerpt.length, Unit::kSeconds, kTimes,
               "Read this much of each recording.");
}

Audio read_excerpt(const std::string& path, const Excerpt& excerpt, const Feedback& feedback) {
  const bool is_whole = !excerpt.start && !excerpt.length && !excerpt.end;
  if (is_whole && !excerpt.longest) return read_audio(path);
  AudioStream stream(path);
  const auto channels = static_cast<std::size_t>(stream.channels());
  const auto frames_in = [&](double seconds) { return std::llround(seconds * stream.rate()); };
  const std::int64_t most =
      std::min<double>(kMaxSamples / channels, frames_in(excerpt.longest.value_or(1e6)));
  if (is_whole && stream.claimed_frames().value_or(most + 1) <= most) return read_audio(path);

  const double start = excerpt.start.value_or(0);
  const double end = std::min(excerpt.end.value_or(1e9), start + excerpt.length.value_or(1e9));
  std::int64_t first = frames_in(start);
  std::int64_t at = stream.seek(first) ? first : 0;
  Audio audio{stream.rate(), std::vector<std::vector<float>>(channels)};
  for (auto piece = stream.next(); !piece.empty() && at < frames_in(end); piece = stream.next()) {
    feedback.poll();
    if (is_whole && at == first && peak_of(piece) < kSilentPeak) first += piece.size() / channels;
    for (std::size_t i = 0; i < piece.size() && at < frames_in(end); i += channels, ++at) {
      if (at == first + most) {
        feedback.warn(fmt::format(
            "'{}' is long, so only {:.0f} s from {:.0f} s on are read; --start picks another part",
            path, audio.seconds(), first / stream.rate()));
        return audio;
      }
      for (std::size_t c = 0; c < channels && at >= first; ++c)
        audio.channels[c].push_back(piece[i + c]);
    }
  }
  if (audio.frames() > 0) return audio;
  if (is_whole) throw Error(fmt::format("'{}' is silent", path));
  if (end <= start)
    throw Error(fmt::format("the part to read ends at {:g} s, which is not after its start", end));
  throw Error(fmt::format("'{}' ends at {:.2f} s, before the part to read starts", path,
                          at / stream.rate()));
}

std::vector<Recording> read_recordings(std::span<const std::string> inputs,
                                       const Feedback& feedback, const Excerpt& excerpt) {
  std::vector<Recording> recordings;
  for (const std::string& input : inputs) {
    const std::vector<std::string> files = gather_audio_files({&input, 1});
    std::vector<std::string> failures;
    for (const std::string& file : files) {
      feedback.poll();
      try {
        recordings.push_back({file, read_excerpt(file, excerpt, feedback), file != input});
      } catch (const Error& error) {
        failures.emplace_back(error.what());
      }
    }
    if (failures.size() == files.size()) throw Error(failures[0]);
    for (const std::string& failure : failures) feedback.warn(failure + "; it is left out");
  }
  return recordings;
}

}  // namespace thrum
