// One run of `thrum play`, from opening the device to the closing fade.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace thrum::cli {

struct PlayFlags {
  std::string patch;
  bool watch = false;
  std::optional<std::string> midi;
  std::string device;
  std::vector<std::string> settings;
  std::optional<std::string> score;
  std::uint64_t seed = 0;
  std::optional<double> rate;
  int block_frames = 256;
  std::optional<double> duration_seconds;
  bool list = false;
};

// Returns when the sound is over or after Ctrl-C. Throws Error if it cannot start or the MIDI port
// goes away, and ends the process with status 1 if the audio device does.
void play_patch(const PlayFlags& flags);

}  // namespace thrum::cli
