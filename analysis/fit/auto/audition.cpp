#include "analysis/fit/auto/audition.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <filesystem>
#include <map>

#include "analysis/measure/bark.h"
#include "analysis/measure/distances.h"
#include "analysis/measure/embedding.h"
#include "analysis/measure/novelty.h"
#include "analysis/recordings/source.h"
#include "nodes/registry.h"
#include "runtime/offline/render.h"

namespace thrum::automatic {
namespace {

namespace fs = std::filesystem;
using Samples = std::vector<float>;

constexpr int kHits = 32;
constexpr double kLongestHitSeconds = 3;
constexpr double kTextureSeconds = 12;  // for each of two seeds
// The mean over seven sets of recorded takes (docs/methods/velvet.md), for where there is only one.
constexpr double kNaturalSpreadDb = 2.7;
constexpr double kMinSpreadDb = 0.05;  // of takes that are not copies of one
// Likeness falls by a factor of e for each this much MMD. Steps on two surfaces lie about twice as
// far apart.
constexpr double kMmdScale = 32;

// As write_fit() would store it. A staged file that is not committed leaves nothing behind.
std::string encode(const AudioAsset& asset, const std::string& path) {
  StagedFile file(path);
  write_audio(file, asset.audio, asset.format);
  std::string bytes(std::max<off_t>(0, lseek(file.descriptor(), 0, SEEK_END)), '\0');
  if (pread(file.descriptor(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    throw Error("cannot read back '" + path + "'");
  }
  return bytes;
}

std::shared_ptr<const Program> compile(const FitResult& fit, const std::string& patch_path,
                                       double rate, std::size_t& bytes) {
  std::map<std::string, std::string> files;
  for (const AudioAsset& asset : fit.assets) {
    files[asset.name] = encode(asset, fs::path(patch_path).replace_filename(asset.name));
  }
  for (const ByteAsset& asset : fit.byte_assets) files[asset.name] = asset.bytes;
  bytes = fit.patch.size();
  for (const auto& file : files) bytes += file.second.size();
  const auto read = [&](const std::string& path) {
    const auto file = files.find(fs::path(path).filename());
    return file != files.end() ? file->second : read_file(path);
  };
  return compile_text(fit.patch, patch_path, builtin_nodes(), {.rate = rate, .read = read});
}

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

class Player {
 public:
  explicit Player(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

  // Mixed down, and only as long as it sounds. Takes cycle through the sources of a dictionary.
  Samples play(int take, double seconds) {
    RenderJob job{.program = program_, .score = default_score(program_->inputs)};
    for (int i = 0; i < std::ssize(program_->inputs); ++i) {
      const Input& input = program_->inputs[i];
      if (input.name != "source" || input.options.empty()) continue;
      job.score->events.insert(job.score->events.begin(),
                               {0, i, static_cast<float>(take % input.options.size())});
    }
    (Instance(program_).endless() ? job.duration_seconds : job.max_seconds) = seconds;
    const double start = thread_seconds();
    Audio sound = render_audio(job, take + 1);
    cpu_seconds_ += thread_seconds() - start;
    played_seconds_ += sound.seconds();
    return to_mono({"its patch", std::move(sound)}).samples;
  }

  double cpu_share() const { return cpu_seconds_ / played_seconds_; }

 private:
  std::shared_ptr<const Program> program_;
  double cpu_seconds_ = 0;
  double played_seconds_ = 0;
};

double mean_spread_db(std::span<const Samples> hits, double rate) {
  std::vector<BandValues> levels(hits.size());
  std::ranges::transform(hits, levels.begin(),
                         [&](const Samples& hit) { return bark_levels(hit, rate); });
  return levels.size() < 2 ? 0 : mean_over_bands(spread(levels));
}

}  // namespace

Audition::Audition(const Material& material, std::function<void()> poll)
    : poll_(std::move(poll)), is_texture_(material.kind == SoundKind::kTexture) {
  if (is_texture_) {
    const texture::Source source = texture::join_recordings(material.recordings);
    rate_ = source.audio.rate;
    seconds_ = kTextureSeconds;
    embeddings_ = embed(source.mono, rate_, poll_);
    return;
  }
  rate_ = material.takes.rate;
  std::vector<Samples> hits;
  for (const RecordedTake& take : material.takes.takes) {
    const std::size_t frames = std::min<std::size_t>(take.mono.size(), kLongestHitSeconds * rate_);
    const Samples& hit = hits.emplace_back(take.mono.begin(), take.mono.begin() + frames);
    seconds_ = std::max(seconds_, frames / rate_);
    embeddings_.append(embed(hit, rate_, poll_));
  }
  wanted_spread_db_ = mean_spread_db(hits, rate_);
  if (wanted_spread_db_ < kMinSpreadDb) wanted_spread_db_ = kNaturalSpreadDb;
}

void Audition::measure(const FitResult& fit, const std::string& patch_path,
                       MethodTrial& trial) const {
  Player player(compile(fit, patch_path, rate_, trial.bytes));
  std::vector<Samples> sounds;
  Vectors embeddings;
  for (int take = 0; take < (is_texture_ ? 2 : kHits); ++take) {
    embeddings.append(embed(sounds.emplace_back(player.play(take, seconds_)), rate_, poll_));
  }
  trial.cpu_share = player.cpu_share();
  trial.likeness = 100 * std::exp(-mean_discrepancy(embeddings, embeddings_) / kMmdScale);
  trial.variation =
      is_texture_ ? new_share(sounds[0], sounds[1], rate_) : mean_spread_db(sounds, rate_);
  trial.variety =
      is_texture_ ? trial.variation : std::min(1.0, trial.variation / wanted_spread_db_);
}

}  // namespace thrum::automatic
