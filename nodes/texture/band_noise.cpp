// band_noise: the band-limited noise of Moffat and Reiss, "Perceptual Evaluation of Synthesized
// Sound Effects", table 1. Frames of random spectrum are transformed, windowed and overlapped.
#include <bit>
#include <cmath>
#include <numbers>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/dsp/core/fft.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/synthesis/generators.h"

namespace thrum {
namespace {

enum { kFreq, kBandwidth, kFalloff, kGain };

constexpr int kOverlap = 4;
constexpr double kMinFrameSeconds = 0.04;
constexpr double kSilentFalloffs = 2.5;

struct Band {
  double centre_hz = -1;
  double width_hz = 0;
  double falloff_hz = 0;

  bool operator==(const Band&) const = default;

  // The integral of the squared spectrum from `low_hz` to `high_hz`. Integrating keeps the level
  // of a band that is narrower than a bin, and lets its edges move smoothly.
  double power(double low_hz, double high_hz) const {
    const double bottom = centre_hz - width_hz / 2;
    const double top = centre_hz + width_hz / 2;
    return std::max(0.0, std::min(high_hz, top) - std::max(low_hz, bottom)) +
           skirt(low_hz - top, high_hz - top) + skirt(bottom - high_hz, bottom - low_hz);
  }

  double skirt(double near_hz, double far_hz) const {
    if (far_hz <= 0 || falloff_hz <= 0 || near_hz >= kSilentFalloffs * falloff_hz) return 0;
    const double reach_hz = falloff_hz / std::log(1e6);
    return reach_hz * (std::exp(-std::max(near_hz, 0.0) / reach_hz) - std::exp(-far_hz / reach_hz));
  }
};

// Overlapped, its squares add up to 1.
std::vector<float> make_window(std::size_t size) {
  std::vector<float> window(size);
  for (std::size_t i = 0; i < size; ++i) {
    const double sine = std::sin(std::numbers::pi * i / size);
    window[i] = static_cast<float>(sine * sine * std::sqrt(8.0 / 3 / kOverlap));
  }
  return window;
}

class BandNoise final : public BufferedNode<BandNoise> {
 public:
  explicit BandNoise(const Setup& setup)
      : fft_(std::bit_ceil(static_cast<std::size_t>(kMinFrameSeconds * setup.rate()))),
        hop_(static_cast<int>(fft_.size()) / kOverlap),
        bin_hz_(setup.rate() / fft_.size()),
        window_(setup.shared<std::vector<float>>("band_noise",
                                                 [&] { return make_window(fft_.size()); })),
        magnitudes_(fft_.bins()),
        spectrum_(fft_.bins()),
        frame_(fft_.size()),
        sum_(fft_.size()) {
    setup.claim_memory(6 * fft_.size() * sizeof(float));
  }

  void process(const Ports& io, Block block) noexcept override {
    float* out = io.out().write();
    for (int done = 0; done < block.frames;) {
      for (; frames_due_ > 0; --frames_due_) {
        add_frame({io.in(kFreq)[done], io.in(kBandwidth)[done], io.in(kFalloff)[done]});
      }
      const int count = std::min(block.frames - done, hop_ - played_);
      std::copy_n(sum_.begin() + played_, count, out + done);
      done += count;
      played_ = (played_ + count) % hop_;
      frames_due_ = played_ == 0 ? 1 : 0;
    }
    scale(io.out(), io.in(kGain), block.frames);
  }

  // A full overlap is made at once, so that the noise starts at its level.
  void reset() noexcept override {
    std::ranges::fill(sum_, 0.0F);
    played_ = 0;
    frames_due_ = kOverlap;
  }

  void continue_from(const BandNoise& old) noexcept {
    std::ranges::copy(old.sum_, sum_.begin());
    played_ = old.played_;
    frames_due_ = old.frames_due_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kGain] == 0.0F);
  }

