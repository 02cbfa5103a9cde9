// The node descriptors, written out for people and for programs.
#pragma once

#include <span>
#include <string>

#include "graph/node/node_type.h"

namespace thrum::cli {

// One line for each type, by category.
std::string list_nodes(std::span<const NodeType> types);
std::string describe_node(const NodeType& type);

// The whole reference page, and one type's section of it.
std::string nodes_markdown(std::span<const NodeType> types);
std::string node_markdown(const NodeType& type);

// An array of objects, and one such object.
std::string nodes_json(std::span<const NodeType> types);
std::string node_json(const NodeType& type);

}  // namespace thrum::cli
