#include "graph/compiler/netlist.h"

#include <fmt/core.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/depth_first_search.hpp>

namespace thrum {
namespace {

// Edges lead from a vertex to those that it reads, so a depth-first search finishes sources first,
// and finishes together what is used together. That keeps few buffers alive at a time.
using Graph = boost::compressed_sparse_row_graph<boost::directedS>;

class Sorter : public boost::default_dfs_visitor {
 public:
  Sorter(const Netlist& netlist, Ordering& ordering) : netlist_(&netlist), ordering_(&ordering) {}

  void discover_vertex(std::size_t vertex, const Graph& /*graph*/) { stack_.push_back(vertex); }

  void finish_vertex(std::size_t vertex, const Graph& /*graph*/) {
    stack_.pop_back();
    if (vertex == netlist_->vertices.size()) {
      ordering_->reaching_output = ordering_->vertices.size();
    } else {
      ordering_->vertices.push_back(static_cast<int>(vertex));
    }
  }

  void back_edge(Graph::edge_descriptor edge, const Graph& graph) const {
    constexpr int kMaxListed = 40;
    const std::size_t first = boost::target(edge, graph);
    const Vertex& start = netlist_->vertices[first];
    std::string names = start.path;
    int listed = 0;
    for (auto vertex = stack_.rbegin(); *vertex != first && listed <= kMaxListed; ++vertex) {
      names += " -> " + (++listed > kMaxListed ? "..." : netlist_->vertices[*vertex].path);
    }
    throw Error(start.where, fmt::format("the wires form a cycle: {} -> {}; feedback lives inside "
                                         "nodes such as delay and comb",
                                         names, start.path));
  }

 private:
  const Netlist* netlist_;
  Ordering* ordering_;
  std::vector<std::size_t> stack_;
};

}  // namespace

Ordering sort_netlist(const Netlist& netlist) {
  const std::size_t root = netlist.vertices.size();  // an extra vertex that reads every output
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t vertex = 0; vertex < root; ++vertex) {
    for (const Argument& argument : netlist.vertices[vertex].arguments) {
      for (const Expression& expression : argument.expressions) {
        for (const Wire& wire : expression.wires) edges.emplace_back(vertex, wire.vertex);
      }
    }
  }
  for (const int output : netlist.outputs) edges.emplace_back(root, output);

  const Graph graph(boost::edges_are_sorted, edges.begin(), edges.end(), root + 1);
  std::vector<boost::default_color_type> colors(root + 1);
  Ordering ordering;
  boost::depth_first_search(graph, Sorter(netlist, ordering), colors.data(), root);
  return ordering;
}

}  // namespace thrum
