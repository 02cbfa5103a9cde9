// A dictionary made ready to play.
//
// Any pattern is a sum of atoms, but a drawn or blended one may need them all. So each event, and
// each source's mean, is summed here once, and a hit mixes a few of these waves.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "nodes/common/routing.h"
#include "nodes/variation/dictionary.h"

namespace thrum {

struct WaveBank {
  // Every wave and every hit ends with a fade of this length, after its own samples.
  static constexpr double kFadeSeconds = 0.005;

  struct Wave {
    int frames = 0;                           // with the fade
    std::vector<std::vector<float>> signals;  // as routed; kMaxFrames of silence follow
    std::vector<int> atoms;                   // what it is made of
    std::vector<float> weights;
  };

  struct Event {
    int wave = 0;  // which has norm 1
    float level = 0;
    float radius = 0;
  };

  struct Source {
    std::string name;
    std::vector<Event> events;
    int typical = 0;  // among its events
    int mean_wave = 0;
  };

  std::vector<Wave> waves;  // the atoms come first
  std::vector<Source> sources;
  std::vector<float> gram;
  int atom_count = 0;
  int sparsity = 0;
  int fade_frames = 0;
  Routing routing{};
};

// `used` tells which of out, left and right are read. Throws Error if the bank would be too large.
WaveBank make_wave_bank(const Dictionary& dictionary, double rate,
                        std::array<bool, kFileOutputs> used);

}  // namespace thrum
