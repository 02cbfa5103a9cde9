#include "runtime/export/takes.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <filesystem>

#include "base/files/output_folder.h"
#include "base/files/protected_files.h"
#include "base/options.h"
#include "nodes/registry.h"
#include "runtime/export/take_batch.h"

namespace thrum {
namespace {

void warn_about_score(const Score& score, const RenderJob& job, const Feedback& feedback) {
  for (const std::string& warning : score.warnings) feedback.warn(warning);
  const std::optional<std::int64_t> end = fixed_frames(job);
  if (!end) return;
  const auto late = std::ranges::count(
      score.events, true, [frames = *end](const Event& e) { return e.frame >= frames; });
  if (late == 0) return;
  feedback.warn(fmt::format("the render ends at {:g} s, before {} of the score's events",
                            *end / job.program->rate, late));
}

// `batch` is null for a single file, here and in write_take().
void protect_sources(const std::vector<Take>& takes, const TakeOptions& options,
                     const Program& program, TakeBatch* batch) {
  std::vector<std::string> sources = program.files;
  sources.insert(sources.end(), {options.patch, options.score, options.input});
  if (batch != nullptr) refuse_to_overwrite(batch->table().path(), sources);
  for (const Take& take : takes) {
    refuse_to_overwrite(take.path, sources);
    if (take.plot_path.empty()) continue;
    refuse_to_overwrite(take.plot_path, sources);
    if (same_file(take.path, take.plot_path)) throw UsageError("--plot and -o name the same file");
  }
}

void write_take(Take& take, const RenderJob& job, const TakeOptions& options, TakeBatch* batch,
                const TakeCallbacks& callbacks, const ProgressCallback& progress) {
  const auto commit = [&](StagedFile& file) {
    batch != nullptr ? batch->table().commit(file) : file.commit();
  };
  StagedFile file(take.path);
  const auto render_to_file = [&](const Sink& tap) {
    take.result = render_file(job, take.seed, file, options.file, tap, progress);
  };
  if (take.plot_path.empty()) {
    render_to_file({});
    return commit(file);
  }
  StagedFile picture(take.plot_path);
  const std::string name = std::filesystem::path(options.patch).filename();
  picture.write(
      callbacks.plot(*job.program, fmt::format("{}, seed {}", name, take.seed), render_to_file));
  commit(file);
  commit(picture);
}

}  // namespace

RenderJob load_render_job(const TakeOptions& options, const Feedback& feedback) {
  RenderJob job{.program = compile_file(options.patch, builtin_nodes(), options.compile),
                .duration_seconds = options.duration_seconds};
  const Program& program = *job.program;
  job.block_frames = options.block_frames.value_or(job.block_frames);
  if (!options.input.empty()) job.input = feed_from_file(options.input, program);
  if (!options.score.empty()) {
    job.score = read_score(options.score, program.inputs, program.rate);
  }
  for (const std::string& warning : program.warnings) feedback.warn(warning);
  if (job.score) warn_about_score(*job.score, job, feedback);
  return job;
}

std::vector<Take> write_takes(const RenderJob& job, const TakeOptions& options,
                              const Feedback& feedback, const TakeCallbacks& callbacks) {
  const auto batch =
      options.count ? std::make_unique<TakeBatch>(options, *options.count, job, feedback) : nullptr;
  std::vector<Take> takes = batch ? std::move(batch->takes())
                                  : std::vector{Take{options.output, options.plot, options.seed}};
  protect_sources(takes, options, *job.program, batch.get());
  if (batch && batch->skipped() > 0) {
    feedback.say(fmt::format("{} of {} takes are already done", batch->skipped(),
                             batch->skipped() + takes.size()));
    batch->table().publish();
  } else if (takes.empty()) {
    feedback.warn("no take falls to this shard");
  }
  if (takes.empty()) return takes;
  OutputFolders folders;
  if (batch) folders.make(options.output);

  std::atomic<std::size_t> done = 0;
  run_in_parallel(takes.size(), options.jobs, [&](std::size_t i, const std::stop_token& stop) {
    const auto progress = [&](const RenderProgress& state) {
      // Only the first exception is reported, and that is the other take's.
      if (stop.stop_requested()) throw Error("another take has failed");
      if (takes.size() == 1) {
        callbacks.progress(state.fraction, fmt::format("{:.0f} s of sound", state.seconds));
      } else {
        callbacks.progress((done + state.fraction.value_or(0)) / takes.size(),
                           fmt::format("{} of {} takes", done.load(), takes.size()));
      }
    };
    progress({});
    write_take(takes[i], batch ? batch->job_of(takes[i]) : job, options, batch.get(), callbacks,
               progress);
    ++done;
  });
  return takes;
}

}  // namespace thrum
