// A private JACK server with no sound card, and a client that stands in for speakers, a microphone
// and a keyboard.
#pragma once

#include <jack/jack.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/command.h"
#include "tests/support/play.h"

namespace thrum::test {

// Returns whether `done` came true within a minute.
bool eventually(const std::function<bool()>& done);

class JackServer {
 public:
  static constexpr int kRate = 44100;  // not Thrum's default, so that following it shows

  JackServer();
  JackServer(const JackServer&) = delete;
  JackServer& operator=(const JackServer&) = delete;
  ~JackServer();

  const std::string& name() const { return name_; }
  // Shows a program this server, running or not, and hides the machine's own devices from it.
  Launch launch() const;

  void start();
  // Also shows the server to this process, as launch() does to others.
  void start_for_this_process();
  void stop(int signal);

 private:
  TempFolder folder_;
  std::string name_;
  int turn_;
  std::optional<Process> process_;
  bool left_registered_ = false;
};

// The audio device "rig", with two outputs and one input, and the MIDI port "rig:keys".
class JackRig {
 public:
  static constexpr float kMicrophone = 0.125;

  explicit JackRig(const JackServer& server);
  JackRig(const JackRig&) = delete;
  JackRig& operator=(const JackRig&) = delete;
  ~JackRig();

  // What a speaker has played, from the block in which the first sound came.
  Samples heard(int channel = 0) const;
  int frames_heard() const { return frames_; }
  float latest() const;
  // These wait.
  bool hear_more(int frames) const;
  bool send_midi(std::uint8_t status, std::uint8_t first, std::uint8_t second);
  void unplug_keys();

 private:
  static int on_block(jack_nframes_t frames, void* self);

  jack_client_t* client_;
  decltype(jack_client_close)* close_;
  std::vector<jack_port_t*> speakers_;
  jack_port_t* microphone_;
  std::atomic<jack_port_t*> keys_;
  std::vector<Samples> heard_;
  std::atomic<int> frames_ = 0;
  std::atomic<std::uint32_t> message_ = 0;
};

}  // namespace thrum::test
