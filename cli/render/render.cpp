// thrum render: loads everything, checks every output, and only then writes. One file is a batch
// of one.
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <mutex>

#include "analysis/fit/source_note.h"
#include "analysis/plot/sound_plot.h"
#include "base/files/output_folder.h"
#include "base/files/protected_files.h"
#include "cli/framework/console.h"
#include "cli/framework/interrupt.h"
#include "cli/render/render_batch.h"
#include "nodes/registry.h"
#include "runtime/installation.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

void warn_about_score(const Score& score, const RenderJob& job) {
  for (const std::string& warning : score.warnings) warn(warning);
  const std::optional<std::int64_t> end = fixed_frames(job);
  if (!end) return;
  const auto late = std::ranges::count(
      score.events, true, [frames = *end](const Event& e) { return e.frame >= frames; });
  if (late == 0) return;
  warn(fmt::format("the render ends at {:g} s, before {} of the score's events",
                   *end / job.program->rate, late));
}

RenderJob load(const RenderFlags& flags) {
  RenderJob job{.program = compile_file(flags.patch, builtin_nodes(), flags.compile),
                .duration_seconds = flags.duration_seconds};
  const Program& program = *job.program;
  job.block_frames = flags.block_frames.value_or(job.block_frames);
  if (!flags.input.empty()) job.input = feed_from_file(flags.input, program);
  if (!flags.score.empty()) {
    job.score = read_score(flags.score, program.inputs, program.rate);
  }
  for (const std::string& warning : program.warnings) warn(warning);
  if (job.score) warn_about_score(*job.score, job);
  return job;
}

std::string default_name(const RenderFlags& flags) {
  const std::string stem = fs::path(flags.patch).stem().string();
  const std::string extension = flags.extension.empty() ? ".wav" : flags.extension;
  std::error_code ignored;
  const std::optional<std::string> recording =
      fs::exists(stem + extension, ignored) ? noted_source(flags.patch) : std::nullopt;
  const bool taken = recording && same_file(stem + extension, *recording);
  return stem + (taken ? "-render" : "") + extension;
}

Take only_take(const RenderFlags& flags) {
  return {flags.output.empty() ? default_name(flags) : flags.output, flags.plot, flags.seed};
}

void protect_sources(const std::vector<Take>& takes, const RenderFlags& flags,
                     const Program& program, Batch* batch) {
  std::vector<std::string> sources = program.files;
  sources.insert(sources.end(), {flags.patch, flags.score, flags.input});
  if (batch != nullptr) refuse_to_overwrite(batch->table().path(), sources);
  for (const Take& take : takes) {
    refuse_to_overwrite(take.path, sources);
    if (take.plot_path.empty()) continue;
    refuse_to_overwrite(take.plot_path, sources);
    if (same_file(take.path, take.plot_path)) throw UsageError("--plot and -o name the same file");
  }
}

class TakeWriter {
 public:
  // `batch` is null for a single file.
  TakeWriter(const RenderJob& job, const RenderFlags& flags, Batch* batch)
      : job_(job), flags_(flags), batch_(batch), bar_("rendering " + flags.patch) {}

  void write_all(std::vector<Take>& takes) {
    std::atomic<std::size_t> done = 0;
    run_in_parallel(takes.size(), flags_.jobs, [&](std::size_t i, const std::stop_token& stop) {
      const auto report = [&](const RenderProgress& state) {
        // Another take has failed, and its error is the one that gets reported.
        if (stop.stop_requested()) throw Interrupted();
        if (takes.size() == 1) {
          bar_.update(state.fraction, fmt::format("{:.0f} s of sound", state.seconds));
        } else {
          bar_.update((done + state.fraction.value_or(0)) / takes.size(),
                      fmt::format("{} of {} takes", done.load(), takes.size()));
        }
      };
      report({});
      write(takes[i], report);
      ++done;
    });
  }

 private:
  void write(Take& take, const ProgressCallback& report) {
    const RenderJob job = batch_ != nullptr ? batch_->job_of(take) : job_;
    StagedFile file(take.path);
    if (take.plot_path.empty()) {
      take.result = render_file(job, take.seed, file, flags_.file, {}, report);
      return commit(file);
    }
    StagedFile picture(take.plot_path);
    plot::SoundPlot plot(job_.program->rate, job_.program->outputs);
    take.result = render_file(job, take.seed, file, flags_.file,
                              std::bind_front(&plot::SoundPlot::add, &plot), report);
    {
      const std::scoped_lock lock(fonts_);
      picture.write(std::move(plot).png(
          fmt::format("{}, seed {}", fs::path(flags_.patch).filename().string(), take.seed)));
    }
    commit(file);
    commit(picture);
  }

  void commit(StagedFile& file) {
    batch_ != nullptr ? batch_->table().commit(file) : file.commit();
  }

  const RenderJob& job_;
  const RenderFlags& flags_;
  Batch* batch_;
  Progress bar_;
  std::mutex fonts_;  // cairo's font cache is shared by the whole process
};

void say_what_was_written(const std::vector<Take>& takes, double rate) {
  if (takes.size() == 1) {
    say(fmt::format("wrote {} ({:.3f} s)", takes[0].path, takes[0].result.rendered.frames / rate));
  } else {
    say(fmt::format("wrote {} takes, {} to {}", takes.size(), takes[0].path, takes.back().path));
  }
}

int run(RenderFlags& flags) {
  check_render_flags(flags);
  flags.patch = find_patch(flags.patch);
  const RenderJob job = load(flags);
  const Program& program = *job.program;
  const auto batch = flags.count ? std::make_unique<Batch>(flags, *flags.count, job) : nullptr;
  std::vector<Take> takes = batch ? std::move(batch->takes()) : std::vector{only_take(flags)};
  protect_sources(takes, flags, program, batch.get());
  if (batch && batch->skipped() > 0) {
    say(fmt::format("{} of {} takes are already done", batch->skipped(),
                    batch->skipped() + takes.size()));
    batch->table().publish();
  } else if (takes.empty()) {
    warn("no take falls to this shard");
  }
  if (takes.empty()) return 0;
  OutputFolders folders;
  if (batch) folders.make(flags.output);

  const auto start = std::chrono::steady_clock::now();
  TakeWriter(job, flags, batch.get()).write_all(takes);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  warn_about(takes, job);
  say_what_was_written(takes, program.rate);
  if (flags.stats) {
    const bool stdout_is_taken = flags.output == "/dev/stdout" || flags.plot == "/dev/stdout";
    fmt::print(stdout_is_taken ? stderr : stdout, "{}",
               format_stats(takes, program, elapsed.count()));
  }
  return 0;
}

}  // namespace

void render_command(Command& command) {
  auto& flags = command.storage<RenderFlags>();
  command.describe("Renders a patch to an audio file, or to many takes.");
  declare_render_flags(command, flags);
  command.action([&flags] { return run(flags); });
}

}  // namespace thrum::cli
