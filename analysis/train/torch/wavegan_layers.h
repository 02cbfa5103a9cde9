// What WaveGAN's generator and critics share.
#pragma once

#include "analysis/train/torch/network.h"

namespace thrum::wavegan {

using train::glorot_limit;
using train::he_limit;
using train::Network;

// Brightens and compresses [example, sample], or a narrow critic would hear only the loudest lows.
// The result is one sample shorter, and is inverted if `polarity` is -1.
at::Tensor compressed(const at::Tensor& sounds, double polarity);

// Convolves [example, frame, in] with [out, tap, in], and keeps the number of frames. On a CPU,
// with the channels last and no stride, it is about twice as fast as LibTorch's 1-D layers.
at::Tensor convolve(const at::Tensor& signal, const at::Tensor& weights, const at::Tensor& bias);

}  // namespace thrum::wavegan
