#include "analysis/study/fields.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"

namespace thrum::study {
namespace {

std::string quoted(const std::string& key) { return "'" + key + "'"; }

}  // namespace

int whole_number(const Yaml& value, const std::string& what, int lowest, int highest) {
  const std::string_view text = trim(value.scalar(what));
  const std::optional<Quantity> number = scan_quantity(text);
  if (!number || number->length != text.size() || number->unit != Unit::kNone ||
      number->value != std::floor(number->value) || number->value < lowest ||
      number->value > highest) {
    value.fail(fmt::format("{} needs a whole number from {} to {}, not '{}'", what, lowest, highest,
                           text));
  }
  return static_cast<int>(number->value);
}

const Yaml& Fields::need(const std::string& key) const {
  const Yaml* value = find(key);
  if (!value) map_.fail(fmt::format("{} lacks '{}'", what_, key));
  return *value;
}

std::optional<std::string> Fields::text(const std::string& key) const {
  const Yaml* value = find(key);
  if (!value) return std::nullopt;
  return std::string(trim(value->scalar(quoted(key))));
}

std::optional<bool> Fields::flag(const std::string& key) const {
  const Yaml* value = find(key);
  return value ? std::optional(value->flag(quoted(key))) : std::nullopt;
}

std::optional<int> Fields::whole(const std::string& key, int lowest, int highest) const {
  const Yaml* value = find(key);
  return value ? std::optional(whole_number(*value, quoted(key), lowest, highest)) : std::nullopt;
}

std::optional<double> Fields::quantity(const std::string& key, Unit unit, double lowest,
                                       double highest) const {
  const std::optional<std::string> written = text(key);
  if (!written) return std::nullopt;
  double number = 0;
  try {
    number = parse_quantity(*written, unit);
  } catch (const Error& error) {
    need(key).fail(error.cause());
  }
  if (!(number >= lowest && number <= highest)) {
    const std::string_view suffix = unit == Unit::kHertz     ? " Hz"
                                    : unit == Unit::kSeconds ? " s"
                                                             : "";
    need(key).fail(fmt::format("'{}' must be from {} to {}{}, not '{}'", key, lowest, highest,
                               suffix, *written));
  }
  return number;
}

std::optional<int> Fields::choice(const std::string& key,
                                  const std::vector<std::string>& names) const {
  const std::optional<std::string> written = text(key);
  if (!written) return std::nullopt;
  const auto found = std::ranges::find(names, lower_case(*written));
  if (found == names.end()) {
    need(key).fail(fmt::format("unknown {} '{}'{}", key, *written, suggest(*written, names)));
  }
  return static_cast<int>(found - names.begin());
}

std::vector<std::string> Fields::texts(const std::string& key) const {
  const Yaml* value = find(key);
  if (!value) return {};
  if (value->kind == Yaml::Kind::kScalar) return {*text(key)};
  if (value->list(quoted(key)).size() > 100) value->fail(quoted(key) + " has over 100 entries");
  std::vector<std::string> found;
  for (const Yaml& item : value->items) {
    std::string entry(trim(item.scalar("an entry of " + quoted(key))));
    if (std::ranges::count(found, entry) > 0) {
      item.fail(fmt::format("'{}' holds '{}' twice", key, entry));
    }
    found.push_back(std::move(entry));
  }
  return found;
}

}  // namespace thrum::study
