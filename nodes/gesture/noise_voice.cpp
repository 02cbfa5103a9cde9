#include "nodes/gesture/noise_voice.h"

#include <numbers>

#include "nodes/dsp/core/mix.h"

namespace thrum::gesture {
namespace {

// Under a short envelope, a narrow layer holds only a cycle or two of noise, whose energy is a
// matter of luck. Up to this frequency, frames are scaled to the energy that they should have.
constexpr double kLevelledHz = 1600;
constexpr float kMaxLevelling = 2.5;

bool is_silent(const Curve& envelope, int cursor, double until) {
  for (; cursor < std::ssize(envelope); ++cursor) {
    if (envelope[cursor].value != 0) return false;
    if (envelope[cursor].tick > until) break;
  }
  return true;
}

// The frame starts `first_frame` frames from the playhead.
float levelling_gain(std::span<const float> frame, std::span<const float> window, float power,
                     const Curve& envelope, int cursor, const Playhead& head, int first_frame,
                     int stride) {
  float wanted = 0;
  float made = 1e-30F;
  for (int n = std::max(0, -first_frame); n < std::ssize(frame); n += stride) {
    const float level = value_at(envelope, cursor, head.at(first_frame + n));
    wanted += level * level * window[n] * window[n];
    made += level * level * frame[n] * frame[n];
  }
  return std::clamp(std::sqrt(power * wanted / made), 1 / kMaxLevelling, kMaxLevelling);
}

void add_under_envelope(const float* carrier, const Curve& envelope, int& cursor,
                        const Playhead& head, Chunk& out) {
  Chunk levels;
  const float first = value_at(envelope, cursor, head.tick);
  if (const double end = head.at(kChunk); end <= envelope[cursor + 1].tick) {
    const float slope = (value_at(envelope, cursor, end) - first) / kChunk;
    if (first == 0 && slope == 0) return;
    for (int n = 0; n < kChunk; ++n) levels[n] = first + slope * static_cast<float>(n);
  } else {
    for (int n = 0; n < kChunk; ++n) levels[n] = value_at(envelope, cursor, head.at(n));
  }
  for (int n = 0; n < kChunk; ++n) levels[n] *= carrier[n];
  for (int n = 0; n < kChunk; ++n) out[n] += levels[n];
}

}  // namespace

NoiseFrames::NoiseFrames(double rate) : rate_(rate) {
  for (int index = 0; index < kWindows; ++index) {
    const int size = window_frames(index, rate);
    ffts_.emplace_back(size);
    std::vector<float>& window = windows_.emplace_back(size);
    for (int n = 0; n < size; ++n) window[n] = std::sin(std::numbers::pi * (n + 0.5) / size);
  }
  for (std::size_t i = 0; i < phasors_.size(); ++i) {
    phasors_[i] = std::polar(1.0, 2 * std::numbers::pi * i / phasors_.size());
  }
  spectrum_.resize(ffts_.back().bins());
  frame_.resize(ffts_.back().size());
}

std::span<float> NoiseFrames::make(int window, std::span<const float> powers, double low_hz,
                                   double high_hz, Random& random) noexcept {
  const int size = static_cast<int>(ffts_[window].size());
  const int bands = static_cast<int>(powers.size());
  // Bin k covers k - 1/2 to k + 1/2, and takes what the running total of the bands gains there.
  const double low = low_hz * size / rate_;
  const double bands_per_bin = bands / (high_hz * size / rate_ - low);
  std::array<double, kMaxBands + 1> totals{};
  for (int band = 0; band < bands; ++band) totals[band + 1] = totals[band] + powers[band];
  const int nyquist = size / 2;
  const int first = std::clamp(static_cast<int>(std::lround(low)), 1, nyquist);
  const int end = static_cast<int>(std::min<double>(nyquist, low + bands / bands_per_bin + 1.5));
  double below = 0;
  std::uint64_t bits = 0;
  for (int bin = first; bin < end; ++bin, bits >>= 8) {
    if ((bin - first) % 8 == 0) bits = random.bits();
    const double place = std::min<double>(bands, (bin + 0.5 - low) * bands_per_bin);
    const int band = std::min(bands - 1, static_cast<int>(place));
    const double total = totals[band] + (place - band) * powers[band];
    const auto power = static_cast<float>(std::max(0.0, total - below));
    spectrum_[bin] = std::sqrt(power / 2) * phasors_[bits % phasors_.size()];
    below = total;
  }
  const std::span frame = std::span(frame_).first(size);
  ffts_[window].inverse(std::span(spectrum_).first(size / 2 + 1), frame);
  std::fill(spectrum_.begin() + first, spectrum_.begin() + std::max(first, end), 0);
  for (int at = 0; at < size; at += kChunk) {
    Chunk weights;
    std::copy_n(&windows_[window][at], kChunk, weights.begin());
    float* samples = &frame[at];
    for (int n = 0; n < kChunk; ++n) samples[n] *= weights[n];
  }
  return frame;
}

NoiseVoice::NoiseVoice(const Model& model, double rate) {
  int size = 0;
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    int window = model.room ? model.room->layers[i].window : 0;
    for (const Take& take : model.takes) window = std::max(window, take.layers[i].window);
    carriers_[i].offset = size;
    size += window_frames(window, rate);
  }
  samples_.resize(size);
}

