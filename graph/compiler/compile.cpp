// The compiler. A patch is flattened into a netlist and sorted, sources first. Each vertex in turn
// then has its formulas folded: what is constant becomes a number, and what moves becomes a task.
// Tasks that no output needs are dropped, and the rest are laid out as a plan. A sub-patch with
// voices goes through all this by itself, once its constant inputs are known, and stands in its
// parent as one task.
#include "graph/compiler/compile.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/file_size.h"
#include "base/limits.h"
#include "graph/compiler/compilation.h"
#include "graph/compiler/flatten.h"
#include "graph/compiler/fold.h"
#include "graph/compiler/node_setup.h"
#include "graph/engine/voice_pool.h"

namespace thrum {
namespace {

// The trigger of a node that starts by itself; its state is whether it has fired.
class Start final : public SimpleNode<Start, bool> {
 public:
  void process(const Ports& io, Block /*block*/) noexcept override {
    io.out().set(0);
    if (!state_) io.out().fire(0, 1);
    state_ = true;
  }

  SteadyValue steady_value(std::span<const SteadyValue> /*inputs*/) const override { return 0.0F; }
};

struct Compiled {
  std::shared_ptr<const Plan> plan;
  std::vector<Value> outputs;
};

class Compiler {
 public:
  // `inputs` says what is known of each input of the patch.
  Compiler(const Patch& patch, std::vector<Value> inputs, const Nesting& nesting,
           Compilation& compilation, Program& program)
      : inputs_(std::move(inputs)),
        copies_(nesting.copies),
        compilation_(compilation),
        program_(program),
        netlist_(flatten(patch, nesting, compilation)),
        values_(netlist_.vertices.size()),
        folder_(values_, tasks_,
                nesting.prefix.empty() ? std::span(patch.inputs) : std::span<const Input>()) {}

  Compiled run() {
    const Ordering ordering = sort_netlist(netlist_);
    for (std::size_t i = 0; i < ordering.vertices.size(); ++i) {
      const Vertex& vertex = netlist_.vertices[ordering.vertices[i]];
      values_[ordering.vertices[i]] = compile(vertex);
      if (i >= ordering.reaching_output && vertex.outermost) {
        compilation_.warn(vertex.where, fmt::format("node '{}' reaches no output", vertex.path));
      }
    }

    Compiled compiled;
    std::vector<Operand> results;
    for (const int output : netlist_.outputs) {
      compiled.outputs.push_back(values_[output][0]);
      results.push_back(values_[output][0].operand);
    }
    mark_used(tasks_, results);
    create_prototypes();
    compiled.plan = std::make_shared<const Plan>(
        make_plan(std::move(tasks_), results, static_cast<int>(inputs_.size())));
    account_for(*compiled.plan);
    return compiled;
  }

 private:
  // Unused nodes are created too, so that their errors show before they are wired in.
  void create_prototypes() {
    // Above this much memory, prototypes are discarded until every node has claimed its share, so
    // that a patch over the limit is refused before the memory is in use.
    constexpr std::size_t kTrustedBytes = 128 << 20;
    for (const auto& [task, vertex] : nodes_) {
      auto prototype = create_prototype(*vertex, tasks_[task], copies_, compilation_);
      if (compilation_.claimed_bytes() <= kTrustedBytes * copies_) {
        tasks_[task].prototype = std::move(prototype);
      }
      if (tasks_[task].used.empty()) continue;
      program_.node_count += copies_;
      if (vertex->type->works_ahead) program_.works_ahead = true;
    }
    for (const auto& [task, vertex] : nodes_) {
      if (tasks_[task].prototype) continue;
      tasks_[task].prototype = create_prototype(*vertex, tasks_[task], /*copies=*/0, compilation_);
    }
  }

  void account_for(const Plan& plan) {
    for (const Plan::Step& step : plan.steps) {
      program_.step_count += step.process_lanes != nullptr ? 1 : step.count;
    }
    program_.buffer_count += copies_ * plan.buffer_count;
    compilation_.claim_memory(copies_ *
                              (plan.buffer_count * sizeof(Signal) +
                               (plan.inputs.size() + plan.outputs.size()) * sizeof(void*)));
  }

