// RtAudio 5 throws and numbers its devices; RtAudio 6 returns codes and gives them ids. The first
// part of this file hides the difference.
#include "runtime/devices/audio_device.h"

#include <RtAudio.h>
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <numeric>
#include <thread>
#include <utility>

#include "base/error.h"
#include "graph/node/signal.h"
#include "runtime/devices/devices.h"

namespace thrum {
namespace {

// PulseAudio buffers two seconds unless it is given a number.
constexpr int kBuffers = 4;
// A new connection takes a few blocks to carry sound, and would swallow a one-shot's attack.
constexpr double kLeadInSeconds = 0.05;
constexpr double kStallSeconds = 1.5;
constexpr std::chrono::milliseconds kRetryInterval{250};
constexpr int kFailuresInARow = 16;

// When an ALSA or PulseAudio device goes, RtAudio only warns of each failed write, on the audio
// thread, and keeps calling for more. Version 5 passes its error handler no pointer of ours.
thread_local bool rtaudio_complained = false;

struct StreamRequest {
  RtAudio::StreamParameters out;
  RtAudio::StreamParameters in;
  unsigned rate;
  unsigned block_frames;
  RtAudioCallback callback;
  void* user;
  RtAudio::StreamOptions options;

  RtAudio::StreamParameters* input() { return in.nChannels > 0 ? &in : nullptr; }
};

#ifdef RTAUDIO_VERSION_MAJOR

std::unique_ptr<RtAudio> connect(RtAudio::Api api) {
  return std::make_unique<RtAudio>(
      api, [](RtAudioErrorType, const std::string&) { rtaudio_complained = true; });
}

std::vector<unsigned> device_ids(RtAudio& audio) { return audio.getDeviceIds(); }

void open_stream(RtAudio& audio, StreamRequest& r) {
  if (audio.openStream(&r.out, r.input(), RTAUDIO_FLOAT32, r.rate, &r.block_frames, r.callback,
                       r.user, &r.options) != RTAUDIO_NO_ERROR) {
    throw std::runtime_error(audio.getErrorText());
  }
}

#else

std::unique_ptr<RtAudio> connect(RtAudio::Api api) { return std::make_unique<RtAudio>(api); }

std::vector<unsigned> device_ids(RtAudio& audio) {
  std::vector<unsigned> ids(audio.getDeviceCount());
  std::iota(ids.begin(), ids.end(), 0);
  return ids;
}

void open_stream(RtAudio& audio, StreamRequest& r) {
  audio.openStream(&r.out, r.input(), RTAUDIO_FLOAT32, r.rate, &r.block_frames, r.callback, r.user,
                   &r.options,
                   [](RtAudioError::Type, const std::string&) { rtaudio_complained = true; });
}

#endif

std::vector<RtAudio::Api> systems() {
  std::vector<RtAudio::Api> apis;
  RtAudio::getCompiledApi(apis);
  for (const RtAudio::Api server : {RtAudio::LINUX_PULSE, RtAudio::UNIX_JACK}) {
    if (std::erase(apis, server) > 0) apis.insert(apis.begin(), server);
  }
  return apis;
}

std::vector<AudioDevice> devices_of(RtAudio::Api api) {
  std::vector<AudioDevice> devices;
  try {
    const auto audio = connect(api);
    for (const unsigned id : device_ids(*audio)) {
      const RtAudio::DeviceInfo info = audio->getDeviceInfo(id);
      // PipeWire's JACK names each device once for its outputs and once for its monitors.
      if (info.outputChannels == 0 ||
          std::ranges::count(devices, info.name, &AudioDevice::name) > 0)
        continue;
      const double rate = info.preferredSampleRate > 0 ? info.preferredSampleRate : kReferenceRate;
      devices.push_back(
          {info.name, RtAudio::getApiName(api), id, static_cast<int>(info.outputChannels),
           static_cast<int>(info.inputChannels), info.isDefaultOutput, rate, info.sampleRates});
    }
  } catch (const std::runtime_error&) {
    return devices;  // a system that fails half-way has no more to offer
  }
  return devices;
}

// Ids hold only for one connection, and shift when devices come and go.
unsigned current_id(RtAudio& audio, const AudioDevice& device) {
  std::vector<unsigned> ids = device_ids(audio);
  if (std::erase(ids, device.id) > 0) ids.insert(ids.begin(), device.id);
  for (const unsigned id : ids) {
    const RtAudio::DeviceInfo info = audio.getDeviceInfo(id);
    if (info.name == device.name && info.outputChannels > 0) return id;
  }
  throw std::runtime_error("it is busy or has gone away");
}

RtAudio::StreamParameters input_for(RtAudio& audio, const AudioDevice& device, unsigned id,
                                    int wanted) {
  RtAudio::StreamParameters input;
  if (wanted == 0) return input;
  input.deviceId = device.inputs > 0 ? id : audio.getDefaultInputDevice();
  input.nChannels = std::min<unsigned>(wanted, audio.getDeviceInfo(input.deviceId).inputChannels);
  return input;
}

std::string why_not(const AudioDevice& device, double rate, const char* message) {
  if (device.rates.empty() || std::ranges::count(device.rates, rate) > 0) {
    return device_error_cause(message);
  }
  std::vector<std::string> rates;
  rates.reserve(device.rates.size());
  for (const unsigned offered : device.rates) rates.push_back(std::to_string(offered));
  return fmt::format("it plays at {} Hz, not at {} Hz", alternatives(rates), rate);
}

}  // namespace

std::vector<AudioDevice> list_audio_devices() {
  std::vector<AudioDevice> all;
  for (const RtAudio::Api api : systems())
    std::ranges::move(devices_of(api), std::back_inserter(all));
  return all;
}

AudioDevice find_audio_device(const std::string& name) {
  std::vector<AudioDevice> all;
  for (const RtAudio::Api api : systems()) {
    for (AudioDevice& device : devices_of(api)) {
      if (name.empty() ? device.is_default : device.name == name) return device;
      if (std::ranges::count(all, device.name, &AudioDevice::name) == 0)
        all.push_back(std::move(device));
    }
    if (name.empty() && !all.empty()) return all.front();
  }
  if (all.empty()) {
    throw Error("no audio device: found no sound card and no JACK or PulseAudio server");
  }
  return all[pick_by_name(names_of(all), name, "audio device")];
}

struct DeviceStream::State {
  using Clock = std::chrono::steady_clock;