void NoiseVoice::start(const Colour& colour, std::uint64_t seed) noexcept {
  random_ = Random(seed);
  for (std::size_t i = 0; i < kLayers.size(); ++i) {
    const LayerShape& shape = kLayers[i];
    Carrier& carrier = carriers_[i];
    carrier.played = -1;
    carrier.cursor = 0;
    for (int band = 0; band < shape.bands; ++band) {
      const double hz = std::lerp(shape.low_hz, shape.high_hz, (band + 0.5) / shape.bands);
      carrier.band_gains[band] = gain_of(2 * colour.db_at(hz)) / static_cast<float>(shape.bands);
    }
  }
}

// Moves the last frame's tail to the front, and adds a frame over it.
void NoiseVoice::add_frame(const Take& take, int index, const Playhead& head, int first_frame,
                           NoiseFrames& frames) noexcept {
  const LayerShape& shape = kLayers[index];
  const Layer& layer = take.layers[index];
  Carrier& carrier = carriers_[index];
  const std::span<const float> window = frames.window(layer.window);
  const int hop = static_cast<int>(window.size() / 2);
  const std::span samples = std::span(samples_).subspan(carrier.offset, window.size());
  std::fill_n(std::copy_n(&samples[hop], hop, samples.begin()), hop, 0.0F);
  // The margin is for a speed that rises meanwhile.
  if (is_silent(layer.envelope, carrier.cursor, head.at(first_frame + 3 * hop))) return;

  const int last = take.frames(layer.window) - 1;
  const double place = std::min<double>(last, head.at(first_frame + hop) / hop_ticks(layer.window));
  const auto before = static_cast<std::size_t>(place);
  const std::int8_t* from = &layer.spectrum[before * shape.bands];
  const std::int8_t* to = place < last ? from + shape.bands : from;
  const auto part = static_cast<float>(place - before);
  std::array<float, kMaxBands> powers{};
  float power = 0;
  for (int band = 0; band < shape.bands; ++band) {
    const float db = from[band] + part * static_cast<float>(to[band] - from[band]);
    power += powers[band] = carrier.band_gains[band] * gain_of(2 * db);
  }
  const double high_hz = shape.high_hz * head.pitch;
  const std::span<const float> frame =
      frames.make(layer.window, std::span(powers).first(shape.bands), shape.low_hz * head.pitch,
                  high_hz, random_);
  float gain = 1;
  if (shape.high_hz <= kLevelledHz && 2 * high_hz < frames.rate()) {
    gain = levelling_gain(frame, window, power, layer.envelope, carrier.cursor, head, first_frame,
                          static_cast<int>(std::max(1.0, frames.rate() / (3 * high_hz))));
  }
  add_scaled(frame.data(), gain, samples);
}

void NoiseVoice::render(const Take& take, const Playhead& head, NoiseFrames& frames,
                        Chunk& out) noexcept {
  for (int i = 0; i < std::ssize(kLayers); ++i) {
    const Layer& layer = take.layers[i];
    Carrier& carrier = carriers_[i];
    const int hop = static_cast<int>(frames.window(layer.window).size() / 2);
    if (carrier.played < 0) {
      value_at(layer.envelope, carrier.cursor, head.tick);
      add_frame(take, i, head, -hop, frames);
    }
    if (carrier.played < 0 || carrier.played == hop) {
      add_frame(take, i, head, 0, frames);
      carrier.played = 0;
    }
    add_under_envelope(&samples_[carrier.offset + carrier.played], layer.envelope, carrier.cursor,
                       head, out);
    carrier.played += kChunk;
  }
}

}  // namespace thrum::gesture
