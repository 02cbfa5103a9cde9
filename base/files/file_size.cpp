// What is missing, or is no regular file, is left for the reader to report.
#include "base/files/file_size.h"

#include <fmt/core.h>

#include <algorithm>
#include "base/error.h"
#include "base/os/file.h"

namespace thrum {

void check_size(const std::string& path, std::size_t bytes, std::size_t max_bytes) {
  if (bytes <= max_bytes) return;
  throw Error({path}, fmt::format("the file is larger than {} MB", max_bytes >> 20));
}

void check_file_size(const std::string& path, std::size_t max_bytes) {
  const std::uint64_t bytes = os::status(path).size;
  check_size(path, std::min<std::uint64_t>(bytes, SIZE_MAX), max_bytes);
}

}  // namespace thrum