  std::vector<Value> compile(const Vertex& vertex) {
    switch (vertex.kind) {
      case Vertex::Kind::kInput: {
        Value value = inputs_[vertex.index];
        if (!value.operand.constant()) value.operand = {Operand::kPatchInput, vertex.index};
        value.per_trigger = false;
        return {value};
      }
      case Vertex::Kind::kAlias:
        return {argument(vertex.arguments[0], vertex.type->params[vertex.index], vertex.path)};
      case Vertex::Kind::kOutput:
        return {folder_.output(vertex.arguments[0].expressions[0], vertex.path)};
      case Vertex::Kind::kVoices:
        return voices(vertex);
      case Vertex::Kind::kBypassed:
        return bypassed(vertex);
      case Vertex::Kind::kNode:
        break;
    }
    return node(vertex);
  }

  Value argument(const Argument& given, const Param& param, const std::string& path) {
    if (given.fires_at_start) {
      tasks_.push_back({.path = path, .prototype = std::make_unique<Start>()});
      return {.operand = {static_cast<int>(tasks_.size()) - 1}, .is_trigger = true};
    }
    if (given.expressions.empty() || param.kind == Param::Kind::kSignalList) return {};
    return folder_.parameter(given.expressions[0], param, path);
  }

  // A value for each parameter, then for each entry of its lists.
  std::vector<Value> arguments(const Vertex& vertex) {
    const ParamList& params = vertex.type->params;
    std::vector<Value> values;
    values.reserve(params.size());
    for (std::size_t i = 0; i < params.size(); ++i) {
      values.push_back(
          argument(vertex.arguments[i], params[i], vertex.path + '.' + params[i].name));
    }
    for (std::size_t i = 0; i < params.size(); ++i) {
      if (params[i].kind != Param::Kind::kSignalList) continue;
      for (const Expression& entry : vertex.arguments[i].expressions) {
        values.push_back(folder_.parameter(entry, params[i], vertex.path + '.' + params[i].name));
      }
    }
    return values;
  }

  int add_task(const Vertex& vertex, const std::vector<Value>& inputs) {
    Task& task = tasks_.emplace_back(Task{vertex.path});
    for (const Value& input : inputs) task.inputs.push_back(input.operand);
    task.output_count = static_cast<int>(vertex.type->outputs.size());
    task.process_lanes = vertex.type->process_lanes;
    task.checks_finite = !vertex.type->always_finite;
    return static_cast<int>(tasks_.size()) - 1;
  }

  std::vector<Value> node(const Vertex& vertex) {
    const int task = add_task(vertex, arguments(vertex));
    nodes_.emplace_back(task, &vertex);
    std::vector<Value> ports;
    ports.reserve(vertex.type->outputs.size());
    for (const Port& port : vertex.type->outputs) {
      ports.push_back({{task, static_cast<int>(ports.size())}, port.is_trigger, port.per_trigger});
    }
    return ports;
  }

  // Every output is the node's first audio input, or silence.
  std::vector<Value> bypassed(const Vertex& vertex) {
    const ParamList& params = vertex.type->params;
    const std::vector<Value> inputs = arguments(vertex);
    const auto audio = std::ranges::find(params, Param::Kind::kAudio, &Param::kind);
    const Value through = audio != params.end() ? inputs[audio - params.begin()] : Value{};
    std::vector<Value> ports;
    ports.reserve(vertex.type->outputs.size());
    for (const Port& port : vertex.type->outputs) {
      ports.push_back(port.is_trigger ? Value{.is_trigger = true} : through);
    }
    return ports;
  }

  static std::vector<VoiceInput> feeds(const Vertex& vertex, const std::vector<Value>& inputs) {
    using Feed = VoiceInput::Feed;
    const std::vector<Input>& declared = vertex.patch->inputs;
    std::vector<bool> latched(inputs.size());
    if (vertex.latch == nullptr) {
      for (std::size_t i = 0; i < inputs.size(); ++i) latched[i] = inputs[i].per_trigger;
    } else {
      for (const Yaml& name : vertex.latch->list("'latch'")) {
        const auto input = std::ranges::find(declared, name.scalar("'latch'"), &Input::name);
        if (input == declared.end()) {
          name.fail(fmt::format("'{}' has no input '{}'{}", vertex.patch->path, name.text,
                                suggest(name.text, names_of(declared))));
        }
        latched[input - declared.begin()] = true;
      }
    }
    std::vector<VoiceInput> result;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      Feed feed = Feed::kFollowed;
      if (latched[i] && declared[i].type != Input::Type::kAudio) feed = Feed::kLatched;
      if (inputs[i].is_trigger) feed = Feed::kTrigger;
      if (inputs[i].operand.constant()) feed = Feed::kConstant;
      result.push_back({declared[i].name, feed});
    }
    return result;
  }

