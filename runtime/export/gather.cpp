// File names are replaced in a patch's own text, so that its comments and layout survive.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/text.h"
#include "base/yaml/edit/spelling.h"
#include "graph/patch/patch.h"
#include "nodes/registry.h"
#include "runtime/export/files.h"
#include "runtime/locate.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

std::vector<const Yaml*> file_names_in(const Yaml& node) {
  const Yaml* type = node.find("type");
  std::vector<const Yaml*> names;
  const auto add = [&](const Yaml* value) {
    if (value == nullptr) return;
    if (value->kind == Yaml::Kind::kScalar) names.push_back(value);
    for (const Yaml& item : value->items) names.push_back(&item);
  };
  if (type != nullptr && type->text == "patch") add(node.find("file"));
  if (const NodeType* known = type != nullptr ? builtin_nodes().find(type->text) : nullptr) {
    for (const Param& param : known->params) {
      if (param.kind == Param::Kind::kFile) add(node.find(param.name));
    }
  }
  return names;
}

// The first byte of a scalar in `text`, and its length.
std::pair<std::size_t, std::size_t> byte_range_of(const Yaml& scalar, std::string_view text) {
  std::size_t start = 0;
  for (int line = 1; line < scalar.line; ++line) start = text.find('\n', start) + 1;
  start += scalar.column - 1;
  while (start < text.size() && (text[start] == '&' || text[start] == '!')) {  // an anchor or a tag
    start = text.find_first_not_of(" \n", text.find_first_of(" \n", start));
  }
  const std::string_view rest = text.substr(std::min(start, text.size()));
  if (rest.starts_with('"') || rest.starts_with('\'')) {
    std::size_t end = 1;
    for (; end < rest.size(); ++end) {
      const bool escape = rest[0] == '"' ? rest[end] == '\\' : rest.substr(end, 2) == "''";
      if (!escape && rest[end] == rest[0]) break;
      end += escape ? 1 : 0;
    }
    return {start, end + 1};
  }
  if (!rest.starts_with(scalar.text)) scalar.fail("to export it, write this name on one line");
  return {start, scalar.text.size()};
}

class Gatherer {
 public:
  Gatherer(const std::string& path, const Feedback& feedback)
      : feedback_(feedback), root_(identity(path).parent_path()) {
    visit(path, true);
    for (auto& [source, file] : found_) {
      const fs::path inside = source.lexically_relative(root_);  // empty on another drive
      if (!inside.empty() && *inside.begin() != ".." && claim(inside)) file.place = inside;
    }
    // In the order of the patch, so that the result does not depend on where the sources lie.
    for (File* file : in_order_) {
      const fs::path name = fs::path(file->path).filename();
      for (int copy = 1; file->place.empty(); ++copy) {
        const fs::path place = fs::path(outside_folder()) /
                               (name.stem().string() + (copy > 1 ? fmt::format("-{}", copy) : "") +
                                name.extension().string());
        if (claim(place)) file->place = place;
      }
    }
  }

  void add_to(Gathered& gathered) const {
    gathered.patch = in_order_.front()->place.generic_string();
    for (const File* file : in_order_) {
      gathered.files[file->place.generic_string()] = rewritten(*file);
      gathered.sources.push_back(file->path);
    }
  }

 private:
  struct File {
    std::string path;
    std::string bytes;
    bool is_patch = false;
    std::vector<std::pair<Yaml, const File*>> names{};
    fs::path place{};
  };

  // A link to a file keeps its own name and folder, from which its names are resolved.
  static fs::path identity(const std::string& path) {
    const fs::path full = fs::absolute(path);
    return fs::weakly_canonical(full.parent_path()) / full.filename();
  }

  // Reserves a path in the export, ignoring case as some file systems do. False if it is taken.
  bool claim(const fs::path& place) {
    return taken_.insert(lower_case(place.generic_string())).second;
  }

  std::string outside_folder() const { return taken_.contains("files") ? "files-2" : "files"; }

  const File* visit(const std::string& path, bool is_patch) {
    const auto [entry, is_new] = found_.try_emplace(identity(path));
    File& file = entry->second;
    if (is_new) {
      file.path = path;
      file.bytes = read_file(path);
      in_order_.push_back(&file);
    }
    if (!is_patch || file.is_patch) return &file;
    file.is_patch = true;
    for (const Patch::Entry& node : parse_patch(file.bytes, path).nodes) {
      for (const Yaml* name : file_names_in(node.value)) {
        const bool names_patch = node.value.find("type")->text == "patch";
        const std::string named = locate_file(path, name->text, names_patch);
        // The patch compiles, so only a bypassed node can name what is not there.
        if (std::error_code ignored; !fs::is_regular_file(named, ignored)) {
          feedback_.warn(
              Error(name->where(), fmt::format("'{}' is missing, and left out", named)).what());
          continue;
        }
        const File* target = visit(named, names_patch);
        file.names.emplace_back(*name, target);
      }
    }
    return &file;
  }

  static std::string rewritten(const File& file) {
    std::string text;
    // Keyed by byte range, since YAML aliases name one scalar several times; the last comes first.
    std::map<std::pair<std::size_t, std::size_t>, std::string, std::greater<>> changes;
    for (const auto& [name, target] : file.names) {
      if (resolve_path(file.place.string(), name.text) == target->place.generic_string()) continue;
      if (text.empty()) text = decode_text(file.bytes, file.path);
      const fs::path folder = file.place.parent_path();
      changes[byte_range_of(name, text)] =
          spell_scalar(target->place.lexically_relative(folder).generic_string(), true, '"');
    }
    for (const auto& [place, name] : changes) text.replace(place.first, place.second, name);
    return changes.empty() ? file.bytes : text;
  }

  const Feedback& feedback_;
  fs::path root_;
  std::map<fs::path, File> found_;
  std::vector<File*> in_order_;
  std::set<std::string> taken_;
};

}  // namespace

Gathered gather(const std::string& path, const Feedback& feedback) {
  Gathered gathered{.program = compile_file(path, builtin_nodes(), {.locate = locate_or_suggest}),
                    .patch = ""};
  for (const std::string& warning : gathered.program->warnings) feedback.warn(warning);
  Gatherer(path, feedback).add_to(gathered);
  // Compiling from the gathered files alone shows that none is missing.
  compile_file(gathered.patch, builtin_nodes(), {.read = [&](const std::string& name) {
                 const auto file = gathered.files.find(name);
                 if (file != gathered.files.end()) return file->second;
                 throw Error(fmt::format("'{}' cannot be taken into an export", name));
               }});
  return gathered;
}

}  // namespace thrum
