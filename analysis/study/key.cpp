#include "analysis/study/key.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/study/escape.h"
#include "analysis/study/fields.h"
#include "base/files/files.h"

namespace thrum::study {
namespace {

constexpr int kLarge = 1'000'000;

Stimulus parse_stimulus(const Yaml& map) {
  const Fields fields(map, "a clip");
  const auto text = [&](const char* key) { return fields.need(key).scalar(key); };
  return {text("token"),
          whole_number(fields.need("series"), "'series'", Stimulus::kUnscored, kLarge),
          whole_number(fields.need("page"), "'page'", 0, kLarge),
          text("group"),
          text("sound"),
          Role{fields.choice("role", role_names()).value_or(0)},
          fields.need("synthetic").flag("'synthetic'"),
          text("label"),
          text("file")};
}

Key read_key(const std::string& path) {
  const Yaml root = parse_yaml(read_file(path), path);
  const Fields fields(root, "the key");
  if (whole_number(fields.need("thrum_key"), "'thrum_key'", 1, kLarge) > 1) {
    throw Error({path}, "the key is in a later format than this version of Thrum reads");
  }
  Key key{whole_number(fields.need("edition"), "'edition'", 1, kLarge),
          fields.need("id").scalar("'id'"), fields.need("fingerprint").scalar("'fingerprint'"),
          fields.quantity("loudness", Unit::kNone, -1000, 0).value_or(0),
          parse_design(fields.need("study").scalar("'study'"), path + " (its 'study')")};
  for (const Yaml& clip : fields.need("clips").list("'clips'")) {
    key.stimuli.push_back(parse_stimulus(clip));
  }
  return key;
}

}  // namespace

std::string key_text(const Key& key) {
  std::vector<std::string> clips;
  clips.reserve(key.stimuli.size());
  for (const Stimulus& clip : key.stimuli) {
    clips.push_back(fmt::format(
        R"({{"token": "{}", "series": {}, "page": {}, "group": {}, "sound": {}, "role": "{}", )"
        R"("synthetic": {}, "label": {}, "file": {}}})",
        clip.token, clip.series, clip.page, json_string(clip.group), json_string(clip.sound),
        role_names()[static_cast<int>(clip.role)], clip.synthetic, json_string(clip.label),
        json_string(clip.file)));
  }
  return fmt::format(
      "{{\"thrum_key\": 1, \"edition\": {}, \"id\": \"{}\", \"fingerprint\": \"{}\", "
      "\"loudness\": {:.6f},\n \"clips\": {},\n \"study\": {}}}\n",
      key.edition, key.id, key.fingerprint, key.loudness_lufs, json_list(clips, ",\n  "),
      json_string(key.design.source));
}

std::string key_file_name(const Key& key) { return fmt::format("edition-{}.json", key.edition); }

std::vector<Key> read_keys(const std::string& folder) {
  std::vector<Key> keys;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("edition-") && name.ends_with(".json")) {
      keys.push_back(read_key(entry.path()));
    }
  }
  if (error && error != std::errc::no_such_file_or_directory) {
    throw Error(fmt::format("cannot read '{}': {}", folder, error.message()));
  }
  std::ranges::sort(keys, {}, &Key::edition);
  return keys;
}

}  // namespace thrum::study
