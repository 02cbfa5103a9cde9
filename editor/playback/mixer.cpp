// The control side owns the decks and shows them to the audio thread in slots. The audio thread
// empties the slot of a deck that has stopped, which tells the control side that it may go.
#include "editor/playback/mixer.h"

#include <algorithm>
#include <boost/lockfree/spsc_queue.hpp>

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

}  // namespace

struct Mixer::State {
  std::vector<std::shared_ptr<Deck>> decks;
  std::array<std::atomic<Deck*>, 16> slots{};
  boost::lockfree::spsc_queue<float, boost::lockfree::capacity<1 << 16>> samples;
  boost::lockfree::spsc_queue<MidiMessage, boost::lockfree::capacity<1024>> midi;
  decltype(midi) midi_echo;
  std::array<std::atomic<float>, 2> peaks{};

  std::array<Chunk, 3> played{};
  std::array<Chunk, 2> mix{};
  Chunk shown{};

  std::atomic<Deck*>* slot_of(const Deck* deck) {
    for (std::atomic<Deck*>& slot : slots) {
      if (slot == deck) return &slot;
    }
    return nullptr;
  }

  void play(Deck& deck, std::span<const float* const> in, int frames) noexcept {
    const std::array channels{played[0].data(), played[1].data(), played[kProbeChannel].data()};
    deck.engine.process(in, channels, frames);
    const float step = (deck.audible ? 1 : -1) / (LiveEngine::kFadeSeconds * deck.rate);
    const bool probed = deck.probed;
    for (int i = 0; i < frames; ++i) {
      deck.gain = std::clamp(deck.gain + step, 0.0F, 1.0F);
      mix[0][i] += deck.gain * played[0][i];
      mix[1][i] += deck.gain * played[1][i];
      shown[i] +=
          deck.gain * (probed ? played[kProbeChannel][i] : (played[0][i] + played[1][i]) / 2);
    }
  }

  void pass_midi() noexcept {
    for (auto left = midi.read_available(); left > 0; --left, midi.pop()) {
      for (Deck* deck : slots) {
        if (deck == nullptr || !deck->takes_midi) continue;
        deck->engine.send_midi({midi.front().bytes.data(), midi.front().size});
      }
    }
  }

  void meter(int frames) noexcept {
    for (int side = 0; side < 2; ++side) {
      peaks[side] = std::max<float>(peaks[side], peak_of(std::span(mix[side]).first(frames)));
    }
    samples.push(shown.data(), frames);
  }
};

Mixer::Mixer() : state_(std::make_unique<State>()) {}
Mixer::~Mixer() = default;

void Mixer::add(std::shared_ptr<Deck> deck) {
  state_->decks.push_back(std::move(deck));
  sweep();
}

void Mixer::sweep() {
  State& s = *state_;
  std::erase_if(s.decks, [&](const auto& deck) {
    if (s.slot_of(deck.get()) != nullptr) return false;
    if (deck->engine.stopped()) return true;
    if (std::atomic<Deck*>* free = s.slot_of(nullptr)) *free = deck.get();
    return false;
  });
}

void Mixer::remove(const Deck* deck) {
  if (std::atomic<Deck*>* slot = state_->slot_of(deck)) *slot = nullptr;
  std::erase_if(state_->decks, [&](const auto& own) { return own.get() == deck; });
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
    s.shown = {};
    for (std::atomic<Deck*>& slot : s.slots) {
      Deck* deck = slot;
      if (deck == nullptr) continue;
      s.play(*deck, std::span(inputs).first(input_count), count);
      if (deck->engine.stopped()) slot = nullptr;
    }
    s.meter(count);
    for (int i = 0; i < count; ++i) {
      if (out.size() == 1) out[0][done + i] = (s.mix[0][i] + s.mix[1][i]) / 2;
      if (out.size() > 1) out[0][done + i] = s.mix[0][i];
      if (out.size() > 1) out[1][done + i] = s.mix[1][i];
    }
  }
}

}  // namespace thrum::editor
