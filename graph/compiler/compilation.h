// What all the parts of one compilation share: files, sub-patches, settings and budgets.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "graph/compiler/compile.h"
#include "graph/patch/patch.h"

namespace thrum {

// A patch used as a node: its inputs are the parameters of `type`.
struct SubPatch {
  Patch patch;
  NodeType type;
};

class Compilation {
 public:
  // Takes the preset and the settings of inputs into `patch`. Files and warnings are noted in
  // `program`.
  Compilation(Patch& patch, const Registry& registry, const CompileOptions& options,
              Program& program);

  const Registry& registry() const { return registry_; }
  double rate() const { return options_.rate; }

  std::string locate(const std::string& patch_path, const std::string& name, bool is_patch) const;
  std::string read(const std::string& path);
  const SubPatch& sub_patch(const std::string& path);
  const NodeType& keep(NodeType type) { return types_.emplace_back(std::move(type)); }
  std::shared_ptr<const void> shared(const std::string& key,
                                     const std::function<std::shared_ptr<const void>()>& make);

  // A node's type and parameters, with the settings that name it applied. A sub-patch's keys of
  // the form NODE.PARAM become settings of the nodes inside it.
  const Yaml& settings_of(const Patch::Entry& node, const std::string& path);
  // Throws Error if a setting named no node.
  void check_settings_used() const;

  // These throw Error when the whole patch would pass a limit.
  void claim_nodes(std::size_t count, const Location& where);
  void claim_values(std::size_t count, const Location& where);
  void claim_memory(std::size_t bytes);
  std::size_t claimed_bytes() const { return bytes_; }

  // Says each thing once, however often its sub-patch is used.
  void warn(const Location& where, const std::string& cause);
  void warn(std::span<const Error> warnings);

 private:
  struct Setting {
    std::string node;
    Yaml key;
    Yaml value;
    std::string owner{};  // the sub-patch's node that gave it, if one did
  };

  void add_setting(const std::string& text, Patch& patch);
  const Yaml& without_inner_settings(const Yaml& node, const std::string& path);

  const Registry& registry_;
  const CompileOptions& options_;
  Program& program_;
  std::set<std::string> files_;
  std::set<std::string> warnings_;
  std::map<std::string, SubPatch> sub_patches_;
  std::map<std::string, std::shared_ptr<const void>> shared_;
  std::vector<Setting> settings_;
  std::deque<NodeType> types_;
  std::deque<Yaml> changed_nodes_;
  std::vector<std::string> node_paths_;  // kept only while there are settings to match
  std::size_t nodes_ = 0;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace thrum
