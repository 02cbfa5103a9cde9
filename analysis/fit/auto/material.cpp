#include "analysis/fit/auto/material.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "analysis/measure/series.h"
#include "analysis/recordings/clean.h"
#include "analysis/recordings/events.h"
#include "analysis/recordings/outline.h"
#include "base/error.h"
#include "base/yaml/yaml_text.h"

namespace thrum::automatic {
namespace {

// Among takes, a texture longer than this is a stray, such as the room's tone.
constexpr double kLongestOddTakeSeconds = 3;
// A dictionary's cost grows with the square of its takes; the paper's has 180.
constexpr std::size_t kMaxTakes = 200;

struct Item {
  const Recording* recording;
  Outline outline;
};

std::vector<Item> outline_all(std::span<const Recording> recordings, const FitProgress& progress,
                              std::vector<std::string>& notes) {
  std::vector<Item> items;
  std::string failure = "there is no recording to fit";
  for (std::size_t i = 0; i < recordings.size(); ++i) {
    progress(1.0 * i / recordings.size());
    try {
      items.push_back({&recordings[i], outline(recordings[i])});
    } catch (const Error& error) {
      failure = error.cause();
      notes.push_back(failure + ", and is left out");
    }
  }
  if (items.empty()) throw Error(failure);
  return items;
}

std::size_t count_of(std::span<const Item> items, Shape shape) {
  return std::ranges::count(items, shape, [](const Item& item) { return item.outline.shape; });
}

double median_of(std::span<const Item> items, double Outline::*member) {
  std::vector<double> values(items.size());
  std::ranges::transform(items, values.begin(),
                         [&](const Item& item) { return item.outline.*member; });
  return median(values);
}

void drop_strays(std::vector<Item>& items, std::vector<std::string>& notes) {
  if (count_of(items, Shape::kTexture) == items.size()) return;
  std::erase_if(items, [&](const Item& item) {
    if (item.outline.shape != Shape::kTexture || item.outline.seconds <= kLongestOddTakeSeconds) {
      return false;
    }
    notes.push_back(
        fmt::format("'{}' is a texture among hits, and is left out", item.recording->path));
    return true;
  });
}

// Each source keeps its share, evenly spaced, and at least one.
void thin_out(Material& material) {
  const std::size_t count = material.takes.takes.size();
  if (count <= kMaxTakes) return;
  std::map<std::string, std::size_t> seen;
  material.cleaned.clear();
  for (RecordedTake& take : material.takes.takes) {
    const std::size_t index = seen[take.source]++;
    if (index * kMaxTakes % count >= kMaxTakes) continue;
    material.cleaned.push_back(
        {(std::filesystem::path(take.source) / fmt::format("take {}", index + 1)).string(),
         std::move(take.audio), true});
  }
  material.notes.push_back(
      fmt::format("{} of the {} takes are used", material.cleaned.size(), count));
  material.splitting = Splitting::kNever;
  material.takes = gather_takes(material.cleaned, material.splitting);
}

void prepare_texture(Material& material) {
  material.verdict = fmt::format("{} s of sound that goes on, with no separate hits",
                                 with_digits(material.seconds, 3));
}

void prepare_hits(std::span<const Item> items, bool cuts_all, Material& material) {
  if (cuts_all || count_of(items, Shape::kRun) > 0) material.splitting = Splitting::kAuto;
  material.shape = Shape::kOneShot;
  material.takes = gather_takes(material.cleaned, material.splitting);
  std::set<std::string> sources;
  for (const RecordedTake& take : material.takes.takes) sources.insert(take.source);
  material.source_count = sources.size();
  if (const std::size_t count = material.takes.takes.size(); count > 1) {
    if (items.size() == 1) material.shape = Shape::kRun;
    material.kind = items.size() == 1 ? SoundKind::kRun : SoundKind::kTakes;
    material.verdict = fmt::format("{} hits in {}", count, plural(items.size(), "file"));
    if (sources.size() > 1) material.verdict += fmt::format(", of {} sources", sources.size());
    thin_out(material);
    return;
  }
  material.kind = material.ringing >= kRinging ? SoundKind::kRingingHit : SoundKind::kDryHit;
  material.verdict = fmt::format("one event of {} s, with {:.0f} % of its energy in narrow peaks",
                                 with_digits(items[0].outline.seconds, 3), 100 * material.ringing);
}

const char* name_of(SoundKind kind) {
  if (kind == SoundKind::kRingingHit) return "a ringing hit";
  if (kind == SoundKind::kDryHit) return "a dry hit";
  if (kind == SoundKind::kRun) return "a run of events";
  return kind == SoundKind::kTakes ? "a set of takes" : "a texture";
}

}  // namespace

Material prepare_material(std::span<const Recording> recordings, const AutoOptions& options,
                          const FitProgress& progress) {
  const std::optional<SoundKind> kind = options.kind;
  Material material{.is_raw = options.is_raw};
  std::vector<Item> items = outline_all(recordings, progress, material.notes);
  const bool is_texture =
      kind ? kind == SoundKind::kTexture : 2 * count_of(items, Shape::kTexture) > items.size();
  if (!is_texture) drop_strays(items, material.notes);
  material.ringing = median_of(items, &Outline::ringing);
  material.rhythm = median_of(items, &Outline::rhythm);
  for (const Item& item : items) {
    material.seconds += item.outline.seconds;
    Recording& recording = material.recordings.emplace_back(*item.recording);
    if (options.is_mono) {
      MonoSound sound = to_mono(recording);
      recording.audio = {sound.rate, {std::move(sound.samples)}};
    }
    Recording& cleaned = material.cleaned.emplace_back(recording);
    if (options.is_raw) continue;
    is_texture ? clean_texture(cleaned, material.notes)
               : void(clean_events(cleaned, material.notes));
  }
  if (is_texture) {
    prepare_texture(material);
  } else {
    const bool is_one_hit = kind == SoundKind::kRingingHit || kind == SoundKind::kDryHit;
    if (is_one_hit && items.size() == 1) items[0].outline.shape = Shape::kOneShot;
    prepare_hits(items, kind == SoundKind::kTakes || kind == SoundKind::kRun, material);
    if (kind == SoundKind::kTakes) material.shape = Shape::kOneShot;
  }
  material.kind = kind.value_or(material.kind);
  material.verdict = kind ? fmt::format("taken as {}, as asked", name_of(*kind))
                          : fmt::format("this is {}: {}", name_of(material.kind), material.verdict);
  return material;
}

}  // namespace thrum::automatic
