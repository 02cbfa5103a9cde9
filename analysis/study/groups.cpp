#include "analysis/study/groups.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/study/fields.h"
#include "base/limits.h"

namespace thrum::study {
namespace {

constexpr double kAnchorLowpassHz = 3500;  // ITU-R BS.1534-3

Sequence parse_sequence(const Fields& fields, Sequence sequence) {
  const auto seconds = [&](const char* key, double min, double max) {
    return fields.quantity(key, Unit::kSeconds, min, max);
  };
  sequence.hits = fields.whole("hits", 1, 1000).value_or(sequence.hits);
  sequence.interval_seconds = seconds("interval", 0.01, 60).value_or(sequence.interval_seconds);
  sequence.jitter_seconds = seconds("jitter", 0, 10).value_or(sequence.jitter_seconds);
  sequence.equal_hits = fields.flag("equal_hits").value_or(sequence.equal_hits);
  if (const auto given = seconds("duration", 0.05, kMaxClipSeconds)) {
    sequence.duration_seconds = given;
  }
  sequence.fade_seconds = seconds("fade", 0, 10).value_or(sequence.fade_seconds);
  sequence.repeats = fields.whole("repeats", 1, 100).value_or(sequence.repeats);
  return sequence;
}

std::vector<std::string> parse_settings(const Yaml& map) {
  std::vector<std::string> settings;
  for (std::size_t i = 0; i < map.map("'set'").keys.size(); ++i) {
    const std::string& name = map.keys[i].text;
    settings.push_back(name + "=" + map.items[i].scalar("'" + name + "'"));
  }
  return settings;
}

Sound parse_sound(const Yaml& name, const Yaml& map, const std::string& group_recording) {
  const std::string what = fmt::format("the sound '{}'", name.text);
  map.allow_keys(std::vector<std::string>{"recording", "patch", "fit", "set", "score", "role",
                                          "synthetic", "order", "split", "start", "lowpass"},
                 what);
  const Fields fields(map, what);
  Sound sound;
  sound.name = name.text;
  sound.where = name.where();
  sound.patch = fields.text("patch").value_or("");
  sound.fit = fields.text("fit").value_or("");
  sound.score = fields.text("score").value_or("");
  if (sound.patch.empty()) {
    sound.recording = fields.text("recording").value_or(group_recording);
    if (sound.recording.empty()) name.fail(what + " needs a 'recording' or a 'patch'");
  } else if (fields.find("recording") || fields.find("fit")) {
    name.fail(what + " has a 'patch', so it takes no 'recording' or 'fit'");
  }
  if (const Yaml* set = fields.find("set")) sound.settings = parse_settings(*set);
  if (sound.plays_recording() && (fields.find("set") || fields.find("score"))) {
    name.fail(what + " plays a recording, so it takes no 'set' or 'score'");
  }
  sound.role = Role{fields.choice("role", {"plain", "reference", "anchor"}).value_or(0)};
  sound.synthetic = fields.flag("synthetic").value_or(!sound.plays_recording());
  sound.order = Sound::Order{fields.choice("order", {"shuffled", "listed", "first"}).value_or(0)};
  sound.split = fields.flag("split");
  sound.start_seconds = fields.quantity("start", Unit::kSeconds, 0, 3600).value_or(0);
  sound.lowpass_hz = fields.quantity("lowpass", Unit::kHertz, 100, kMaxRate / 2);
  return sound;
}

// The study's sounds, but for those that the group replaces, and then the group's.
std::vector<Sound> parse_sounds(const Yaml* shared, const Yaml* own, const std::string& recording) {
  std::vector<Sound> sounds;
  for (const Yaml* map : {shared, own}) {
    if (!map) continue;
    if (map->map("'sounds'").keys.size() > kMaxStimuli) map->fail("there are too many sounds");
    for (std::size_t i = 0; i < map->keys.size(); ++i) {
      if (map == shared && own && own->find(map->keys[i].text)) continue;
      sounds.push_back(parse_sound(map->keys[i], map->items[i], recording));
    }
  }
  return sounds;
}

void complete_mushra(Group& group, const Yaml& name) {
  if (std::ranges::count(group.sounds, Role::kReference, &Sound::role) != 1) {
    name.fail(fmt::format("in a mushra study, '{}' needs exactly one sound with 'role: reference'",
                          group.name));
  }
  if (std::ranges::count(group.sounds, Role::kAnchor, &Sound::role) > 0) return;
  Sound anchor = *std::ranges::find(group.sounds, Role::kReference, &Sound::role);
  anchor.name = "Low-pass anchor";
  anchor.role = Role::kAnchor;
  anchor.lowpass_hz = kAnchorLowpassHz;
  if (std::ranges::count(group.sounds, anchor.name, &Sound::name) > 0) {
    name.fail(fmt::format("'{}' needs 'role: anchor'", anchor.name));
  }
  group.sounds.push_back(std::move(anchor));
}

void check_group(const Group& group, const Yaml& name, const Design& design) {
  const int count = static_cast<int>(group.sounds.size());
  const int min_count = design.side_by_side() ? 2 : 1;
  if (count < min_count || count > kMaxSoundsInGroup) {
    name.fail(fmt::format("a group needs {} to {} 'sounds', but '{}' has {}", min_count,
                          kMaxSoundsInGroup, group.name, count));
  }
  const Sequence& sequence = group.sequence;
  const double last_hit_seconds = (sequence.hits - 1) * sequence.interval_seconds;
  const double limit_seconds = sequence.duration_seconds.value_or(kMaxClipSeconds);
  if (last_hit_seconds >= limit_seconds) {
    name.fail(fmt::format("the last hit of '{}' comes at {:g} s, past the clip's end at {:g} s",
                          group.name, last_hit_seconds, limit_seconds));
  }
  if (design.kind != Kind::kRealOrSynthetic || design.scales.size() < 2) return;
  const std::vector<std::string>& labels = design.scales[1].words;
  if (std::ranges::count(labels, group.label) == 0) {
    name.fail(fmt::format("the label '{}' is not among the options of 'labels'{}", group.label,
                          suggest(group.label, labels)));
  }
}

Group parse_group(const Yaml& name, const Yaml& map, const Fields& top, const Design& design) {
  const std::string what = fmt::format("the group '{}'", name.text);
  std::vector<std::string> keys = inherited_keys();
  keys.emplace_back("recording");
  if (design.kind == Kind::kRealOrSynthetic) keys.emplace_back("label");
  map.allow_keys(keys, what);
  const Fields fields(map, what);
  Group group{name.text, fields.text("label").value_or(name.text),
              parse_sequence(fields, parse_sequence(top, {})),
              parse_sounds(top.find("sounds"), fields.find("sounds"),
                           fields.text("recording").value_or(""))};
  if (design.kind == Kind::kMushra) complete_mushra(group, name);
  check_group(group, name, design);
  return group;
}

}  // namespace

const std::vector<std::string>& inherited_keys() {
  static const std::vector<std::string> keys{"sounds",     "hits",     "interval", "jitter",
                                             "equal_hits", "duration", "fade",     "repeats"};
  return keys;
}

std::vector<Group> parse_groups(const Yaml& root, const Design& design) {
  const Fields top(root, "the study");
  const Yaml& map = top.need("groups").map("'groups'");
  if (map.keys.empty()) map.fail("'groups' is empty");
  std::vector<Group> groups;
  std::size_t stimuli = 0;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const Group& group = groups.emplace_back(parse_group(map.keys[i], map.items[i], top, design));
    stimuli += group.sounds.size() * group.sequence.repeats * design.series;
    if (stimuli > kMaxStimuli) {
      map.keys[i].fail(fmt::format("the study has more than {} clips", kMaxStimuli));
    }
  }
  return groups;
}

}  // namespace thrum::study
