// Bounds on what a patch may ask for. docs/reference/limits.md lists them.
#pragma once

#include <cstddef>

namespace thrum {

inline constexpr double kMinRate = 8000;
inline constexpr double kMaxRate = 192000;

inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;
inline constexpr std::size_t kMaxPatchBytes = std::size_t{8} << 20;
inline constexpr std::size_t kMaxYamlValues = 1'000'000;  // with aliases expanded
inline constexpr std::size_t kMaxYamlMarks = 1'200'000;   // brackets, commas, colons and the like
inline constexpr int kMaxNesting = 64;                    // of YAML, brackets and sub-patches
inline constexpr std::size_t kMaxNodes = 250'000;         // with sub-patches and voices expanded
inline constexpr std::size_t kMaxExpandedValues = 1'500'000;  // parameters, cells, formula terms
inline constexpr std::size_t kMaxPathBytes = 500;             // of a name such as "drops.body"
inline constexpr int kMaxVoices = 1024;
inline constexpr std::size_t kMaxChannels = 256;
inline constexpr std::size_t kMaxStateBytes = std::size_t{2} << 30;  // delay lines and the like

}  // namespace thrum
