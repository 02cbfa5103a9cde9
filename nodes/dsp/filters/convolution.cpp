#include "nodes/dsp/filters/convolution.h"

#include <algorithm>

#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/filters/convolution_simd.h"

namespace thrum {
namespace {

constexpr std::array kStageFrames{kDirectTaps, 1024, 8192};

std::size_t first_tap(int stage_frames) { return 2 * stage_frames - kDirectTaps; }

void split(std::span<const std::complex<float>> bins, float scale, std::span<float> spectrum) {
  for (std::size_t i = 0; i < bins.size(); ++i) {
    spectrum[i] = bins[i].real() * scale;
    spectrum[spectrum.size() / 2 + i] = bins[i].imag() * scale;
  }
}

PartitionedResponse::Stage partition(const std::vector<std::vector<float>>& channels, int frames,
                                     std::size_t begin, std::size_t end) {
  PartitionedResponse::Stage stage{frames, static_cast<int>((end - begin - 1) / frames + 1), {}};
  const std::size_t floats = stage.spectrum_floats();
  RealFft fft(2 * frames);
  std::vector<std::complex<float>> bins(fft.bins());
  for (const std::vector<float>& taps : channels) {
    const std::span spectra(stage.spectra.emplace_back(stage.partitions * floats));
    for (int i = 0; i < stage.partitions; ++i) {
      const std::size_t first = begin + i * frames;
      fft.forward({&taps[first], std::min<std::size_t>(frames, end - first)}, bins);
      split(bins, 1.0F / fft.size(), spectra.subspan(i * floats, floats));
    }
  }
  return stage;
}

}  // namespace

PartitionedResponse::PartitionedResponse(const std::vector<std::vector<float>>& channels)
    : frames(channels.empty() ? 0 : channels[0].size()) {
  for (const std::vector<float>& taps : channels) {
    heads.emplace_back(taps.begin(), taps.begin() + std::min<std::size_t>(frames, kDirectTaps));
  }
  for (std::size_t i = 0; i < kStageFrames.size() && first_tap(kStageFrames[i]) < frames; ++i) {
    const bool is_last = i + 1 == kStageFrames.size();
    const std::size_t end = is_last ? frames : std::min(frames, first_tap(kStageFrames[i + 1]));
    stages.push_back(partition(channels, kStageFrames[i], first_tap(kStageFrames[i]), end));
  }
}

std::size_t PartitionedResponse::state_bytes() const {
  std::size_t floats = 0;
  for (const Stage& stage : stages) {
    floats += (stage.partitions + 2 * heads.size() + 4) * stage.spectrum_floats();
  }
  return floats * sizeof(float);
}

Convolution::Stage::Stage(const PartitionedResponse::Stage& response, std::size_t channels)
    : frames(response.frames),
      fft(2 * frames),
      bins(fft.bins()),
      input(2 * frames),
      inputs(response.partitions * response.spectrum_floats()),
      sounds(response.partitions),
      sums(channels, std::vector<float>(response.spectrum_floats())),
      outputs(channels, std::vector<float>(2 * frames)) {}

void Convolution::Stage::step(const PartitionedResponse::Stage& response,
                              std::span<const float> chunk) {
  std::ranges::copy(chunk, input.begin() + frames + gathered);
  gathered = (gathered + kDirectTaps) % frames;
  played += kDirectTaps;
  if (gathered == 0) transform_input(response);

  const int steps = frames / kDirectTaps;
  const int turn = gathered / kDirectTaps;
  const int count = response.partitions;
  for (int i = count * turn / steps; i < count * (turn + 1) / steps; ++i) multiply(response, i);

  if (turn + 1 < steps) return;
  for (std::size_t channel = 0; has_sum && channel < sums.size(); ++channel) {
    transform_output(channel);
  }
  has_output = has_sum;
  has_sum = false;
  played = 0;
}

void Convolution::Stage::transform_input(const PartitionedResponse::Stage& response) {
  newest = (newest + 1) % response.partitions;
  sounds[newest] = std::ranges::any_of(input, [](float x) { return x != 0; });
  if (!sounds[newest]) return;
  fft.forward(input, bins);
  const std::size_t floats = response.spectrum_floats();
  split(bins, 1, std::span(inputs).subspan(newest * floats, floats));
  std::copy_n(input.begin() + frames, frames, input.begin());
}

void Convolution::Stage::multiply(const PartitionedResponse::Stage& response, int partition) {
  const int place = (newest - partition + response.partitions) % response.partitions;
  if (!sounds[place]) return;
  const std::size_t floats = response.spectrum_floats();
  for (std::size_t channel = 0; channel < sums.size(); ++channel) {
    if (!has_sum) std::ranges::fill(sums[channel], 0.0F);
    add_product(&inputs[place * floats], &response.spectra[channel][partition * floats],
                sums[channel]);
  }
  has_sum = true;
}

void Convolution::Stage::transform_output(std::size_t channel) {
  const std::vector<float>& sum = sums[channel];
  for (std::size_t i = 0; i < bins.size(); ++i) bins[i] = {sum[i], sum[sum.size() / 2 + i]};
  fft.inverse(bins, outputs[channel]);
}

void Convolution::Stage::reset() {
  std::ranges::fill(input, 0.0F);
  std::fill(sounds.begin(), sounds.end(), false);
  gathered = newest = played = 0;
  has_sum = has_output = false;
}

Convolution::Convolution(std::shared_ptr<const PartitionedResponse> response)
    : response_(std::move(response)) {
  for (const auto& stage : response_->stages) stages_.emplace_back(stage, response_->heads.size());
}

void Convolution::process(std::span<const float> in, std::span<float* const> out) noexcept {
  const std::span chunk(&recent_[kDirectTaps], kDirectTaps);
  for (std::size_t done = 0; done < in.size();) {
    const std::size_t count = std::min<std::size_t>(in.size() - done, kDirectTaps - phase_);
    std::copy_n(&in[done], count, &chunk[phase_]);
    for (std::size_t channel = 0; channel < response_->heads.size(); ++channel) {
      std::array<float, kDirectTaps> sum;
      convolve_directly(response_->heads[channel], &chunk[phase_], count, sum.data());
      for (const Stage& stage : stages_) {
        if (!stage.has_output) continue;
        add_scaled(&stage.outputs[channel][stage.frames + stage.played + phase_], 1,
                   {sum.data(), count});
      }
      std::copy_n(sum.begin(), count, out[channel] + done);
    }
    done += count;
    phase_ = (phase_ + count) % kDirectTaps;
    if (phase_ > 0) continue;
    for (std::size_t i = 0; i < stages_.size(); ++i) stages_[i].step(response_->stages[i], chunk);
    std::ranges::copy(chunk, recent_.begin());
  }
}

void Convolution::reset() noexcept {
  for (Stage& stage : stages_) stage.reset();
  recent_.fill(0);
  phase_ = 0;
}

void Convolution::continue_from(const Convolution& old) noexcept {
  reset();
  recent_ = old.recent_;
  phase_ = old.phase_;
  for (std::size_t i = 0; i < std::min(stages_.size(), old.stages_.size()); ++i) {
    Stage& stage = stages_[i];
    const Stage& from = old.stages_[i];
    std::ranges::copy(from.input, stage.input.begin());
    const std::size_t floats = response_->stages[i].spectrum_floats();
    const std::size_t count = stage.sounds.size();
    const std::size_t old_count = from.sounds.size();
    for (std::size_t age = 0; age < std::min(count, old_count); ++age) {
      const std::size_t source = (from.newest + old_count - age) % old_count;
      const std::size_t place = (count - age) % count;
      stage.sounds[place] = from.sounds[source];
      std::copy_n(&from.inputs[source * floats], floats, &stage.inputs[place * floats]);
    }
    for (std::size_t channel = 0; channel < stage.sums.size(); ++channel) {
      const std::size_t source = std::min(channel, from.sums.size() - 1);
      std::ranges::copy(from.sums[source], stage.sums[channel].begin());
      std::ranges::copy(from.outputs[source], stage.outputs[channel].begin());
    }
    stage.gathered = from.gathered;
    stage.played = from.played;
    stage.has_sum = from.has_sum;
    stage.has_output = from.has_output;
  }
}

}  // namespace thrum
