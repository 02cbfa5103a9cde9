// The control side owns the decks and clips, and shows them to the audio thread in slots. The audio
// thread empties the slot of one that has ended, which tells the control side that it may go.
#include "editor/playback/mixer.h"

#include <algorithm>
#include <boost/lockfree/spsc_queue.hpp>
#include <mutex>

#include "base/audio/levels.h"
#include "editor/playback/build.h"

namespace thrum::editor {
namespace {

constexpr int kChunkFrames = 256;
constexpr std::size_t kMaxInputs = 16;

struct MidiMessage {
  std::array<std::uint8_t, 3> bytes;
  std::size_t size;
};

using Chunk = std::array<float, kChunkFrames>;

template <class Item>
struct Slots {
  std::vector<std::shared_ptr<Item>> owned;  // oldest first
  std::array<std::atomic<Item*>, 32> shown{};

  std::atomic<Item*>* find(const Item* item) {
    for (std::atomic<Item*>& slot : shown) {
      if (slot == item) return &slot;
    }
    return nullptr;
  }

  // Drops those that have ended, and gives a slot to each of the others that has none.
  template <class Ended>
  void sweep(Ended ended) {
    std::erase_if(owned, [&](const auto& item) {
      if (find(item.get()) != nullptr) return false;
      if (ended(*item)) return true;
      if (std::atomic<Item*>* free = find(nullptr)) *free = item.get();
      return false;
    });
  }

  template <class Test>
  void remove_if(Test test) {
    std::erase_if(owned, [&](const auto& item) {
      if (!test(*item)) return false;
      if (std::atomic<Item*>* slot = find(item.get())) *slot = nullptr;
      return true;
    });
  }
};

}  // namespace

struct Mixer::State {
  Slots<Deck> decks;
  Slots<Clip> clips;
  std::mutex clips_mutex;  // among the threads that own them
  Monitor monitor;
  boost::lockfree::spsc_queue<float, boost::lockfree::capacity<1 << 19>> recording;
  std::atomic<bool> recording_lost = false;
  boost::lockfree::spsc_queue<float, boost::lockfree::capacity<1 << 16>> samples;
  boost::lockfree::spsc_queue<MidiMessage, boost::lockfree::capacity<1024>> midi;
  decltype(midi) midi_echo;
  std::array<std::atomic<float>, 2> peaks{};

  std::array<Chunk, 3> played{};
  std::array<Chunk, 2> mix{};
  Chunk shown{};
  std::array<float, 2 * kChunkFrames> recorded{};
  bool records = false;

  void play_clips(int frames) noexcept {
    for (std::atomic<Clip*>& slot : clips.shown) {
      Clip* clip = slot;
      if (clip == nullptr) continue;
      clip->play(mix[0].data(), mix[1].data(), frames);
      if (clip->ended()) slot = nullptr;
    }
    for (int i = 0; i < frames; ++i) shown[i] = (mix[0][i] + mix[1][i]) / 2;
  }

  void play(Deck& deck, std::span<const float* const> in, int frames) noexcept {
    const std::array channels{played[0].data(), played[1].data(), played[kProbeChannel].data()};
    const bool loaded = deck.loaded;
    deck.engine.process(in, channels, frames);
    const bool open = deck.audible && deck.live;
    // Before its first sound there is nothing to fade.
    if (!std::exchange(deck.begun, loaded)) deck.gain = open ? 1 : 0;
    const float step = (open ? 1 : -1) / (LiveEngine::kFadeSeconds * deck.rate);
    const bool probed = deck.probed;
    const bool is_recorded = deck.recorded && deck.loaded && (open || deck.gain > 0);
    records = records || is_recorded;
    for (int i = 0; i < frames; ++i) {
      deck.gain = std::clamp(deck.gain + step, 0.0F, 1.0F);
      mix[0][i] += deck.gain * played[0][i];
      mix[1][i] += deck.gain * played[1][i];
      if (is_recorded) {
        recorded[2 * i] += deck.gain * played[0][i];
        recorded[2 * i + 1] += deck.gain * played[1][i];
      }
      shown[i] +=
          deck.gain * (probed ? played[kProbeChannel][i] : (played[0][i] + played[1][i]) / 2);
    }
  }

  void pass_midi() noexcept {
    for (auto left = midi.read_available(); left > 0; --left, midi.pop()) {
      for (Deck* deck : decks.shown) {
        if (deck == nullptr || !deck->audible || !deck->live) continue;
        deck->engine.send_midi({midi.front().bytes.data(), midi.front().size});
      }
    }
  }

