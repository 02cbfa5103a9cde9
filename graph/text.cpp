#include "graph/text.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>

#include "graph/error.h"

namespace thrum {
namespace {

// Empty when the bytes are not valid in `encoding`.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(handle, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
    return std::nullopt;
  }
  text.resize(text.size() - out_left);
  return text;
}

// Whether some letter is in UTF-8. Read as Windows-1252, these runs of bytes spell nothing.
bool has_utf8_letter(std::string_view bytes) {
  const auto follows = [&](std::size_t at) {
    return at < bytes.size() && (bytes[at] & 0xC0) == 0x80;
  };
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const auto lead = static_cast<unsigned char>(bytes[at]);
    if (lead >= 0xC2 && lead <= 0xC5 && follows(at + 1)) return true;
    if (lead >= 0xCE && lead <= 0xD1 && follows(at + 1) && at + 3 < bytes.size() && follows(at + 3))
      return true;
    if (lead >= 0xE2 && lead <= 0xE7 && follows(at + 1) && follows(at + 2)) return true;
  }
  return false;
}

std::optional<std::string> decode(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return to_utf8(bytes.substr(3), "UTF-8");
  if (bytes.starts_with("\xFF\xFE")) return to_utf8(bytes.substr(2), "UTF-16LE");
  if (bytes.starts_with("\xFE\xFF")) return to_utf8(bytes.substr(2), "UTF-16BE");
  // With no mark, UTF-16 shows by the zero half of its first character.
  if (bytes.size() >= 2 && bytes[1] == '\0') return to_utf8(bytes, "UTF-16LE");
  if (bytes.size() >= 2 && bytes[0] == '\0') return to_utf8(bytes, "UTF-16BE");
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  if (has_utf8_letter(bytes)) {
    throw Error({file},
                "the text is partly UTF-8 and partly in another encoding; save it as UTF-8");
  }
  return to_utf8(bytes, "WINDOWS-1252");
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file) {
  if (bytes.empty()) return "";
  std::optional<std::string> decoded = decode(bytes, file);
  if (decoded && decoded->ends_with('\x1A')) decoded->pop_back();  // DOS's end of file
  const auto is_control = [](unsigned char c) { return c < ' ' && (c < '\t' || c > '\r'); };
  if (!decoded || std::ranges::any_of(*decoded, is_control)) {
    throw Error({file}, "not a text file in UTF-8, UTF-16 or Windows-1252");
  }
  std::string text;
  text.reserve(decoded->size());
  char previous = 0;
  for (const char c : *decoded) {
    if (c != '\n' || previous != '\r') text += c == '\r' ? '\n' : c;
    previous = c;
  }
  return text;
}

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\n", "\r", "\u00A0", "\u202F"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return lower;
}

}  // namespace thrum
