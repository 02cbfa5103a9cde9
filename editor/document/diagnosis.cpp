// After each error the box that it points into is replaced by a harmless one with the same ports,
// so that the boxes wired to it are still checked, and the compiler is run again.
#include "editor/document/diagnosis.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/yaml/edit/rewrite.h"
#include "base/yaml/edit/spelling.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "graph/patch/formula.h"
#include "graph/patch/patch.h"

namespace thrum::editor {
namespace {

using Role = Box::Role;

constexpr std::size_t kMaxFaults = 50;
// A stand-in is a sub-patch whose "path" is this mark and then its whole text.
constexpr std::string_view kStandIn = "/stand-in/";

// The last key that does not come after `where`, or null.
const Yaml* key_at(const Yaml& map, const Location& where) {
  const Yaml* found = nullptr;
  for (const Yaml& key : map.keys) {
    if (std::pair(key.line, key.column) <= std::pair(where.line, where.column)) found = &key;
  }
  return found;
}

Yaml stand_in(const Box& box, const Yaml& settings) {
  if (box.role == Role::kOutput) return scalar("0");
  if (box.role == Role::kInput) {
    if (box.type.name == "trigger") return map_of({{"type", scalar("trigger")}});
    const Yaml& options = child(settings, "options");
    if (options.items.empty()) return map_of();
    return map_of({{"type", scalar("choice")}, {"options", list_of({options.items[0]})}});
  }
  Yaml outputs = map_of();
  // No formula divides by zero at such a number.
  for (const Port& port : box.type.outputs)
    entry(outputs, port.name) = scalar(port.is_trigger ? "t" : "0.7319");
  const std::string text =
      fmt::format("{{thrum: {}, inputs: {{t: {{type: trigger, default: 0}}}}, outputs: {}}}",
                  kFormatVersion, spell_flow(outputs));
  return map_of({{"type", scalar("patch")}, {"file", scalar(std::string(kStandIn) + text)}});
}

class FaultFinder {
 public:
  FaultFinder(const std::string& text, const std::string& path, const Registry& registry,
              const CompileOptions& options)
      : path_(path), options_(options), catalog_(registry, options.read), now_{text, {}} {
    options_.read = [read = options.read](const std::string& file) {
      return file.starts_with(kStandIn) ? file.substr(kStandIn.size()) : read(file);
    };
  }

  Diagnosis run() {
    while (result_.faults.size() < kMaxFaults) {
      try {
        result_.program = compile_text(now_.text, path_, catalog_.registry(), options_);
        break;
      } catch (const Error& error) {
        if (!note_and_mend(error)) return std::move(result_);
      }
    }
    if (result_.program && !result_.faults.empty()) leave_out_faults();
    if (result_.faults.empty()) result_.playable = now_.text;
    return std::move(result_);
  }

 private:
  bool has_fault(const std::string& id) const {
    return std::ranges::count(result_.faults, id, &Fault::box) > 0;
  }

  const Box* box_at(const Location& where) const {
    if (where.file != path_) {
      const auto reader = std::ranges::find_if(diagram_->boxes, [&](const Box& box) {
        return !has_fault(box.id) && std::ranges::count(box.files, where.file) > 0;
      });
      return reader != diagram_->boxes.end() ? &*reader : nullptr;
    }
    const Yaml* section = key_at(now_.root, where);
    const Yaml* key = section != nullptr ? key_at(child(now_.root, section->text), where) : nullptr;
    if (key == nullptr) return nullptr;
    if (section->text == "outputs") return diagram_->find("outputs." + key->text);
    return section->text == "nodes" || section->text == "inputs" ? diagram_->find(key->text)
                                                                 : nullptr;
  }

  // Returns whether it is worth compiling again.
  bool note_and_mend(const Error& error) {
    const Location& where = error.where();
    const bool own = where.file == path_;
    const bool first = result_.faults.empty();
    Fault fault{"", own ? error.cause() : error.what(), own && first ? where.line : 0};
    try {
      if (first) {
        now_.root = parse_yaml(now_.text, path_);
        original_ = now_;
        diagram_ = std::make_shared<const Diagram>(draw_diagram(now_.root, path_, catalog_));
      }
      const Box* box = box_at(where);
      if (box != nullptr && has_fault(box->id)) return false;
      if (box != nullptr) fault.box = box->id;
      result_.faults.push_back(fault);
      const Yaml mended = mend(box, where);
      if (same(mended, now_.root)) return false;
      now_ = rewrite(now_, mended, path_);
      return true;
    } catch (const Error&) {
      if (result_.faults.empty()) result_.faults.push_back(fault);
      return false;
    }
  }

  Yaml mend(const Box* box, const Location& where) const {
    Yaml root = now_.root;
    if (box != nullptr) {
      Yaml& section = entry(root, section_of(box->role));
      entry(section, box->name) = stand_in(*box, settings_of(root, *box));
      if (!is_name(box->name)) erase(section, box->name);
    } else if (const Yaml* key = where.file == path_ ? key_at(now_.root, where) : nullptr) {
      const std::string& name = key->text;
      if (name != "thrum" && name != "inputs" && name != "nodes" && name != "outputs")
        erase(root, name);
    }
    return root;
  }

  // A node that was just added may lack its file, say. That should not stop the rest being heard.
  void leave_out_faults() {
    result_.program = nullptr;
    std::vector<std::string> ids;
    for (const Fault& fault : result_.faults) {
      if (fault.box.empty() || diagram_->at(fault.box).heard) return;
      ids.push_back(fault.box);
    }
    for (const Box& box : diagram_->boxes) {
      if (box.role == Role::kNode && !box.heard && !has_fault(box.id)) ids.push_back(box.id);
    }
    try {
      Draft draft(original_.root, path_, catalog_, diagram_);
      remove_boxes(draft, ids);
      result_.playable = spell_document(draft.root());
      result_.program = compile_text(result_.playable, path_, catalog_.registry(), options_);
    } catch (const Error&) {
      result_.playable.clear();
    }
  }

  const std::string& path_;
  CompileOptions options_;
  Catalog catalog_;
  ParsedText original_;
  ParsedText now_;
  std::shared_ptr<const Diagram> diagram_;
  Diagnosis result_;
};

}  // namespace

Diagnosis diagnose(const std::string& text, const std::string& path, const Registry& registry,
                   const CompileOptions& options) {
  return FaultFinder(text, path, registry, options).run();
}

}  // namespace thrum::editor