  Settings settings;
  Callback callback;
  int latency_frames = 0;
  int lead_in_blocks = 0;
  std::vector<const float*> in;
  std::vector<float*> out;

  std::atomic<bool> is_open = false;  // to calls of the callback
  std::atomic<bool> is_in_callback = false;
  double late_seconds = 0;  // the audio thread's
  std::atomic<std::int64_t> blocks = 0;
  std::atomic<int> dropouts = 0;
  std::atomic<int> failures_in_a_row = 0;

  std::int64_t blocks_seen = 0;
  Clock::time_point last_look = Clock::now();
  double stalled_seconds = 0;
  bool lost = false;

  std::unique_ptr<RtAudio> audio;  // last, so that it closes first

  void open(const AudioDevice& device, int inputs) {
    audio = connect(RtAudio::getCompiledApiByName(device.system));
    StreamRequest request{};
    request.out.deviceId = current_id(*audio, device);
    request.out.nChannels = std::min(settings.outputs, device.outputs);
    request.in = input_for(*audio, device, request.out.deviceId, inputs);
    request.rate = std::lround(settings.rate);
    request.block_frames = settings.block_frames;
    request.callback = on_block;
    request.user = this;
    request.options.flags = RTAUDIO_NONINTERLEAVED | RTAUDIO_SCHEDULE_REALTIME;
    request.options.numberOfBuffers = kBuffers;
    request.options.streamName = "thrum";
    open_stream(*audio, request);
    in.resize(request.in.nChannels);
    out.resize(request.out.nChannels);
    settings.inputs = in.size();
    settings.outputs = out.size();
    settings.block_frames = request.block_frames;
    // ALSA takes the nearest rate that the card has.
    if (const double rate = audio->getStreamSampleRate(); rate != request.rate)
      throw OtherRate(device.name, settings.rate, rate);
    latency_frames = audio->getStreamLatency() + kBuffers * settings.block_frames;
    lead_in_blocks =
        std::max<int>(kBuffers, kLeadInSeconds * settings.rate / settings.block_frames);
  }

  static int on_block(void* output, void* input, unsigned frames, double /*time*/,
                      RtAudioStreamStatus status, void* user) {
    State& s = *static_cast<State*>(user);
    const std::span samples(static_cast<float*>(output), frames * s.out.size());
    // A dropout draws a complaint too, but comes with a status.
    const bool failed = std::exchange(rtaudio_complained, false) && status == 0;
    s.failures_in_a_row = failed ? s.failures_in_a_row + 1 : 0;
    if ((status & RTAUDIO_OUTPUT_UNDERFLOW) != 0) ++s.dropouts;
    s.is_in_callback = true;
    if (++s.blocks <= s.lead_in_blocks || !s.is_open) {
      s.is_in_callback = false;
      std::ranges::fill(samples, 0);
      return 0;
    }
    for (std::size_t i = 0; i < s.in.size(); ++i) s.in[i] = static_cast<float*>(input) + i * frames;
    for (std::size_t i = 0; i < s.out.size(); ++i) s.out[i] = &samples[i * frames];
    const Clock::time_point start = Clock::now();
    s.callback(s.in, s.out, frames);
    s.count_lateness(std::chrono::duration<double>(Clock::now() - start).count(), frames);
    s.is_in_callback = false;
    for (float& sample : samples) sample = std::isnan(sample) ? 0 : std::clamp(sample, -1.0F, 1.0F);
    return 0;
  }

