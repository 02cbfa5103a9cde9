#include "runtime/export/takes.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <vector>

#include "base/files/output_folder.h"
#include "base/files/protected_files.h"
#include "base/options.h"
#include "base/random.h"
#include "base/text.h"
#include "base/version.h"
#include "graph/patch/patch.h"
#include "nodes/registry.h"
#include "runtime/export/labels.h"
#include "runtime/offline/sweep.h"
#include "runtime/offline/take_table.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Reads in pieces, since an audio input may be too large for memory.
std::uint64_t hash_file(std::uint64_t hash, const std::string& path) {
  std::ifstream file(fs::path(path), std::ios::binary);
  std::array<std::uint64_t, 4096> words{};
  while (file.read(reinterpret_cast<char*>(words.data()), sizeof words).gcount() > 0) {
    for (const std::uint64_t word : words) hash = derive_seed(hash, word);
    words.fill(0);
  }
  return derive_seed(hash, "end");
}

// A hash of all that decides the sound. It covers the files' contents and not their paths, which
// differ from machine to machine.
std::uint64_t recipe_of(const TakeOptions& options, const Program& program) {
  std::string text =
      fmt::format("{} {} {} {} {}", version(), program.rate, options.duration_seconds.value_or(0),
                  options.file.format ? static_cast<int>(*options.file.format) : -1,
                  options.file.normalize_peak.value_or(0));
  if (options.loudness_lufs) {
    text += fmt::format("\nloudness {} {} {}", *options.loudness_lufs, options.true_peak_db,
                        options.shares_gain ? options.count.value_or(1) : 0);
  }
  if (options.file.metadata.loops) text += "\nloop";
  if (options.file.dithers) text += "\ndither";
  if (options.has_metadata) text += "\nmetadata " + options.category;
  if (options.compile.preset) text += "\npreset " + *options.compile.preset;
  for (const std::string& setting : options.compile.settings) text += '\n' + setting;
  std::uint64_t hash = hash_file(hash_file(derive_seed(0, text), options.score), options.input);
  for (const std::string& path : program.files) hash = hash_file(hash, path);
  return hash;
}

// With the patch's own category, if one is wanted and none is given.
TakeOptions with_category(TakeOptions options) {
  const bool wanted =
      options.has_metadata || options.name_pattern.find("{category}") != std::string::npos;
  if (wanted && options.category.empty())
    options.category = parse_patch(read_file(options.patch), options.patch).category;
  return options;
}

std::string file_name(const TakeOptions& options, const Program& program, int number,
                      std::uint64_t seed) {
  return name_take(options, program, number, seed) +
         (options.extension.empty() ? ".wav" : options.extension);
}

void claim_name(const std::string& name, std::set<std::string>& taken) {
  if (!taken.insert(lower_case(name)).second)
    throw UsageError(fmt::format("--name calls two takes '{}'; add {{take}} to it", name));
}

// The takes of --count. Every shard plans the whole batch, and keeps its own part.
class TakeBatch {
 public:
  // `job` must outlive it. Throws Error.
  TakeBatch(const TakeOptions& options, int count, const RenderJob& job, const Feedback& feedback)
      : job_(job),
        sweeps_(options.swept, options.varied, job.program->inputs, count),
        table_((fs::path(options.output) / (fs::path(options.patch).stem().string() + "_takes.csv"))
                   .string(),
               job.program->inputs, recipe_of(options, *job.program)) {
    if (sweeps_.combinations() > count) {
      feedback.warn(fmt::format("the sweeps make {} combinations, of which --count plays only {}",
                                sweeps_.combinations(), count));
    }
    const std::string plot_stem = fs::path(options.plot).replace_extension().string();
    const auto name_of = [&](int number) {
      const Take take{
          .path = "", .plot_path = "", .seed = take_seed(options.seed, number), .number = number};
      const RenderJob own = options.name_pattern.empty() ? RenderJob{job.program} : job_of(take);
      return file_name(options, *own.program, number, take.seed);
    };
    std::set<std::string> names;
    for (int number = 1; number <= count; ++number) {
      const std::uint64_t seed = take_seed(options.seed, number);
      const std::string name = name_of(number);
      if (!options.name_pattern.empty()) claim_name(name, names);
      table_.add_row(name, seed, sweeps_.values(number, seed));
    }
    if (!table_.agrees_with_disk() && options.resume) {
      throw Error(
          fmt::format("cannot resume: '{}' lists takes of another patch, version or options; to "
                      "render over them, leave out --resume",
                      table_.path()));
    }
    for (const int number : takes_in(options.shard.value_or(Shard{}), count)) {
      Take take{.path = (fs::path(options.output) / name_of(number)).string(),
                .plot_path = options.plot.empty() ? "" : take_name(plot_stem, number) + ".png",
                .seed = take_seed(options.seed, number),
                .number = number};
      if (options.resume && table_.is_done(take.path) &&
          (take.plot_path.empty() || table_.is_done(take.plot_path))) {
        ++skipped_;
      } else {
        takes_.push_back(std::move(take));
      }
    }
  }

