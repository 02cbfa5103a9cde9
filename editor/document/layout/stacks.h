// Repeated parts fold into a stack: nodes of one type that stand at the very same place, and are
// shown as one. So the layout is all that a patch stores of it.
#pragma once

#include <string>
#include <vector>

#include "editor/document/diagram.h"

namespace thrum::editor {

// For each box, the first of its stack; itself if it is in none.
std::vector<int> stack_tops(const Diagram& diagram, const Positions& positions);

// For each box, the first of the nodes that it repeats: three or more of one type, whose names
// differ only in their digits, and of which none feeds another. Itself if there are none.
std::vector<int> repeat_tops(const Diagram& diagram);

// The new places of the nodes among `ids` when those of each type fold. With no two of a type, the
// repeats of those given fold, or with none given all repeats. Empty if there is nothing to fold.
Positions folded(const Diagram& diagram, const Positions& positions,
                 const std::vector<std::string>& ids);

// Every box's place once the stacks among `ids` are spread out, and the others have made room.
Positions unfolded(const Diagram& diagram, const Positions& positions,
                   const std::vector<std::string>& ids);

// What the names have in common, as in "slow1…8".
std::string stack_title(const std::string& first, const std::string& last);

}  // namespace thrum::editor
