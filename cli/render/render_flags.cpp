// Declares render's options, and parses those with a syntax of their own.
#include "cli/render/render_flags.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/limits.h"
#include "base/text.h"

namespace thrum::cli {
namespace {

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
  const auto add_setting = [&flags](const std::string& text) {
    flags.compile.settings.push_back(parse_setting(text));
  };
  command
      .option("--set", "NAME=VALUE", add_setting,
              "Sets an input (size=2) or a node's parameter (body.pitch=3st). May be repeated.")
      .repeated();
  command.text("--score", "FILE", flags.score,
               "A CSV of time,input,value rows, or a MIDI file. It replaces the triggers that "
               "fire at time 0.");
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
  command.integer("--jobs", "N", flags.jobs, {1, 4096},
                  "Takes to render at once (default: one for each core).");
  command.option("--shard", "I/N", into(flags.shard, parse_shard),
                 "Renders only part I, from 1, of a batch split N ways.");
  command.texts("--sweep", "INPUT=VALUES", flags.swept,
                "Moves an input from the first take to the last (size=0.5..2), or through steps "
                "(size=0.5..2:4) or a list (size=1,2,4), in every combination. May be repeated.");
  command.texts("--vary", "INPUT=VALUES", flags.varied,
                "Like --sweep, but each take draws its value at random. May be repeated.");
  command.flag("--resume", flags.resume, "Skips the takes that an earlier run has finished.");
}

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  return std::ranges::find(extensions, extension) != extensions.end();
}

}  // namespace

void declare_render_flags(Command& command, RenderFlags& flags) {
  command.text("PATCH", "", flags.patch, "A file, or a name in the library such as impacts/glass.")
      .required();
  command.text("-o,--output", "FILE", flags.output,
               "A .wav, .flac, .ogg or .aiff file (default STEM.wav, after the patch, in the "
               "current folder).");
  declare_sound(command, flags);
  declare_file(command, flags);
  declare_batch(command, flags);
}

void check_render_flags(const RenderFlags& flags) {
  for (const auto& [name, given] : {std::pair{"--shard", flags.shard.has_value()},
                                    {"--sweep", !flags.swept.empty()},
                                    {"--vary", !flags.varied.empty()},
                                    {"--resume", flags.resume}}) {
    if (given && !flags.count) throw UsageError(fmt::format("{} needs --count", name));
  }
  if (flags.output == "-") throw UsageError("for standard output, write -o /dev/stdout");
  if (!flags.count && !flags.output.empty() && !flags.extension.empty()) {
    throw UsageError("--extension does not go with -o FILE, whose own extension counts");
  }
  std::error_code ignored;
  if (flags.count && has_extension(flags.output, {".wav", ".flac", ".ogg", ".aiff", ".aif"}) &&
      !std::filesystem::is_directory(flags.output, ignored)) {
    throw UsageError("with --count, -o names a folder, and --extension the type of its files");
  }
  if (!has_extension(flags.plot, {".png", ""})) throw UsageError("--plot writes a .png file");
}

}  // namespace thrum::cli