  TakeTable& table() { return table_; }
  // The takes of this shard that are still to be rendered.
  std::vector<Take>& takes() { return takes_; }
  std::size_t skipped() const { return skipped_; }
  // The job with the take's own values as the inputs' defaults, just as --set would make them.
  RenderJob job_of(const Take& take) const {
    RenderJob job = job_;
    if (sweeps_.empty()) return job;
    const auto program = std::make_shared<Program>(*job_.program);
    const std::vector<float> values = sweeps_.values(take.number, take.seed);
    for (std::size_t i = 0; i < values.size(); ++i) program->inputs[i].default_value = values[i];
    job.program = program;
    return job;
  }

 private:
  const RenderJob& job_;
  Sweeps sweeps_;
  TakeTable table_;
  std::vector<Take> takes_;
  std::size_t skipped_ = 0;
};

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

struct LoudnessGain {
  double gain = 1;
  double shortfall_db = 0;
};

// The meter ignores what is under -70 LUFS, so it must see the sound at about its final level.
LoudnessGain gain_for_loudness(const Program& program, const TakeOptions& options,
                               const TakeCallbacks& callbacks,
                               const std::function<void(const Sink&)>& render) {
  constexpr double kSmallChangeDb = 3;
  const auto gain_of = [](double db) { return std::pow(10, db / 20); };
  LoudnessGain result;
  for (int pass = 0; pass < 3; ++pass) {
    const Loudness found = callbacks.measure(program, result.gain, render);
    if (found.true_peak == 0) break;
    const double headroom_db = options.true_peak_db - 20 * std::log10(found.true_peak);
    const double wanted_db =
        std::isfinite(found.lufs) ? options.loudness_lufs.value_or(0) - found.lufs : headroom_db;
    const double change_db = std::min(wanted_db, headroom_db);
    result = {result.gain * gain_of(change_db), wanted_db - change_db};
    if (std::abs(change_db) < kSmallChangeDb) break;
  }
  return result;
}

void write_take(Take& take, const Program& program, const SoundSource& play,
                const TakeOptions& options, std::optional<LoudnessGain> loudness, TakeBatch* batch,
                const TakeCallbacks& callbacks, const ProgressCallback& progress) {
  const auto commit = [&](StagedFile& file) {
    batch != nullptr ? batch->table().commit(file) : file.commit();
  };
  StagedFile file(take.path);
  FileOptions how = options.file;
  if (options.has_metadata) how.metadata = describe_take(options, program, take.seed);
  how.metadata.loops = options.file.metadata.loops;
  if (options.loudness_lufs && !loudness) {
    loudness = gain_for_loudness(program, options, callbacks,
                                 [&](const Sink& sink) { play(sink, progress); });
  }
  how.gain = loudness.value_or(LoudnessGain{}).gain;
  take.shortfall_db = loudness.value_or(LoudnessGain{}).shortfall_db;
  const auto render_to_file = [&](const Sink& tap) {
    take.result = write_sound(program, play, take.seed, file, how, tap, progress);
  };
  if (take.plot_path.empty()) {
    render_to_file({});
    return commit(file);
  }
  StagedFile picture(take.plot_path);
  const std::string name = fs::path(options.patch).filename().string();
  picture.write(
      callbacks.plot(program, fmt::format("{}, seed {}", name, take.seed), render_to_file));
  commit(file);
  commit(picture);
}

Rendered replay(const Audio& audio, const Sink& sink, const ProgressCallback& /*progress*/) {
  std::vector<const float*> channels(audio.channels.size());
  std::ranges::transform(audio.channels, channels.begin(), [](const auto& x) { return x.data(); });
  sink(channels, static_cast<int>(audio.frames()));
  return {static_cast<std::int64_t>(audio.frames()), false, {}};
}

struct HeardBatch {
  TakeOptions options;
  std::vector<Program> programs{};
  std::vector<Take> takes{};
};

