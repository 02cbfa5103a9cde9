// MinGW's std::filesystem::path writes narrow strings as UTF-8, but GCC 12's reads them with
// mbrtowc() in the process's locale. Thrum's binaries are linked with --wrap=mbrtowc, so that their
// own copy of the C++ library calls this, and a host's locale is neither used nor changed.
#ifdef __MINGW32__
#include <algorithm>
#include <bit>
#include <cstring>
#include <cwchar>

#include "base/os/windows/win32.h"

// Each call gives one UTF-16 unit. A character that takes two leaves its second in `state`, and its
// last byte for the next call.
extern "C" std::size_t __wrap_mbrtowc(wchar_t* unit, const char* bytes, std::size_t size,
                                      std::mbstate_t* state) {
  std::memcpy(unit, state, sizeof *unit);
  *state = {};
  if (*unit != 0) return 1;
  const std::size_t length =
      std::clamp<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes[0])), 1, size);
  const std::wstring units = thrum::os::widen({bytes, length});
  *unit = units[0];
  if (!IS_HIGH_SURROGATE(*unit)) return units.size() == 1 ? length : 1;
  std::memcpy(state, &units[1], sizeof *unit);
  return length - 1;
}
#endif
