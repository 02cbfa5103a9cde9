// Sound cards and sound servers, through RtAudio 5 or 6.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <future>
#include "base/error.h"

namespace thrum {

struct AudioDevice {
  std::string name;
  std::string system;  // "jack", "pulse", "alsa"...
  unsigned id = 0;     // within the system, when it was listed
  int outputs = 0;
  int inputs = 0;
  bool is_default = false;  // within the system
  double rate = 0;          // its own
  std::vector<unsigned> rates{};
};

// The devices that can play. Sound servers come first, since they hold the cards that they use.
std::vector<AudioDevice> list_audio_devices();

// The device with this name or part of a name; if that is empty, the default of the first system
// that has any. Throws Error.
AudioDevice find_audio_device(const std::string& name);

// A device would open only at another rate, at which the caller may try again.
class OtherRate : public Error {
 public:
  OtherRate(const std::string& device, double asked, double given);

  double rate;
};

// A device that is playing. What goes out is clamped to full scale.
class DeviceStream {
 public:
  struct Settings {
    double rate = 0;
    int block_frames = 256;  // a wish; a JACK server has its own
    int outputs = 2;         // this many at most
    int inputs = 0;          // likewise; from the system's default input if the device has none
  };

  // Runs on the audio thread, and fills `out`.
  using Callback = std::function<void(std::span<const float* const> in, std::span<float* const> out,
                                      int frames)>;

  // Throws Error. An input that cannot be opened is left out.
  DeviceStream(const AudioDevice& device, const Settings& settings, Callback callback);
  DeviceStream(const DeviceStream&) = delete;
  DeviceStream& operator=(const DeviceStream&) = delete;
  // The callback is not called afterwards.
  ~DeviceStream();

  // What the device gave.
  const Settings& settings() const;
  // The most frames that lie between the callback and the speakers.
  int latency_frames() const;
  // How often the device ran dry.
  int dropouts() const;
  // Whether the device has gone or stopped asking for sound. Call it several times a second.
  bool lost();

  // For a lost device, which may only have changed its buffer size, or may come back. Call it again
  // and again; it never waits. True once the device plays again, at the same rate.
  bool reopen();

 private:
  struct State;
  AudioDevice device_;
  Settings asked_;
  std::unique_ptr<State> state_;
  std::future<std::unique_ptr<State>> attempt_;
};

}  // namespace thrum
