// Converts a character at a time, since not every system has iconv.
#include "base/encodings.h"

#include <array>
#include <bit>

namespace thrum {
namespace {

constexpr char32_t kInvalid = 0xFFFFFFFF;
constexpr char32_t kHighSurrogate = 0xD800;
constexpr char32_t kLowSurrogate = 0xDC00;
constexpr char32_t kSupplementary = 0x10000;
// Bytes 0x80 to 0x9F of Windows-1252, of which five are unused. The others are as in Unicode.
constexpr std::u16string_view kWindowsExtras =
    u"€\uFFFF‚ƒ„…†‡ˆ‰Š‹Œ\uFFFFŽ\uFFFF\uFFFF‘’“”•–—˜™š›œ\uFFFFžŸ";
constexpr char16_t kUnused = 0xFFFF;
static_assert(kWindowsExtras.size() == 32);

bool is_surrogate(char32_t code) { return code >= kHighSurrogate && code < 0xE000; }

char32_t take_byte(std::string_view& bytes) {
  if (bytes.empty()) return kInvalid;
  const auto byte = static_cast<unsigned char>(bytes[0]);
  bytes.remove_prefix(1);
  return byte;
}

char32_t take_utf8(std::string_view& bytes) {
  char32_t code = take_byte(bytes);
  const int length = std::countl_one(static_cast<unsigned char>(code));
  if (length == 0) return code;
  if (length == 1 || length > 4) return kInvalid;
  code &= 0x7F >> length;
  for (int i = 1; i < length; ++i) {
    const char32_t byte = take_byte(bytes);
    if (byte >> 6 != 2) return kInvalid;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> kShortestForm{0x80, 0x800, kSupplementary};
  const bool valid = code >= kShortestForm[length - 2] && code <= 0x10FFFF && !is_surrogate(code);
  return valid ? code : kInvalid;
}

char32_t take_utf16(std::string_view& bytes, Encoding encoding) {
  const auto take_unit = [&] {
    if (bytes.size() < 2) return kInvalid;
    const char32_t first = take_byte(bytes);
    const char32_t second = take_byte(bytes);
    return static_cast<char32_t>(encoding == Encoding::kUtf16Be ? first << 8 | second
                                                                : second << 8 | first);
  };
  const char32_t high = take_unit();
  if (!is_surrogate(high)) return high;
  const char32_t low = take_unit();
  if (high >= kLowSurrogate || low < kLowSurrogate || !is_surrogate(low)) return kInvalid;
  return kSupplementary + ((high - kHighSurrogate) << 10) + (low - kLowSurrogate);
}

char32_t take(std::string_view& bytes, Encoding encoding) {
  if (encoding == Encoding::kUtf8) return take_utf8(bytes);
  if (encoding != Encoding::kWindows1252) return take_utf16(bytes, encoding);
  const char32_t byte = take_byte(bytes);
  if (byte < 0x80 || byte >= 0xA0) return byte;
  return kWindowsExtras[byte - 0x80] == kUnused ? kInvalid : char32_t{kWindowsExtras[byte - 0x80]};
}

void put_utf8(char32_t code, std::string& bytes) {
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < kSupplementary ? 2 : 3;
  constexpr std::array<char32_t, 4> kLeads{0, 0xC0, 0xE0, 0xF0};
  bytes += static_cast<char>(kLeads[following] | code >> (6 * following));
  for (int i = following - 1; i >= 0; --i) {
    bytes += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
  }
}

void put_utf16(char32_t code, Encoding encoding, std::string& bytes) {
  if (code >= kSupplementary) {
    put_utf16(kHighSurrogate + ((code - kSupplementary) >> 10), encoding, bytes);
    code = kLowSurrogate + (code & 0x3FF);
  }
  bytes += static_cast<char>(encoding == Encoding::kUtf16Be ? code >> 8 : code);
  bytes += static_cast<char>(encoding == Encoding::kUtf16Be ? code : code >> 8);
}

bool put_windows(char32_t code, std::string& bytes) {
  if (code >= kUnused) return false;
  if (code >= 0x80 && (code < 0xA0 || code > 0xFF)) {
    const std::size_t extra = kWindowsExtras.find(static_cast<char16_t>(code));
    if (extra == std::u16string_view::npos) return false;
    code = static_cast<char32_t>(0x80 + extra);
  }
  bytes += static_cast<char>(code);
  return true;
}

}  // namespace

std::optional<std::string> convert(std::string_view bytes, Encoding from, Encoding to) {
  std::string result;
  result.reserve(bytes.size());
  while (!bytes.empty()) {
    const char32_t code = take(bytes, from);
    if (code == kInvalid) return std::nullopt;
    if (to == Encoding::kUtf8) {
      put_utf8(code, result);
    } else if (to != Encoding::kWindows1252) {
      put_utf16(code, to, result);
    } else if (!put_windows(code, result)) {
      return std::nullopt;
    }
  }
  return result;
}

DetectedEncoding detect_encoding(std::string_view bytes) {
  for (const DetectedEncoding& marked : {DetectedEncoding{Encoding::kUtf8, "\xEF\xBB\xBF"},
                                         DetectedEncoding{Encoding::kUtf16Le, "\xFF\xFE"},
                                         DetectedEncoding{Encoding::kUtf16Be, "\xFE\xFF"}}) {
    if (bytes.starts_with(marked.mark)) return marked;
  }
  // With no mark, UTF-16 shows by the zero half of its first character.
  if (bytes.size() >= 2 && bytes[1] == '\0') return {Encoding::kUtf16Le};
  if (bytes.size() >= 2 && bytes[0] == '\0') return {Encoding::kUtf16Be};
  while (!bytes.empty()) {
    if (take_utf8(bytes) == kInvalid) return {Encoding::kWindows1252};
  }
  return {Encoding::kUtf8};
}

}  // namespace thrum
