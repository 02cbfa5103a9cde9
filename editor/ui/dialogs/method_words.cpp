#include "editor/ui/dialogs/method_words.h"

#include <array>

namespace thrum::editor {
namespace {

constexpr auto kWords = std::to_array<MethodWords>({
    {"fit auto", "", "Try them for me",
     "Tries the methods that suit this sound, and lets you hear each beside the original."},
    {"fit modal", "Hits", "Ringing object",
     "For glass, metal, wood and bells. You can then change its size, damping and hardness."},
    {"fit velvet", "Hits", "One take, varied",
     "For a single knock, step or drum hit. Plays your recording, a little different each time."},
    {"fit dictionary", "Hits", "Blend of takes",
     "For five takes or more. Composes new hits from them, and morphs between sets of takes."},
    {"fit atoms", "Textures", "Bed and scattered hits",
     "For fire, rain, water and applause. Rebuilds it from noise and small impacts, with none of "
     "the recording."},
    {"fit concatenative", "Textures", "Endless reshuffle",
     "For any ambience. Plays pieces of your recording in ever new orders."},
    {"fit texture", "Textures", "Sound-alike texture",
     "For dense, steady sounds. Makes new sound of the same grain, with none of the recording."},
    {"fit gesture", "Any sound", "Sketch in noise and tones",
     "For cries, whooshes, blasts, runs of events and engines. Small, and new each time."},
    {"fit sms", "Any sound", "Stretch and retune",
     "For sounds with a pitch. Changes their speed and pitch apart, and can freeze them."},
    {"match", "Any sound", "Match a recording",
     "Searches the library's patches and their inputs for this sound. The result is a few lines "
     "that you can edit, with none of the recording."},
    {"train noiseband", "Trained, in minutes", "Follow a drawn curve",
     "Learns how the sound changes with loudness, or with a curve that you draw, and then plays "
     "any other curve."},
    {"train specsingan", "Trained, in minutes", "Learn from one take",
     "Learns one short sound, and makes new takes of it."},
    {"train wavegan", "Trained, in minutes", "Learn from many takes",
     "Learns folders of takes, and makes a new take of any folder at each hit."},
    {"train hifi-wavegan", "Trained, in minutes", "Learn from many, slower",
     "The same, trained against more critics, which takes longer."},
    {"fit modal --residue noise", nullptr, "Ringing object, no audio file", ""},
    {"fit velvet --preset knock", nullptr, "One take, varied as a knock", ""},
    {"fit velvet --method eq", nullptr, "One take, varied in tone", ""},
});

}  // namespace

std::span<const MethodWords> method_words() { return kWords; }

QString candidate_title(const QString& method) {
  for (const QString& name : {method, method.section(' ', 0, 0)}) {
    for (const MethodWords& words : kWords) {
      if (words.command == "fit " + name) return words.title;
    }
  }
  return method;
}

}  // namespace thrum::editor
