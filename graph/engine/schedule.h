// A running plan: clones of its nodes, bound in advance to the buffers of one arena.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "graph/engine/notes.h"
#include "graph/engine/plan.h"

namespace thrum {

// Holds any number of voices, each a whole copy of the plan. All but the constructor and
// prepare() is safe on the audio thread.
class Schedule {
 public:
  Schedule(std::shared_ptr<const Plan> plan, int voices);

  Signal& input(int voice, int index) { return arena_[arena_index(voice, index)]; }
  const Signal& output(int voice, int index) const { return buffer(voice, plan_->results[index]); }

  // Runs the listed voices, with nodes of one type batched across voices.
  void run(std::span<const int> voices, Block block) noexcept;

  // One block of a schedule's first voice.
  struct Turn {
    Schedule* schedule;
    Block block;
    std::size_t step = 0;  // the next to run
  };
  static constexpr std::size_t kMaxTurns = 32;
  // Runs schedules of any plans at one rate. Their nodes of one type share lanes, if their blocks
  // cover the same part of a stretch of kMaxFrames. Each sounds as it would alone.
  static void run_together(std::span<Turn> turns) noexcept;

  // Connects the nodes that play notes, and returns whether there are any.
  bool send_notes_from(const std::vector<NoteEvent>& events) noexcept;

  void seed(std::uint64_t value) noexcept;
  void reset(int voice) noexcept;
  // Goes back to the state at construction, for seed() and reset() to follow.
  void restore_prototypes() noexcept;
  // Each node carries on from the one in `old` with the same path, type and voice.
  void adopt(const Schedule& old) noexcept;

  double gap_seconds(int voice) const noexcept;

  // What the patch will do if its inputs get no more events.
  struct TailForecast {
    bool falls_silent = true;  // every output ends in silence
    // Some node has no steady value and has more to play, as a running clock or a loop has.
    bool has_running_clock = false;
  };
  // `inputs` are the steady values of the patch's inputs. Only the first voice's nodes are asked.
  TailForecast forecast_tail(std::span<const SteadyValue> inputs) const noexcept;

  // These call the members of that name of every voice's nodes.
  void prefetch(std::span<const SteadyValue> inputs, RenderMode render_mode) noexcept;
  void prepare(Readiness readiness);

 private:
  // Calls visit(node, its inputs' steady values, its outputs' one) in running order.
  template <class Visit>
  void propagate_steady_values(std::span<const SteadyValue> inputs, Visit visit) const;
  SteadyValue steady_value_of(int buffer) const;

  const Signal& buffer(int voice, int number) const {
    return number < 0 ? plan_->constants[~number] : arena_[arena_index(voice, number)];
  }
  // Each voice's own buffers, then the shared ones.
  int arena_index(int voice, int number) const {
    const int own = plan_->buffer_count - plan_->shared_count;
    return number + (number < own ? voice : voices_ - 1) * own;
  }
  const Lane& lane(int voice, int node) const { return lanes_[voice * plan_->nodes.size() + node]; }

  void run_step(const Plan::Step& step, std::span<const int> voices, Block block) noexcept;
  void check_lanes(const Plan::Step& step, std::span<const Lane> lanes, std::span<const int> voices,
                   Block block) noexcept;
  void check_finite(int voice, int node, Block block) noexcept;

  std::shared_ptr<const Plan> plan_;
  int voices_;
  std::vector<Signal> arena_;
  std::vector<const Signal*> inputs_;
  std::vector<Signal*> outputs_;
  std::vector<std::unique_ptr<Node>> nodes_;
  std::vector<Lane> lanes_;
  std::vector<Lane> gathered_;
  std::vector<std::uint8_t>
      checks_finite_;  // as in the plan's entries, but on few lines of the cache
  // Scratch: one for each buffer, then one for each input of a node.
  mutable std::vector<SteadyValue> steady_values_;
};

}  // namespace thrum
