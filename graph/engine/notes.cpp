#include "graph/engine/notes.h"

#include <cmath>

namespace thrum {

float note_value(const Input& input, const Note& note) {
  const auto velocity = static_cast<float>(note.velocity / 127.0);
  if (input.type == Input::Type::kTrigger) {
    return input.note.value_or(note.key) == note.key ? velocity : 0;
  }
  const double pitch = note.key + double{note.bend_semitones};
  switch (input.from_note) {
    case Input::FromNote::kNumber:
      return static_cast<float>(pitch);
    case Input::FromNote::kFreq:
      return static_cast<float>(440 * std::exp2((pitch - 69) / 12));
    case Input::FromNote::kRatio:
      return static_cast<float>(std::exp2((pitch - 60) / 12));
    case Input::FromNote::kVelocity:
      return velocity;
    case Input::FromNote::kGate:
    case Input::FromNote::kNothing:
      break;
  }
  return 1;
}

}  // namespace thrum
