#include "editor/document/diagram.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/layout/shape.h"
#include "graph/compiler/bind.h"
#include "graph/patch/patch.h"
#include "runtime/locate.h"

namespace thrum::editor {
namespace {

using Kind = Param::Kind;
using Role = Box::Role;

NodeType patch_type() {
  enum { kFile, kVoices, kLatch };
  return {
      "patch",
      "patches",
      "Plays another patch, whose inputs are its parameters.",
      {{kFile, Param::file("file", 1, "The patch to play.").required()},
       {kVoices, Param::integer("voices", 1, {1, kMaxVoices},
                                "If given, each trigger takes one of this many voices.")},
       {kLatch, Param::names("latch", kMaxChannels,
                             "The inputs whose values a voice keeps from the moment it starts.")}},
      {},
      ""};
}

bool is_word(const Yaml& value) { return value.kind == Yaml::Kind::kScalar; }

// The best guess at a key that no descriptor explains.
Param guess_param(const std::string& key, const Yaml& value, const std::string& patch_path) {
  const std::string help = "Thrum does not know this parameter, and keeps it as it is.";
  if (key == "file" || key == "files") return Param::file(key, is_word(value) ? 1 : 4096, help);
  std::error_code ignored;
  if (value.text.find('.') != std::string::npos &&
      std::filesystem::is_regular_file(resolve_path(patch_path, value.text), ignored)) {
    return Param::file(key, 1, help);
  }
  if (key == "preset" && is_word(value)) {
    return Param::choice(key, {value.text}, "One of the sub-patch's presets.").fixed();
  }
  if (key == "trigger") return Param::trigger(key, help);
  if (value.items.empty()) return Param::signal(key, Unit::kNone, 0, {}, help);
  if (value.keys.empty() && std::ranges::all_of(value.items, is_word)) {
    return Param::signal_list(key, Unit::kNone, {}, value.items.size(), help);
  }
  return Param::table(key, {}, 0, help);
}

std::string summary_of(const Param& param, const Yaml& value) {
  if (is_word(value)) {
    return param.kind == Kind::kFile ? value.text.substr(value.text.rfind('/') + 1) : value.text;
  }
  if (value.kind == Yaml::Kind::kNull) return "";
  const char* noun = param.kind == Kind::kTable  ? "row"
                     : param.kind == Kind::kFile ? "file"
                                                 : "item";
  return plural(value.items.size(), noun);
}

std::optional<Point> point_in(const Yaml& pair) {
  constexpr double kFarthest = 1e6;
  if (pair.items.size() != 2) return std::nullopt;
  const auto x = constant_value(pair.items[0].text);
  const auto y = constant_value(pair.items[1].text);
  if (!x || !y) return std::nullopt;
  return Point{std::clamp(*x, -kFarthest, kFarthest), std::clamp(*y, -kFarthest, kFarthest)};
}

class Reader {
 public:
  Reader(const Yaml& root, const std::string& path, Catalog& catalog)
      : root_(root), path_(path), catalog_(catalog) {}

  Diagram read() {
    diagram_.boxes.reserve(child(root_, "inputs").keys.size() + child(root_, "nodes").keys.size() +
                           child(root_, "outputs").keys.size());
    for (const Role role : {Role::kInput, Role::kNode, Role::kOutput}) {
      const Yaml& section = child(root_, section_of(role));
      for (std::size_t i = 0; i < section.keys.size(); ++i) {
        add(role, section.keys[i].text, section.items[i]);
      }
    }
    for (int i = 0; i < std::ssize(diagram_.boxes); ++i) add_rows(i);
    for (Box& box : diagram_.boxes) {
      if (box.role != Role::kOutput && box.type.outputs.empty()) box.type.outputs = {{"out"}};
      lay_out_rows(box);
    }
    mark_heard();
    read_layout();
    read_notes();
    return std::move(diagram_);
  }

 private:
  void add(Role role, const std::string& name, const Yaml& settings) {
    Box box{role == Role::kOutput ? "outputs." + name : name, name, role};
    if (!diagram_.index.emplace(box.id, diagram_.boxes.size()).second) return;
    if (role == Role::kNode) {
      describe_node(box, settings);
    } else if (role == Role::kOutput) {
      box.type.name = "output";
      box.type.params.push_back(Param::audio("", "What this channel plays: a wire or a formula."));
    } else {
      const std::string& type = child(settings, "type").text;
      box.type.name = type.empty() ? "number" : type;
      box.type.outputs = {{"out", child(settings, "about").text, type == "trigger"}};
      box.summary = child(settings, "default").text;
    }
    diagram_.boxes.push_back(std::move(box));
    settings_.push_back(&settings);
  }

