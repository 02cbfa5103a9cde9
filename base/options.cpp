#include "base/options.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/text.h"

namespace thrum {

void Option::set(const std::string& value) const {
  // A value may start with one dash, as -6dB does. With two it is the next option.
  if (!is_flag() && (value.empty() || (!is_positional() && value.starts_with("--")))) {
    throw UsageError(long_name() + " needs a value");
  }
  try {
    store(value);
  } catch (const Error& error) {
    throw UsageError(long_name() + ": " + error.what());
  }
}

Option& Option::required() {
  is_required = true;
  return *this;
}

Option& Option::repeated() {
  is_repeated = true;
  return *this;
}

bool is_option_name(std::string_view word) {
  return word.starts_with('-') && word.find_first_not_of('-') != std::string_view::npos;
}

std::int64_t parse_integer(const std::string& text, Range range) {
  const std::string_view digits = trim(text);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::invalid_argument || end != digits.data() + digits.size()) {
    throw Error(fmt::format("'{}' is not a whole number", text));
  }
  if (error != std::errc() || value < range.min || value > range.max) {
    throw Error(fmt::format("{} is outside its range, {}", text, describe(range)));
  }
  return value;
}

double parse_in_range(const std::string& text, Unit unit, Range range) {
  const double value = parse_quantity(text, unit);
  if (value < range.min || value > range.max) {
    const bool named = unit == Unit::kHertz || unit == Unit::kSeconds;
    throw Error(fmt::format("{} is outside its range, {}{}{}", text, describe(range),
                            named ? " " : "", named ? unit_name(unit) : ""));
  }
  return value;
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices) {
  const auto choice = std::ranges::find(choices, lower_case(text), lower_case);
  if (choice != choices.end()) return choice - choices.begin();
  throw Error(fmt::format("'{}' is not {}", text, alternatives(choices)));
}

Option& OptionSet::option(std::string names, std::string value_name,
                          std::function<void(const std::string&)> store, std::string help) {
  return options_.emplace_back(
      Option{std::move(names), std::move(value_name), std::move(help), std::move(store)});
}

Option& OptionSet::flag(std::string names, bool& target, std::string help) {
  const auto store = [&target](const std::string& /*value*/) { target = true; };
  return option(std::move(names), "", store, std::move(help));
}

Option& OptionSet::texts(std::string names, std::string value_name,
                         std::vector<std::string>& target, std::string help) {
  const auto store = [&target](const std::string& value) { target.push_back(value); };
  return option(std::move(names), std::move(value_name), store, std::move(help)).repeated();
}

Option& OptionSet::seed(std::uint64_t& target, std::string help) {
  const auto store = [&target](const std::string& text) {
    const std::string_view digits = trim(text);
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), target);
    if (error != std::errc() || end != digits.data() + digits.size()) {
      throw Error(fmt::format("'{}' is not a whole number from 0 to 2^64 - 1", text));
    }
  };
  return option("--seed", "N", store, std::move(help));
}

void OptionSet::assign(std::span<const std::string> words) const {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const std::size_t equals = word.find('=');
    const auto option = std::ranges::find(options_, word.substr(0, equals), &Option::long_name);
    if (option == options_.end()) refuse_unknown(word);
    if (equals == std::string::npos) {
      option->set(option->is_flag() || ++i == words.size() ? "" : words[i]);
    } else if (option->is_flag()) {
      throw UsageError(option->long_name() + " takes no value");
    } else {
      option->set(word.substr(equals + 1));
    }
  }
}

void OptionSet::refuse_unknown(const std::string& word) const {
  if (!is_option_name(word)) throw UsageError("unexpected argument '" + word + "'");
  std::vector<std::string> known{"help"};
  for (const Option& option : options_) {
    if (option.long_name().starts_with("--")) known.push_back(option.long_name().substr(2));
  }
  const std::string name = word.substr(0, word.find('='));
  std::string hint = suggest(name.substr(word.find_first_not_of('-')), known);
  const std::size_t quote = hint.find('\'');
  hint = quote == std::string::npos ? "" : hint.insert(quote + 1, "--");
  throw UsageError(fmt::format("unknown option '{}'{}", name, hint));
}

}  // namespace thrum
