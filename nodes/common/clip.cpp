#include "nodes/common/clip.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "nodes/dsp/resampling/resample.h"

namespace thrum {
namespace {

// A loop in frames of the file. Its last `fade` frames blend into those just before `start`.
struct Seam {
  std::int64_t start;
  std::int64_t end;
  std::int64_t fade;
};

Seam find_seam(const Loop& loop, const Audio& audio) {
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
void crossfade(std::span<float> leaving, std::span<const float> arriving) {
  double product = 0;
  double energy = 1e-30;
  for (std::size_t i = 0; i < leaving.size(); ++i) {
    product += 2.0 * leaving[i] * arriving[i];
    energy += 1.0 * leaving[i] * leaving[i] + 1.0 * arriving[i] * arriving[i];
  }
  const double likeness = std::max(product / energy, 0.0);
  for (std::size_t i = 0; i < leaving.size(); ++i) {
    const double in = (i + 1.0) / (leaving.size() + 1.0);
    const double out = 1 - in;
    leaving[i] = (out * leaving[i] + in * arriving[i]) /
                 std::sqrt(out * out + in * in + 2 * likeness * out * in);
  }
}

// Joins the loop and writes it out for `extra_frames` more, so that no filter meets its seam.
void unroll(std::vector<float>& samples, const Seam& seam, std::int64_t extra_frames) {
  const std::span all(samples);
  crossfade(all.subspan(seam.end - seam.fade, seam.fade),
            all.subspan(seam.start - seam.fade, seam.fade));
  samples.resize(seam.end + extra_frames);
  for (std::size_t i = seam.end; i < samples.size(); ++i) {
    samples[i] = samples[i - (seam.end - seam.start)];
  }
}

Clip make_clip(const Setup& setup, const std::string& path, const ClipRequest& request) {
  auto [audio, routing] = load_routed(setup, path, request.file_param, request.channel_param);
  Clip clip{.signals = {}, .routing = routing};
  if (audio.channels.empty()) return clip;
  const double stretch = setup.rate() / audio.rate;
  const auto position = [&](std::int64_t frames) {
    return std::llround(frames * stretch * kOneFrame);
  };
  clip.end = position(audio.frames()) + Pyramid::kTailFrames * kOneFrame;
  if (request.loop) {
    const Seam seam = find_seam(*request.loop, audio);
    if (seam.start >= seam.end) {
      setup.fail(request.file_param,
                 fmt::format("the loop holds nothing of '{}', which lasts {:.6g} s", path,
                             audio.seconds()));
    }
    const std::int64_t reach =
        Pyramid::reach_frames(1) + std::llround(Pyramid::reach_frames(request.fastest) / stretch);
    for (std::vector<float>& samples : audio.channels) unroll(samples, seam, 2 * reach);
    clip.end = position(seam.end + reach);
    clip.period = position(seam.end - seam.start);
  }
  for (const std::vector<float>& samples : audio.channels) {
    clip.signals.emplace_back(resample(samples, audio.rate, setup.rate()), request.fastest);
  }
  return clip;
}

}  // namespace

std::shared_ptr<const Clip> load_clip(const Setup& setup, const std::string& path,
                                      const ClipRequest& request) {
  // Rates within one octave need the same pyramid, and so can share it.
  ClipRequest rounded = request;
  rounded.fastest = std::exp2(std::ceil(std::log2(std::max(request.fastest, 2.0))));
  const Loop loop = request.loop.value_or(Loop{-1});
  const std::string key =
      fmt::format("{} {} {} {} {}", rounded.fastest, loop.start_seconds, loop.end_seconds,
                  loop.crossfade_seconds, routing_key(setup, path, request.channel_param));
  return setup.shared<Clip>(key, [&] { return make_clip(setup, path, rounded); });
}

}  // namespace thrum
