// The node that plays a sub-patch with `voices`.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "graph/engine/note_formula.h"
#include "graph/engine/plan.h"

namespace thrum {

struct VoiceInput {
  enum class Feed {
    kConstant,  // folded into the plan
    kTrigger,   // takes a voice
    kLatched,   // a voice keeps the value at its start
    kFollowed,
  };

  std::string name;
  Feed feed = Feed::kFollowed;
};

// A stolen voice fades while the trigger that stole it already plays, so there are spares.
int voices_with_spares(int voices);

// The node's inputs and outputs are those of `plan`; the operands of `formulas` follow its inputs.
// With formulas, each MIDI note starts a voice of its own.
std::unique_ptr<Node> make_voice_pool(std::shared_ptr<const Plan> plan,
                                      std::vector<VoiceInput> inputs,
                                      std::vector<NoteFormula> formulas, int voices, double rate);

}  // namespace thrum
