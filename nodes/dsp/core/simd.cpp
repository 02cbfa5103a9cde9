#include "nodes/dsp/core/simd.h"

#include <hwy/targets.h>

namespace thrum {

bool limit_simd(std::string_view widest) {
  // The lower a target's bit, the better the target.
  if (widest == "avx2") {
    hwy::DisableTargets(HWY_AVX2 - 1);
  } else if (widest == "sse4") {
    hwy::DisableTargets(HWY_SSE4 - 1);
  } else if (widest == "scalar") {
    hwy::DisableTargets(HWY_EMU128 - 1);
  } else {
    return widest == "avx512";
  }
  return true;
}

}  // namespace thrum
