// thrum render: its options, and what it says about the files that it wrote.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <set>
#include <span>
#include <string>

#include "analysis/fit/source_note.h"
#include "analysis/measure/take_loudness.h"
#include "analysis/plot/sound_plot.h"
#include "base/files/protected_files.h"
#include "base/limits.h"
#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "graph/node/fault_log.h"
#include "runtime/export/labels.h"
#include "runtime/export/takes.h"
#include "runtime/installation.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

struct RenderFlags : TakeOptions {
  bool stats = false;
};

double parse_duration(const std::string& text) {
  const double seconds = parse_in_range(text, Unit::kSeconds, {0, kMaxRenderSeconds});
  if (seconds == 0) throw Error("it must be longer than 0");
  return seconds;
}

double parse_rate(const std::string& text) {
  const double rate = parse_in_range(text, Unit::kHertz, {kMinRate, kMaxRate});
  if (std::abs(rate - std::round(rate)) > 1e-6) throw Error("it must be a whole number of Hz");
  return std::round(rate);
}

double parse_level(std::string text) {
  if (lower_case(text).ends_with("dbfs")) text.resize(text.size() - 2);
  const double level = parse_quantity(text, Unit::kGain);
  if (level > 0 && level <= 1) return level;
  if (lower_case(text).find("db") != std::string::npos) {
    throw Error(fmt::format("{} is not a level at or below 0 dB", text));
  }
  throw Error(fmt::format(
      "a bare number is a linear level, above 0 and at most 1; for decibels write {:g}dB",
      0 - std::abs(level)));
}

// A level in decibels, with or without one of `units`.
double parse_decibels(std::string_view text, std::initializer_list<std::string_view> units,
                      Range range) {
  for (const std::string_view unit : units) {
    if (lower_case(text).ends_with(unit)) text.remove_suffix(unit.size());
  }
  const std::optional<Quantity> number = scan_quantity(text = trim(text));
  if (!number || number->unit != Unit::kNone || number->length != text.size() ||
      number->value < range.min || number->value > range.max) {
    throw Error(fmt::format("it must be a number from {}", describe(range)));
  }
  return number->value;
}

double parse_loudness(const std::string& text) {
  return parse_decibels(text, {"lufs", "lkfs", "db"}, {-65, 0});
}

double parse_true_peak(const std::string& text) {
  return parse_decibels(text, {"dbtp", "dbfs", "db"}, {-60, 0});
}

std::string parse_category(const std::string& text) {
  if (!is_ucs_id(text)) throw Error(fmt::format("'{}' is not a UCS CatID, such as GLASImpt", text));
  return text;
}

Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) throw Error(fmt::format("'{}' is not I/N, such as 2/8", text));
  const int count = parse_integer(text.substr(slash + 1), {1, kMaxTakes});
  return {static_cast<int>(parse_integer(text.substr(0, slash), {1, 1.0 * count})), count};
}

std::string parse_setting(const std::string& text) {
  if (text.find('=') == std::string::npos || text.starts_with('=')) {
    throw Error(fmt::format("'{}' is not INPUT=VALUE or NODE.PARAM=VALUE", text));
  }
  return text;
}

// Stores what `parse` makes of an option's value.
template <class Target, class Parse>
std::function<void(const std::string&)> into(Target& target, Parse parse) {
  return [&target, parse](const std::string& text) { target = parse(text); };
}

