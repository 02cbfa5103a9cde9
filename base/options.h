// Named options with help, ranges and units. One declaration serves the command line, a study's
// text and the editor's forms.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/quantity.h"

namespace thrum {

// Options that are wrong, or do not go together.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string names;       // "-o,--output", or for a positional argument "PATCH"
  std::string value_name;  // "FILE"; empty for a flag or a positional argument
  std::string help;
  // Called with each value. An Error from it is reported as bad usage of this option.
  std::function<void(const std::string&)> store;
  bool is_required = false;
  bool is_repeated = false;  // otherwise the last value counts

  bool is_positional() const { return !names.starts_with('-'); }
  bool is_flag() const { return !is_positional() && value_name.empty(); }
  // "--output" for "-o,--output".
  std::string long_name() const { return names.substr(names.rfind(',') + 1); }
  // Calls `store`. Throws UsageError, which names the option.
  void set(const std::string& value) const;

  Option& required();
  Option& repeated();
};

// True for "-o" and "--output"; false for "-", "--" and "output".
bool is_option_name(std::string_view word);

// Parsers of an option's value. They throw Error.
std::int64_t parse_integer(const std::string& text, Range range);
double parse_in_range(const std::string& text, Unit unit, Range range);
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices);

// Each option stores into a target, which keeps its value when the option is not given. A target
// may be a std::optional.
class OptionSet {
 public:
  // A value that lives as long as the set, to hold the targets.
  template <class Flags>
  Flags& storage() {
    auto flags = std::make_shared<Flags>();
    storage_.push_back(flags);
    return *flags;
  }

  Option& option(std::string names, std::string value_name,
                 std::function<void(const std::string&)> store, std::string help);
  Option& flag(std::string names, bool& target, std::string help);
  // Repeated: a flag takes one value each time, a positional argument all that are left.
  Option& texts(std::string names, std::string value_name, std::vector<std::string>& target,
                std::string help);

  template <class Target>
  Option& text(const std::string& names, const std::string& value_name, Target& target,
               const std::string& help) {
    const auto store = [&target](const std::string& value) { target = value; };
    return option(names, value_name, store, help);
  }

  template <class Target>
  Option& integer(const std::string& names, const std::string& value_name, Target& target,
                  Range range, const std::string& help) {
    const auto store = [&target, range](const std::string& value) {
      target = parse_integer(value, range);
    };
    return option(names, value_name, store, help);
  }

  // A number that may carry a unit: "250ms", "44.1 kHz", "-6dB".
  template <class Target>
  Option& quantity(const std::string& names, const std::string& value_name, Target& target,
                   Unit unit, Range range, const std::string& help) {
    const auto store = [&target, unit, range](const std::string& value) {
      target = parse_in_range(value, unit, range);
    };
    return option(names, value_name, store, help);
  }

  template <class Target>
  Option& choice(const std::string& names, Target& target,
                 const std::vector<std::pair<std::string, Target>>& choices,
                 const std::string& help) {
    std::vector<std::string> words;
    std::string value_name;
    for (const auto& entry : choices) {
      words.push_back(entry.first);
      value_name += (value_name.empty() ? "" : "|") + entry.first;
    }
    const auto store = [&target, choices, words](const std::string& value) {
      target = choices[parse_choice(value, words)].second;
    };
    return option(names, value_name, store, help);
  }

  // --seed N, from 0 to 2^64 - 1.
  Option& seed(std::uint64_t& target, std::string help);

  const std::deque<Option>& options() const { return options_; }

  // Stores the options that `words` spell, such as {"--modes", "20", "--residue=noise"}. Throws
  // UsageError.
  void assign(std::span<const std::string> words) const;
  // Throws UsageError, with the nearest known name.
  [[noreturn]] void refuse_unknown(const std::string& word) const;

 private:
  std::deque<Option> options_;
  std::vector<std::shared_ptr<void>> storage_;
};

}  // namespace thrum
