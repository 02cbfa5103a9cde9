#include "editor/playback/preview.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "graph/engine/instance.h"

namespace thrum::editor {

std::optional<Preview> render_preview(const Build& build,
                                      const std::map<std::string, float>& inputs,
                                      std::uint64_t seed, const std::function<bool()>& outdated) {
  constexpr double kLongestSeconds = 5;
  constexpr double kShortestSeconds = 0.1;
  constexpr int kBlock = 512;
  const Program& program = *build.program;
  Instance instance(build.program, seed, RenderMode::kOffline);
  for (int i = 0; i < std::ssize(program.inputs); ++i) {
    const Input& input = program.inputs[i];
    if (input.type == Input::Type::kTrigger) instance.set(i, input.default_value);
    if (const auto moved = inputs.find(input.name); moved != inputs.end())
      instance.set(i, moved->second);
  }

  const bool endless = instance.endless();
  const auto start = std::chrono::steady_clock::now();
  std::array<std::array<float, kBlock>, 3> block{};
  const std::array channels{block[0].data(), block[1].data(), block[kProbeChannel].data()};
  const auto& right = block[program.outputs.size() > 1 ? 1 : 0];
  std::array<float, 2> peaks{};
  std::vector<float> shown;
  while (shown.size() < kLongestSeconds * program.rate && (endless || !instance.silent())) {
    if (outdated()) return std::nullopt;
    instance.process({}, channels, kBlock);
    for (int i = 0; i < kBlock; ++i) {
      peaks = {std::max(peaks[0], std::abs(block[0][i])), std::max(peaks[1], std::abs(right[i]))};
      shown.push_back(build.probed ? block[kProbeChannel][i] : (block[0][i] + right[i]) / 2);
    }
  }
  if (const WorkerUnderruns lost = instance.drain_underruns(); !lost.failure.empty()) {
    throw Error(lost.failure);
  }
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  const float load = spent.count() * program.rate / std::max<std::size_t>(shown.size(), 1);

  if (!endless) shown.resize(std::min<std::size_t>(shown.size(), instance.sounding_until()));
  Preview preview{Trace(program.rate, std::max(kShortestSeconds, shown.size() / program.rate)),
                  peaks, load};
  shown.resize(preview.trace.seconds() * program.rate + preview.trace.lag_frames() - 1);
  preview.trace.add(shown);
  return preview;
}

}  // namespace thrum::editor
