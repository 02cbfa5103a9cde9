#include "editor/document/excerpts.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "base/yaml/edit/spelling.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/layout/arrange.h"
#include "editor/document/library_files.h"
#include "editor/document/wiring.h"
#include "graph/patch/formula.h"
#include "graph/patch/patch.h"
#include "runtime/locate.h"

namespace thrum::editor {
namespace {

namespace fs = std::filesystem;
using Role = Box::Role;

// With the links among its folders followed, since ".." leads elsewhere through a link.
fs::path real_folder(const std::string& file) {
  std::error_code error;
  const fs::path folder = fs::absolute(file).parent_path();
  const fs::path real = fs::weakly_canonical(folder, error);
  return error ? folder : real;
}

void rename_files(Draft& draft,
                  const std::function<std::string(const std::string&, bool is_patch)>& rename) {
  const auto diagram = draft.diagram();
  for (const Box& box : diagram->boxes) {
    for (const Param& param : box.type.params) {
      if (param.kind != Param::Kind::kFile ||
          settings_of(draft.root(), box).find(param.name) == nullptr)
        continue;
      Yaml& value = draft.value(box, param.name);
      for (Yaml& file : value.items.empty() ? std::span(&value, 1) : std::span(value.items)) {
        // The name of a library patch holds wherever the patch goes.
        const bool listed =
            box.type.name == "patch" && locate_file(draft.path(), file.text, true) !=
                                            locate_file(draft.path(), file.text, false);
        if (!file.text.empty() && !listed) file.text = rename(file.text, box.type.name == "patch");
      }
    }
  }
}

void rename_mentions(Draft& draft, const std::function<std::string(const Mention&)>& rename) {
  draft.edit_formulas([&](const Box& /*box*/, const Param& /*param*/, const std::string& formula) {
    return replace_mentions(formula, rename);
  });
}

Draft excerpt_of(Draft& draft, const std::set<std::string>& ids, const Positions& positions) {
  Draft excerpt(map_of({{"thrum", scalar(std::to_string(kFormatVersion))}}), draft.path(),
                draft.catalog());
  for (const Box& box : draft.diagram()->boxes) {
    if (ids.contains(box.id) && box.role != Role::kOutput)
      excerpt.settings(box) = settings_of(draft.root(), box);
  }
  place_boxes(excerpt, positions);
  return excerpt;
}

Yaml parse_excerpt(const std::string& text) {
  Yaml root = parse_yaml(text, "the pasted text");
  const auto is_node = [](const Yaml& value) { return value.find("type") != nullptr; };
  if (!root.keys.empty() && std::ranges::all_of(root.items, is_node))
    return map_of({{"nodes", root}});
  if (child(root, "nodes").keys.empty() && child(root, "inputs").keys.empty()) {
    throw Error("there are no nodes to paste");
  }
  erase(root, "outputs");
  return root;
}

// A wire that leaves the group and comes back would make the sub-patch feed itself.
void check_closed(const Diagram& diagram, const std::set<std::string>& inside) {
  std::set<int> fed;
  for (bool grew = true; std::exchange(grew, false);) {
    for (const Link& wire : diagram.wires) {
      const bool enters = inside.contains(diagram.boxes[wire.to].id);
      if (enters && fed.contains(wire.from)) {
        throw Error(fmt::format("'{}' lies between the selected nodes; select it too",
                                diagram.boxes[wire.from].name));
      }
      if (!enters && (fed.contains(wire.from) || inside.contains(diagram.boxes[wire.from].id))) {
        grew = fed.insert(wire.to).second || grew;
      }
    }
  }
}

Yaml input_for(const Yaml& root, const Box& source, int port) {
  if (source.role != Role::kInput) {
    return map_of({{"type", scalar(source.type.outputs[port].is_trigger ? "trigger" : "audio")}});
  }
  return settings_of(root, source);
}

}  // namespace

std::string name_from(const std::string& patch_path, const std::string& file) {
  return (real_folder(file) / fs::path(file).filename())
      .lexically_relative(real_folder(patch_path));
}

std::string patch_name_from(const std::string& patch_path, const std::string& file) {
  const std::string listed = library_name(file);
  std::error_code ignored;
  const bool is_found =
      !listed.empty() && fs::equivalent(locate_file(patch_path, listed, true), file, ignored);
  return is_found ? listed : name_from(patch_path, file);
}

void rebase_files(Draft& draft, const std::string& new_path) {
  if (real_folder(draft.path()) == real_folder(new_path)) return;
  rename_files(draft, [&](const std::string& name, bool is_patch) {
    if (name.starts_with('/')) return name;
    const std::string file = resolve_path(draft.path(), name);
    return is_patch ? patch_name_from(new_path, file) : name_from(new_path, file);
  });
}

std::string copy_boxes(Draft& draft, const std::vector<std::string>& ids,
                       const Positions& positions) {
  Draft excerpt = excerpt_of(draft, {ids.begin(), ids.end()}, positions);
  rename_files(excerpt, [&](const std::string& name, bool /*is_patch*/) {
    return fs::absolute(resolve_path(draft.path(), name)).string();
  });
  erase(excerpt.change(), "thrum");
  return spell_document(excerpt.root());
}

Positions paste_boxes(Draft& draft, const std::string& text, Point at) {
  Draft excerpt(parse_excerpt(text), draft.path(), draft.catalog());
  const auto before = draft.diagram();
  const auto pasted = excerpt.diagram();
  std::map<std::string, std::string> names;
  for (const Box& box : pasted->boxes) {
    const std::string name = names[box.name] = draft.free_name(box.name);
    entry(draft.section(section_of(box.role)), name);
  }
  rename_files(excerpt, [&](const std::string& name, bool is_patch) {
    if (!name.starts_with('/')) return name;
    return is_patch ? patch_name_from(draft.path(), name) : name_from(draft.path(), name);
  });
  excerpt.edit_formulas([&](const Box& box, const Param& param, const std::string& formula) {
    // In a node of an unknown type, a strange word may be an option and not a wire.
    const std::string kept = without_wires(*pasted, param, formula, [&](const Mention& mention) {
      return box.known && mention.name != "pi" && !names.contains(mention.name) &&
             before->find(mention.name) == nullptr;
    });
    if (param.kind == Param::Kind::kTrigger && kept != formula && !pasted->gives_trigger(kept) &&
        !before->gives_trigger(kept)) {
      return std::string();
    }
    return replace_mentions(kept, [&](Mention mention) {
      if (names.contains(mention.name)) mention.name = names[mention.name];
      return mention.text();
    });
  });

  const Positions places = arrange(*pasted, pasted->layout);
  Point corner = places.begin()->second;
  for (const auto& [id, place] : places)
    corner = {std::min(corner.x, place.x), std::min(corner.y, place.y)};
  Positions result;
  for (const Box& box : pasted->boxes) {
    entry(draft.section(section_of(box.role)), names[box.name]) = settings_of(excerpt.root(), box);
    const Point place = places.at(box.id);
    result[names[box.name]] = {at.x + place.x - corner.x, at.y + place.y - corner.y};
  }
  return result;
}

Group group_boxes(Draft& draft, const std::vector<std::string>& ids, const std::string& path,
                  const Positions& positions) {
  const auto diagram = draft.diagram();
  std::set<std::string> inside(ids.begin(), ids.end());
  std::erase_if(inside, [&](const std::string& id) { return diagram->at(id).role != Role::kNode; });
  if (inside.empty()) throw Error("select the nodes to group");
  check_closed(*diagram, inside);

  std::string stem = fs::path(path).stem();
  std::ranges::replace_if(
      stem, [](char c) { return c == ' ' || c == '-'; }, '_');
  const std::string name = draft.free_name(is_name(stem) ? stem : "group");
  Yaml node = map_of({{"type", scalar("patch")}, {"file", scalar(name_from(draft.path(), path))}});
  Draft sub = excerpt_of(draft, inside, positions);

  // Each port whose wires cross the group's edge becomes an input or an output.
  std::map<std::pair<int, int>, std::string> crossings;
  for (const Link& wire : diagram->wires) {
    const Box& from = diagram->boxes[wire.from];
    const bool leaves = inside.contains(from.id);
    if (leaves == inside.contains(diagram->boxes[wire.to].id) ||
        crossings.contains({wire.from, wire.port}))
      continue;
    const std::string mention = from.mention(from.type.outputs[wire.port].name);
    std::string wish = mention;
    std::ranges::replace(wish, '.', '_');
    for (const char* taken : {"type", "file", "voices", "latch", "bypass", "about"}) {
      if (!leaves && wish == taken) wish += "_in";
    }
    const Role role = leaves ? Role::kOutput : Role::kInput;
    const std::string end = crossings[{wire.from, wire.port}] = sub.free_name(wish, role);
    entry(sub.section(section_of(role)), end) =
        leaves ? scalar(mention) : input_for(draft.root(), from, wire.port);
    if (!leaves) entry(node, end) = scalar(mention);
  }
  if (sub.root().find("outputs") == nullptr)
    throw Error("wire one of the selected nodes to something outside them first");

  const auto across = [&](const Mention& mention, bool from_inside, const std::string& prefix) {
    const Box* box = diagram->find(mention.name);
    if (box == nullptr || inside.contains(box->id) != from_inside) return mention.text();
    const auto end = crossings.find({diagram->index.at(box->id), box->port(mention.port)});
    return end != crossings.end() ? prefix + end->second : mention.text();
  };
  rename_mentions(sub, [&](const Mention& mention) { return across(mention, false, ""); });
  rebase_files(sub, path);

  rename_mentions(draft, [&](const Mention& mention) { return across(mention, true, name + '.'); });
  remove_boxes(draft, {inside.begin(), inside.end()});
  entry(draft.section("nodes"), name) = std::move(node);
  return {name, spell_document(sub.root())};
}

}  // namespace thrum::editor
