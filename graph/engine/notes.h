// MIDI notes on their way to voices.
//
// A patch's inputs are monophonic: they hold the latest note. So that each voice can have a note of
// its own, the events that set those inputs also say what happened to which key. The instance lists
// that for each block, and its voice pools read the list beside their wires.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/patch/input.h"

namespace thrum {

struct Note {
  enum class Action : std::uint8_t {
    kNone,
    kOn,
    kOff,
    kBend,    // of every note on the channel
    kResume,  // a later note has ended, and this one is the latest again
    kAllOff,
  };

  Action action = Action::kNone;
  std::uint8_t channel = 0;
  std::uint8_t key = 0;
  std::uint8_t velocity = 0;
  float bend_semitones = 0;

  bool same_key(const Note& other) const { return channel == other.channel && key == other.key; }
};

// What a held note gives an input: a trigger's velocity, which is 0 if the trigger is for another
// key, or the number that `midi:` asks for.
float note_value(const Input& input, const Note& note);

struct NoteEvent {
  int frame = 0;  // in the block
  int ramp_frames = 0;
  Note note;
};

// A node that plays notes.
class NoteListener {
 public:
  // Before each block, `events` will hold that block's notes in order. Returns false if they mean
  // nothing to this node.
  virtual bool listen_to(const std::vector<NoteEvent>& events) = 0;

 protected:
  ~NoteListener() = default;
};

}  // namespace thrum
