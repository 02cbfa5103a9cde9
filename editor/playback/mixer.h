// What the audio thread runs: the takes that are sounding, and the engines of the patch and of
// whatever is being auditioned, faded in and out, with a feed for the meters.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "editor/playback/clip.h"
#include "editor/playback/monitor.h"
#include "runtime/live/live_engine.h"

namespace thrum::editor {

// An engine with a fader. Each patch that is opened gets its own, so that it inherits nothing.
struct Deck {
  explicit Deck(double rate_hz) : rate(rate_hz), engine(rate_hz) {}

  const double rate;
  LiveEngine engine;
  std::atomic<bool> audible = true;
  std::atomic<bool> live = true;  // else takes play in its place
  std::atomic<bool> loaded = false;
  std::atomic<bool> probed = false;
  std::atomic<bool> recorded = false;
  bool retired = false;  // the control thread's

  // The audio thread's.
  float gain = 1;
  bool begun = false;
};

class Mixer {
 public:
  Mixer();
  ~Mixer();

  Monitor& monitor();

  // ---- Any thread but the audio thread.

  void add(std::shared_ptr<Clip> clip);
  // Fades out all but the newest few.
  void cut_clips(std::size_t keep = 0);

  // ---- One control thread.

  void add(std::shared_ptr<Deck> deck);
  // Lets go of the decks and clips that have ended.
  void sweep();
  // These two only while nothing calls process().
  void remove_retired_decks();
  void remove_cut_clips();
  // What has played since the last call, in mono, or the probe if there is one.
  std::vector<float> take_samples();
  // Appends what the recorded decks have played since the last call, with left and right in turn.
  // If the caller has been away so long that some was lost, `samples` is emptied instead.
  void drain_recording(std::vector<float>& samples);
  std::array<float, 2> drain_peaks();
  // Hands over, once more, each MIDI message that has come since the last call.
  void echo_midi(const std::function<void(std::span<const std::uint8_t>)>& take);

  // ---- One MIDI thread.

  void send_midi(std::span<const std::uint8_t> message) noexcept;

  // ---- The audio thread. `out` has one or two channels.

  void process(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum::editor
