// Picks the reader for a score, and turns MIDI messages into events.
#include "runtime/score/score.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/files/file_size.h"
#include "base/files/files.h"
#include "base/text.h"
#include "runtime/score/csv_score.h"
#include "runtime/score/midi_file.h"
#include "runtime/score/midi_map.h"

namespace thrum {
namespace {

constexpr double kControllerGlideSeconds = 0.01;

Score play_midi(const std::vector<TimedMessage>& messages, const std::string& path,
                std::span<const Input> inputs, double rate) {
  MidiMap map(inputs, static_cast<int>(kControllerGlideSeconds * rate));
  Score score;
  for (const TimedMessage& message : messages) {
    for (Event event : map.translate(message.bytes)) {
      if (message.seconds > kMaxRenderSeconds || score.events.size() == kMaxScoreEvents) {
        throw Error({path}, fmt::format("a score may last {} hours and hold {} events",
                                        kMaxRenderSeconds / 3600, kMaxScoreEvents));
      }
      event.frame = std::llround(message.seconds * rate);
      // Controllers at the very start set the scene, and must not bend the first note.
      if (event.frame == 0) event.ramp_frames = 0;
      score.events.push_back(event);
    }
  }
  return score;
}

}  // namespace

Score parse_score(std::string_view bytes, const std::string& path, std::span<const Input> inputs,
                  double rate) {
  if (bytes.empty()) throw Error({path}, "the score is empty");
  const std::string name = lower_case(path);
  const bool is_midi = looks_like_midi(bytes) || name.ends_with(".mid") || name.ends_with(".midi");
  Score score = is_midi ? play_midi(parse_midi_file(bytes, path), path, inputs, rate)
                        : parse_csv_score(decode_text(bytes, path), path, inputs, rate);
  std::ranges::stable_sort(score.events, {}, &Event::frame);
  if (score.events.empty()) {
    score.warnings.push_back(path + ": the score holds no events for this patch's inputs");
  }
  return score;
}

Score read_score(const std::string& path, std::span<const Input> inputs, double rate) {
  check_file_size(path, kMaxScoreBytes);
  return parse_score(read_file(path), path, inputs, rate);
}

Score default_score(std::span<const Input> inputs) {
  Score score;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (inputs[i].type != Input::Type::kTrigger) continue;
    score.events.push_back({0, static_cast<int>(i), static_cast<float>(inputs[i].default_value)});
  }
  return score;
}

}  // namespace thrum
