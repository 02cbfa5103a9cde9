// wavegan_bench MODEL: the least CPU milliseconds of a take on oneDNN and on LibTorch, on one
// thread, and the decibels by which they differ. tests/bench/wavegan.py runs it.
#include "nodes/neural/wavegan/wavegan.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "../plain_wavegan.h"
#include "analysis/train/torch/cpu.h"
#include "base/files/files.h"
#include "tests/support/measure.h"

namespace {

constexpr int kRounds = 15;
constexpr int kTakesInRound = 2;

double milliseconds(const std::function<void()>& make) {
  const std::clock_t start = std::clock();
  for (int i = 0; i < kTakesInRound; ++i) make();
  return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / kTakesInRound;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace thrum;
  if (argc != 2) return 2;
#ifndef THRUM_STOCK_LIBTORCH
  train::prepare_cpu(1);
#endif
  const TensorFile file = decode_tensors(read_file(argv[1]), argv[1]);
  const auto model = load_wavegan(file);
  const auto maker = model->maker();
  const auto plain = test::plain_wavegan(file);
  const TakeRequest request{.seed = 1};
  // LibTorch is handed its noise ready made.
  const wavegan::Batch batch = test::batch_for(wavegan::Shape::read(file), request);
  const double error_db = -test::snr_db(maker->make(request), plain(batch));
  std::vector<double> ours;
  std::vector<double> theirs;
  for (int round = 0; round < kRounds; ++round) {
    ours.push_back(milliseconds([&] { maker->make(request); }));
    theirs.push_back(milliseconds([&] { plain(batch); }));
  }
  fmt::print("{} {} {}\n", std::ranges::min(ours), std::ranges::min(theirs), error_db);
  return 0;
}
