#include "base/yaml/edit/tree.h"

namespace thrum {

Yaml scalar(std::string text) { return {.kind = Yaml::Kind::kScalar, .text = std::move(text)}; }

Yaml list_of(std::vector<Yaml> items) {
  return {.kind = Yaml::Kind::kList, .items = std::move(items)};
}

Yaml words(const std::vector<std::string>& texts) {
  Yaml list = list_of();
  for (const std::string& text : texts) list.items.push_back(scalar(text));
  return list;
}

Yaml map_of(std::vector<std::pair<std::string, Yaml>> entries) {
  Yaml map{.kind = Yaml::Kind::kMap};
  for (auto& pair : entries) entry(map, pair.first) = std::move(pair.second);
  return map;
}

const Yaml& child(const Yaml& map, std::string_view key) {
  static const Yaml kNothing;
  const Yaml* found = map.find(key);
  return found != nullptr ? *found : kNothing;
}

Yaml& entry(Yaml& map, const std::string& key) {
  map.map("what holds '" + key + "'");
  map.kind = Yaml::Kind::kMap;
  if (const Yaml* found = map.find(key)) return map.items[found - map.items.data()];
  map.keys.push_back(scalar(key));
  return map.items.emplace_back();
}

void erase(Yaml& map, std::string_view key) {
  const Yaml* found = map.find(key);
  if (found == nullptr) return;
  const auto index = found - map.items.data();
  map.keys.erase(map.keys.begin() + index);
  map.items.erase(map.items.begin() + index);
}

bool same(const Yaml& a, const Yaml& b) {
  if (a.kind != b.kind || a.text != b.text || a.items.size() != b.items.size()) return false;
  for (std::size_t i = 0; i < a.items.size(); ++i) {
    const bool in_step = a.keys.empty() || a.keys[i].text == b.keys[i].text;
    const Yaml* other = in_step ? &b.items[i] : b.find(a.keys[i].text);
    if (other == nullptr || !same(a.items[i], *other)) return false;
  }
  return true;
}

}  // namespace thrum