  void describe_node(Box& box, const Yaml& settings) {
    const std::string& type = child(settings, "type").text;
    const std::string bypass = lower_case(child(settings, "bypass").text);
    box.bypassed = bypass == "true" || bypass == "yes" || bypass == "on" || bypass == "1";
    if (type == "patch") {
      describe_patch(box, child(settings, "file").text);
    } else if (const NodeType* found = catalog_.registry().find(type)) {
      box.type = *found;
      try {
        if (auto filled = with_listed_options(*found, settings)) box.type = std::move(*filled);
      } catch (const Error&) {
        // The compiler reports it.
      }
    } else {
      box.known = false;
      box.type.name = type;
    }
    for (std::size_t i = 0; i < settings.keys.size(); ++i) {
      const std::string& key = settings.keys[i].text;
      const Yaml& value = settings.items[i];
      if (key == "type" || key == "bypass" || key == "about") continue;
      if (box.param(key) == nullptr) box.type.params.push_back(guess_param(key, value, path_));
      if (box.param(key)->kind != Kind::kFile) continue;
      for (const Yaml& file : is_word(value) ? std::span(&value, 1) : std::span(value.items)) {
        box.files.push_back(locate_file(path_, file.text, type == "patch"));
      }
    }
  }

  void describe_patch(Box& box, const std::string& file) {
    box.type = patch_type();
    box.known = false;
    if (file.empty()) return;
    const Catalog::SubPatch& sub = catalog_.sub_patch(locate_file(path_, file, true));
    box.known = sub.readable;
    box.files = sub.files;
    box.type.outputs = sub.type.outputs;
    if (!sub.type.help.empty()) box.type.help = sub.type.help;
    for (const Param& param : sub.type.params) {
      const bool taken = param.name == "type" || param.name == "bypass" || param.name == "about";
      if (!taken && box.param(param.name) == nullptr) box.type.params.push_back(param);
    }
  }

  // A box shows what the patch sets, its audio inputs and its first trigger.
  void add_rows(int to) {
    Box& box = diagram_.boxes[to];
    bool has_trigger = false;
    for (int p = 0; p < std::ssize(box.type.params); ++p) {
      const Param& param = box.type.params[p];
      const Yaml& value =
          box.role == Role::kOutput ? *settings_[to] : child(*settings_[to], param.name);
      const bool first_trigger = param.kind == Kind::kTrigger && !std::exchange(has_trigger, true);
      if (value.kind == Yaml::Kind::kNull && param.kind != Kind::kAudio && !first_trigger &&
          !param.is_required) {
        continue;
      }
      box.rows.push_back({p, -1, summary_of(param, value)});
      add_wires(to, param, value);
      for (int i = 0; param.kind == Kind::kSignalList && i < std::ssize(value.items); ++i) {
        if (mentions_in(param, value.items[i]).empty()) continue;
        box.rows.push_back({p, i, value.items[i].text});
        add_wires(to, param, value.items[i]);
      }
    }
  }

  // Into the box's last row.
  void add_wires(int to, const Param& param, const Yaml& value) {
    std::vector<Link>& wires = diagram_.wires;
    const std::size_t before = wires.size();
    const std::vector<Mention> mentions = mentions_in(param, value);
    for (const Mention& mention : mentions) {
      const auto found = diagram_.index.find(mention.name);
      if (found == diagram_.index.end()) continue;
      Box& from = diagram_.boxes[found->second];
      std::vector<Port>& ports = from.type.outputs;
      const std::string name = mention.port.empty() ? "out" : mention.port;
      if (!from.known && std::ranges::find(ports, name, &Port::name) == ports.end()) {
        ports.push_back({name, "", param.kind == Kind::kTrigger && &mention == mentions.data()});
      }
      const int port = from.port(mention.port);
      const auto is_this = [&](const Link& wire) {
        return wire.from == found->second && wire.port == port;
      };
      if (std::any_of(wires.begin() + before, wires.end(), is_this)) continue;
      const int row = std::ssize(diagram_.boxes[to].rows) - 1;
      wires.push_back({found->second, port, to, row, !ports.empty() && ports[port].is_trigger});
    }
  }

  void mark_heard() {
    std::vector<std::vector<int>> sources(diagram_.boxes.size());
    for (const Link& wire : diagram_.wires) sources[wire.to].push_back(wire.from);
    std::vector<int> open;
    for (int i = 0; i < std::ssize(diagram_.boxes); ++i) {
      if (diagram_.boxes[i].role == Role::kOutput) open.push_back(i);
    }
    while (!open.empty()) {
      const int box = open.back();
      open.pop_back();
      if (std::exchange(diagram_.boxes[box].heard, true)) continue;
      open.insert(open.end(), sources[box].begin(), sources[box].end());
    }
  }

  void read_layout() {
    const Yaml& layout = child(root_, "layout");
    for (std::size_t i = 0; i < layout.keys.size(); ++i) {
      const std::optional<Point> at = point_in(layout.items[i]);
      if (at && diagram_.index.contains(layout.keys[i].text))
        diagram_.layout[layout.keys[i].text] = *at;
    }
  }

