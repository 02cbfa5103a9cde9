#include "analysis/fit/atoms/model.h"

#include <algorithm>
#include <cmath>

#include "nodes/dsp/core/band_scale.h"
#include "nodes/registry.h"
#include "runtime/offline/render.h"

namespace thrum::atoms {

const std::vector<double>& bed_edges_hz() {
  static const std::vector<double> edges = band_edges(BandScale::kErb, kBands, kLowHz, kHighHz);
  return edges;
}

double bed_centre_hz(int band) { return (bed_edges_hz()[band] + bed_edges_hz()[band + 1]) / 2; }

double value_at(const Spectrum& spectrum, double freq_hz) {
  int band = 0;
  while (band + 2 < kBands && bed_centre_hz(band + 1) < freq_hz) ++band;
  const double part =
      (freq_hz - bed_centre_hz(band)) / (bed_centre_hz(band + 1) - bed_centre_hz(band));
  return std::lerp(spectrum[band], spectrum[band + 1], std::clamp(part, 0.0, 1.0));
}

std::vector<float> render(const Model& model, double seconds, std::uint64_t seed) {
  // Long enough for the first impacts to pile up.
  constexpr double kLeadSeconds = 0.2;
  const RenderJob job{
      .program = compile_text(patch_text(model, "trial", "trial"), "trial.yaml", builtin_nodes(),
                              {.rate = kRate, .settings = {"mix.ceiling=1000"}}),
      .duration_seconds = kLeadSeconds + seconds};
  std::vector<float> samples = std::move(render_audio(job, seed).channels[0]);
  samples.erase(samples.begin(), samples.begin() + std::lround(kLeadSeconds * kRate));
  return samples;
}

}  // namespace thrum::atoms
