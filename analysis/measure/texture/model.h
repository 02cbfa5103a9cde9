// The whole texture model for a periodic sound of one length: from its spectrum to its statistics,
// and from the slopes of a loss back to a gradient.
#pragma once

#include <vector>

#include "analysis/measure/texture/cochlea.h"
#include "analysis/measure/texture/envelopes.h"
#include "analysis/measure/texture/peaks.h"
#include "analysis/measure/texture/texture_statistics.h"

namespace thrum::texture {

class Model {
 public:
  // `frames` is even, and counts envelope frames.
  explicit Model(int frames);

  // The size of a sound's spectrum.
  int bins() const { return fine_edges_.back(); }
  // Fine band i is the bins from fine_edges()[i] up to the next.
  const std::vector<int>& fine_edges() const { return fine_edges_; }

  TextureStatistics measure(std::span<const Bin> sound, TextureStatistics::Set set);

  // For the sound that was last measured, and once for each measurement.
  void gradient(std::span<const Bin> sound, const TextureStatistics& measured,
                const TextureStatistics& slopes, std::span<Bin> out);

 private:
  std::vector<int> fine_edges_;
  Cochlea cochlea_;
  EnvelopeStatistics envelopes_;
  Peaks peaks_;
};

// The statistics of one period of a sound at TextureStatistics::kRate, whose length is an even
// multiple of kSamplesPerFrame.
TextureStatistics measure_period(std::span<const float> period, TextureStatistics::Set set);

}  // namespace thrum::texture
