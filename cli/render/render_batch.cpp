// Every shard plans the whole batch, and keeps its own part.
#include "cli/render/render_batch.h"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "cli/framework/console.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

// An input may be too large to hold.
std::uint64_t with_file(std::uint64_t hash, const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::array<std::uint64_t, 4096> words{};
  while (file.read(reinterpret_cast<char*>(words.data()), sizeof words).gcount() > 0) {
    for (const std::uint64_t word : words) hash = derive_seed(hash, word);
    words.fill(0);
  }
  return derive_seed(hash, "end");
}

// Of contents and not of paths, which differ from machine to machine.
std::uint64_t recipe_of(const RenderFlags& flags, const Program& program) {
  std::string options =
      fmt::format("{} {} {} {} {}", THRUM_VERSION, program.rate, flags.duration_seconds.value_or(0),
                  flags.file.format ? static_cast<int>(*flags.file.format) : -1,
                  flags.file.normalize_peak.value_or(0));
  for (const std::string& setting : flags.compile.settings) options += '\n' + setting;
  std::uint64_t hash = with_file(with_file(derive_seed(0, options), flags.score), flags.input);
  for (const std::string& path : program.files) hash = with_file(hash, path);
  return hash;
}

}  // namespace

Batch::Batch(const RenderFlags& flags, int count, const RenderJob& job)
    : job_(job),
      sweeps_(flags.swept, flags.varied, job.program->inputs, count),
      table_(fs::path(flags.output) / (fs::path(flags.patch).stem().string() + "_takes.csv"),
             job.program->inputs, recipe_of(flags, *job.program)) {
  if (sweeps_.combinations() > count) {
    warn(fmt::format("the sweeps make {} combinations, of which --count plays only {}",
                     sweeps_.combinations(), count));
  }
  const std::string stem = fs::path(flags.patch).stem();
  const std::string plot_stem = fs::path(flags.plot).replace_extension();
  const auto name_of = [&](int number) {
    return take_name(stem, number) + (flags.extension.empty() ? ".wav" : flags.extension);
  };
  for (int number = 1; number <= count; ++number) {
    const std::uint64_t seed = take_seed(flags.seed, number);
    table_.add_row(name_of(number), seed, sweeps_.values(number, seed));
  }
  if (!table_.agrees_with_disk() && flags.resume) {
    throw Error(
        fmt::format("cannot resume: '{}' lists takes of another patch, version or options; to "
                    "render over them, "
                    "leave out --resume",
                    table_.path()));
  }
  for (const int number : takes_in(flags.shard.value_or(Shard{}), count)) {
    Take take{.path = fs::path(flags.output) / name_of(number),
              .plot_path = flags.plot.empty() ? "" : take_name(plot_stem, number) + ".png",
              .seed = take_seed(flags.seed, number),
              .number = number};
    if (flags.resume && table_.is_done(take.path) &&
        (take.plot_path.empty() || table_.is_done(take.plot_path))) {
      ++skipped_;
    } else {
      takes_.push_back(std::move(take));
    }
  }
}

RenderJob Batch::job_of(const Take& take) const {
  RenderJob job = job_;
  if (sweeps_.empty()) return job;
  const auto program = std::make_shared<Program>(*job_.program);
  const std::vector<float> values = sweeps_.values(take.number, take.seed);
  for (std::size_t i = 0; i < values.size(); ++i) program->inputs[i].default_value = values[i];
  job.program = program;
  return job;
}

}  // namespace thrum::cli
