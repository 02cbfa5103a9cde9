#include "analysis/train/torch/cpu.h"

#include <ATen/Parallel.h>
#include <dnnl.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

// Debian's LibTorch multiplies matrices with the system's BLAS, by default the slow reference one.
// The program's own definition comes first when the loader binds this name.
extern "C" __attribute__((visibility("default"))) void sgemm_(
    const char* transpose_a, const char* transpose_b, const int* m, const int* n, const int* k,
    const float* alpha, const float* a, const int* lda, const float* b, const int* ldb,
    const float* beta, float* c, const int* ldc) {
  const auto flag = [](char letter) { return letter == 'N' || letter == 'n' ? 'N' : 'T'; };
  if (*m == 0 || *n == 0) return;
  // BLAS stores by columns and oneDNN by rows, which swaps the factors.
  const dnnl_status_t status = dnnl_sgemm(flag(*transpose_b), flag(*transpose_a), *n, *m, *k,
                                          *alpha, b, *ldb, a, *lda, *beta, c, *ldc);
  if (status != dnnl_success) std::abort();  // as BLAS itself does
}

namespace thrum::train {

void prepare_cpu(int threads) {
  // A batch of a few chunks has no work for more.
  constexpr int kMaxByDefault = 8;
  const int cores = static_cast<int>(std::thread::hardware_concurrency());
  at::set_num_threads(threads > 0 ? threads : std::clamp(cores, 1, kMaxByDefault));
  // Otherwise each large tensor of each step is mapped afresh, and faults in page by page.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
}

}  // namespace thrum::train
