#include "graph/engine/plan.h"

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <map>
#include <numeric>
#include <queue>

namespace thrum {
namespace {

using Batch = std::vector<int>;

// One vector's worth: the buffers of a larger batch would not fit the first-level cache.
constexpr std::size_t kBatchSize = kMaxLanes;

// Runs tasks in their given order as far as possible, except that one with a lane function waits
// for others of its kind, until they fill a batch or nothing else can run.
class Batcher {
 public:
  explicit Batcher(const std::vector<Task>& tasks)
      : tasks_(tasks), readers_(tasks.size()), unmet_(tasks.size()) {
    for (int task = 0; task < std::ssize(tasks); ++task) {
      if (tasks[task].used.empty()) continue;
      for (const Operand& input : tasks[task].inputs) {
        if (input.task < 0) continue;
        readers_[input.task].push_back(task);
        ++unmet_[task];
      }
      if (unmet_[task] == 0) ready_.push(task);
    }
  }

  std::vector<Batch> run() {
    while (!ready_.empty() || !waiting_.empty()) {
      if (ready_.empty()) {
        release(waiting_.begin());
        continue;
      }
      const int task = ready_.top();
      ready_.pop();
      if (tasks_[task].process_lanes == nullptr) {
        emit({task});
      } else {
        wait(task);
      }
    }
    return std::move(batches_);
  }

 private:
  void wait(int task) {
    auto batch = std::ranges::find(waiting_, tasks_[task].process_lanes,
                                   [&](const Batch& b) { return tasks_[b[0]].process_lanes; });
    if (batch == waiting_.end()) batch = waiting_.emplace(batch);
    batch->push_back(task);
    if (batch->size() == kBatchSize) release(batch);
  }

  void release(std::vector<Batch>::iterator batch) {
    emit(std::move(*batch));
    waiting_.erase(batch);
  }

  void emit(Batch batch) {
    for (const int task : batch) {
      for (const int reader : readers_[task]) {
        if (--unmet_[reader] == 0) ready_.push(reader);
      }
    }
    batches_.push_back(std::move(batch));
  }

  const std::vector<Task>& tasks_;
  std::vector<std::vector<int>> readers_;
  std::vector<int> unmet_;
  std::priority_queue<int, std::vector<int>, std::greater<>> ready_;
  std::vector<Batch> waiting_;
  std::vector<Batch> batches_;
};

// Gives each output a buffer, and takes it back after the step of its last reader. The buffer freed
// last is reused first, while it is still in the cache.
class Planner {
 public:
  Planner(std::vector<Task>& tasks, std::span<const Batch> batches,
          std::span<const Operand> results, int input_count)
      : tasks_(tasks), outputs_(tasks.size()), latencies_(tasks.size()) {
    plan_.buffer_count = input_count;
    for (std::size_t task = 0; task < tasks.size(); ++task) {
      if (tasks[task].used.empty()) continue;
      outputs_[task].resize(tasks[task].output_count);
      count_reads(tasks[task].inputs);
    }
    count_reads(results);
    find_shared(batches, results);
  }

  void add_step(const Batch& batch) {
    const LaneFunction lanes = tasks_[batch[0]].process_lanes;
    if (lanes != nullptr || plan_.steps.empty() || plan_.steps.back().process_lanes != nullptr) {
      plan_.steps.push_back({static_cast<int>(plan_.nodes.size()), 0, lanes});
    }
    plan_.steps.back().count += static_cast<int>(batch.size());
    for (const int task : batch) add_node(task);
    for (const int task : batch) {
      for (const Output& output : outputs_[task]) {
        if (output.reads == 0) free_buffer(output);
      }
      for (const Operand& input : tasks_[task].inputs) {
        if (input.task >= 0 && --output(input).reads == 0) free_buffer(output(input));
      }
    }
  }

  Plan finish(std::span<const Operand> results) {
    for (const Operand& result : results) plan_.results.push_back(buffer_of(result));
    for (std::vector<int>* buffers : {&plan_.inputs, &plan_.outputs}) {
      for (int& buffer : *buffers) {
        if (buffer >= kFirstShared) buffer += plan_.buffer_count - kFirstShared;
      }
    }
    plan_.buffer_count += plan_.shared_count;
    plan_.latency_frames = max_latency_of(results);
    plan_.by_key.resize(plan_.nodes.size());
    std::iota(plan_.by_key.begin(), plan_.by_key.end(), 0);
    std::ranges::sort(plan_.by_key, {}, [&](int node) { return plan_.nodes[node].key; });
    return std::move(plan_);
  }

