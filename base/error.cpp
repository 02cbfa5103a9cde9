#include "base/error.h"

#include <algorithm>

#include "base/text.h"

namespace thrum {
namespace {

std::string locate(const Location& where, const std::string& cause) {
  std::string place = where.file;
  if (where.line > 0) {
    place += (place.empty() ? "line " : ":") + std::to_string(where.line);
    if (where.column > 0) place += ':' + std::to_string(where.column);
  }
  return place.empty() ? cause : place + ": " + cause;
}

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

Error::Error(const std::string& cause) : Error({}, cause) {}

Error::Error(Location where, std::string cause)
    : std::runtime_error(locate(where, cause)),
      where_(std::move(where)),
      cause_(std::move(cause)) {}

std::string suggest(std::string_view name, std::span<const std::string> known) {
  constexpr std::size_t kLongestCompared = 64;
  constexpr std::size_t kMaxListed = 16;
  const std::string typed = lower_case(name.substr(0, kLongestCompared));
  std::size_t best_distance = std::max<std::size_t>(1, (typed.size() + 1) / 3) + 1;
  const std::string* nearest = nullptr;
  for (const std::string& candidate : known) {
    const std::string other = lower_case(candidate.substr(0, kLongestCompared));
    std::size_t distance = edit_distance(typed, other);
    // "frequency" for "freq", or "osc" for "oscillator".
    if (std::min(typed.size(), other.size()) >= 3 &&
        (typed.starts_with(other) || other.starts_with(typed))) {
      distance = std::min<std::size_t>(distance, 1);
    }
    if (distance < best_distance && distance < std::max(typed.size(), other.size())) {
      best_distance = distance;
      nearest = &candidate;
    }
  }
  if (nearest != nullptr) return "; did you mean '" + *nearest + "'?";
  if (known.empty() || known.size() > kMaxListed) return "";
  return "; expected " + alternatives(known);
}

std::string alternatives(std::span<const std::string> names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) text += i + 1 == names.size() ? " or " : ", ";
    text += names[i];
  }
  return text;
}

}  // namespace thrum
