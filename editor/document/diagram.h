// A patch seen as boxes and wires. It is read from the patch's tree, whatever faults that has, and
// is never changed: each edit gives a new one.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/files/files.h"
#include "base/yaml/yaml.h"
#include "editor/document/formula_text.h"
#include "graph/node/node_type.h"

namespace thrum::editor {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

using Positions = std::map<std::string, Point>;

// Where a wire starts.
struct Source {
  std::string box;
  std::string port;

  bool operator==(const Source&) const = default;
};

// Where a value stands, or a wire ends. An output has one parameter, with no name.
struct Slot {
  std::string box;
  std::string param{};
  int index = -1;  // in a list

  bool operator==(const Slot&) const = default;
};

struct Box {
  enum class Role { kInput, kNode, kOutput };

  // A parameter, or a wired entry of a list, that the box shows.
  struct Row {
    int param = 0;
    int index = -1;
    std::string value{};
    // These are set by lay_out_rows().
    std::vector<std::size_t> breaks{};  // where each further line of a long formula starts
    double top = 0;                     // under the first row's
    bool folded = false;                // into the row of its list
  };

  std::string id;  // the name, or "outputs.NAME"; it is the key in `layout`
  std::string name;
  Role role = Role::kNode;
  // The descriptor, with a parameter for every other key that the patch gives and, where the type
  // is unknown, a port for each that the patch uses. An input's type is "number", "trigger"...
  NodeType type{};
  bool known = true;
  bool bypassed = false;
  bool heard = false;     // it reaches an output
  std::string summary{};  // an input's default, or a sub-patch's file
  std::vector<Row> rows{};
  std::vector<std::string> files{};  // that it reads, through sub-patches too

  const Param* param(std::string_view param_name) const;
  Slot slot(int row) const { return {id, type.params[rows[row].param].name, rows[row].index}; }
  // The port that a formula means by `written`, which may be empty.
  int port(const std::string& written) const;
  // How a formula names a port.
  std::string mention(const std::string& port_name) const;
  // Whether what it gives is meant to be heard, and not to move something else.
  bool gives_sound() const;
};

// A wire, as indices into the diagram's boxes, and into their ports and rows.
struct Link {
  int from = 0;
  int port = 0;
  int to = 0;
  int row = 0;
  bool is_trigger = false;
};

// Words on the canvas: the title of a frame round some boxes or, with none, a note by itself.
struct Note {
  int index = 0;  // among the patch's `notes`
  std::string text;
  std::vector<int> around{};
  Point at{};
};

struct Diagram {
  std::vector<Box> boxes;
  std::vector<Link> wires;
  Positions layout;  // as the patch has it
  std::vector<Note> notes;
  std::unordered_map<std::string, int> index;

  const Box* find(const std::string& id) const;
  // Throws Error.
  const Box& at(const std::string& id) const;
  Source source(const Link& wire) const;
  Slot slot(const Link& wire) const { return boxes[wire.to].slot(wire.row); }
  bool is_trigger(const Mention& mention) const;
  bool is_sound(const Mention& mention) const;
  // Whether a formula gives triggers.
  bool gives_trigger(const std::string& formula) const;
};

// The node types, and the sub-patches that have been read so far.
class Catalog {
 public:
  struct SubPatch {
    NodeType type;
    bool readable = false;
    std::vector<std::string> files{};
  };

  explicit Catalog(const Registry& registry, FileReader read = read_file)
      : registry_(&registry), read_(std::move(read)) {}

  const Registry& registry() const { return *registry_; }
  const SubPatch& sub_patch(const std::string& path);
  void forget_files() { sub_patches_.clear(); }

 private:
  const Registry* registry_;
  FileReader read_;
  std::map<std::string, SubPatch> sub_patches_;
  int depth_ = 0;
};

Diagram draw_diagram(const Yaml& root, const std::string& path, Catalog& catalog);

// "inputs", "nodes" or "outputs".
std::string section_of(Box::Role role);
// What the patch says of a box, and in one of its slots; null where it says nothing.
const Yaml& settings_of(const Yaml& root, const Box& box);
const Yaml& value_of(const Yaml& root, const Box& box, const std::string& param, int index = -1);

bool takes_wire(const Param& param);
// What one value of a parameter names. An option of a choice names nothing.
std::vector<Mention> mentions_in(const Param& param, const Yaml& value);

}  // namespace thrum::editor
