// A dictionary of atoms and the patterns that make events from them, and its file (Ahmad and
// Kondoz, "Generation of Non-Repetitive Everyday Impact Sounds for Interactive Applications").
// FORMAT.md in this folder gives the format.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/audio/audio.h"

namespace thrum {

struct Dictionary {
  static constexpr int kMaxAtoms = 1024;
  static constexpr int kMaxSparsity = 64;
  static constexpr int kMaxSources = 256;
  static constexpr int kMaxChannels = 2;

  struct Pattern {
    int source = 0;
    int frames = 0;          // the event's length; the atoms may be longer
    float radius = 0;        // of the random offset, as a share of the event's norm
    std::vector<int> atoms;  // equally many in every pattern
    std::vector<float> weights;
  };

  struct Source {
    std::string name;
    int typical = 0;  // the pattern that stands for it
  };

  std::vector<Audio> atoms;       // of norm 1, at one rate and with equally many channels
  std::vector<float> gram;        // the inner products of the atoms, row by row
  std::vector<Pattern> patterns;  // at least one for each source
  std::vector<Source> sources;
};

// The bytes of a safetensors file. Both throw Error.
std::string encode_dictionary(const Dictionary& dictionary);
Dictionary decode_dictionary(std::string_view bytes, const std::string& path);

}  // namespace thrum
