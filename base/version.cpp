#include "base/version.h"

namespace thrum {

const char* version() { return THRUM_VERSION; }

}  // namespace thrum
