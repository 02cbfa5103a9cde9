#include "analysis/fit/player.h"

#include <ctime>
#include <filesystem>
#include <map>

#include "base/os/file.h"
#include "nodes/registry.h"
#include "runtime/offline/render.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// As write_fit() would store it. A staged file that is not committed leaves nothing behind.
std::string encode(const AudioAsset& asset, const std::string& path) {
  StagedFile file(path);
  write_audio(file, asset.audio, asset.format);
  return os::read_all(file.descriptor());
}

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

}  // namespace

FitPlayer::FitPlayer(const FitResult& fit, const std::string& patch_path, double rate)
    : bytes_(fit.patch.size()) {
  std::map<std::string, std::string> files;
  for (const AudioAsset& asset : fit.assets) {
    files[asset.name] = encode(asset, fs::path(patch_path).replace_filename(asset.name).string());
  }
  for (const ByteAsset& asset : fit.byte_assets) files[asset.name] = asset.bytes;
  for (const auto& file : files) bytes_ += file.second.size();
  const auto read = [&](const std::string& path) {
    const auto file = files.find(fs::path(path).filename().string());
    return file != files.end() ? file->second : read_file(path);
  };
  program_ = compile_text(fit.patch, patch_path, builtin_nodes(), {.rate = rate, .read = read});
}

bool FitPlayer::is_endless() const { return Instance(program_).endless(); }

bool FitPlayer::has_input(std::string_view name) const {
  return std::ranges::count(program_->inputs, name, &Input::name) > 0;
}

Audio FitPlayer::play(int take, double seconds) {
  RenderJob job{.program = program_, .score = default_score(program_->inputs)};
  for (int i = 0; i < std::ssize(program_->inputs); ++i) {
    const Input& input = program_->inputs[i];
    if (input.name != "source" || input.options.empty()) continue;
    job.score->events.insert(job.score->events.begin(),
                             {0, i, static_cast<float>(take % input.options.size())});
  }
  (is_endless() ? job.duration_seconds : job.max_seconds) = seconds;
  const double start = thread_seconds();
  Audio sound = render_audio(job, take + 1);
  cpu_seconds_ += thread_seconds() - start;
  played_seconds_ += sound.seconds();
  return sound;
}

}  // namespace thrum