  void read_notes() {
    const std::vector<Yaml>& notes = child(root_, "notes").items;
    for (int i = 0; i < std::ssize(notes); ++i) {
      Note note{i, child(notes[i], "text").text};
      for (const Yaml& id : child(notes[i], "around").items) {
        if (diagram_.index.contains(id.text)) note.around.push_back(diagram_.index.at(id.text));
      }
      note.at = point_in(child(notes[i], "at")).value_or(Point{});
      diagram_.notes.push_back(std::move(note));
    }
  }

  const Yaml& root_;
  const std::string& path_;
  Catalog& catalog_;
  Diagram diagram_;
  std::vector<const Yaml*> settings_;  // of each box
};

}  // namespace

const Param* Box::param(std::string_view param_name) const {
  const auto found = std::ranges::find(type.params, param_name, &Param::name);
  return found != type.params.end() ? &*found : nullptr;
}

int Box::port(const std::string& written) const {
  const auto found =
      std::ranges::find(type.outputs, written.empty() ? "out" : written, &Port::name);
  return found != type.outputs.end() ? found - type.outputs.begin() : 0;
}

std::string Box::mention(const std::string& port_name) const {
  const bool implied = port_name == "out" || (known && type.outputs.size() == 1);
  return implied ? name : name + '.' + port_name;
}

bool Box::gives_sound() const {
  if (role == Role::kInput) return type.name == "audio";
  return type.category != "control" && type.name != "stored_curve";
}

const Box* Diagram::find(const std::string& id) const {
  const auto found = index.find(id);
  return found != index.end() ? &boxes[found->second] : nullptr;
}

const Box& Diagram::at(const std::string& id) const {
  if (const Box* box = find(id)) return *box;
  throw Error(fmt::format("the patch has nothing named '{}'", id));
}

Source Diagram::source(const Link& wire) const {
  return {boxes[wire.from].id, boxes[wire.from].type.outputs[wire.port].name};
}

bool Diagram::is_trigger(const Mention& mention) const {
  const Box* box = find(mention.name);
  return box != nullptr && box->type.outputs[box->port(mention.port)].is_trigger;
}

bool Diagram::is_sound(const Mention& mention) const {
  const Box* box = find(mention.name);
  return box != nullptr && box->gives_sound() && !is_trigger(mention);
}

bool Diagram::gives_trigger(const std::string& formula) const {
  return std::ranges::any_of(mentions_in(formula),
                             [&](const Mention& mention) { return is_trigger(mention); });
}

const Catalog::SubPatch& Catalog::sub_patch(const std::string& path) {
  // A patch that includes itself finds its own entry, still unreadable.
  const auto [found, fresh] = sub_patches_.try_emplace(path);
  SubPatch& sub = found->second;
  if (!fresh || depth_ >= kMaxNesting) return sub;
  ++depth_;
  try {
    const std::string bytes = read_(path);
    const Patch patch = parse_patch(bytes, path);
    const Diagram inside = draw_diagram(parse_yaml(bytes, path), path, *this);
    sub.type.help = patch.about;
    for (const Input& input : patch.inputs) sub.type.params.push_back(as_param(input));
    for (const Patch::Entry& output : patch.outputs) {
      sub.type.outputs.push_back({output.name, "", inside.gives_trigger(output.value.text)});
    }
    for (const Box& box : inside.boxes)
      sub.files.insert(sub.files.end(), box.files.begin(), box.files.end());
    std::ranges::sort(sub.files);
    sub.files.erase(std::unique(sub.files.begin(), sub.files.end()), sub.files.end());
    sub.readable = true;
  } catch (const Error&) {
    // The compiler reports it.
  }
  --depth_;
  return sub;
}

Diagram draw_diagram(const Yaml& root, const std::string& path, Catalog& catalog) {
  return Reader(root, path, catalog).read();
}

std::string section_of(Role role) {
  return role == Role::kInput ? "inputs" : role == Role::kNode ? "nodes" : "outputs";
}

const Yaml& settings_of(const Yaml& root, const Box& box) {
  return child(child(root, section_of(box.role)), box.name);
}

const Yaml& value_of(const Yaml& root, const Box& box, const std::string& param, int index) {
  static const Yaml kNothing;
  if (box.role == Role::kOutput) return settings_of(root, box);
  const Yaml& value = child(settings_of(root, box), param);
  if (index < 0) return value;
  return index < std::ssize(value.items) ? value.items[index] : kNothing;
}

bool takes_wire(const Param& param) {
  return param.kind <= Kind::kTrigger || param.kind == Kind::kSignalList ||
         (param.kind == Kind::kChoice && !param.is_fixed);
}

std::vector<Mention> mentions_in(const Param& param, const Yaml& value) {
  const bool is_formula =
      param.kind <= Kind::kInteger || param.kind == Kind::kSignalList ||
      (param.kind == Kind::kChoice && std::ranges::count(param.options, value.text) == 0);
  return is_formula && is_word(value) ? mentions_in(value.text) : std::vector<Mention>{};
}

}  // namespace thrum::editor
