// Which files belong to the patch library that is installed with Thrum.
#pragma once

#include <string>

namespace thrum::editor {

// Such as "impacts/glass"; empty for a file that is not in it. The folders in THRUM_PATH are the
// user's own, and do not count.
std::string library_name(const std::string& file);

}  // namespace thrum::editor
