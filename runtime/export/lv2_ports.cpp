// Users' text enters Turtle only through literal().
#include "runtime/export/lv2_ports.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "runtime/hosts/plugin/parameters.h"
#include "runtime/offline/audio_feed.h"

namespace thrum {
namespace {

using Type = Input::Type;

constexpr std::string_view kPrefixes = R"(@prefix atom: <http://lv2plug.in/ns/ext/atom#> .
@prefix doap: <http://usefulinc.com/ns/doap#> .
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix midi: <http://lv2plug.in/ns/ext/midi#> .
@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .
@prefix pset: <http://lv2plug.in/ns/ext/presets#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix units: <http://lv2plug.in/ns/extensions/units#> .
@prefix urid: <http://lv2plug.in/ns/ext/urid#> .

)";

std::string literal(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const bool control = static_cast<unsigned char>(c) < ' ' || c == 0x7F;
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += control ? fmt::format("\\u{:04X}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

// Turtle takes digits alone for an integer, which validators hold against a control port.
std::string number(double value) {
  const std::string text = fmt::format("{}", static_cast<float>(std::clamp(value, -3e38, 3e38)));
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string limits(double default_value, Range range) {
  return fmt::format("    lv2:default {} ;\n    lv2:minimum {} ;\n    lv2:maximum {} ;\n",
                     number(default_value), number(range.min), number(range.max));
}

std::string properties(std::string_view list) {
  return fmt::format("    lv2:portProperty {} ;\n", list);
}

std::string describe_input(const Input& input) {
  const Range range = plugin::host_range(input);
  std::string text = limits(input.type == Type::kTrigger ? 0 : input.default_value, range);
  if (!input.about.empty()) text += fmt::format("    rdfs:comment {} ;\n", literal(input.about));
  if (input.type == Type::kTrigger) return text + properties("pprops:trigger");
  if (input.type == Type::kChoice) {
    for (std::size_t i = 0; i < input.options.size(); ++i) {
      text += fmt::format("    lv2:scalePoint [ rdfs:label {} ; rdf:value {}.0 ] ;\n",
                          literal(input.options[i]), i);
    }
    return text + properties("lv2:integer , lv2:enumeration");
  }
  if (input.unit == Unit::kHertz) text += "    units:unit units:hz ;\n";
  if (input.unit == Unit::kSeconds) text += "    units:unit units:s ;\n";
  if (input.unit == Unit::kGain) text += "    units:unit units:coef ;\n";
  if (plugin::is_logarithmic(range)) text += properties("pprops:logarithmic");
  return text;
}

std::string describe_port(const Lv2Port& port) {
  if (port.kind == "in") return "    a lv2:InputPort , lv2:AudioPort ;\n";
  if (port.kind == "out") return "    a lv2:OutputPort , lv2:AudioPort ;\n";
  if (port.kind == "midi") {
    return "    a lv2:InputPort , atom:AtomPort ;\n    atom:bufferType atom:Sequence ;\n"
           "    atom:supports midi:MidiEvent ;\n    lv2:designation lv2:control ;\n" +
           properties("lv2:connectionOptional");
  }
  if (port.kind == "latency") {
    return "    a lv2:OutputPort , lv2:ControlPort ;\n    lv2:designation lv2:latency ;\n"
           "    units:unit units:frame ;\n" +
           limits(0, {0, 192000}) +
           properties("lv2:reportsLatency , lv2:integer , pprops:notOnGUI");
  }
  const std::string control = "    a lv2:InputPort , lv2:ControlPort ;\n";
  if (port.kind == "freewheel") {
    return control + "    lv2:designation lv2:freeWheeling ;\n" + limits(0, {0, 1}) +
           properties("lv2:toggled , pprops:notOnGUI");
  }
  if (port.retired) return control + limits(0, {0, 1}) + properties("pprops:notOnGUI");
  if (port.input != nullptr) return control + describe_input(*port.input);
  return control + "    rdfs:comment \"Picks the random draws. A change starts afresh.\" ;\n" +
         limits(0, {0, 9999}) + properties("lv2:integer , pprops:causesArtifacts");
}

// Non-ASCII letters become their bytes in hexadecimal, so a symbol depends on its own name alone.
std::string ascii(const std::string& name) {
  std::string symbol;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    symbol += byte < 0x80 ? std::string(1, c) : fmt::format("_{:02x}", byte);
  }
  return symbol;
}

std::vector<Lv2Port> needed_ports(const Program& program) {
  std::vector<Lv2Port> ports;
  for (const Input& input : program.inputs) {
    const char* control = input.type == Type::kTrigger ? "trigger" : "value";
    ports.push_back({input.type == Type::kAudio ? "in" : control, input.name, &input});
  }
  for (const std::string& output : program.outputs) ports.push_back({"out", output});
  if (std::ranges::any_of(program.inputs, plugin::takes_midi)) ports.push_back({"midi", "midi"});
  ports.push_back({"seed", "seed"});
  ports.push_back({"latency", "latency"});
  if (program.works_ahead) ports.push_back({"freewheel", "freewheel"});
  return ports;
}

// The start of a preset's description, which the manifest repeats.
std::string preset_head(const std::string& uri, const Preset& preset) {
  std::string name;
  for (const char c : preset.name) {
    const auto byte = static_cast<unsigned char>(c);
    name +=
        byte < 0x80 && std::isalnum(byte) != 0 ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return fmt::format(
      "\n<{}{}preset-{}>\n  a pset:Preset ;\n  lv2:appliesTo <{}> ;\n  rdfs:label {}", uri,
      uri.find('#') == std::string::npos ? '#' : '-', name, uri, literal(preset.name));
}

std::string describe_preset(const std::string& uri, const Preset& preset, const Program& program,
                            const std::vector<Lv2Port>& ports) {
  std::string text = preset_head(uri, preset);
  for (const Lv2Port& port : ports) {
    if (port.kind != "value" || port.retired) continue;
    if (const auto value = preset.values[port.input - program.inputs.data()]) {
      text += fmt::format(" ;\n  lv2:port [ lv2:symbol \"{}\" ; pset:value {} ]", port.symbol,
                          number(*value));
    }
  }
  return text + " .\n";
}

}  // namespace

std::vector<Lv2Port> lv2_ports(const Program& program, std::vector<Lv2Port> earlier) {
  std::vector<Lv2Port> ports = std::move(earlier);
  const auto kept = std::ssize(ports);
  for (Lv2Port& port : ports) port.retired = true;
  for (const Lv2Port& needed : needed_ports(program)) {
    const auto same = std::find_if(ports.begin(), ports.begin() + kept, [&](const Lv2Port& port) {
      return port.kind == needed.kind && port.name == needed.name;
    });
    (same != ports.begin() + kept ? *same : ports.emplace_back()) = needed;
  }
  std::set<std::string> symbols;
  bool past_latency = false;  // the last port that every first version has
  for (Lv2Port& port : ports) {
    port.optional = past_latency;
    past_latency = past_latency || port.kind == "latency";
    port.symbol = ascii(port.name);
    while (!symbols.insert(port.symbol).second) port.symbol += '_';
  }
  return ports;
}

std::string manifest_turtle(const std::string& uri, const std::string& binary,
                            const std::string& description, const Program& program) {
  std::string text =
      fmt::format("{}<{}>\n  a lv2:Plugin ;\n  lv2:binary <{}> ;\n  rdfs:seeAlso <{}> .\n",
                  kPrefixes, uri, binary, description);
  for (const Preset& preset : program.presets) {
    text += fmt::format("{} ;\n  rdfs:seeAlso <{}> .\n", preset_head(uri, preset), description);
  }
  return text;
}

std::string plugin_turtle(const std::string& uri, const std::string& name, const Program& program,
                          const std::vector<Lv2Port>& ports, Lv2Version version) {
  const bool played = std::ranges::count(ports, "midi", &Lv2Port::kind) > 0;
  const char* kind = played ? " , lv2:InstrumentPlugin" : " , lv2:GeneratorPlugin";
  std::string text = fmt::format("{}<{}>\n  a lv2:Plugin{} ;\n  doap:name {} ;\n", kPrefixes, uri,
                                 count_audio_inputs(program) > 0 ? "" : kind, literal(name));
  if (!program.about.empty()) text += fmt::format("  rdfs:comment {} ;\n", literal(program.about));
  text += fmt::format("  lv2:minorVersion {} ;\n  lv2:microVersion {} ;\n", version.minor,
                      version.micro);
  text += "  lv2:optionalFeature lv2:hardRTCapable , urid:map ;\n  lv2:port";
  for (std::size_t i = 0; i < ports.size(); ++i) {
    text += fmt::format(
        " [\n{}{}    lv2:index {} ;\n    lv2:symbol \"{}\" ;\n    lv2:name {}\n  ] {}",
        describe_port(ports[i]), ports[i].optional ? properties("lv2:connectionOptional") : "", i,
        ports[i].symbol, literal(ports[i].name), i + 1 < ports.size() ? "," : ".\n");
  }
  for (const Preset& preset : program.presets) text += describe_preset(uri, preset, program, ports);
  return text;
}

}  // namespace thrum
