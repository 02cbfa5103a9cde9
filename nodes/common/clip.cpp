#include "nodes/common/clip.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

// A file must have this many times the rate before more of it is kept.
constexpr double kUsefulExcess = 1.2;
constexpr int kMaxOversampling = 8;

// A loop in frames of the file. Its last `fade` frames blend into those just before `start`.
struct LoopPoints {
  std::int64_t start;
  std::int64_t end;
  std::int64_t fade;
};

LoopPoints find_loop_points(Loop loop, const Audio& audio, std::optional<Extent> own) {
  if (own && !loop.has_points && std::cmp_less(own->begin, audio.frames())) {
    loop = {own->begin / audio.rate, own->end / audio.rate,
            loop.has_crossfade ? loop.crossfade_seconds : 0};
  }
  const auto frames = [&](double seconds) {
    return std::llround(std::min(seconds, audio.seconds()) * audio.rate);
  };
  const std::int64_t start = frames(loop.start_seconds);
  const std::int64_t end = frames(loop.end_seconds > 0 ? loop.end_seconds : audio.seconds());
  const std::int64_t fade =
      std::min<std::int64_t>(frames(loop.crossfade_seconds), (end - start) / 2);
  return {std::max(start, fade), end, fade};
}

// The fade keeps the level steady whether the two sides are alike or unrelated.
void crossfade(std::span<float> outgoing, std::span<const float> incoming) {
  double product = 0;
  double energy = 1e-30;
  for (std::size_t i = 0; i < outgoing.size(); ++i) {
    product += 2.0 * outgoing[i] * incoming[i];
    energy += 1.0 * outgoing[i] * outgoing[i] + 1.0 * incoming[i] * incoming[i];
  }
  const double correlation = std::max(product / energy, 0.0);
  for (std::size_t i = 0; i < outgoing.size(); ++i) {
    const double in = (i + 1.0) / (outgoing.size() + 1.0);
    const double out = 1 - in;
    outgoing[i] = (out * outgoing[i] + in * incoming[i]) /
                  std::sqrt(out * out + in * in + 2 * correlation * out * in);
  }
}

// Joins the loop and writes it out for `extra_frames` more, so that no filter reads across the loop
// point.
void unroll(std::vector<float>& samples, const LoopPoints& points, std::int64_t extra_frames) {
  const std::span all(samples);
  crossfade(all.subspan(points.end - points.fade, points.fade),
            all.subspan(points.start - points.fade, points.fade));
  samples.resize(points.end + extra_frames);
  for (std::size_t i = points.end; i < samples.size(); ++i) {
    samples[i] = samples[i - (points.end - points.start)];
  }
}

Clip make_clip(const Setup& setup, const std::string& path, const ClipRequest& request) {
  auto [audio, routing, own_loop] =
      load_routed(setup, path, request.file_param, request.channel_param);
  Clip clip{.signals = {}, .routing = routing};
  if (audio.channels.empty()) return clip;
  while (request.slows_down && audio.rate > kUsefulExcess * setup.rate() * clip.oversampling &&
         clip.oversampling < kMaxOversampling) {
    clip.oversampling *= 2;
  }
  const double rate = setup.rate() * clip.oversampling;
  const double fastest = request.max_rate * clip.oversampling;
  const double rate_ratio = rate / audio.rate;
  const auto position = [&](std::int64_t frames) {
    return std::llround(frames * rate_ratio * kOneFrame);
  };
  clip.end = position(audio.frames()) + Pyramid::kTailFrames * kOneFrame;
  if (request.loop) {
    const LoopPoints points = find_loop_points(*request.loop, audio, own_loop);
    if (points.start >= points.end) {
      setup.fail(request.file_param, fmt::format("the loop lies outside '{}', which lasts {:.6g} s",
                                                 path, audio.seconds()));
    }
    const std::int64_t reach =
        Pyramid::reach_frames(1) + std::llround(Pyramid::reach_frames(fastest) / rate_ratio);
    for (std::vector<float>& samples : audio.channels) unroll(samples, points, 2 * reach);
    clip.end = position(points.end + reach);
    clip.period = position(points.end - points.start);
  }
  for (const std::vector<float>& samples : audio.channels) {
    clip.signals.emplace_back(resample(samples, audio.rate, rate), fastest);
  }
  return clip;
}

}  // namespace

std::shared_ptr<const Clip> load_clip(const Setup& setup, const std::string& path,
                                      const ClipRequest& request) {
  // Rates within one octave need the same pyramid, and so can share it.
  ClipRequest rounded = request;
  rounded.max_rate = std::exp2(std::ceil(std::log2(std::max(request.max_rate, 2.0))));
  const Loop loop = request.loop.value_or(Loop{-1});
  const std::string key =
      fmt::format("{} {} {} {} {} {} {} {}", rounded.max_rate, request.slows_down, loop.has_points,
                  loop.has_crossfade, loop.start_seconds, loop.end_seconds, loop.crossfade_seconds,
                  routing_key(setup, path, request.channel_param));
  return setup.shared<Clip>(key, [&] { return make_clip(setup, path, rounded); });
}

}  // namespace thrum
