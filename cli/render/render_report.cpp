// Warnings and statistics, for one take or a batch.
#include "cli/render/render_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/text.h"
#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

std::string dbfs(double level) { return fmt::format("{:.2f} dBFS", 20 * std::log10(level)); }

// The takes as if they were one sound.
RenderedFile total_of(std::span<const Take> takes) {
  RenderedFile total;
  for (const Take& take : takes) {
    total.rendered.frames += take.result.rendered.frames;
    total.clipped_samples += take.result.clipped_samples;
    total.levels.peak = std::max(total.levels.peak, take.result.levels.peak);
    total.levels.sum_of_squares += take.result.levels.sum_of_squares;
    total.levels.samples += take.result.levels.samples;
    total.levels.over_full_scale += take.result.levels.over_full_scale;
  }
  return total;
}

template <class Predicate>
void warn_where(std::span<const Take> takes, Predicate has_problem, const std::string& message) {
  const auto count = std::ranges::count_if(takes, has_problem, &Take::result);
  if (count == 0) return;
  warn(fmt::format("{}{}: {}", std::ranges::find_if(takes, has_problem, &Take::result)->path,
                   count > 1 ? fmt::format(" and {} more", count - 1) : "", message));
}

void warn_about_faults(std::span<const Take> takes) {
  std::set<std::string> nodes;
  for (const Take& take : takes) {
    nodes.insert(take.result.rendered.faults.begin(), take.result.rendered.faults.end());
  }
  for (const std::string& node : nodes) {
    warn_where(
        takes, [&](const auto& file) { return std::ranges::count(file.rendered.faults, node) > 0; },
        fmt::format("node '{}' went non-finite, and was silenced and reset", node));
  }
}

}  // namespace

void warn_about(std::span<const Take> takes, const RenderJob& job) {
  warn_about_faults(takes);
  warn_where(
      takes, [](const auto& file) { return file.rendered.cut_off; },
      fmt::format("cut off, still sounding {} s after the last event; --duration sets a length",
                  kMaxTailSeconds));
  const bool lacks_input = count_audio_inputs(*job.program) > 0 && !job.input.open;
  warn_where(
      takes, [](const auto& file) { return file.levels.peak == 0; },
      lacks_input ? "the sound is silent; the patch takes audio, which --input gives"
                  : "the sound is silent");

  const RenderedFile total = total_of(takes);
  const char* effect =
      total.clipped_samples > 0 ? "clipped" : "past full scale, which players clip";
  warn_where(
      takes, [](const auto& file) { return file.levels.over_full_scale > 0; },
      fmt::format("{} {} (peak +{}); --normalize -1dB avoids it",
                  plural(total.levels.over_full_scale, "sample"), effect, dbfs(total.levels.peak)));
}

std::string format_stats(std::span<const Take> takes, const Program& program,
                         double elapsed_seconds) {
  std::string text;
  for (const Take& take : takes.size() > 1 ? takes : std::span<const Take>()) {
    const RenderedFile& file = take.result;
    text += fmt::format("{}: seed {}, {:.3f} s, peak {}, RMS {}, {} clipped\n", take.path,
                        take.seed, file.rendered.frames / program.rate, dbfs(file.levels.peak),
                        dbfs(file.levels.rms()), file.clipped_samples);
  }
  const RenderedFile total = total_of(takes);
  const double seconds = total.rendered.frames / program.rate;
  text += fmt::format("length:   {:.3f} s ({} frames at {} Hz)\n", seconds, total.rendered.frames,
                      program.rate);
  text += fmt::format("channels: {}\n", program.outputs.size());
  text += fmt::format("peak:     {}\n", dbfs(total.levels.peak));
  text += fmt::format("RMS:      {}\n", dbfs(total.levels.rms()));
  text += fmt::format("clipped:  {} samples\n", total.clipped_samples);
  text += fmt::format("speed:    {:.1f} times real time\n", seconds / elapsed_seconds);
  text += fmt::format("nodes:    {}\nsteps:    {}\n", program.node_count, program.step_count);
  return text;
}

}  // namespace thrum::cli
