// Frequency scales on which bands are spaced evenly.
#pragma once

#include <vector>

namespace thrum {

// ERB is that of Glasberg and Moore (1990), and Bark that of Traunmueller (1990).
enum class BandScale { kErb, kBark, kLog, kLinear };

// The bands + 1 edges, in Hz, of bands that are equally wide on `scale`.
std::vector<double> band_edges(BandScale scale, int bands, double low_hz, double high_hz);

}  // namespace thrum
