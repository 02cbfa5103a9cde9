// What the add menu offers, found by its name or by any of a designer's words for it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "editor/document/draft.h"

namespace thrum::editor {

struct Offer {
  Box::Role role = Box::Role::kNode;
  std::string type;  // a node's, or an input's
  std::string title;
  std::string category;
  std::string help;
  // The options that the query asked for, such as a filter's `mode: lowpass`.
  std::map<std::string, std::string> options{};
};

// Best first. A query may be a name or its letters in order, an option, a synonym, or words of the
// help.
std::vector<Offer> find_offers(const Registry& registry, const std::string& query);

// Returns the new box's id.
std::string add_offer(Draft& draft, const Offer& offer);

}  // namespace thrum::editor
