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

bool is_note(const TimedMessage& message) { return (message.bytes[0] & 0xE0) == 0x80; }
bool is_note_on(const TimedMessage& message) {
  return (message.bytes[0] & 0xF0) == 0x90 && message.bytes[2] > 0;
}
int key_of(const TimedMessage& message) {
  return (message.bytes[0] & 0x0F) << 7 | message.bytes[1];
}
constexpr int kKeys = 16 * 128;

// Where two notes of one key overlap, the second's start ends the first. The first's own note-off
// would then cut the second short, and is dropped.
void drop_overtaken_note_offs(std::vector<TimedMessage>& messages) {
  std::vector<int> depths(kKeys);
  std::vector<TimedMessage*> overtaken(kKeys);
  for (TimedMessage& message : messages) {
    if (!is_note(message)) continue;
    int& depth = depths[key_of(message)];
    TimedMessage*& earlier = overtaken[key_of(message)];
    if (is_note_on(message)) {
      ++depth;
      earlier = nullptr;
    } else if (depth > 0) {
      if (earlier != nullptr) earlier->bytes = {};
      earlier = --depth > 0 ? &message : nullptr;
    }
  }
}

// Files list the messages of one tick in any order. A note that ends as another starts is not
// legato, so its note-off goes before the tick's first note-on.
void end_notes_first(std::vector<TimedMessage>& messages) {
  std::vector<double> started(kKeys, -1);
  for (auto tick = messages.begin(); tick != messages.end();) {
    const double now = tick->seconds;
    const auto end =
        std::find_if(tick, messages.end(), [&](const TimedMessage& m) { return m.seconds != now; });
    auto next = std::find_if(tick, end, is_note_on);
    std::vector<TimedMessage> later;
    for (auto message = next; message != end; ++message) {
      if (is_note_on(*message)) started[key_of(*message)] = now;
      if (is_note(*message) && started[key_of(*message)] != now) {
        *next++ = *message;
      } else {
        later.push_back(*message);
      }
    }
    std::ranges::copy(later, next);
    tick = end;
  }
}

Score play_midi(std::vector<TimedMessage> messages, const std::string& path,
                std::span<const Input> inputs, double rate) {
  drop_overtaken_note_offs(messages);
  end_notes_first(messages);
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
