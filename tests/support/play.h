// Plays a patch written in a test.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "graph/engine/instance.h"

namespace thrum::test {

using Samples = std::vector<float>;

struct Cue {
  std::int64_t frame;
  std::string input;
  float value = 1;
};

struct Playing {
  double rate = 48000;
  int block = 256;  // 0 draws each block's length at random
  std::uint64_t seed = 0;
  std::vector<Cue> cues{};                     // sorted; nothing else fires a trigger
  std::vector<Samples> audio{};                // for the audio inputs; padded with silence
  std::map<std::string, std::string> files{};  // by name; other names are read from disk
  RenderMode render_mode = RenderMode::kOffline;
};

// `text` is a patch without its "thrum: 1" line.
std::shared_ptr<const Program> compile_patch(const std::string& text, const Playing& how = {});

// The message with which `text` fails to compile, or "" if it compiles.
std::string compile_error(const std::string& text, const Playing& how = {});

// The next `frames` frames of each output.
std::vector<Samples> play(Instance& instance, int frames, const Playing& how = {});
std::vector<Samples> play(const std::string& text, int frames, const Playing& how = {});

// Plays one node, given as the inside of a flow mapping ("type: filter, in: source"), in a patch
// with the audio input `source`, the trigger `hit` and the number `knob`.
Samples play_node(const std::string& node, int frames, const Playing& how = {},
                  const std::string& port = "out");

}  // namespace thrum::test