 private:
  struct Output {
    int buffer = 0;
    int reads = 0;
    bool shared = false;
  };

  // Shared buffers are numbered from here until the others have been counted.
  static constexpr int kFirstShared = 1 << 30;

  void find_shared(std::span<const Batch> batches, std::span<const Operand> results) {
    std::vector<int> step_of(tasks_.size());
    int step = 0;
    for (const Batch& batch : batches) {
      const bool lanes = tasks_[batch[0]].process_lanes != nullptr;
      if (lanes) ++step;
      for (const int task : batch) {
        step_of[task] = step;
        for (Output& written : outputs_[task]) written.shared = !lanes;
        for (const Operand& input : tasks_[task].inputs) {
          if (input.task >= 0 && step_of[input.task] != step) output(input).shared = false;
        }
      }
      if (lanes) ++step;
    }
    for (const Operand& result : results) {
      if (result.task >= 0) output(result).shared = false;
    }
  }

  Output& output(const Operand& operand) { return outputs_[operand.task][operand.port]; }

  void count_reads(std::span<const Operand> operands) {
    for (const Operand& operand : operands) {
      if (operand.task >= 0) ++output(operand).reads;
    }
  }

  int max_latency_of(std::span<const Operand> operands) const {
    int frames = 0;
    for (const Operand& operand : operands) {
      if (operand.task >= 0) frames = std::max(frames, latencies_[operand.task]);
    }
    return frames;
  }

  int buffer_of(const Operand& operand) {
    if (operand.task >= 0) return output(operand).buffer;
    if (operand.task == Operand::kPatchInput) return operand.port;
    const auto value = static_cast<float>(operand.value);
    const auto [found, fresh] =
        constants_.emplace(std::bit_cast<std::uint32_t>(value), plan_.constants.size());
    if (fresh) plan_.constants.emplace_back().set(value);
    return ~found->second;
  }

  int allocate_buffer(Output& output) {
    std::vector<int>& free = free_[output.shared];
    if (free.empty())
      free.push_back(output.shared ? kFirstShared + plan_.shared_count++ : plan_.buffer_count++);
    output.buffer = free.back();
    free.pop_back();
    return output.buffer;
  }

  void free_buffer(const Output& output) { free_[output.shared].push_back(output.buffer); }

  void add_node(int index) {
    Task& task = tasks_[index];
    const std::int64_t latency =
        std::int64_t{task.prototype->latency_frames()} + max_latency_of(task.inputs);
    latencies_[index] = static_cast<int>(std::min<std::int64_t>(latency, INT_MAX));
    plan_.nodes.push_back(
        {task.path, derive_seed(0, task.path), std::move(task.prototype),
         static_cast<int>(plan_.inputs.size()), static_cast<int>(task.inputs.size()),
         static_cast<int>(plan_.outputs.size()), task.output_count, task.checks_finite});
    for (const Operand& input : task.inputs) plan_.inputs.push_back(buffer_of(input));
    for (int port = 0; port < task.output_count; ++port) {
      plan_.outputs.push_back(allocate_buffer(outputs_[index][port]));
      plan_.used.push_back(task.used[port] ? 1 : 0);
    }
  }

  std::vector<Task>& tasks_;
  std::vector<std::vector<Output>> outputs_;
  std::vector<int> latencies_;  // of each task's outputs
  std::map<std::uint32_t, int> constants_;
  std::array<std::vector<int>, 2> free_;  // each voice's own, and shared
  Plan plan_;
};

}  // namespace

void mark_used(std::vector<Task>& tasks, std::span<const Operand> results) {
  const auto mark = [&](std::span<const Operand> operands) {
    for (const Operand& operand : operands) {
      if (operand.task < 0) continue;
      Task& source = tasks[operand.task];
      source.used.resize(source.output_count);
      source.used[operand.port] = true;
      source.audio_rate.resize(source.output_count);
      if (!operand.is_control_rate) source.audio_rate[operand.port] = true;
    }
  };
  mark(results);
  for (auto task = tasks.rbegin(); task != tasks.rend(); ++task) {
    if (!task->used.empty()) mark(task->inputs);
  }
}

Plan make_plan(std::vector<Task> tasks, std::span<const Operand> results, int input_count) {
  const std::vector<Batch> batches = Batcher(tasks).run();
  Planner planner(tasks, batches, results, input_count);
  for (const Batch& batch : batches) planner.add_step(batch);
  return planner.finish(results);
}

}  // namespace thrum
