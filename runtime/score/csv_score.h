// Scores as rows of text: events with a time, input, value and glide; labels with a start, end and
// text, as Audacity exports them; or onsets alone.
#pragma once

#include "runtime/score/score.h"

namespace thrum {

// `text` comes from decode_text(). The events are in the file's order. Throws Error.
Score parse_csv_score(std::string_view text, const std::string& path, std::span<const Input> inputs,
                      double rate);

}  // namespace thrum
