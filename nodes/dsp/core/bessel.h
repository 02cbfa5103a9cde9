// The function behind Kaiser's window.
#pragma once

namespace thrum {

// The Bessel function I0 of the square root of `square`, by its series. std::cyl_bessel_i would
// add a tenth of a second to loading a patch.
inline double bessel_of_root(double square) {
  double sum = 1;
  double term = 1;
  for (int k = 1; term > 1e-9 * sum; ++k) {
    term *= square / (4 * k * k);
    sum += term;
  }
  return sum;
}

}  // namespace thrum
