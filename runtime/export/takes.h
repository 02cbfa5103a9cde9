// Renders a patch to one audio file or to a batch of takes with their table, and writes takes that
// have been heard.
#pragma once

#include "base/feedback.h"
#include "runtime/export/heard_take.h"
#include "runtime/locate.h"
#include "runtime/offline/batch.h"
#include "runtime/offline/render_file.h"

namespace thrum {

// `thrum render --help` describes each. A path that is not wanted is empty.
struct TakeOptions {
  std::string patch;
  std::string output;  // the file or, with `count`, the folder
  std::string extension;
  std::string score;
  std::string input;
  std::string plot;
  CompileOptions compile{.locate = locate_or_suggest};
  FileOptions file;
  std::optional<double> loudness_lufs;
  double true_peak_db = -1;
  bool shares_gain = false;  // the batch as a whole has that loudness
  bool has_metadata = false;
  std::string category;  // by default, the patch's
  std::string name_pattern;
  std::optional<double> duration_seconds;
  std::optional<int> block_frames;
  std::uint64_t seed = 0;

  std::optional<int> count;
  int jobs = available_cores();
  std::optional<Shard> shard;
  std::vector<std::string> swept;
  std::vector<std::string> varied;
  bool resume = false;
};

struct Take {
  std::string path;
  std::string plot_path;  // empty for none
  std::uint64_t seed = 0;
  int number = 1;  // in its batch
  RenderedFile result{};
  double shortfall_db = 0;  // by which the true-peak ceiling kept it under its loudness
};

struct Loudness {
  double lufs = 0;
  double true_peak = 0;
};

// Several threads call these at once.
struct TakeCallbacks {
  // To cancel, throw from it. `fraction` is empty while the length is unknown.
  std::function<void(std::optional<double> fraction, const std::string& note)> progress;
  // Calls `render` with a sink for the sound, and returns its picture as the bytes of a PNG file.
  // Needed only with TakeOptions::plot.
  std::function<std::string(const Program& program, const std::string& title,
                            const std::function<void(const Sink&)>& render)>
      plot;
  // Measures what `render` sends to a sink, times `gain`. Needed only with
  // TakeOptions::loudness_lufs.
  std::function<Loudness(const Program& program, double gain,
                         const std::function<void(const Sink&)>& render)>
      measure{};
};

// Compiles the patch, and reads the score and the input. Throws Error.
RenderJob load_render_job(const TakeOptions& options, const Feedback& feedback);

// Checks every output before it writes the first. Returns the takes that it wrote, which leaves out
// those of other shards and those that were already done. Throws Error or UsageError.
std::vector<Take> write_takes(const RenderJob& job, const TakeOptions& options,
                              const Feedback& feedback, const TakeCallbacks& callbacks);

// The files that write_takes() would write, or write_heard_takes(). They throw as those do.
std::vector<std::string> take_paths(const RenderJob& job, const TakeOptions& options);
std::vector<std::string> take_paths(std::span<const HeardTake> heard, const TakeOptions& options);

// Writes each into the folder TakeOptions::output, sample for sample unless a level is asked for.
// Of the options, those of the file, its level, its name and its metadata count. The patch's file
// names the choices, and need not exist. Throws Error or UsageError.
std::vector<Take> write_heard_takes(std::span<const HeardTake> heard, const TakeOptions& options,
                                    const TakeCallbacks& callbacks);

}  // namespace thrum
