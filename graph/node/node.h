// The running half of a node. Its other half, the descriptor, is in node_type.h.
//
// The compiler creates one prototype for each node of a patch, and every instance and voice plays
// a clone of it. Keep what never changes (samples, tables) behind a shared_ptr<const>, so that
// clones are cheap. Only construction, clone() and prepare() are kept off the audio thread; the
// other members must not allocate, lock, throw or touch a file.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>

#include "base/random.h"
#include "graph/node/signal.h"
#include "graph/node/workers.h"

namespace thrum {

// A node's wires. in(i) is the i-th parameter of the descriptor, always finite and within its
// range; fixed numbers, choices and flags arrive as constants. Outputs never share a buffer with
// inputs, and the node must set() or write() each one that Setup::used() reports, in every block.
class Ports {
 public:
  Ports() = default;
  Ports(const Signal* const* inputs, Signal* const* outputs) : inputs_(inputs), outputs_(outputs) {}

  const Signal& in(int param) const { return *inputs_[param]; }
  Signal& out(int port = 0) const { return *outputs_[port]; }

  // The current option of a choice. Choices change only between blocks.
  template <class Enum = int>
  Enum choice(int param) const {
    return static_cast<Enum>(static_cast<int>(in(param)[0]));
  }

 private:
  const Signal* const* inputs_;
  Signal* const* outputs_;
};

// The value at which a signal ends up once no more triggers arrive from outside; empty when it
// keeps moving or cannot be known.
using SteadyValue = std::optional<float>;

inline SteadyValue quiet_if(bool quiet) { return quiet ? SteadyValue(0.0F) : std::nullopt; }

class Node {
 public:
  Node() = default;
  Node(const Node&) = default;
  Node& operator=(const Node&) = delete;
  virtual ~Node() = default;

  virtual std::unique_ptr<Node> clone() const = 0;

  virtual void process(const Ports& io, Block block) noexcept = 0;

  // Falls silent and goes back to the start, as when a voice is allocated. The random stream goes
  // on.
  virtual void reset() noexcept = 0;

  // Starts the random stream. The engine calls reset() after it.
  virtual void seed(std::uint64_t value) noexcept { random_ = Random(value); }

  // Carries on from `old`, a node of the same type and name in the patch that a live edit
  // replaces. Its settings may differ; `old` plays on while it fades, so copy and never move.
  void adopt(const Node& old) noexcept {
    random_ = old.random_;
    adopt_state(old);
  }

  // The outputs' steady value, given those of the inputs. A patch whose outputs all settle at 0 is
  // a one-shot, and is rendered until silence; any other is endless.
  virtual SteadyValue steady_value(std::span<const SteadyValue> /*inputs*/) const {
    return std::nullopt;
  }

  // The longest that this node may now stay quiet and still have more to play: a delay's time, or
  // a playing sample's whole length. Silence is declared only after a longer quiet than this.
  virtual double gap_seconds() const noexcept { return 0; }

  // The frames by which the node holds back its input to look ahead; a delay that is the node's
  // purpose does not count. Hosts are told the maximum along any path through the patch.
  virtual int latency_frames() const noexcept { return 0; }

  // For types that work ahead. Gives the render mode and the inputs' steady values, to idle voices
  // too. It is called after seed() or adopt(), and whenever the mode or an input of the patch has
  // changed.
  virtual void prefetch(std::span<const SteadyValue> /*inputs*/,
                        RenderMode /*render_mode*/) noexcept {}
  // Starts the worker, and returns when the node is ready. Throws Error.
  virtual void prepare(Readiness /*readiness*/) {}

 protected:
  Random& random() { return random_; }

 private:
  virtual void adopt_state(const Node& old) noexcept = 0;

  Random random_;
};

// Base of a node whose state holds buffers. `Derived` is copyable, and has reset() and
// `void continue_from(const Derived& old) noexcept`.
template <class Derived>
class BufferedNode : public Node {
 public:
  std::unique_ptr<Node> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }

 private:
  void adopt_state(const Node& old) noexcept final {
    static_cast<Derived&>(*this).continue_from(static_cast<const Derived&>(old));
  }
};

// The state of a SimpleNode that has none.
struct Stateless {};

// Base of a node whose whole state is one plain struct, which starts as `State{}`.
template <class Derived, class State>
class SimpleNode : public Node {
  static_assert(std::is_trivially_copyable_v<State>);

 public:
  std::unique_ptr<Node> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }

  void reset() noexcept override { state_ = State{}; }

 protected:
  State state_{};

 private:
  void adopt_state(const Node& old) noexcept final {
    state_ = static_cast<const SimpleNode&>(old).state_;
  }
};

// One of several independent nodes of a type that the schedule runs in a single call.
struct Lane {
  Node* node;
  Ports io;
};

}  // namespace thrum
