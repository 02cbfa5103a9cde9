// Which SIMD instructions the kernels use. By default it is the widest that the processor has.
#pragma once

#include <string_view>

namespace thrum {

// Keeps the whole process to `widest` or narrower: avx512, avx2, sse4 or scalar. Call it before any
// kernel runs. Returns false for another name.
bool limit_simd(std::string_view widest);

}  // namespace thrum
