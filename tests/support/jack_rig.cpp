// The server runs synchronously, so on a busy machine it waits for its clients and drops nothing.
#include "tests/support/jack_rig.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <jack/midiport.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <thread>

// libjack is loaded here, so that the other tests of the runtime need not link it.
#define JACK(function) jack_function<decltype(function)>(#function)

namespace thrum::test {
namespace {

constexpr int kLongestRecording = 120 * JackServer::kRate;

template <class Function>
Function* jack_function(const char* name) {
  static void* const library = dlopen("libjack.so.0", RTLD_NOW);
  void* function = library != nullptr ? dlsym(library, name) : nullptr;
  if (function == nullptr) throw std::runtime_error("the tests need JACK's library");
  return reinterpret_cast<Function*>(function);
}

}  // namespace

bool eventually(const std::function<bool()>& done) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!done()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

// A JACK client's socket is named after the client and the user but not the server, and RtAudio
// probes under fixed names. So clients of two servers break each other, and these tests take turns.
JackServer::JackServer()
    : name_("thrum-test-" + std::to_string(getpid())),
      turn_(open(("/tmp/thrum-jack-tests-" + std::to_string(getuid())).c_str(),
                 O_RDONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600)) {
  if (flock(turn_, LOCK_EX) != 0) throw std::runtime_error("cannot take the JACK tests' lock");
  folder_.write("alsa.conf", "");
}

// JACK has room for eight servers. One that dies keeps its place until another of its name quits.
JackServer::~JackServer() {
  try {
    if (process_) stop(SIGTERM);
    if (left_registered_) {
      start();
      stop(SIGTERM);
    }
    for (const auto& file : std::filesystem::directory_iterator("/dev/shm")) {
      if (file.path().string().find("_" + name_ + "_") != std::string::npos) {
        std::filesystem::remove(file);
      }
    }
  } catch (const std::exception& error) {
    ADD_FAILURE() << error.what();
  }
  close(turn_);
}

Launch JackServer::launch() const {
  return {.environment = {"JACK_DEFAULT_SERVER=" + name_, "JACK_NO_START_SERVER=1",
                          "JACK_NO_AUDIO_RESERVATION=1", "PULSE_SERVER=unix:" + folder_ / "none",
                          "ALSA_CONFIG_PATH=" + folder_ / "alsa.conf"}};
}

void JackServer::start() {
  process_.emplace(std::vector<std::string>{"jackd", "-n", name_, "-r", "-S", "-t", "4000", "-d",
                                            "dummy", "-r", std::to_string(kRate), "-p", "512"},
                   launch());
  const auto answers = [&] {
    return Process({"jack_wait", "-c", "-s", name_}, launch()).wait().out.starts_with("running");
  };
  if (!eventually(answers)) throw std::runtime_error("jackd did not start: " + process_->err());
}

void JackServer::start_for_this_process() {
  start();
  for (const std::string& setting : launch().environment) {
    setenv(setting.substr(0, setting.find('=')).c_str(),
           setting.substr(setting.find('=') + 1).c_str(), 1);
  }
}

void JackServer::stop(int signal) {
  if (!process_) return;
  process_->signal(signal);
  left_registered_ = process_->wait().status != 0;
  process_.reset();
}

JackRig::JackRig(const JackServer& server)
    : client_(JACK(jack_client_open)(
          "rig", static_cast<jack_options_t>(JackNoStartServer | JackServerName), nullptr,
          server.name().c_str())),
      close_(JACK(jack_client_close)),
      heard_(2, Samples(kLongestRecording)) {
  if (client_ == nullptr) throw std::runtime_error("cannot connect to jackd");
  const auto port = [&](const char* name, const char* type, JackPortFlags flags) {
    return JACK(jack_port_register)(client_, name, type, flags, 0);
  };
  speakers_ = {port("left", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput),
               port("right", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput)};
  microphone_ = port("microphone", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput);
  keys_ = port("keys", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput);
  JACK(jack_set_process_callback)(client_, on_block, this);
  JACK(jack_activate)(client_);
}

JackRig::~JackRig() { close_(client_); }

int JackRig::on_block(jack_nframes_t frames, void* self) {
  JackRig& rig = *static_cast<JackRig*>(self);
  const auto buffer = [&](jack_port_t* port) {
    return static_cast<float*>(JACK(jack_port_get_buffer)(port, frames));
  };
  std::fill_n(buffer(rig.microphone_), frames, kMicrophone);
  if (jack_port_t* keys = rig.keys_) {
    JACK(jack_midi_clear_buffer)(buffer(keys));
    if (const std::uint32_t message = rig.message_.exchange(0)) {
      const std::array<std::uint8_t, 3> bytes{static_cast<std::uint8_t>(message >> 16),
                                              static_cast<std::uint8_t>(message >> 8),
                                              static_cast<std::uint8_t>(message)};
      JACK(jack_midi_event_write)(buffer(keys), 0, bytes.data(), bytes.size());
    }
  }
  const float* left = buffer(rig.speakers_[0]);
  const bool begun =
      rig.frames_ > 0 || std::any_of(left, left + frames, [](float x) { return x != 0; });
  if (!begun || rig.frames_ + frames > kLongestRecording) return 0;
  for (int i = 0; i < 2; ++i)
    std::copy_n(buffer(rig.speakers_[i]), frames, &rig.heard_[i][rig.frames_]);
  rig.frames_ += frames;
  return 0;
}

Samples JackRig::heard(int channel) const {
  return {heard_[channel].begin(), heard_[channel].begin() + frames_};
}

float JackRig::latest() const { return frames_ > 0 ? heard_[0][frames_ - 1] : 0; }

bool JackRig::hear_more(int frames) const {
  const int enough = frames_ + frames;
  return eventually([&] { return frames_ >= enough; });
}

bool JackRig::send_midi(std::uint8_t status, std::uint8_t first, std::uint8_t second) {
  message_ = status << 16 | first << 8 | second;
  return eventually([&] { return message_ == 0; });
}

void JackRig::unplug_keys() {
  jack_port_t* keys = keys_.exchange(nullptr);
  hear_more(1024);
  JACK(jack_port_unregister)(client_, keys);
}

}  // namespace thrum::test
