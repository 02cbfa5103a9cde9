#include "analysis/train/noiseband/chunks.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/train/noiseband/initial.h"
#include "nodes/dsp/core/window.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum::train {
namespace {

constexpr int kMaxStates = 4096;
constexpr int kFadeSamples = 1024;
// The share of chunks that start from no state, as a node does wherever its controls stand.
constexpr double kColdShare = 0.05;

float fade(int samples_from_cut) {
  if (samples_from_cut >= kFadeSamples) return 1;
  return hann_fade(1.0 * samples_from_cut / kFadeSamples);
}

}  // namespace

Chunks::Chunks(const Dataset& data, const NoisebandShape& shape, int chunk_frames)
    : data_(data),
      synth_(shape.synth),
      width_(shape.width),
      chunk_frames_(chunk_frames),
      frames_((chunk_frames + data.frames() - 1) / data.frames() * data.frames()),
      // Odd, so that the loss's own frames fall anywhere on the sound.
      stride_(std::min(frames_ / kMaxStates + 2, chunk_frames / 2) | 1),
      states_{{static_cast<std::size_t>(frames_ / stride_ + 1), width_}, {}} {
  states_.values.resize(states_.shape[0] * width_);
}

std::vector<int> Chunks::draw(int chunks, Step& step) const {
  std::vector<int> firsts;
  for (int chunk = 0; chunk < chunks; ++chunk) {
    const double turn = step.index * std::numbers::phi + step.stagger + 0.1 * step.random.uniform();
    const double centre = (chunk + turn - std::floor(turn)) / chunks * frames_;
    const int first = std::clamp<int>(centre - chunk_frames_ / 2.0, 0, frames_ - chunk_frames_);
    firsts.push_back(first / stride_ * stride_);
  }
  return firsts;
}

Batch Chunks::inputs(std::span<const int> firsts) const {
  Batch batch{static_cast<int>(firsts.size()), chunk_frames_};
  for (const int first : firsts) {
    for (int frame = first; frame < first + chunk_frames_; ++frame) {
      for (const Control& control : data_.controls) {
        batch.controls.push_back(control.curve[frame % data_.frames()]);
      }
    }
    const float* state = &states_.values[first / stride_ * width_];
    batch.starts.insert(batch.starts.end(), state, state + width_);
  }
  return batch;
}

void Chunks::complete(Batch& batch, std::span<const int> firsts, Random& random) const {
  const int length = chunk_frames_ * kHop;
  for (std::size_t chunk = 0; chunk < firsts.size(); ++chunk) {
    const int first = firsts[chunk];
    if (random.uniform() < kColdShare) std::fill_n(&batch.starts[chunk * width_], width_, 0.0F);
    batch.loop_frames.push_back(random.below(kLoopFrames));
    const bool is_last = first + chunk_frames_ + stride_ > frames_;
    for (int i = 0; i < length; ++i) {
      batch.target.push_back(data_.samples[(first * kHop + i) % data_.samples.size()]);
      batch.taper.push_back((first == 0 ? 1 : fade(i)) * (is_last ? 1 : fade(length - i)));
      if (synth_ == NoiseSynth::kFir) batch.noise.push_back(kFirNoisePeak * random.bipolar());
    }
  }
}

void Chunks::remember(std::span<const int> firsts, std::span<const float> states) {
  for (std::size_t chunk = 0; chunk < firsts.size(); ++chunk) {
    const int first = firsts[chunk];
    const int end = std::min(first + chunk_frames_, frames_);
    for (int frame = first + stride_; frame <= end; frame += stride_) {
      std::copy_n(&states[(chunk * chunk_frames_ + frame - first - 1) * width_], width_,
                  &states_.values[frame / stride_ * width_]);
    }
  }
}

}  // namespace thrum::train
