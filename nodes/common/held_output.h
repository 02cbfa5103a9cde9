// Writes a control output piece by piece, and keeps it a constant for as long as its value does not
// change.
#pragma once

#include <algorithm>

#include "graph/node/signal.h"

namespace thrum {

// The pieces must cover the block in order.
class HeldOutput {
 public:
  explicit HeldOutput(Signal& out) : out_(out) {}

  void hold(int begin, int end, float value) {
    if (begin == 0) {
      out_.set(value);
    } else if (!out_.constant() || out_[0] != value) {
      std::fill_n(write_from(begin) + begin, end - begin, value);
    }
  }

  // The block's samples; the caller fills a piece from `begin`.
  float* write_from(int begin) {
    if (begin > 0 && out_.constant()) {
      const float held = out_[0];
      std::fill_n(out_.write(), begin, held);
    }
    return out_.write();
  }

 private:
  Signal& out_;
};

}  // namespace thrum
