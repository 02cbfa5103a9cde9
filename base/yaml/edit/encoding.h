// Writes text back as the file that it came from had it.
#pragma once

#include <string>
#include <string_view>

namespace thrum {

// `text`, as decode_text() gives it, in the encoding of `original` and with its byte-order mark.
// A line that the original has keeps its own line end; a new one gets the commonest. Text that
// Windows-1252 cannot hold is written as UTF-8.
std::string encode_like(std::string_view text, std::string_view original);

}  // namespace thrum
