#include "graph/compiler/flatten.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.h"
#include "graph/compiler/bind.h"

namespace thrum {
namespace {

using Kind = Vertex::Kind;

// Each use of a sub-patch copies its formulas and file names, so a long one counts as several.
constexpr std::size_t kBytesPerValue = 64;

class Flattener {
 public:
  Flattener(Nesting nesting, Compilation& compilation)
      : nesting_(std::move(nesting)), compilation_(compilation) {}

  Netlist run(const Patch& patch) {
    const int first = expand(patch, nesting_.prefix, nullptr);
    for (std::size_t i = 0; i < patch.outputs.size(); ++i) {
      netlist_.outputs.push_back(first + static_cast<int>(patch.inputs.size() + i));
    }
    return std::move(netlist_);
  }

 private:
  // A node whose parameters can be read once every name of its patch is known.
  struct Declared {
    const Yaml* settings = nullptr;
    Vertex node;  // not added to the netlist if it is an expanded sub-patch
    int vertex = 0;
    bool expanded = false;
  };

  int add(Vertex vertex) {
    if (vertex.path.size() > kMaxPathBytes) {
      throw Error(
          vertex.where,
          fmt::format("together with the names of its enclosing sub-patches, this name is longer "
                      "than {} bytes",
                      kMaxPathBytes));
    }
    compilation_.claim_nodes(nesting_.copies, vertex.where);
    netlist_.vertices.push_back(std::move(vertex));
    return static_cast<int>(netlist_.vertices.size()) - 1;
  }

  // Adds a vertex for each input, then for each output, and returns the first. `type` is null for
  // the outermost patch; for another, the caller gives the inputs their arguments.
  int expand(const Patch& patch, const std::string& prefix, const NodeType* type) {
    if (std::ranges::find(nesting_.files, patch.path) != nesting_.files.end()) {
      std::string chain;
      for (const std::string& file : nesting_.files) chain += file + " -> ";
      throw Error("a patch cannot include itself: " + chain + patch.path);
    }
    if (nesting_.files.size() >= kMaxNesting) {
      throw Error(fmt::format("sub-patches are nested more than {} deep", kMaxNesting));
    }
    nesting_.files.push_back(patch.path);

    Scope scope(patch.path, compilation_);
    const int first = static_cast<int>(netlist_.vertices.size());
    int index = 0;
    for (const Input& input : patch.inputs) {
      const Kind kind = type != nullptr ? Kind::kAlias : Kind::kInput;
      scope.add(input.name, {.vertex = add({kind, prefix + input.name, input.where, index++, type}),
                             .input = &input});
    }
    for (const Patch::Entry& output : patch.outputs) {
      add({Kind::kOutput, prefix + "outputs." + output.name, output.where});
    }
    std::vector<Declared> nodes;
    nodes.reserve(patch.nodes.size());
    for (const Patch::Entry& node : patch.nodes) nodes.push_back(declare(node, prefix, scope));
    for (Declared& node : nodes) bind(node, scope);
    for (const Patch::Entry& output : patch.outputs) {
      Argument argument{&output.value, {scope.expression(output.value, "an output")}};
      claim(argument, output.where);
      netlist_.vertices[first + index++].arguments.push_back(std::move(argument));
    }
    nesting_.files.pop_back();
    return first;
  }

  Declared declare(const Patch::Entry& entry, const std::string& prefix, Scope& scope) {
    const std::string path = prefix + entry.name;
    const Yaml& settings = compilation_.settings_of(entry, path);
    Declared declared{&settings, {Kind::kNode, path, entry.where}};
    Vertex& node = declared.node;
    node.outermost = prefix.empty();
    if (const Yaml* bypass = settings.find("bypass");
        bypass != nullptr && bypass->flag("'bypass'")) {
      node.kind = Kind::kBypassed;
    }

    const Yaml* type = settings.find("type");
    if (type == nullptr) throw Error(entry.where, fmt::format("node '{}' needs a 'type'", path));
    if (type->scalar("'type'") == "patch") {
      declare_patch(declared, scope);
    } else {
      node.type = &find_type(*type);
      if (auto filled = with_listed_options(*node.type, settings)) {
        node.type = &compilation_.keep(std::move(*filled));
      }
      allow_keys(declared, {"type", "bypass", "about"});
    }

    if (declared.expanded) {
      const int first_output = declared.vertex + static_cast<int>(node.type->params.size());
      scope.add(entry.name, {first_output, &node.type->outputs, true});
    } else {
      declared.vertex = add(node);
      scope.add(entry.name, {declared.vertex, &node.type->outputs});
    }
    return declared;
  }

  const NodeType& find_type(const Yaml& name) const {
    if (const NodeType* type = compilation_.registry().find(name.text)) return *type;
    std::vector<std::string> known = names_of(compilation_.registry().types());
    known.emplace_back("patch");
    const std::string hint = suggest(name.text, known);
    name.fail(fmt::format("unknown node type '{}'{}", name.text,
                          hint.empty() ? "; 'thrum nodes' lists them" : hint));
  }

