// The names and the metadata of rendered files.
#pragma once

#include <cstdint>
#include <string>

#include "base/audio/metadata.h"
#include "graph/compiler/compile.h"

namespace thrum {

struct TakeOptions;

// Whether it is shaped like a CatID of the Universal Category System, such as GLASImpt.
bool is_ucs_id(std::string_view text);

// These take the inputs' values from the defaults of `program`.

// Without an extension: TakeOptions::name_pattern with its fields filled in. Throws UsageError.
std::string name_take(const TakeOptions& options, const Program& program, int number,
                      std::uint64_t seed);

// All that it takes to render the sound again.
Metadata describe_take(const TakeOptions& options, const Program& program, std::uint64_t seed);

}  // namespace thrum
