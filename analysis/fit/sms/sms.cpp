#include "analysis/fit/sms/sms.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/fit/brightness.h"
#include "analysis/fit/sms/tracks.h"
#include "analysis/measure/texture/analytic.h"
#include "analysis/measure/texture/kernels.h"
#include "analysis/recordings/source.h"
#include "base/text.h"
#include "base/yaml/yaml_text.h"
#include "graph/node/signal.h"
#include "nodes/dsp/core/band_scale.h"
#include "nodes/texture/spectral_model.h"

namespace thrum {
namespace {

using texture::Track;
using texture::TrackSearch;

constexpr int kBands = SpectralModel::kBands;
constexpr double kHopSeconds = 0.005;
// The noise that is played fluctuates by itself, so a band's level is averaged over this many of
// its own fluctuations.
constexpr double kFluctuations = 4;
constexpr int kPadFrames = 40;

void store_tracks(std::span<const Track> tracks, int frames, SpectralModel& model) {
  for (const Track& track : tracks) model.slots = std::max(model.slots, track.slot + 1);
  model.freqs_hz.resize(static_cast<std::size_t>(frames) * model.slots);
  model.amplitudes.resize(model.freqs_hz.size());
  for (const Track& track : tracks) {
    const int count = static_cast<int>(track.peaks.size());
    for (int i = -1; i <= count; ++i) {
      const int frame = track.first_frame + i;
      if (frame < 0 || frame >= frames) continue;
      const texture::SpectralPeak& peak = track.peaks[std::clamp(i, 0, count - 1)];
      model.freqs_hz[frame * model.slots + track.slot] = peak.freq_hz;
      model.amplitudes[frame * model.slots + track.slot] = i < 0 || i == count ? 0 : peak.amplitude;
    }
  }
}

// The mean square of a band under a triangle of `reach` samples, of those up to `end`.
double power_around(const texture::Analytic& band, int centre, double reach, int end) {
  double sum = 0;
  double weights = 0;
  const auto most = static_cast<int>(reach);
  for (int i = std::max(0, centre - most); i <= std::min(end, centre + most); ++i) {
    const double weight = 1 - std::abs(i - centre) / reach;
    sum += weight * (band.re[i] * band.re[i] + band.im[i] * band.im[i]);
    weights += weight;
  }
  return sum / weights / 2;
}

// Each band is measured through a filter that falls to nothing at its neighbours' middles.
std::vector<float> noise_levels(std::vector<float> residual, const TrackSearch& search) {
  const int padded_frames = texture::quick_size_above(search.frames + kPadFrames);
  residual.resize(static_cast<std::size_t>(padded_frames) * search.hop);
  texture::Transforms transforms;
  texture::Spectrum spectrum(residual.size() / 2);
  transforms.to_spectrum(residual, spectrum);
  const double bin_hz = search.rate / residual.size();
  const std::vector<double> edges =
      band_edges(BandScale::kErb, kBands, SpectralModel::kLowHz, SpectralModel::kHighHz);
  std::vector<float> levels(static_cast<std::size_t>(search.frames) * kBands);
  for (int band = 0; band < kBands; ++band) {
    const double width = edges[band + 1] - edges[band];
    const double middle = edges[band] + width / 2;
    const texture::Filter filter = texture::sample_filter(
        middle - width, middle + width, bin_hz, spectrum.size(),
        [&](double hz) { return std::sqrt(std::max(0.0, 1 - std::abs(hz - middle) / width)); });
    const int per_frame = texture::quick_size_above(filter.width() / padded_frames + 1);
    texture::Analytic signal(per_frame * padded_frames);
    transforms.to_analytic(spectrum, filter, signal);
    const double reach = per_frame * std::max(0.75, kFluctuations / 2 / width / kHopSeconds);
    for (int frame = 0; frame < search.frames; ++frame) {
      const double power =
          power_around(signal, frame * per_frame, reach, (search.frames - 1) * per_frame);
      levels[frame * kBands + band] = std::sqrt(power * kReferenceRate / 2 / width);
    }
  }
  return levels;
}

}  // namespace

FitResult fit_sms(std::span<const Recording> recordings, const SmsOptions& options,
                  const FitProgress& progress) {
  const texture::Source source = texture::join_recordings(recordings);
  const double rate = source.audio.rate;
  const auto hop = static_cast<int>(kHopSeconds * rate);
  const TrackSearch search{.rate = rate,
                           .hop = hop,
                           .frames = static_cast<int>(source.mono.size() / hop) + 1,
                           .window = static_cast<int>(options.window_seconds * rate) | 1,
                           .slots = std::clamp(options.tracks, 0, SpectralModel::kMaxSlots)};
  const std::vector<Track> tracks = texture::find_tracks(source.mono, search, progress);
  std::vector<float> residual = source.mono;
  texture::subtract_tracks(tracks, search, residual);
  const double left = texture::dot(residual, residual) / texture::dot(source.mono, source.mono);
  SpectralModel model;
  model.hop_seconds = hop / rate;
  store_tracks(tracks, search.frames, model);
  model.noise = noise_levels(std::move(residual), search);

  const std::string file = asset_name(options.patch_path, "-sms.safetensors");
  PatchWriter patch(asset_name(options.patch_path, ""), "Sinusoids and noise of " + source.name);
  patch.number("speed", 1, {-2, 4}, "How fast time passes; 0 stands still");
  patch.number("pitch", 1, {0.25, 4}, "Moves the pitch and leaves the speed");
  patch.number("wander", 2, {0, 10}, "Jumps a second between similar moments");
  patch.number("freeze", 0, {0, 1}, "Holds the moment");
  patch.node("model", "sms",
             {{"file", yaml_scalar(file)},
              {"speed", "speed"},
              {"pitch", "pitch"},
              {"wander", "wander"},
              {"freeze", "freeze"}});
  finish_with_brightness(patch, "model", false, source.mono, source.audio.rate);

  FitResult result;
  result.patch = patch.text();
  result.report = source.notes;
  result.report.push_back(fmt::format(
      "found {}, at most {} at once; the other {:.1f} % of the power plays as filtered noise",
      plural(tracks.size(), "sinusoidal track"), model.slots, 100 * left));
  result.byte_assets = {{file, encode_spectral_model(model)}};
  return result;
}

}  // namespace thrum
