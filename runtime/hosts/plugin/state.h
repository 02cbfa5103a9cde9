// What a session stores of a plug-in: its parameters' values, as text that a zero byte ends.
// Parameters and options go by name, so a state outlives edits to the patch.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "runtime/hosts/plugin/parameters.h"

namespace thrum::plugin {

// Moves some of the bytes to or from a host's stream, and returns how many: 0 or less if it cannot.
using Transfer = std::function<std::int64_t(std::span<char>)>;

// Throws Error.
void write_state(std::span<const Parameter> parameters, std::span<const double> values,
                 const Transfer& write);

// A value for each parameter: its default, if the state has none that suits it. Throws Error.
std::vector<double> read_state(std::span<const Parameter> parameters, const Transfer& read);

}  // namespace thrum::plugin
