#include "editor/document/layers.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/audio/audio_files.h"
#include "base/audio/audio_reader.h"
#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/excerpts.h"
#include "graph/patch/formula.h"
#include "graph/patch/patch.h"
#include "runtime/locate.h"

namespace thrum::editor {
namespace {

namespace fs = std::filesystem;

std::string name_for(const std::string& file) {
  std::string name;
  for (const char c : fs::path(file).stem().string()) {
    const bool fits = static_cast<unsigned char>(c) >= 0x80 || is_name(std::string{'a', c});
    if (fits || (!name.empty() && name.back() != '_')) name += fits ? c : '_';
  }
  if (name.ends_with('_')) name.pop_back();
  return is_name(name) ? name : !name.empty() && is_name('_' + name) ? "layer_" + name : "layer";
}

// Both return the ports that carry the layer's sound.
std::vector<std::string> set_up_patch(Draft& draft, const std::string& file, Yaml& node) {
  const Patch patch = parse_patch(read_file(file), file);
  const Catalog::SubPatch& sub = draft.catalog().sub_patch(file);
  const auto is_this_patch = [&](const std::string& other) {
    std::error_code ignored;
    return fs::equivalent(other, draft.path(), ignored);
  };
  if (is_this_patch(file) || std::ranges::any_of(sub.files, is_this_patch))
    throw Error("a patch cannot be a layer of itself; save it under another name first");
  node = map_of({{"type", scalar("patch")}, {"file", scalar(patch_name_from(draft.path(), file))}});
  for (const Input& input : patch.inputs) {
    // Those that a render fires.
    if (input.type == Input::Type::kTrigger && input.default_value > 0)
      entry(node, input.name) = scalar(main_trigger(draft));
  }
  std::vector<std::string> ports;
  for (const Port& port : sub.type.outputs) {
    if (!port.is_trigger) ports.push_back(port.name);
  }
  if (ports.empty()) throw Error(fmt::format("'{}' gives no sound", file));
  return ports;
}

std::vector<std::string> set_up_recording(Draft& draft, const std::string& file, Yaml& node) {
  const bool is_stereo = read_audio(file).channels.size() > 1;
  node = map_of({{"type", scalar("sample_player")},
                 {"file", scalar(name_from(draft.path(), file))},
                 {"trigger", scalar(main_trigger(draft))}});
  if (is_stereo) return {"left", "right"};
  return {"out"};
}

}  // namespace

bool can_be_layer(const std::string& file) {
  return has_patch_extension(file) || has_audio_extension(file);
}

std::string add_layer(Draft& draft, const std::string& file) {
  Yaml node;
  const std::vector<std::string> ports = has_patch_extension(file)
                                             ? set_up_patch(draft, file, node)
                                             : set_up_recording(draft, file, node);
  std::string name = draft.free_name(name_for(file));
  entry(draft.section("nodes"), name) = std::move(node);

  // A patch that has no sound yet takes on the layer's two channels.
  Yaml& outputs = draft.section("outputs");
  if (ports.size() == 2 && outputs.keys.size() == 1 && outputs.items[0].text == "0") {
    rename_box(draft, "outputs." + outputs.keys[0].text, "left");
    entry(draft.section("outputs"), "right") = scalar("0");
  }
  const auto diagram = draft.diagram();
  std::vector<const Box*> channels;
  for (const Box& box : diagram->boxes) {
    if (box.role == Box::Role::kOutput && !diagram->gives_trigger(box.rows[0].value))
      channels.push_back(&box);
  }
  for (std::size_t c = 0; c < channels.size(); ++c) {
    std::string sound;
    int count = 0;
    for (std::size_t p = c % ports.size(); p < ports.size(); p += channels.size(), ++count)
      sound += (count > 0 ? " + " : "") + diagram->at(name).mention(ports[p]);
    if (count > 1) sound = times(sound, std::to_string(count), true);
    // Under what is there already, and with a level to drag.
    const std::string& old = channels[c]->rows[0].value;
    set_value(draft, {channels[c]->id},
              mentions_in(old).empty() ? sound : old + " + " + times(sound, "-6 dB"));
  }
  return name;
}

}  // namespace thrum::editor