void declare_sound(Command& command, RenderFlags& flags) {
  command.option("--duration", "T", into(flags.duration_seconds, parse_duration),
                 "The length, such as 2.5 or 300ms. By default the patch's duration, else until "
                 "silence, else 10 s for an endless patch.");
  command.option("--rate", "HZ", into(flags.compile.rate, parse_rate),
                 "The sample rate, 8000 to 192000 (default 48000).");
  command.integer(
      "--block", "N", flags.block_frames, {1, kMaxBlockFrames},
      "Frames in each call to the engine (default 512). The sound is the same for any.");
  command.seed(flags.seed, "Picks the random draws (default 0).");
  command.text("--preset", "NAME", flags.compile.preset,
               "Starts from one of the patch's presets; --set acts after it.");
  const auto add_setting = [&flags](const std::string& text) {
    flags.compile.settings.push_back(parse_setting(text));
  };
  command
      .option("--set", "NAME=VALUE", add_setting,
              "Sets an input (size=2) or a node's parameter (body.pitch=3st). May be repeated.")
      .repeated();
  command.text("--score", "FILE", flags.score,
               "A CSV of time,input,value rows, onsets, labels or a MIDI file. It replaces the "
               "triggers that fire at time 0.");
  command.text("--input", "AUDIO", flags.input, "A recording for the patch's audio inputs.");
}

void declare_file(Command& command, RenderFlags& flags) {
  command.choice("--format", flags.file.format,
                 {{"float32", SampleFormat::kFloat32},
                  {"pcm16", SampleFormat::kPcm16},
                  {"pcm24", SampleFormat::kPcm24}},
                 "The samples' format (default float32; pcm24 for FLAC).");
  command.option("--normalize", "LEVEL", into(flags.file.normalize_peak, parse_level),
                 "Scales the sound to this peak, such as -1dB. A bare number is linear: 0.5 is "
                 "about -6dB.");
  command.option(
      "--loudness", "LUFS", into(flags.loudness_lufs, parse_loudness),
      "Scales the sound to this integrated loudness, such as -23, as far as --true-peak allows.");
  command.option("--true-peak", "DB", into(flags.true_peak_db, parse_true_peak),
                 "With --loudness, the highest true peak in dBTP (default -1).");
  command.flag("--dither", flags.file.dithers, "Adds seeded triangular dither to --format pcm16.");
  command.flag("--loop", flags.file.metadata.loops,
               "Makes an endless patch into a seamless loop, with its loop points in the file.");
  command.flag(
      "--metadata", flags.has_metadata,
      "Names the patch, seed and values in the file: as Broadcast WAV and iXML, or as comments.");
  command.option(
      "--category", "CATID", into(flags.category, parse_category),
      "Adds --metadata, with this UCS category, such as GLASImpt, in place of the patch's.");
  command.text("--plot", "PNG", flags.plot, "Draws the waveform and spectrogram.");
  command.flag("--stats", flags.stats, "Prints the length, levels, speed and size of the graph.");
}

void declare_batch(Command& command, RenderFlags& flags) {
  command.integer("--count", "N", flags.count, {1, kMaxTakes},
                  "Renders N takes into the folder -o, as STEM_001.wav onward, and lists "
                  "them in STEM_takes.csv. Take K has the seed 1000000 * SEED + K.");
  command.choice("--extension", flags.extension,
                 {{"wav", ".wav"}, {"flac", ".flac"}, {"ogg", ".ogg"}, {"aiff", ".aiff"}},
                 "The type of the files that Thrum names itself (default wav).");
  command.text("--name", "PATTERN", flags.name_pattern,
               "Names the takes, with the fields {patch}, {take}, {seed}, {preset}, {category} and "
               "{INPUT} (default {patch}_{take}).");
  command.choice(
      "--loudness-of", flags.shares_gain, {{"take", false}, {"batch", true}},
      "Each take gets the --loudness (default), or all get one gain and keep their differences.");
  command.integer("--jobs", "N", flags.jobs, {1, 4096},
                  "Takes to render at once (default: one for each core).");
  command.option("--shard", "I/N", into(flags.shard, parse_shard),
                 "Renders only part I, from 1, of a batch split N ways.");
  command.texts("--sweep", "INPUT=VALUES", flags.swept,
                "Moves an input from the first take to the last (size=0.5..2, or size=0.5..2:log), "
                "or through steps "
                "(size=0.5..2:4) or a list (size=1,2,4), in every combination. May be repeated.");
  command.texts("--vary", "INPUT=VALUES", flags.varied,
                "Like --sweep, but each take draws its value at random. May be repeated.");
  command.flag("--resume", flags.resume, "Skips the takes that an earlier run has finished.");
}

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
  const std::string extension = lower_case(fs::path(path).extension().string());
  return std::ranges::find(extensions, extension) != extensions.end();
}

