#include "nodes/dsp/resampling/pyramid.h"

#include <algorithm>
#include <cmath>

#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

constexpr int kPadFrames = 64;
constexpr int kKernelsPerOctave = 16;

// Kernel i suits a step of 1 + i / kKernelsPerOctave. Each is flat to 0.42 of the output rate, and
// holds what would alias below there 80 dB down.
const std::vector<SincKernel>& octave_of_kernels() {
  static const std::vector<SincKernel> kernels = [] {
    std::vector<SincKernel> made;
    for (int i = 0; i <= kKernelsPerOctave; ++i) {
      const double step = 1 + 1.0 * i / kKernelsPerOctave;
      made.emplace_back(16 * static_cast<int>(std::ceil(2 * step)), 1 / step, 8.0);
    }
    return made;
  }();
  return kernels;
}

}  // namespace

Pyramid::Pyramid(std::span<const float> samples, double fastest) : kernels_(&octave_of_kernels()) {
  std::vector<float>& full = levels_.emplace_back(samples.size() + 2 * kPadFrames);
  std::ranges::copy(samples, full.begin() + kPadFrames);
  while (std::ldexp(1.0, levels_.size()) < fastest) {
    // The padding is halved with the rest, and keeps what the filter rings into it.
    const std::vector<float> halved = resample(levels_.back(), 2, 1);
    std::vector<float>& level = levels_.emplace_back(halved.size() + kPadFrames);
    std::ranges::copy(halved, level.begin() + kPadFrames / 2);
  }
}

std::int64_t Pyramid::reach_frames(double fastest) {
  return 256 * static_cast<std::int64_t>(std::ceil(fastest));
}

const float* Pyramid::read(Position position, Position step,
                           std::span<float> scratch) const noexcept {
  if (step == kOneFrame && position % kOneFrame == 0) {
    return levels_[0].data() + kPadFrames + position / kOneFrame;
  }
  std::size_t level = 0;
  while (level + 1 < levels_.size() && step >> level > 2 * kOneFrame) ++level;
  // A step up to 1.5 % above a kernel's own still takes that kernel, so that hits which vary a
  // little around a rate of 1 are equally bright.
  const Position excess = ((step >> level) - kOneFrame) * kKernelsPerOctave + kOneFrame * 3 / 4;
  const SincKernel& kernel =
      (*kernels_)[std::clamp<Position>(excess / kOneFrame, 0, kKernelsPerOctave)];
  kernel.read(levels_[level].data() + kPadFrames, position >> level, step >> level, scratch);
  return scratch.data();
}

}  // namespace thrum
