// The names and the metadata of rendered files.
#pragma once

#include <cstdint>
#include <string>

#include "base/audio/metadata.h"
#include "graph/compiler/compile.h"
#include "graph/patch/category.h"

namespace thrum {

struct HeardTake;
struct Patch;
struct TakeOptions;

// What the labels and the file need to know of a heard take. It cannot be played.
Program program_of(const HeardTake& take, const Patch& patch);

// These take the inputs' values from the defaults of `program`.

// Without an extension: TakeOptions::name_pattern with its fields filled in. Throws UsageError.
std::string name_take(const TakeOptions& options, const Program& program, int number,
                      std::uint64_t seed);

// All that it takes to render the sound again.
Metadata describe_take(const TakeOptions& options, const Program& program, std::uint64_t seed);

}  // namespace thrum
