// Works out a voice's input from the voice's own note, where the wire to its pool carries only the
// latest note's value.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "graph/engine/notes.h"
#include "graph/node/node.h"

namespace thrum {

// The note that one voice plays.
class VoiceNote {
 public:
  explicit VoiceNote(const Note& note) : note_(note), bent_from_(note.bend_semitones) {}

  // Follows what concerns this note. The only voice of a pool also goes back to a key that is
  // still held.
  void follow(const NoteEvent& event, std::int64_t now, bool is_only_voice);
  // Writes what the note gives to `input` during the block.
  void write(const Input& input, Signal& out, Block block) const;

 private:
  // The part of the bend's glide that is still to come.
  float glide_left(std::int64_t now) const;

  Note note_;
  bool held_ = true;
  float bent_from_;
  int glide_frames_ = 0;
  std::int64_t glide_end_ = 0;
};

struct NoteFormula {
  struct Operand {
    int port = 0;                  // of the pool
    std::optional<Input> input{};  // if the note gives it in that port's place
  };

  int input = 0;  // of the voice
  std::shared_ptr<const Node> prototype;
  int output_count = 1;
  std::vector<Operand> operands{};
};

// One formula with its buffers, which all voices of a pool use in turn.
class NoteFormulaRunner {
 public:
  explicit NoteFormulaRunner(const NoteFormula& formula);

  // Calls read(port, signal) for each operand that the note does not give. The result lasts until
  // the next call.
  template <class Read>
  const Signal& run(const VoiceNote& note, Block block, Read read) noexcept {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      const auto& [port, input] = formula_->operands[i];
      input ? note.write(*input, signals_[i], block) : read(port, signals_[i]);
    }
    node_->process({inputs_.data(), outputs_.data()}, block);
    return *outputs_[0];
  }

 private:
  const NoteFormula* formula_;
  std::unique_ptr<Node> node_;
  std::vector<Signal> signals_;  // the operands, then the outputs
  std::vector<const Signal*> inputs_;
  std::vector<Signal*> outputs_;
};

}  // namespace thrum
