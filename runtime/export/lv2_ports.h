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
};

std::vector<Lv2Port> lv2_ports(const Program& program);

// The range that a host is told, which unlike the input's has two ends.
Range lv2_range(const Input& input);

std::string manifest_turtle(const std::string& uri, const std::string& binary,
                            const std::string& description);
std::string plugin_turtle(const std::string& uri, const std::string& name, const Program& program,
                          const std::vector<Lv2Port>& ports);

}  // namespace thrum
