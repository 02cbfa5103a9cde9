// Names the file in the errors that the system gives while it is written.
#pragma once

#include <string>

#include "base/error.h"

namespace thrum {

template <class Work>
auto while_writing(const std::string& path, Work work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error("cannot write '" + path + "': " + error.what());
  }
}

}  // namespace thrum
