// The neural_generator node over models from any loader.
#pragma once

#include <memory>
#include <string>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/neural/generator/take_model.h"

namespace thrum {

// Throws Error, naming `path`.
using TakeModelLoader = std::shared_ptr<const TakeModel> (*)(const std::string& bytes,
                                                             const std::string& path);

NodeType neural_generator_type();
std::unique_ptr<Node> create_neural_generator(const Setup& setup, TakeModelLoader load);

}  // namespace thrum
