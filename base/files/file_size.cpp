// What is missing, or is no regular file, is left for the reader to report.
#include "base/files/file_size.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include "base/error.h"

namespace thrum {

void check_size(const std::string& path, std::size_t bytes, std::size_t max_bytes) {
  if (bytes <= max_bytes) return;
  throw Error({path}, fmt::format("the file is larger than {} MB", max_bytes >> 20));
}

void check_file_size(const std::string& path, std::size_t max_bytes) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0) check_size(path, status.st_size, max_bytes);
}

}  // namespace thrum
