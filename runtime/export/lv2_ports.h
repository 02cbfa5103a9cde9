// The ports of a patch as an LV2 plug-in, and their description for hosts.
#pragma once

#include <string>
#include <vector>

#include "graph/compiler/compile.h"

namespace thrum {

struct Lv2Port {
  // As the plug-in reads it: in, out, value, trigger, midi, seed, latency or freewheel.
  std::string kind;
  std::string name;
  const Input* input = nullptr;  // of a value or a trigger
  std::string symbol{};          // ASCII, and unique
  bool retired = false;          // an earlier version had it, and this one ignores it
  bool optional = false;         // the first version did not have it
};

struct Lv2Version {
  int minor = 2;  // hosts take less for an experiment
  int micro = 0;
};

// LV2 lets a new version of a plug-in add optional ports, and remove none. So the ports of the
// `earlier` version keep their indices and symbols, and new ones follow.
std::vector<Lv2Port> lv2_ports(const Program& program, std::vector<Lv2Port> earlier = {});

std::string manifest_turtle(const std::string& uri, const std::string& binary,
                            const std::string& description, const Program& program);
// With the patch's presets.
std::string plugin_turtle(const std::string& uri, const std::string& name, const Program& program,
                          const std::vector<Lv2Port>& ports, Lv2Version version);

}  // namespace thrum
