#include "nodes/texture/spectral_voices.h"

#include <algorithm>
#include <cmath>

#include "graph/node/signal.h"
#include "nodes/dsp/synthesis/generators.h"

namespace thrum {
namespace {

constexpr int kFrames = SpectralChunk::kFrames;
constexpr int kBands = SpectralModel::kBands;
constexpr double kErbCornerHz = 1000 / 4.37;
constexpr double kMaxCyclesPerSample = 0.48;  // a sample

}  // namespace

void TrackOscillators::restart(Random& random) noexcept {
  for (std::uint32_t& phase : phases_) phase = static_cast<std::uint32_t>(random.bits());
  amplitudes_ = {};
}

void TrackOscillators::add(const SpectralModel& model, double place, double cycles_per_hz,
                           float gain, SpectralChunk& sum) noexcept {
  const auto frame = static_cast<std::size_t>(place);
  const auto share = static_cast<float>(place - frame);
  for (int slot = 0; slot < model.slots; ++slot) {
    const auto read = [&](const std::vector<float>& values) {
      const float now = values[frame * model.slots + slot];
      return now + share * (values[(frame + 1) * model.slots + slot] - now);
    };
    const double cycles = std::min(read(model.freqs_hz) * cycles_per_hz, kMaxCyclesPerSample);
    const float from = amplitudes_[slot];
    const float to = amplitudes_[slot] =
        cycles < kMaxCyclesPerSample ? gain * read(model.amplitudes) : 0;
    if (from == 0 && to == 0) continue;
    const auto step = static_cast<std::uint32_t>(cycles * 0x1p32);
    SpectralChunk sine;
    fill_sine(phases_[slot], step, sine.samples.data(), kFrames);
    phases_[slot] += step * kFrames;
    const float slope = (to - from) / kFrames;
    for (int i = 0; i < kFrames; ++i) sum.samples[i] += sine.samples[i] * (from + slope * i);
  }
}

BandedNoise::BandedNoise(const Setup& setup)
    : design_(setup.shared<std::vector<BandGroup>>(
          "sms",
          [&] {
            return design_band_filters(BandScale::kErb, kBands, SpectralModel::kLowHz,
                                       SpectralModel::kHighHz, setup.rate());
          })),
      // Uniform noise with an RMS of 1 at the reference rate.
      amplitude_(std::sqrt(3 * setup.rate() / kReferenceRate)),
      groups_(design_->size()) {}

void BandedNoise::add_powers(const SpectralModel& model, double place, float weight, Levels& sum) {
  const auto frame = static_cast<std::size_t>(place);
  const auto share = static_cast<float>(place - frame);
  const float* now = &model.noise[frame * kBands];
  const float* next = now + kBands;
  for (int band = 0; band < kBands; ++band) {
    sum[band] += weight * ((1 - share) * now[band] * now[band] + share * next[band] * next[band]);
  }
}

void BandedNoise::reset() noexcept { std::ranges::fill(groups_, Group{}); }

void BandedNoise::continue_from(const BandedNoise& old) noexcept {
  if (groups_.size() == old.groups_.size()) std::ranges::copy(old.groups_, groups_.begin());
}

void BandedNoise::retune(float pitch) noexcept {
  constexpr double kLow = SpectralModel::kLowHz + kErbCornerHz;
  const double per_band = std::log((SpectralModel::kHighHz + kErbCornerHz) / kLow) / kBands;
  for (int band = 0; band < kBands; ++band) {
    const double hz = (kLow * std::exp(per_band * (band + 0.5)) - kErbCornerHz) / pitch;
    const double place = std::log((hz + kErbCornerHz) / kLow) / per_band - 0.5;
    const int below = std::clamp(static_cast<int>(place), 0, kBands - 2);
    // Past the model's top band the level dies away within one more.
    sources_[band] = {below, static_cast<float>(std::clamp(place - below, 0.0, 1.0)),
                      static_cast<float>(std::clamp(kBands - place, 0.0, 1.0) / pitch)};
  }
  pitch_ = pitch;
}

void BandedNoise::render(const Levels& powers, float pitch, float gain, Random& random,
                         SpectralChunk& out) noexcept {
  if (pitch != pitch_) retune(pitch);
  SpectralChunk white;
  fill_white_noise(random.bits(), 0, amplitude_, white.samples.data(), kFrames);
  alignas(64) std::array<BandGroup::Row, kFrames> sums{};
  alignas(64) std::array<BandGroup::Row, kFrames> gains;
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    const BandGroup& design = (*design_)[index];
    BandGroup::Row level = groups_[index].gains;
    BandGroup::Row slope{};
    for (int lane = 0; lane < design.lanes; ++lane) {
      const Source& from = sources_[design.band[lane]];
      const float power = std::lerp(powers[from.band], powers[from.band + 1], from.next_share);
      groups_[index].gains[lane] = gain * std::sqrt(power * from.scale);
      slope[lane] = (groups_[index].gains[lane] - level[lane]) / kFrames;
    }
    for (BandGroup::Row& row : gains) {
      for (int lane = 0; lane < BandGroup::kLanes; ++lane) row[lane] = level[lane] += slope[lane];
    }
    run_band_filters(design, groups_[index].filters, white.samples, gains, sums.data(), index > 0);
  }
  sum_band_rows(sums.data(), out.samples);
}

}  // namespace thrum
