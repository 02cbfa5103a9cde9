// Changes to finished audio files that libsndfile cannot be asked for. All throw Error.
#pragma once

#include <cstdint>

#include "base/files/staged_file.h"

namespace thrum {

// Gives every page of an Ogg stream this serial number, in place of the one drawn from the clock.
void set_ogg_serial(StagedFile& file, std::uint32_t serial);

// Calls the filler that stands in for a WAV's PEAK chunk "JUNK", as the standard does. Readers such
// as SciPy's warn about libsndfile's "PAD ".
void rename_wav_filler(StagedFile& file);

// Turns a WAV file, whose 32-bit sizes may have overflowed, into RF64 (EBU Tech 3306). Doing so
// afterwards keeps every smaller file a plain WAV, which far more programs read.
void widen_to_rf64(StagedFile& file, std::uint64_t frames, std::uint64_t data_bytes);

}  // namespace thrum
