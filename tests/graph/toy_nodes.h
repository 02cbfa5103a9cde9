// Node types that let a test see what the engine does with them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "graph/compiler/compile.h"

namespace thrum::test {

// With these types alone:
//   sum      adds up its `in`; runs in lanes
//   crowd    gives the number of lanes that it runs among
//   dice     gives a fresh random number on every frame
//   invert   gives 1 / `in`, plus the number of frames since its reset
//   table    gives the sum of `a` times `b` over its `rows`, plus `extra`, plus all of `list`
std::shared_ptr<const Program> compile_toys(const std::string& text,
                                            const std::map<std::string, std::string>& files = {},
                                            const std::vector<std::string>& settings = {});

}  // namespace thrum::test
