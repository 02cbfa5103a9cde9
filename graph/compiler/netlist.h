// The compiler's first form: a patch with its sub-patches expanded and every name resolved.
#pragma once

#include <string>
#include <vector>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/patch/formula.h"

namespace thrum {

struct Patch;

struct Wire {
  int vertex = 0;
  int port = 0;
};

// A formula with a wire for each of its names, in order.
struct Expression {
  const Yaml* source = nullptr;  // null for a parameter's default
  Formula terms;
  std::vector<Wire> wires;
};

// What a patch gives for one parameter.
struct Argument {
  const Yaml* source = nullptr;           // null when it gives nothing
  std::vector<Expression> expressions{};  // one, or one for each entry of a list
  Table table{};
  std::vector<std::string> words{};  // names, or the paths of files
  bool fires_at_start = false;
};

struct Vertex {
  enum class Kind {
    kInput,   // of the outermost patch; `index` says which
    kAlias,   // an input of an expanded sub-patch; `index` is its parameter in `type`
    kOutput,  // of any patch
    kNode,
    kVoices,  // a sub-patch with voices, which is compiled apart
    kBypassed,
  };

  Kind kind = Kind::kNode;
  std::string path{};  // "drops.body"
  Location where{};
  int index = 0;
  const NodeType* type = nullptr;
  std::vector<Argument> arguments{};  // one for each parameter; an alias or output has one
  bool outermost = false;

  const Patch* patch = nullptr;  // of voices
  int voices = 0;
  const Yaml* latch = nullptr;
  std::vector<std::string> included_by{};
};

struct Netlist {
  std::vector<Vertex> vertices;
  std::vector<int> outputs;
};

// The vertices, each after all that it reads.
struct Ordering {
  std::vector<int> vertices;
  std::size_t reaching_output = 0;  // these come first
};

// Throws Error for a cycle, listing its nodes.
Ordering sort_netlist(const Netlist& netlist);

}  // namespace thrum
