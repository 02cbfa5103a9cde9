#include "analysis/train/noiseband/dataset.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/train/noiseband/features.h"
#include "base/audio/levels.h"
#include "base/error.h"
#include "graph/patch/formula.h"
#include "nodes/dsp/resampling/resample.h"
#include "nodes/dsp/synthesis/noise_bank.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum::train {
namespace {

constexpr double kShortestSeconds = 0.02;
constexpr double kLongestSeconds = 3600;

void check_names(std::span<const ControlSource> sources) {
  if (sources.empty() || sources.size() > kMaxControls) {
    throw Error(
        fmt::format("a model takes 1 to {} controls, not {}", kMaxControls, sources.size()));
  }
  for (const ControlSource& source : sources) {
    if (!is_name(source.name)) {
      throw Error(fmt::format(
          "'{}' cannot name a control: use letters, digits and _, and do not start with a digit",
          source.name));
    }
    if (std::ranges::count(sources, source.name, &ControlSource::name) > 1) {
      throw Error(fmt::format("two controls are named '{}'", source.name));
    }
  }
}

void join(std::span<const Recording> recordings, Dataset& data) {
  for (const Recording& recording : recordings) data.seconds += recording.audio.seconds();
  if (data.seconds < kShortestSeconds || data.seconds > kLongestSeconds) {
    throw Error(fmt::format("the recordings last {:.3f} s; training takes from 20 ms to an hour",
                            data.seconds));
  }
  for (const Recording& recording : recordings) {
    const MonoSound sound = to_mono(recording);
    for (const std::string& note : sound.notes) data.notes.push_back(recording.path + ": " + note);
    std::vector<float> samples = sound.without_offset();
    if (sound.rate != data.rate) samples = resample(samples, sound.rate, data.rate);
    data.samples.insert(data.samples.end(), samples.begin(), samples.end());
  }
  data.samples.resize((data.samples.size() + kHop - 1) / kHop * kHop);
}

// Straight lines between the points, level before the first and after the last.
std::vector<float> trace(const std::vector<Breakpoint>& points, const Dataset& data) {
  std::vector<float> curve(data.samples.size() / kHop);
  std::size_t next = 0;
  for (std::size_t frame = 0; frame < curve.size(); ++frame) {
    const double seconds = 1.0 * frame * kHop / data.rate;
    while (next < points.size() && points[next].seconds <= seconds) ++next;
    const Breakpoint& from = points[next == 0 ? 0 : next - 1];
    const Breakpoint& to = points[std::min(next, points.size() - 1)];
    const double span = to.seconds - from.seconds;
    curve[frame] = std::lerp(from.value, to.value, span > 0 ? (seconds - from.seconds) / span : 0);
  }
  return curve;
}

Control measure(const ControlSource& source, const Dataset& data) {
  using Kind = Control::Kind;
  if (!source.points.empty()) {
    return {source.name, Kind::kDrawn, trace(source.points, data), 0, 0, source.points};
  }
  if (source.name == "loudness") {
    return {source.name, Kind::kLoudness, loudness_db(data.samples, data.rate)};
  }
  if (source.name == "centroid") {
    return {source.name, Kind::kCentroid, centroid_hz(data.samples, data.rate)};
  }
  throw Error(fmt::format("the control '{}' has no curve", source.name));
}

void normalize(Control& control, double seconds) {
  const auto [low, high] = std::ranges::minmax(control.curve);
  if (low == high) {
    throw Error(fmt::format("the control '{}' does not change during the {:.2f} s of recordings",
                            control.name, seconds));
  }
  control.low = low;
  control.high = high;
  for (float& value : control.curve) value = (value - low) / (high - low);
}

}  // namespace

Dataset make_dataset(std::span<const Recording> recordings, std::span<const ControlSource> sources,
                     int rate) {
  check_names(sources);
  const auto is_fast = [](const Recording& recording) { return recording.audio.rate >= 48000; };
  Dataset data;
  data.rate = rate != 0 ? rate : std::ranges::any_of(recordings, is_fast) ? 48000 : 44100;
  join(recordings, data);
  for (const ControlSource& source : sources) {
    normalize(data.controls.emplace_back(measure(source, data)), data.seconds);
    if (!source.points.empty() && source.points.back().seconds > 1.05 * data.seconds) {
      data.notes.push_back(
          fmt::format("the curve '{}' runs to {:g} s, but the recordings end at {:.2f} s",
                      source.name, source.points.back().seconds, data.seconds));
    }
  }
  data.peak = std::max<double>(data.peak, peak_of(data.samples));
  for (float& sample : data.samples) sample /= data.peak;
  return data;
}

}  // namespace thrum::train
