// What the audio thread runs: the engines of the patch and of whatever is being auditioned, faded
// in and out, with a feed for the meters.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "runtime/live/live_engine.h"

namespace thrum::editor {

// An engine with a fader. Each patch that is opened gets its own, so that it inherits nothing.
struct Deck {
  explicit Deck(double rate_hz) : rate(rate_hz), engine(rate_hz) {}

  const double rate;
  LiveEngine engine;
  std::atomic<bool> audible = true;
  std::atomic<bool> probed = false;
  std::atomic<bool> takes_midi = false;
  float gain = 1;  // the audio thread's
};

class Mixer {
 public:
  Mixer();
  ~Mixer();

  // ---- One control thread.

  void add(std::shared_ptr<Deck> deck);
  // Lets go of the decks whose engines have stopped and faded out.
  void sweep();
  // Only while nothing calls process().
  void remove(const Deck* deck);
  // What has played since the last call, in mono, or the probe if there is one.
  std::vector<float> take_samples();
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