  // PulseAudio and PipeWire never say that they ran dry, but they must have once the callback has
  // used up all their buffers.
  void count_lateness(double seconds, unsigned frames) {
    late_seconds = std::max(0.0, late_seconds + seconds - frames / settings.rate);
    if (late_seconds < kBuffers * frames / settings.rate) return;
    late_seconds = 0;
    ++dropouts;
  }

  // The callback stays uncalled until `is_open` is set.
  static std::unique_ptr<State> start(const AudioDevice& device, const Settings& settings,
                                      Callback callback) {
    auto state = std::make_unique<State>();
    state->settings = settings;
    state->callback = std::move(callback);
    try {
      try {
        state->open(device, settings.inputs);
      } catch (const std::runtime_error&) {
        if (settings.inputs == 0) throw;
        state->open(device, 0);
      }
      state->audio->startStream();
      if (!state->audio->isStreamRunning()) throw std::runtime_error("it would not start");
    } catch (const OtherRate&) {
      throw;
    } catch (const std::runtime_error& error) {
      throw Error(fmt::format("cannot open audio device '{}': {}", device.name,
                              why_not(device, settings.rate, error.what())));
    }
    return state;
  }

  // An overloaded stream is nearly always in its callback, so this waits only for the present call.
  void shut() {
    is_open = false;
    while (is_in_callback) std::this_thread::yield();
  }

  // When a JACK server quits, RtAudio closes the stream on a thread that nobody can join, and
  // closing the stream of a frozen server never returns. So such a stream is left in memory.
  static void discard(std::unique_ptr<State> state) {
    state->shut();
    if (state->lost && state->failures_in_a_row < kFailuresInARow) std::ignore = state.release();
  }

  bool stalled() {
    const Clock::time_point now = Clock::now();
    const std::chrono::duration<double> passed = now - std::exchange(last_look, now);
    // A long wait between looks means that we were suspended, which is not the device's fault.
    stalled_seconds += std::min(passed.count(), 0.25);
    if (blocks != blocks_seen || is_in_callback) stalled_seconds = 0;
    blocks_seen = blocks;
    return stalled_seconds > kStallSeconds + settings.block_frames / settings.rate;
  }
};

OtherRate::OtherRate(const std::string& device, double asked, double given)
    : Error(fmt::format("cannot open audio device '{}': it plays at {} Hz, not at {} Hz", device,
                        given, asked)),
      rate(given) {}

DeviceStream::DeviceStream(const AudioDevice& device, const Settings& settings, Callback callback)
    : device_(device),
      asked_(settings),
      state_(State::start(device, settings, std::move(callback))) {
  state_->is_open = true;
}

DeviceStream::~DeviceStream() {
  lost();
  State::discard(std::move(state_));
}

// A sound server may hang whoever talks to it, so each attempt has a thread that nobody waits for.
bool DeviceStream::reopen() {
  state_->shut();
  // A card that only fails its writes is safe to close, and may allow only one stream.
  if (state_->lost && state_->failures_in_a_row >= kFailuresInARow) state_->audio.reset();
  if (!attempt_.valid()) {
    std::packaged_task attempt([device = device_, settings = asked_,
                                callback = state_->callback]() -> std::unique_ptr<State> {
      try {
        return State::start(device, settings, callback);
      } catch (const Error&) {
        std::this_thread::sleep_for(kRetryInterval);
        return nullptr;
      }
    });
    attempt_ = attempt.get_future();
    std::thread(std::move(attempt)).detach();
    return false;
  }
  if (attempt_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
  std::unique_ptr<State> fresh = attempt_.get();
  if (!fresh) return false;
  fresh->is_open = true;
  State::discard(std::exchange(state_, std::move(fresh)));
  return true;
}

const DeviceStream::Settings& DeviceStream::settings() const { return state_->settings; }
int DeviceStream::latency_frames() const { return state_->latency_frames; }
int DeviceStream::dropouts() const { return state_->dropouts; }

bool DeviceStream::lost() {
  State& s = *state_;
  s.lost = s.lost || !s.audio->isStreamRunning() || s.failures_in_a_row >= kFailuresInARow ||
           s.stalled();
  return s.lost;
}

}  // namespace thrum
