// Keeps a command from writing over the files that it reads.
#pragma once

#include <string>
#include <vector>

namespace thrum {

// Whether both paths lead to one file, existing or not, by whatever links or spellings.
bool same_file(const std::string& a, const std::string& b);

// Throws Error if `output` is one of `sources`.
void refuse_to_overwrite(const std::string& output, const std::vector<std::string>& sources);

}  // namespace thrum