  void meter(int frames) noexcept {
    for (int side = 0; side < 2; ++side) {
      peaks[side] = std::max<float>(peaks[side], peak_of(std::span(mix[side]).first(frames)));
    }
    samples.push(shown.data(), frames);
    if (!records) return;
    const std::size_t count = 2 * frames;
    if (recording.write_available() < count) recording_lost = true;
    if (!recording_lost) recording.push(recorded.data(), count);
  }
};

Mixer::Mixer() : state_(std::make_unique<State>()) {}
Mixer::~Mixer() = default;

Monitor& Mixer::monitor() { return state_->monitor; }

void Mixer::add(std::shared_ptr<Clip> clip) {
  const std::scoped_lock lock(state_->clips_mutex);
  state_->clips.owned.push_back(std::move(clip));
  state_->clips.sweep(std::mem_fn(&Clip::ended));
}

void Mixer::cut_clips(std::size_t keep) {
  const std::scoped_lock lock(state_->clips_mutex);
  const auto& clips = state_->clips.owned;
  for (std::size_t i = 0; i + keep < clips.size(); ++i) clips[i]->cut();
}

void Mixer::add(std::shared_ptr<Deck> deck) {
  state_->decks.owned.push_back(std::move(deck));
  sweep();
}

void Mixer::sweep() {
  state_->decks.sweep([](const Deck& deck) { return deck.engine.stopped(); });
  const std::scoped_lock lock(state_->clips_mutex);
  state_->clips.sweep(std::mem_fn(&Clip::ended));
}

void Mixer::remove_retired_decks() { state_->decks.remove_if(std::mem_fn(&Deck::retired)); }

void Mixer::remove_cut_clips() {
  const std::scoped_lock lock(state_->clips_mutex);
  state_->clips.remove_if(std::mem_fn(&Clip::is_cut));
}

void Mixer::drain_recording(std::vector<float>& samples) {
  State& s = *state_;
  const bool lost = s.recording_lost;
  const std::size_t count = s.recording.read_available();
  samples.resize(samples.size() + count);
  s.recording.pop(samples.data() + samples.size() - count, count);
  if (!lost) return;
  samples.clear();
  s.recording_lost = false;
}

std::vector<float> Mixer::take_samples() {
  std::vector<float> samples(state_->samples.read_available());
  state_->samples.pop(samples.data(), samples.size());
  return samples;
}

std::array<float, 2> Mixer::drain_peaks() {
  return {state_->peaks[0].exchange(0), state_->peaks[1].exchange(0)};
}

void Mixer::echo_midi(const std::function<void(std::span<const std::uint8_t>)>& take) {
  state_->midi_echo.consume_all([&](const MidiMessage& message) {
    take({message.bytes.data(), message.size});
  });
}

void Mixer::send_midi(std::span<const std::uint8_t> message) noexcept {
  MidiMessage copy{{}, message.size()};
  if (message.size() > copy.bytes.size()) return;
  std::ranges::copy(message, copy.bytes.begin());
  state_->midi.push(copy);
  state_->midi_echo.push(copy);
}

void Mixer::process(std::span<const float* const> in, std::span<float* const> out,
                    int frames) noexcept {
  State& s = *state_;
  s.pass_midi();
  std::array<const float*, kMaxInputs> inputs{};
  const std::size_t input_count = std::min(in.size(), kMaxInputs);
  for (int done = 0; done < frames; done += kChunkFrames) {
    const int count = std::min(kChunkFrames, frames - done);
    for (std::size_t i = 0; i < input_count; ++i) inputs[i] = in[i] + done;
    s.mix = {};
    s.recorded = {};
    s.records = false;
    s.play_clips(count);
    for (std::atomic<Deck*>& slot : s.decks.shown) {
      Deck* deck = slot;
      if (deck == nullptr) continue;
      s.play(*deck, std::span(inputs).first(input_count), count);
      if (deck->engine.stopped()) slot = nullptr;
    }
    s.meter(count);
    s.monitor.process(s.mix[0].data(), s.mix[1].data(), count);
    for (int i = 0; i < count; ++i) {
      if (out.size() == 1) out[0][done + i] = (s.mix[0][i] + s.mix[1][i]) / 2;
      if (out.size() > 1) out[0][done + i] = s.mix[0][i];
      if (out.size() > 1) out[1][done + i] = s.mix[1][i];
    }
  }
}

}  // namespace thrum::editor
