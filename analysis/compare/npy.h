// Reads a table of numbers from a file that numpy.save wrote.
#pragma once

#include <string>
#include <string_view>

#include "analysis/measure/vectors.h"

namespace thrum {

// Takes versions 1 to 3, floats and integers of either byte order, and C or Fortran order. Beyond
// two axes, those of length 1 are dropped. Throws Error, naming `path`, for anything else, for an
// empty table, and for a value that is not finite. Pickled objects are refused unread.
Vectors decode_npy(std::string_view bytes, const std::string& path);

}  // namespace thrum
