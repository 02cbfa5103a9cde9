// From a study's sounds to clips of audio. Recordings and patches pass through the same steps, so
// that only their sound tells them apart.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/recordings/recordings.h"
#include "analysis/study/design.h"

namespace thrum::study {

// Renders a patch at the study's rate, for so long or else until it ends.
using PatchRenderer = std::function<Audio(std::uint64_t seed, std::optional<double> seconds)>;

// The caller finds files and plays patches. Any of these may throw Error.
struct Sources {
  std::function<std::vector<Recording>(const Sound&)> recordings;
  std::function<PatchRenderer(const Sound&, const Sequence&)> patch;
  std::function<void(const std::string&)> warn;
  std::function<void(double fraction)> progress;
};

// The clips of one group. A round is one rendering of all its sounds, with its own takes and seeds.
class GroupClips {
 public:
  // The arguments must outlive this. Throws Error.
  GroupClips(const Design& design, const Group& group, const Sources& sources);

  // One for each sound, all of one length, none silent. Throws Error.
  std::vector<Audio> render(int round) const;

 private:
  struct Source {
    std::vector<Audio> takes;
    PatchRenderer render_patch;
  };

  Audio clip(std::size_t index, int round, std::optional<double> seconds) const;
  Audio hit_sequence(std::size_t index, int round) const;
  Audio excerpt(std::size_t index, int round, std::optional<double> seconds) const;
  std::uint64_t seed_of(const Sound& sound, int round) const;

  const Design& design_;
  const Group& group_;
  const Sources& sources_;
  std::vector<Source> loaded_;
};

// The attention check: white noise that nobody would take for a recording.
Audio noise_burst(const Design& design, std::uint64_t seed);
// Soft tones for setting the volume.
Audio level_tones(const Design& design);

void set_length(Audio& audio, std::size_t frames);

}  // namespace thrum::study
