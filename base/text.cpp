#include "base/text.h"

#include <algorithm>
#include <array>
#include <optional>

#include "base/encodings.h"
#include "base/error.h"

namespace thrum {
namespace {

// Whether `bytes` hold a UTF-8 sequence that would be nonsense if read as Windows-1252.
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
  const auto [encoding, mark] = detect_encoding(bytes);
  if (encoding == Encoding::kWindows1252 && has_utf8_letter(bytes)) {
    throw Error({file},
                "the text is partly UTF-8 and partly in another encoding; save it as UTF-8");
  }
  return convert(bytes.substr(mark.size()), encoding, Encoding::kUtf8);
}

// The length of the printable UTF-8 character that starts `text`, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7F >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> kShortestForm{0xA0, 0x800, 0x10000};
  const bool excluded = (code >= 0xD800 && code < 0xE000) || code == 0x2028 || code == 0x2029 ||
                        code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
  return code >= kShortestForm[length - 2] && code <= 0x10FFFF && !excluded ? length : 0;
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

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    result += length > 0 ? text.substr(0, length) : "_";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  for (std::size_t at = text.find_first_not_of(" \t"); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(" \t", at);
    words.emplace_back(text.substr(at, end - at));
    at = text.find_first_not_of(" \t", end);
  }
  return words;
}

std::string plural(std::int64_t count, std::string_view noun, std::string_view nouns) {
  std::string text = std::to_string(count) + ' ';
  if (count == 1) return text.append(noun);
  return nouns.empty() ? text.append(noun).append("s") : text.append(nouns);
}

}  // namespace thrum
