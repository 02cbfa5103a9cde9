#include "base/yaml/edit/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace thrum {
namespace {

std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to) {
  iconv_t handle = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return std::nullopt;
  std::string result(3 * bytes.size() + 1, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  const bool done = iconv(handle, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
  iconv_close(handle);
  if (!done) return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

struct Encoding {
  const char* name;
  std::string_view mark{};
};

Encoding detect(std::string_view bytes) {
  for (const Encoding& marked :
       {Encoding{"UTF-8", "\xEF\xBB\xBF"}, Encoding{"UTF-16LE", "\xFF\xFE"},
        Encoding{"UTF-16BE", "\xFE\xFF"}}) {
    if (bytes.starts_with(marked.mark)) return marked;
  }
  if (bytes.size() >= 2 && bytes[1] == '\0') return {"UTF-16LE"};
  if (bytes.size() >= 2 && bytes[0] == '\0') return {"UTF-16BE"};
  return {convert(bytes, "UTF-8", "UTF-8") ? "UTF-8" : "WINDOWS-1252"};
}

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
  const Encoding encoding = detect(original);
  const std::string utf8 = with_line_ends(
      text, convert(original.substr(encoding.mark.size()), encoding.name, "UTF-8").value_or(""));
  const std::optional<std::string> bytes = convert(utf8, "UTF-8", encoding.name);
  return bytes ? std::string(encoding.mark) + *bytes : utf8;
}

}  // namespace thrum
