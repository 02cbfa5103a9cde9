// Refuses a file by its size alone, before it is read.
#pragma once

#include <cstddef>
#include <string>

namespace thrum {

// Throws Error, naming `path`, if `bytes` are more than `max_bytes`.
void check_size(const std::string& path, std::size_t bytes, std::size_t max_bytes);

// The same for the file at `path`, if there is one.
void check_file_size(const std::string& path, std::size_t max_bytes);

}  // namespace thrum
