// A node's descriptor: the one declaration of its parameters, ports, units, ranges and help.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/quantity.h"
#include "graph/node/node.h"

namespace thrum {

class Setup;

struct Param {
  enum class Kind {
    kAudio,       // a signal to be processed; silent by default
    kSignal,      // a number, a wire or a formula
    kTrigger,     // a wire or formula of triggers
    kNumber,      // fixed when the patch is compiled
    kInteger,     // likewise, and whole
    kFlag,        // true or false
    kChoice,      // one of `options`, or a choice input of the patch
    kFile,        // a path, or with max_items > 1 a list of them
    kSignalList,  // a list of numbers, wires or formulas
    kTable,       // rows of fixed numbers under `columns`
    kNames,       // a list of words, such as the classes of a model
  };

  std::string name;
  Kind kind = Kind::kSignal;
  Unit unit = Unit::kNone;
  double default_value = 0;
  Range range{};
  std::string help{};
  std::vector<std::string> options{};
  std::vector<Param> columns{};
  std::size_t max_items = 1;     // of files, list entries or rows
  bool is_required = false;      // the patch must give it
  bool is_fixed = false;         // a choice that no input may move
  bool fires_at_start = false;   // a trigger that, left unwired, fires once on the first frame
  std::string options_from{};    // a choice among the words of this other parameter
  bool is_control_rate = false;  // see control_rate()

  static Param audio(std::string name, std::string help);
  static Param signal(std::string name, Unit unit, double value, Range range, std::string help);
  static Param trigger(std::string name, std::string help);
  static Param number(std::string name, Unit unit, double value, Range range, std::string help);
  static Param integer(std::string name, int value, Range range, std::string help);
  static Param flag(std::string name, bool value, std::string help);
  // The first option is the default.
  static Param choice(std::string name, std::vector<std::string> options, std::string help);
  // The patch lists the options, under the names() parameter `list`.
  static Param choice_among(std::string name, std::string list, std::string help);
  static Param names(std::string name, std::size_t max_names, std::string help);
  static Param file(std::string name, std::size_t max_files, std::string help);
  static Param signal_list(std::string name, Unit unit, Range range, std::size_t max_entries,
                           std::string help);
  // Each column is a number().
  static Param table(std::string name, std::vector<Param> columns, std::size_t max_rows,
                     std::string help);

  Param required() &&;
  Param fixed() &&;
  Param or_at_start() &&;
  // For a signal that the node reads only now and then. The node applies Setup::affine() and the
  // range to each value that it reads, so `300 + 200 * lfo` is not worked out for every frame.
  Param control_rate() &&;
};

// "signal", "trigger" and so on, as the reference shows them.
std::string_view kind_name(Param::Kind kind);

// A node's parameters in order. Each is declared beside the index by which the node reads it:
//   {{kTrigger, Param::trigger(...)}, {kGain, Param::signal(...)}}
class ParamList {
 public:
  struct Entry {
    int index;
    Param param;
  };

  ParamList() = default;
  ParamList(std::initializer_list<Entry> entries) { add(entries); }

  // Appends. Throws Error, naming the parameter, when an index is not the next position.
  ParamList& add(std::initializer_list<Entry> entries);
  // For parameters that no code reads by index, such as the inputs of a sub-patch.
  void push_back(Param param) { params_.push_back(std::move(param)); }

  auto begin() const { return params_.begin(); }
  auto end() const { return params_.end(); }
  const Param* data() const { return params_.data(); }
  std::size_t size() const { return params_.size(); }
  bool empty() const { return params_.empty(); }
  const Param& operator[](std::size_t index) const { return params_[index]; }
  Param& operator[](std::size_t index) { return params_[index]; }

 private:
  std::vector<Param> params_;
};

struct Port {
  std::string name;
  std::string help{};
  bool is_trigger = false;
  // Holds a value drawn at a trigger. A voice keeps such a value from the moment it starts.
  bool per_trigger = false;
};

struct NodeType {
  std::string name;
  std::string category;  // sources, filters, control, impact...
  std::string help;      // the first sentence is the summary
  ParamList params;
  std::vector<Port> outputs;
  // The parameters of a typical, audible use, as the inside of a YAML flow mapping. It may name
  // the audio signal `source`, the trigger `hit` and the file `sample.wav`. The reference shows
  // it, and the conformance tests start from it.
  std::string example;
  std::unique_ptr<Node> (*create)(const Setup& setup) = nullptr;
  // If set, the schedule gathers independent nodes of this type, across voices too, and calls this
  // in place of each one's process(). A node's sound must not depend on its neighbours.
  void (*process_lanes)(std::span<const Lane> lanes, Block block) noexcept = nullptr;
  // Its outputs are bounded by construction, so the engine need not check that they are finite.
  bool always_finite = false;
  // It has a worker, and needs Node::prefetch() and Node::prepare().
  bool works_ahead = false;
};

// The `create` of a node whose constructor takes the Setup.
template <class Concrete>
std::unique_ptr<Node> create_node(const Setup& setup) {
  return std::make_unique<Concrete>(setup);
}

// The node types that patches may name. It must outlive what is compiled with it.
class Registry {
 public:
  explicit Registry(std::vector<NodeType> types) : types_(std::move(types)) {}

  const std::vector<NodeType>& types() const { return types_; }
  const NodeType* find(std::string_view name) const;

 private:
  std::vector<NodeType> types_;
};

}  // namespace thrum
