#include "editor/playback/build.h"

#include <fmt/core.h>

#include <array>

#include "base/yaml/edit/spelling.h"
#include "base/yaml/edit/tree.h"
#include "graph/patch/patch.h"

namespace thrum::editor {
namespace {

constexpr const char* kProbe = "editor_probe";
constexpr const char* kSolo = "editor_solo";

// Further channels wrap around and are averaged, as on a stereo device under `thrum play`.
Yaml in_stereo(const Yaml& outputs) {
  const std::size_t count = outputs.items.size();
  std::array<std::string, 2> sides{outputs.items[0].text, outputs.items[count > 1 ? 1 : 0].text};
  for (std::size_t i = 2; i < count; ++i) sides.at(i % 2) += " + (" + outputs.items[i].text + ')';
  if (count > 2) {
    for (std::string& side : sides) side = fmt::format("({}) / {}", side, (count + 1) / 2);
  }
  return map_of({{"left", scalar(sides[0])}, {"right", scalar(sides[1])}});
}

// A control signal may stand far from zero, which no speaker should be given.
void add_solo(Yaml& root, const std::string& probe) {
  entry(entry(root, "nodes"), kSolo) = map_of({{"type", scalar("filter")},
                                               {"mode", scalar("highpass")},
                                               {"freq", scalar("10")},
                                               {"in", scalar(probe)}});
  entry(root, "outputs") = map_of({{"out", scalar(kSolo)}});
}

// Each level hands the probe up to the one before through an extra output.
Request with_monitors(Request request, bool plots_probe) {
  std::string probe = plots_probe || request.solo ? request.probe : "";
  for (std::size_t i = request.levels.size(); i-- > 0 && (i == 0 || !probe.empty());) {
    Request::Level& level = request.levels[i];
    Yaml root = parse_yaml(level.text, level.path);
    erase(root, "layout");
    if (i == 0 && request.solo && !probe.empty()) add_solo(root, probe);
    Yaml& outputs = entry(root, "outputs");
    if (i == 0 && (plots_probe || outputs.items.size() > 2)) outputs = in_stereo(outputs);
    if (i > 0 && outputs.items.size() == 1) {
      // The node's bare name meant its only output.
      Yaml only = outputs.items[0];
      entry(outputs, "out") = std::move(only);
    }
    if (!probe.empty() && (i > 0 || plots_probe)) entry(outputs, kProbe) = scalar(probe);
    level.text = spell_document(root);
    probe = level.node + '.' + kProbe;
  }
  return request;
}

CompileOptions reading(const Request& request, CompileOptions options) {
  options.read = [&request, read = options.read](const std::string& path) {
    for (const Request::Level& level : request.levels) {
      if (level.path == path) return level.text;
    }
    return read(path);
  };
  return options;
}

}  // namespace

Build build(const Request& request, const Registry& registry, const CompileOptions& options) {
  Request playable = request;
  const CompileOptions overlaid = reading(playable, options);
  Build result;
  for (auto level = playable.levels.rbegin(); level != playable.levels.rend(); ++level) {
    Diagnosis found = diagnose(level->text, level->path, registry, overlaid);
    result.program = found.program;
    if (level == playable.levels.rbegin()) {
      result.faults = std::move(found.faults);
    } else if (!found.program) {
      result.faults.push_back(
          {"", fmt::format("in {}: {}", level->path, found.faults.at(0).cause)});
    }
    if (!result.program) return result;
    level->text = std::move(found.playable);
  }
  const auto compile_monitored = [&](bool plots_probe) {
    const Request monitored = with_monitors(playable, plots_probe);
    return compile_text(monitored.levels[0].text, monitored.levels[0].path, registry,
                        reading(monitored, options));
  };
  result.probed = !request.probe.empty();
  result.unprobed = result.program;
  try {
    if ((result.probed && request.solo) || result.program->outputs.size() > 2)
      result.unprobed = compile_monitored(false);
    result.program = result.probed ? compile_monitored(true) : result.unprobed;
  } catch (const Error&) {
    // The probe is on a node that was left out for its fault.
    if (!request.probe.empty()) return build({request.levels}, registry, options);
  }
  return result;
}

Request recording_request(const std::string& path) {
  return {
      {{path + ".yaml",
        fmt::format("thrum: {}\ninputs: {{hit: {{type: trigger}}}}\n"
                    "nodes: {{take: {{type: sample_player, trigger: hit, voices: 1, file: {}}}}}\n"
                    "outputs: {{left: take.left, right: take.right}}\n",
                    kFormatVersion, spell_scalar(path, true))}}};
}

}  // namespace thrum::editor