 private:
  void shape(const Band& band) {
    band_ = band;
    // Beyond this, and a bin, there is nothing.
    const double reach_hz = band.width_hz / 2 + kSilentFalloffs * band.falloff_hz + bin_hz_;
    std::ranges::fill(magnitudes_, 0.0F);
    const auto first =
        static_cast<std::size_t>(std::max(1.0, (band.centre_hz - reach_hz) / bin_hz_));
    const double end =
        std::min(magnitudes_.size() - 1.0, (band.centre_hz + reach_hz) / bin_hz_ + 1);
    // Along a skirt, each bin is a fixed factor on the last.
    const double ratio = std::exp(-std::log(1e3) * bin_hz_ / std::max(band.falloff_hz, 1e-9));
    const auto is_in_skirt = [&](std::size_t bin) {
      const double away_hz = std::abs(bin * bin_hz_ - band.centre_hz) - band.width_hz / 2;
      return away_hz > 2 * bin_hz_ && away_hz < kSilentFalloffs * band.falloff_hz - 2 * bin_hz_;
    };
    const double rise = 1 / std::max(ratio, 1e-300);
    double magnitude = 0;
    for (std::size_t bin = first; bin < end; ++bin) {
      if (bin > first && is_in_skirt(bin)) {
        magnitude *= bin * bin_hz_ < band.centre_hz ? rise : ratio;
      } else {
        const double power = band.power((bin - 0.5) * bin_hz_, (bin + 0.5) * bin_hz_);
        magnitude = std::sqrt(power / (2 * kReferenceRate));
      }
      magnitudes_[bin] = static_cast<float>(magnitude);
    }
  }

  void add_frame(const Band& band) {
    if (band != band_) shape(band);
    constexpr std::size_t kBatchBins = 64;
    alignas(64) std::array<float, 2 * kBatchBins> parts;
    const std::uint64_t key = random().bits();
    for (std::size_t first = 0; first + 1 < spectrum_.size(); first += kBatchBins) {
      fill_white_noise(key, 2 * first, 1, parts.data(), parts.size());
      auto* bins = reinterpret_cast<float*>(&spectrum_[first]);
      const float* magnitudes = &magnitudes_[first];
      for (std::size_t i = 0; i < kBatchBins; ++i) {
        parts[2 * i] *= magnitudes[i];
        parts[2 * i + 1] *= magnitudes[i];
      }
      std::ranges::copy(parts, bins);
    }
    spectrum_.back() = 0;
    fft_.inverse(spectrum_, frame_);
    std::fill(std::shift_left(sum_.begin(), sum_.end(), hop_), sum_.end(), 0.0F);
    multiply_runs(frame_.data(), window_->data(), sum_.data(), sum_);
  }

  RealFft fft_;
  int hop_;
  double bin_hz_;
  std::shared_ptr<const std::vector<float>> window_;
  Band band_;
  std::vector<float> magnitudes_;
  std::vector<std::complex<float>> spectrum_;
  std::vector<float> frame_;
  std::vector<float> sum_;
  int played_ = 0;
  int frames_due_ = kOverlap;
};

}  // namespace

NodeType band_noise_type() {
  return {
      .name = "band_noise",
      .category = "texture",
      .help =
          "Noise in one band with a flat top and skirts of any steepness, for whistles, roars and "
          "whooshes. The band follows its parameters about 20 ms late, and is never sharper than "
          "about 40 Hz; the gain acts at once.",
      .params = {{kFreq,
                  Param::signal("freq", Unit::kHertz, 1000, {0, 96000}, "The middle of the band.")},
                 {kBandwidth, Param::signal("bandwidth", Unit::kHertz, 200, {0, 96000},
                                            "The width of the flat top.")},
                 {kFalloff, Param::signal("falloff", Unit::kHertz, 1000, {0, 1e6},
                                          "How far beyond each edge the level has fallen 60 dB.")},
                 {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000},
                                       "The level of the top; 1 is that of white noise.")}},
      .outputs = {{"out", "The noise."}},
      .example = "freq: 2 kHz, bandwidth: 1 kHz, falloff: 2 kHz",
      .create = create_node<BandNoise>,
      .always_finite = true,
  };
}

}  // namespace thrum