  static void allow_keys(const Declared& declared, std::initializer_list<std::string> common) {
    std::vector<std::string> keys = names_of(declared.node.type->params);
    keys.insert(keys.end(), common);
    declared.settings->allow_keys(
        keys, fmt::format("{} '{}'", declared.node.type->name, declared.node.path));
  }

  void declare_patch(Declared& declared, const Scope& scope) {
    Vertex& node = declared.node;
    const Yaml* file = declared.settings->find("file");
    if (file == nullptr) throw Error(node.where, fmt::format("node '{}' needs 'file'", node.path));
    with_location(file->where(), [&] {
      const SubPatch& sub = compilation_.sub_patch(scope.path(*file, /*is_patch=*/true));
      node.type = &sub.type;
      node.patch = &sub.patch;
      allow_keys(declared, {"type", "file", "voices", "latch", "preset", "bypass", "about"});
      read_preset(declared);
      read_voices(declared);
      if (node.kind != Kind::kNode) return;
      declared.vertex = expand(sub.patch, node.path + '.', node.type);
      declared.expanded = true;
    });
  }

  // The preset's values become the defaults of this one node. An input called `preset` comes first.
  void read_preset(Declared& declared) {
    Vertex& node = declared.node;
    const Patch& patch = *node.patch;
    const Yaml* name = declared.settings->find("preset");
    if (name == nullptr || std::ranges::count(patch.inputs, "preset", &Input::name) > 0) return;
    const Preset& preset = patch.presets[with_location(
        name->where(), [&] { return find_preset(patch.presets, name->scalar("'preset'")); })];
    compilation_.claim_values(preset.values.size(), node.where);
    NodeType type = *node.type;
    for (std::size_t i = 0; i < preset.values.size(); ++i) {
      if (patch.inputs[i].type == Input::Type::kTrigger) continue;
      type.params[i].default_value = preset.values[i].value_or(type.params[i].default_value);
    }
    node.type = &compilation_.keep(std::move(type));
  }

  void read_voices(Declared& declared) const {
    Vertex& node = declared.node;
    node.latch = declared.settings->find("latch");
    const Yaml* voices = declared.settings->find("voices");
    if (voices == nullptr) {
      if (node.latch != nullptr) node.latch->fail("'latch' needs 'voices'");
      return;
    }
    node.voices = fixed_number(Param::integer("voices", 1, {1, kMaxVoices}, ""), *voices);
    if (std::ranges::count(node.type->params, Param::Kind::kTrigger, &Param::kind) == 0) {
      voices->fail(
          fmt::format("'voices' starts a voice for each trigger, but '{}' has no trigger input",
                      node.patch->path));
    }
    node.included_by = nesting_.files;
    if (node.kind == Kind::kNode) node.kind = Kind::kVoices;
  }

  void bind(const Declared& declared, const Scope& scope) {
    const Vertex& node = declared.node;
    const ParamList& params = node.type->params;
    const auto value_of = [&](const Param& param) -> const Yaml* {
      // An input called `file`, say, cannot be set from outside its sub-patch.
      const bool taken = param.name == "type" || param.name == "file" || param.name == "voices" ||
                         param.name == "latch" || param.name == "bypass" || param.name == "about";
      return node.patch != nullptr && taken ? nullptr : declared.settings->find(param.name);
    };
    // With no trigger wired, a sub-patch starts as a render of it would.
    const bool starts_itself =
        node.patch != nullptr && std::ranges::none_of(params, [&](const Param& param) {
          return param.kind == Param::Kind::kTrigger && value_of(param) != nullptr;
        });
    for (std::size_t i = 0; i < params.size(); ++i) {
      Argument argument = scope.bind(params[i], value_of(params[i]), node);
      if (starts_itself && params[i].kind == Param::Kind::kTrigger) {
        argument.fires_at_start = node.patch->inputs[i].default_value != 0;
      }
      claim(argument, node.where);
      const int vertex = declared.vertex + (declared.expanded ? static_cast<int>(i) : 0);
      netlist_.vertices[vertex].arguments.push_back(std::move(argument));
    }
  }

  void claim(const Argument& argument, const Location& where) {
    std::size_t count =
        argument.table.empty() ? 0 : argument.table.size() * argument.table[0].size();
    for (const Expression& expression : argument.expressions) {
      count += expression.terms.size();
      if (expression.source != nullptr) count += expression.source->text.size() / kBytesPerValue;
    }
    for (const std::string& word : argument.words) count += 1 + word.size() / kBytesPerValue;
    compilation_.claim_values(count, where);
  }

  Nesting nesting_;
  Compilation& compilation_;
  Netlist netlist_;
};

}  // namespace

Netlist flatten(const Patch& patch, const Nesting& nesting, Compilation& compilation) {
  return Flattener(nesting, compilation).run(patch);
}

}  // namespace thrum
