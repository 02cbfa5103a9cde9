// The encodings that text files come in.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace thrum {

enum class Encoding { kUtf8, kUtf16Le, kUtf16Be, kWindows1252 };

// Empty if `bytes` are not valid in `from`, or hold a character that `to` lacks.
std::optional<std::string> convert(std::string_view bytes, Encoding from, Encoding to);

struct DetectedEncoding {
  Encoding encoding;
  std::string_view mark{};  // the byte-order mark with which the file starts, if any
};

// What is neither UTF-8 nor UTF-16 is taken as Windows-1252.
DetectedEncoding detect_encoding(std::string_view bytes);

}  // namespace thrum
