#include "analysis/train/noiseband/backward.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "analysis/train/kernels.h"
#include "graph/engine/denormals.h"
#include "nodes/dsp/core/mix.h"

namespace thrum::train {
namespace {

constexpr int kRows = Dense::kRows;

Dense transposed(std::span<const float> weights, int rows) {
  const int columns = static_cast<int>(weights.size() / rows);
  std::vector<float> turned(weights.size());
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      turned[column * rows + row] = weights[row * columns + column];
    }
  }
  return {turned, columns};
}

// The gradient by the even and odd halves of the frame whose centre `at` points to.
void fold(const float* at, bool is_first, float* even, float* odd) {
  for (int offset = 0; offset < kHop; ++offset) {
    const float before = is_first || offset == 0 ? 0 : at[-offset];
    even[offset] = before + at[offset];
    odd[offset] = before - at[offset];
  }
}

void sum_parts(float* carriers, int bands) {
  const int parts = kCarriers / bands;
  for (int band = 0; parts > 1 && band < bands; ++band) {
    carriers[band] = std::accumulate(carriers + band * parts, carriers + (band + 1) * parts, 0.0F);
  }
}

}  // namespace

GruPass::GruPass(std::span<const float> weights, std::span<const float> bias,
                 std::span<const float> from_input, std::span<const float> starts, float* states)
    : width_(static_cast<int>(bias.size() / 3)),
      chunks_(static_cast<int>(starts.size() / width_)),
      frames_(static_cast<int>(from_input.size() / (3 * starts.size()))),
      transposed_(transposed(weights, 3 * width_)),
      gates_(from_input.begin(), from_input.end()),
      from_state_(gates_.size()),
      earlier_(gates_.size() / 3) {
  const Dense recurrent(weights, 3 * width_, bias);
#pragma omp parallel for
  for (int chunk = 0; chunk < chunks_; ++chunk) {
    const FlushDenormals flush;
    const float* before = &starts[chunk * width_];
    for (int frame = 0; frame < frames_; ++frame) {
      const std::size_t at = static_cast<std::size_t>(chunk * frames_ + frame) * width_;
      std::copy_n(before, width_, &earlier_[at]);
      std::copy_n(before, width_, states + at);
      recurrent.apply(before, 1, &from_state_[3 * at]);
      advance_gru(&gates_[3 * at], &from_state_[3 * at], std::span(states + at, width_));
      before = states + at;
    }
  }
}

void GruPass::step_back(std::size_t row, const float* gradient, float* carried) {
  const int width = width_;
  float* gates = &gates_[3 * row * width];
  float* from_state = &from_state_[3 * row * width];
  const float* earlier = &earlier_[row * width];
#pragma omp simd
  for (int i = 0; i < width; ++i) {
    const float reset = gates[i];
    const float update = gates[width + i];
    const float candidate = gates[2 * width + i];
    const float by_state = carried[i] + gradient[i];
    const float by_candidate = by_state * (1 - update) * (1 - candidate * candidate);
    gates[i] = from_state[i] = by_candidate * from_state[2 * width + i] * reset * (1 - reset);
    gates[width + i] = from_state[width + i] =
        by_state * (earlier[i] - candidate) * update * (1 - update);
    gates[2 * width + i] = by_candidate;
    from_state[2 * width + i] = by_candidate * reset;
    carried[i] = by_state * update;
  }
}

void GruPass::backward(const float* gradient) {
#pragma omp parallel for
  for (int chunk = 0; chunk < chunks_; ++chunk) {
    const FlushDenormals flush;
    std::vector<float> carried(width_);
    std::vector<float> through_gates(width_);
    for (int frame = frames_ - 1; frame >= 0; --frame) {
      const std::size_t row = chunk * frames_ + frame;
      step_back(row, gradient + row * width_, carried.data());
      transposed_.apply(&from_state_[3 * row * width_], 1, through_gates.data());
      add_scaled(through_gates.data(), 1, carried);
    }
  }
}

BandsPass::BandsPass(int bands)
    : bank_(NoiseBank::shared(bands)),
      from_even_(transposed(bank_->basis().first(kHop * kCarriers), kHop)),
      from_odd_(transposed(bank_->basis().last(kHop * kCarriers), kHop)) {}

void BandsPass::forward(std::span<const float> logits, std::span<const int> loop_frames,
                        float* sound) {
  const std::size_t bands = bank_->bands();
  const int rows = static_cast<int>(logits.size() / bands);
  const int frames = rows / static_cast<int>(loop_frames.size());
  amplitudes_.resize(logits.size());
  std::vector<float> pieces(2 * kHop * rows);
#pragma omp parallel
  {
    const FlushDenormals flush;
    std::vector<float> scratch(NoiseBank::kScratchSize);
#pragma omp for
    for (int row = 0; row < rows; row += kRows) {
      float* amplitudes = &amplitudes_[row * bands];
      to_amplitudes(logits.subspan(row * bands, kRows * bands), amplitudes);
      bank_->mix(amplitudes, loop_frames[row / frames] + row % frames, scratch.data(),
                 &pieces[2 * kHop * row]);
    }
  }
  for (int row = 0; row < rows; ++row) {
    const float* centre = &pieces[(2 * row + 1) * kHop];
    std::copy_n(centre, kHop, sound + row * kHop);
    if ((row + 1) % frames != 0) add_scaled(centre + kHop, 1, {sound + row * kHop, kHop});
  }
}

std::span<float> BandsPass::backward(std::span<const float> logits,
                                     std::span<const int> loop_frames, const float* gradient) {
  const std::size_t bands = bank_->bands();
  const int rows = static_cast<int>(logits.size() / bands);
  const int frames = rows / static_cast<int>(loop_frames.size());
#pragma omp parallel
  {
    const FlushDenormals flush;
    std::vector<float> real(kRows * kCarriers);
    std::vector<float> imaginary(real.size());
    std::array<float, kRows * kHop> even{};
    std::array<float, kRows * kHop> odd{};
#pragma omp for
    for (int first = 0; first < rows; first += kRows) {
      for (int i = 0; i < kRows; ++i) {
        fold(gradient + (first + i) * kHop, (first + i) % frames == 0, &even[i * kHop],
             &odd[i * kHop]);
      }
      from_even_.apply(even.data(), kRows, real.data());
      from_odd_.apply(odd.data(), kRows, imaginary.data());
      for (int i = 0, row = first; i < kRows; ++i, ++row) {
        float* by_carrier = &real[i * kCarriers];
        project_on_carriers({by_carrier, kCarriers}, &imaginary[i * kCarriers],
                            bank_->carriers(loop_frames[row / frames] + row % frames));
        sum_parts(by_carrier, bank_->bands());
        amplitudes_backward({&amplitudes_[row * bands], bands}, &logits[row * bands], by_carrier);
      }
    }
  }
  return amplitudes_;
}

}  // namespace thrum::train
