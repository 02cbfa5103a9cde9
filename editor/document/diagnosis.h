// Compiles a patch and finds the fault of every box, where the compiler stops at the first.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "graph/compiler/compile.h"

namespace thrum::editor {

struct Fault {
  std::string box;  // empty for a fault of the whole patch
  std::string cause;
  int line = 0;  // in the patch's text; 0 if unknown
};

struct Diagnosis {
  std::vector<Fault> faults;
  // The patch's text with the faulty nodes left out, if none of them reaches an output, and what
  // it compiles to. Otherwise there is no program.
  std::string playable;
  std::shared_ptr<const Program> program;
};

Diagnosis diagnose(const std::string& text, const std::string& path, const Registry& registry,
                   const CompileOptions& options = {});

}  // namespace thrum::editor
