// Audio held in memory.
#pragma once

#include <cstddef>
#include <vector>

namespace thrum {

struct Audio {
  double rate = 0;
  std::vector<std::vector<float>> channels;

  std::size_t frames() const { return channels.empty() ? 0 : channels[0].size(); }
  double seconds() const { return frames() / rate; }

  // The mean of the channels.
  std::vector<float> mono() const {
    std::vector<float> mean(frames());
    for (const std::vector<float>& channel : channels) {
      for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += channel[i] / channels.size();
    }
    return mean;
  }
};

}  // namespace thrum
