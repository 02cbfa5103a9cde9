// Creates the prototype of one node of a netlist.
#pragma once

#include <memory>

#include "graph/compiler/compilation.h"
#include "graph/compiler/netlist.h"
#include "graph/engine/plan.h"

namespace thrum {

// `task` holds an operand for each parameter, then those of its lists in order. `copies` is how
// many voices will play the node. Throws Error.
std::unique_ptr<Node> create_prototype(const Vertex& vertex, const Task& task, std::size_t copies,
                                       Compilation& compilation);

}  // namespace thrum
