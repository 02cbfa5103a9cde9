// From a patch to a netlist.
#pragma once

#include <string>
#include <vector>

#include "graph/compiler/compilation.h"
#include "graph/compiler/netlist.h"

namespace thrum {

// The position of a sub-patch within the outermost patch.
struct Nesting {
  std::string prefix{};              // of its nodes' paths, such as "drops."
  std::vector<std::string> files{};  // of the patches that include it
  std::size_t copies = 1;            // the product of the voices around it
};

// Sub-patches without voices are expanded in place. Throws Error.
Netlist flatten(const Patch& patch, const Nesting& nesting, Compilation& compilation);

}  // namespace thrum
