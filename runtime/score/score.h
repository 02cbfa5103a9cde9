// Scores: timed events for a patch's inputs, from CSV or MIDI files.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/engine/instance.h"

namespace thrum {

// The latest time in a score, and the longest render.
inline constexpr double kMaxRenderSeconds = 24 * 3600;
inline constexpr std::size_t kMaxScoreEvents = 2'000'000;
inline constexpr std::size_t kMaxScoreBytes = std::size_t{64} << 20;

struct Score {
  std::vector<Event> events{};  // sorted; those on one frame keep the file's order
  std::vector<std::string> warnings{};
};

// The contents tell CSV from MIDI. Throws Error, naming `path`.
Score parse_score(std::string_view bytes, const std::string& path, std::span<const Input> inputs,
                  double rate);
Score read_score(const std::string& path, std::span<const Input> inputs, double rate);

// What plays when there is no score: each trigger once, at time 0, with its default velocity.
Score default_score(std::span<const Input> inputs);

}  // namespace thrum
