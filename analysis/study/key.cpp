#include "analysis/study/key.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/study/fields.h"
#include "base/files/files.h"
#include "base/json.h"

namespace thrum::study {
namespace {

constexpr int kMaxNumber = 1'000'000;

Stimulus parse_stimulus(const Yaml& map) {
  const Fields fields(map, "a clip");
  const auto text = [&](const char* key) { return fields.need(key).scalar(key); };
  return {text("token"),
          whole_number(fields.need("series"), "'series'", Stimulus::kUnscored, kMaxNumber),
          whole_number(fields.need("page"), "'page'", 0, kMaxNumber),
          text("group"),
          text("sound"),
          Role{fields.choice("role", role_names()).value_or(0)},
          fields.need("synthetic").flag("'synthetic'"),
          text("label"),
          text("file")};
}

std::string stimulus_json(const Stimulus& clip) {
  return fmt::format(
      R"({{"token": "{}", "series": {}, "page": {}, "group": {}, "sound": {}, "role": "{}", )"
      R"("synthetic": {}, "label": {}, "file": {}}})",
      clip.token, clip.series, clip.page, json_string(clip.group), json_string(clip.sound),
      role_names()[static_cast<int>(clip.role)], clip.synthetic, json_string(clip.label),
      json_string(clip.file));
}

Key read_key(const std::string& path) {
  const Yaml root = parse_yaml(read_file(path), path);
  const Fields fields(root, "the key");
  if (whole_number(fields.need("thrum_key"), "'thrum_key'", 1, kMaxNumber) > 1) {
    throw Error({path}, "the key is in a later format than this version of Thrum reads");
  }
  Key key{whole_number(fields.need("edition"), "'edition'", 1, kMaxNumber),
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
  return fmt::format(
      "{{\"thrum_key\": 1, \"edition\": {}, \"id\": \"{}\", \"fingerprint\": \"{}\", "
      "\"loudness\": {:.6f},\n \"clips\": {},\n \"study\": {}}}\n",
      key.edition, key.id, key.fingerprint, key.loudness_lufs,
      json_array(key.stimuli, stimulus_json, ",\n  "), json_string(key.design.source));
}

std::string key_file_name(const Key& key) { return fmt::format("edition-{}.json", key.edition); }

std::vector<Key> read_keys(const std::string& folder) {
  std::vector<Key> keys;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with("edition-") && name.ends_with(".json")) {
      keys.push_back(read_key(entry.path().string()));
    }
  }
  if (error && error != std::errc::no_such_file_or_directory) {
    throw Error(fmt::format("cannot read '{}': {}", folder, error.message()));
  }
  std::ranges::sort(keys, {}, &Key::edition);
  return keys;
}

}  // namespace thrum::study
