// thrum render
#include <fmt/core.h>

#include <chrono>
#include <filesystem>

#include "analysis/fit/source_note.h"
#include "analysis/plot/sound_plot.h"
#include "base/files/protected_files.h"
#include "cli/framework/console.h"
#include "cli/render/render_flags.h"
#include "cli/render/render_report.h"
#include "runtime/installation.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

// STEM.wav, unless that is the recording to which the patch was fitted.
std::string default_name(const RenderFlags& flags) {
  const std::string stem = fs::path(flags.patch).stem().string();
  const std::string extension = flags.extension.empty() ? ".wav" : flags.extension;
  std::error_code ignored;
  const std::optional<std::string> recording =
      fs::exists(stem + extension, ignored) ? noted_source(flags.patch) : std::nullopt;
  const bool taken = recording && same_file(stem + extension, *recording);
  return stem + (taken ? "-render" : "") + extension;
}

std::string plot_take(const Program& program, const std::string& title,
                      const std::function<void(const Sink&)>& render) {
  plot::SoundPlot plot(program.rate, program.outputs);
  render(std::bind_front(&plot::SoundPlot::add, &plot));
  return std::move(plot).png(title);
}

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
  const RenderJob job = load_render_job(flags, console_feedback());
  const Program& program = *job.program;
  if (!flags.count && flags.output.empty()) flags.output = default_name(flags);

  const auto start = std::chrono::steady_clock::now();
  Progress bar("rendering " + flags.patch);
  const std::vector<Take> takes = write_takes(
      job, flags, console_feedback(), {std::bind_front(&Progress::update, &bar), plot_take});
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (takes.empty()) return 0;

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
