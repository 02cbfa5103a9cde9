// The velvet-noise variation filter's settings and draws, for the node and for its fitter
// (Fagerstrom, Schlecht and Valimaki, "One-to-Many Conversion for Percussive Samples").
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "base/random.h"
#include "nodes/dsp/filters/sparse_filter.h"

namespace thrum {

struct VelvetSettings {
  double shelf_hz = 0;        // F_c
  double shelf_db = 0;        // G_lo
  double length_seconds = 0;  // L_s
  int impulses = 0;           // M
  double decay_db = 0;        // L_dB, counted as positive
  double wet = 0;             // g_w
};

struct VelvetPreset {
  std::string_view name;
  VelvetSettings settings;
};

// Table 1. The first is the node's default.
inline constexpr std::array<VelvetPreset, 4> kVelvetPresets{{
    {"snare", {100, -5, 0.004, 8, 20, 0.2}},
    {"hihat", {50, -20, 0.030, 8, 20, 0.5}},
    {"tomtom", {75, -6, 0.002, 8, 20, 0.25}},
    {"knock", {50, -25, 0.002, 8, 20, 0.4}},
}};

// Equations 1 to 6: one impulse for each of `taps`, in order. Where they would not fit into
// `length_frames`, they stand on consecutive frames.
void draw_velvet(double length_frames, double decay_db, Random& random, std::span<Tap> taps);

}  // namespace thrum
