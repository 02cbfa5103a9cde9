#include "graph/engine/note_formula.h"

#include <algorithm>

namespace thrum {

float VoiceNote::glide_left(std::int64_t now) const {
  return now < glide_end_ ? static_cast<float>(glide_end_ - now) / glide_frames_ : 0;
}

void VoiceNote::follow(const NoteEvent& event, std::int64_t now, bool is_only_voice) {
  using Action = Note::Action;
  const Note& note = event.note;
  if (note.action == Action::kBend && note.channel == note_.channel) {
    bent_from_ = note_.bend_semitones + (bent_from_ - note_.bend_semitones) * glide_left(now);
    note_.bend_semitones = note.bend_semitones;
    glide_frames_ = event.ramp_frames;
    glide_end_ = now + glide_frames_;
  } else if (note.action == Action::kResume && is_only_voice) {
    const std::uint8_t velocity = note_.velocity;
    *this = VoiceNote(note);
    note_.velocity = velocity;
  } else if (note.action == Action::kAllOff ||
             (note.action == Action::kOff && note.same_key(note_))) {
    held_ = false;
  }
}

void VoiceNote::write(const Input& input, Signal& out, Block block) const {
  const auto value_of = [&](const Note& note) {
    const float value =
        held_ || input.from_note != Input::FromNote::kGate ? note_value(input, note) : 0;
    return static_cast<float>(std::clamp<double>(value, input.range.min, input.range.max));
  };
  const float target = value_of(note_);
  if (block.clock >= glide_end_) return out.set(target);
  Note before = note_;
  before.bend_semitones = bent_from_;
  const float distance = value_of(before) - target;
  float* samples = out.write();
  for (int i = 0; i < block.frames; ++i)
    samples[i] = target + distance * glide_left(block.clock + i);
}

NoteFormulaRunner::NoteFormulaRunner(const NoteFormula& formula)
    : formula_(&formula),
      node_(formula.prototype->clone()),
      signals_(formula.operands.size() + formula.output_count) {
  for (Signal& signal : signals_) {
    if (inputs_.size() < formula.operands.size()) {
      inputs_.push_back(&signal);
    } else {
      outputs_.push_back(&signal);
    }
  }
}

}  // namespace thrum
