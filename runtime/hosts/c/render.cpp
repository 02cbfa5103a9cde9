// The C API's offline render, which is the command line's.
#include "runtime/offline/render.h"

#include <fmt/core.h>

#include "graph/node/fault_log.h"
#include "runtime/hosts/c/handles.h"

namespace thrum::api {
namespace {

constexpr std::size_t kFirstOptionsSize = offsetof(thrum_render_options, warn) + sizeof(void*);

AudioFeed feed_of(const thrum_render_options& options, const Program& program) {
  if (options.input_channel_count == 0) {
    return options.input_path != nullptr ? feed_from_file(options.input_path, program)
                                         : AudioFeed{};
  }
  if (options.input_path != nullptr) {
    throw Failure(THRUM_ERROR_ARGUMENT, "the input is given both as a file and as samples");
  }
  require(options.input, "input");
  const std::span channels(options.input, options.input_channel_count);
  for (const float* channel : channels) require(channel, "a channel of the input");
  if (options.input_frames > kMaxRenderSeconds * program.rate) {
    throw Failure(THRUM_ERROR_ARGUMENT, "the input is longer than a render can be");
  }
  return feed_from_memory(channels, options.input_frames, program);
}

RenderJob job_of(const thrum_patch& patch, const thrum_render_options& options) {
  RenderJob job{.program = patch.program, .input = feed_of(options, *patch.program)};
  if (options.duration_seconds != 0) job.duration_seconds = options.duration_seconds;
  if (options.score_path != nullptr) {
    job.score = read_score(options.score_path, patch.program->inputs, patch.program->rate);
  }
  return job;
}

std::vector<std::string> warnings_of(const RenderJob& job, const Rendered& rendered) {
  std::vector<std::string> warnings;
  if (job.score) warnings = job.score->warnings;
  for (const std::string& node : rendered.faults) {
    warnings.push_back(describe_fault(node));
  }
  if (rendered.cut_off) {
    warnings.push_back(
        fmt::format("cut off, still sounding {} s after the last event", kMaxTailSeconds));
  }
  return warnings;
}

}  // namespace
}  // namespace thrum::api

thrum_status thrum_patch_render(const thrum_patch* patch, uint64_t seed,
                                const thrum_render_options* options, thrum_write_fn write,
                                void* user, thrum_error** error) {
  using namespace thrum;
  using namespace thrum::api;
  return guard(THRUM_ERROR_VALUE, error, [&] {
    require(patch, "patch");
    require(reinterpret_cast<const void*>(write), "write");
    const thrum_render_options chosen = read_options(options, kFirstOptionsSize);
    const RenderJob job = job_of(*patch, chosen);
    const Rendered rendered =
        render(job, seed, [&](std::span<const float* const> channels, int frames) {
          if (write(user, channels.data(), static_cast<int>(channels.size()), frames) == 0) return;
          throw Failure(THRUM_ERROR_CANCELLED, "the render was cancelled");
        });
    if (chosen.warn == nullptr) return;
    for (const std::string& warning : warnings_of(job, rendered)) {
      chosen.warn(user, warning.c_str());
    }
  });
}
