// What decoders overlook in audio files: tags and junk around the sound, stale sizes, chained
// streams and loop points.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace thrum {

// Gives `count` bytes from `offset`, padded with zeros past the end of the file.
using Peek = std::function<std::string(std::int64_t offset, std::size_t count)>;

// From `begin` up to, but without, `end`.
struct Extent {
  std::int64_t begin = 0;
  std::int64_t end = 0;
};

std::uint64_t little_endian(std::string_view bytes);
std::uint64_t big_endian(std::string_view bytes);

// The length of the ID3v2 tag at the start, or 0.
std::int64_t id3_bytes(const Peek& peek);

// The file's size without the ID3 and APE tags at its end.
std::int64_t size_without_tags(const Peek& peek, std::int64_t size);

// Where a WAV file's samples really lie, if its recorder stopped before it wrote their size.
std::optional<Extent> unsized_wav_samples(const Peek& peek, std::int64_t size);

// The first of a run of MPEG audio frames, if one starts near the beginning.
std::optional<std::int64_t> first_mpeg_frame(const Peek& peek);

// Where the MPEG frames from `first` on end, if the file is padded with zeros after them.
std::optional<std::int64_t> padded_mpeg_end(const Peek& peek, std::int64_t first,
                                            std::int64_t size);

// The streams of an Ogg file, which follow each other if it is chained.
std::vector<Extent> ogg_links(const Peek& peek, std::int64_t size);

// Whether it starts as the file of a phone, a camera or a codec that libsndfile lacks.
bool needs_ffmpeg(std::string_view head);
// Whether it starts as any audio file does. Sixteen bytes are enough for both.
bool looks_like_audio(std::string_view head);

// In frames, from a WAV's smpl chunk, an AIFF's sustain loop, or the comments LOOPSTART and
// LOOPLENGTH or LOOPEND of FLAC and Ogg.
std::optional<Extent> loop_points(std::string_view file);

}  // namespace thrum
