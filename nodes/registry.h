#pragma once

#include "graph/node/node_type.h"

namespace thrum {

// Every node type that Thrum ships.
const Registry& builtin_nodes();

}  // namespace thrum