// Throws UsageError for options that do not go together.
void check_render_flags(const RenderFlags& flags) {
  for (const auto& [name, given] : {std::pair{"--shard", flags.shard.has_value()},
                                    {"--sweep", !flags.swept.empty()},
                                    {"--vary", !flags.varied.empty()},
                                    {"--name", !flags.name_pattern.empty()},
                                    {"--resume", flags.resume}}) {
    if (given && !flags.count) throw UsageError(fmt::format("{} needs --count", name));
  }
  if (flags.loudness_lufs && flags.file.normalize_peak)
    throw UsageError("give either --loudness or --normalize");
  if (!flags.loudness_lufs &&
      (flags.shares_gain || flags.true_peak_db != TakeOptions().true_peak_db)) {
    throw UsageError("--true-peak and --loudness-of need --loudness");
  }
  if (flags.file.dithers && flags.file.format != SampleFormat::kPcm16)
    throw UsageError("--dither needs --format pcm16");
  if (flags.output == "-") throw UsageError("for standard output, write -o /dev/stdout");
  if (!flags.count && !flags.output.empty() && !flags.extension.empty()) {
    throw UsageError("--extension does not go with -o FILE, whose own extension counts");
  }
  std::error_code ignored;
  if (flags.count && has_extension(flags.output, {".wav", ".flac", ".ogg", ".aiff", ".aif"}) &&
      !fs::is_directory(flags.output, ignored)) {
    throw UsageError("with --count, -o names a folder, and --extension the type of its files");
  }
  if (!has_extension(flags.plot, {".png", ""})) throw UsageError("--plot writes a .png file");
}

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
        describe_fault(node));
  }
}

// Each kind of problem is reported once, however many takes have it.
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

  if (const Take& worst = *std::ranges::max_element(takes, {}, &Take::shortfall_db);
      worst.shortfall_db > 0.05) {
    const auto count =
        std::ranges::count_if(takes, [](const Take& take) { return take.shortfall_db > 0.05; });
    warn(
        fmt::format("{}{}: the true-peak ceiling leaves it {}{:.1f} LU under --loudness; a limiter "
                    "node makes room",
                    worst.path, count > 1 ? fmt::format(" and {} more", count - 1) : "",
                    count > 1 ? "up to " : "", worst.shortfall_db));
  }
  const RenderedFile total = total_of(takes);
  const char* effect =
      total.clipped_samples > 0 ? "clipped" : "past full scale, which players clip";
  warn_where(
      takes, [](const auto& file) { return file.levels.over_full_scale > 0; },
      fmt::format("{} {} (peak +{}); --normalize -1dB avoids it",
                  plural(total.levels.over_full_scale, "sample"), effect, dbfs(total.levels.peak)));
}

// The text of --stats.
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
  flags.has_metadata = flags.has_metadata || !flags.category.empty();
  flags.patch = find_patch(flags.patch);
  const RenderJob job = load_render_job(flags, console_feedback());
  const Program& program = *job.program;
  if (!flags.count && flags.output.empty()) flags.output = default_name(flags);

  const auto start = std::chrono::steady_clock::now();
  Progress bar("rendering " + flags.patch);
  const std::vector<Take> takes =
      write_takes(job, flags, console_feedback(),
                  {std::bind_front(&Progress::update, &bar), plot_take, measure_take});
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
  command.text("PATCH", "", flags.patch, "A file, or a name in the library such as impacts/glass.")
      .required();
  command.text("-o,--output", "FILE", flags.output,
               "A .wav, .flac, .ogg or .aiff file (default STEM.wav, after the patch, in the "
               "current folder).");
  declare_sound(command, flags);
  declare_file(command, flags);
  declare_batch(command, flags);
  command.action([&flags] { return run(flags); });
}

}  // namespace thrum::cli
