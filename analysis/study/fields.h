// Typed values from the mappings of study files, keys and answer files. Everything throws Error.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/quantity.h"
#include "base/yaml/yaml.h"

namespace thrum::study {

int whole_number(const Yaml& value, const std::string& what, int lowest, int highest);

// Each getter is empty when the key is absent.
class Fields {
 public:
  Fields(const Yaml& map, std::string what) : map_(map.map(what)), what_(std::move(what)) {}

  const Yaml* find(const std::string& key) const { return map_.find(key); }
  const Yaml& need(const std::string& key) const;

  std::optional<std::string> text(const std::string& key) const;
  std::optional<bool> flag(const std::string& key) const;
  std::optional<int> whole(const std::string& key, int lowest, int highest) const;
  std::optional<double> quantity(const std::string& key, Unit unit, double lowest,
                                 double highest) const;
  // The index of the value among `names`, whatever its case.
  std::optional<int> choice(const std::string& key, const std::vector<std::string>& names) const;
  // A list of different texts, or one text.
  std::vector<std::string> texts(const std::string& key) const;

 private:
  const Yaml& map_;
  std::string what_;
};

}  // namespace thrum::study
