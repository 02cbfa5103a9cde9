#include "graph/engine/schedule.h"

#include <algorithm>
#include <array>
#include <typeinfo>

#include "graph/node/fault_log.h"
#include "graph/node/signal_math.h"

namespace thrum {
namespace {

// Voices run through the whole plan in groups: enough to fill the lanes, few enough for the cache.
constexpr std::size_t kVoicesPerGroup = 2 * kMaxLanes;

// The nodes of hundreds of voices do not fit the cache, so each is prefetched a few nodes early.
constexpr std::ptrdiff_t kPrefetchDistance = 3;

[[gnu::always_inline]] inline void prefetch_node(const Lane& lane) {
  constexpr int kLineBytes = 64;
  const auto* start = reinterpret_cast<const char*>(lane.node);
#pragma GCC unroll 4
  for (int line = 0; line < 4; ++line) __builtin_prefetch(start + line * kLineBytes);
}

}  // namespace

Schedule::Schedule(std::shared_ptr<const Plan> plan, int voices)
    : plan_(std::move(plan)),
      voices_(voices),
      arena_(voices * (plan_->buffer_count - plan_->shared_count) + plan_->shared_count) {
  inputs_.reserve(voices * plan_->inputs.size());
  outputs_.reserve(voices * plan_->outputs.size());
  nodes_.reserve(voices * plan_->nodes.size());
  lanes_.reserve(voices * plan_->nodes.size());
  for (int voice = 0; voice < voices; ++voice) {
    const Signal* const* inputs = inputs_.data() + inputs_.size();
    Signal* const* outputs = outputs_.data() + outputs_.size();
    for (const int number : plan_->inputs) inputs_.push_back(&buffer(voice, number));
    for (const int number : plan_->outputs) outputs_.push_back(&input(voice, number));
    for (const Plan::Entry& entry : plan_->nodes) {
      nodes_.push_back(entry.prototype->clone());
      lanes_.push_back(
          {nodes_.back().get(), {inputs + entry.first_input, outputs + entry.first_output}});
    }
  }
  std::size_t widest = 0;
  for (const Plan::Step& step : plan_->steps) {
    if (step.process_lanes != nullptr) widest = std::max<std::size_t>(widest, step.count);
  }
  gathered_.reserve(widest * std::min<std::size_t>(voices, kVoicesPerGroup));

  int max_inputs = 0;
  for (const Plan::Entry& entry : plan_->nodes) {
    max_inputs = std::max(max_inputs, entry.input_count);
    checks_finite_.push_back(entry.checks_finite ? 1 : 0);
  }
  steady_values_.resize(plan_->buffer_count + max_inputs);
}

void Schedule::run(std::span<const int> voices, Block block) noexcept {
  while (!voices.empty()) {
    const std::span<const int> group = voices.first(std::min(voices.size(), kVoicesPerGroup));
    for (const Plan::Step& step : plan_->steps) run_step(step, group, block);
    voices = voices.subspan(group.size());
  }
}

void Schedule::run_step(const Plan::Step& step, std::span<const int> voices, Block block) noexcept {
  const int end = step.first + step.count;
  if (step.process_lanes == nullptr) {
    for (const int voice : voices) {
      const Lane* current = &lane(voice, step.first);
      for (int node = step.first; node < end; ++node, ++current) {
        if (lanes_.data() + lanes_.size() - current > kPrefetchDistance)
          prefetch_node(current[kPrefetchDistance]);
        current->node->process(current->io, block);
        if (checks_finite_[node] != 0) check_finite(voice, node, block);
      }
    }
    return;
  }
  std::span<const Lane> lanes(&lane(voices[0], step.first), step.count);
  if (voices.size() > 1) {
    gathered_.clear();
    for (const int voice : voices) {
      const Lane* first = &lane(voice, step.first);
      for (int i = 0; i < step.count; ++i) gathered_.push_back(first[i]);
    }
    lanes = gathered_;
  }
  step.process_lanes(lanes, block);
  check_lanes(step, lanes, voices, block);
}

void Schedule::run_together(std::span<Turn> turns) noexcept {
  constexpr std::array kFirstVoice{0};
  // Runs the turn up to its next step in lanes, and returns that, or null at the end.
  const auto next_in_lanes = [&](Turn& turn) -> const Plan::Step* {
    for (const std::vector<Plan::Step>& steps = turn.schedule->plan_->steps;
         turn.step < steps.size(); ++turn.step) {
      if (steps[turn.step].process_lanes != nullptr) return &steps[turn.step];
      turn.schedule->run_step(steps[turn.step], kFirstVoice, turn.block);
    }
    return nullptr;
  };
  const auto lanes_of = [](const Turn& turn, const Plan::Step& step) {
    return std::span(&turn.schedule->lane(0, step.first), step.count);
  };
  std::array<Lane, kMaxTurns * kMaxLanes> lanes;
  std::array<Turn*, kMaxTurns> joined;
  for (auto leader = turns.begin(); leader != turns.end();) {
    const Plan::Step* led = next_in_lanes(*leader);
    if (led == nullptr) {
      ++leader;
      continue;
    }
    const Block block = leader->block;
    auto lanes_end = lanes.begin();
    std::size_t count = 0;
    for (Turn& turn : std::span(leader, turns.end())) {
      if (turn.block.frames != block.frames || (turn.block.clock - block.clock) % kMaxFrames != 0)
        continue;
      const Plan::Step* step = next_in_lanes(turn);
      if (step == nullptr || step->process_lanes != led->process_lanes) continue;
      lanes_end = std::ranges::copy(lanes_of(turn, *step), lanes_end).out;
      joined[count++] = &turn;
    }
    led->process_lanes({lanes.begin(), lanes_end}, block);
    for (Turn* turn : std::span(joined).first(count)) {
      const Plan::Step& step = turn->schedule->plan_->steps[turn->step++];
      turn->schedule->check_lanes(step, lanes_of(*turn, step), kFirstVoice, turn->block);
    }
  }
}

void Schedule::check_lanes(const Plan::Step& step, std::span<const Lane> lanes,
                           std::span<const int> voices, Block block) noexcept {
  if (checks_finite_[step.first] == 0) return;
  if (plan_->nodes[step.first].output_count == 1 && all_finite(lanes, block.frames)) return;
  for (const int voice : voices) {
    for (int node = step.first; node < step.first + step.count; ++node)
      check_finite(voice, node, block);
  }
}

void Schedule::check_finite(int voice, int node, Block block) noexcept {
  const Plan::Entry& entry = plan_->nodes[node];
  const Lane& current = lane(voice, node);
  for (int port = 0; port < entry.output_count; ++port) {
    if (plan_->used[entry.first_output + port] == 0) continue;
    if (is_finite(current.io.out(port), block.frames)) continue;
    for (int i = 0; i < entry.output_count; ++i) current.io.out(i).set(0);
    current.node->reset();
    block.faults->report(entry.path);
  }
}

bool Schedule::send_notes_from(const std::vector<NoteEvent>& events) noexcept {
  bool heard = false;
  for (const std::unique_ptr<Node>& node : nodes_) {
    auto* listener = dynamic_cast<NoteListener*>(node.get());
    if (listener != nullptr && listener->listen_to(events)) heard = true;
  }
  return heard;
}

void Schedule::seed(std::uint64_t value) noexcept {
  for (int voice = 0; voice < voices_; ++voice) {
    for (int node = 0; node < std::ssize(plan_->nodes); ++node) {
      lane(voice, node).node->seed(derive_seed(derive_seed(value, plan_->nodes[node].key), voice));
    }
  }
}

void Schedule::reset(int voice) noexcept {
  for (int node = 0; node < std::ssize(plan_->nodes); ++node) lane(voice, node).node->reset();
}

void Schedule::restore_prototypes() noexcept {
  for (int voice = 0; voice < voices_; ++voice) {
    for (int node = 0; node < std::ssize(plan_->nodes); ++node) {
      lane(voice, node).node->adopt(*plan_->nodes[node].prototype);
    }
  }
}

void Schedule::adopt(const Schedule& old) noexcept {
  const Plan& before = *old.plan_;
  auto candidate = before.by_key.begin();
  for (const int node : plan_->by_key) {
    const Plan::Entry& entry = plan_->nodes[node];
    candidate = std::find_if(candidate, before.by_key.end(),
                             [&](int other) { return before.nodes[other].key >= entry.key; });
    if (candidate == before.by_key.end()) break;
    const Node& was = *before.nodes[*candidate].prototype;
    const Node& is = *entry.prototype;
    if (before.nodes[*candidate].key != entry.key || typeid(was) != typeid(is)) continue;
    for (int voice = 0; voice < std::min(voices_, old.voices_); ++voice) {
      lane(voice, node).node->adopt(*old.lane(voice, *candidate).node);
    }
  }
}

// Gaps in series add up; for parallel ones the sum is a safe upper bound.
double Schedule::gap_seconds(int voice) const noexcept {
  double sum = 0;
  for (int node = 0; node < std::ssize(plan_->nodes); ++node) {
    sum += lane(voice, node).node->gap_seconds();
  }
  return sum;
}

SteadyValue Schedule::steady_value_of(int buffer) const {
  return buffer < 0 ? SteadyValue(plan_->constants[~buffer][0]) : steady_values_[buffer];
}

template <class Visit>
void Schedule::propagate_steady_values(std::span<const SteadyValue> inputs, Visit visit) const {
  std::ranges::copy(inputs, steady_values_.begin());
  for (int index = 0; index < std::ssize(plan_->nodes); ++index) {
    const Plan::Entry& entry = plan_->nodes[index];
    const std::span operands =
        std::span(steady_values_).subspan(plan_->buffer_count, entry.input_count);
    for (int i = 0; i < entry.input_count; ++i) {
      operands[i] = steady_value_of(plan_->inputs[entry.first_input + i]);
    }
    const SteadyValue steady = lane(0, index).node->steady_value(operands);
    for (int i = 0; i < entry.output_count; ++i) {
      steady_values_[plan_->outputs[entry.first_output + i]] = steady;
    }
    visit(index, operands, steady);
  }
}

Schedule::TailForecast Schedule::forecast_tail(std::span<const SteadyValue> inputs) const noexcept {
  TailForecast result;
  propagate_steady_values(
      inputs, [&](int node, std::span<const SteadyValue> /*operands*/, SteadyValue steady) {
        if (!steady && lane(0, node).node->gap_seconds() > 0) result.has_running_clock = true;
      });
  result.falls_silent = std::ranges::all_of(
      plan_->results, [&](int buffer) { return steady_value_of(buffer) == 0.0F; });
  return result;
}

void Schedule::prefetch(std::span<const SteadyValue> inputs, RenderMode render_mode) noexcept {
  propagate_steady_values(
      inputs, [&](int node, std::span<const SteadyValue> operands, SteadyValue /*steady*/) {
        for (int voice = 0; voice < voices_; ++voice)
          lane(voice, node).node->prefetch(operands, render_mode);
      });
}

void Schedule::prepare(Readiness readiness) {
  for (const std::unique_ptr<Node>& node : nodes_) node->prepare(readiness);
}

}  // namespace thrum
