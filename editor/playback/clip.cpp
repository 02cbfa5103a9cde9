#include "editor/playback/clip.h"

#include <algorithm>

#include "runtime/live/hot_swap.h"

namespace thrum::editor {

Clip::Clip(double rate, std::int64_t max_frames)
    : rate_(rate), blocks_(max_frames / kBlockFrames + 1) {}

void Clip::append(std::span<const float* const> channels, std::int64_t frames) {
  const std::int64_t start = written_;
  frames = std::min(frames, std::ssize(blocks_) * kBlockFrames - start);
  const float* right = channels[channels.size() > 1 ? 1 : 0];
  for (std::int64_t i = 0; i < frames; ++i) {
    std::unique_ptr<Block>& block = blocks_[(start + i) / kBlockFrames];
    if (!block) block = std::make_unique<Block>();
    (*block)[(start + i) % kBlockFrames] = {channels[0][i], right[i]};
  }
  written_ = start + frames;
}

void Clip::play(float* left, float* right, int frames) noexcept {
  const bool finished = finished_;
  const bool cut = cut_;
  const std::int64_t start = played_;
  const std::int64_t count =
      cut && start == 0 ? 0 : std::min<std::int64_t>(frames, written_ - start);
  const float step = cut ? 1 / (kCrossfadeSeconds * rate_) : 0;
  for (std::int64_t i = 0; i < count; ++i) {
    const auto& frame = (*blocks_[(start + i) / kBlockFrames])[(start + i) % kBlockFrames];
    gain_ = std::max(0.0F, gain_ - step);
    left[i] += gain_ * frame[0];
    right[i] += gain_ * frame[1];
  }
  played_ = start + count;
  if (gain_ == 0 || (count < frames && (finished || cut))) ended_ = true;
}

}  // namespace thrum::editor
