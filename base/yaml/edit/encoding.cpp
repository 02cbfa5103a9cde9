#include "base/yaml/edit/encoding.h"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>
#include "base/encodings.h"

namespace thrum {
namespace {

struct Line {
  std::string_view text;
  std::string_view end;
};

std::vector<Line> lines_of(std::string_view text) {
  std::vector<Line> lines;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view end = text.substr(length, text.substr(length, 2) == "\r\n" ? 2 : 1);
    lines.push_back({text.substr(0, length), end});
    text.remove_prefix(length + end.size());
  }
  return lines;
}

std::string with_line_ends(std::string_view text, std::string_view original) {
  std::multimap<std::string_view, std::string_view> ends;
  std::map<std::string_view, int> counts;
  std::string_view commonest = "\n";
  for (const Line& line : lines_of(original)) {
    if (line.end.empty()) continue;
    ends.emplace(line.text, line.end);
    if (++counts[line.end] > counts[commonest]) commonest = line.end;
  }
  std::string result;
  for (const Line& line : lines_of(text)) {
    result += line.text;
    if (line.end.empty()) break;
    std::string_view end = commonest;
    if (const auto own = ends.lower_bound(line.text);
        own != ends.end() && own->first == line.text) {
      end = own->second;
      ends.erase(own);
    }
    // A lone CR and a lone LF in a row would read as one line end.
    result += end == "\n" && result.ends_with('\r') ? "\r" : end;
  }
  if (original.ends_with('\x1A')) result += '\x1A';
  return result;
}

}  // namespace

std::string encode_like(std::string_view text, std::string_view original) {
  const auto [encoding, mark] = detect_encoding(original);
  const std::string utf8 = with_line_ends(
      text, convert(original.substr(mark.size()), encoding, Encoding::kUtf8).value_or(""));
  const std::optional<std::string> bytes = convert(utf8, Encoding::kUtf8, encoding);
  return bytes ? std::string(mark) + *bytes : utf8;
}

}  // namespace thrum
