#include "base/yaml/yaml.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace thrum {
namespace {

[[noreturn]] void wrong_kind(const Yaml& value, std::string_view what, std::string_view needed) {
  std::string found = "'" + value.text + "'";
  if (value.kind == Yaml::Kind::kNull) found = "nothing";
  if (value.kind == Yaml::Kind::kList) found = "a list";
  if (value.kind == Yaml::Kind::kMap) found = "a mapping";
  value.fail(fmt::format("{} needs {}, but has {}", what, needed, found));
}

}  // namespace

Location Yaml::where(std::size_t offset) const {
  const int shift = offset > 0 ? static_cast<int>(offset) + (quoted ? 1 : 0) : 0;
  return {file ? *file : "", line, column + shift};
}

void Yaml::fail(const std::string& cause) const { throw Error(where(), cause); }

const Yaml* Yaml::find(std::string_view key) const {
  const auto found = std::ranges::find(keys, key, &Yaml::text);
  return found != keys.end() ? &items[found - keys.begin()] : nullptr;
}

const std::string& Yaml::scalar(std::string_view what) const {
  if (kind != Kind::kScalar) wrong_kind(*this, what, "a single value");
  return text;
}

const Yaml& Yaml::map(std::string_view what) const {
  if (kind != Kind::kMap && kind != Kind::kNull) wrong_kind(*this, what, "'key: value' pairs");
  return *this;
}

const std::vector<Yaml>& Yaml::list(std::string_view what) const {
  if (kind != Kind::kList && kind != Kind::kNull) wrong_kind(*this, what, "a list");
  return items;
}

bool Yaml::flag(std::string_view what) const {
  const std::string word = lower_case(scalar(what));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  wrong_kind(*this, what, "true or false");
}

void Yaml::allow_keys(std::span<const std::string> known, std::string_view what) const {
  for (const Yaml& key : map(what).keys) {
    if (std::ranges::find(known, key.text) != known.end()) continue;
    key.fail(fmt::format("{} has no '{}'{}", what, key.text, suggest(key.text, known)));
  }
}

}  // namespace thrum
