// Changes to finished audio files that libsndfile cannot be asked for. All throw Error.
#pragma once

#include <cstdint>

#include "base/files/staged_file.h"

namespace thrum {

// Shorter at the end of the file.
std::string read_at(const StagedFile& file, std::int64_t offset, std::size_t size);
void write_at(StagedFile& file, std::int64_t offset, std::string_view bytes);
// Replaces `size` bytes by at least as many.
void splice(StagedFile& file, std::int64_t offset, std::int64_t size, std::string_view bytes);
std::string little_endian_bytes(std::uint64_t value, int size);

// Where the first such chunk of a RIFF or AIFF file starts, or -1.
std::int64_t find_chunk(const StagedFile& file, std::string_view name);

// Gives every page of an Ogg stream this serial number, in place of the one drawn from the clock.
void set_ogg_serial(StagedFile& file, std::uint32_t serial);

// Calls the filler that stands in for a WAV's PEAK chunk "JUNK", as the standard does. Readers such
// as SciPy's warn about libsndfile's "PAD ".
void rename_wav_filler(StagedFile& file);

// Turns a WAV file, whose 32-bit sizes may have overflowed, into RF64 (EBU Tech 3306). Doing so
// afterwards keeps every smaller file a plain WAV, which far more programs read.
void widen_to_rf64(StagedFile& file, std::uint64_t frames, std::uint64_t data_bytes);

}  // namespace thrum
