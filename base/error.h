// The one exception that Thrum throws for bad input, and the wording shared by its messages.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace thrum {

// A place in a text file. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
};

// what() reads "file:line:column: cause", less the parts that are unknown.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause);
  Error(Location where, std::string cause);

  const Location& where() const { return where_; }
  const std::string& cause() const { return cause_; }

 private:
  Location where_;
  std::string cause_;
};

// The end of a message about an unknown name: "; did you mean 'freq'?" when one of `known` is
// close, else "; expected a, b or c" when they are few, else nothing.
std::string suggest(std::string_view name, std::span<const std::string> known);

// The `name` of each item, for suggest().
template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

// "a", "a or b", "a, b or c".
std::string alternatives(std::span<const std::string> names);

}  // namespace thrum
