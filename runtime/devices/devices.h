// What audio devices and MIDI ports have in common.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace thrum {

// Stops ALSA, JACK, RtAudio and RtMidi from printing, as they do for each system that they probe
// and find absent. It holds for the whole process, and mutes std::cerr (not stderr), so it is for
// a program's main thread to call before it starts others.
void silence_device_libraries();

// The index of the name that is `wanted`, or else of the only one that contains it, in any case.
// Throws Error, listing the names; `kind` is what they name, such as "MIDI port".
std::size_t pick_by_name(std::span<const std::string> names, std::string_view wanted,
                         std::string_view kind);

// A library's message without the name of the function in front and the full stop behind.
std::string device_error_cause(std::string_view message);

}  // namespace thrum
