// A signal as the filter kernels read it.
#pragma once

namespace thrum {

// Sample i is data[i & mask], so a mask of 0 makes a constant. The data are aligned to 64 bytes
// and padded to 16 samples.
struct MaskedSignal {
  const float* data;
  int mask;
};

}  // namespace thrum
