#include "analysis/fit/auto/audition.h"

#include "analysis/fit/player.h"
#include "analysis/measure/bark.h"
#include "analysis/measure/distances.h"
#include "analysis/measure/embedding.h"
#include "analysis/measure/novelty.h"
#include "analysis/measure/series.h"
#include "analysis/recordings/events.h"
#include "analysis/recordings/source.h"

namespace thrum::automatic {
namespace {

using Samples = std::vector<float>;

// Fewer of a long sound are played.
constexpr double kMinHits = 4;
constexpr double kMaxHits = 32;
constexpr double kHitsSeconds = 24;
constexpr double kLongestHitSeconds = 8;
constexpr double kTextureSeconds = 12;  // for each of two seeds
// Of a difference in a texture's swing, which is spread between its loud and its quiet moments.
constexpr double kSwingShare = 0.4;
constexpr int kSearchedHits = 4;
constexpr double kSearchedSeconds = 20;
// The mean over seven sets of recorded takes (docs/methods/velvet.md), for where there is only one.
constexpr double kNaturalSpreadDb = 2.7;
constexpr double kMinSpreadDb = 0.05;  // of takes that are not copies of one
// Likeness falls by a factor of e for each this much MMD. Steps on two surfaces lie about twice as
// far apart.
constexpr double kMmdScale = 32;
// No more than this distance between two takes is put down to chance.
constexpr double kNaturalScatter = 14;

double mean_spread_db(std::span<const Samples> hits, double rate) {
  std::vector<BandValues> levels(hits.size());
  std::ranges::transform(hits, levels.begin(),
                         [&](const Samples& hit) { return bark_levels(hit, rate); });
  return levels.size() < 2 ? 0 : mean_over_bands(spread(levels));
}

Vectors centre_of(const Vectors& vectors) {
  Vectors centre{vectors.dimensions, std::vector<double>(vectors.dimensions)};
  for (std::size_t i = 0; i < vectors.values.size(); ++i)
    centre.values[i % vectors.dimensions] += vectors.values[i] / vectors.count();
  return centre;
}

// Takes differ in timing, so a level counts only as far as it lies outside its neighbours' range.
double mean_difference_db(const Course& a, const Course& b) {
  double total = 0;
  const int parts = static_cast<int>(a.levels_db.size());
  for (int i = 0; i < parts; ++i) {
    const auto [low, high] = std::minmax(
        {b.levels_db[std::max(0, i - 1)], b.levels_db[i], b.levels_db[std::min(parts - 1, i + 1)]});
    total += std::abs(a.levels_db[i] - std::clamp(a.levels_db[i], low, high));
  }
  return total / parts;
}

void compare_courses(std::span<const Course> made, std::span<const Course> recorded,
                     bool is_texture, MethodTrial& trial) {
  const auto usual = [](std::span<const Course> courses, double Course::*member) {
    std::vector<double> values;
    for (const Course& course : courses) values.push_back(course.*member);
    return median(values);
  };
  trial.sharpness_db = usual(made, &Course::kurtosis_db) - usual(recorded, &Course::kurtosis_db);
  if (is_texture) {
    trial.shape_db =
        kSwingShare * std::abs(usual(made, &Course::swing_db) - usual(recorded, &Course::swing_db));
    return;
  }
  trial.length = usual(made, &Course::seconds) / usual(recorded, &Course::seconds);
  for (const Course& course : made) {
    const auto difference = [&](const Course& other) { return mean_difference_db(course, other); };
    trial.shape_db += difference(*std::ranges::min_element(recorded, {}, difference)) / made.size();
  }
}

}  // namespace

Audition::Audition(const Material& material, std::function<void()> poll)
    : poll_(std::move(poll)),
      is_texture_(material.shape == Shape::kTexture),
      is_run_(material.shape == Shape::kRun),
      is_running_(is_texture_ && (material.ringing >= kRinging || material.rhythm >= kRhythmic)) {
  std::vector<Samples> sounds;
  if (is_texture_) {
    texture::Source source = texture::join_recordings(material.cleaned);
    rate_ = source.audio.rate;
    seconds_ = kTextureSeconds;
    const std::span<const float> x = sounds.emplace_back(std::move(source.mono));
    const std::size_t half = std::min<std::size_t>(x.size() / 2, kTextureSeconds * rate_);
    wanted_variation_ = new_share(x.first(half), x.last(half), rate_);
  } else {
    rate_ = material.takes.rate;
    std::vector<double> levels_db;
    levels_db.reserve(material.takes.takes.size());
    for (const RecordedTake& take : material.takes.takes)
      levels_db.push_back(event_level_db(take.mono, rate_));
    const double faint_db = quantile(levels_db, 0.8) - kFaintEventDb;
    for (std::size_t i = 0; const RecordedTake& take : material.takes.takes) {
      if (levels_db[i++] < faint_db && is_run_) continue;
      const std::size_t frames =
          std::min<std::size_t>(take.mono.size(), kLongestHitSeconds * rate_);
      sounds.emplace_back(take.mono.begin(), take.mono.begin() + frames);
      seconds_ = std::max(seconds_, frames / rate_);
    }
    wanted_variation_ = mean_spread_db(sounds, rate_);
    if (wanted_variation_ < kMinSpreadDb) wanted_variation_ = kNaturalSpreadDb;
  }
  Samples all;
  for (const Samples& sound : sounds) {
    embeddings_.append(embed(sound, rate_, poll_));
    courses_.emplace_back(sound, rate_);
    all.insert(all.end(), sound.begin(), sound.end());
  }
  recorded_seconds_ = all.size() / rate_;
  all.resize(std::min<std::size_t>(all.size(), kSearchedSeconds * rate_));
  searched_share_ = all.size() / rate_ / recorded_seconds_;
  replays_.emplace(all, rate_);
}

void Audition::measure(const FitResult& fit, const std::string& patch_path, MethodTrial& trial) {
  FitPlayer player(fit, patch_path, rate_);
  const int takes =
      is_texture_ ? 2 : static_cast<int>(std::clamp(kHitsSeconds / seconds_, kMinHits, kMaxHits));
  // Long enough to show a hit that rings on too long.
  const double seconds = is_texture_ ? seconds_ : std::min(kLongestHitSeconds, 3 * seconds_);
  std::vector<Samples> sounds;
  std::vector<Course> courses;
  Vectors embeddings;
  std::vector<Vectors> centres;
  for (int take = 0; take < takes; ++take) {
    const Samples& sound =
        sounds.emplace_back(to_mono({"its patch", player.play(take, seconds)}).samples);
    const Vectors vectors =
        embed(std::span(sound).first(std::min<std::size_t>(sound.size(), seconds_ * rate_ + 1)),
              rate_, poll_);
    embeddings.append(vectors);
    centres.push_back(centre_of(vectors));
    courses.emplace_back(sound, rate_);
    if (take < kSearchedHits)
      trial.replayed += replays_->replayed_share(sound) / std::min(takes, kSearchedHits);
  }
  // Under a bit for each sample, a patch cannot hold a waveform. Any take of a pure tone matches
  // one.
  const bool could_hold_it = 8.0 * player.bytes() >= rate_ * recorded_seconds_ / courses_.size();
  trial.replayed = could_hold_it ? std::min(1.0, trial.replayed / searched_share_) : 0;
  trial.bytes = player.bytes();
  trial.recorded_seconds = recorded_seconds_;
  trial.cpu_share = player.cpu_share();
  trial.is_endless = is_texture_;
  trial.is_running = is_running_;
  trial.loses_rhythm =
      is_run_ ? !player.has_input("play") : is_running_ && !player.has_input("speed");
  compare_courses(courses, courses_, is_texture_, trial);
  // Even the true source would stand apart from a few of its own takes, by chance alone.
  // A replay is no new take, and has no such excuse.
  double scatter = 0;
  for (int take = 1; take < takes; ++take)
    scatter += mean_discrepancy(centres[take - 1], centres[take]) / 2 / (takes - 1);
  const double chance =
      is_texture_ ? 0 : (1 - trial.replayed) * std::min(scatter, kNaturalScatter) / courses_.size();
  trial.likeness =
      100 *
      std::exp(-std::max(0.0, mean_discrepancy(embeddings, embeddings_) - chance) / kMmdScale);
  trial.variation =
      is_texture_ ? new_share(sounds[0], sounds[1], rate_) : mean_spread_db(sounds, rate_);
  trial.variety = trial.variation >= wanted_variation_ ? 1 : trial.variation / wanted_variation_;
}

}  // namespace thrum::automatic