  // Gives the pool the formulas of the inputs that follow MIDI notes, if a note can start a voice.
  // Their operands become further inputs of its task.
  std::vector<NoteFormula> note_formulas(const Vertex& vertex, const std::vector<Value>& inputs,
                                         Task& pool) {
    std::vector<NoteFormula> formulas;
    std::vector<Operand> operands = pool.inputs;
    bool starts = false;
    for (int i = 0; i < std::ssize(inputs); ++i) {
      const std::vector<Piece> pieces = folder_.note_formula(inputs[i].operand);
      if (pieces.empty()) continue;
      compilation_.claim_values(pieces.size(), vertex.where);
      Task task = formula_task(vertex.path + '.' + vertex.patch->inputs[i].name, pieces, {});
      NoteFormula& formula =
          formulas.emplace_back(NoteFormula{i, std::move(task.prototype), task.output_count});
      for (const Operand& operand : task.inputs) {
        NoteFormula::Operand& added = formula.operands.emplace_back();
        added.port = static_cast<int>(operands.size());
        if (const Input* input = folder_.note_input(operand)) {
          added.input = *input;
          starts = starts || input->type == Input::Type::kTrigger;
        }
        operands.push_back(operand);
      }
    }
    if (!starts) return {};
    pool.inputs = std::move(operands);
    return formulas;
  }

  std::vector<Value> voices(const Vertex& vertex) {
    const std::vector<Value> inputs = arguments(vertex);
    const Nesting nesting{vertex.path + '.', vertex.included_by,
                          copies_ * voices_with_spares(vertex.voices)};
    const Compiled inner = with_location(vertex.where, [&] {
      return Compiler(*vertex.patch, inputs, nesting, compilation_, program_).run();
    });
    const int task = add_task(vertex, inputs);
    tasks_[task].prototype = make_voice_pool(inner.plan, feeds(vertex, inputs),
                                             note_formulas(vertex, inputs, tasks_[task]),
                                             vertex.voices, compilation_.rate());
    std::vector<Value> ports;
    ports.reserve(inner.outputs.size());
    for (const Value& output : inner.outputs) {
      ports.push_back({{task, static_cast<int>(ports.size())}, output.is_trigger});
    }
    return ports;
  }

  std::vector<Value> inputs_;
  std::size_t copies_;
  Compilation& compilation_;
  Program& program_;
  Netlist netlist_;
  std::vector<std::vector<Value>> values_;
  std::vector<Task> tasks_;
  std::vector<std::pair<int, const Vertex*>> nodes_;  // tasks that await their prototypes
  ConstantFolder folder_;
};

}  // namespace

std::shared_ptr<const Program> compile_text(std::string_view text, const std::string& path,
                                            const Registry& registry,
                                            const CompileOptions& options) {
  if (!(options.rate >= kMinRate && options.rate <= kMaxRate)) {
    throw Error(fmt::format("the rate must be {} Hz, not {}", describe({kMinRate, kMaxRate}),
                            options.rate));
  }
  Patch patch = parse_patch(text, path);
  auto program = std::make_shared<Program>();
  Compilation compilation(patch, registry, options, *program);

  std::vector<Value> inputs;
  inputs.reserve(patch.inputs.size());
  for (const Input& input : patch.inputs) {
    inputs.push_back({.operand = {Operand::kPatchInput},
                      .is_trigger = input.type == Input::Type::kTrigger,
                      .bounds = input.range,
                      .options = input.type == Input::Type::kChoice ? &input.options : nullptr});
  }
  program->plan = Compiler(patch, std::move(inputs), {}, compilation, *program).run().plan;
  compilation.check_settings_used();

  program->name = patch.name;
  program->about = patch.about;
  program->rate = options.rate;
  program->duration_seconds = patch.duration_seconds;
  program->latency_frames = program->plan->latency_frames;
  program->inputs = patch.inputs;
  program->presets = std::move(patch.presets);
  program->outputs = names_of(patch.outputs);
  return program;
}

std::shared_ptr<const Program> compile_file(const std::string& path, const Registry& registry,
                                            const CompileOptions& options) {
  check_file_size(path, kMaxPatchBytes);
  return compile_text(options.read(path), path, registry, options);
}

}  // namespace thrum
