// Turns errno into an Error.
#pragma once

#include <cerrno>
#include <system_error>

#include "base/error.h"

namespace thrum::os {

inline void check(bool succeeded) {
  if (!succeeded) throw Error(std::generic_category().message(errno));
}

}  // namespace thrum::os
