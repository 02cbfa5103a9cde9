// Decoding of text files, and small helpers for strings.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace thrum {

// `bytes` as UTF-8 with "\n" line ends and no byte-order mark. Reads UTF-8 and UTF-16; what is
// neither is taken as Windows-1252. Throws Error, naming `file`, when the bytes are not text.
std::string decode_text(std::string_view bytes, const std::string& file);

// Without the white space, no-break spaces included, at either end.
std::string_view trim(std::string_view text);

// With ASCII letters in lower case.
std::string lower_case(std::string_view text);

// `text` as valid UTF-8 on one line: stray bytes and control characters become '_'.
std::string printable(std::string_view text);

// The words between spaces and tabs.
std::vector<std::string> split_words(std::string_view text);

// "1 sound", "3 sounds". `nouns` is for a plural that is not formed with an s.
std::string plural(std::int64_t count, std::string_view noun, std::string_view nouns = {});

}  // namespace thrum
