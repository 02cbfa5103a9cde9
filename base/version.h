// The version of Thrum.
#pragma once

namespace thrum {

// "MAJOR.MINOR.PATCH".
const char* version();

}  // namespace thrum
