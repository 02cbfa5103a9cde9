// The compiler's last form: a flat list of steps over numbered buffers.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"

namespace thrum {

using LaneFunction = decltype(NodeType::process_lanes);

struct Plan {
  struct Entry {
    std::string path;
    std::uint64_t key = 0;  // of the path: it seeds the node, and finds it again after an edit
    std::unique_ptr<const Node> prototype;
    int first_input = 0;  // in `inputs`
    int input_count = 0;
    int first_output = 0;  // in `outputs`
    int output_count = 0;
    bool checks_finite = false;  // its outputs are checked for being finite
  };

  // Nodes that run in one call if there is a lane function, and one after the other if not.
  struct Step {
    int first = 0;
    int count = 0;
    LaneFunction process_lanes = nullptr;
  };

  std::vector<Entry> nodes;  // in running order
  std::vector<Step> steps;
  std::vector<int> by_key;  // indices into `nodes`

  // A buffer's number, or ~i for constant i. The patch's inputs are the first buffers.
  std::vector<int> inputs;
  std::vector<int> outputs;
  std::vector<std::uint8_t> used;  // for each of `outputs`: whether anything reads it
  std::vector<int> results;        // the patch's outputs
  std::vector<Signal> constants;
  int buffer_count = 0;
  // The last of the buffers are written and read within one step, in which voices take turns. All
  // voices share these, and so find them in the cache.
  int shared_count = 0;
  int latency_frames = 0;  // the maximum along any path to a result
};

// Where a node's input comes from.
struct Operand {
  static constexpr int kConstant = -1;
  static constexpr int kPatchInput = -2;

  int task = kConstant;
  int port = 0;  // of the task, or which input of the patch
  double value = 0;
  Affine affine{};               // that the reader is to apply
  bool is_control_rate = false;  // the reader is such a parameter

  bool constant() const { return task == kConstant; }
};

// A node to be placed in a plan.
struct Task {
  std::string path;
  std::vector<Operand> inputs{};
  int output_count = 1;
  std::unique_ptr<const Node> prototype{};
  LaneFunction process_lanes = nullptr;
  bool checks_finite = false;      // its outputs could go non-finite
  std::vector<bool> used{};        // for each output; empty if nothing needs the task
  std::vector<bool> audio_rate{};  // likewise: whether something reads every frame
};

// Fills in Task::used and Task::audio_rate. Tasks come after those that they read.
void mark_used(std::vector<Task>& tasks, std::span<const Operand> results);

// Orders the tasks that are used, batches those of one type into lanes, and gives them buffers.
Plan make_plan(std::vector<Task> tasks, std::span<const Operand> results, int input_count);

}  // namespace thrum
