// Every shard plans the whole batch, and keeps its own part.
#include "runtime/export/take_batch.h"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "base/random.h"
#include "base/version.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Reads in pieces, since an audio input may be too large for memory.
std::uint64_t hash_file(std::uint64_t hash, const std::string& path) {
  std::ifstream file(path, std::ios::binary);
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
  for (const std::string& setting : options.compile.settings) text += '\n' + setting;
  std::uint64_t hash = hash_file(hash_file(derive_seed(0, text), options.score), options.input);
  for (const std::string& path : program.files) hash = hash_file(hash, path);
  return hash;
}

}  // namespace

TakeBatch::TakeBatch(const TakeOptions& options, int count, const RenderJob& job,
                     const Feedback& feedback)
    : job_(job),
      sweeps_(options.swept, options.varied, job.program->inputs, count),
      table_(fs::path(options.output) / (fs::path(options.patch).stem().string() + "_takes.csv"),
             job.program->inputs, recipe_of(options, *job.program)) {
  if (sweeps_.combinations() > count) {
    feedback.warn(fmt::format("the sweeps make {} combinations, of which --count plays only {}",
                              sweeps_.combinations(), count));
  }
  const std::string stem = fs::path(options.patch).stem();
  const std::string plot_stem = fs::path(options.plot).replace_extension();
  const auto name_of = [&](int number) {
    return take_name(stem, number) + (options.extension.empty() ? ".wav" : options.extension);
  };
  for (int number = 1; number <= count; ++number) {
    const std::uint64_t seed = take_seed(options.seed, number);
    table_.add_row(name_of(number), seed, sweeps_.values(number, seed));
  }
  if (!table_.agrees_with_disk() && options.resume) {
    throw Error(
        fmt::format("cannot resume: '{}' lists takes of another patch, version or options; to "
                    "render over them, leave out --resume",
                    table_.path()));
  }
  for (const int number : takes_in(options.shard.value_or(Shard{}), count)) {
    Take take{.path = fs::path(options.output) / name_of(number),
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

RenderJob TakeBatch::job_of(const Take& take) const {
  RenderJob job = job_;
  if (sweeps_.empty()) return job;
  const auto program = std::make_shared<Program>(*job_.program);
  const std::vector<float> values = sweeps_.values(take.number, take.seed);
  for (std::size_t i = 0; i < values.size(); ++i) program->inputs[i].default_value = values[i];
  job.program = program;
  return job;
}

}  // namespace thrum
