// A take's values depend on its number and seed alone, so any shard can work them out.
#include "runtime/offline/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"
#include "base/text.h"
#include "runtime/offline/batch.h"

namespace thrum {
namespace {

std::vector<double> parse_list(std::string_view text, const Input& input) {
  std::vector<double> list;
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view item = text.substr(start, text.find(',', start) - start);
    if (trim(item).empty()) throw Error("a value is missing");
    list.push_back(input.parse(item));
    start += item.size() + 1;
  }
  return list;
}

std::vector<double> even_steps(double low, double high, std::string_view count) {
  const double steps = parse_quantity(trim(count));
  if (steps < 2 || steps > kMaxTakes || steps != std::floor(steps)) {
    throw Error(fmt::format("the steps must be a whole number from 2 to {}", kMaxTakes));
  }
  std::vector<double> list(static_cast<std::size_t>(steps));
  for (int i = 0; i < std::ssize(list); ++i) list[i] = std::lerp(low, high, i / (steps - 1));
  return list;
}

}  // namespace

Sweeps::Sweeps(std::span<const std::string> swept, std::span<const std::string> varied,
               std::span<const Input> inputs, int take_count)
    : take_count_(take_count) {
  for (const Input& input : inputs) defaults_.push_back(static_cast<float>(input.default_value));
  for (const bool random : {false, true}) {
    for (const std::string& text : random ? varied : swept) {
      try {
        add(text, random, inputs);
      } catch (const Error& error) {
        throw Error(fmt::format("{} {}: {}", random ? "--vary" : "--sweep", text, error.cause()));
      }
    }
  }
}

void Sweeps::add(const std::string& text, bool random, std::span<const Input> inputs) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) throw Error("expected INPUT=LOW..HIGH or INPUT=A,B,C");
  Axis axis{.name = std::string(trim(std::string_view(text).substr(0, equals))), .random = random};
  axis.input = find_input(inputs, axis.name);
  if (std::ranges::count(axes_, axis.input, &Axis::input) > 0) throw Error("it is named twice");
  const Input& input = inputs[axis.input];
  const std::string_view values = std::string_view(text).substr(equals + 1);
  const std::size_t dots = values.find("..");
  if (dots == std::string_view::npos || input.type == Input::Type::kChoice) {
    axis.list = parse_list(values, input);
  } else {
    const std::size_t colon = values.find(':', dots);
    const std::string_view low = trim(values.substr(0, dots));
    const std::string_view high = trim(values.substr(0, colon).substr(dots + 2));
    if (low.empty() || high.empty()) throw Error("a range needs both its ends");
    axis.low = input.parse(low);
    axis.high = input.parse(high);
    axis.is_logarithmic =
        colon != std::string_view::npos && trim(values.substr(colon + 1)) == "log";
    if (axis.is_logarithmic && !(axis.low > 0 && axis.high > 0))
      throw Error("both ends of a logarithmic range must be above 0");
    if (colon != std::string_view::npos && !axis.is_logarithmic) {
      axis.list = even_steps(axis.low, axis.high, values.substr(colon + 1));
    }
  }
  if (!random && !axis.list.empty()) combinations_ *= static_cast<double>(axis.list.size());
  axes_.push_back(std::move(axis));
}

std::vector<float> Sweeps::values(int number, std::uint64_t seed) const {
  std::vector<float> values = defaults_;
  std::size_t combination = number - 1;
  for (auto axis = axes_.rbegin(); axis != axes_.rend(); ++axis) {
    // No node's path holds a space, so this stream is no node's.
    Random random(derive_seed(seed, "vary " + axis->name));
    const std::size_t size = axis->list.size();
    double value = 0;
    if (size == 0) {
      const double along = (number - 1.0) / std::max(1, take_count_ - 1);
      const double part = axis->random ? random.uniform() : along;
      value = axis->is_logarithmic ? axis->low * std::pow(axis->high / axis->low, part)
                                   : std::lerp(axis->low, axis->high, part);
    } else if (axis->random) {
      value = axis->list[random.below(static_cast<int>(size))];
    } else {
      value = axis->list[combination % size];
      combination /= size;
    }
    values[axis->input] = static_cast<float>(value);
  }
  return values;
}

}  // namespace thrum
