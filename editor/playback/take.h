// A take is rendered a little ahead of the speakers, which play those very samples. So it is whole
// even if its playing is cut short, and it is the same with or without a device.
#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <thread>

#include "base/audio/audio.h"
#include "editor/playback/clip.h"
#include "editor/playback/controls.h"
#include "editor/playback/preview.h"

namespace thrum::editor {

inline constexpr double kLongestTakeSeconds = 60;

struct RecentTake {
  int number = 0;
  std::string patch_path{};
  std::uint64_t seed = 0;
  InputValues inputs{};  // every number and choice at its start, and any velocity but the usual
  std::shared_ptr<const Audio> audio{};
  std::shared_ptr<const Preview> plot{};
  bool starred = false;
  int gesture = 0;  // the replays of one drag share it, and only the last is kept
  std::weak_ptr<Clip> playing{};
};

// Up to where it has fallen 60 dB below its peak for good.
std::size_t audible_frames(const Audio& audio);

// Renders one take into a clip, on a thread of its own.
class TakeRender {
 public:
  TakeRender(RecentTake take, std::shared_ptr<const Program> program, Score score,
             std::shared_ptr<Clip> clip);
  ~TakeRender();

  int gesture() const { return gesture_; }
  void cancel() { cancelled_ = true; }
  bool cancelled() const { return cancelled_; }
  bool done() const { return done_; }

  // Once it is done. A take that failed has no audio.
  const RecentTake& take() const { return take_; }
  const std::vector<std::string>& messages() const { return messages_; }

 private:
  void run(const std::shared_ptr<const Program>& program, const Score& score, Clip& clip);

  RecentTake take_;
  const int gesture_;
  std::vector<std::string> messages_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> done_ = false;
  std::thread thread_;
};

}  // namespace thrum::editor
