#include "tests/support/example_gesture.h"

#include <cmath>

namespace thrum::test {

gesture::Model example_gesture() {
  using namespace gesture;
  constexpr int kSlot = 1600;
  constexpr int kLength = 1200;
  constexpr int kNoisyLayer = 6;
  Take take{3 * kSlot};
  for (Layer& layer : take.layers) layer.steps = {{1, kSilentDb}};
  Model model{.takes = {},
              .events = {},
              .is_run = true,
              .room = take,
              .joins = {{2000, 400}, {3600, 400}},
              .spread = {0.1F, 0.1F, 0.03F, 0.01F, 1.5F, 0.05F}};
  model.room->ticks = 2;
  model.room->layers[4].steps = {{1, -50}};
  Layer& noise = take.layers[kNoisyLayer] = {{}, 0};
  const int cell = kLayers[kNoisyLayer].cell_ticks;
  const float pitch = std::log2(500.0F);
  for (int i = 0; i < 3; ++i) {
    const int start = i * kSlot;
    const int end = start + kLength;
    noise.steps.push_back({kLength / cell, -20});
    noise.steps.push_back({(kSlot - kLength) / cell, kSilentDb});
    take.tones.push_back(
        {{{start, pitch}, {end, pitch}},
         {{1, 0, {{start, -12}, {end, -12}}}, {3, 0, {{start, -18}, {end, -18}}}}});
    model.events.push_back({0, start, start + kSlot, -12, true, {(i + 1) % 3}});
  }
  model.takes = {take};
  return model;
}

}  // namespace thrum::test
