// Models with random weights, for the neural nodes.
#pragma once

#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum::test {

// It has two controls, whose curves rise and fall in 1000 frames.
TensorFile random_noiseband_model(NoiseSynth synth, int size, int width = 16, int rate = 44100);

}  // namespace thrum::test
