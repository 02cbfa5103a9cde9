#include "graph/compiler/compilation.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/file_size.h"
#include "base/limits.h"
#include "base/text.h"

namespace thrum {
namespace {

// Each node is looked for among the settings, so their number bounds the time to compile.
constexpr std::size_t kMaxSettings = 1000;

void clear_line_numbers(Yaml& value) {
  value.line = 0;
  for (Yaml& item : value.items) clear_line_numbers(item);
  for (Yaml& key : value.keys) clear_line_numbers(key);
}

void apply_preset(std::string_view name, Patch& patch) {
  const Preset& preset =
      patch.presets[with_location({patch.path}, [&] { return find_preset(patch.presets, name); })];
  for (std::size_t i = 0; i < patch.inputs.size(); ++i) {
    patch.inputs[i].default_value = preset.values[i].value_or(patch.inputs[i].default_value);
  }
}

}  // namespace

Compilation::Compilation(Patch& patch, const Registry& registry, const CompileOptions& options,
                         Program& program)
    : registry_(registry), options_(options), program_(program), files_{patch.path} {
  program_.files.push_back(patch.path);
  warn(patch.warnings);
  constexpr std::string_view kPresetSetting = "preset=";
  const bool is_input = std::ranges::count(patch.inputs, "preset", &Input::name) > 0;
  std::optional<std::string> preset = options.preset;
  std::vector<std::string> settings;
  for (const std::string& setting : options.settings) {
    if (!is_input && setting.starts_with(kPresetSetting)) {
      preset = setting.substr(kPresetSetting.size());
    } else {
      settings.push_back(setting);
    }
  }
  if (preset) apply_preset(*preset, patch);
  for (const std::string& setting : settings) add_setting(setting, patch);
}

void Compilation::add_setting(const std::string& text, Patch& patch) {
  const Location where{fmt::format("setting '{}'", text)};
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) throw Error(where, "expected INPUT=VALUE or NODE.PARAM=VALUE");
  const std::string name(trim(std::string_view(text).substr(0, equals)));
  const std::string value(trim(std::string_view(text).substr(equals + 1)));

  const std::size_t dot = name.rfind('.');
  if (dot == std::string::npos) {
    try {
      Input& input = patch.inputs[find_input(patch.inputs, name)];
      input.default_value = input.parse(value);
      if (const std::string doubt = input.doubt(value); !doubt.empty()) warn(where, doubt);
    } catch (const Error& error) {
      throw Error(where, error.cause());
    }
    return;
  }
  const auto scalar = [file = std::make_shared<const std::string>(where.file)](std::string word) {
    return Yaml{.kind = Yaml::Kind::kScalar, .file = file, .text = std::move(word)};
  };
  settings_.push_back({name.substr(0, dot), scalar(name.substr(dot + 1)),
                       value.starts_with('[') ? parse_yaml(value, where.file) : scalar(value)});
  clear_line_numbers(settings_.back().value);
}

const Yaml& Compilation::without_inner_settings(const Yaml& node, const std::string& path) {
  const auto is_inner = [](const Yaml& key) { return key.text.find('.') != std::string::npos; };
  const Yaml* type = node.find("type");
  if (type == nullptr || type->text != "patch" || std::ranges::none_of(node.keys, is_inner))
    return node;

  Yaml& own = changed_nodes_.emplace_back(node);
  own.keys.clear();
  own.items.clear();
  const bool is_new = std::ranges::count(settings_, path, &Setting::owner) == 0;
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    Yaml key = node.keys[i];
    if (!is_inner(key)) {
      own.keys.push_back(std::move(key));
      own.items.push_back(node.items[i]);
    } else if (is_new) {
      if (settings_.size() >= kMaxSettings)
        key.fail(fmt::format("more than {} parameters of inner nodes are set", kMaxSettings));
      node.items[i].scalar(fmt::format("'{}'", key.text));
      const std::size_t dot = key.text.rfind('.');
      const std::string inner = path + '.' + key.text.substr(0, dot);
      key.text.erase(0, dot + 1);
      // Before the settings of outer patches and of the caller, which are applied later and win.
      settings_.insert(settings_.begin(), {inner, std::move(key), node.items[i], path});
    }
  }
  return own;
}

