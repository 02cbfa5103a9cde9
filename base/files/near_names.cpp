#include "base/files/near_names.h"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <string_view>

#include "base/error.h"
#include "base/os/file.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Sorted triples: a letter, then the one or two that stand for it.
constexpr char16_t kSteps[] =  // NOLINT(modernize-avoid-c-arrays): a literal
#include "base/files/fold_table.inc"
    ;

constexpr std::size_t kMaxMatches = 16;

// Appends the letter decomposed and in lower case.
void append_folded(char32_t letter, std::u32string& out) {
  // Hangul syllables decompose by arithmetic: The Unicode Standard, section 3.12.
  if (letter >= 0xAC00 && letter <= 0xD7A3) {
    const char32_t index = letter - 0xAC00;
    out += {0x1100 + index / 588, 0x1161 + index % 588 / 28};
    if (index % 28 != 0) out += static_cast<char32_t>(0x11A7 + index % 28);
    return;
  }
  std::size_t row = 0;
  for (std::size_t end = std::size(kSteps) / 3; row < end;) {
    const std::size_t middle = (row + end) / 2;
    if (char32_t{kSteps[3 * middle]} < letter) {
      row = middle + 1;
    } else {
      end = middle;
    }
  }
  if (letter < 0x80 || char32_t{kSteps[3 * row]} != letter) {
    out += letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
    return;
  }
  append_folded(kSteps[3 * row + 1], out);
  if (kSteps[3 * row + 2] != 0) append_folded(kSteps[3 * row + 2], out);
}

// A byte that is not part of a UTF-8 sequence counts as Latin-1.
std::u32string folded(std::string_view name) {
  std::u32string result;
  while (!name.empty()) {
    const auto lead = static_cast<unsigned char>(name[0]);
    std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
    const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
    if (name.size() < length || !std::ranges::all_of(name.substr(1, length - 1), continues)) {
      length = 1;
    }
    char32_t letter = length == 1 ? lead : lead & (0x7F >> length);
    for (const char byte : name.substr(1, length - 1)) letter = letter << 6 | (byte & 0x3F);
    append_folded(letter, result);
    name.remove_prefix(length);
  }
  return result;
}

}  // namespace

std::vector<std::string> near_names(const std::string& path) {
  std::vector<fs::path> found{fs::path(path).root_path()};
  for (const fs::path& part : fs::path(path).relative_path()) {
    const std::u32string wanted = folded(part.string());
    std::vector<fs::path> next;
    for (const fs::path& folder : found) {
      if (os::status((folder / part).string()).exists()) next.push_back(folder / part);
#ifdef _WIN32  // where what was just found is already the name in any case
      if (!next.empty()) continue;
#endif
      for (const std::string& name : os::list_folder(folder.empty() ? "." : folder.string())) {
        if (next.size() >= kMaxMatches) break;
        if (name != part.string() && folded(name) == wanted) next.push_back(folder / name);
      }
    }
    found = std::move(next);
  }
  std::vector<std::string> names;
  for (const fs::path& each : found) {
    if (!each.empty()) names.push_back(each.generic_string());
  }
  std::ranges::sort(names);
  return names;
}

std::string suggest_near_names(const std::string& path) {
  if (os::status(path).exists()) return "";
  std::vector<std::string> names = near_names(path);
  for (std::string& name : names) name.insert(0, 1, '\'').push_back('\'');
  return names.empty() ? "" : "; did you mean " + alternatives(names) + '?';
}

}  // namespace thrum
