// std::from_chars for doubles, which libc++ has only from version 20.
#pragma once

#include <charconv>

namespace thrum {

// No locale changes what it reads.
std::from_chars_result parse_double(const char* begin, const char* end, double& value);

}  // namespace thrum
