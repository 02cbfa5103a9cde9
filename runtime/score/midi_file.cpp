// Reads each track into ticks, merges the tracks, then applies the tempo map.
#include "runtime/score/midi_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "runtime/score/score.h"

namespace thrum {
namespace {

enum { kSysex = 0xF0, kSysexEscape = 0xF7, kMeta = 0xFF };
enum { kEndOfTrack = 0x2F, kSetTempo = 0x51 };

constexpr std::uint32_t kDefaultQuarterMicroseconds = 500'000;

// Bytes of the file, read from the front. Nothing is read past their end.
class Reader {
 public:
  Reader(std::string_view bytes, const std::string& path, std::size_t offset = 0)
      : rest_(bytes), path_(path), offset_(offset) {}

  bool empty() const { return rest_.empty(); }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error({path_}, fmt::format("{} (at byte {})", cause, offset_));
  }

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) fail("the MIDI file is cut short");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    offset_ += size;
    return taken;
  }

  Reader part(std::size_t size) {
    const std::size_t start = offset_;
    return {take(size), path_, start};
  }

  // Big-endian.
  std::uint32_t number(int size) {
    std::uint32_t value = 0;
    for (const unsigned char byte : take(size)) value = value << 8 | byte;
    return value;
  }

  std::uint32_t variable_number() {
    std::uint32_t value = 0;
    for (int i = 0; i < 4; ++i) {
      const std::uint32_t byte = number(1);
      value = value << 7 | (byte & 0x7F);
      if (byte < 0x80) return value;
    }
    fail("the MIDI file is damaged: a number runs past four bytes");
  }

 private:
  std::string_view rest_;
  const std::string& path_;
  std::size_t offset_;
};

struct TrackEvent {
  std::int64_t tick = 0;
  std::uint32_t quarter_microseconds = 0;  // not 0 for a change of tempo
  std::array<std::uint8_t, 3> bytes{};
};

std::array<std::uint8_t, 3> read_channel_message(Reader& track, std::uint8_t first,
                                                 std::uint8_t& running_status) {
  if (first >= 0x80) running_status = first;
  if (running_status == 0 || running_status >= kSysex) {
    track.fail("the MIDI file is damaged: an event has no valid status");
  }
  std::array<std::uint8_t, 3> bytes{running_status, first, 0};
  if (first >= 0x80) bytes[1] = track.number(1);
  const bool is_short = running_status >= 0xC0 && running_status < 0xE0;
  if (!is_short) bytes[2] = track.number(1);
  if (bytes[1] >= 0x80 || bytes[2] >= 0x80) {
    track.fail("the MIDI file is damaged: a data byte is above 127");
  }
  return bytes;
}

// Returns the tick on which the track ends.
std::int64_t read_track(Reader track, std::vector<TrackEvent>& events) {
  std::int64_t tick = 0;
  // Meta events should cancel it, but files in the wild rely on its lasting.
  std::uint8_t running_status = 0;
  while (!track.empty()) {
    tick += track.variable_number();
    const std::uint8_t first = track.number(1);
    if (first == kMeta) {
      const std::uint32_t type = track.number(1);
      Reader data = track.part(track.variable_number());
      if (type == kEndOfTrack) break;
      if (type != kSetTempo) continue;
      events.push_back({.tick = tick, .quarter_microseconds = data.number(3)});
      if (events.back().quarter_microseconds == 0) data.fail("the MIDI file sets a tempo of zero");
    } else if (first == kSysex || first == kSysexEscape) {
      track.take(track.variable_number());
    } else {
      events.push_back({.tick = tick, .bytes = read_channel_message(track, first, running_status)});
    }
    if (events.size() > kMaxScoreEvents) {
      track.fail(fmt::format("the MIDI file holds more than {} events", kMaxScoreEvents));
    }
  }
  return tick;
}

// A division counts ticks in a quarter note or, with its top bit set, in a frame of time code.
// Returns 0 for one that makes no sense.
double tick_seconds(std::uint32_t division, std::uint32_t quarter_microseconds) {
  if (division < 0x8000) return division == 0 ? 0 : quarter_microseconds * 1e-6 / division;
  const std::uint32_t frames = 0x100 - (division >> 8);
  const std::uint32_t ticks = division & 0xFF;
  if (ticks == 0 || (frames != 24 && frames != 25 && frames != 29 && frames != 30)) return 0;
  return 1 / (ticks * (frames == 29 ? 30000.0 / 1001 : frames));
}

std::vector<TimedMessage> apply_tempo(const std::vector<TrackEvent>& events,
                                      std::uint32_t division) {
  std::vector<TimedMessage> messages;
  TrackEvent tempo{.quarter_microseconds = kDefaultQuarterMicroseconds};
  double tempo_start_seconds = 0;
  for (const TrackEvent& event : events) {
    const double seconds =
        tempo_start_seconds +
        (event.tick - tempo.tick) * tick_seconds(division, tempo.quarter_microseconds);
    if (event.quarter_microseconds == 0) {
      messages.push_back({seconds, event.bytes});
    } else {
      tempo = event;
      tempo_start_seconds = seconds;
    }
  }
  return messages;
}

// Windows wraps MIDI files in a RIFF header of this length, as .rmi.
constexpr std::size_t kRiffBytes = 20;

bool is_wrapped(std::string_view bytes) {
  return bytes.size() > kRiffBytes && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "RMID";
}

}  // namespace

bool looks_like_midi(std::string_view bytes) {
  return bytes.starts_with("MThd") || is_wrapped(bytes);
}

std::vector<TimedMessage> parse_midi_file(std::string_view bytes, const std::string& path) {
  Reader file(bytes, path);
  if (is_wrapped(bytes)) file.take(kRiffBytes);
  if (file.take(4) != "MThd") throw Error({path}, "not a standard MIDI file");
  Reader header = file.part(file.number(4));
  const std::uint32_t format = header.number(2);
  const std::uint32_t tracks = header.number(2);
  const std::uint32_t division = header.number(2);
  if (format > 2 || (format == 2 && tracks > 1)) {
    throw Error({path}, fmt::format("MIDI format {} is not read; save as format 0 or 1", format));
  }
  if (tick_seconds(division, kDefaultQuarterMicroseconds) == 0) {
    header.fail("the MIDI file is damaged: its time division is not valid");
  }

  std::vector<TrackEvent> events;
  std::int64_t end_tick = 0;
  for (std::uint32_t found = 0; found < tracks;) {
    const bool is_track = file.take(4) == "MTrk";
    const Reader chunk = file.part(file.number(4));
    if (!is_track) continue;
    end_tick = std::max(end_tick, read_track(chunk, events));
    ++found;
  }
  std::ranges::stable_sort(events, {}, &TrackEvent::tick);
  for (std::uint8_t status = 0xB0; status <= 0xBF; ++status) {
    events.push_back({.tick = end_tick, .bytes = {status, 123, 0}});
  }
  return apply_tempo(events, division);
}

}  // namespace thrum
