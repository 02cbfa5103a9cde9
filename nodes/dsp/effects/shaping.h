// The curves of the waveshaper, and their means between samples (Parker, Zavalishin and Le Bivic,
// "Reducing the aliasing of nonlinear waveshaping using continuous-time convolution").
#pragma once

namespace thrum {

enum class ShapingCurve { kTanh, kSoft, kClip, kSine, kFold, kRectify };

inline constexpr int kMaxShapedPoints = 512;
// The arrays below hold this many more values than are used.
inline constexpr int kShapingPadding = 16;

// means[i] is the mean of the curve from points[i] to points[i + 1], for i below `count`.
void mean_of_curve(ShapingCurve curve, const double* points, int count, double* means) noexcept;

}  // namespace thrum