const Yaml& Compilation::settings_of(const Patch::Entry& node, const std::string& path) {
  node.value.map(fmt::format("node '{}'", node.name));
  const Yaml& own = without_inner_settings(node.value, path);
  if (settings_.empty()) return own;
  node_paths_.push_back(path);
  if (std::ranges::find(settings_, path, &Setting::node) == settings_.end()) return own;

  Yaml& changed = changed_nodes_.emplace_back(own);
  for (const Setting& setting : settings_) {
    if (setting.node != path) continue;
    if (const Yaml* old = changed.find(setting.key.text)) {
      changed.items[old - changed.items.data()] = setting.value;
    } else {
      changed.keys.push_back(setting.key);
      changed.items.push_back(setting.value);
    }
  }
  return changed;
}

void Compilation::check_settings_used() const {
  for (const Setting& setting : settings_) {
    if (std::ranges::find(node_paths_, setting.node) != node_paths_.end()) continue;
    // A sub-patch that is bypassed or dropped is never opened.
    const auto is_inside = [&](const std::string& path) {
      return path.starts_with(setting.owner + '.');
    };
    if (!setting.owner.empty() && std::ranges::none_of(node_paths_, is_inside)) continue;
    setting.key.fail(fmt::format("the patch has no node '{}'{}", setting.node,
                                 suggest(setting.node, node_paths_)));
  }
}

std::string Compilation::locate(const std::string& patch_path, const std::string& name,
                                bool is_patch) const {
  return options_.locate ? options_.locate(patch_path, name, is_patch)
                         : resolve_path(patch_path, name);
}

std::string Compilation::read(const std::string& path) {
  if (files_.insert(path).second) program_.files.push_back(path);
  return options_.read(path);
}

const SubPatch& Compilation::sub_patch(const std::string& path) {
  if (const auto found = sub_patches_.find(path); found != sub_patches_.end()) return found->second;
  check_file_size(path, kMaxPatchBytes);
  SubPatch sub{parse_patch(read(path), path), {}};
  warn(sub.patch.warnings);
  sub.type.name = "patch";
  for (const Input& input : sub.patch.inputs) sub.type.params.push_back(as_param(input));
  for (const Patch::Entry& output : sub.patch.outputs) sub.type.outputs.push_back({output.name});
  return sub_patches_.emplace(path, std::move(sub)).first->second;
}

std::shared_ptr<const void> Compilation::shared(
    const std::string& key, const std::function<std::shared_ptr<const void>()>& make) {
  std::shared_ptr<const void>& object = shared_[key];
  if (!object) object = make();
  return object;
}

void Compilation::claim_nodes(std::size_t count, const Location& where) {
  if ((nodes_ += count) > kMaxNodes) {
    throw Error(where, fmt::format("with its sub-patches and voices the patch has more than {} "
                                   "nodes",
                                   kMaxNodes));
  }
}

void Compilation::claim_values(std::size_t count, const Location& where) {
  if ((values_ += count) > kMaxExpandedValues) {
    throw Error(where, fmt::format("with its sub-patches the patch has more than {} parameters, "
                                   "table cells and terms of formulas",
                                   kMaxExpandedValues));
  }
}

void Compilation::claim_memory(std::size_t bytes) {
  if ((bytes_ += bytes) > kMaxStateBytes) {
    throw Error(fmt::format("the patch's nodes and voices need more than {} MB of memory",
                            kMaxStateBytes >> 20));
  }
}

void Compilation::warn(const Location& where, const std::string& cause) {
  const std::string message = Error(where, cause).what();
  if (warnings_.insert(message).second) program_.warnings.push_back(message);
}

void Compilation::warn(std::span<const Error> warnings) {
  for (const Error& warning : warnings) warn(warning.where(), warning.cause());
}

}  // namespace thrum