HeardBatch plan_heard(std::span<const HeardTake> heard, const TakeOptions& options) {
  Patch patch;
  try {
    patch = parse_patch(read_file(options.patch), options.patch);
  } catch (const Error&) {
    // A patch that was never saved has been heard all the same.
  }
  HeardBatch batch{options};
  if (options.category.empty()) batch.options.category = patch.category;
  std::set<std::string> names;
  for (const HeardTake& take : heard) {
    const int number = static_cast<int>(batch.takes.size()) + 1;
    if (take.audio.frames() == 0) throw Error(fmt::format("take {} is empty", number));
    batch.programs.push_back(program_of(take, patch));
    const std::string name = file_name(batch.options, batch.programs.back(), number, take.seed);
    claim_name(name, names);
    batch.takes.push_back({(fs::path(options.output) / name).string(), "", take.seed, number});
  }
  return batch;
}

std::vector<std::string> paths_of(const std::vector<Take>& takes) {
  std::vector<std::string> paths(takes.size());
  std::ranges::transform(takes, paths.begin(), &Take::path);
  return paths;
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

std::vector<Take> write_takes(const RenderJob& job, const TakeOptions& given,
                              const Feedback& feedback, const TakeCallbacks& callbacks) {
  const TakeOptions options = with_category(given);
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
  // Every shard measures the whole batch, so that all agree.
  std::optional<LoudnessGain> shared;
  if (batch && options.loudness_lufs && options.shares_gain) {
    shared = gain_for_loudness(*job.program, options, callbacks, [&](const Sink& sink) {
      for (int number = 1; number <= options.count.value_or(0); ++number) {
        const Take take{
            .path = "", .plot_path = "", .seed = take_seed(options.seed, number), .number = number};
        render_for_file(batch->job_of(take), take.seed, options.file.metadata.loops, sink,
                        [&](const RenderProgress& /*state*/) {
                          callbacks.progress({}, "measuring the loudness");
                        });
      }
    });
  }

  OutputFolders folders;
  if (batch) folders.make(options.output);

  std::atomic<std::size_t> done = 0;
  run_in_parallel(takes.size(), options.jobs, [&](std::size_t i, const StopFlag& stop) {
    const auto progress = [&](const RenderProgress& state) {
      // Only the first exception is reported, and that is the other take's.
      if (stop) throw Error("another take has failed");
      if (takes.size() == 1) {
        callbacks.progress(state.fraction, fmt::format("{:.0f} s of sound", state.seconds));
      } else {
        callbacks.progress((done + state.fraction.value_or(0)) / takes.size(),
                           fmt::format("{} of {} takes", done.load(), takes.size()));
      }
    };
    progress({});
    const RenderJob own = batch ? batch->job_of(takes[i]) : job;
    const auto play = std::bind_front(render_for_file, std::cref(own), takes[i].seed,
                                      options.file.metadata.loops);
    write_take(takes[i], *own.program, play, options, shared, batch.get(), callbacks, progress);
    ++done;
  });
  return takes;
}

std::vector<std::string> take_paths(const RenderJob& job, const TakeOptions& options) {
  if (!options.count) return {options.output};
  return paths_of(TakeBatch(with_category(options), *options.count, job, {}).takes());
}

std::vector<std::string> take_paths(std::span<const HeardTake> heard, const TakeOptions& options) {
  return paths_of(plan_heard(heard, options).takes);
}

std::vector<Take> write_heard_takes(std::span<const HeardTake> heard, const TakeOptions& options,
                                    const TakeCallbacks& callbacks) {
  HeardBatch batch = plan_heard(heard, options);
  if (heard.empty()) return {};
  protect_sources(batch.takes, options, batch.programs[0], nullptr);
  std::optional<LoudnessGain> shared;
  if (options.loudness_lufs && options.shares_gain) {
    for (const HeardTake& take : heard) {
      if (take.audio.rate != heard[0].audio.rate ||
          take.audio.channels.size() != heard[0].audio.channels.size())
        throw Error("takes of different rates or channels cannot be measured as one");
    }
    shared = gain_for_loudness(batch.programs[0], options, callbacks, [&](const Sink& sink) {
      for (const HeardTake& take : heard) replay(take.audio, sink, {});
    });
  }
  OutputFolders folders;
  folders.make(options.output);
  for (std::size_t i = 0; i < heard.size(); ++i) {
    callbacks.progress(1.0 * i / heard.size(), fmt::format("{} of {} takes", i, heard.size()));
    write_take(batch.takes[i], batch.programs[i],
               std::bind_front(replay, std::cref(heard[i].audio)), batch.options, shared, nullptr,
               callbacks, {});
  }
  return std::move(batch.takes);
}

}  // namespace thrum
